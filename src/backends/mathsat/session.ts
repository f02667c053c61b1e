import { addon } from '../../low-level/addon';
import {
  type msat_decl,
  type msat_env,
  msat_result,
  type msat_term,
  type msat_type,
} from '../../low-level/generated/mathsat-types';
import type { Z3_ast } from '../../low-level/generated/z3-types';
import { type Reader, runJob } from '../../low-level/jobs';
import type { Builder } from '../builder';
import type { Node, Type, Unknown } from '../nodes';
import { type Profile, type Reading, Session, type Verdict } from '../session';
import { logicOf, Theory } from '../theories';
import type { Values } from '../values';
import { floatSizes, load, msat, operators, steps, type Terms } from './operators';

/** The modes leave division by zero to our own terms, and the least of two zeros open. */
const standardOptions = {
  model_generation: true,
  'theory.bv.div_by_zero_mode': 1,
  'theory.fp.minmax_zero_mode': 4,
};

/** The session's own environment holds the terms. Each solver is another that shares them. */
export class MathsatSession extends Session<msat_term, msat_type> {
  declare readonly context: msat_env;
  /** MathSAT has no Booleans inside arrays or as arguments, so there they are bits. */
  private hasBits = false;
  private solverHasBits = false;
  /** It assumes only constants, and its models ignore those that no assertion has. So each formula gets a constant that implies it, from `scope` on. */
  private readonly proxies = new Map<msat_term, { proxy: msat_term; scope: number | undefined }>();
  private definedProxies: msat_term[][] = [[]];

  constructor(build: Builder, theories: number) {
    load();
    super('MathSAT', msat.create_env(msat.create_config()), build, theories);
  }

  static describe(): { version: string; lacks: number } {
    load();
    return { version: /\d+\.\d+\.\d+/.exec(msat.get_version())?.[0] ?? '', lacks: 0 };
  }

  protected makeSort(type: Type): msat_type | undefined {
    const { context } = this;
    const { kind, sizes, parts, alias, constructors } = type;
    if (kind === 'bool') return msat.get_bool_type(context);
    if (kind === 'int') return msat.get_integer_type(context);
    if (kind === 'real') return msat.get_rational_type(context);
    if (kind === 'bitvec') return msat.get_bv_type(context, sizes[0] as number);
    if (kind === 'float') return msat.get_fp_type(context, ...floatSizes(sizes));
    if (kind === 'uninterpreted') return msat.get_simple_type(context, alias);
    if (kind === 'datatype')
      return msat.get_enum_type(
        context,
        alias,
        constructors.map((each) => each.alias),
      );
    // It has four rounding modes, so an unknown one would miss the fifth.
    if (kind !== 'array' || parts.length !== 2) return undefined;
    return msat.get_array_type(context, ...(parts.map((part) => this.innerSort(part)) as [msat_type, msat_type]));
  }

  private innerSort(type: Type): msat_type {
    this.hasBits ||= type.kind === 'bool';
    return this.sortOf(type.kind === 'bool' ? this.build.types.bitvec(1) : type);
  }

  protected declare({ alias, domain, range }: Unknown): msat_term {
    const { context } = this;
    const params = domain.map((type) => this.innerSort(type));
    const type = params.length > 0 ? msat.get_function_type(context, params, this.sortOf(range)) : this.sortOf(range);
    return msat.declare_function(context, alias, type) as unknown as msat_term;
  }

  protected apply(node: Node, args: msat_term[]): msat_term | undefined {
    const { context } = this;
    const operator = operators.get(node.op);
    if (operator) return operator(context, args as Terms, node);
    const bit = (value: number): msat_term => msat.make_bv_int_number(context, value, 1);
    const inner = args.map((term, i) =>
      node.arg(i).type.kind === 'bool' ? msat.make_term_ite(context, term, bit(1), bit(0)) : term,
    ) as Terms;
    if (node.unknown) return msat.make_term(context, this.symbolOf(node.unknown) as unknown as msat_decl, inner);
    if (node.op === 'store') return msat.make_array_write(context, ...inner);
    if (node.op === 'const') return msat.make_array_const(context, this.sortOf(node.type), inner[0]);
    if (node.op === 'construct') {
      const decls = msat.is_enum_type(context, this.sortOf(node.type)) as msat_decl[];
      return msat.make_constant(context, decls[node.param(0)] as msat_decl);
    }
    if (node.op !== 'select') return undefined;
    const element = msat.make_array_read(context, inner[0], inner[1]);
    return node.type.kind === 'bool' ? msat.make_eq(context, element, bit(1)) : element;
  }

