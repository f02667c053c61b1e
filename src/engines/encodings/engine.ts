import { handlesIn, Journal } from '../../journal/journal';
import { aimsOf } from '../../journal/objectives';
import type { Snapshot, Strategy } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import type { Handle } from '../../low-level/addon';
import { Held } from '../../low-level/lifetime';
import type { Model } from '../../models/model';
import type { Ast, Core, Expr } from '../../terms';
import { AstVector } from '../../terms/core/collections';
import { Rational } from '../../terms/values/rational';
import { deferBounds } from '../bounds';
import type { Answering, Engine, Query } from '../engine';
import { exact, refuse, type Sum, TRUE, type Variable } from '../integers/program';
import { LaneEngine } from '../z3/lane-engine';
import { optimizeStrategy } from '../z3/optimize-calls';
import { solverForLogic } from '../z3/solver-calls';
import { textOf, type Weighted } from './circuit';
import type { Encoder } from './circuit-encoder';
import { Encoding } from './encoding';
import { hasLongSums, isWide } from './survey';
import { circuitQuery, reading } from './questions';

/** What the runs of one check have in common, so that the problem is encoded once. */
export interface Encoded<in out Name extends string, H extends Handle> {
  encoding?: Encoding<Name, H>;
  /** Its cost can bound what the constraints do not. */
  readonly known?: Model<Name>;
  /** It has turned out to be about many large integers, on which arithmetic beats bits. */
  isWide?: boolean;
  /** It has turned out to add or multiply integers of many values, for which base two is better. */
  hasLongSums?: boolean;
}

/** What writing and reading text cost, in Z3's steps. */
const [STEPS_PER_JOB, STEPS_PER_CHARACTER] = [3000, 0.25];

/** Z3's SAT solver, on the package's own encoding of bounded integers and enumerations. */
export class CircuitEngine<in out Name extends string, H extends Handle> implements Engine<Name, H> {
  private readonly z3: LaneEngine<Name, Handle>;
  private told: { encoding: Encoding<Name, H>; journal: Journal<Name, Handle> } | undefined;

  /** If it `optimizes`, it does so through unsat cores. Otherwise it passes over the objectives. */
  constructor(
    private readonly core: Core<Name>,
    private shared: Encoded<Name, H>,
    private readonly isContest: boolean,
    private readonly optimizes: boolean,
  ) {
    this.z3 = new LaneEngine(core, isContest);
  }

  *answer(state: Snapshot<Name, H>, query: Query<Name, H>, operation: Operation): Answering<Name> {
    const { shared, optimizes } = this;
    // Later checks have other objectives, and the known cost says nothing about them.
    if (optimizes) this.shared = {};
    const encoding = yield* this.encode(shared, state, query.asts, operation);
    if (!encoding) return undefined;
    const { problem, encoder, assumed, costs } = encoding;
    const into = optimizes ? 'optimize' : 'solver';
    const strategy = (
      into === 'solver' ? solverForLogic(this.core.ptr, 'QF_FD') : optimizeStrategy
    ) as Strategy<Handle>;
    const found: { values?: Map<Variable, number>; core?: Ast<Name>[] } = {};
    const literals = problem.isContradictory ? [] : [...assumed.keys()];
    const question = circuitQuery<Name, Handle>(
      into,
      literals.map((literal) => encoder.bitOf(literal)).filter((bit) => bit !== TRUE),
      {
        sat(isTrue) {
          const variables = [
            ...problem.flattener.unknowns.variables(),
            ...costs.flatMap(({ terms }) => terms.map(([variable]) => variable)),
          ];
          found.values = new Map(variables.map((variable) => [variable, encoder.read(variable, isTrue)]));
        },
        unsat(isNeeded) {
          const members = [...assumed].filter(
            ([literal]) =>
              problem.premises.includes(literal) || (!problem.isContradictory && isNeeded(encoder.bitOf(literal))),
          );
          found.core = members.flatMap(([, member]) => member ?? []);
        },
      },
    );
    // The optimizer forgets the declarations of each text, so it gets just one.
    const text = optimizes
      ? encoding.texts.join('') + softConstraints(encoder, problem.isContradictory ? [] : costs)
      : '';
    const journal = optimizes ? Journal.of([reading<Name, Handle>(text, into)]) : this.journalOf(encoding, operation);
    operation.steps?.charge(STEPS_PER_JOB + text.length * STEPS_PER_CHARACTER);
    if (operation.steps?.isExhausted) return undefined;
    const results = yield* this.z3.answer({ strategy, settings: [], journal }, question, operation);
    if (!results) return undefined;
    const { values, core } = found;
    if (results.answer === 'unsat' && shared.known) refuse('a problem whose known model it does not find');
    if (results.answer === 'unsat') results.defer('unsat_core', () => AstVector.of(this.core, core as Expr<Name>[]));
    if (!values) return results;
    results.defer(
      'model',
      () =>
        new Held(
          problem.flattener.unknowns.model(
            handlesIn([...state.journal.changes(), query]),
            (variable) => values.get(variable) as number,
          ),
        ),
    );
    for (const [i, cost] of costs.entries()) {
      const sign = aimsOf(state.journal)[i]?.head.direction === 'maximize' ? -1 : 1;
      const optimum = new Rational(BigInt(sign * valueOfSum(cost, values)));
      deferBounds(this.core, results, i, { lower: optimum, upper: optimum });
    }
    return results;
  }

  release(): void {
    this.z3.release();
    this.shared = {};
    this.told = undefined;
  }

  private *encode(
    shared: Encoded<Name, H>,
    state: Snapshot<Name, H>,
    assumptions: readonly Ast<Name>[],
    operation: Operation,
  ): Task<Encoding<Name, H> | undefined> {
    yield* lanesOf(this.core).untilHomeIsIdle(operation);
    // Taken out meanwhile, since another run would find it half done.
    let { encoding } = shared;
    shared.encoding = undefined;
    if (operation.stopped) return undefined;
    if (shared.isWide) refuse('many large integers');
    if (!encoding || !(yield* encoding.reach(state, assumptions, operation))) {
      encoding = new Encoding(this.core, this.optimizes, (problem) => {
        shared.hasLongSums = hasLongSums(problem.program);
        shared.isWide = this.isContest && isWide(problem.program);
        if (shared.isWide) refuse('many large integers');
      });
      if (operation.stopped || !(yield* encoding.reach(state, assumptions, operation, shared.known))) return undefined;
    }
    shared.encoding = encoding;
    return encoding;
  }

  private journalOf(encoding: Encoding<Name, H>, { steps }: Operation): Journal<Name, Handle> {
    let journal = this.told?.encoding === encoding ? this.told.journal : new Journal<Name, Handle>();
    for (const text of encoding.texts.slice(journal.length)) {
      steps?.charge(text.length * STEPS_PER_CHARACTER);
      journal = journal.with(reading(text, 'solver'));
    }
    this.told = { encoding, journal };
    return journal;
  }
}

const valueOfSum = ({ terms, constant }: Sum, values: ReadonlyMap<Variable, number>): number =>
  terms.reduce((sum, [variable, factor]) => exact(sum + exact(factor * (values.get(variable) as number))), constant);

function softConstraints(encoder: Encoder, costs: readonly Sum[]): string {
  const lineOf = ([bit, weight]: Weighted, group: number): string =>
    `(assert-soft ${textOf(weight > 0 ? -bit : bit)} :weight ${Math.abs(weight)} :id cost${group})`;
  return costs.flatMap((cost, i) => encoder.weightsOf(cost)[0].map((term) => lineOf(term, i))).join('');
}
