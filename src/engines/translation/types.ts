import { type Z3_context, type Z3_sort, Z3_sort_kind } from '../../low-level/generated/z3-types';
import { hold } from '../../low-level/lifetime';
import { isFiniteSetSort, Z3 } from '../../low-level/z3';
import { times } from '../../terms/guards/checks';
import { Feature, Theory, Z3_ONLY } from '../theories';
import type { Type, TypeKind } from './nodes';

const kinds = new Map<Z3_sort_kind, [TypeKind, number]>([
  [Z3_sort_kind.Z3_BOOL_SORT, ['bool', 0]],
  [Z3_sort_kind.Z3_INT_SORT, ['int', Theory.integers]],
  [Z3_sort_kind.Z3_REAL_SORT, ['real', Theory.reals]],
  [Z3_sort_kind.Z3_BV_SORT, ['bitvec', Theory.bitVectors]],
  [Z3_sort_kind.Z3_FLOATING_POINT_SORT, ['float', Theory.floats]],
  [Z3_sort_kind.Z3_ROUNDING_MODE_SORT, ['rounding', Theory.floats]],
  [Z3_sort_kind.Z3_ARRAY_SORT, ['array', Theory.arrays]],
  [Z3_sort_kind.Z3_UNINTERPRETED_SORT, ['uninterpreted', Theory.uninterpretedSorts]],
  [Z3_sort_kind.Z3_DATATYPE_SORT, ['datatype', 0]],
  [Z3_sort_kind.Z3_SEQ_SORT, ['sequence', Theory.strings | Feature.sequences]],
  [Z3_sort_kind.Z3_RE_SORT, ['regex', Theory.strings]],
]);

/** Every type that a value of this one can hold, itself included. */
export function reachable(type: Type): Set<Type> {
  const found = new Set([type]);
  for (const { parts, constructors } of found)
    for (const part of [...parts, ...constructors.flatMap(({ fields }) => fields)]) found.add(part);
  return found;
}

/** The types of an array's indices. */
export const domainOf = ({ parts }: Type): Type[] => parts.slice(0, -1);

export const rangeOf = ({ parts }: Type): Type => parts.at(-1) as Type;

/** Equal for equal lists of types. */
export const keyOf = (types: readonly Type[]): string => types.map(({ alias }) => alias).join();

/** How many elements an uninterpreted sort has. */
type Census = (sort: Type) => number;

/** How many values a type has; roughly, if they are very many. Without a census, the most that it can have. */
export function sizeOf(type: Type, census?: Census): number {
  const [first = 0, second = 0] = type.sizes;
  switch (type.kind) {
    case 'uninterpreted':
      return census?.(type) ?? Infinity;
    case 'bool':
      return 2;
    case 'rounding':
      return 5;
    case 'bitvec':
      return 2 ** first;
    case 'float':
      return 2 ** second * (2 ** first - 1) + 3;
    case 'set':
      return 2 ** sizeOf(rangeOf(type), census);
    case 'array': {
      const elements = sizeOf(rangeOf(type), census);
      return elements === 1 ? 1 : elements ** sizeOfAll(domainOf(type), census);
    }
    case 'datatype':
      return isRecursive(type)
        ? Infinity
        : type.constructors.reduce((sum, { fields }) => sum + sizeOfAll(fields, census), 0);
    default:
      return Infinity;
  }
}

export const sizeOfAll = (types: readonly Type[], census?: Census): number =>
  types.reduce((product, type) => product * sizeOf(type, census), 1);

export const isRecursive = (type: Type): boolean =>
  type.constructors.some(({ fields }) => fields.some((field) => reachable(field).has(type)));

function theoryOfDatatype(type: Type): number {
  if (type.constructors.every(({ fields }) => fields.length === 0)) return Theory.enumerations;
  return type.constructors.length === 1 && !isRecursive(type) ? Theory.records : Theory.datatypes;
}

