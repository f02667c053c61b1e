import { addon } from '../../low-level/addon';
import {
  type Cvc5,
  type Cvc5DatatypeConstructor,
  type Cvc5Sort,
  type Cvc5Term,
  type Cvc5TermManager,
  Cvc5Kind as Kind,
} from '../../low-level/generated/cvc5-types';
import type { Reader } from '../../low-level/jobs';
import { hold } from '../../low-level/lifetime';
import { type Profile, type Reading, Session, type Verdict } from '../sessions/session';
import { translating } from '../sessions/translating-engine';
import { ARITHMETIC, DEFINED_ARRAYS, FEATURES, Feature, Theory, Z3_ONLY } from '../theories';
import type { Builder } from '../translation/builder';
import { byRows } from '../translation/expansions';
import { logicOf } from '../translation/logics';
import type { Node, Type, Unknown } from '../translation/nodes';
import { reachable } from '../translation/types';
import { conversionKinds, cvc5, indexedKinds, kinds, load, roundingModes, steps } from './operators';
import { isWrapped, ValueReader } from './values';

/** It has constant arrays only of literals, and cannot compare those. */
function weakness(theories: number): number {
  const lacking = Feature.constantArrays | Feature.mappedArrays;
  if (theories & Feature.quantifiedArrays) return theories & lacking ? lacking : 0;
  const isCompared = theories & DEFINED_ARRAYS && theories & Feature.arrayEquality;
  return isCompared || theories & (lacking | Feature.manyIndices) ? DEFINED_ARRAYS : 0;
}

const isRealAlgebra = (theories: number): boolean =>
  (theories & ~FEATURES) === (Theory.quantifiers | Theory.reals | Theory.nonlinear);

/** With the theories that it uses to solve others. Integers keep irrational numbers out of the models of quantifiers. */
function widened(theories: number): number {
  const { bitVectors, floats, reals, strings, finiteSets, integers, functions, nonlinear } = Theory;
  const isMixed = theories & (bitVectors | floats) && theories & ARITHMETIC;
  return (
    theories |
    (theories & (strings | finiteSets) ? integers | functions : 0) |
    (theories & Theory.quantifiers && theories & nonlinear && !isRealAlgebra(theories) ? integers : 0) |
    (isMixed ? integers | functions : 0) |
    (theories & floats && theories & reals ? nonlinear : 0)
  );
}

class Cvc5Session extends Session<Cvc5Term, Cvc5Sort> {
  declare readonly context: Cvc5TermManager;
  private readonly datatypes = new Map<Type, Cvc5Sort>();
  private readonly reader = new ValueReader(this.context, this.build.types, (sort) => this.typeOf(sort));

  constructor(build: Builder, theories: number) {
    load();
    super('cvc5', cvc5.term_manager_new(), build, theories, weakness);
  }

  static describe(): { version: string; lacks: number } {
    load();
    const manager = cvc5.term_manager_new();
    const version = cvc5.get_version(cvc5.new(manager)).replace(/-.*/, '');
    cvc5.term_manager_delete(manager);
    return { version, lacks: 0 };
  }

  protected makeSort(type: Type): Cvc5Sort | undefined {
    const { context } = this;
    const [first = 0, second = 0] = type.sizes;
    const part = (position: number): Cvc5Sort => this.sortOf(type.parts[position] as Type);
    const makers: Partial<Record<Type['kind'], () => Cvc5Sort | undefined>> = {
      bool: () => cvc5.get_boolean_sort(context),
      int: () => cvc5.get_integer_sort(context),
      real: () => cvc5.get_real_sort(context),
      bitvec: () => cvc5.mk_bv_sort(context, first),
      float: () => cvc5.mk_fp_sort(context, first, second),
      rounding: () => cvc5.get_rm_sort(context),
      array: () =>
        type.parts[0]?.kind === 'array'
          ? undefined
          : cvc5.mk_array_sort(
              context,
              this.indexSort(type.parts[0] as Type),
              this.sortOf(this.build.types.rowOf(type)),
            ),
      uninterpreted: () => cvc5.mk_uninterpreted_sort(context, type.alias),
      datatype: () => this.datatypes.get(type) ?? this.declareDatatypes(type),
      string: () => cvc5.get_string_sort(context),
      sequence: () => cvc5.mk_sequence_sort(context, part(0)),
      set: () => cvc5.mk_set_sort(context, part(0)),
    };
    return makers[type.kind]?.();
  }

