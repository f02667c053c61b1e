/** Finds out whether small terms stay within quantifier-free linear arithmetic or bit-vectors. */

import {
  Z3_decl_kind as Op,
  type Z3_app,
  type Z3_ast,
  type Z3_context,
  Z3_sort_kind,
} from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';

export const Uses = { int: 1, real: 2, bitVec: 4, functions: 8, largeNumbers: 16 } as const;

const sortFeatures = new Map<Z3_sort_kind, number>([
  [Z3_sort_kind.Z3_BOOL_SORT, 0],
  [Z3_sort_kind.Z3_INT_SORT, Uses.int],
  [Z3_sort_kind.Z3_REAL_SORT, Uses.real],
  [Z3_sort_kind.Z3_BV_SORT, Uses.bitVec],
]);

/** Operators that add no theory to those of their arguments' sorts, and are cheap to encode. */
const plainOperators = new Set([
  ...[Op.Z3_OP_TRUE, Op.Z3_OP_FALSE, Op.Z3_OP_EQ, Op.Z3_OP_DISTINCT, Op.Z3_OP_ITE, Op.Z3_OP_AND, Op.Z3_OP_OR],
  ...[Op.Z3_OP_XOR, Op.Z3_OP_NOT, Op.Z3_OP_IMPLIES],
  ...[Op.Z3_OP_LE, Op.Z3_OP_GE, Op.Z3_OP_LT, Op.Z3_OP_GT, Op.Z3_OP_ADD, Op.Z3_OP_SUB, Op.Z3_OP_UMINUS],
  ...[Op.Z3_OP_BNEG, Op.Z3_OP_BADD, Op.Z3_OP_BSUB, Op.Z3_OP_BAND, Op.Z3_OP_BOR, Op.Z3_OP_BNOT, Op.Z3_OP_BXOR],
  ...[
    Op.Z3_OP_ULEQ,
    Op.Z3_OP_SLEQ,
    Op.Z3_OP_UGEQ,
    Op.Z3_OP_SGEQ,
    Op.Z3_OP_ULT,
    Op.Z3_OP_SLT,
    Op.Z3_OP_UGT,
    Op.Z3_OP_SGT,
  ],
  ...[Op.Z3_OP_CONCAT, Op.Z3_OP_EXTRACT, Op.Z3_OP_BSHL, Op.Z3_OP_BLSHR, Op.Z3_OP_BASHR],
]);

const MAX_WIDTH = 64;
const MAX_DIGITS = 10;

export interface Fragment {
  /** `Uses` bits. */
  features: number;
  /** How many subterms there are. */
  size: number;
}

function featureOfSort(context: Z3_context, term: Z3_ast): number | undefined {
  const sort = Z3.get_sort(context, term);
  const feature = sortFeatures.get(Z3.get_sort_kind(context, sort));
  return feature === Uses.bitVec && Z3.get_bv_sort_size(context, sort) > MAX_WIDTH ? undefined : feature;
}

/** Undefined if the terms use anything else, or have more than `limit` subterms. */
export function fragmentOf(context: Z3_context, roots: readonly Z3_ast[], limit: number): Fragment | undefined {
  if (roots.length > limit) return undefined;
  const terms = new Set(roots);
  let features = 0;
  for (const term of terms) {
    if (!Z3.is_app(context, term)) return undefined;
    const app = term as unknown as Z3_app;
    const operator = Z3.get_decl_kind(context, Z3.get_app_decl(context, app));
    const count = Z3.get_app_num_args(context, app);
    if (terms.size + count > limit) return undefined;
    let unknownFactors = 0;
    for (let i = 0; i < count; i++) {
      const argument = Z3.get_app_arg(context, app, i);
      terms.add(argument);
      if (operator === Op.Z3_OP_MUL && !Z3.is_numeral_ast(context, argument)) unknownFactors++;
    }
    if (operator === Op.Z3_OP_UNINTERPRETED || operator === Op.Z3_OP_ANUM || operator === Op.Z3_OP_BNUM) {
      const feature = featureOfSort(context, term);
      if (feature === undefined) return undefined;
      if (operator === Op.Z3_OP_ANUM && Z3.get_numeral_string(context, term).length > MAX_DIGITS)
        features |= Uses.largeNumbers;
      features |= count > 0 ? feature | Uses.functions : feature;
    } else if (operator === Op.Z3_OP_MUL ? unknownFactors > 1 : !plainOperators.has(operator)) {
      return undefined;
    }
  }
  return { features, size: terms.size };
}
