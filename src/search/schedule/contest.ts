/**
 * Finds the strategy that decides a check at the least cost in Z3's steps.
 *
 * Each run starts from nothing in a lane of its own, so its steps depend on the problem alone. So does the winner,
 * however the runs are ordered: side by side where cores are free, and otherwise in turns that grow.
 */

import type { Answering, Engine, Query } from '../../engines/engine';
import type { Results } from '../../engines/results';
import type { Snapshot } from '../../journal/snapshot';
import type { Lanes } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import { listed } from '../../lanes/progress';
import { StepCount } from '../../lanes/steps';
import { finish, type Task } from '../../lanes/task';
import { addon, type Handle } from '../../low-level/addon';
import { usableCores } from '../../low-level/cores';
import { Z3Error } from '../../low-level/errors';
import { isIncremental } from './challengers';
import { costOf, type Odds, stepsFor } from './odds';

export interface Entrant<in out Name extends string, H extends Handle> extends Odds {
  readonly name: string;
  open(): Engine<Name, H>;
}

export interface Run<in out Name extends string, H extends Handle> {
  readonly entrant: Entrant<Name, H>;
  readonly engine: Engine<Name, H>;
  readonly operation: Operation;
  readonly steps: StepCount;
  /** The cost at which it makes way for those that wait. */
  readonly turnEnds: number;
  results?: Results<Name>;
}

interface Standing<in out Name extends string, H extends Handle> {
  readonly entrant: Entrant<Name, H>;
  /** It takes at least so many steps. */
  passed: number;
  /** It has failed, or given up. */
  isOut: boolean;
  running?: Run<Name, H>;
  ended?: Promise<void>;
  decided?: Run<Name, H>;
  /** The one that got furthest without deciding, for what it has to show after a stop. */
  undecided?: Run<Name, H>;
}

/** A turn lasts up to this cost at first, and then grows by the factor. */
const [FIRST_TURN, GROWTH] = [2.5e6, 4];

/** Milliseconds between looks at the runs. */
const POLL = 8;

/** Looks in a row that must find the machine overloaded before a run gives way: it loses all that it has done. */
const OVERLOAD_LOOKS = 4;

/** In all contests. */
const active = new Set<{ readonly steps: StepCount }>();

export class Contest<in out Name extends string, H extends Handle> {
  /** The leader's error, if it had one. */
  failure: unknown;
  private readonly standings: Standing<Name, H>[] = [];
  private overloads = 0;
  private isOver = false;

  constructor(
    private readonly lanes: Lanes,
    private readonly state: Snapshot<Name, H>,
    private readonly query: Query<Name, H>,
    private readonly operation: Operation,
  ) {}

  enter(entrant: Entrant<Name, H>): void {
    this.standings.push({ entrant, passed: 0, isOut: false });
  }

  /** Starts the first entrant beside other work of the same check, if a core is free. */
  lookAhead(): void {
    const [first] = this.standings;
    if (first && !this.operation.stopped && this.freeCores() > 0)
      first.ended = finish(this.run(first, Infinity, FIRST_TURN));
  }

  /** Undefined if the operation is stopped, or all are out. A winner that is put out makes way for the next. */
  *decide(): Task<Run<Name, H> | undefined> {
    const { operation, standings } = this;
    const progressOf = ({ entrant, passed }: Standing<Name, H>): number => costOf(entrant, passed);
    operation.onStop(() => this.stopAll());
    while (!operation.stopped) {
      const best = standings
        .flatMap(({ decided }) => decided ?? [])
        .sort((a, b) => costOf(a.entrant, a.steps.taken) - costOf(b.entrant, b.steps.taken))[0];
      const bar = best ? costOf(best.entrant, best.steps.taken) : Infinity;
      // A count that is read on the way can be a little ahead of the one at the end.
      for (const each of standings) each.passed = Math.max(each.passed, 0.99 * (each.running?.steps.taken ?? 0));
      const open = standings.filter((each) => !each.isOut && !each.decided && progressOf(each) <= bar);
      if (open.length === 0 || (best && this.isFinal(best))) return best;
      for (const each of standings) if (!open.includes(each)) each.running?.operation.stop('canceled');
      open.sort((a, b) => progressOf(a) - progressOf(b));
      const [running, waiting] = [open.filter((each) => each.running), open.filter((each) => !each.running)];
      const free = operation.blocks ? 0 : this.freeCores();
      const next = ((running.length > 0 || free > 1) && waiting.find(({ entrant }) => entrant.isLeader)) || waiting[0];
      if (next && (running.length === 0 || free > 0)) {
        const rival = waiting.find((each) => each !== next);
        const start = costOf(next.entrant, 0);
        // Alone, the challengers first try to win at once.
        const isFirstTry = running.length === 0 && free <= 1 && progressOf(next) < 1;
        const turnEnds = isFirstTry
          ? 1
          : Math.max(start + FIRST_TURN, start + GROWTH * (progressOf(next) - start), rival ? progressOf(rival) : 0);
        const task = this.run(
          next,
          stepsFor(next.entrant, operation.blocks && rival ? Math.min(bar, turnEnds) : bar),
          turnEnds,
        );
        if (operation.blocks) yield* task;
        else next.ended = finish(task);
        continue;
      }
      this.overloads = free < 0 ? this.overloads + 1 : 0;
      const yielding = running.filter(({ entrant }) => !entrant.isLeader || running.length === 1).at(-1);
      const isStopping = running.some((each) => each.running?.operation.stopped);
      if (yielding?.running && !isStopping) {
        const isTurnOver =
          !best && waiting[0] && progressOf(yielding) > Math.max(yielding.running.turnEnds, progressOf(waiting[0]));
        if (isTurnOver || (running.length > 1 && this.overloads >= OVERLOAD_LOOKS))
          yielding.running.operation.stop('canceled');
      }
      yield operation.pause(POLL);
    }
    this.stopAll();
    for (const { running, ended } of standings) if (running && ended) yield ended;
    return undefined;
  }

