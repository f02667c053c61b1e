import { Findings } from '../engines/results';
import { HomeObject } from '../engines/z3/home-engine';
import { ANY_SORT, sortKindsIn } from '../engines/z3/logics';
import { type Blueprint, Replica, type Snapshot } from '../engines/z3/replica';
import { applyChanges, type Change, direct, Journal, PUSH, type Target } from '../journal/journal';
import type { Lane } from '../lanes/lane';
import type { Lanes, Preference } from '../lanes/lanes';
import { Operation, type RunOptions } from '../lanes/operation';
import type { Handle } from '../low-level/addon';
import { Z3Error } from '../low-level/errors';
import type { Z3_ast } from '../low-level/generated/z3-types';
import { type Outcome, type Recorder, runJob, startJob } from '../low-level/jobs';
import { lendResults } from '../low-level/lent-results';
import { cleanUpSoon } from '../low-level/lifetime';
import { steps, Z3 } from '../low-level/z3';
import type { Ast } from '../terms/core/ast';
import type { Core } from '../terms/core/core';

/** A long call on a solver, and the getters that follow it in the same job. */
export interface Query<in out Name extends string, H extends Handle> {
  readonly asts: readonly Ast<Name>[];
  /** It goes on from where the last such call stopped, so the solver must stay in its lane. */
  readonly continues?: boolean;
  /** It is a plain check, with `asts` as its assumptions, which other backends can answer too. */
  readonly isCheck?: boolean;
  /** If it answers `unknown`, it can be asked again of another kind of solver. */
  readonly restartable?: boolean;
  record(target: Target<H>, asts: readonly Z3_ast[]): (outcome: Outcome, findings: Findings<Name>) => void;
}

/** Picks the blueprint for each operation. */
export interface Strategy<Name extends string, H extends Handle> {
  choose(state: Snapshot<Name, H>, query: Query<Name, H>): Blueprint<H>;
  /** Hears that a choice answered `unknown`. Returns whether choosing again would give another. */
  giveUp(blueprint: Blueprint<H>): boolean;
  /** Whether the blueprint is chosen only for small problems. */
  isForSmall(blueprint: Blueprint<H>): boolean;
  fork(): Strategy<Name, H>;
}

/** Answers checks in Z3's place, or beside it. */
export interface Delegate<Name extends string, H extends Handle> {
  check(
    state: Snapshot<Name, H>,
    assumptions: readonly Ast<Name>[],
    operation: Operation,
    onZ3: (operation: Operation) => Promise<Findings<Name> | undefined>,
  ): Promise<Findings<Name> | undefined>;
  checkSync(
    state: Snapshot<Name, H>,
    assumptions: readonly Ast<Name>[],
    operation: Operation,
    onZ3: () => Findings<Name>,
  ): Findings<Name>;
  fork(): Delegate<Name, H>;
  release(): void;
}

/** The longest wait, in milliseconds, for the lane that has a solver's state before it moves to another. */
const MAX_PATIENCE = 50;

/** Asks nothing: its job only brings a replica up to date. */
const synchronize = { asts: [], restartable: true, record: () => () => {} };

/** Holds a replica for the engine's finalizer, which must not keep the context alive. */
interface Tenancy {
  replica?: WeakRef<{ evict(now: boolean): void }>;
}

const collected = new FinalizationRegistry<Tenancy>(({ replica }) => replica?.deref()?.evict(true));

/**
 * Runs a Solver, Optimize or Fixedpoint on lanes.
 *
 * The engine has no Z3 object of its own, only a journal. An operation brings a replica in some
 * lane up to date and runs there. Once `ptr` is read, the object lives in the home context instead.
 */