  protected makeSolver({ theories, options }: Profile): msat_env {
    // Its models for these are often wrong.
    if (theories & Theory.nonlinear && theories & Theory.arrays)
      this.refuse('nonlinear arithmetic together with arrays');
    const logic = logicOf(theories | (this.hasBits ? Theory.bitVectors : 0));
    // Its settings for a logic switch off the theories that the logic lacks.
    const config = logic && !options.interpolation ? msat.create_default_config(logic) : msat.create_config();
    // That search moves integers after the other theories have agreed on them, and so spoils the model.
    const combined =
      theories & (Theory.arrays | Theory.functions) ? { 'theory.la.laz_internal_branch_and_bound': false } : {};
    for (const [name, value] of Object.entries({ ...standardOptions, ...combined, ...options }))
      msat.set_option(config, name, `${value}`);
    this.solverHasBits = this.hasBits;
    this.forgetProxies(0);
    this.definedProxies = [[]];
    return msat.create_shared_env(config, this.context);
  }

  /** Where it combines theories, a second check can crash it, and now and then a model is wrong. */
  override isFragile(theories: number): boolean {
    return (theories & (Theory.arrays | Theory.functions | Theory.enumerations)) !== 0;
  }

  override isOutgrown(): boolean {
    return this.hasBits && !this.solverHasBits;
  }

  private forgetProxies(fromScope: number): void {
    for (const formula of this.definedProxies.splice(fromScope).flat())
      Object.assign(this.proxies.get(formula) ?? {}, { scope: undefined });
  }

  private literalFor(formula: msat_term): msat_term {
    const { context } = this;
    let entry = this.proxies.get(formula);
    if (!entry) {
      const unknown = this.build.unknown('', [], this.build.types.bool);
      entry = { proxy: this.termOf(this.build.apply(unknown, [])), scope: undefined };
      this.proxies.set(formula, entry);
    }
    if (entry.scope === undefined) {
      entry.scope = this.definedProxies.length - 1;
      this.definedProxies[entry.scope]?.push(formula);
      this.assert([msat.make_or(context, msat.make_not(context, entry.proxy), formula)]);
    }
    return entry.proxy;
  }

  push(): void {
    this.definedProxies.push([]);
    steps.push_backtrack_point(this.solver());
  }

  pop(count: number): void {
    this.forgetProxies(this.definedProxies.length - count);
    for (let i = 0; i < count; i++) steps.pop_backtrack_point(this.solver());
  }

  assert(formulas: msat_term[]): void {
    for (const formula of formulas) steps.assert_formula(this.solver(), formula);
  }

  check(assumptions: msat_term[]): Reader<Verdict<msat_term>> {
    const formulas = new Map(assumptions.map((formula) => [this.literalFor(formula), formula]));
    const env = this.solver<msat_env>();
    const result = formulas.size > 0 ? steps.solve_with_assumptions(env, [...formulas.keys()]) : steps.solve(env);
    addon.followUp(msat_result.MSAT_UNSAT);
    const core = formulas.size > 0 ? steps.get_unsat_assumptions(env) : undefined;
    return (outcome) => {
      if (outcome.get(result) === msat_result.MSAT_SAT) return { answer: 'sat' };
      if (outcome.get(result) !== msat_result.MSAT_UNSAT)
        return { answer: 'unknown', reason: msat.last_error_message(env) || 'incomplete' };
      const members = core ? outcome.require(core).map((literal) => formulas.get(literal)) : [];
      // Now and then it names a term that was not assumed.
      return { answer: 'unsat', core: members.every((member) => member !== undefined) ? members : assumptions };
    };
  }

