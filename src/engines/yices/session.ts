import { addon } from '../../low-level/addon';
import {
  type context_t,
  type model_t,
  smt_status_t,
  type term_t,
  type type_t,
  type yices_instance,
  yval_tag_t,
} from '../../low-level/generated/yices-types';
import type { Z3_ast } from '../../low-level/generated/z3-types';
import { type Reader, type Recorded, runJob } from '../../low-level/jobs';
import { type Profile, type Reading, Session, type Verdict } from '../sessions/session';
import { translating } from '../sessions/translating-engine';
import { DEFINED_ARRAYS, Feature, Theory, theoryNames } from '../theories';
import type { Builder } from '../translation/builder';
import { isCommon, logicOf } from '../translation/logics';
import type { Node, Type, Unknown } from '../translation/nodes';
import type { Table, Values } from '../translation/values';
import { load, operators, steps, yices } from './operators';

/** It has no constant arrays, and cannot evaluate functions of arrays. Its solver for nonlinear problems is unreliable with functions. */
const weakness = (theories: number): number =>
  Feature.arrayEquality |
  (theories & Theory.nonlinear ? Theory.functions : 0) |
  (theories & DEFINED_ARRAYS ? DEFINED_ARRAYS : 0);

class YicesSession extends Session<term_t, type_t> {
  declare readonly context: yices_instance;
  /** For each open scope, whether Yices has it: it refuses to push when it is unsatisfiable already. */
  private scopes: boolean[] = [];
  private newScopes: Recorded<boolean>[] = [];
  /** MCSAT, its solver for nonlinear problems, takes no assumptions, so they are asserted in a scope that the next job closes. */
  private hasAssumedScope = false;
  private readonly isNonlinear: boolean;

  constructor(build: Builder, theories: number) {
    load();
    super('Yices', yices.open_instance(), build, theories, weakness);
    this.isNonlinear = (theories & Theory.nonlinear) !== 0;
  }

  static describe(): { version: string; lacks: number } {
    load();
    const instance = yices.open_instance();
    const found = { version: yices.build_info(instance).rv, lacks: yices.has_mcsat(instance) ? 0 : Theory.nonlinear };
    yices.exit(instance);
    return found;
  }

  /** An instance that has met a fatal error refuses every call. */
  override suits(theories: number): boolean {
    try {
      yices.num_terms(this.context);
    } catch {
      return false;
    }
    return super.suits(theories);
  }

  protected makeSort(type: Type): type_t | undefined {
    const { context } = this;
    const { kind, sizes, constructors } = type;
    if (kind === 'bool' || kind === 'int' || kind === 'real') return yices[`${kind}_type`](context);
    if (kind === 'bitvec') return yices.bv_type(context, sizes[0] as number);
    if (kind === 'uninterpreted') return yices.new_uninterpreted_type(context);
    if (kind === 'array') return this.functionType(type.parts);
    if (kind !== 'datatype') return undefined;
    const fields = constructors.flatMap((constructor) => constructor.fields.map((field) => this.sortOf(field)));
    return fields.length > 0 ? yices.tuple_type(context, fields) : yices.new_scalar_type(context, constructors.length);
  }

  private functionType(parts: readonly Type[]): type_t {
    const sorts = parts.map((part) => this.sortOf(part));
    const range = sorts.pop() as type_t;
    return sorts.length > 0 ? yices.function_type(this.context, sorts, range) : range;
  }

  protected declare({ domain, range }: Unknown): term_t {
    return yices.new_uninterpreted_term(this.context, this.functionType([...domain, range]));
  }

  protected apply(node: Node, args: term_t[]): term_t | undefined {
    const { context } = this;
    if (node.unknown) {
      const symbol = this.symbolOf(node.unknown);
      return args.length > 0 ? yices.application(context, symbol, args) : symbol;
    }
    if (node.op !== 'construct') return operators.get(node.op)?.(context, args, node);
    return args.length > 0
      ? yices.tuple(context, args)
      : yices.constant(context, this.sortOf(node.type), node.param(0));
  }

  protected makeSolver({ theories, incremental, assumes, isDifference, options }: Profile): context_t {
    const { context } = this;
    const config = yices.new_config(context);
    // MCSAT takes some of these, but crashes on them.
    const beyondMcsat = this.isNonlinear
      ? theoryNames(theories & (Theory.bitVectors | Theory.arrays | Theory.records | Theory.uninterpretedSorts))
      : [];
    if (beyondMcsat.length > 0) this.refuse(`nonlinear arithmetic together with ${beyondMcsat.join(' or ')}`);
    if (this.isNonlinear) yices.set_config(context, config, 'solver-type', 'mcsat');
    else if (isCommon(theories)) yices.default_config_for_logic(context, config, logicOf(theories, isDifference));
    // Only then does it consider its solvers for differences.
    if (isDifference) yices.set_config(context, config, 'arith-solver', 'auto');
    yices.set_config(context, config, 'mode', incremental || assumes ? 'push-pop' : 'one-shot');
    for (const [name, value] of Object.entries(options)) yices.set_config(context, config, name, `${value}`);
    [this.scopes, this.newScopes, this.hasAssumedScope] = [[], [], false];
    return yices.new_context(context, config);
  }

