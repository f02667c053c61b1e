import type { CheckSatResult } from '../../engines/results';
import { type Ask, askFormula, fixedpointCalls, fixedpointQuery } from '../../engines/z3/fixedpoint-calls';
import type { Change } from '../../journal/journal';
import { type RunOptions, requireOptions, splitOptions } from '../../lanes/operation';
import { Z3Error } from '../../low-level/errors';
import type { Z3_ast, Z3_fixedpoint, Z3_func_decl } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Driver } from '../../search/driver';
import { sharedLimit } from '../../search/enumeration';
import { smtlib } from '../../smtlib';
import type { Input } from '../../smtlib/reading/reader';
import type { Bool, Expr } from '../../terms';
import { AstVector } from '../../terms/core/collections';
import type { CoercibleToExpr } from '../../terms/core/types';
import { type FuncDecl, requireFunction } from '../../terms/functions/func-decl';
import { requireArray, requireInteger, requireString, UINT_MAX, wrongType } from '../../terms/guards/checks';
import { type Formulas, flattenFormulas } from '../../terms/logic/logic-api';
import { unknownsOf } from '../../terms/logic/term-api';
import { inspectFormulas, inspectTerm } from '../common/inspection';
import { applyOptions, blankOf } from '../common/parameters';
import { type ReadOptions, SolverBase } from '../common/solver-base';
import { type HornResult, traceOf } from './answers';
import { exportRules } from './export';
import { verifyRules } from './spacer';
import { quantified, Variables } from './variables';

/** The `Fixedpoint` constructor of a context. */
export interface FixedpointCtor<in out Name extends string> {
  /** A new set of rules, or the one behind a low-level handle. */
  new (handle?: Z3_fixedpoint): Fixedpoint<Name>;
}

