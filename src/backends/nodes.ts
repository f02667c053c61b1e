/** Terms in a form that every backend reads: plain objects, with SMT-LIB's names for operators. */
import type { Z3_func_decl, Z3_sort } from '../low-level/generated/z3-types';

export type TypeKind =
  | 'bool'
  | 'int'
  | 'real'
  | 'bitvec'
  | 'float'
  | 'rounding'
  | 'array'
  | 'uninterpreted'
  | 'datatype'
  | 'string'
  | 'sequence'
  | 'regex'
  | 'set'
  | 'other';

export interface Type {
  readonly kind: TypeKind;
  readonly sort: Z3_sort;
  /** What backends call it. Users' names may clash, or be illegal there. */
  readonly alias: string;
  theories: number;
  /** A bit-vector's width; a float's exponent and significand widths. */
  sizes: number[];
  /** An array's indices and then its element; the element of a sequence or set. */
  parts: Type[];
  constructors: Constructor[];
}

export interface Constructor {
  readonly decl: Z3_func_decl;
  readonly alias: string;
  readonly fields: Type[];
}

/** A constant or function whose meaning a model gives. */
export interface Unknown {
  readonly alias: string;
  readonly domain: Type[];
  readonly range: Type;
  /** Its declaration, or the name of the Z3 function that stands for an operator's undefined cases. */
  readonly decl: Z3_func_decl | string;
}

/**
 * Besides SMT-LIB's operators, `op` may be:
 * - `numeral`, an integer, fraction or bit-vector in `text`; and `string`, whose code points are `params`
 * - `apply`, of `unknown` to any arguments; and `bound`, a quantifier's variable
 * - `forall` and `exists`, whose arguments are the variables and then the body
 * - `construct`, `test` and `access`, whose `params` are the positions of the constructor and the field
 *
 * Here `div`, `mod` and `/` never matter at a divisor of zero.
 */
export class Node {
  readonly theories: number;
  /** How many nodes have it as an argument. */
  uses = 0;
  text = '';
  unknown: Unknown | undefined = undefined;
  /** For an operator that is left open at some arguments, so that a model must record the solver's choice. */
  partial: Z3_func_decl | undefined = undefined;

  constructor(
    readonly op: string,
    readonly type: Type,
    readonly args: readonly Node[],
    readonly params: readonly number[] = [],
    readonly ownTheories = 0,
  ) {
    let theories = ownTheories | type.theories;
    for (const argument of args) {
      theories |= argument.theories;
      argument.uses++;
    }
    this.theories = theories;
  }

  arg(position: number): Node {
    return this.args[position] as Node;
  }

  param(position: number): number {
    return this.params[position] as number;
  }

  /** Of a bit-vector. */
  get width(): number {
    return this.type.sizes[0] as number;
  }
}

/** Joins items pairwise, so that a long list makes a shallow tree. */
export function balanced<Item>(items: readonly Item[], join: (left: Item, right: Item) => Item): Item {
  let level = items;
  while (level.length > 1) {
    const next: Item[] = [];
    for (let i = 0; i < level.length; i += 2)
      next.push(i + 1 < level.length ? join(level[i] as Item, level[i + 1] as Item) : (level[i] as Item));
    level = next;
  }
  return level[0] as Item;
}
