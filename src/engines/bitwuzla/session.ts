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
import { type Reader, runJob } from '../../low-level/jobs';
import { outOfRange } from '../../terms/guards/checks';
import { type Profile, type Reading, Session, type Verdict } from '../sessions/session';
import { translating } from '../sessions/translating-engine';
import { DEFINED_ARRAYS, Feature } from '../theories';
import type { Builder } from '../translation/builder';
import { byRows } from '../translation/expansions';
import type { Node, Type, Unknown } from '../translation/nodes';
import { bitwuzla, conversionKinds, indexedKinds, kinds, load, roundingModes, steps } from './operators';
import { ValueReader } from './values';

/** It cannot compare constant arrays. */
function weakness(theories: number): number {
  if (theories & Feature.quantifiedArrays) return theories & Feature.mappedArrays;
  const isCompared = theories & DEFINED_ARRAYS && theories & Feature.arrayEquality;
  return isCompared || theories & (Feature.mappedArrays | Feature.manyIndices) ? DEFINED_ARRAYS : 0;
}

class BitwuzlaSession extends Session<BitwuzlaTerm, BitwuzlaSort> {
  declare readonly context: BitwuzlaTermManager;
  private readonly reader = new ValueReader(this.context, this.build.types, (sort) => this.typeOf(sort));

  constructor(build: Builder, theories: number) {
    load();
    super('Bitwuzla', bitwuzla.term_manager_new(), build, theories, weakness);
  }

  static describe(): { version: string; lacks: number } {
    load();
    return { version: bitwuzla.version().replace(/-.*/, ''), lacks: 0 };
  }

  protected makeSort(type: Type): BitwuzlaSort | undefined {
    const { context } = this;
    const {
      kind,
      sizes: [first = 0, second = 0],
      parts: [index],
    } = type;
    if (kind === 'bool') return bitwuzla.mk_bool_sort(context);
    if (kind === 'bitvec') return bitwuzla.mk_bv_sort(context, BigInt(first));
    if (kind === 'float') return bitwuzla.mk_fp_sort(context, BigInt(first), BigInt(second));
    if (kind === 'rounding') return bitwuzla.mk_rm_sort(context);
    if (kind !== 'array' || !index || index.kind === 'array') return undefined;
    return bitwuzla.mk_array_sort(context, this.sortOf(index), this.sortOf(this.build.types.rowOf(type)));
  }

  protected override substituteFor(node: Node): Node | undefined {
    return super.substituteFor(node) ?? byRows(this.build, node);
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
      return (outcome) => found.map((step, i) => (values) => this.reader.read(values, outcome.get(step), types[i]));
    });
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

export const backend = translating(BitwuzlaSession);
