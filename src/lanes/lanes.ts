import { addon } from '../low-level/addon';
import { Z3Error } from '../low-level/errors';
import type { Z3_config, Z3_context } from '../low-level/generated/z3-types';
import { afterCurrentJobs, type Recorder, startJob } from '../low-level/jobs';
import { isAlive } from '../low-level/lifetime';
import { steps, Z3 } from '../low-level/z3';
import type { Definitions } from '../terms/definitions/definitions';
import { keepUnknownsInBodies } from '../terms/definitions/recursive';
import { Lane } from './lane';
import { Operation, type RunOptions, stoppedError } from './operation';
import { finish, type Task, waitFor } from './task';

/** An idle lane is closed after this many milliseconds. */
const IDLE_LIFE = 5_000;

/** So many idle private lanes keep their solvers' state. A deterministic context keeps all. */
const MAX_PRIVATE = 8;

let retirements = 0;

/** Has every lane replaced. A Z3 context keeps a global limit that it has seen, even after a reset. */
export function retireAllLanes(): void {
  retirements++;
}

/** A context takes milliseconds to make, which the event loop should not spend. */
export function makeContextOnThread(config: Z3_config): Promise<Z3_context> {
  return startJob(null, Infinity, () => {
    const context = steps.mk_context_rc(config);
    return (outcome) => outcome.get(context);
  }).result;
}

/** How a context was made. Its lanes are made in the same way. */
export interface Setup {
  readonly config: Z3_config;
  readonly threads: number;
  readonly proofs: boolean;
  /** No parameter limits or steers its solvers. */
  readonly isDefault: boolean;
  /** Each solver, and each operation of another kind, has a private lane. */
  readonly isDeterministic: boolean;
}

/** An operation that waits for a lane. */
interface Request {
  readonly operation: Operation;
  /** While set, only this lane will do. */
  wants: Lane | undefined;
  granted?: Lane;
  failure?: unknown;
}

/** The lane that has a solver's state, and how many milliseconds it is worth waiting for. */
export interface Preference {
  readonly lane: Lane;
  readonly patience: number;
}

/** A context's lanes. They are made on demand, handed out first come first served, and closed when idle. */
export class Lanes {
  readonly home: Lane;
  /** What `ctx.interrupt()` stops. */
  readonly operations = new Set<Operation>();
  /** How many private lanes are being made. */
  openingPrivately = 0;
  private readonly waiting = new Set<Request>();
  private lanes: Lane[] = [];
  private opening = 0;
  private retirements = retirements;
  private trimTimer: NodeJS.Timeout | undefined;
  private closed = false;

  /** `open` is shared with the context's finalizer, which must not refer to this object. */
  constructor(
    context: Z3_context,
    readonly setup: Setup,
    private readonly definitions: Definitions,
    private readonly open: Set<Z3_context>,
  ) {
    this.home = new Lane(context, context, 0);
  }

  /** How many more operations may run. Less than none if some wait for that. */
  room(): number {
    const room = this.setup.threads - this.running() - this.openingPrivately;
    return room <= 0 && this.waiting.size > 0 ? -1 : room;
  }

  private running(): number {
    return this.lanes.reduce((count, { taken }) => count + Number(taken), 0);
  }

  /** A lane that is idle now, if one is and nobody waits for it. */
  private take(preference?: Preference): Lane | undefined {
    if (addon.isBusy(this.home.context)) return undefined;
    this.retireOutdated();
    if (this.setup.isDeterministic) return undefined;
    const wanted = preference && !preference.lane.closed ? preference.lane : undefined;
    const mustWait = wanted?.taken && preference && preference.patience > 0;
    const lane = wanted && !wanted.taken ? wanted : mustWait ? undefined : this.lanes.find(isFree);
    if (lane) lane.taken = true;
    return lane;
  }

  /** For synchronous calls, which cannot wait: it opens a lane even beyond the limit. */
  private takeNow(preference?: Preference): Lane {
    const preferred = preference?.lane;
    if (preferred?.taken && preference?.patience === Infinity)
      throw new Z3Error('The lane that has the state of this solver is busy', { code: 'busy' });
    const { isDeterministic, config } = this.setup;
    const idle = this.take(preferred && { lane: preferred, patience: 0 });
    if (idle) return idle;
    Z3.get_num_probes(this.home.context); // throws if the home context is busy
    const isOwn = isDeterministic && preferred && !preferred.closed && !preferred.taken;
    const lane = isOwn ? preferred : this.add(Z3.mk_context_rc(config));
    lane.taken = true;
    return lane;
  }

  private prepared(lane: Lane): Lane {
    if (!lane.isHome && !lane.isPrepared) {
      lane.isPrepared = true;
      keepUnknownsInBodies(this.home.context, this.definitions, lane.context);
    }
    return lane;
  }

