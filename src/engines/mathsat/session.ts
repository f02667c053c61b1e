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
import { type Profile, type Reading, Session, type Verdict } from '../sessions/session';
import { translating } from '../sessions/translating-engine';
import { DEFINED_ARRAYS, Feature, Theory } from '../theories';
import type { Builder } from '../translation/builder';
import { byRows } from '../translation/expansions';
import { isMode, type Mode, modes, roundingModes } from '../translation/float-rules';
import { isCommon, logicOf } from '../translation/logics';
import type { Node, Type, Unknown } from '../translation/nodes';
import type { Table, Values } from '../translation/values';
import { floatSubstitute } from './floats';
import { floatSizes, load, msat, operators, steps, type Terms } from './operators';

/** Our own terms settle the open cases of these operators. It crashes unless it may fix a result for a float out of range. */
const standardOptions = {
  model_generation: true,
  'theory.bv.div_by_zero_mode': 1,
  'theory.fp.to_bv_overflow_mode': 0,
  // That search moves integers after disequalities and other theories have been settled, and so spoils the model.
  'theory.la.laz_internal_branch_and_bound': false,
};

/**
 * Its solver for nonlinear problems is unreliable with functions. Its models lose cells whose index is of an
 * uninterpreted sort, so beside arrays those sorts are integers. It gets constant arrays wrong, and its
 * models of functions that return arrays.
 */
const weakness = (theories: number): number =>
  Feature.arrayResults |
  (theories & Theory.nonlinear ? Theory.functions : 0) |
  (theories & Theory.arrays ? theories & Theory.uninterpretedSorts : 0) |
  (theories & (DEFINED_ARRAYS | Feature.manyIndices | Feature.arrayEquality) ? DEFINED_ARRAYS : 0);

/** Its own enumerations go wrong beside arrays and floats, so they are bit-vectors, as are rounding modes. */
const membersOf = ({ kind, constructors }: Type): number => (kind === 'rounding' ? modes.length : constructors.length);

const widthOf = (type: Type): number => Math.max(1, Math.ceil(Math.log2(membersOf(type))));

