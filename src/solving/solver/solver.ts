import type { BackendName } from '../../engines/registry/registry';
import type { CheckSatResult } from '../../engines/results';
import type { Blueprint, Snapshot } from '../../engines/z3/replica';
import {
  checkQuery,
  consequencesQuery,
  cubeQuery,
  defaultSolver,
  inertSolver,
  resetSolver,
  solverBlueprint,
  solverFamily,
} from '../../engines/z3/solver-calls';
import { type Change, formulasOf, Journal } from '../../journal/journal';
import { refuseIfDeterministic } from '../../lanes/determinism';
import { type RunOptions, requireOptions, splitOptions, stoppedError } from '../../lanes/operation';
import { UnsupportedError, Z3Error } from '../../low-level/errors';
import type { Z3_ast, Z3_ast_vector, Z3_context, Z3_solver } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Model } from '../../models/model';
import { type AllSatOptions, allSat } from '../../search/all-sat';
import type { BackendChoice, BackendSettings } from '../../search/backend-choice';
import type { Engine, Query } from '../../search/driver';
import { cubeIn, cubes, minimalCore, sharedLimit, solutions } from '../../search/enumeration';
import { type MaxSatResult, maxSat, type Wish } from '../../search/max-sat';
import type { Portfolio } from '../../search/portfolio';
import { SolverStrategy } from '../../search/strategy-choice';
import type { Input, Script } from '../../smtlib/reading/reader';
import { toDimacs } from '../../smtlib/writing/dimacs';
import type { Context } from '../../terms/context';
import { coreOf } from '../../terms/core/ast';
import { AstVector } from '../../terms/core/collections';
import { type Expr, requireTerm } from '../../terms/core/expr';
import type { Parameter } from '../../terms/core/params';
import { outOfRange, requireArray, requireInteger, UINT_MAX, wrongType } from '../../terms/guards/checks';
import type { Bool } from '../../terms/logic/bool';
import { type Formulas, flattenFormulas } from '../../terms/logic/logic-api';
import { exactInteger } from '../../terms/values/rational';
import { itemsOf, vectorOf } from '../../terms/walking/transfer';
import { Checker } from '../common/scoped-solver';
import type { ReadOptions } from '../common/solver-base';
import { Simplifier } from '../tactics/simplifier';
import {
  type OnClause,
  onClauseSetting,
  type Propagator,
  propagatorSetting,
  requireFitForPropagator,
} from './propagator';
import { type Retractable, Retractables } from './retractable';

/** How to make a solver. */
export interface SolverOptions extends BackendSettings {
  /** An SMT-LIB logic such as `'QF_BV'`, which picks Z3's strategy. */
  logic?: string;
}

/** The `Solver` constructor of a context. */
export interface SolverCtor<in out Name extends string> {
  /** A new solver, for a logic if one is given, or the one behind a low-level handle. */
  new (logic?: string | SolverOptions | Z3_solver): Solver<Name>;
}

/** Assumptions, which hold for one check, and then perhaps options. */
export type CheckArguments<Name extends string> = Formulas<Name>[] | [...Formulas<Name>[], RunOptions];

/**
 * Decides whether formulas can hold together. Calls on one solver take effect in call order;
 * different solvers run in parallel.
 *
 * @example
 * const solver = new Solver();
 * solver.add(x.gt(2));
 * if ((await solver.check({ timeout: 500 })) === 'sat') console.log(solver.model().value(x));
 */
