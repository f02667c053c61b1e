import { type Engine, type Query, questionOf } from '../engines/engine';
import { CheckWatch } from '../engines/events';
import { Results } from '../engines/results';
import { buildAtHome, HomeObject } from '../engines/z3/home-object';
import { LaneEngine, type Z3Engine } from '../engines/z3/lane-engine';
import type { LaneReplica } from '../engines/z3/replica';
import { applyChanges, type Change, direct, Journal, type Target } from '../journal/journal';
import { aimsOf } from '../journal/objectives';
import type { Snapshot, Strategy } from '../journal/snapshot';
import { type Lanes, lanesOf } from '../lanes/lanes';
import { Operation, type RunOptions, requireOptions } from '../lanes/operation';
import { type CheckOptions, listed, Watch } from '../lanes/progress';
import { finish, finishNow, type Task } from '../lanes/task';
import { Turns } from '../lanes/turns';
import type { Handle } from '../low-level/addon';
import { Z3Error } from '../low-level/errors';
import type { Z3_solver } from '../low-level/generated/z3-types';
import { lendResults } from '../low-level/lent-results';
import { cleanUpSoon } from '../low-level/lifetime';
import type { Core } from '../terms';

/** Asks nothing: its job only brings a replica up to date. */
const synchronize = { asts: [], restartable: true, record: () => () => {} };

/** An engine that puts checks to others beside Z3. */
export interface Backends<in out Name extends string, H extends Handle = Z3_solver> extends Engine<Name, H> {
  fork(z3: Engine<Name, H>): Backends<Name, H>;
}

/**
 * What stands behind a Solver, Optimize or Fixedpoint: it keeps the journal, and has an engine answer each operation
 * on the state at its call. Once `ptr` is read, an object in the home context answers instead.
 */
export class Driver<in out Name extends string, H extends Handle = Z3_solver> {
  state: Snapshot<Name, H>;
  /** Milliseconds that each operation may run; waiting does not count. */
  timeout = Infinity;
  /** Of the operation that ended last. */
  results: Results<Name> | undefined;
  released = false;
  backends: Backends<Name, H> | undefined;
  readonly lanes: Lanes;
  private home: HomeObject<Name, H> | undefined;
  private lastAnswered: { query: Query<Name, H>; journal: Journal<Name, H> } | undefined;
  private readonly turns: Turns;
  private readonly forks = new Set<Driver<Name, H>>();
  private parent: Driver<Name, H> | undefined;

  constructor(
    readonly core: Core<Name>,
    strategy: Strategy<H>,
    private readonly label: string,
    readonly z3: Z3Engine<Name, H> = new LaneEngine(core),
  ) {
    this.state = { strategy, settings: [], journal: new Journal() };
    this.lanes = lanesOf(core);
    this.turns = new Turns(this.lanes);
  }

  get isHome(): boolean {
    return this.home !== undefined;
  }

  get isIdle(): boolean {
    return this.turns.isIdle;
  }

  /** The current state. Throws after `release`. */
  snapshot(): Snapshot<Name, H> {
    if (this.released) throw new TypeError(`This ${this.label} has been released`);
    return this.state;
  }

  add(change: Change<Name, H>): void {
    const state = this.snapshot();
    this.changeAtHome((target) => applyChanges(target, [change]));
    this.state = { ...state, journal: state.journal.with(change) };
  }

  configure(setting: Change<Name, H>): void {
    const state = this.snapshot();
    this.changeAtHome((target) => applyChanges(target, [setting]));
    this.state = { ...state, settings: [...state.settings.filter(({ kind }) => kind !== setting.kind), setting] };
  }

  setStrategy(strategy: Strategy<H>): void {
    this.state = { ...this.state, strategy };
  }

  pop(count: number): void {
    const state = this.snapshot();
    this.changeAtHome((target) => state.strategy.pop(target, count));
    this.state = { ...state, journal: state.journal.popped(count) };
  }

  /** `kept` is the journal afterwards. */
  reset(resetHome: (target: Target<H>) => void, kept: Journal<Name, H>): void {
    const state = this.snapshot();
    this.changeAtHome((target) => {
      resetHome(target);
      applyChanges(target, [...state.settings, ...kept.changes()]);
    });
    this.state = { ...state, journal: kept };
    if (this.isIdle) this.forget();
  }

  /** Takes over an object of the home context. */
  adopt(object: H): HomeObject<Name, H> {
    this.home = new HomeObject(this.core, this.lanes, object);
    return this.home;
  }

  /** Moves the object home for good. */
  ptr(): H {
    const state = this.snapshot();
    if (this.home) {
      if (this.isIdle) this.home.catchUp();
      return this.home.ptr;
    }
    this.setStrategy(this.z3.lastingStrategy(state));
    const { ptr } = this.adopt(buildAtHome(this.lanes.home, this.state));
    if (this.isIdle) this.z3.release();
    if (this.results) lendResults(ptr, this.results);
    return ptr;
  }

  /** Its object if that is at home, and otherwise a temporary one there, with its state but for `changed`. */
  objectWith(changed: () => Partial<Snapshot<Name, H>>): H {
    return this.home ? this.ptr() : buildAtHome(this.lanes.home, { ...this.snapshot(), ...changed() });
  }

