/** Finds lexicographic optima with an engine that only answers checks, by asking it for ever better models. */

import { boundIn } from '../../engines/bounds';
import type { Answering, Engine, Goal } from '../../engines/engine';
import { modelOf, type Results } from '../../engines/results';
import { Theory } from '../../engines/theories';
import { assertion } from '../../engines/z3/calls';
import { checkQuery, defaultSolver, solverCalls } from '../../engines/z3/solver-calls';
import { holds } from '../../engines/z3/verification';
import { formulasOf, type Journal, PUSH } from '../../journal/journal';
import type { Snapshot } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import { UnsupportedError, Z3Error } from '../../low-level/errors';
import type { Z3_optimize } from '../../low-level/generated/z3-types';
import type { Model } from '../../models/model';
import type { Bool, Core, Expr } from '../../terms';
import { Rational, toRational } from '../../terms/values/rational';
import type { Incumbent } from './incumbent';
import { minimizeWithin, regionOf } from './local-optimum';
import { compare, type Measure, SoftMeasure } from './measure';
import { Relaxation } from './relaxation';

/** The objective may be unbounded, or its optimum only approached. Z3's optimizer must settle it. */
export class BeyondDescent extends UnsupportedError {}

export interface Method {
  /** The engine takes a goal. */
  readonly minimizes?: boolean;
  /** Someone wants each better model, so an engine that minimizes must answer now and then. */
  readonly isAwaited?: boolean;
  /** Soft constraints are relaxed by their unsat cores. */
  readonly relaxes?: boolean;
}

/** An objective that still falls by steps this large is taken to be unbounded. */
const MAX_STEP = 2n ** 70n;

/** So is one for which an engine that minimizes has proved no bound in this many answers. */
const MAX_GUESSES = 4;

/** Seconds. Each new start loses what the engine had learnt, so the time grows. */
const [FIRST_PATIENCE, PATIENCE_GROWTH] = [0.1, 3];

/** An optimizer's journal as the state of a plain solver, for engines that pass over the objectives. */
export const asPlainState = <Name extends string>(journal: Journal<Name, Z3_optimize>): Snapshot<Name> => ({
  strategy: defaultSolver,
  settings: [],
  journal: journal as unknown as Journal<Name>,
});

/** One search of one check. Others may improve its incumbent at any time that it waits. */
export class Descent<in out Name extends string> {
  private last: Results<Name> | undefined;
  /** The problem, with the earlier objectives at their optima and what is known about the current one. */
  private journal: Journal<Name>;
  private patience = FIRST_PATIENCE / PATIENCE_GROWTH;

  /** The engine must pass over the objectives in the state, and vouch for its models. */
  constructor(
    private readonly core: Core<Name>,
    private readonly engine: Pick<Engine<Name>, 'answer'>,
    private readonly state: Snapshot<Name>,
    private readonly assumptions: readonly Expr<Name>[],
    private readonly incumbent: Incumbent<Name>,
    private readonly operation: Operation,
    private readonly method: Method,
  ) {
    this.journal = state.journal;
  }

  *run(): Answering<Name> {
    const { incumbent } = this;
    try {
      if (!incumbent.model) {
        const answer = yield* this.ask(this.journal, 0);
        if (answer === 'unsat' || !incumbent.model) return this.last;
        if (answer !== 'sat') return incumbent.results(this.last, this.operation.stopped);
      }
      while (!incumbent.isOptimal && (yield* this.improve(incumbent.stage)));
      return incumbent.results(this.last, this.operation.stopped);
    } catch (error) {
      this.last?.release();
      throw error;
    }
  }

  /** False if it was stopped before the objective was at its optimum. */
  private improve(stage: number): Task<boolean> {
    const { measures, costs } = this.incumbent;
    const measure = measures[stage] as Measure<Name>;
    const held = measures.slice(0, stage).map((earlier, i) => earlier.atMost(costs[i] as Rational));
    this.journal = held.length > 0 ? asserting(this.state.journal, held) : this.state.journal;
    if (this.method.minimizes) return this.delegate(stage, measure);
    if (measure.isDense) return this.byRegions(stage, measure);
    return measure instanceof SoftMeasure && this.method.relaxes
      ? this.byCores(stage, measure)
      : this.byBisection(stage, measure);
  }

