/**
 * Answers a plain check with whichever strategy suits the problem.
 *
 * The strategy that answered last, at first Z3's default, gets an opening of a few steps with the state that it has.
 * Most checks end there. The others go to a contest, whose winner answers from then on.
 */

import { type Answering, type Engine, type Query, questionOf } from '../../engines/engine';
import { Results } from '../../engines/results';
import { LaneEngine, type Z3Engine } from '../../engines/z3/lane-engine';
import type { LaneReplica } from '../../engines/z3/replica';
import { holds } from '../../engines/z3/verification';
import { handlesIn, type Journal, PUSH, type Question } from '../../journal/journal';
import { aimsOf } from '../../journal/objectives';
import { isUnsteered, type Snapshot, type Strategy } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import { canCountSteps, counted, StepCount } from '../../lanes/steps';
import type { Task } from '../../lanes/task';
import type { Handle } from '../../low-level/addon';
import { Z3Error } from '../../low-level/errors';
import { Statistics } from '../../models/statistics';
import type { Core } from '../../terms';
import { Incumbent } from '../optimum/incumbent';
import { type Challengers, encodings, isIncremental, type StrategyName } from './challengers';
import { Contest, named, type Run } from './contest';
import { FOREIGN, Made, type Shape, shapeOf } from './shape';

/** The cost of an opening, and of each term in it. A solver that is checked again has state to lose, and gets more. */
const [OPENING, PER_TERM, RETURNING] = [80_000, 20, 10];

/** A later opening may take so many times the steps of the hardest check before it. */
const MARGIN = 4;

/** Milliseconds into an opening after which the contest's leader starts, in case it will be needed. */
const LOOK_AHEAD = 12;

const plainChanges = new Set(['assert', 'track', PUSH, 'minimize', 'maximize', 'soft']);

/** Early on such problems, the default turns sums into circuits, which takes long and counts few steps. */
const [MANY_CONDITIONALS, SHORT_OPENING] = [20, 0.3];

/** The steps of Z3's simplex take less time than those of its SAT solver, the fewer columns and conditions it has. */
function weightOfDefault({ columns, conditionals, isLinear }: Shape): number {
  if (columns === 0 || !isLinear) return 1.1;
  return conditionals > MANY_CONDITIONALS ? 0.8 : Math.min(0.67, Math.max(0.17, columns / 1000));
}

export class Schedule<in out Name extends string, H extends Handle> implements Z3Engine<Name, H> {
  private standard: LaneEngine<Name, H>;
  private champion: { readonly name: string; readonly engine: Engine<Name, H> } | undefined;
  private shape: Shape | undefined;
  /** A journal is measured again when it has doubled, so that this costs no more than making it. */
  private measureAt = 0;
  private mostSteps = 0;
  /** A check that has lost a race is not waited for, so it may end after a later one has begun. */
  private latest: Operation | undefined;
  /** Assertions that have no model. Whichever strategy was first to show that must have no say in later checks. */
  private refuted: { readonly journal: Journal<Name, H>; readonly strategy: string } | undefined;

  /** It takes the place of `plain`, and of no other strategy. */
  constructor(
    private readonly core: Core<Name>,
    private readonly plain: Strategy<H>,
    private readonly challengers: Challengers<Name, H>,
    readonly wanted: StrategyName,
  ) {
    this.standard = new LaneEngine(core);
  }

  get replica(): LaneReplica<Name, H> | undefined {
    return this.standard.replica;
  }