export class Solver<in out Name extends string = 'main'> extends Checker<Name, Z3_solver> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Solver';

  /** @internal */
  retractables: Retractables<Name> | undefined = undefined;

  /** @internal */
  constructor(engine: Engine<Name, Z3_solver>) {
    super(engine, solverFamily);
  }

  /** Checks on a thread. A timeout or `interrupt` gives `'unknown'`; an aborted signal rejects. */
  async check(...args: CheckArguments<Name>): Promise<CheckSatResult> {
    return (await this.engine.run(...this.question(args))).answer;
  }

  /** Checks while the JavaScript thread waits: for tiny problems, which then need no other thread. */
  checkSync(...args: CheckArguments<Name>): CheckSatResult {
    return this.engine.runSync(...this.question(args)).answer;
  }

  /** The engine that gave the last answer. */
  answeredBy(): BackendName | undefined {
    const { findings } = this.engine;
    return findings && findings.answer !== 'unknown' ? findings.backend : undefined;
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

  override assertions(): AstVector<Name, Bool<Name>> {
    const assertions = super.assertions();
    for (const formula of this.retractables?.formulas() ?? []) assertions.push(formula);
    return assertions;
  }

  override numScopes(): number {
    const { engine, core } = this;
    return engine.isHome && engine.isIdle ? Z3.solver_get_num_scopes(core.ptr, engine.ptr()) : super.numScopes();
  }

  /** Removes all assertions and scopes. Parameters and callbacks stay, and so do terms watched outside all scopes. */
  reset(): void {
    this.reader = undefined;
    this.retractables = undefined;
    const { journal } = this.engine.snapshot();
    const kept = this.hasPropagator() ? journal.popped(journal.scopes).only('watch') : new Journal<Name, Z3_solver>();
    this.engine.reset(resetSolver, kept);
  }

  /** After `unsat` in a context made with `{ proof: true }`: the proof. Otherwise null. */
  proof(): Expr<Name> | null {
    return this.engine.findings?.get('proof', 'term') ?? null;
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

  /** The values that the assumptions force on the variables, each as `assumptions => value`. */
  async getConsequences(
    assumptions: readonly Formulas<Name>[],
    variables: readonly Expr<Name>[],
    options: RunOptions = {},
  ): Promise<[CheckSatResult, AstVector<Name, Bool<Name>>]> {
    const formulas = this.assumed(requireArray(assumptions, 'assumptions'));
    const findings = await this.engine.run(consequencesQuery(formulas, this.terms(variables)), options);
    const found = findings.stopped ? [] : [...(findings.get('consequences', 'vector') ?? [])];
    return [findings.answer, AstVector.of(this.core, found as Bool<Name>[])];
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
    const { journal } = this.engine.state;
    const findings = await this.engine.run(query, options);
    if (findings.stopped) throw stoppedError(findings.stopped);
    if (variables instanceof AstVector) {
      variables.resize(0);
      for (const variable of this.cubeVars()) variables.push(variable);
    }
    return AstVector.of(this.core, cubeIn(findings, journal));
  }

  /** The variables that are left to split on after the last `cube`. */
  cubeVars(): Bool<Name>[] {
    return [...(this.engine.findings?.get('cube variables', 'vector') ?? [])] as Bool<Name>[];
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
    return this.inspectVector(Z3.solver_get_units);
  }

  /** The atoms whose value Z3 does not know. */
  nonUnits(): AstVector<Name, Bool<Name>> {
    return this.inspectVector(Z3.solver_get_non_units);
  }

  /** The literals that the search has assigned, in order. */
  trail(): AstVector<Name, Bool<Name>> {
    return this.inspectVector(Z3.solver_get_trail);
  }

  /** The decision level of each literal of `trail`. */
  trailLevels(): number[] {
    return this.engine.inspect(({ context, object }) => {
      const trail = Z3.solver_get_trail(context, object);
      return Z3.solver_get_levels(context, object, trail, Z3.ast_vector_size(context, trail));
    });
  }

  /** The representative of the terms that the search holds equal to this one. */
  congruenceRoot(term: Expr<Name>): Expr<Name> {
    return this.inspectTerm(Z3.solver_congruence_root, [term]);
  }

  /** The next term in the cycle of those that the search holds equal. */
  congruenceNext(term: Expr<Name>): Expr<Name> {
    return this.inspectTerm(Z3.solver_congruence_next, [term]);
  }

  /** Why the search holds two terms equal. */
  congruenceExplain(a: Expr<Name>, b: Expr<Name>): Expr<Name> {
    return this.inspectTerm(Z3.solver_congruence_explain, [a, b]);
  }

  /** After a check: each variable that linear arithmetic can eliminate, its definition, and when that holds. */
  solveFor(
    variables: readonly Expr<Name>[],
    _terms?: readonly Expr<Name>[],
    _guards?: readonly Bool<Name>[],
  ): [Expr<Name>, Expr<Name>, Bool<Name>][] {
    const handles = this.terms(variables).map(({ ptr }) => ptr);
    return this.engine.inspect(({ lane, context, object }) => {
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
    const { core, engine } = this;
    const { recipe } = core.require(simplifier, Simplifier, 'a Simplifier');
    // It changes no answer, so it is left out where each check cannot have a solver of its own.
    if (engine.isHome || !recipe || this.hasPropagator()) return;
    const { blueprint } = engine.snapshot();
    const { create, lacksCores, logic, understudy = blueprint } = blueprint;
    const simplifying = solverBlueprint((context) =>
      Z3.solver_add_simplifier(context, create(context), recipe(context)),
    );
    // Z3's simplifiers eliminate labels, and unknowns that later assertions or assumptions still need.
    this.rebuildAs({ ...simplifying, lacksCores, logic, understudy });
  }

  /** Has later checks report their clauses. An exception in the callback fails the check. */
  registerOnClause(callback: OnClause<Name>): void {
    if (typeof callback !== 'function') throw wrongType('a function', callback);
    this.listen(onClauseSetting(this.core, callback));
  }

  /**
   * Adds a theory of your own, which hears about the `watched` terms. An exception in it fails the check.
   * Only Z3's SMT core consults one, so from now on that answers, whatever the solver's logic, tactic or simplifiers.
   */
  propagate(propagator: Propagator<Name>, watched: readonly Expr<Name>[] = []): void {
    if (typeof propagator !== 'object' || propagator === null) throw wrongType('a propagator object', propagator);
    if (this.hasPropagator()) throw new UnsupportedError('A solver can have only one propagator');
    const { engine } = this;
    const { blueprint, settings } = engine.snapshot();
    for (const { parameter } of settings) if (parameter) requireFitForPropagator(parameter);
    for (const name of ['sat.smt', 'sat.euf'])
      requireFitForPropagator({ name, value: Z3.global_param_get(name) === 'true', isDouble: false });
    if (engine.isHome && (!blueprint.takesPropagators || this.numScopes() > 0))
      throw new UnsupportedError(
        'A solver with a logic, a tactic or open scopes must get its propagator before its ptr is read',
      );
    const told = engine.isHome ? super.portable().journal : undefined;
    this.listen(propagatorSetting(this.core, propagator, this.terms(watched)));
    // Z3 would not report the values that it has found already.
    if (told) engine.reset(resetSolver, told);
    if (!blueprint.takesPropagators) this.rebuildAs({ ...defaultSolver });
  }

  /** Has the propagator hear about a term, until the current scope is popped. */
  watch(term: Expr<Name>): void {
    if (!this.hasPropagator()) throw new Z3Error('Call propagate() before watch()', { code: 'invalid-usage' });
    this.engine.add({
      kind: 'watch',
      asts: this.terms([term]),
      apply({ z3, context, object }, [copy]) {
        // After a check Z3 is still inside its search, and would lose the report of a value that the term has already.
        z3.solver_push(context, object);
        z3.solver_pop(context, object, 1);
        z3.solver_propagate_register(context, object, copy as Z3_ast);
      },
    });
  }

  /** A copy in another context, or in the same one. */
  translate<Target extends string>(target: Context<Target>): Solver<Target> {
    const copy = new (coreOf(target).ctx.Solver)();
    this.copyInto(target, copy.engine);
    copy.useBackends((this.engine.delegate as Portfolio<Name> | undefined)?.choice);
    return copy;
  }

  /** The assertions in DIMACS form. They must be clauses of Boolean constants. A tracked one counts, with its label. */
  dimacs(includeNames = true): string {
    if (this.hasPropagator()) throw new UnsupportedError('DIMACS cannot hold a propagator');
    return `${toDimacs(formulasOf({ journal: this.portable().journal, assumptions: [] }), includeNames)}\n`;
  }

  /** The declarations and assertions as Z3 prints them. To save them, use `toSmtlib2`. */
  override toString(): string {
    return Z3.solver_to_string(this.core.ptr, this.printable());
  }

  /** @internal */
  override read(input: Input, options: ReadOptions): Script<Name> {
    const { engine } = this;
    const wasEmpty = engine.snapshot().journal.length === 0;
    const script = super.read(input, options);
    if (wasEmpty && script.logic !== undefined && engine.strategy instanceof SolverStrategy) {
      engine.strategy.followScript(engine.state.journal, script.logic);
    }
    return script;
  }

  /** @internal */
  question(args: readonly unknown[]): [Query<Name, Z3_solver>, RunOptions] {
    const [assumptions, options] = splitOptions(args);
    return [checkQuery(this.assumed(assumptions), this.engine.lanes.setup.proofs), options];
  }

  /** @internal */
  useBackends(choice: BackendChoice | undefined): void {
    if (!choice) return;
    refuseIfDeterministic(this.core, 'a backend other than Z3');
    // Loaded on first use: most programs need Z3 alone.
    const { Portfolio }: typeof import('../../search/portfolio') = require('../../search/portfolio');
    this.engine.delegate = new Portfolio(this.core, this.engine.lanes.home, choice);
  }

  /** @internal */
  assumed(assumptions: readonly unknown[]): Bool<Name>[] {
    const formulas = flattenFormulas(this.core, assumptions);
    return this.retractables ? [...formulas, ...this.retractables.formulas()] : formulas;
  }

  /** @internal */
  override portable(): Snapshot<Name, Z3_solver> {
    const [state, asts] = [super.portable(), this.assumed([])];
    return asts.length === 0
      ? state
      : { ...state, journal: state.journal.with({ kind: 'assert', asts, apply: solverFamily.assert }) };
  }

  /** @internal */
  terms(terms: readonly Expr<Name>[]): Expr<Name>[] {
    return requireArray(terms, 'terms').map((term) => requireTerm(this.core, term));
  }

  /** @internal */
  forker(state = this.portable()): () => Engine<Name, Z3_solver> {
    // The propagator would follow the fork, and the object at home cannot be built again to win it back.
    if (this.engine.isHome && this.hasPropagator())
      throw new UnsupportedError('A solver with a propagator cannot enumerate once its ptr has been read');
    return () => this.engine.fork(state);
  }

  /** @internal */
  override requireUsable(parameter: Parameter): void {
    super.requireUsable(parameter);
    if (this.hasPropagator()) requireFitForPropagator(parameter);
  }

  /** @internal */
  hasPropagator(): boolean {
    return this.engine.snapshot().settings.some(({ kind }) => kind === 'propagator');
  }

  /**
   * Z3 takes callbacks only before its first check, so a replica that exists is of no use.
   * @internal
   */
  listen(setting: Change<Name, Z3_solver>): void {
    this.engine.configure(setting);
    const { blueprint } = this.engine.state;
    const { understudy, logic } = blueprint;
    this.rebuildAs({
      ...blueprint,
      understudy: understudy && { ...understudy },
      logic: logic && { ...logic, general: { ...logic.general } },
    });
  }

  /** @internal */
  rebuildAs(blueprint: Blueprint<Z3_solver>): void {
    this.engine.state = { ...this.engine.state, blueprint };
  }

  /** @internal */
  printable(): Z3_solver {
    const { engine } = this;
    if (engine.isHome) return engine.ptr();
    return engine.build({
      blueprint: inertSolver,
      settings: [],
      journal: this.portable().journal.only('assert', 'track'),
    });
  }

  /** @internal */
  inspectVector(get: (context: Z3_context, solver: Z3_solver) => Z3_ast_vector): AstVector<Name, Bool<Name>> {
    return this.engine.inspect(
      ({ lane, context, object }) =>
        new AstVector(this.core, lane.export(Z3.ast_vector_translate, get(context, object))),
    );
  }

  /** @internal */
  inspectTerm(
    get: (context: Z3_context, solver: Z3_solver, ...terms: [Z3_ast, Z3_ast]) => Z3_ast,
    terms: Expr<Name>[],
  ): Expr<Name> {
    const handles = this.terms(terms).map(({ ptr }) => ptr);
    return this.engine.inspect(({ lane, context, object }) => {
      const found = get(context, object, ...(lane.import(handles) as [Z3_ast, Z3_ast]));
      return this.core.term(lane.export(Z3.translate, found));
    });
  }
}