export class Engine<in out Name extends string, H extends Handle> {
  state: Snapshot<Name, H>;
  /** Milliseconds that each operation may run; waiting does not count. */
  timeout = Infinity;
  /** Of the operation that ended last. */
  findings: Findings<Name> | undefined;
  released = false;
  delegate: Delegate<Name, H> | undefined;
  private atHome: HomeObject<H> | undefined;
  private replica: Replica<Name, H> | undefined;
  private lastAnswered: { query: Query<Name, H>; journal: Journal<Name, H> } | undefined;
  private readonly turns = new Set<Operation>();
  private readonly forks = new Set<Engine<Name, H>>();
  private parent: Engine<Name, H> | undefined;
  private tenancy: Tenancy | undefined;
  private hasLeftLogic = false;

  constructor(
    readonly core: Core<Name>,
    readonly lanes: Lanes,
    blueprint: Blueprint<H>,
    private readonly label: string,
    readonly strategy?: Strategy<Name, H>,
  ) {
    this.state = { blueprint, settings: [], journal: new Journal() };
  }

  get isHome(): boolean {
    return this.atHome !== undefined;
  }

  get isIdle(): boolean {
    return this.turns.size === 0;
  }

  /** The current state. Throws after `release`. */
  snapshot(): Snapshot<Name, H> {
    if (this.released) throw new TypeError(`This ${this.label} has been released`);
    return this.state;
  }

  add(change: Change<Name, H>): void {
    const state = this.snapshot();
    this.atHomeNow((target) => applyChanges(target, [change]));
    this.state = { ...state, journal: state.journal.with(change) };
  }

  configure(setting: Change<Name, H>): void {
    const state = this.snapshot();
    this.atHomeNow((target) => applyChanges(target, [setting]));
    this.state = { ...state, settings: [...state.settings.filter(({ kind }) => kind !== setting.kind), setting] };
  }

  pop(count: number): void {
    const state = this.snapshot();
    this.atHomeNow((target) => state.blueprint.pop(target, count));
    this.state = { ...state, journal: state.journal.popped(count) };
  }

  /** `kept` is the journal afterwards. */
  reset(resetHome: (target: Target<H>) => void, kept: Journal<Name, H>): void {
    const state = this.snapshot();
    this.atHomeNow((target) => {
      resetHome(target);
      applyChanges(target, [...state.settings, ...kept.changes()]);
    });
    this.state = { ...state, journal: kept };
    if (this.turns.size === 0) this.forget();
  }

  /** Takes over an object of the home context. */
  adopt(object: H): void {
    this.atHome?.release();
    this.atHome = new HomeObject(this.lanes.home, object);
  }

  /** Moves the object home for good. */
  ptr(): H {
    if (!this.atHome) {
      const { blueprint, journal } = this.snapshot();
      this.state = { ...this.state, blueprint: this.withinLogic(blueprint.understudy ?? blueprint, journal, []) };
      this.adopt(this.build(this.state));
      if (this.turns.size === 0) this.dropReplica(true);
      if (this.findings) lendResults(this.ptr(), this.findings);
    }
    this.snapshot();
    const home = this.atHome as HomeObject<H>;
    if (this.turns.size === 0) home.catchUp();
    return home.ptr;
  }

  /** A temporary object in the home context with a given state. */
  build({ blueprint, settings, journal }: Snapshot<Name, H>): H {
    const object = blueprint.create(this.core.ptr);
    cleanUpSoon();
    applyChanges(direct(this.lanes.home, object), [...settings, ...journal.changes()]);
    return object;
  }