  private *delegate(stage: number, measure: Measure<Name>): Task<boolean> {
    for (let round = 0; this.incumbent.stage === stage; round++) {
      if (round >= MAX_GUESSES && !this.incumbent.least[stage])
        throw new BeyondDescent('The objective seems to be unbounded');
      if (!(yield* this.beat(stage, measure))) return false;
    }
    return true;
  }

  /**
   * The steps double until one fails, and then halve what is left. After each failure it asks for the least
   * improvement, since one refutation near the optimum costs as much as any other.
   */
  private *byBisection(stage: number, measure: Measure<Name>): Task<boolean> {
    const { incumbent } = this;
    for (let [step, hasFailed] = [1n, false]; incumbent.stage === stage; ) {
      const [best, least] = [(incumbent.costs[stage] as Rational).numerator, incumbent.least[stage]?.numerator];
      if (least === undefined && step > MAX_STEP) throw new BeyondDescent('The objective seems to be unbounded');
      const half = least === undefined ? step : (best - least + 1n) / 2n;
      const taken = step < half ? step : half;
      const answer = yield* taken === 1n ? this.beat(stage, measure) : this.probe(stage, measure, best - taken);
      if (!answer) return false;
      hasFailed ||= answer === 'unsat';
      step = answer === 'unsat' ? 1n : 2n * (hasFailed ? half : taken);
    }
    return true;
  }

  private *byCores(stage: number, { wishes }: SoftMeasure<Name>): Task<boolean> {
    const relaxation = new Relaxation(this.core.ctx, wishes);
    for (let answer: Answer = 'sat'; this.incumbent.stage === stage; ) {
      if (answer === 'sat' && !relaxation.widen()) throw new BeyondDescent('A soft constraint has no definite value');
      const assumed = relaxation.assumed();
      answer = yield* this.ask(this.journal, stage, assumed);
      if (!answer) return false;
      if (answer === 'sat') continue;
      const core = new Set(Array.from(this.last?.get('unsat_core', 'vector') ?? [], ({ ptr }) => ptr));
      const members = assumed.filter(({ ptr }) => core.has(ptr));
      if (assumed.length === 0) throw new BeyondDescent('The engine does not find a model that is known');
      relaxation.pay(members.length > 0 ? members : assumed);
      this.incumbent.raise(stage, new Rational(relaxation.paid));
    }
    return true;
  }

  private *byRegions(stage: number, measure: Measure<Name>): Task<boolean> {
    const { core, incumbent, operation, assumptions } = this;
    const question = { journal: this.journal, assumptions };
    const seen = new Map<number, Bool<Name>>();
    for (let from = incumbent.model as Model<Name>; incumbent.stage === stage; ) {
      const region = regionOf(from, formulasOf(question));
      if (seen.has(region.ptr)) throw new BeyondDescent('The optimum of a region is not exact');
      seen.set(region.ptr, region);
      const local = yield* minimizeWithin(core, region, measure.term(), operation);
      const isSound = local?.answer === 'sat' && (yield* holds(core, local, question, Theory.nonlinear, operation));
      if (!(yield* this.mayGoOn(local))) return false;
      const bound = isSound ? boundIn(local, 'upper', 0) : undefined;
      if (isSound) this.offer(local);
      local?.release();
      if (bound?.infinity !== 0 || !(bound.value instanceof Rational))
        throw new BeyondDescent('The objective has no finite optimum');
      const isApproached = bound.epsilon !== 0 && compare(bound.value, incumbent.costs[stage] as Rational) < 0;
      const answer = yield* isApproached
        ? this.ask(this.keep(measure.atMost(bound.value)), stage)
        : this.beat(stage, measure);
      if (!answer) return false;
      if (answer === 'unsat' && isApproached) throw new BeyondDescent('The optimum is only approached');
      if (answer === 'sat') from = modelOf(this.last as Results<Name>);
    }
    return true;
  }

