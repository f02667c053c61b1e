import type { Query } from '../../engines/engine';
import type { CheckSatResult } from '../../engines/results';
import { assertion } from '../../engines/z3/calls';
import {
  checkQuery,
  consequencesQuery,
  cubeQuery,
  inertSolver,
  resetSolver,
  simpleSolver,
  solverCalls,
  takesHints,
  withSimplifier,
} from '../../engines/z3/solver-calls';
import { formulasOf, Journal } from '../../journal/journal';
import { hasPropagator, type Snapshot } from '../../journal/snapshot';
import { type RunOptions, requireOptions, splitOptions, stoppedError } from '../../lanes/operation';
import type { CheckOptions } from '../../lanes/progress';
import { UnsupportedError, Z3Error } from '../../low-level/errors';
import type { Z3_ast, Z3_solver } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Model } from '../../models/model';
import { type AllSatOptions, allSat } from '../../search/all-sat';
import { type BackendSettings, portfolioOf, useBackends } from '../../search/backend-choice';
import { conflicts, corrections } from '../../search/conflicts';
import { cubeIn, cubes } from '../../search/cubes';
import type { Driver } from '../../search/driver';
import { minimalCore, sharedLimit, solutions } from '../../search/enumeration';
import { type MaxSatResult, maxSat, type Wish } from '../../search/max-sat';
import type { StrategyChoice } from '../../search/strategy-choice';
import type { Input, Script } from '../../smtlib/reading/reader';
import { toDimacs } from '../../smtlib/writing/dimacs';
import type { Bool, Context } from '../../terms';
import { coreOf } from '../../terms/core/ast';
import { AstVector } from '../../terms/core/collections';
import { type Expr, requireTerm } from '../../terms/core/expr';
import type { CoercibleToExpr } from '../../terms/core/types';
import { outOfRange, requireArray, requireInteger, UINT_MAX, wrongType } from '../../terms/guards/checks';
import { type Formulas, flattenFormulas } from '../../terms/logic/logic-api';
import { exactInteger } from '../../terms/values/rational';
import { itemsOf, vectorOf } from '../../terms/walking/transfer';
import { copyState } from '../common/copies';
import { inspectFormulas, inspectTerm } from '../common/inspection';
import { ScopedSolver } from '../common/scoped-solver';
import type { ReadOptions } from '../common/solver-base';
import { Simplifier } from '../tactics/simplifier';
import { attachPropagator, listenToClauses, type OnClause, watch } from './listening';
import type { Propagator } from './propagator';
import { type Retractable, Retractables } from './retractable';

/** How to make a solver. */
export interface SolverOptions extends BackendSettings {
  /** An SMT-LIB logic such as `'QF_BV'`, which picks Z3's strategy. */
  logic?: string;
  /**
   * How Z3 searches. `'auto'`, the default, chooses by the problem, and `'default'` is exactly Z3's own strategy.
   * Each of the others is used wherever it applies.
   */
  strategy?: 'auto' | 'default' | 'finite-domain' | 'linear' | 'bit-blast';
}

/** The `Solver` constructor of a context. */
export interface SolverCtor<in out Name extends string> {
  /** A new solver, for a logic if one is given, or the one behind a low-level handle. */
  new (logic?: string | SolverOptions | Z3_solver): Solver<Name>;
}

/** Assumptions, which hold for one check, and then perhaps options. */
export type CheckArguments<Name extends string, Options = RunOptions> =
  Formulas<Name>[] | [...Formulas<Name>[], Options];

/**
 * Decides whether formulas can hold together. Calls on one solver take effect in call order;
 * different solvers run in parallel.
 *
 * @example
 * const solver = new Solver();
 * solver.add(x.gt(2));
 * if ((await solver.check({ timeout: 500 })) === 'sat') console.log(solver.model().value(x));
 */