/** The session's own environment holds the terms. Each solver is another that shares them. */
/** Z3's parser does not know `((_ divisible n) x)` by default. */
const withoutDivisible = (text: string): string =>
  text.replace(/\(\(_ divisible (\d+)\) /g, '(select (lambda ((x Int)) (= (mod x $1) 0)) ');

class MathsatSession extends Session<msat_term, msat_type> {
  declare readonly context: msat_env;
  /** It assumes only constants, and its models ignore those that no assertion has. So each formula gets a constant that implies it, from `scope` on. */
  private readonly proxies = new Map<msat_term, { proxy: msat_term; scope: number | undefined }>();
  private definedProxies: msat_term[][] = [[]];

  constructor(build: Builder, theories: number) {
    load();
    super('MathSAT', msat.create_env(msat.create_config()), build, theories, weakness);
  }

  static describe(): { version: string; lacks: number } {
    load();
    return { version: /\d+\.\d+\.\d+/.exec(msat.get_version())?.[0] ?? '', lacks: 0 };
  }

  protected makeSort(type: Type): msat_type | undefined {
    const { context } = this;
    const { kind, sizes, parts, alias } = type;
    if (kind === 'bool') return msat.get_bool_type(context);
    if (kind === 'int') return msat.get_integer_type(context);
    if (kind === 'real') return msat.get_rational_type(context);
    if (kind === 'bitvec') return msat.get_bv_type(context, sizes[0] as number);
    if (kind === 'float') return msat.get_fp_type(context, ...floatSizes(sizes));
    if (kind === 'uninterpreted') {
      if (!(this.spelledOut & Theory.uninterpretedSorts)) return msat.get_simple_type(context, alias);
      this.added |= Theory.integers;
      return msat.get_integer_type(context);
    }
    if (membersOf(type) > 0) {
      this.added |= Theory.bitVectors;
      return msat.get_bv_type(context, widthOf(type));
    }
    if (kind !== 'array' || parts[0]?.kind === 'array') return undefined;
    return msat.get_array_type(context, this.innerSort(parts[0] as Type), this.innerSort(this.build.types.rowOf(type)));
  }

  /** MathSAT has no Booleans inside arrays or as arguments, so there they are bits. */
  private innerSort(type: Type): msat_type {
    if (type.kind !== 'bool') return this.sortOf(type);
    this.added |= Theory.bitVectors;
    return this.sortOf(this.build.types.bitvec(1));
  }

  protected override substituteFor(node: Node): Node | undefined {
    return super.substituteFor(node) ?? floatSubstitute(this.build, node) ?? byRows(this.build, node);
  }

  private member(type: Type, position: number): msat_term {
    this.sortOf(type);
    return msat.make_bv_int_number(this.context, position, widthOf(type));
  }

  /** An unknown member of an enumeration whose bits are beyond the last is the last. */
  private inRange(term: msat_term, type: Type): msat_term {
    if (membersOf(type) === 0) return term;
    const last = this.member(type, membersOf(type) - 1);
    return msat.make_term_ite(this.context, msat.make_bv_ult(this.context, term, last), term, last);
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
    if (node.unknown)
      return this.inRange(
        msat.make_term(context, this.symbolOf(node.unknown) as unknown as msat_decl, inner),
        node.type,
      );
    if (node.op === 'store') return msat.make_array_write(context, ...inner);
    if (node.op === 'construct') return this.member(node.type, node.param(0));
    if (isMode(node.op)) return this.member(node.type, modes.indexOf(node.op));
    if (node.op !== 'select') return undefined;
    const element = msat.make_array_read(context, inner[0], inner[1]);
    return node.type.kind === 'bool' ? msat.make_eq(context, element, bit(1)) : this.inRange(element, node.type);
  }

  protected makeSolver({ theories, options: given, task }: Profile): msat_env {
    // Its eager solver for bit-vectors makes no proofs.
    const options = task === 'interpolants' ? { 'theory.bv.eager': false, ...given, interpolation: true } : given;
    // Its models for these are often wrong.
    if (theories & Theory.nonlinear && theories & Theory.arrays)
      this.refuse('nonlinear arithmetic together with arrays');
    // Its settings for a logic switch off the theories that the logic lacks.
    const config =
      isCommon(theories) && !options.interpolation
        ? msat.create_default_config(logicOf(theories))
        : msat.create_config();
    for (const [name, value] of Object.entries({ ...standardOptions, ...options }))
      msat.set_option(config, name, `${value}`);
    this.forgetProxies(0);
    this.definedProxies = [[]];
    return msat.create_shared_env(config, this.context);
  }

  /** Where it combines theories, a second check can crash it, and now and then a model is wrong. */
  override isFragile(theories: number): boolean {
    return (theories & (Theory.arrays | Theory.functions | Theory.enumerations)) !== 0;
  }

  private forgetProxies(fromScope: number): void {
    for (const formula of this.definedProxies.splice(fromScope).flat())
      Object.assign(this.proxies.get(formula) ?? {}, { scope: undefined });
  }

  private literalFor(formula: msat_term): msat_term {
    const { context } = this;
    let entry = this.proxies.get(formula);
    if (!entry) {
      entry = { proxy: this.termOf(this.build.fresh(this.build.types.bool)), scope: undefined };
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

  override allSat(atoms: msat_term[], found: (truths: (boolean | undefined)[]) => boolean): void {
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

  override interpolants(formulas: msat_term[]): Reader<string[] | undefined> {
    const env = this.solver<msat_env>();
    // Destroying an environment can read freed clauses of a proof at its base level, so the proof gets a scope.
    this.push();
    const groups = formulas.map((formula) => {
      const group = msat.create_itp_group(env);
      steps.set_itp_group(env, group);
      this.assert([formula]);
      return group;
    });
    const read = this.check([]);
    const interpolants = groups.slice(1).map((_, i) => steps.get_interpolant(env, groups.slice(0, i + 1)));
    addon.followUp();
    this.pop(1);
    return (outcome) =>
      read(outcome).answer === 'unsat'
        ? interpolants.map((step) => withoutDivisible(msat.to_smtlib2_term(env, outcome.require(step))))
        : undefined;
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
      const open = (array: msat_term, index: Type): Table<msat_term> => {
        const entries: [msat_term[], msat_term][] = [];
        let rest = array;
        for (; msat.term_is_array_write(context, rest); rest = msat.term_get_arg(rest, 0))
          entries.push([[msat.term_get_arg(rest, 1)], msat.term_get_arg(rest, 2)]);
        const otherwise = msat.term_is_array_const(context, rest) ? msat.term_get_arg(rest, 0) : undefined;
        const count = membersOf(index);
        const cells =
          count === 0
            ? entries
            : entries.filter(([at]) => Number(msat.term_to_number(context, at[0] as msat_term)) < count);
        return { otherwise, entries: cells.reverse() };
      };
      return values.array(type, value, open, (part, as) => this.read(values, part, as));
    }
    if (msat.term_is_true(context, value) || msat.term_is_false(context, value))
      return values.bool(msat.term_is_true(context, value));
    if (type.kind === 'uninterpreted') return values.element(type, Number(msat.term_id(value)));
    if (!msat.term_is_number(context, value)) return values.unreadable(msat.term_repr(value));
    const text = msat.term_to_number(context, value);
    const position = Math.min(Number(text), membersOf(type) - 1);
    if (type.kind === 'datatype') return values.construct(type, position, []);
    if (type.kind === 'rounding') return roundingModes[modes[position] as Mode](values.context);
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

export const backend = translating(MathsatSession);