/** Horn clauses and Datalog: which facts follow from a set of rules? */
export class Fixedpoint<in out Name extends string = 'main'> extends SolverBase<Name, Z3_fixedpoint> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Fixedpoint';
  /** @internal */
  private readonly variables = new Variables<Name>();

  /** @internal */
  constructor(driver: Driver<Name, Z3_fixedpoint>) {
    super(driver, fixedpointCalls);
  }

  /** Says that Boolean functions are defined by the rules. */
  registerRelation(...relations: FuncDecl<Name>[]): void {
    for (const relation of relations) {
      this.change('relation', [this.relation(relation)], ({ z3, context, object }, [copy]) =>
        z3.fixedpoint_register_relation(context, object, copy as Z3_func_decl),
      );
    }
  }

  /** Makes constants universal in later rules and existential in later queries. */
  declareVar(...variables: Expr<Name>[]): void {
    unknownsOf(this.core, variables);
    this.variables.declare(variables);
  }

  /** The formula with the `declareVar` constants bound. */
  abstract(formula: Bool<Name>, universal = true): Bool<Name> {
    return quantified(this.core.boolSort.cast(formula), this.variables.all, universal);
  }

  /** Adds a rule: `Implies(body, head)` or a bare head. */
  addRule(rule: Bool<Name>, name?: string): void {
    const id = name === undefined ? '' : this.core.checkedName(name);
    this.change('rule', [this.clause(rule)], ({ z3, context, object }, [copy]) =>
      z3.fixedpoint_add_rule(context, object, copy as Z3_ast, Z3.mk_string_symbol(context, id)),
    );
  }

  /** Adds the fact that a relation holds of these values. */
  addFact(relation: FuncDecl<Name>, ...args: CoercibleToExpr<Name>[]): void {
    const fact = this.relation(relation).call(...args);
    this.registerRelation(relation);
    this.addRule(fact as Bool<Name>);
  }

  /** Replaces the rule of that name by a stronger one. */
  updateRule(rule: Bool<Name>, name: string): void {
    const id = this.core.checkedName(name);
    this.change('update', [this.clause(rule)], ({ z3, context, object }, [copy]) =>
      z3.fixedpoint_update_rule(context, object, copy as Z3_ast, Z3.mk_string_symbol(context, id)),
    );
  }

  /** Asserts background axioms. */
  add(...axioms: Formulas<Name>[]): void {
    this.change(
      'axiom',
      flattenFormulas(this.core, axioms).map((axiom) => this.clause(axiom)),
      ({ z3, context, object }, copies) => {
        for (const copy of copies) z3.fixedpoint_assert(context, object, copy);
      },
    );
  }

  /** Gives Spacer a property of a relation at a level, or at all levels with −1. `Var(i)` is the i-th argument. */
  addCover(level: number, relation: FuncDecl<Name>, property: Expr<Name>): void {
    requireInteger(level, 'the level', -1);
    this.change(
      'cover',
      [this.relation(relation), this.core.boolSort.coerce(property)],
      ({ z3, context, object }, [decl, formula]) =>
        z3.fixedpoint_add_cover(context, object, level, decl as Z3_func_decl, formula as Z3_ast),
    );
  }

  /** Chooses how the Datalog engine stores a relation. */
  setPredicateRepresentation(relation: FuncDecl<Name>, kinds: readonly string[]): void {
    const names = requireArray(kinds, 'names').map((kind) => this.core.checkedName(kind));
    this.change('representation', [this.relation(relation)], ({ z3, context, object }, [copy]) =>
      z3.fixedpoint_set_predicate_representation(
        context,
        object,
        copy as Z3_func_decl,
        names.map((name) => Z3.mk_string_symbol(context, name)),
      ),
    );
  }

  /** `'sat'` if the goal follows from the rules for some values, and `'unsat'` if it never does. */
  async query(goal: Bool<Name>, options: RunOptions = {}): Promise<CheckSatResult> {
    return (await this.driver.run(fixedpointQuery([this.abstract(goal, false)], askFormula), options)).answer;
  }

  /** Whether any of the relations holds of any values. Options may come last. */
  async queryRelations(...args: FuncDecl<Name>[] | [...FuncDecl<Name>[], RunOptions]): Promise<CheckSatResult> {
    const [relations, options] = splitOptions(args);
    const ask: Ask = ({ z3, context, object }, copies) =>
      z3.fixedpoint_query_relations(context, object, copies as Z3_func_decl[]);
    return (
      await this.driver.run(
        fixedpointQuery(
          relations.map((relation) => this.relation(relation)),
          ask,
        ),
        options,
      )
    ).answer;
  }

  /** Like `query`, with Spacer starting at a level. */
  async queryFromLevel(goal: Bool<Name>, level: number, options: RunOptions = {}): Promise<CheckSatResult> {
    requireInteger(level, 'the level', 0, UINT_MAX);
    const ask: Ask = ({ z3, context, object }, [copy]) =>
      z3.fixedpoint_query_from_lvl(context, object, copy as Z3_ast, level);
    return (await this.driver.run(fixedpointQuery([this.abstract(goal, false)], ask), options)).answer;
  }

  /** Asks Spacer, whatever the `engine`, whether a bad state can be reached, and returns an invariant or a trace to show it. */
  async verify(bad: Bool<Name>, options: RunOptions = {}): Promise<HornResult<Name>> {
    return verifyRules(this.driver, this.abstract(bad, false), sharedLimit(options));
  }

  /** What the last query found: the tuples or a derivation after `sat`, an invariant after `unsat`. */
  getAnswer(): Expr<Name> | null {
    this.driver.snapshot();
    return this.driver.results?.get('answer', 'term') ?? null;
  }

  /** After Spacer's `sat`: the facts of the derivation, with values. */
  getGroundSatAnswer(): Bool<Name> {
    // Z3's own function answers `false` whenever the proof ends in modus ponens, as most do.
    const proof = this.driver.results?.answer === 'sat' ? this.getAnswer() : null;
    if (proof?.sort.name() !== 'Proof')
      throw new Z3Error('There is no derivation: Spacer must have answered sat', { code: 'invalid-usage' });
    return this.ctx.And(traceOf(proof).map(({ fact }) => fact));
  }

  /** After Spacer's `sat`: the rules of the derivation, the query's first. */
  getRulesAlongTrace(): AstVector<Name, Bool<Name>> {
    return inspectFormulas(this.driver, Z3.fixedpoint_get_rules_along_trace);
  }

  /** The names of the rules of `getRulesAlongTrace`. */
  getRuleNamesAlongTrace(): string[] {
    return this.driver.inspect(({ context, object }) =>
      Z3.get_symbol_string(context, Z3.fixedpoint_get_rule_names_along_trace(context, object)).split(';'),
    );
  }

  /** Why the last query answered `unknown`, or else `'ok'`. */
  getReasonUnknown(): string {
    this.driver.snapshot();
    return this.driver.results?.reason ?? 'ok';
  }

  /** How many levels Spacer has explored for a relation. */
  getNumLevels(relation: FuncDecl<Name>): number {
    const { ast } = this.relation(relation);
    return this.driver.inspect(({ lane, context, object }) =>
      Z3.fixedpoint_get_num_levels(context, object, lane.import([ast])[0] as Z3_func_decl),
    );
  }

  /** What Spacer knows of a relation at a level, or at all levels with −1. */
  getCoverDelta(level: number, relation: FuncDecl<Name>): Expr<Name> | null {
    requireInteger(level, 'the level', -1);
    return inspectTerm(
      this.driver,
      (context, rules, copy) => Z3.fixedpoint_get_cover_delta(context, rules, level, copy as Z3_func_decl),
      [this.relation(relation)],
    );
  }

  /** The rules. */
  getRules(): AstVector<Name, Bool<Name>> {
    return new AstVector(this.core, Z3.fixedpoint_get_rules(this.core.ptr, this.printable()));
  }

  /** The background axioms. */
  getAssertions(): AstVector<Name, Bool<Name>> {
    return new AstVector(this.core, Z3.fixedpoint_get_assertions(this.core.ptr, this.printable()));
  }

  /** Adds the rules of a script in Z3's `declare-rel`, `rule` and `query` syntax, and returns its queries. */
  fromString(text: string, options: ReadOptions = {}): AstVector<Name, Bool<Name>> {
    return this.read({ text: requireString(text, 'the SMT-LIB text') }, options);
  }

  /** Like `fromString`, for a file in UTF-8 or UTF-16, plain or gzipped. */
  fromFile(path: string | URL, options: ReadOptions = {}): AstVector<Name, Bool<Name>> {
    return this.read({ file: path instanceof URL ? path : requireString(path, 'the path') }, options);
  }

  /** A standalone script of the rules and axioms, which `fromString` reads back. */
  toSmtlib2(): string {
    return exportRules(this.core, this.driver.snapshot(), [...this.getRules()], [...this.getAssertions()]);
  }

  /** The rules as Z3 prints them. To save them, use `toSmtlib2`. */
  override toString(): string {
    return Z3.fixedpoint_to_string(this.core.ptr, this.printable(), []);
  }

  /** @internal */
  private read(input: Input, options: ReadOptions): AstVector<Name, Bool<Name>> {
    const { trusted = false } = requireOptions(options, ['trusted']);
    const script = new (smtlib().Reader)(this.core).readRules(input, trusted, blankOf(this.driver));
    applyOptions(this, script.options);
    this.registerRelation(...script.relations);
    for (const rule of script.rules) this.addRule(rule);
    this.add(script.axioms);
    return AstVector.of(this.core, script.queries);
  }

  /** @internal */
  private change(
    kind: string,
    asts: Change<Name, Z3_fixedpoint>['asts'],
    apply: Change<Name, Z3_fixedpoint>['apply'],
  ): void {
    this.driver.add({ kind, asts, apply });
  }

  /** @internal */
  private clause(formula: Bool<Name>): Bool<Name> {
    const term = this.core.boolSort.cast(formula);
    return quantified(term, this.variables.toBindIn(term), true);
  }

  /** @internal */
  private relation(value: unknown): FuncDecl<Name> {
    const decl = requireFunction(this.core, value) as FuncDecl<Name>;
    if (decl.range() !== this.core.boolSort) throw wrongType('a function to Bool', decl);
    return decl;
  }

  /** @internal */
  private printable(): Z3_fixedpoint {
    return this.driver.objectWith(() => ({
      journal: this.driver.state.journal.only('relation', 'rule', 'update', 'axiom'),
    }));
  }
}