  /** Asks for any model that is better than the best. */
  private *beat(stage: number, measure: Measure<Name>): Task<Answer> {
    const { incumbent } = this;
    const best = incumbent.costs[stage] as Rational;
    const answer = yield* this.ask(this.keep(measure.below(best)), stage, [], best);
    if (answer === 'unsat') incumbent.raise(stage, best);
    else if (answer) this.requireBelow(stage, best);
    return answer;
  }

  /** Asks for a model that costs no more than a guess, which is taken back if there is none. */
  private *probe(stage: number, measure: Measure<Name>, guess: bigint): Task<Answer> {
    const scope = this.journal.with({ kind: PUSH, asts: [], apply: solverCalls.push });
    const answer = yield* this.ask(asserting(scope, [measure.atMost(new Rational(guess))]), stage);
    const above = new Rational(guess + 1n);
    if (answer === 'unsat') this.incumbent.raise(stage, above);
    else if (answer) this.requireBelow(stage, above);
    return answer;
  }

  /** An engine may give a partial operator another value than the model does, and then it would never get on. */
  private requireBelow(stage: number, limit: Rational): void {
    if (compare(this.incumbent.costs[stage] as Rational, limit) >= 0)
      throw new BeyondDescent('The objective has no definite value');
  }

  private keep(limit: Bool<Name>): Journal<Name> {
    this.journal = asserting(this.journal, [limit]);
    return this.journal;
  }

  /** `cutOff` is the cost from which the journal has excluded models. */
  private *ask(journal: Journal<Name>, stage: number, wishes: Bool<Name>[] = [], cutOff?: Rational): Task<Answer> {
    const { incumbent, operation } = this;
    const query = { ...checkQuery([...this.assumptions, ...wishes], false), goal: this.goalFor(stage) };
    this.last?.release();
    this.last = undefined;
    const results = operation.stopped
      ? undefined
      : yield* this.engine.answer({ ...this.state, journal }, query, operation);
    this.last = results;
    const goesOn = yield* this.mayGoOn(results);
    if (!results || !lanesOf(this.core).isHomeIdle) return undefined;
    const answer = goesOn ? results.answer : 'unknown';
    if (answer === 'sat') this.offer(results);
    else if (query.goal && answer === 'unknown')
      incumbent.offerIfItHolds(() => results.model(), { journal, assumptions: this.assumptions });
    const least = query.goal && results.least !== undefined ? toRational(results.least) : undefined;
    if (least) incumbent.raise(stage, cutOff && compare(cutOff, least) < 0 ? cutOff : least);
    if (answer !== 'unknown') return answer;
    if (goesOn && incumbent.model && !results.wasCutShort) throw new BeyondDescent(results.reason);
    return undefined;
  }

  /** Waits until terms can be made. False once the operation is stopped, or out of steps. */
  private *mayGoOn(results: Results<Name> | undefined): Task<boolean> {
    const { operation } = this;
    operation.stopped ??= results?.stopped;
    yield* lanesOf(this.core).untilHomeIsIdle(operation);
    return !operation.stopped && !operation.steps?.isExhausted;
  }

  private offer(results: Results<Name>): void {
    try {
      this.incumbent.offer(modelOf(results));
    } catch (error) {
      throw error instanceof Z3Error ? new BeyondDescent(error.message) : error;
    }
  }

  private goalFor(stage: number): Goal<Name> | undefined {
    const { minimizes, isAwaited } = this.method;
    const cost = minimizes ? this.incumbent.measures[stage]?.term() : undefined;
    this.patience *= PATIENCE_GROWTH;
    return cost && { cost, patience: isAwaited ? this.patience : undefined };
  }
}

/** Undefined after a stop, or if the engine gives up. */
type Answer = 'sat' | 'unsat' | undefined;

const asserting = <Name extends string>(journal: Journal<Name>, formulas: Bool<Name>[]): Journal<Name> =>
  journal.with(assertion(solverCalls, formulas));
