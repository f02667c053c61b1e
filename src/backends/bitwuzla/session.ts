import { addon } from '../../low-level/addon';
import {
  type Bitwuzla,
  BitwuzlaOption,
  BitwuzlaResult,
  type BitwuzlaSort,
  type BitwuzlaTerm,
  type BitwuzlaTermManager,
  BitwuzlaKind as Kind,
} from '../../low-level/generated/bitwuzla-types';
import type { Z3_ast } from '../../low-level/generated/z3-types';
import { type Reader, runJob } from '../../low-level/jobs';
import { outOfRange } from '../../terms/checks';
import type { Builder } from '../builder';
import type { Node, Type, Unknown } from '../nodes';
import { type Profile, type Reading, Session, type Verdict } from '../session';
import type { Values } from '../values';
import { bitwuzla, conversionKinds, indexedKinds, kinds, load, roundingModes, steps } from './operators';

/** Bitwuzla gives a function as one lambda for each parameter. */
function textOf(value: BitwuzlaTerm): string {
  const params: string[] = [];
  let body = value;
  while (bitwuzla.term_get_kind(body) === Kind.BITWUZLA_KIND_LAMBDA) {
    const [variable, rest] = bitwuzla.term_get_children(body) as [BitwuzlaTerm, BitwuzlaTerm];
    params.push(`(${bitwuzla.term_to_string(variable)} ${bitwuzla.sort_to_string(bitwuzla.term_get_sort(variable))})`);
    body = rest;
  }
  const text = bitwuzla.term_to_string(body);
  return params.length > 0 ? `(lambda (${params.join(' ')}) ${text})` : text;
}

export class BitwuzlaSession extends Session<BitwuzlaTerm, BitwuzlaSort> {
  declare readonly context: BitwuzlaTermManager;

  constructor(build: Builder) {
    load();
    super('Bitwuzla', bitwuzla.term_manager_new(), build);
  }

  static describe(): { version: string; lacks: number } {
    load();
    return { version: bitwuzla.version().replace(/-.*/, ''), lacks: 0 };
  }

  protected makeSort({ kind, sizes: [first = 0, second = 0], parts }: Type): BitwuzlaSort | undefined {
    const { context } = this;
    if (kind === 'bool') return bitwuzla.mk_bool_sort(context);
    if (kind === 'bitvec') return bitwuzla.mk_bv_sort(context, BigInt(first));
    if (kind === 'float') return bitwuzla.mk_fp_sort(context, BigInt(first), BigInt(second));
    if (kind === 'rounding') return bitwuzla.mk_rm_sort(context);
    if (kind !== 'array' || parts.length !== 2 || parts[0]?.kind === 'array') return undefined;
    return bitwuzla.mk_array_sort(context, ...(parts.map((part) => this.sortOf(part)) as [BitwuzlaSort, BitwuzlaSort]));
  }

  protected declare({ alias, domain, range }: Unknown): BitwuzlaTerm {
    const [params, result] = [domain.map((type) => this.sortOf(type)), this.sortOf(range)];
    return bitwuzla.mk_const(
      this.context,
      params.length > 0 ? bitwuzla.mk_fun_sort(this.context, params, result) : result,
      alias,
    );
  }

  protected apply(node: Node, args: BitwuzlaTerm[]): BitwuzlaTerm | undefined {
    const { context } = this;
    const { op, type } = node;
    const kind = kinds.get(op);
    if (kind !== undefined) return bitwuzla.mk_term(context, kind, args);
    const indexed = indexedKinds.get(op) ?? conversionKinds.get(op);
    if (indexed !== undefined)
      return bitwuzla.mk_term_indexed(
        context,
        indexed,
        args,
        (indexedKinds.has(op) ? node.params : type.sizes).map(BigInt),
      );
    if (node.unknown) {
      const symbol = this.symbolOf(node.unknown);
      return args.length > 0 ? bitwuzla.mk_term(context, Kind.BITWUZLA_KIND_APPLY, [symbol, ...args]) : symbol;
    }
    if (op === 'true' || op === 'false') return bitwuzla[`mk_${op}`](context);
    if (op === 'numeral') return bitwuzla.mk_bv_value(context, this.sortOf(type), node.text, 10);
    if (op === 'bound') return bitwuzla.mk_var(context, this.sortOf(type), `b${node.param(0)}`);
    if (op === 'const') return bitwuzla.mk_const_array(context, this.sortOf(type), args[0] as BitwuzlaTerm);
    const mode = roundingModes.get(op);
    return mode === undefined ? undefined : bitwuzla.mk_rm_value(context, mode);
  }