/** The sorts of one context. Like the context's own wrappers, they last as long as it does. */
export class Types {
  private readonly known = new Map<Z3_sort, Type>();
  private readonly widths = new Map<number, Type>();
  /** Datatypes refer to each other, so their theories are summed when all have been read. */
  private unfinished: Type[] | undefined;
  readonly bool: Type;
  readonly int: Type;
  readonly real: Type;

  constructor(readonly context: Z3_context) {
    this.bool = this.of(Z3.mk_bool_sort(context));
    this.int = this.of(Z3.mk_int_sort(context));
    this.real = this.of(Z3.mk_real_sort(context));
  }

  bitvec(width: number): Type {
    const type = this.widths.get(width) ?? this.of(Z3.mk_bv_sort(this.context, width));
    this.widths.set(width, type);
    return type;
  }

  float(exponent: number, significand: number): Type {
    return this.of(Z3.mk_fpa_sort(this.context, exponent, significand));
  }

  get rounding(): Type {
    return this.of(Z3.mk_fpa_rounding_mode_sort(this.context));
  }

  /** What an array holds at its first index alone. */
  rowOf(array: Type): Type {
    const rest = domainOf(array)
      .slice(1)
      .map(({ sort }) => sort);
    return rest.length === 0 ? rangeOf(array) : this.of(Z3.mk_array_sort_n(this.context, rest, rangeOf(array).sort));
  }

  of(sort: Z3_sort): Type {
    const known = this.known.get(sort);
    if (known) return known;
    if (this.unfinished) return this.read(sort, this.unfinished);
    const read: Type[] = [];
    this.unfinished = read;
    const type = this.read(sort, read);
    this.unfinished = undefined;
    for (const each of read) if (each.kind === 'datatype') each.theories = theoryOfDatatype(each);
    for (const each of read) for (const part of reachable(each)) each.theories |= part.theories;
    return type;
  }

  private kindOf(sort: Z3_sort): [TypeKind, number] {
    const { context } = this;
    const kind = kinds.get(Z3.get_sort_kind(context, sort));
    if (kind?.[0] === 'sequence' && Z3.is_string_sort(context, sort)) return ['string', Theory.strings];
    if (kind?.[0] === 'regex' && !Z3.is_string_sort(context, Z3.get_re_sort_basis(context, sort)))
      return ['other', Z3_ONLY];
    return kind ?? (isFiniteSetSort(context, sort) ? ['set', Theory.finiteSets] : ['other', Z3_ONLY]);
  }

  private read(sort: Z3_sort, unfinished: Type[]): Type {
    const { context } = this;
    const [kind, theories] = this.kindOf(sort);
    const alias = `t${this.known.size}`;
    const type: Type = { kind, sort: hold(sort), alias, theories, sizes: [], parts: [], constructors: [] };
    this.known.set(sort, type);
    unfinished.push(type);
    if (kind === 'bitvec') type.sizes = [Z3.get_bv_sort_size(context, sort)];
    if (kind === 'float') type.sizes = [Z3.fpa_get_ebits(context, sort), Z3.fpa_get_sbits(context, sort)];
    if (kind === 'sequence') type.parts = [this.of(Z3.get_seq_sort_basis(context, sort))];
    if (kind === 'set') type.parts = [this.of(Z3.get_finite_set_sort_basis(context, sort))];
    if (kind === 'array') {
      const indices = times(Z3.get_array_arity(context, sort), (i) => Z3.get_array_sort_domain_n(context, sort, i));
      type.parts = [...indices, Z3.get_array_sort_range(context, sort)].map((part) => this.of(part));
      if (indices.length > 1) type.theories |= Feature.manyIndices;
    }
    if (kind === 'datatype') {
      type.constructors = times(Z3.get_datatype_sort_num_constructors(context, sort), (i) => {
        const decl = hold(Z3.get_datatype_sort_constructor(context, sort, i));
        const fields = times(Z3.get_arity(context, decl), (k) => this.of(Z3.get_domain(context, decl, k)));
        return { decl, alias: `${alias}c${i}`, fields };
      });
    }
    return type;
  }
}