  *answer(state: Snapshot<Name, H>, query: Query<Name, H>, operation: Operation): Answering<Name> {
    const { core, wanted } = this;
    const lanes = lanesOf(core);
    this.latest = operation;
    if (this.refuted && this.refuted.journal.pathTo(state.journal)?.pops !== 0) this.refuted = undefined;
    const isOpen = state.strategy === this.plain && wanted !== 'default' && lanes.setup.isDefault && isUnsteered(state);
    if (isOpen && query.isCheck && this.refuted) {
      const results = new Results(core, lanes.home);
      results.defer('statistics', () => Statistics.of(core, []));
      return Object.assign(results, { answer: 'unsat', strategy: this.refuted.strategy });
    }
    if (isOpen && query.isCheck && !core.definitions.isUntranslatable) {
      yield* lanes.untilHomeIsIdle(operation);
      if (operation.stopped) return undefined;
      if (state.journal.length >= this.measureAt) this.measure(state, query);
      const occasion = { core, shape: this.shape as Shape, isIncremental: isIncremental(state, query) };
      const challengers = this.challengers(occasion);
      // A caller that counts steps wants only the default's first ones.
      if (wanted === 'auto' && challengers.length > 0 && !operation.steps && canCountSteps(core))
        return yield* this.open(state, query, operation);
      const challenger = challengers.find(({ name }) => name === wanted);
      if (challenger) this.champion ??= { name: wanted, engine: challenger.open() };
      const results = challenger && (yield* this.askChampion(state, query, operation));
      if (results || operation.stopped) return results;
    }
    // To look at a search, the default must run, though it may never end where a challenger has won.
    let answering = this.standard.answer(state, query, operation);
    if ((this.champion || this.refuted) && query.restartable && !query.isCheck)
      answering = counted(answering, operation, new StepCount(OPENING));
    return yield* named(state.strategy.isTrial ? 'small' : 'default', operation, answering);
  }

  lastingStrategy({ strategy }: Snapshot<Name, H>): Strategy<H> {
    return strategy;
  }

  fork(): Schedule<Name, H> {
    return new Schedule(this.core, this.plain, this.challengers, this.wanted);
  }

  release(): void {
    this.standard.release();
    this.dethrone();
  }

  private measure({ journal }: Snapshot<Name, H>, query: Query<Name, H>): Shape {
    const changes = journal.changes();
    this.measureAt = 2 * journal.length + 1;
    const isPlain = changes.every(({ kind }) => plainChanges.has(kind));
    const shape = isPlain ? shapeOf(this.core.ptr, handlesIn([...changes, query])) : FOREIGN;
    const wishes = changes.filter(({ kind }) => kind === 'soft').length;
    this.shape = { ...shape, conditionals: shape.conditionals + wishes };
    return this.shape;
  }

  private dethrone(): void {
    this.champion?.engine.release();
    this.champion = undefined;
  }

  /** Undefined if it cannot answer, or its model does not hold. Then it is champion no longer. */
  private *askChampion(
    state: Snapshot<Name, H>,
    query: Query<Name, H>,
    operation: Operation,
    steps = operation.steps ?? new StepCount(Infinity),
  ): Answering<Name> {
    const { champion } = this;
    let results: Results<Name> | undefined;
    try {
      results =
        champion &&
        (yield* named(
          champion.name,
          operation,
          counted(champion.engine.answer(state, query, operation), operation, steps),
        ));
      if (!results || results.stopped || steps.isExhausted) return results;
      if (results.answer !== 'unknown' && (yield* holds(this.core, results, questionOf(state, query), 0, operation)))
        return results;
    } catch (error) {
      if (!(error instanceof Z3Error)) throw error;
    }
    results?.release();
    this.dethrone();
    return undefined;
  }