  protected makeSolver({ assumes, options }: Profile): Bitwuzla {
    const settings = bitwuzla.options_new();
    for (const [name, value] of Object.entries({
      'produce-models': true,
      'produce-unsat-assumptions': assumes,
      ...options,
    })) {
      const option =
        BitwuzlaOption[`BITWUZLA_OPT_${name.toUpperCase().replaceAll('-', '_')}` as keyof typeof BitwuzlaOption];
      if (option === undefined) throw outOfRange('an option of Bitwuzla', name);
      if (typeof value === 'string') bitwuzla.set_option_mode(settings, option, value);
      else bitwuzla.set_option(settings, option, BigInt(value));
    }
    return bitwuzla.new(this.context, settings);
  }

  push(): void {
    steps.push(this.solver(), 1n);
  }

  pop(count: number): void {
    steps.pop(this.solver(), BigInt(count));
  }

  assert(formulas: BitwuzlaTerm[]): void {
    for (const formula of formulas) steps.assert(this.solver(), formula);
  }

  check(assumptions: BitwuzlaTerm[]): Reader<Verdict<BitwuzlaTerm>> {
    const result = steps.check_sat_assuming(this.solver(), assumptions);
    addon.followUp(BitwuzlaResult.BITWUZLA_UNSAT);
    const core = assumptions.length > 0 ? steps.get_unsat_assumptions(this.solver()) : undefined;
    return (outcome) => {
      if (outcome.get(result) === BitwuzlaResult.BITWUZLA_SAT) return { answer: 'sat' };
      if (outcome.get(result) !== BitwuzlaResult.BITWUZLA_UNSAT) return { answer: 'unknown', reason: 'incomplete' };
      return { answer: 'unsat', core: core ? outcome.require(core) : [] };
    };
  }

  valuesOf(terms: readonly BitwuzlaTerm[], types: readonly Type[]): Reading[] {
    return runJob(this.context, Infinity, true, () => {
      const found = terms.map((term) => steps.get_value(this.solver(), term));
      return (outcome) => found.map((step, i) => (values) => this.read(values, outcome.get(step), types[i] as Type));
    });
  }

  private read(values: Values, value: BitwuzlaTerm, type: Type): Z3_ast {
    if (type.kind === 'bool') return values.bool(bitwuzla.term_value_get_bool(value));
    if (type.kind === 'bitvec' || type.kind === 'float')
      return values.numeral(type, `${BigInt(`0b${bitwuzla.term_value_get_str(value)}`)}`);
    if (type.kind !== 'array') return values.parse(textOf(value), type, new Map());
    const [index, element] = type.parts as [Type, Type];
    const entries: [Z3_ast[], Z3_ast][] = [];
    for (let rest = value; ; ) {
      const [inner, at, stored] = bitwuzla.term_get_children(rest) as [BitwuzlaTerm, BitwuzlaTerm?, BitwuzlaTerm?];
      if (at === undefined || stored === undefined)
        return values.array(type, this.read(values, inner, element), entries.reverse());
      entries.push([[this.read(values, at, index)], this.read(values, stored, element)]);
      rest = inner;
    }
  }

  statistics(): [string, number][] {
    const { keys, values } = bitwuzla.get_statistics(this.solver());
    return keys
      .map((key, i): [string, number] => [key, Number.parseFloat(values[i] ?? '')])
      .filter(([, value]) => !Number.isNaN(value));
  }

  close(): void {
    bitwuzla.term_manager_delete(this.context);
  }
}
