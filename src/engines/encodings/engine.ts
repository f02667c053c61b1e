import { type Change, handlesIn, Journal, type Target } from '../../journal/journal';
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
import { buildParams } from '../../terms/core/params';
import { Rational } from '../../terms/values/rational';
import { deferBounds } from '../bounds';
import type { Answering, Engine, Query } from '../engine';
import { refuse, TRUE, type Variable, valueOfSum } from '../integers/program';
import type { Calls } from '../z3/calls';
import { LaneEngine } from '../z3/lane-engine';
import { optimizeCalls, optimizeStrategy } from '../z3/optimize-calls';
import { solverCalls } from '../z3/solver-calls';
import type { Form } from './encoder';
import { Encoding } from './encoding';
import { reading, textQuery } from './questions';

/** What the runs of one check have in common, so that the problem is encoded once. */
export interface Encoded<in out Name extends string, H extends Handle> {
  encoding?: Encoding<Name, H>;
  /** Its cost can bound what the constraints do not. */
  readonly known?: Model<Name>;
}

/** What writing and reading text cost, in Z3's steps. */
const [STEPS_PER_JOB, STEPS_PER_CHARACTER] = [3000, 0.25];

/** Z3 on the package's own encoding of bounded integers and enumerations. */
export class EncodingEngine<in out Name extends string, H extends Handle> implements Engine<Name, H> {
  private readonly z3: LaneEngine<Name, Handle>;
  private readonly settings: readonly Change<Name, Handle>[];
  private told: { encoding: Encoding<Name, H>; journal: Journal<Name, Handle> } | undefined;

  /** If it `optimizes`, it does so with Z3's optimizer. Otherwise it passes over the objectives. */
  constructor(
    private readonly core: Core<Name>,
    private readonly form: Form,
    private shared: Encoded<Name, H>,
    isContest: boolean,
    private readonly optimizes: boolean,
  ) {
    this.z3 = new LaneEngine(core, isContest);
    const [calls, parameters] = optimizes
      ? [optimizeCalls, form.parameters.optimize]
      : [solverCalls, form.parameters.solver];
    // Z3's optimizer forgets some of the earlier parameters whenever it gets others, so they go as one.
    const apply = (target: Target<Handle>): void =>
      (calls as Calls<Handle>).setParams(target, buildParams(target.context, parameters));
    this.settings = parameters.map((parameter) => ({ kind: 'parameters', asts: [], parameter, apply })).slice(0, 1);
  }

  *answer(state: Snapshot<Name, H>, query: Query<Name, H>, operation: Operation): Answering<Name> {
    const { shared, optimizes } = this;
    // Later checks have other objectives, and the known cost says nothing about them.
    if (optimizes) this.shared = {};
    const encoding = yield* this.encode(shared, state, query.asts, operation);
    if (!encoding) return undefined;
    const { problem, encoder, assumed, costs } = encoding;
    const into = optimizes ? 'optimize' : 'solver';
    const strategy = (optimizes ? optimizeStrategy : this.form.solver(this.core.ptr)) as Strategy<Handle>;
    const found: { values?: Map<Variable, number>; core?: Ast<Name>[] } = {};
    const literals = problem.isContradictory ? [] : [...assumed.keys()];
    const question = textQuery<Name, Handle>(
      into,
      literals.map((literal) => encoder.bitOf(literal)).filter((bit) => bit !== TRUE),
      {
        sat(assignment) {
          const variables = [
            ...problem.flattener.unknowns.variables(),
            ...costs.flatMap(({ terms }) => terms.map(([variable]) => variable)),
          ];
          found.values = new Map(variables.map((variable) => [variable, encoder.read(variable, assignment)]));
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
    const text = optimizes ? encoding.texts.join('') + encoder.goals(problem.isContradictory ? [] : costs) : '';
    const journal = optimizes ? Journal.of([reading<Name, Handle>(text, into)]) : this.journalOf(encoding, operation);
    operation.steps?.charge(STEPS_PER_JOB + text.length * STEPS_PER_CHARACTER);
    if (operation.steps?.isExhausted) return undefined;
    const results = yield* this.z3.answer({ strategy, settings: this.settings, journal }, question, operation);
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
    for (const [i, cost] of results.answer === 'sat' ? costs.entries() : []) {
      const sign = aimsOf(state.journal)[i]?.head.direction === 'maximize' ? -1 : 1;
      const optimum = new Rational(BigInt(sign * valueOfSum(cost, (variable) => values.get(variable) as number)));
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
    if (!encoding || !(yield* encoding.read(state, assumptions, operation))) {
      encoding = new Encoding(this.core, this.form, this.optimizes);
      if (operation.stopped || !(yield* encoding.read(state, assumptions, operation, shared.known))) return undefined;
    }
    if (!(yield* encoding.write(operation))) return undefined;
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