  /** Steps that tell `found` of each way in which the atoms can hold, until it returns false. An atom that is left out is free. */
  allSat(atoms: msat_term[], found: (truths: (boolean | undefined)[]) => boolean): void {
    const literals = atoms.map((atom) => this.literalFor(atom));
    const env = this.solver<msat_env>();
    this.assert(atoms.map((atom, i) => msat.make_or(env, msat.make_not(env, atom), literals[i] as msat_term)));
    steps.all_sat(env, [...new Set(literals)], (model) => {
      const truths = new Map(
        model.map((literal) =>
          msat.term_is_not(env, literal) ? [msat.term_get_arg(literal, 0), false] : [literal, true],
        ),
      );
      return Number(found(literals.map((literal) => truths.get(literal))));
    });
  }

  /** Steps that check the formulas together. If they conflict: the text of the interpolant after each but the last. */
  interpolate(formulas: msat_term[]): Reader<Verdict<msat_term> & { texts: string[] }> {
    const env = this.solver<msat_env>();
    const groups = formulas.map((formula) => {
      const group = msat.create_itp_group(env);
      steps.set_itp_group(env, group);
      this.assert([formula]);
      return group;
    });
    const read = this.check([]);
    const interpolants = groups.slice(1).map((_, i) => steps.get_interpolant(env, groups.slice(0, i + 1)));
    return (outcome) => {
      const verdict = read(outcome);
      const terms = verdict.answer === 'unsat' ? interpolants.map((step) => outcome.require(step)) : [];
      return { ...verdict, texts: terms.map((term) => msat.to_smtlib2_term(env, term)) };
    };
  }

  valuesOf(terms: readonly msat_term[], types: readonly Type[]): Reading[] {
    const model = msat.get_model(this.solver());
    return runJob(this.context, Infinity, true, () => {
      const found = terms.map((term) => steps.model_eval(model, term));
      return (outcome) => found.map((step, i) => (values) => this.read(values, outcome.get(step), types[i] as Type));
    });
  }

  private read(values: Values, value: msat_term, type: Type): Z3_ast {
    const { context } = this;
    if (type.kind === 'array') {
      const [index, element] = type.parts as [Type, Type];
      const part = (term: msat_term, position: number, as: Type): Z3_ast =>
        this.read(values, msat.term_get_arg(term, position), as);
      const entries: [Z3_ast[], Z3_ast][] = [];
      let rest = value;
      for (; msat.term_is_array_write(context, rest); rest = msat.term_get_arg(rest, 0))
        entries.push([[part(rest, 1, index)], part(rest, 2, element)]);
      return values.array(
        type,
        msat.term_is_array_const(context, rest) ? part(rest, 0, element) : values.any(element),
        entries.reverse(),
      );
    }
    if (msat.term_is_true(context, value) || msat.term_is_false(context, value))
      return values.bool(msat.term_is_true(context, value));
    if (type.kind === 'datatype') {
      const name = msat.term_repr(value);
      return values.construct(
        type,
        type.constructors.findIndex(({ alias }) => alias === name),
        [],
      );
    }
    if (type.kind === 'uninterpreted') return values.element(type, `${msat.term_id(value)}`);
    if (type.kind === 'rounding') return values.parse(msat.to_smtlib2_term(context, value), type, new Map());
    if (!msat.term_is_number(context, value)) return values.unreadable(msat.term_repr(value));
    const text = msat.term_to_number(context, value);
    return type.kind === 'bool' ? values.bool(text === '1') : values.numeral(type, text);
  }

  statistics(): [string, number][] {
    const text = msat.get_search_stats(this.solver());
    return Array.from(text.matchAll(/:([\w.-]+) +([\d.]+)/g), ([, key = '', value]) => [key, Number(value)]);
  }

  close(): void {
    msat.destroy_env(this.context);
  }
}