  /** Opens the first lane now, while the caller does other work. */
  anticipate(): void {
    if (this.lanes.length + this.opening === 0 && !this.closed) this.openOnThread();
  }

  /** Undefined if the operation was stopped first. */
  private *acquire(operation: Operation, preference?: Preference): Task<Lane | undefined> {
    const request: Request = { operation, wants: preference?.lane };
    const impatientAt = this.setup.isDeterministic ? Infinity : performance.now() + (preference?.patience ?? 0);
    this.waiting.add(request);
    try {
      while (!operation.stopped) {
        const patience = impatientAt - performance.now();
        if (patience <= 0) request.wants = undefined;
        this.dispatch();
        if (request.granted || 'failure' in request) break;
        yield operation.pause(request.wants ? patience : Infinity);
      }
    } finally {
      this.waiting.delete(request);
    }
    if ('failure' in request) throw request.failure;
    return request.granted;
  }

  /** Terms are read at home, which a low-level call may be using. An operation that blocks gets an error there instead. */
  *untilHomeIsIdle(operation: Operation): Task<void> {
    while (!operation.blocks && !operation.stopped && addon.isBusy(this.home.context)) {
      const wake = (): void => operation.wake();
      afterCurrentJobs(this.home.context).then(wake, wake);
      yield operation.pause();
    }
  }

  /** Whether terms can be made now. After a stop, nobody waits for that. */
  get isHomeIdle(): boolean {
    return isAlive(this.home.context) && !addon.isBusy(this.home.context);
  }

  /** Runs `use` on a lane once that and the home context are idle; undefined if the operation is stopped first. */
  *withLane<Result>(
    operation: Operation,
    choice: Preference | 'home' | undefined,
    use: (lane: Lane) => Task<Result>,
  ): Task<Result | undefined> {
    let lane: Lane | undefined;
    try {
      for (;;) {
        if (choice === 'home' || this.definitions.isUntranslatable) lane = this.home;
        else if (operation.blocks) lane = this.takeNow(choice);
        else
          lane = (this.running() < this.setup.threads && this.take(choice)) || (yield* this.acquire(operation, choice));
        yield* this.untilHomeIsIdle(operation);
        if (!lane || operation.stopped) return undefined;
        const isUsable = lane.epoch === this.epoch() && !this.definitions.isUntranslatable;
        if (lane.isHome || isUsable) return yield* use(this.prepared(lane));
        this.giveBack(lane);
        lane = undefined;
      }
    } finally {
      if (lane) this.giveBack(lane);
    }
  }

  /** Like `withLane`, in a lane without a past, which serves nothing else and closes with its last resident. */
  *withPrivateLane<Result>(operation: Operation, use: (lane: Lane) => Task<Result>): Task<Result | undefined> {
    const { config, isDeterministic } = this.setup;
    let context: Z3_context;
    this.openingPrivately++;
    try {
      context = operation.blocks ? Z3.mk_context_rc(config) : yield* waitFor(makeContextOnThread(config));
    } finally {
      this.openingPrivately--;
    }
    if (this.closed) return void Z3.del_context(context);
    yield* this.untilHomeIsIdle(operation);
    if (operation.stopped) return void Z3.del_context(context);
    const idle = isDeterministic
      ? []
      : this.lanes.filter(({ isPrivate, taken, isAwaited }) => isPrivate && !taken && !isAwaited);
    for (const { residents } of idle.slice(0, -MAX_PRIVATE))
      for (const resident of residents) if (!resident.sticky) resident.evict();
    const lane = Object.assign(this.add(context), { isPrivate: true, isAwaited: true });
    try {
      return yield* this.withLane(operation, { lane, patience: Infinity }, use);
    } finally {
      lane.isAwaited = false;
    }
  }

  /** Runs one job that leaves no state behind. It rejects if it is stopped. */
  async run<Result>(
    options: RunOptions,
    place: 'home' | 'lane' | 'pristine',
    record: (lane: Lane) => ReturnType<Recorder<Result>>,
  ): Promise<Result> {
    const operation = new Operation(options);
    this.operations.add(operation);
    if (place === 'pristine') for (const lane of this.lanes) if (lane.interrupted) lane.epoch = -1;
    try {
      const task = this.withLane(operation, place === 'home' ? place : undefined, (lane) => {
        lane.collect();
        return operation.job(lane.context, () => {
          const read = record(lane);
          return (outcome) => {
            operation.stopped ??= outcome.stopped;
            lane.interrupted ||= operation.stopped !== undefined;
            return operation.stopped ? undefined : read(outcome);
          };
        });
      });
      const result = await finish(task);
      operation.throwIfAborted();
      if (operation.stopped) throw stoppedError(operation.stopped);
      return result as Result;
    } finally {
      operation.end();
      this.operations.delete(operation);
    }
  }