  /** Operations take effect in call order, each on the state at its call. */
  async run(query: Query<Name, H>, options: RunOptions): Promise<Findings<Name>> {
    const state = this.snapshot();
    const home = this.atHome;
    const homeChanges = home?.changeCount;
    const { timeout } = this;
    const operation = this.begin(options);
    if (this.turns.size === 0) this.forget();
    this.turns.add(operation);
    this.lanes.operations.add(operation);
    try {
      while (!operation.stopped && this.turns.values().next().value !== operation) await operation.pause();
      const onZ3 = async (own: Operation): Promise<Findings<Name> | undefined> => {
        let found: Findings<Name> | undefined;
        while (!own.stopped && (!found || (!home && this.shouldRetry(found, query)))) {
          found?.release();
          found = await this.lanes.withLane(own, home ? 'home' : this.preference(), (lane) => {
            home?.catchUp(homeChanges);
            own.shorten(timeout);
            const record = this.recorder(lane, home?.ptr ?? this.planned(state, query), query);
            return own.follow(startJob(lane.context, own.remaining(), record));
          });
        }
        return found;
      };
      const delegate = query.isCheck && !home && !operation.stopped ? this.delegate : undefined;
      if (delegate) operation.shorten(timeout);
      const ran = await (delegate ? this.delegated(delegate, state, query, operation, onZ3) : onZ3(operation));
      const findings = ran ?? new Findings(this.core, this.lanes.home);
      if (operation.stopped) findings.setStopped(findings.stopped ?? operation.stopped);
      this.conclude(findings, query, state);
      operation.throwIfAborted();
      return findings;
    } finally {
      this.leave(operation);
    }
  }

  runSync(query: Query<Name, H>, options: RunOptions): Findings<Name> {
    const state = this.snapshot();
    const operation = this.begin(options);
    operation.end();
    this.requireIdle();
    this.forget();
    operation.shorten(this.timeout);
    const onZ3 = (): Findings<Name> => {
      const found = this.runNow(query, operation.remaining());
      if (this.atHome || !this.shouldRetry(found, query)) return found;
      found.release();
      return this.runNow(query, operation.remaining(), state);
    };
    const delegate = query.isCheck && !this.atHome ? this.delegate : undefined;
    let findings = operation.stopped
      ? undefined
      : delegate
        ? delegate.checkSync(state, query.asts, operation, onZ3)
        : onZ3();
    findings ??= new Findings(this.core, this.lanes.home);
    if (operation.stopped) findings.setStopped(operation.stopped);
    this.conclude(findings, query, state);
    return findings;
  }

  /** Runs other work as an operation that `interrupt` reaches. For a fork, which has no other. */
  async during<Result>(options: RunOptions, work: (operation: Operation) => Promise<Result>): Promise<Result> {
    const operation = new Operation(options);
    operation.shorten(this.timeout);
    this.turns.add(operation);
    this.lanes.operations.add(operation);
    try {
      return await work(operation);
    } finally {
      this.leave(operation);
      operation.throwIfAborted();
    }
  }

  /** Reads the Z3 object itself. If its lane has lost it, the last answered query runs again first. */
  inspect<Result>(read: (target: Target<H>) => Result): Result {
    const state = this.snapshot();
    this.requireIdle();
    cleanUpSoon();
    if (this.atHome) return read(direct(this.lanes.home, this.ptr()));
    const { replica, lastAnswered } = this;
    const available = replica && !replica.evicted && !replica.lane.taken;
    if (!available || replica.snapshot?.journal !== state.journal) {
      const repeat = !available && lastAnswered?.journal === state.journal;
      this.runNow(repeat ? lastAnswered.query : synchronize, this.timeout).release();
    }
    const { lane, object } = this.replica as Replica<Name, H>;
    return read(direct(lane, object));
  }

  /** An engine of its own for the many checks of an enumeration. The caller releases it. */
  fork(state: Snapshot<Name, H>): Engine<Name, H> {
    const fork = new Engine(this.core, this.lanes, state.blueprint, this.label, this.strategy?.fork());
    this.forks.add(
      Object.assign(fork, { state, timeout: this.timeout, parent: this, delegate: this.delegate?.fork() }),
    );
    return fork;
  }

  interrupt(): void {
    for (const fork of this.forks) fork.interrupt();
    for (const operation of this.turns) operation.stop('canceled');
  }

