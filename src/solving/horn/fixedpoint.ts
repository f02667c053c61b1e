import type { CheckSatResult } from '../../engines/results';
import type { Blueprint } from '../../engines/z3/replica';
import type { Change, Target } from '../../journal/journal';
import { type RunOptions, requireOptions, splitOptions } from '../../lanes/operation';
import { addon } from '../../low-level/addon';
import { Z3Error } from '../../low-level/errors';
import {
  type Z3_ast,
  type Z3_context,
  type Z3_fixedpoint,
  type Z3_func_decl,
  Z3_lbool,
} from '../../low-level/generated/z3-types';
import type { Recorded } from '../../low-level/jobs';
import { Z3 } from '../../low-level/z3';
import type { Engine, Query } from '../../search/driver';
import { sharedLimit } from '../../search/enumeration';
import { smtlib } from '../../smtlib';
import type { Input } from '../../smtlib/reading/reader';
import { AstVector } from '../../terms/core/collections';
import type { Expr } from '../../terms/core/expr';
import { buildParams } from '../../terms/core/params';
import type { CoercibleToExpr } from '../../terms/core/types';
import { type FuncDecl, requireFunction } from '../../terms/functions/func-decl';
import { requireArray, requireInteger, requireString, times, UINT_MAX, wrongType } from '../../terms/guards/checks';
import type { Bool } from '../../terms/logic/bool';
import { type Formulas, flattenFormulas } from '../../terms/logic/logic-api';
import { unknownsOf } from '../../terms/logic/term-api';
import { optionLines } from '../common/export';
import { type Family, type ReadOptions, Reasoner } from '../common/solver-base';
import { type HornResult, hornResult, isAbstract, traceOf } from './answers';

/** The `Fixedpoint` constructor of a context. */
export interface FixedpointCtor<in out Name extends string> {
  /** A new set of rules, or the one behind a low-level handle. */
  new (handle?: Z3_fixedpoint): Fixedpoint<Name>;
}

const family: Family<Z3_fixedpoint> = {
  setParams: ({ z3, context, object }, params) => z3.fixedpoint_set_params(context, object, params),
  paramDescrs: (context, rules) => Z3.fixedpoint_get_param_descrs(context, rules),
  help: (context, rules) => Z3.fixedpoint_get_help(context, rules),
  statistics: (context, rules) => Z3.fixedpoint_get_statistics(context, rules),
};

/** @internal */
export const fixedpointBlueprint: Blueprint<Z3_fixedpoint> = {
  create: (context) => Z3.mk_fixedpoint(context),
  pop() {
    throw new Error('A Fixedpoint has no scopes');
  },
};

type Ask = (target: Target<Z3_fixedpoint>, copies: readonly Z3_ast[]) => Recorded<Z3_lbool>;

function fixedpointQuery<Name extends string>(
  asts: Query<Name, Z3_fixedpoint>['asts'],
  ask: Ask,
): Query<Name, Z3_fixedpoint> {
  return {
    asts,
    record(target, copies) {
      const { z3, context, object } = target;
      const answer = ask(target, copies);
      const [reached, unreached] = [Z3_lbool.Z3_L_TRUE, Z3_lbool.Z3_L_FALSE].map((value) => {
        addon.followUp(value);
        return z3.fixedpoint_get_answer(context, object);
      }) as [Recorded<Z3_ast>, Recorded<Z3_ast>];
      addon.followUp();
      const reason = z3.fixedpoint_get_reason_unknown(context, object);
      const statistics = z3.fixedpoint_get_statistics(context, object);
      return (outcome, findings) => {
        findings.setAnswer(outcome.at(answer), outcome.at(reason));
        findings.add('answer', 'term', outcome.at(reached) ?? outcome.at(unreached));
        findings.add('statistics', 'statistics', outcome.at(statistics));
      };
    },
  };
}

const askFormula: Ask = ({ z3, context, object }, [goal]) => z3.fixedpoint_query(context, object, goal as Z3_ast);

/** Transformations that drop relations or put others in their place, of which invariants and traces would then speak. */
const reshaping = [
  'inline_linear',
  'inline_eager',
  'slice',
  'bit_blast',
  'magic',
  'scale',
  'quantify_arrays',
  'compress_unbound',
  'subsumption_checker',
  'coi',
].map((name) => `xform.${name}`);

function switchedOff<Name extends string>(kind: string, names: string[]): Change<Name, Z3_fixedpoint> {
  const parameters = [
    { name: 'engine', value: 'spacer', isDouble: false },
    ...names.map((name) => ({ name, value: false, isDouble: false })),
  ];
  return { kind, asts: [], apply: (target) => family.setParams(target, buildParams(target.context, parameters)) };
}