  private *open(state: Snapshot<Name, H>, query: Query<Name, H>, operation: Operation): Answering<Name> {
    const [{ core }, shape] = [this, this.shape as Shape];
    const isFirst = this.mostSteps === 0;
    const cost = OPENING * (isFirst ? 1 : RETURNING) + PER_TERM * (shape.terms + state.journal.length);
    const share = isFirst && shape.conditionals > MANY_CONDITIONALS ? SHORT_OPENING : 1;
    const limit = Math.max((share * cost) / weightOfDefault(shape), MARGIN * this.mostSteps);
    const leader = {
      name: 'default',
      isLeader: true,
      weight: weightOfDefault(shape),
      opening: cost,
      open: () => new LaneEngine<Name, H>(core, true),
    };
    const contest = new Contest(lanesOf(core), state, query, operation);
    contest.enter(leader);
    const timer = isFirst && !operation.blocks ? setTimeout(() => contest.lookAhead(), LOOK_AHEAD) : undefined;
    let kept: Run<Name, H> | undefined;
    try {
      let steps = new StepCount(limit);
      let opening = yield* this.askChampion(state, query, operation, steps);
      if (!this.champion && !operation.stopped) {
        steps = new StepCount(limit);
        opening = yield* named(
          'default',
          operation,
          counted(this.standard.answer(state, query, operation), operation, steps),
        );
      }
      clearTimeout(timer);
      this.mostSteps = Math.max(this.mostSteps, steps.taken, 1);
      if (opening && (opening.answer !== 'unknown' || opening.stopped) && !steps.isExhausted) return opening;
      if (opening) opening.answer = 'unknown';
      yield* lanesOf(core).untilHomeIsIdle(operation);
      if (operation.stopped || opening?.stopped) return opening;
      if (opening && !steps.isExhausted && !opening.wasCutShort) contest.putOut(leader);
      const now = this.measure(state, query);
      const incumbent = new Incumbent(core, aimsOf(state.journal), operation.watch, query.onBetter);
      if (incumbent.measures.length > 0) incumbent.offerIfItHolds(() => opening?.model(), questionOf(state, query));
      const known = incumbent.model;
      const isFlat = !(now.of & (Made.other | Made.bitVectors)) && (now.of !== 0 || incumbent.measures.length > 0);
      const survey = isFlat ? yield* encodings().survey(core, state, query.asts, operation, known) : undefined;
      leader.weight = weightOfDefault(now);
      const findings = { known, circuit: { known, encoding: survey?.encoding }, linear: { known } };
      const occasion = { core, shape: now, isIncremental: isIncremental(state, query) };
      for (const { name, odds, open } of this.challengers(occasion)) {
        const own = odds(survey);
        if (own) contest.enter({ name, ...own, opening: OPENING + PER_TERM * now.terms, open: () => open(findings) });
      }
      kept = yield* this.settle(contest, state, query, operation);
      if (!kept && !operation.stopped && contest.failure) throw contest.failure;
      kept ??= this.furthest(contest.runs(), incumbent, questionOf(state, query));
      if (this.latest !== operation) kept = undefined;
      if (!kept) return opening;
      opening?.release();
      const { results, entrant } = kept;
      if (contest.isFinal(kept)) {
        this.refuted = { journal: state.journal, strategy: entrant.name };
        results?.bringHome();
        kept.engine.release();
      } else this.crown(kept);
      if (operation.stopped) results?.setStopped(operation.stopped);
      return results;
    } finally {
      clearTimeout(timer);
      contest.close(kept);
    }
  }

  private *settle(
    contest: Contest<Name, H>,
    state: Snapshot<Name, H>,
    query: Query<Name, H>,
    operation: Operation,
  ): Task<Run<Name, H> | undefined> {
    for (let winner = yield* contest.decide(); winner?.results; winner = yield* contest.decide()) {
      if (winner.entrant.isLeader || (yield* holds(this.core, winner.results, questionOf(state, query), 0, operation)))
        return winner;
      contest.putOut(winner.entrant);
    }
    return undefined;
  }

  /** Without a winner: the run with the best model, or else the leader's, unless the opening had a better one. */
  private furthest(
    runs: Run<Name, H>[],
    incumbent: Incumbent<Name>,
    question: Question<Name>,
  ): Run<Name, H> | undefined {
    if (!lanesOf(this.core).isHomeIdle) return undefined;
    let best: Run<Name, H> | undefined;
    for (const run of incumbent.measures.length > 0 ? runs : []) {
      const { model } = incumbent;
      incumbent.offerIfItHolds(() => run.results?.model(), question);
      if (incumbent.model !== model) best = run;
    }
    return incumbent.model ? best : runs.find(({ entrant }) => entrant.isLeader);
  }

  private crown({ entrant, engine, steps }: Run<Name, H>): void {
    this.release();
    this.mostSteps = Math.max(this.mostSteps, steps.taken);
    this.standard = entrant.isLeader ? (engine as LaneEngine<Name, H>) : new LaneEngine(this.core);
    if (!entrant.isLeader) this.champion = { name: entrant.name, engine };
  }
}