  /** Operations that were already called still finish. */
  release(): void {
    this.released = true;
    this.parent?.forks.delete(this);
    if (this.turns.size > 0) return;
    this.forget();
    // While others are running, the lane will soon have a job that can free it.
    this.dropReplica(this.lanes.operations.size === 0);
    if (this.lanes.setup.isDeterministic) this.lanes.retireOutdated();
    this.atHome?.release();
    this.delegate?.release();
    this.lastAnswered = undefined;
    this.state = { ...this.state, settings: [], journal: new Journal() };
  }

  /** Other backends read terms at home, which a low-level call may be using. */
  private async delegated(
    delegate: Delegate<Name, H>,
    state: Snapshot<Name, H>,
    query: Query<Name, H>,
    operation: Operation,
    onZ3: (operation: Operation) => Promise<Findings<Name> | undefined>,
  ): Promise<Findings<Name> | undefined> {
    return this.lanes.withLane(operation, 'home', () => delegate.check(state, query.asts, operation, onZ3));
  }

  /** A check that is aborted before it starts is still the last one, and has no results. */
  private begin(options: RunOptions): Operation {
    if (options?.signal?.aborted && this.turns.size === 0) this.forget();
    return new Operation(options);
  }

  private planned(state: Snapshot<Name, H>, query: Query<Name, H>): Snapshot<Name, H> {
    const { settings, journal } = state;
    const blueprint = this.withinLogic(this.strategy?.choose(state, query) ?? state.blueprint, journal, query.asts);
    const { understudy } = blueprint;
    if (!understudy) return blueprint === state.blueprint ? state : { blueprint, settings, journal };
    if (!query.restartable || query.asts.length > 0 || journal.hasLabels)
      return { blueprint: understudy, settings, journal };
    return {
      blueprint: { ...blueprint },
      settings,
      journal: Journal.of(journal.changes().filter(({ kind }) => kind !== PUSH)),
    };
  }

  private withinLogic(blueprint: Blueprint<H>, journal: Journal<Name, H>, asts: readonly Ast<Name>[]): Blueprint<H> {
    const { logic } = blueprint;
    if (!logic) return blueprint;
    const isOutside =
      this.hasLeftLogic ||
      (logic.sortKinds !== ANY_SORT && sortKindsIn(this.core.ptr, journal, asts) & ~logic.sortKinds);
    return isOutside ? logic.general : blueprint;
  }

  /** Whether to ask again, because the replica's kind of solver was only worth a try. */
  private shouldRetry({ answer, stopped, reason }: Findings<Name>, query: Query<Name, H>): boolean {
    const blueprint = this.replica?.snapshot?.blueprint;
    if (answer !== 'unknown' || stopped || query === synchronize) return false;
    // Under some logics Z3 uses its SAT solver, which gives up for good once it has met an operator that it lacks.
    if (blueprint?.logic && query.restartable && reason.startsWith('(sat.giveup')) {
      this.hasLeftLogic = true;
      return true;
    }
    return blueprint !== undefined && this.strategy?.giveUp(blueprint) === true;
  }

  private requireIdle(): void {
    if (this.turns.size === 0) return;
    throw new Z3Error(`This ${this.label} is busy with an operation; wait for it first`, { code: 'busy' });
  }

  private runNow(query: Query<Name, H>, timeout: number, state = this.state): Findings<Name> {
    const { replica, atHome } = this;
    if (replica?.sticky && replica.lane.taken)
      throw new Z3Error(`The lane of this ${this.label} is busy`, { code: 'busy' });
    atHome?.catchUp();
    const lane = atHome ? this.lanes.home : this.lanes.takeNow(replica?.evicted ? undefined : replica?.lane);
    // A turn, so that a callback finds the solver busy and its changes wait.
    const operation = new Operation({});
    this.turns.add(operation);
    this.lanes.operations.add(operation);
    operation.onStop(() => Z3.interrupt(lane.context));
    try {
      const subject = atHome?.ptr ?? this.planned(state, query);
      const isSmall = typeof subject !== 'number' && this.strategy?.isForSmall(subject.blueprint);
      return runJob(lane.context, timeout, !isSmall, this.recorder(lane, subject, query));
    } finally {
      this.lanes.giveBack(lane);
      this.leave(operation);
    }
  }