  private finishLastCheck(): void {
    if (!this.hasAssumedScope) return;
    this.hasAssumedScope = false;
    this.pop(1);
  }

  push(): void {
    this.finishLastCheck();
    this.newScopes.push(steps.push_unless_unsat(this.context, this.solver()));
  }

  pop(count: number): void {
    this.finishLastCheck();
    for (const isOpen of this.scopes.splice(-count)) if (isOpen) steps.pop(this.context, this.solver());
  }

  assert(formulas: term_t[]): void {
    this.finishLastCheck();
    steps.assert_formulas(this.context, this.solver(), formulas);
  }

  check(assumptions: term_t[]): Reader<Verdict<term_t>> {
    const { context } = this;
    this.finishLastCheck();
    const isNative = assumptions.length > 0 && !this.isNonlinear;
    if (assumptions.length > 0 && !isNative) {
      this.push();
      this.assert(assumptions);
      this.hasAssumedScope = true;
    }
    const status = isNative
      ? steps.check_context_with_assumptions(context, this.solver(), null, assumptions)
      : steps.check_context(context, this.solver(), null);
    addon.followUp(smt_status_t.STATUS_UNSAT);
    const core = isNative ? steps.get_unsat_core(context, this.solver()) : undefined;
    return (outcome) => {
      for (const step of this.newScopes.splice(0)) this.scopes.push(outcome.get(step));
      if (outcome.get(status) === smt_status_t.STATUS_SAT) return { answer: 'sat' };
      if (outcome.get(status) !== smt_status_t.STATUS_UNSAT) return { answer: 'unknown', reason: 'incomplete' };
      return { answer: 'unsat', core: core ? outcome.require(core) : assumptions };
    };
  }

  valuesOf(terms: readonly term_t[], types: readonly Type[]): Reading[] {
    const { context } = this;
    const model = yices.get_model(context, this.solver(), 1);
    return runJob(context, Infinity, true, () => {
      const found = terms.map((term) => steps.get_value(context, model, term));
      return (outcome) =>
        found.map((step, i) => (values) => this.read(values, model, outcome.get(step), types[i] as Type));
    });
  }

  private read(values: Values, model: model_t, value: number, type: Type): Z3_ast {
    const { context } = this;
    const readAll = (items: number[], types: Type[]): Z3_ast[] =>
      items.map((item, i) => this.read(values, model, item, types[i] as Type));
    switch (yices.val_tag(context, value)) {
      case yval_tag_t.YVAL_BOOL:
        return values.bool(yices.val_get_bool(context, model, value) !== 0);
      case yval_tag_t.YVAL_RATIONAL:
        return values.numeral(type, yices.val_get_mpq(context, model, value));
      case yval_tag_t.YVAL_ALGEBRAIC:
        return values.algebraic(type, yices.val_get_algebraic_number(context, model, value));
      case yval_tag_t.YVAL_BV:
        return values.numeral(type, `${BigInt(`0b${yices.val_get_bv(context, model, value).reverse().join('')}`)}`);
      case yval_tag_t.YVAL_SCALAR: {
        const { val } = yices.val_get_scalar(context, model, value);
        return type.kind === 'datatype' ? values.construct(type, val, []) : values.element(type, val);
      }
      case yval_tag_t.YVAL_TUPLE:
        return values.construct(
          type,
          0,
          readAll(yices.val_expand_tuple(context, model, value), type.constructors[0]?.fields ?? []),
        );
      case yval_tag_t.YVAL_FUNCTION: {
        const open = (array: number): Table<number> => {
          const { def, v: mappings } = yices.val_expand_function(context, model, array);
          const entries = mappings.map((mapping) => yices.val_expand_mapping(context, model, mapping));
          return { width: type.parts.length - 1, otherwise: def, entries: entries.map(({ tup, val }) => [tup, val]) };
        };
        return values.array(type, value, open, (part, as) => this.read(values, model, part, as));
      }
      default:
        return values.any(type);
    }
  }

  statistics(): [string, number][] {
    return [['terms', yices.num_terms(this.context)]];
  }

  close(): void {
    yices.exit(this.context);
  }
}

export const backend = translating(YicesSession);
