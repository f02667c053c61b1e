/** What a problem is made of, as far as that decides which strategies can take it. */

import {
  Z3_decl_kind as Op,
  type Z3_app,
  type Z3_ast,
  type Z3_context,
  type Z3_func_decl,
  Z3_sort_kind,
} from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { argumentsOf } from '../../terms/walking/transfer';

export const Made = { integers: 1, enumerations: 2, bitVectors: 4, tables: 8, other: 16 } as const;

export interface Shape {
  /** Bits of `Made`. Tables are functions and arrays. */
  readonly of: number;
  /** Z3 makes one for each pair in a `Distinct`. */
  readonly terms: number;
  /** Unknown and conditional integers, each of which is a column in Z3's simplex. */
  readonly columns: number;
  /** Integers that `If` chooses. */
  readonly conditionals: number;
  /** It has no product of unknown integers, and no division. */
  readonly isLinear: boolean;
}

export const FOREIGN: Shape = { of: Made.other, terms: 0, columns: 0, conditionals: 0, isLinear: true };

/** A larger problem is left to Z3's default. */
const MAX_TERMS = 150_000;

const sortKinds = new Map<Z3_sort_kind, number>([
  [Z3_sort_kind.Z3_BOOL_SORT, 0],
  [Z3_sort_kind.Z3_INT_SORT, Made.integers],
  [Z3_sort_kind.Z3_BV_SORT, Made.bitVectors],
  [Z3_sort_kind.Z3_ARRAY_SORT, Made.tables],
  [Z3_sort_kind.Z3_DATATYPE_SORT, Made.enumerations],
]);

const foreign = new Set([
  Op.Z3_OP_RECURSIVE,
  Op.Z3_OP_DT_ACCESSOR,
  Op.Z3_OP_INTERNAL,
  Op.Z3_OP_BV2INT,
  Op.Z3_OP_INT2BV,
]);

/** It reads no further than the first term that only Z3's default takes. */
export function shapeOf(context: Z3_context, roots: readonly Z3_ast[]): Shape {
  const decls = new Map<Z3_func_decl, { op: Op; isColumn: boolean }>();
  const terms = new Set(roots);
  let [of, columns, conditionals, pairs, isLinear] = [0, 0, 0, 0, true];
  for (const term of terms) {
    if (terms.size > MAX_TERMS || !Z3.is_app(context, term)) of |= Made.other;
    if (of & Made.other) break;
    const [decl, args] = [Z3.get_app_decl(context, term as unknown as Z3_app), argumentsOf(context, term)];
    if (!decls.has(decl)) {
      const op = Z3.get_decl_kind(context, decl);
      const kind = sortKinds.get(Z3.get_sort_kind(context, Z3.get_range(context, decl))) ?? Made.other;
      of |= foreign.has(op) || (op === Op.Z3_OP_DT_CONSTRUCTOR && args.length > 0) ? Made.other : kind;
      if (op === Op.Z3_OP_UNINTERPRETED && args.length > 0) of |= Made.tables;
      decls.set(decl, {
        isColumn: kind === Made.integers && [Op.Z3_OP_UNINTERPRETED, Op.Z3_OP_ITE, Op.Z3_OP_SELECT].includes(op),
        op,
      });
    }
    const { op, isColumn } = decls.get(decl) ?? {};
    if (isColumn) columns++;
    if (isColumn && op === Op.Z3_OP_ITE) conditionals++;
    if (op === Op.Z3_OP_DISTINCT) pairs += Math.min(args.length ** 2 / 2, 1000);
    if (op === Op.Z3_OP_MOD || op === Op.Z3_OP_IDIV) isLinear = false;
    if (op === Op.Z3_OP_MUL) isLinear &&= args.filter((factor) => !Z3.is_numeral_ast(context, factor)).length < 2;
    for (const argument of args) terms.add(argument);
  }
  return { of, terms: terms.size + pairs, columns, conditionals, isLinear };
}
