/**
 * Z3's evaluator ends by turning an array into stores. It takes any `or` of tests for a list of members, and any
 * `and` for a list of exceptions, even `x != 1 or x = 2`.
 */
import { Z3_decl_kind as Op, type Z3_app, type Z3_ast, Z3_sort_kind } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Core } from '../terms';
import { argumentsOf } from '../terms/walking/transfer';

/** The term's value without that last step, if the step would get it wrong. */
export function misreadSet<Name extends string>(
  { ptr, boolSort }: Core<Name>,
  term: Z3_ast,
  evaluate: (term: Z3_ast) => Z3_ast,
): Z3_ast | undefined {
  const sort = Z3.get_sort(ptr, term);
  const isSet = Z3.get_sort_kind(ptr, sort) === Z3_sort_kind.Z3_ARRAY_SORT;
  if (!isSet || Z3.get_array_sort_range(ptr, sort) !== boolSort.ptr) return undefined;
  const is = (part: Z3_ast, operator: Op): boolean =>
    Z3.is_app(ptr, part) && Z3.get_decl_kind(ptr, Z3.get_app_decl(ptr, part as unknown as Z3_app)) === operator;
  // The step leaves an array inside another term alone.
  const [value] = argumentsOf(ptr, evaluate(Z3.mk_seq_unit(ptr, term))) as [Z3_ast];
  let base = value;
  while (is(base, Op.Z3_OP_STORE)) [base] = argumentsOf(ptr, base) as [Z3_ast];
  if (!Z3.is_lambda(ptr, base)) return undefined;
  const body = Z3.get_quantifier_body(ptr, base);
  const isAny = is(body, Op.Z3_OP_OR);
  const tests = isAny || is(body, Op.Z3_OP_AND) ? argumentsOf(ptr, body) : [];
  return tests.some((test) => is(test, Op.Z3_OP_NOT) === isAny) ? value : undefined;
}
