/**
 * Chooses which of Z3's strategies answers a Solver.
 *
 * Z3's default sets up every theory and a pipeline of tactics, which costs several times as much as
 * a small problem does. So a small linear problem first goes to the SMT core for its logic, under a
 * limit counted in Z3's own steps. If that does not decide it, a schedule takes over for good.
 */

import { type Answering, type Query, questionOf } from '../engines/engine';
import type { Results } from '../engines/results';
import { Theory } from '../engines/theories';
import type { Z3Engine } from '../engines/z3/lane-engine';
import { ANY_SORT, sortKindsIn } from '../engines/z3/logics';
import type { LaneReplica } from '../engines/z3/replica';
import { defaultSolver, solverForLogic, solverStrategy } from '../engines/z3/solver-calls';
import { holds } from '../engines/z3/verification';
import { Digest } from '../journal/digest';
import { type Entry, handlesIn, Journal, PUSH } from '../journal/journal';
import { isUnsteered, type Snapshot, type Strategy } from '../journal/snapshot';
import { lanesOf } from '../lanes/lanes';
import type { Operation } from '../lanes/operation';
import { followsCheck, noteCheckEnded, pace } from '../lanes/pacing';
import { canCountSteps } from '../lanes/steps';
import type { Z3_solver } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Ast, Core } from '../terms';
import { buildParams } from '../terms/core/params';
import { fragmentOf, Uses } from '../terms/walking/fragment';
import { handlesOf } from '../terms/walking/transfer';
import { type StrategyName, solverChallengers } from './schedule/challengers';
import { Schedule } from './schedule/schedule';
import { amongShortStrings } from './schedule/short-strings';

const MAX_SUBTERMS = 2000;
const STEP_LIMIT = 20_000;

function coreFor(logic: string): Strategy {
  const parameters = [
    { name: 'smt.logic', value: logic, isDouble: false },
    { name: 'rlimit', value: STEP_LIMIT, isDouble: false },
  ];
  const strategy = solverStrategy((context) => {
    const params = buildParams(context, parameters);
    const solver = Z3.mk_simple_solver(context);
    Z3.solver_set_params(context, solver, params);
    return solver;
  });
  return { ...strategy, isTrial: true };
}

const cores = new Map<number, Strategy>([
  [0, coreFor('QF_UF')],
  [Uses.int, coreFor('QF_LIA')],
  [Uses.real, coreFor('QF_LRA')],
  [Uses.bitVec, coreFor('QF_BV')],
  [Uses.int | Uses.functions, coreFor('QF_UFLIA')],
]);

/** The standard logics that Z3 has a strategy for. */
const knownLogic =
  /^(QF_(UF|BV|ABV|UFBV|AUFBV|AUFLIA|IDL|RDL|LIA|LRA|NIA|NRA|FP|BVFP|AX|ALIA|UFIDL|UFLIA|UFLRA)|AUFLIA|AUFLIRA|AUFNIRA|UFNIA|UFLRA|LRA|NRA|LIA|UFBV|BV|HORN)$/;

export class StrategyChoice<in out Name extends string> implements Z3Engine<Name> {
  private readonly z3: Schedule<Name, Z3_solver>;
  /** Of all terms so far, popped ones too: changing back and forth would rebuild the solver each time. */
  private features = 0;
  private isSmall: boolean;
  private hasLeftLogic = false;
  private script: { journal: Journal<Name>; strategy: Strategy } | undefined;
  private readonly sizes = new Digest<Name, number>(0, (size, changes) =>
    changes.every(({ kind }) => ['assert', 'track', PUSH].includes(kind)) ? this.grown(size, changes) : Infinity,
  );
  private sortKinds: Digest<Name, number> | undefined;

  constructor(
    private readonly core: Core<Name>,
    readonly wanted: StrategyName = 'auto',
  ) {
    this.z3 = new Schedule(core, defaultSolver, solverChallengers, wanted);
    // The step limit could override a context's parameters.
    this.isSmall = wanted === 'auto' && lanesOf(core).setup.isDefault;
  }

  get replica(): LaneReplica<Name> | undefined {
    return this.z3.replica;
  }

  *answer(state: Snapshot<Name>, query: Query<Name>, operation: Operation): Answering<Name> {
    for (;;) {
      yield* lanesOf(this.core).untilHomeIsIdle(operation);
      if (operation.stopped) return undefined;
      const chosen = this.choose(state, query);
      operation.isBrief = this.isBrief(chosen, operation);
      if (operation.isBrief) {
        // A stop from the same tick comes first.
        yield Promise.resolve();
        yield* pace();
      }
      const results = yield* this.z3.answer(chosen, query, operation);
      if (chosen.strategy.isTrial) noteCheckEnded();
      if (!results || !query.isCheck) return results;
      if (!this.givesWay(chosen.strategy, results))
        return yield* this.mended(results, state, chosen.strategy, query, operation);
      results.release();
    }
  }

