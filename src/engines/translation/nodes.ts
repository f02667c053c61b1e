/** Terms in a form that every backend reads: plain objects, with SMT-LIB's names for operators. */
import type { Z3_ast, Z3_func_decl, Z3_sort } from '../../low-level/generated/z3-types';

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

/** A constant or function whose meaning the backend chooses. */
export interface Unknown {
  readonly alias: string;
  readonly domain: Type[];
  readonly range: Type;
  /** What it is in a model. Undefined for one that only the translation knows. */
  readonly subject: Subject | undefined;
}

/** What a model can interpret: a declaration, or an operator where SMT-LIB leaves it open. */
export type Subject = Z3_func_decl | OpenOperator;

export interface OpenOperator {
  /** How SMT-LIB text applies it. Z3's C API cannot make some of these. */
  readonly head: string;
  readonly domain: Type[];
  readonly range: Type;
  /** For one that has a meaning elsewhere: a formula over its arguments as variables, and Z3's twin of it that no model interprets. */
  readonly partial?: { readonly isOpen: Z3_ast; readonly twin: string };
}

/** Says that in a model, `subject` at `args` has the value of the node, unless `when` is false. */
export interface Entry {
  readonly subject: Subject;
  readonly args: readonly Node[];
  readonly when?: Node;
}

export const NO_VARIABLE = 2 ** 30 - 1;

/**
 * Besides SMT-LIB's operators, `op` may be:
 * - `numeral`, an integer, fraction or bit-vector in `text`; and `string`, whose code points are `params`
 * - `apply`, of `unknown` to any arguments; and `bound`, a quantifier's variable
 * - `forall`, `exists` and `lambda`, whose arguments are the variables and then the body
 * - `pattern`, one of a quantifier's triggers; and `foreign`, an operator that only Z3 has, named in `text`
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
  entry: Entry | undefined = undefined;
  /** What defines an unknown of the translation. It must be asserted wherever the node is used. */
  fact: Node | undefined = undefined;
  /** For a constant that stands for an element of one of Z3's models: that element. */
  element: Z3_ast | undefined = undefined;
  /** A quantifier's triggers. They are no part of its theories. */
  patterns: readonly Node[] | undefined = undefined;
  /** For an array that is given by a rule: its element at some indices. */
  at: ((indices: readonly Node[]) => Node) | undefined = undefined;
  /** The number of the oldest variable that is free in it. */
  oldestVariable = NO_VARIABLE;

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
      if (argument.oldestVariable < this.oldestVariable) this.oldestVariable = argument.oldestVariable;
    }
    this.theories = theories;
  }

  arg(position: number): Node {
    return this.args[position] as Node;
  }

  param(position: number): number {
    return this.params[position] as number;
  }

  /** Whether it is free of the variables of binders around it. */
  get isClosed(): boolean {
    return this.oldestVariable === NO_VARIABLE;
  }

  /** Of a bit-vector. */
  get width(): number {
    return this.type.sizes[0] as number;
  }
}

/** The nodes under some others, those included, that `isWanted` leads to. */
export function nodesUnder(roots: Iterable<Node>, isWanted: (node: Node) => boolean = () => true): Set<Node> {
  const found = new Set([...roots].filter(isWanted));
  for (const { args } of found) for (const argument of args) if (isWanted(argument)) found.add(argument);
  return found;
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