  private giveBack(lane: Lane): void {
    if (lane.isHome || !lane.taken || this.closed) return;
    lane.taken = false;
    lane.idleSince = performance.now();
    if (this.setup.isDeterministic) {
      lane.isPrivate = true;
      this.retireOutdated();
    }
    this.dispatch();
    this.trimLater();
  }

  interrupt(): void {
    for (const operation of this.operations) operation.stop('canceled');
  }

  close(): void {
    this.closed = true;
    this.interrupt();
    clearTimeout(this.trimTimer);
    for (const lane of this.lanes) this.remove(lane);
  }

  /** Also changes when a definition that lanes may have copied does: translation would not update theirs. */
  private epoch(): number {
    return retirements + addon.definitions(this.home.context) - this.definitions.additions;
  }

  /** Closes the idle lanes that nothing can use again. */
  retireOutdated(): void {
    if (!this.isHomeIdle) return;
    if (this.retirements !== retirements) this.spareEnumerations();
    const epoch = this.epoch();
    for (const lane of this.lanes) {
      const isSpent = lane.isPrivate && !lane.isAwaited && lane.residents.size === 0;
      if (lane.taken || (lane.epoch === epoch && !isSpent)) continue;
      lane.collect();
      this.remove(lane);
    }
  }

  /** An enumeration would start again in a new lane, so it keeps its own, which then takes no other solver. */
  private spareEnumerations(): void {
    for (const lane of this.lanes) {
      const residents = [...lane.residents];
      if (!residents.some(({ sticky }) => sticky)) continue;
      lane.epoch += retirements - this.retirements;
      lane.isPrivate = true;
      if (!lane.taken) for (const resident of residents) if (!resident.sticky) resident.evict();
    }
    this.retirements = retirements;
  }

  private dispatch(): void {
    if (this.waiting.size === 0) return;
    this.retireOutdated();
    let unserved = 0;
    for (const request of this.waiting) {
      const room = this.setup.threads - this.running();
      if (room <= 0) return;
      if (request.wants?.closed) request.wants = undefined;
      request.granted = request.wants ? (request.wants.taken ? undefined : request.wants) : this.lanes.find(isFree);
      if (request.granted) {
        request.granted.taken = true;
        this.waiting.delete(request);
        request.operation.wake();
      } else if (!request.wants && ++unserved > this.opening && room > this.opening) {
        this.openOnThread();
      }
    }
  }

  private openOnThread(): void {
    this.expect(makeContextOnThread(this.setup.config));
  }

  /** Takes a context that is being made as its next lane. */
  expect(context: Promise<Z3_context>): void {
    this.opening++;
    const done = (failure?: { error: unknown }): void => {
      this.opening--;
      const [first] = this.waiting;
      if (failure && first) {
        first.failure = failure.error;
        this.waiting.delete(first);
        first.operation.wake();
      }
      if (this.closed) return;
      this.dispatch();
      this.trimLater();
    };
    context
      .then((made) => (this.closed ? Z3.del_context(made) : this.add(made)))
      .then(
        () => done(),
        (error) => done({ error }),
      );
  }

  private add(context: Z3_context): Lane {
    const lane = new Lane(context, this.home.context, this.epoch());
    lane.idleSince = performance.now();
    this.open.add(context);
    this.lanes = [...this.lanes, lane];
    if (this.setup.isDeterministic) lane.shieldFreshCounter();
    return lane;
  }

  private remove(lane: Lane): void {
    this.lanes = this.lanes.filter((other) => other !== lane);
    this.open.delete(lane.context);
    lane.close();
  }

  private trimLater(): void {
    this.trimTimer ??= trimAfterIdleLife(new WeakRef(this));
  }

  /** The first lane stays: a sequential program uses no other, and its models depend on that lane's past. */
  trim(): void {
    this.trimTimer = undefined;
    if (!isAlive(this.home.context)) return;
    this.retireOutdated();
    for (const lane of this.lanes.filter(({ isPrivate }) => !isPrivate).slice(1)) {
      const isKept = [...lane.residents].some(({ sticky }) => sticky);
      if (lane.taken || isKept || addon.isBusy(this.home.context)) continue;
      if (performance.now() - lane.idleSince < IDLE_LIFE) continue;
      lane.collect();
      this.remove(lane);
    }
    if (this.lanes.length > 1) this.trimLater();
  }
}

const isFree = ({ taken, isPrivate }: Lane): boolean => !taken && !isPrivate;

/** The timer keeps neither the process nor a dropped context alive. */
function trimAfterIdleLife(lanes: WeakRef<Lanes>): NodeJS.Timeout {
  return setTimeout(() => lanes.deref()?.trim(), IDLE_LIFE).unref();
}

const lanesByCore = new WeakMap<object, Lanes>();

export function attachLanes(core: object, lanes: Lanes): void {
  lanesByCore.set(core, lanes);
}

export function lanesOf(core: object): Lanes {
  return lanesByCore.get(core) as Lanes;
}