  private indexSort(type: Type): Cvc5Sort {
    if (!isWrapped(type)) return this.sortOf(type);
    this.added |= Theory.records;
    return cvc5.mk_tuple_sort(this.context, [this.sortOf(type)]);
  }

  /** Together with those that it is mutually recursive with. */
  private declareDatatypes(type: Type): Cvc5Sort | undefined {
    const { context } = this;
    const group = [...reachable(type)].filter((other) => reachable(other).has(type));
    if (group.some(({ kind }) => kind !== 'datatype')) return undefined;
    const decls = group.map(({ alias, constructors }) => {
      const decl = cvc5.mk_dt_decl(context, alias, false);
      for (const constructor of constructors) {
        const added = cvc5.mk_dt_cons_decl(context, constructor.alias);
        for (const [i, field] of constructor.fields.entries()) {
          const name = `${constructor.alias}f${i}`;
          if (group.includes(field)) cvc5.dt_cons_decl_add_selector_unresolved(added, name, field.alias);
          else cvc5.dt_cons_decl_add_selector(added, name, this.sortOf(field));
        }
        cvc5.dt_decl_add_constructor(decl, added);
      }
      return decl;
    });
    for (const [i, sort] of cvc5.mk_dt_sorts(context, decls).entries())
      this.datatypes.set(group[i] as Type, hold(sort));
    return this.datatypes.get(type);
  }

  protected declare({ alias, domain, range }: Unknown): Cvc5Term {
    const [params, result] = [domain.map((type) => this.sortOf(type)), this.sortOf(range)];
    return cvc5.mk_const(
      this.context,
      params.length > 0 ? cvc5.mk_fun_sort(this.context, params, result) : result,
      alias,
    );
  }

  protected override substituteFor(node: Node): Node | undefined {
    return super.substituteFor(node) ?? byRows(this.build, node);
  }

  protected override operandsOf(node: Node): readonly Node[] {
    if (!node.patterns) return super.operandsOf(node);
    for (const { theories } of node.patterns) this.added |= theories & ~node.theories & ~Z3_ONLY;
    return [...node.args, ...node.patterns];
  }