  putOut(entrant: Entrant<Name, H>): void {
    for (const each of this.standings) {
      if (each.entrant !== entrant) continue;
      each.running?.operation.stop('canceled');
      discardRun(each.decided);
      Object.assign(each, { isOut: true, decided: undefined });
    }
  }

  /** What there is without a winner. */
  runs(): Run<Name, H>[] {
    return this.standings.flatMap(({ decided, undecided }) => decided ?? undecided ?? []);
  }

  /** Frees all runs but one. Those that are still running are not waited for. */
  close(kept?: Run<Name, H>): void {
    this.isOver = true;
    this.stopAll();
    for (const { decided, undecided } of this.standings)
      for (const run of [decided, undecided]) if (run !== kept) discardRun(run);
  }

  /** Whether no later check has a model while the assertions stay, so that it does not matter who has shown it. */
  isFinal({ results }: Run<Name, H>): boolean {
    const { state, query, lanes } = this;
    return results?.answer === 'unsat' && !isIncremental(state, query) && !lanes.setup.isDeterministic;
  }

  private stopAll(): void {
    for (const { running } of this.standings) running?.operation.stop('canceled');
  }

  /** Less than none if other work is kept waiting. */
  private freeCores(): number {
    let others = addon.executingJobs() - this.lanes.openingPrivately;
    for (const { steps } of active) others -= Number(steps.isRunning);
    return Math.min(usableCores() - active.size - Math.max(0, others), this.lanes.room());
  }

  private *run(standing: Standing<Name, H>, limit: number, turnEnds: number): Task<void> {
    const [{ entrant }, operation, steps] = [standing, this.operation.part(), new StepCount(limit)];
    const run: Run<Name, H> = { entrant, engine: entrant.open(), operation, steps, turnEnds };
    operation.steps = steps;
    standing.running = run;
    active.add(run);
    try {
      run.results = yield* named(entrant.name, operation, run.engine.answer(this.state, this.query, operation));
    } catch (error) {
      // A challenger may refuse the problem or find it too large, but any other error is a fault.
      if (!(error instanceof Z3Error || error instanceof RangeError || operation.stopped)) this.operation.fail(error);
      else if (entrant.isLeader && !steps.isExhausted) this.failure = error;
    }
    active.delete(run);
    standing.running = undefined;
    const stopped = run.results?.stopped ?? operation.stopped;
    if (stopped === 'timeout') this.operation.stopped ??= stopped;
    if (steps.isExhausted) standing.passed = Math.max(standing.passed, limit);
    if (steps.isExhausted && run.results) run.results.answer = 'unknown';
    const isDecided = !stopped && run.results && run.results.answer !== 'unknown';
    if (
      this.isOver ||
      standing.isOut ||
      !run.results ||
      (!isDecided && steps.taken < (standing.undecided?.steps.taken ?? 0))
    ) {
      discardRun(run);
    } else {
      discardRun(standing.undecided);
      Object.assign(standing, isDecided ? { decided: run, undecided: undefined } : { undecided: run });
    }
    standing.isOut ||= !isDecided && !stopped && !steps.isExhausted;
    if (!this.isOver) this.operation.wake();
  }
}

function discardRun<Name extends string, H extends Handle>(run: Run<Name, H> | undefined): void {
  run?.results?.release();
  run?.engine.release();
}

/** A strategy's work, whose progress and results bear its name. */
export function* named<Name extends string>(
  strategy: string,
  operation: Operation,
  work: Answering<Name>,
): Answering<Name> {
  const results = yield* listed(`z3 ${strategy}`, operation, work);
  if (results) results.strategy = strategy;
  return results;
}
