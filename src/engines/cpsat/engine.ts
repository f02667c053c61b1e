import { hasCallbacks, type Snapshot } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import { UnsupportedError } from '../../low-level/errors';
import type { Z3_app, Z3_func_decl, Z3_model } from '../../low-level/generated/z3-types';
import { Held } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import { Statistics } from '../../models/statistics';
import type { Core, Expr } from '../../terms';
import { AstVector } from '../../terms/core/collections';
import { Rational } from '../../terms/values/rational';
import type { BackendCode } from '../descriptor';
import type { Answering, Engine, Fit, Query } from '../engine';
import { Applications } from '../integers/applications';
import { modelOf } from '../integers/model';
import { Refusal, type Variable } from '../integers/program';
import type { AtZero, Unknowns } from '../integers/unknowns';
import { Results } from '../results';
import { Values } from '../translation/values';
import { descriptor } from './descriptor';
import { Formulation, type Request } from './formulation';
import { libraryVersion } from './library';
import { type Parameters, vetted } from './parameters';
import { Search, type Solution } from './search';

/** Terms. Starting afresh at twice the first size sheds those that were popped, at a constant cost for each. */
const MIN_CAPACITY = 50_000;

interface Reading<in out Name extends string> {
  readonly state: Snapshot<Name>;
  readonly query: Query<Name>;
  readonly request: Request<Name>;
  readonly formulation: Formulation<Name>;
}

/** Google's CP-SAT. It is not incremental, so each check is put to it whole. */
class CpSatEngine<in out Name extends string> implements Engine<Name> {
  private cache: { readonly terms: Applications; capacity: number } | undefined;
  private fitted: Reading<Name> | undefined;
  private last: { readonly unknowns: Unknowns; readonly solution: Solution } | undefined;

  constructor(
    private readonly core: Core<Name>,
    private readonly options: Parameters,
  ) {}

  *fit(state: Snapshot<Name>, query: Query<Name>, operation: Operation): Task<Fit> {
    try {
      this.fitted = yield* this.read(state, query, operation);
    } catch (error) {
      if (error instanceof UnsupportedError) return 'not';
      throw error;
    }
    return !this.fitted ? 'not' : this.fitted.formulation.isBounded ? 'well' : 'poorly';
  }

  *answer(state: Snapshot<Name>, query: Query<Name>, operation: Operation): Answering<Name> {
    try {
      const reading = yield* this.read(state, query, operation);
      return reading && (yield* this.decide(reading, operation));
    } catch (error) {
      throw error instanceof Refusal ? new UnsupportedError(`${descriptor.title} cannot express ${error.what}`) : error;
    }
  }

  release(): void {
    this.cache = this.fitted = this.last = undefined;
  }

  private *read(state: Snapshot<Name>, query: Query<Name>, operation: Operation): Task<Reading<Name> | undefined> {
    const { core, fitted } = this;
    this.fitted = undefined;
    if (hasCallbacks(state))
      throw new UnsupportedError(`${descriptor.title} cannot run propagators or other callbacks`);
    const [assumptions, cost] = [query.asts, query.goal?.cost];
    const isSame = fitted?.state.journal === state.journal && fitted.query.asts === assumptions;
    if (isSame && fitted.request.cost === cost) return { ...fitted, query };
    if (!this.cache || this.cache.terms.size > this.cache.capacity)
      this.cache = { terms: new Applications(core.ptr, true), capacity: Infinity };
    const { cache } = this;
    const request = { core, terms: cache.terms, changes: state.journal.changes(), assumptions, cost };
    const formulation = yield* Formulation.of(request, operation);
    if (formulation && cache.capacity === Infinity) cache.capacity = MIN_CAPACITY + 2 * cache.terms.size;
    return formulation && { state, query, request, formulation };
  }

  private *decide({ query, request, formulation }: Reading<Name>, operation: Operation): Task<Results<Name>> {
    const { core } = this;
    const { unknowns } = formulation.problem.flattener;
    const isReal = request.cost !== undefined && request.terms.of(request.cost.ast).isReal;
    const search = new Search<Name>(operation, this.options, this.hintFor(unknowns), query.goal?.patience);
    yield* search.run(formulation);
    const { best, isExhausted } = search;
    const results = new Results(core, lanesOf(core).home, 'cpsat');
    if (best) {
      this.last = { unknowns, solution: best };
      results.answer = 'sat';
      results.defer('model', () => new Held(this.modelOf(request.terms, unknowns, best)));
    } else if (isExhausted) {
      const members = yield* search.coreOf(request, [...formulation.suspects.values()]);
      results.answer = 'unsat';
      results.defer('unsat_core', () => AstVector.of(core, members as Expr<Name>[]));
    } else {
      results.reason = search.hasGuessedInVain
        ? 'incomplete: an integer has no known bounds, and no solution was found within guessed ones'
        : 'resource limits reached';
    }
    const least = best && isExhausted ? best.cost : Math.min(search.least, best?.cost ?? Infinity);
    if (query.goal && results.answer !== 'unsat' && Number.isFinite(least))
      results.least = isReal ? new Rational(BigInt(least), BigInt(formulation.denominator)) : BigInt(least);
    const counters: [string, number][] = [...search.statistics, ['time', search.seconds]];
    results.defer('statistics', () => Statistics.of(core, counters));
    if (operation.stopped) results.setStopped(operation.stopped);
    return results;
  }

  /** The last solution, in the variables of a new program. */
  private hintFor({ cells }: Unknowns): Map<Variable, number> {
    const [hint, { last }] = [new Map<Variable, number>(), this];
    for (const [decl, own] of last ? cells : [])
      for (const [key, { variable }] of own) {
        const earlier = last?.unknowns.cells.get(decl)?.get(key);
        if (last && earlier) hint.set(variable, last.solution.valueAt(earlier.variable));
      }
    return hint;
  }

  private modelOf(terms: Applications, unknowns: Unknowns, { valueAt }: Solution): Z3_model {
    const declOf = (subject: Z3_func_decl | AtZero): Z3_func_decl =>
      typeof subject === 'number'
        ? subject
        : Z3.get_app_decl(terms.context, Values.of(this.core).apply(`(${subject} 0 0)`, []) as unknown as Z3_app);
    return modelOf(
      terms,
      Array.from(unknowns.tables(valueAt), ([subject, rows]) => [declOf(subject), rows]),
    );
  }
}

export const backend: BackendCode = {
  describe: () => ({ version: libraryVersion(), lacks: 0 }),
  engine: ({ problems, options }) => new CpSatEngine(problems.core, vetted(options)),
};