  protected apply(node: Node, args: Cvc5Term[]): Cvc5Term | undefined {
    const { context } = this;
    const { op, type, text, params } = node;
    if (op === 're.loop' && params.length !== 2) return this.openLoop(node, args);
    if (op === 'str.indexof' && args.length === 2) args.push(cvc5.mk_integer(context, '0'));
    if ((op === 'select' || op === 'store') && isWrapped(node.arg(1).type))
      args[1] = cvc5.mk_tuple(context, args.slice(1, 2));
    const kind = kinds.get(op);
    if (kind !== undefined) return cvc5.mk_term(context, kind, args);
    const indexed = indexedKinds.get(op) ?? conversionKinds.get(op);
    if (indexed !== undefined)
      return cvc5.mk_term_from_op(
        context,
        cvc5.mk_op(context, indexed, indexedKinds.has(op) ? params : type.sizes),
        args,
      );
    const mode = roundingModes.get(op);
    if (mode !== undefined) return cvc5.mk_rm(context, mode);
    switch (op) {
      case 'apply': {
        const symbol = this.symbolOf(node.unknown as Unknown);
        return args.length > 0 ? cvc5.mk_term(context, Kind.CVC5_KIND_APPLY_UF, [symbol, ...args]) : symbol;
      }
      case 'true':
      case 'false':
        return cvc5.mk_boolean(context, op === 'true');
      case 'numeral':
        if (type.kind === 'bitvec') return cvc5.mk_bv(context, node.width, text, 10);
        return type.kind === 'int' ? cvc5.mk_integer(context, text) : cvc5.mk_real(context, text);
      case 'string':
        return cvc5.mk_string_from_char32(context, params);
      case 'str.empty':
        return type.kind === 'string'
          ? cvc5.mk_string(context, '', false)
          : cvc5.mk_empty_sequence(context, this.sortOf(type.parts[0] as Type));
      case 'set.empty':
        return cvc5.mk_empty_set(context, this.sortOf(type));
      case 'const':
        return this.constantArray(node, args[0] as Cvc5Term);
      case 'bound':
        return cvc5.mk_var(context, this.sortOf(type), `b${params[0]}`);
      case 'pattern':
        return cvc5.mk_term(context, Kind.CVC5_KIND_INST_PATTERN, args);
      case 'forall':
      case 'exists': {
        const patterns = args.splice(node.args.length);
        return cvc5.mk_term(context, op === 'forall' ? Kind.CVC5_KIND_FORALL : Kind.CVC5_KIND_EXISTS, [
          cvc5.mk_term(context, Kind.CVC5_KIND_VARIABLE_LIST, args.slice(0, -1)),
          ...args.slice(-1),
          ...(patterns.length > 0 ? [cvc5.mk_term(context, Kind.CVC5_KIND_INST_PATTERN_LIST, patterns)] : []),
        ]);
      }
      default:
        return this.applyToDatatype(node, args);
    }
  }

  private constantArray(node: Node, element: Cvc5Term): Cvc5Term {
    const sort = this.sortOf(node.type);
    this.added |= Feature.literalArrays;
    try {
      return cvc5.mk_const_array(this.context, sort, element);
    } catch {
      return this.refuse('a constant array of a bound variable');
    }
  }

  /** At least so many times. */
  private openLoop({ params }: Node, args: Cvc5Term[]): Cvc5Term | undefined {
    const { context } = this;
    if (params.length !== 1) return undefined;
    const least = cvc5.mk_term_from_op(context, cvc5.mk_op(context, Kind.CVC5_KIND_REGEXP_REPEAT, params), args);
    return cvc5.mk_term(context, Kind.CVC5_KIND_REGEXP_CONCAT, [
      least,
      cvc5.mk_term(context, Kind.CVC5_KIND_REGEXP_STAR, args),
    ]);
  }

  private applyToDatatype(node: Node, args: Cvc5Term[]): Cvc5Term | undefined {
    const constructorOf = (type: Type): Cvc5DatatypeConstructor =>
      cvc5.dt_get_constructor(cvc5.sort_get_datatype(this.sortOf(type)), node.param(0));
    const call = (kind: Kind, callee: Cvc5Term): Cvc5Term => cvc5.mk_term(this.context, kind, [callee, ...args]);
    if (node.op === 'construct')
      return call(Kind.CVC5_KIND_APPLY_CONSTRUCTOR, cvc5.dt_cons_get_term(constructorOf(node.type)));
    if (node.op === 'test')
      return call(Kind.CVC5_KIND_APPLY_TESTER, cvc5.dt_cons_get_tester_term(constructorOf(node.arg(0).type)));
    if (node.op !== 'access' && node.op !== 'update') return undefined;
    const selector = cvc5.dt_cons_get_selector(constructorOf(node.arg(0).type), node.param(1));
    if (node.op === 'access') return call(Kind.CVC5_KIND_APPLY_SELECTOR, cvc5.dt_sel_get_term(selector));
    return call(Kind.CVC5_KIND_APPLY_UPDATER, cvc5.dt_sel_get_updater_term(selector));
  }