  /** Records the job for the home object, or for a replica that is to reach a snapshot. */
  private recorder(lane: Lane, subject: H | Snapshot<Name, H>, query: Query<Name, H>): Recorder<Findings<Name>> {
    return () => {
      lane.collect();
      const started = performance.now();
      // Until the outcome is read: an exception in a callback also ends a job with an interrupt.
      const wasInterrupted = lane.interrupted;
      lane.interrupted = true;
      const replica = typeof subject === 'number' ? undefined : this.replicaIn(lane, subject);
      const target: Target<H> = { z3: steps, lane, context: lane.context, object: replica?.object ?? (subject as H) };
      const isNew = replica !== undefined && replica.snapshot === undefined;
      let read: ReturnType<Query<Name, H>['record']> | undefined;
      const ask: Change<Name, H> = {
        kind: 'query',
        asts: query.asts,
        apply: (_, asts) => {
          read = query.record(target, asts);
        },
      };
      const path = replica?.pathTo(subject as Snapshot<Name, H>);
      if (replica && path) {
        // Until the job is known to have applied all of it.
        replica.tainted = true;
        replica.snapshot = subject as Snapshot<Name, H>;
        replica.sticky = query.continues ?? false;
        if (path.pops > 0) replica.snapshot.blueprint.pop(target, path.pops);
      }
      applyChanges(target, [...(path?.changes ?? []), ask], replica?.importer);
      return (outcome) => {
        const findings = new Findings(this.core, lane);
        read?.(outcome, findings);
        if (outcome.stopped) findings.setStopped(outcome.stopped);
        lane.interrupted = wasInterrupted || outcome.stopped !== undefined;
        if (replica) replica.tainted = findings.wasCutShort;
        if (replica && isNew) replica.buildTime = performance.now() - started;
        return findings;
      };
    };
  }

  private replicaIn(lane: Lane, state: Snapshot<Name, H>): Replica<Name, H> {
    let { replica } = this;
    if (replica?.lane === lane && replica.pathTo(state)) {
      replica.returning = true;
    } else {
      this.dropReplica(false);
      replica = new Replica(lane, state.blueprint, this.tenancy !== undefined);
      this.replica = replica;
      if (!this.tenancy) {
        this.tenancy = {};
        collected.register(this, this.tenancy);
      }
      this.tenancy.replica = new WeakRef(replica);
    }
    lane.use(replica);
    return replica;
  }

  private preference(): Preference | undefined {
    const { replica } = this;
    if (!replica || replica.evicted || replica.tainted) return undefined;
    const patience = replica.buildTime < 2 ? 0 : Math.min(replica.buildTime, MAX_PATIENCE);
    return { lane: replica.lane, patience: replica.sticky ? Infinity : patience };
  }

  private conclude(findings: Findings<Name>, query: Query<Name, H>, { journal }: Snapshot<Name, H>): void {
    this.findings = findings;
    findings.setQuestion({ journal, assumptions: query.asts });
    this.lastAnswered = findings.answer === 'unknown' ? undefined : { query, journal };
  }

  private leave(operation: Operation): void {
    operation.end();
    this.lanes.operations.delete(operation);
    this.turns.delete(operation);
    this.turns.values().next().value?.wake();
    if (this.turns.size === 0) this.atHome?.catchUp();
    if (this.released) this.release();
  }

  /** Changes the home object, if there is one, after the operations that were called before. */
  private atHomeNow(change: (target: Target<H>) => void): void {
    this.atHome?.change(change);
    if (this.turns.size === 0) this.atHome?.catchUp();
  }

  private forget(): void {
    this.findings?.release();
    this.findings = undefined;
  }

  private dropReplica(now: boolean): void {
    this.replica?.evict(now);
    this.replica = undefined;
  }
}