/** Horn clauses and Datalog: which facts follow from a set of rules? */
export class Fixedpoint<in out Name extends string = 'main'> extends Reasoner<Name, Z3_fixedpoint> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Fixedpoint';
  /** @internal */
  readonly variables: Expr<Name>[] = [];

  /** @internal */
  constructor(engine: Engine<Name, Z3_fixedpoint>) {
    super(engine, family);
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
    this.variables.push(...variables);
  }

  /** The formula with the `declareVar` constants bound. */
  abstract(formula: Bool<Name>, universal = true): Bool<Name> {
    const { ctx, variables } = this;
    const term = this.core.boolSort.cast(formula);
    if (variables.length === 0) return term;
    const bind = universal ? ctx.ForAll : ctx.Exists;
    if (!ctx.isQuantifier(term) || term.is_forall() !== universal) return bind(variables, term);
    // Z3 takes no rule that has one quantifier directly inside another.
    const own = times(term.num_vars(), (i): Expr<Name> => ctx.FreshConst(term.var_sort(i), `${term.var_name(i)}`));
    return bind([...variables, ...own], ctx.substituteVars(term.body(), ...own.toReversed()) as Bool<Name>);
  }

  /** Adds a rule: `Implies(body, head)` or a bare head. */
  addRule(rule: Bool<Name>, name?: string): void {
    const id = name === undefined ? '' : this.core.checkedName(name);
    this.change('rule', [this.abstract(rule)], ({ z3, context, object }, [copy]) =>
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
    this.change('update', [this.abstract(rule)], ({ z3, context, object }, [copy]) =>
      z3.fixedpoint_update_rule(context, object, copy as Z3_ast, Z3.mk_string_symbol(context, id)),
    );
  }

  /** Asserts background axioms. */
  add(...axioms: Formulas<Name>[]): void {
    this.change(
      'axiom',
      flattenFormulas(this.core, axioms).map((axiom) => this.abstract(axiom)),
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
    return (await this.engine.run(fixedpointQuery([this.abstract(goal, false)], askFormula), options)).answer;
  }

  /** Whether any of the relations holds of any values. Options may come last. */
  async queryRelations(...args: FuncDecl<Name>[] | [...FuncDecl<Name>[], RunOptions]): Promise<CheckSatResult> {
    const [relations, options] = splitOptions(args);
    const ask: Ask = ({ z3, context, object }, copies) =>
      z3.fixedpoint_query_relations(context, object, copies as Z3_func_decl[]);
    return (
      await this.engine.run(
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
    return (await this.engine.run(fixedpointQuery([this.abstract(goal, false)], ask), options)).answer;
  }

  /** Asks Spacer, whatever the `engine`, whether a bad state can be reached, and returns an invariant or a trace to show it. */
  async verify(bad: Bool<Name>, options: RunOptions = {}): Promise<HornResult<Name>> {
    const [state, limit] = [this.engine.snapshot(), sharedLimit(options)];
    const query = fixedpointQuery([this.abstract(bad, false)], askFormula);
    const relations = new Set(
      state.journal
        .only('relation')
        .changes()
        .map(({ asts }) => asts[0]?.ast),
    );
    const ask = async (...last: Change<Name, Z3_fixedpoint>[]): Promise<HornResult<Name>> => {
      const settings = [switchedOff<Name>('transparent', reshaping), ...last];
      if (this.engine.isHome) {
        for (const setting of settings) this.engine.configure(setting);
        return hornResult(await this.engine.run(query, limit()), relations);
      }
      const fork = this.engine.fork({ ...state, settings: [...state.settings, ...settings] });
      try {
        return hornResult(await fork.run(query, limit()), relations);
      } finally {
        fork.release();
      }
    };
    const result = await ask();
    return isAbstract(result) ? ask(switchedOff('exact', ['xform.instantiate_arrays'])) : result;
  }

  /** What the last query found: the tuples or a derivation after `sat`, an invariant after `unsat`. */
  getAnswer(): Expr<Name> | null {
    this.engine.snapshot();
    return this.engine.findings?.get('answer', 'term') ?? null;
  }

  /** After Spacer's `sat`: the facts of the derivation, with values. */
  getGroundSatAnswer(): Bool<Name> {
    // Z3's own function answers `false` whenever the proof ends in modus ponens, as most do.
    const proof = this.engine.findings?.answer === 'sat' ? this.getAnswer() : null;
    if (proof?.sort.name() !== 'Proof')
      throw new Z3Error('There is no derivation: Spacer must have answered sat', { code: 'invalid-usage' });
    return this.ctx.And(traceOf(proof).map(({ fact }) => fact));
  }

  /** After Spacer's `sat`: the rules of the derivation, the query's first. */
  getRulesAlongTrace(): AstVector<Name, Bool<Name>> {
    return this.engine.inspect(
      ({ lane, context, object }) =>
        new AstVector(
          this.core,
          lane.export(Z3.ast_vector_translate, Z3.fixedpoint_get_rules_along_trace(context, object)),
        ),
    );
  }

  /** The names of the rules of `getRulesAlongTrace`. */
  getRuleNamesAlongTrace(): string[] {
    return this.engine.inspect(({ context, object }) =>
      Z3.get_symbol_string(context, Z3.fixedpoint_get_rule_names_along_trace(context, object)).split(';'),
    );
  }

  /** Why the last query answered `unknown`, or else `'ok'`. */
  getReasonUnknown(): string {
    this.engine.snapshot();
    return this.engine.findings?.reason ?? 'ok';
  }

  /** How many levels Spacer has explored for a relation. */
  getNumLevels(relation: FuncDecl<Name>): number {
    const { ast } = this.relation(relation);
    return this.engine.inspect(({ lane, context, object }) =>
      Z3.fixedpoint_get_num_levels(context, object, lane.import([ast])[0] as Z3_func_decl),
    );
  }

  /** What Spacer knows of a relation at a level, or at all levels with −1. */
  getCoverDelta(level: number, relation: FuncDecl<Name>): Expr<Name> | null {
    requireInteger(level, 'the level', -1);
    return this.inspectTerm(
      (context, rules, [copy]) => Z3.fixedpoint_get_cover_delta(context, rules, level, copy as Z3_func_decl),
      this.relation(relation).ast,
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
    const { ctx } = this;
    const rules = [...this.getRules()];
    const registered = this.engine
      .snapshot()
      .journal.only('relation')
      .changes()
      .map(({ asts }) => asts[0] as FuncDecl<Name>);
    const heads = rules.map((rule) => {
      const clause: Expr<Name> = ctx.isQuantifier(rule) ? rule.body() : rule;
      return (ctx.isImplies(clause) ? clause.arg(1) : clause).decl();
    });
    const lines = [
      ...rules.map((rule) => ({ terms: [rule], write: ([text]: string[]) => `(rule ${text})` })),
      ...Array.from(this.getAssertions(), (axiom) => ({
        terms: [axiom],
        write: ([text]: string[]) => `(assert ${text})`,
      })),
    ];
    return new (smtlib().ScriptWriter)(this.core, lines, [...registered, ...heads]).write(
      optionLines(this.engine.state, 'fp'),
    );
  }

  /** The rules as Z3 prints them. To save them, use `toSmtlib2`. */
  override toString(): string {
    return Z3.fixedpoint_to_string(this.core.ptr, this.printable(), []);
  }

  /** @internal */
  read(input: Input, options: ReadOptions): AstVector<Name, Bool<Name>> {
    const { trusted = false } = requireOptions(options, ['trusted']);
    const script = new (smtlib().Reader)(this.core).readRules(input, trusted, this.blank());
    this.applyOptions(script.options);
    this.registerRelation(...script.relations);
    for (const rule of script.rules) this.addRule(rule);
    this.add(script.axioms);
    return AstVector.of(this.core, script.queries);
  }

  /** @internal */
  change(kind: string, asts: Change<Name, Z3_fixedpoint>['asts'], apply: Change<Name, Z3_fixedpoint>['apply']): void {
    this.engine.add({ kind, asts, apply });
  }

  /** @internal */
  relation(value: unknown): FuncDecl<Name> {
    const decl = requireFunction(this.core, value) as FuncDecl<Name>;
    if (decl.range() !== this.core.boolSort) throw wrongType('a function to Bool', decl);
    return decl;
  }

  /** @internal */
  printable(): Z3_fixedpoint {
    const { engine } = this;
    return engine.isHome
      ? engine.ptr()
      : engine.build({
          ...engine.snapshot(),
          journal: engine.state.journal.only('relation', 'rule', 'update', 'axiom'),
        });
  }

  /** @internal */
  inspectTerm(
    get: (context: Z3_context, rules: Z3_fixedpoint, copies: readonly Z3_ast[]) => Z3_ast,
    ...asts: Z3_ast[]
  ): Expr<Name> {
    return this.engine.inspect(({ lane, context, object }) =>
      this.core.term(lane.export(Z3.translate, get(context, object, lane.import(asts)))),
    );
  }
}