  protected makeSolver({ theories, incremental, assumes, isDifference, options }: Profile): Cvc5 {
    const solver = cvc5.new(this.context);
    const isQuantified = (theories & Theory.quantifiers) !== 0;
    // It makes constant arrays itself, as instances of quantifiers.
    const hasConstantArrays =
      (this.added & Feature.literalArrays) !== 0 || (isQuantified && (theories & Theory.arrays) !== 0);
    const defaults = {
      ...{ incremental, 'produce-models': true, 'produce-unsat-assumptions': assumes, verbosity: -1 },
      // Constant arrays, and floats of any size.
      ...{ 'arrays-exp': hasConstantArrays, 'fp-exp': true },
      // The size of a set over a finite sort.
      'sets-exp': (theories & Theory.finiteSets) !== 0,
      // Longer strings have no value, as reading them would block for long. The default is 65,536.
      'strings-model-max-len': 2 ** 20,
      // Without it, cvc5 rarely finds a model for a quantifier. It crashes on irrational numbers and sequences.
      mbqi: isQuantified && !isRealAlgebra(theories) && !(theories & Feature.sequences),
      // Otherwise a constant that equals a term with a quantifier gets that term for its value.
      ...(isQuantified ? { 'model-var-elim-uneval': false } : {}),
      // Otherwise it may leave a field of the wrong constructor without a value.
      ...(theories & Theory.datatypes ? { simplification: 'none' } : {}),
    };
    for (const [name, value] of Object.entries({ ...defaults, ...options })) cvc5.set_option(solver, name, `${value}`);
    cvc5.set_logic(solver, logicOf(widened(theories), isDifference));
    return solver;
  }

  push(): void {
    steps.push(this.solver(), 1);
  }

  pop(count: number): void {
    steps.pop(this.solver(), count);
  }

  assert(formulas: Cvc5Term[]): void {
    for (const formula of formulas) steps.assert_formula(this.solver(), formula);
  }

  check(assumptions: Cvc5Term[]): Reader<Verdict<Cvc5Term>> {
    const solver = this.solver<Cvc5>();
    const step = assumptions.length > 0 ? steps.check_sat_assuming(solver, assumptions) : steps.check_sat(solver);
    // Its result is an object, which a job cannot look into. After any other answer this step fails, unread.
    addon.followUp();
    const core = assumptions.length > 0 ? steps.get_unsat_assumptions(solver) : undefined;
    return (outcome) => {
      const result = outcome.get(step);
      if (cvc5.result_is_sat(result)) return { answer: 'sat' };
      if (cvc5.result_is_unsat(result)) return { answer: 'unsat', core: core ? outcome.require(core) : [] };
      return {
        answer: 'unknown',
        reason: cvc5.unknown_explanation_to_string(cvc5.result_get_unknown_explanation(result)).toLowerCase(),
      };
    };
  }

  valuesOf(terms: readonly Cvc5Term[], types: readonly Type[]): Reading[] {
    const found = terms.length > 0 ? cvc5.get_values(this.solver(), terms) : [];
    return found.map((value, i) => (values) => this.reader.read(values, value, types[i] as Type));
  }

  override universeOf(type: Type): Reading[] {
    const elements = cvc5.get_model_domain_elements(this.solver(), this.sortOf(type));
    return elements.map((element) => (values) => this.reader.read(values, element, type));
  }

  statistics(): [string, number][] {
    const statistics = cvc5.get_statistics(this.solver());
    const counters: [string, number][] = [];
    for (cvc5.stats_iter_init(statistics, true, false); cvc5.stats_iter_has_next(statistics); ) {
      const { rv: counter, name } = cvc5.stats_iter_next(statistics);
      if (cvc5.stat_is_int(counter)) counters.push([name, Number(cvc5.stat_get_int(counter))]);
      if (cvc5.stat_is_double(counter)) counters.push([name, cvc5.stat_get_double(counter)]);
    }
    return counters;
  }

  close(): void {
    cvc5.term_manager_delete(this.context);
  }
}

export const backend = translating(Cvc5Session);