export class Solver<in out Name extends string = 'main'> extends ScopedSolver<Name, Z3_solver> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Solver';

  /** @internal */
  private retractables: Retractables<Name> | undefined = undefined;

  /** @internal */
  constructor(driver: Driver<Name>) {
    super(driver, solverCalls);
  }

  /** Checks on a thread. A timeout or `interrupt` gives `'unknown'`; an aborted signal rejects. */
  async check(...args: CheckArguments<Name, CheckOptions>): Promise<CheckSatResult> {
    return (await this.driver.check(...this.question(args))).answer;
  }

  /** Checks while the JavaScript thread waits: for tiny problems, which then need no other thread. */
  checkSync(...args: CheckArguments<Name>): CheckSatResult {
    return this.driver.runSync(...this.question(args)).answer;
  }

  /** Asserts a formula until it is retracted, or its scope is popped. */
  addRetractable(formula: Bool<Name> | boolean): Retractable<Name> {
    this.retractables ??= new Retractables();
    return this.retractables.add(this.core.boolSort.coerce(formula) as Bool<Name>, this.numScopes());
  }

  override pop(count = 1): void {
    super.pop(count);
    this.retractables?.keepWithin(this.numScopes());
  }

  /** Where Z3's strategy would refuse a suggestion, its SMT core answers from now on. */
  override setInitialValue(variable: Expr<Name>, value: CoercibleToExpr<Name>): void {
    super.setInitialValue(variable, value);
    const { driver } = this;
    if (!driver.isHome && !takesHints(this.core.ptr, driver.snapshot().strategy)) driver.setStrategy(simpleSolver);
  }

  override assertions(): AstVector<Name, Bool<Name>> {
    const assertions = super.assertions();
    for (const formula of this.retractables?.formulas() ?? []) assertions.push(formula);
    return assertions;
  }

  override numScopes(): number {
    const { driver, core } = this;
    return driver.isHome && driver.isIdle ? Z3.solver_get_num_scopes(core.ptr, driver.ptr()) : super.numScopes();
  }

  /** Removes all assertions and scopes. Parameters and callbacks stay, and so do terms watched outside all scopes. */
  reset(): void {
    this.reader = undefined;
    this.retractables = undefined;
    const { journal } = this.driver.snapshot();
    const kept = hasPropagator(this.driver.state) ? journal.popped(journal.scopes).only('watch') : new Journal<Name>();
    this.driver.reset(resetSolver, kept);
  }

  /** After `unsat` in a context made with `{ proof: true }`: the proof. Otherwise null. */
  proof(): Expr<Name> | null {
    return this.driver.results?.get('proof', 'term') ?? null;
  }

  /**
   * One model for each combination of values that the terms can take. It throws if a check answers
   * `unknown`. The timeout covers the whole enumeration.
   */
  solutions(terms: readonly Expr<Name>[], options: RunOptions = {}): AsyncGenerator<Model<Name>, void, undefined> {
    return solutions(this.forker(), this.terms(terms), sharedLimit(options));
  }

  /** Every way in which the atoms can be true or false, each in the atoms' order. It throws if a check answers `unknown`. */
  async allSat(atoms: readonly Bool<Name>[], options: AllSatOptions = {}): Promise<boolean[][]> {
    const { limit = Infinity, ...limits } = requireOptions(options, ['limit', 'timeout', 'signal']);
    if (limit !== Infinity) requireInteger(limit, 'the limit');
    const [formulas, shared] = [flattenFormulas(this.core, requireArray(atoms, 'atoms')), sharedLimit(limits)];
    return allSat(this.forker()(), formulas, limit, shared);
  }

  /**
   * A model of the assertions that fails the least total weight of the wishes.
   *
   * @example
   * const { cost, violated } = await solver.maxSat([[x.gt(5), 3], y.lt(0)]);
   */
  async maxSat(wishes: readonly Wish<Name>[], options: RunOptions = {}): Promise<MaxSatResult<Name>> {
    const weighted = requireArray(wishes, 'wishes').map((wish) => {
      const [formula, given] = Array.isArray(wish) ? wish : [wish, 1];
      const weight = exactInteger(given);
      if (weight < 0n) throw outOfRange('a weight of 0 or more', given);
      return [this.core.boolSort.coerce(formula) as Bool<Name>, weight] as const;
    });
    const limit = sharedLimit(options);
    return maxSat(this.forker()(), weighted, limit);
  }

  /** An unsat core from which no assumption, label or retractable can be dropped, or null if there is no conflict. */
  async minimalCore(...args: CheckArguments<Name>): Promise<Bool<Name>[] | null> {
    const [assumptions, options] = splitOptions(args);
    const [formulas, limit] = [this.assumed(assumptions), sharedLimit(options)];
    return minimalCore(this.forker(super.portable())(), formulas, limit);
  }

  /**
   * Every minimal set of assumptions, labels and retractables that cannot hold together. If the other assertions
   * alone cannot, that is the empty set. It throws if a check answers `unknown`. The timeout covers the whole enumeration.
   */
  conflicts(...args: CheckArguments<Name>): AsyncGenerator<Bool<Name>[], void, undefined> {
    const [assumptions, options] = splitOptions(args);
    return conflicts(this.forker(super.portable()), this.assumed(assumptions), sharedLimit(options));
  }

  /**
   * Every minimal set of assumptions, labels and retractables without which the rest can hold. If all can, that is
   * the empty set. It throws if a check answers `unknown`. The timeout covers the whole enumeration.
   */
  corrections(...args: CheckArguments<Name>): AsyncGenerator<Bool<Name>[], void, undefined> {
    const [assumptions, options] = splitOptions(args);
    return corrections(this.forker(super.portable()), this.assumed(assumptions), sharedLimit(options));
  }

  /** The values that the assumptions force on the variables, each as `assumptions => value`. */
  async getConsequences(
    assumptions: readonly Formulas<Name>[],
    variables: readonly Expr<Name>[],
    options: RunOptions = {},
  ): Promise<[CheckSatResult, AstVector<Name, Bool<Name>>]> {
    const formulas = this.assumed(requireArray(assumptions, 'assumptions'));
    const results = await this.driver.run(consequencesQuery(formulas, this.terms(variables)), options);
    const found = results.stopped ? [] : [...(results.get('consequences', 'vector') ?? [])];
    return [results.answer, AstVector.of(this.core, found as Bool<Name>[])];
  }

  /** The next cube of a split of the search space; `[false]` when there are no more. `variables` is updated. */
  async cube(
    variables?: AstVector<Name, Bool<Name>>,
    cutoff = UINT_MAX,
    options: RunOptions = {},
  ): Promise<AstVector<Name, Bool<Name>>> {
    const query = cubeQuery(
      flattenFormulas(this.core, [variables ?? []]),
      requireInteger(cutoff, 'the cutoff', 0, UINT_MAX),
    );
    const { journal } = this.driver.state;
    const results = await this.driver.run(query, options);
    if (results.stopped) throw stoppedError(results.stopped);
    if (variables instanceof AstVector) {
      variables.resize(0);
      for (const variable of this.cubeVars()) variables.push(variable);
    }
    return AstVector.of(this.core, cubeIn(results, journal));
  }

  /** The variables that are left to split on after the last `cube`. */
  cubeVars(): Bool<Name>[] {
    return [...(this.driver.results?.get('cube variables', 'vector') ?? [])] as Bool<Name>[];
  }

  /** Sets of literals that together cover all solutions. */
  cubes(
    variables: readonly Bool<Name>[] = [],
    options: RunOptions = {},
  ): AsyncGenerator<Bool<Name>[], void, undefined> {
    return cubes(this.forker(), this.terms(variables), sharedLimit(options));
  }

  /** The literals that Z3 knows to hold. */
  units(): AstVector<Name, Bool<Name>> {
    return inspectFormulas(this.driver, Z3.solver_get_units);
  }

  /** The atoms whose value Z3 does not know. */
  nonUnits(): AstVector<Name, Bool<Name>> {
    return inspectFormulas(this.driver, Z3.solver_get_non_units);
  }

  /** The literals that the search has assigned, in order. */
  trail(): AstVector<Name, Bool<Name>> {
    return inspectFormulas(this.driver, Z3.solver_get_trail);
  }

  /** The decision level of each literal of `trail`. */
  trailLevels(): number[] {
    return this.driver.inspect(({ context, object }) => {
      const trail = Z3.solver_get_trail(context, object);
      return Z3.solver_get_levels(context, object, trail, Z3.ast_vector_size(context, trail));
    });
  }

  /** The representative of the terms that the search holds equal to this one. */
  congruenceRoot(term: Expr<Name>): Expr<Name> {
    return inspectTerm(this.driver, Z3.solver_congruence_root, this.terms([term]));
  }

  /** The next term in the cycle of those that the search holds equal. */
  congruenceNext(term: Expr<Name>): Expr<Name> {
    return inspectTerm(this.driver, Z3.solver_congruence_next, this.terms([term]));
  }

  /** Why the search holds two terms equal. */
  congruenceExplain(a: Expr<Name>, b: Expr<Name>): Expr<Name> {
    return inspectTerm(this.driver, Z3.solver_congruence_explain, this.terms([a, b]));
  }

  /** After a check: each variable that linear arithmetic can eliminate, its definition, and when that holds. */
  solveFor(
    variables: readonly Expr<Name>[],
    _terms?: readonly Expr<Name>[],
    _guards?: readonly Bool<Name>[],
  ): [Expr<Name>, Expr<Name>, Bool<Name>][] {
    const handles = this.terms(variables).map(({ ptr }) => ptr);
    return this.driver.inspect(({ lane, context, object }) => {
      const vectors = [vectorOf(context, lane.import(handles)), vectorOf(context, []), vectorOf(context, [])] as const;
      Z3.solver_solve_for(context, object, ...vectors);
      const [solved = [], terms = [], guards = []] = vectors.map((vector) =>
        itemsOf(this.core.ptr, lane.export(Z3.ast_vector_translate, vector)),
      );
      return solved.map((variable, i) => [
        this.core.term(variable),
        this.core.term(terms[i] as Z3_ast),
        this.core.term(guards[i] as Z3_ast),
      ]);
    });
  }

  /** Makes this solver's models also undo the simplifications of `other`. Both move home, as with `ptr`. */
  importModelConverter(other: Solver<Name>): void {
    Z3.solver_import_model_converter(this.core.ptr, this.core.require(other, Solver, 'a Solver').ptr, this.ptr);
  }

  /** Runs a simplifier on the assertions before each check that has no assumptions or tracked assertions. */
  addSimplifier(simplifier: Simplifier<Name>): void {
    const { core, driver } = this;
    const { factory } = core.require(simplifier, Simplifier, 'a Simplifier');
    // It changes no answer, so it is left out where each check cannot have a solver of its own.
    if (driver.isHome || !factory || hasPropagator(driver.snapshot())) return;
    driver.setStrategy(withSimplifier(driver.snapshot().strategy, factory));
  }

  /** Has later checks report their clauses. An exception in the callback fails the check. */
  registerOnClause(callback: OnClause<Name>): void {
    if (typeof callback !== 'function') throw wrongType('a function', callback);
    listenToClauses(this.driver, callback);
  }

  /**
   * Adds a theory of your own, which hears about the `watched` terms. An exception in it fails the check.
   * Only Z3's SMT core consults one, so from now on that answers, whatever the solver's logic, tactic or simplifiers.
   */
  propagate(propagator: Propagator<Name>, watched: readonly Expr<Name>[] = []): void {
    if (typeof propagator !== 'object' || propagator === null) throw wrongType('a propagator object', propagator);
    attachPropagator(this.driver, this.numScopes(), propagator, this.terms(watched));
  }

  /** Has the propagator hear about a term, until the current scope is popped. */
  watch(term: Expr<Name>): void {
    if (!hasPropagator(this.driver.snapshot()))
      throw new Z3Error('Call propagate() before watch()', { code: 'invalid-usage' });
    this.driver.add({ kind: 'watch', asts: this.terms([term]), apply: watch });
  }

  /** A copy in another context, or in the same one. */
  translate<Target extends string>(target: Context<Target>): Solver<Target> {
    const copy = new (coreOf(target).ctx.Solver)({
      backend: 'z3',
      strategy: (this.driver.z3 as StrategyChoice<Name>).wanted,
    } as SolverOptions);
    copyState(this.driver, this.portable(), copy.driver);
    useBackends(copy.driver, portfolioOf(this.driver)?.choice);
    return copy;
  }

  /** The assertions in DIMACS form. They must be clauses of Boolean constants. A tracked one counts, with its label. */
  dimacs(includeNames = true): string {
    if (hasPropagator(this.driver.snapshot())) throw new UnsupportedError('DIMACS cannot hold a propagator');
    return `${toDimacs(formulasOf({ journal: this.portable().journal, assumptions: [] }), includeNames)}\n`;
  }

  /** The declarations and assertions as Z3 prints them. To save them, use `toSmtlib2`. */
  override toString(): string {
    const stated = () => ({
      strategy: inertSolver,
      settings: [],
      journal: this.portable().journal.only('assert', 'track'),
    });
    return Z3.solver_to_string(this.core.ptr, this.driver.objectWith(stated));
  }

  /** @internal */
  override read(input: Input, options: ReadOptions): Script<Name> {
    const { driver } = this;
    const wasEmpty = driver.snapshot().journal.length === 0;
    const script = super.read(input, options);
    if (wasEmpty && script.logic !== undefined)
      (driver.z3 as StrategyChoice<Name>).followScript(driver.state.journal, script.logic);
    return script;
  }

  /** @internal */
  private question(args: readonly unknown[]): [Query<Name>, RunOptions] {
    const [assumptions, options] = splitOptions(args);
    return [checkQuery(this.assumed(assumptions), this.driver.lanes.setup.proofs), options];
  }

  /** @internal */
  private assumed(assumptions: readonly unknown[]): Bool<Name>[] {
    const formulas = flattenFormulas(this.core, assumptions);
    return this.retractables ? [...formulas, ...this.retractables.formulas()] : formulas;
  }

  /** @internal */
  protected override portable(): Snapshot<Name> {
    const [state, asts] = [super.portable(), this.assumed([])];
    return asts.length === 0 ? state : { ...state, journal: state.journal.with(assertion(solverCalls, asts)) };
  }

  /** @internal */
  private terms(terms: readonly Expr<Name>[]): Expr<Name>[] {
    return requireArray(terms, 'terms').map((term) => requireTerm(this.core, term));
  }

  /** @internal */
  private forker(state = this.portable()): () => Driver<Name> {
    // The propagator would follow the fork, and the object at home cannot be built again to win it back.
    if (this.driver.isHome && hasPropagator(this.driver.snapshot()))
      throw new UnsupportedError('A solver with a propagator cannot enumerate once its ptr has been read');
    return () => this.driver.fork(state);
  }
}