  *ask(query: Query<Name, H>, options: RunOptions, blocks: boolean, watch?: Watch): Task<Results<Name>> {
    const state = this.snapshot();
    // A check that is aborted before it starts is still the last one, and has no results.
    if (options?.signal?.aborted && this.isIdle) this.forget();
    if (blocks) this.requireIdle();
    const operation = new Operation(options, blocks);
    if (this.isIdle) this.forget();
    const engine = this.home?.engine() ?? ((query.isCheck && this.backends) || this.z3);
    const task = this.during(operation, this.conclude(engine, state, query, operation));
    const work = watch?.over(operation, task) ?? task;
    return yield* CheckWatch.start()?.over(operation, work) ?? work;
  }

  run(query: Query<Name, H>, options: RunOptions): Promise<Results<Name>> {
    return finish(this.ask(query, options, false));
  }

  check(query: Query<Name, H>, options: CheckOptions): Promise<Results<Name>> {
    const { onProgress, timeout, signal } = requireOptions(options, ['timeout', 'signal', 'onProgress']);
    const heads = (): object[] => aimsOf(this.state.journal).map(({ head }) => head);
    const watch = onProgress === undefined ? undefined : new Watch(onProgress, heads());
    return finish(this.ask(query, { timeout, signal }, false, watch));
  }

  runSync(query: Query<Name, H>, options: RunOptions): Results<Name> {
    return finishNow(this.ask(query, options, true));
  }

  /** Runs work in its turn, as an operation that `interrupt` reaches. */
  *during<Result>(operation: Operation, work: Task<Result>): Task<Result> {
    operation.runningLimit = this.timeout;
    try {
      yield* this.turns.enter(operation);
      const result = yield* work;
      operation.throwIfAborted();
      return result;
    } finally {
      this.turns.leave(operation);
      if (this.isIdle) this.home?.catchUp();
      if (this.released) this.release();
    }
  }

  /** Reads the Z3 object itself. If its lane has lost it, the last answered query runs again first. */
  inspect<Result>(read: (target: Target<H>) => Result): Result {
    const state = this.snapshot();
    this.requireIdle();
    cleanUpSoon();
    if (this.home) return read(direct(this.lanes.home, this.ptr()));
    const { z3, lastAnswered } = this;
    const reached = z3.replica?.lane.taken ? undefined : z3.replica?.reached;
    if (reached?.journal !== state.journal) {
      const query = !reached && lastAnswered?.journal === state.journal ? lastAnswered.query : synchronize;
      const operation = new Operation({}, true);
      finishNow(this.during(operation, z3.answer(state, { ...query, isCheck: false }, operation)))?.release();
    }
    const { lane, object } = z3.replica as LaneReplica<Name, H>;
    return read(direct(lane, object));
  }

  /** A driver of its own for the many checks of an enumeration. The caller releases it. */
  fork(state: Snapshot<Name, H>): Driver<Name, H> {
    const fork = new Driver(this.core, state.strategy, this.label, this.z3.fork());
    this.forks.add(fork);
    return Object.assign(fork, { state, timeout: this.timeout, parent: this, backends: this.backends?.fork(fork.z3) });
  }

  interrupt(): void {
    for (const fork of this.forks) fork.interrupt();
    this.turns.interrupt();
  }

  /** Operations that were already called still finish. */
  release(): void {
    this.released = true;
    this.parent?.forks.delete(this);
    if (!this.isIdle) return;
    this.forget();
    for (const part of [this.z3, this.home, this.backends]) part?.release();
    this.lastAnswered = undefined;
    this.state = { ...this.state, settings: [], journal: new Journal() };
  }

  private *conclude(
    engine: Engine<Name, H>,
    state: Snapshot<Name, H>,
    query: Query<Name, H>,
    operation: Operation,
  ): Task<Results<Name>> {
    const { journal } = state;
    const answering = engine.answer(state, query, operation);
    const found = operation.stopped ? undefined : yield* this.home ? listed('z3', operation, answering) : answering;
    const results = found ?? new Results(this.core, this.lanes.home);
    // Parts of a search that are cancelled as the time runs out say only that they were cancelled.
    if (results.answer === 'unknown' && results.wasCutShort && operation.remaining() === 0)
      operation.stopped ??= 'timeout';
    const { stopped } = operation;
    if (stopped) results.setStopped(stopped === 'timeout' ? stopped : (results.stopped ?? stopped));
    results.setQuestion(questionOf(state, query));
    this.lastAnswered = results.answer === 'unknown' ? undefined : { query, journal };
    this.results = results;
    return results;
  }

  private requireIdle(): void {
    if (!this.isIdle)
      throw new Z3Error(`This ${this.label} is busy with an operation; wait for it first`, { code: 'busy' });
  }

  /** After the operations that were called before. */
  private changeAtHome(change: (target: Target<H>) => void): void {
    this.home?.change(change);
    if (this.isIdle) this.home?.catchUp();
  }

  private forget(): void {
    this.results?.release();
    this.results = undefined;
  }
}
