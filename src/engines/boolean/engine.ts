import { handlesIn, Journal } from '../../journal/journal';
import { aimsOf } from '../../journal/objectives';
import type { Snapshot, Strategy } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import type { Handle } from '../../low-level/addon';
import type { Z3_optimize } from '../../low-level/generated/z3-types';
import { Held } from '../../low-level/lifetime';
import type { Ast, Core, Expr } from '../../terms';
import { AstVector } from '../../terms/core/collections';
import type { Answering, Engine, Query } from '../engine';
import { rangeOf } from '../integers/bounds';
import { exact, refuse, type Sum, TRUE, type Variable } from '../integers/program';
import { Results } from '../results';
import { LaneEngine } from '../z3/lane-engine';
import { optimizeStrategy } from '../z3/optimize-calls';
import { solverForLogic } from '../z3/solver-calls';
import { Circuit, textOf, type Weighted } from './circuit';
import type { Encoder } from './encoder';
import { Encoding } from './encoding';
import { hasLongSums, isWide } from './fitness';
import { circuitQuery, reading } from './questions';

/** How it finds an optimum: by Z3's search through unsat cores, or by asking for ever better models. */
export type Method = 'cores' | 'descent';

/** What the runs of one check have in common, so that the problem is encoded once. */
export interface Encoded<in out Name extends string, H extends Handle> {
  encoding?: Encoding<Name, H>;
  /** Some model is known to cost no more in the first objective. That can bound what the constraints do not. */
  readonly worstCost?: number;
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

  /** Without a method it takes no objectives. */
  constructor(
    private readonly core: Core<Name>,
    private shared: Encoded<Name, H>,
    private readonly isContest: boolean,
    private readonly method?: Method,
  ) {
    this.z3 = new LaneEngine(core, isContest);
  }

  *answer(state: Snapshot<Name, H>, query: Query<Name, H>, operation: Operation): Answering<Name> {
    const { shared, method } = this;
    // Later checks have other objectives, and the known cost says nothing about them.
    if (method) this.shared = {};
    const encoding = yield* this.encode(shared, state, query.asts, operation);
    if (!encoding) return undefined;
    const { problem, encoder, assumed, costs } = encoding;
    const into = method === 'cores' ? 'optimize' : 'solver';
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
    let journal = into === 'solver' ? this.journalOf(encoding, operation) : new Journal<Name, Handle>();
    const { z3 } = this;
    function* ask(text: string): Answering<Name> {
      operation.steps?.charge(STEPS_PER_JOB + text.length * STEPS_PER_CHARACTER);
      if (text) journal = journal.with(reading(text, into));
      return operation.steps?.isExhausted
        ? undefined
        : yield* z3.answer({ strategy, settings: [], journal }, question, operation);
    }
    const costNow = (index: number): number => valueOfSum(costs[index] as Sum, found.values as Map<Variable, number>);
    let results = yield* ask(
      into === 'solver' ? '' : encoding.texts.join('') + softConstraints(encoder, problem.isContradictory ? [] : costs),
    );
    let proven = method === 'cores' && results?.answer === 'sat' ? costs.length : 0;
    if (method === 'descent' && results?.answer === 'sat') {
      for (let settled = journal; proven < costs.length && results?.answer === 'sat'; ) {
        results.release();
        results = yield* ask(limit(encoder, costs[proven] as Sum, costNow(proven) - 1));
        if (results?.answer !== 'unsat') continue;
        settled = journal = settled.with(reading(limit(encoder, costs[proven] as Sum, costNow(proven++)), into));
        results.answer = 'sat';
      }
    }
    // One that is stopped between two checks still has its best model.
    results ??= new Results(this.core, lanesOf(this.core).home);
    if (operation.stopped && !results.stopped) results.setStopped(operation.stopped);
    const { values, core } = found;
    if (results.answer === 'unsat' && shared.worstCost !== undefined)
      refuse('a problem whose known model it does not find');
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
      const least = i < proven ? costNow(i) : rangeOf(problem.program.domains, cost).low;
      deferBounds(this.core, results, state.journal, i, least, costNow(i));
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
      encoding = new Encoding(this.core, (problem) => {
        shared.hasLongSums = hasLongSums(problem.program);
        shared.isWide = this.isContest && isWide(problem.program);
        if (shared.isWide) refuse('many large integers');
      });
      if (operation.stopped || !(yield* encoding.reach(state, assumptions, operation, shared.worstCost)))
        return undefined;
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

/** The text that keeps a cost at or below a number. */
function limit(encoder: Encoder, cost: Sum, most: number): string {
  const [circuit, [terms, constant]] = [new Circuit(), encoder.weightsOf(cost)];
  circuit.atMost(TRUE, terms, most - constant);
  return circuit.take();
}

function softConstraints(encoder: Encoder, costs: readonly Sum[]): string {
  const lineOf = ([bit, weight]: Weighted, group: number): string =>
    `(assert-soft ${textOf(weight > 0 ? -bit : bit)} :weight ${Math.abs(weight)} :id cost${group})`;
  return costs.flatMap((cost, i) => encoder.weightsOf(cost)[0].map((term) => lineOf(term, i))).join('');
}

/** Under the names and in the forms that Z3's optimizer gives them. */
function deferBounds<Name extends string>(
  core: Core<Name>,
  results: Results<Name>,
  journal: object,
  index: number,
  least: number,
  most: number,
): void {
  const isMaximized = aimsOf(journal as Journal<Name, Z3_optimize>)[index]?.head.direction === 'maximize';
  for (const [side, value] of [
    ['lower', isMaximized ? -most : least],
    ['upper', isMaximized ? -least : most],
  ] as const) {
    const numeral = (number: number): Expr<Name> => core.intSort.literal(BigInt(number));
    results.defer(`${side} ${index}`, () => numeral(value));
    results.defer(`${side}_as_vector ${index}`, () => AstVector.of(core, [0, value, 0].map(numeral)));
  }
}
