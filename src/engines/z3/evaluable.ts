/** Which terms Z3's evaluator is sure to reduce to a value. */

import {
  Z3_decl_kind as Op,
  type Z3_app,
  type Z3_ast,
  type Z3_context,
  type Z3_sort,
  Z3_sort_kind,
} from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { subsortsOf, visitUpwards } from '../../terms/walking/subterms';

const plainKinds = new Set([
  Z3_sort_kind.Z3_BOOL_SORT,
  Z3_sort_kind.Z3_INT_SORT,
  Z3_sort_kind.Z3_REAL_SORT,
  Z3_sort_kind.Z3_BV_SORT,
  Z3_sort_kind.Z3_UNINTERPRETED_SORT,
  Z3_sort_kind.Z3_DATATYPE_SORT,
]);

function isPlain(context: Z3_context, sort: Z3_sort): boolean {
  const sorts = new Set([sort]);
  for (const each of sorts) {
    if (!plainKinds.has(Z3.get_sort_kind(context, each))) return false;
    for (const part of subsortsOf(context, each)) sorts.add(part);
  }
  return true;
}

/** It leaves quantifiers, characters and a `distinct` of floats or arrays as they are, among others. */
export function alwaysEvaluate(context: Z3_context, terms: readonly Z3_ast[]): boolean {
  const known = new Map<Z3_sort, boolean>();
  const hasPlainSort = (term: Z3_ast): boolean => {
    const sort = Z3.get_sort(context, term);
    if (!known.has(sort)) known.set(sort, isPlain(context, sort));
    return known.get(sort) as boolean;
  };
  return visitUpwards<boolean>(context, terms, (term, below, operands) => {
    if (below.includes(false) || !Z3.is_app(context, term)) return false;
    const operator = Z3.get_decl_kind(context, Z3.get_app_decl(context, term as unknown as Z3_app));
    if (operator === Op.Z3_OP_RECURSIVE || operator === Op.Z3_OP_POWER) return false;
    const isAccess = operator === Op.Z3_OP_SELECT || operator === Op.Z3_OP_STORE;
    return operands.slice(Number(isAccess)).every(hasPlainSort);
  }).every(Boolean);
}