  /** A script's logic picks the strategy, as in the z3 executable, for as long as the script is all there is. */
  followScript(journal: Journal<Name>, logic: string): void {
    if (knownLogic.test(logic)) this.script = { journal, strategy: solverForLogic(this.core.ptr, logic) };
  }

  lastingStrategy({ strategy, journal }: Snapshot<Name>): Strategy {
    const lasting = strategy.understudy ?? strategy;
    return (lasting.hidesAssertions && lasting.logic?.general) || this.withinLogic(lasting, journal, []);
  }

  fork(): StrategyChoice<Name> {
    return Object.assign(new StrategyChoice(this.core, this.wanted), {
      isSmall: this.isSmall,
      features: this.features,
    });
  }

  release(): void {
    this.z3.release();
  }

  /** The results, or better ones where a simplifier has spoilt the model, or Z3 has given up on strings. */
  private *mended(
    results: Results<Name>,
    state: Snapshot<Name>,
    used: Strategy,
    query: Query<Name>,
    operation: Operation,
  ): Answering<Name> {
    const [{ core }, { understudy }] = [this, used];
    if (understudy && !(yield* holds(core, results, questionOf(state, query), Theory.quantifiers, operation))) {
      results.release();
      return yield* this.answer({ ...state, strategy: understudy }, query, operation);
    }
    const isOurs =
      used === defaultSolver && this.wanted !== 'default' && lanesOf(core).setup.isDefault && isUnsteered(state);
    if (results.answer !== 'unknown' || !isOurs || !/incomplete.*seq/.test(results.reason) || !canCountSteps(core))
      return results;
    const found = yield* amongShortStrings(core, state, query, operation);
    if (found) results.release();
    return found ?? results;
  }

  /**
   * Whether an awaited check can run on this thread, because its steps bound its time. The checks of a server's
   * requests do not follow each other, and so keep the use of other cores.
   */
  private isBrief({ strategy }: Snapshot<Name>, { blocks }: Operation): boolean {
    if (blocks || !strategy.isTrial || this.features & Uses.largeNumbers) return false;
    return lanesOf(this.core).operations.size === 1 && (followsCheck() || this.replica?.returning === true);
  }

  private choose(state: Snapshot<Name>, query: Query<Name>): Snapshot<Name> {
    const { settings, journal } = state;
    const wanted = state.strategy === defaultSolver ? this.forDefault(state, query) : state.strategy;
    const strategy = this.withinLogic(wanted, journal, query.asts);
    const { understudy } = strategy;
    if (!understudy) return { strategy, settings, journal };
    if (!query.restartable || query.asts.length > 0 || journal.hasLabels)
      return { strategy: understudy, settings, journal };
    return {
      strategy: { ...strategy },
      settings,
      journal: Journal.of(journal.changes().filter(({ kind }) => kind !== PUSH)),
    };
  }

  private forDefault({ strategy, settings, journal }: Snapshot<Name>, query: Query<Name>): Strategy {
    this.isSmall &&=
      query.restartable === true &&
      settings.every(({ parameter }) => parameter?.name === 'timeout') &&
      journal.length <= MAX_SUBTERMS &&
      this.grown(this.sizes.of(journal), [query]) < Infinity &&
      cores.has(this.features & ~Uses.largeNumbers);
    if (this.isSmall) return cores.get(this.features & ~Uses.largeNumbers) as Strategy;
    return this.script?.journal === journal && query.asts.length === 0 ? this.script.strategy : strategy;
  }

  /** The number of subterms with those of the changes, or infinity if they are too many or of the wrong kind. */
  private grown(size: number, changes: readonly Pick<Entry<Name>, 'asts'>[]): number {
    return changes.reduce((sum, change) => {
      const fragment = fragmentOf(this.core.ptr, handlesOf(change.asts), MAX_SUBTERMS - sum);
      this.features |= fragment?.features ?? 0;
      return sum + (fragment?.size ?? Infinity);
    }, size);
  }

  private withinLogic(strategy: Strategy, journal: Journal<Name>, asts: readonly Ast<Name>[]): Strategy {
    const { logic } = strategy;
    if (!logic || this.hasLeftLogic) return logic?.general ?? strategy;
    if (logic.sortKinds === ANY_SORT) return strategy;
    const { ptr } = this.core;
    this.sortKinds ??= new Digest(0, (kinds, changes) => kinds | sortKindsIn(ptr, handlesIn(changes)));
    const kinds = this.sortKinds.of(journal) | sortKindsIn(ptr, handlesOf(asts));
    return kinds & ~logic.sortKinds ? logic.general : strategy;
  }

  /** Whether the strategy was only worth a try, so that choosing again gives another. */
  private givesWay({ logic, isTrial }: Strategy, { answer, stopped, reason }: Results<Name>): boolean {
    if (answer !== 'unknown' || stopped) return false;
    // Under some logics Z3 uses its SAT solver, which gives up for good once it has met an operator that it lacks.
    if (logic && reason.startsWith('(sat.giveup')) this.hasLeftLogic = true;
    else if (isTrial) this.isSmall = false;
    else return false;
    return true;
  }
}
