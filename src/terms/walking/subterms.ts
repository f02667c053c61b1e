/** The parts of terms and sorts, on bare handles. */
import {
  type Z3_ast,
  Z3_ast_kind,
  type Z3_context,
  type Z3_sort,
  Z3_sort_kind,
} from '../../low-level/generated/z3-types';
import { isFiniteSetSort, Z3 } from '../../low-level/z3';
import { times } from '../guards/checks';
import { argumentsOf } from './transfer';

/** The terms of each pattern, then each term that must not be one. */
export function hintsOf(context: Z3_context, quantifier: Z3_ast): [Z3_ast[][], Z3_ast[]] {
  const patterns = times(Z3.get_quantifier_num_patterns(context, quantifier), (i) =>
    Z3.get_quantifier_pattern_ast(context, quantifier, i),
  );
  return [
    patterns.map((pattern) =>
      times(Z3.get_pattern_num_terms(context, pattern), (i) => Z3.get_pattern(context, pattern, i)),
    ),
    times(Z3.get_quantifier_num_no_patterns(context, quantifier), (i) =>
      Z3.get_quantifier_no_pattern_ast(context, quantifier, i),
    ),
  ];
}

export function boundSorts(context: Z3_context, quantifier: Z3_ast): Z3_sort[] {
  return times(Z3.get_quantifier_num_bound(context, quantifier), (i) =>
    Z3.get_quantifier_bound_sort(context, quantifier, i),
  );
}

/** An application's arguments, or a quantifier's body and then its hints. */
export function subtermsOf(context: Z3_context, term: Z3_ast): Z3_ast[] {
  const kind = Z3.get_ast_kind(context, term);
  if (kind === Z3_ast_kind.Z3_VAR_AST) return [];
  if (kind !== Z3_ast_kind.Z3_QUANTIFIER_AST) return argumentsOf(context, term);
  return [Z3.get_quantifier_body(context, term), ...hintsOf(context, term).flat(2)];
}

/** Visits each term once, after its subterms and with their results, and without recursion. */
export function visitUpwards<Result>(
  context: Z3_context,
  roots: readonly Z3_ast[],
  visit: (term: Z3_ast, results: Result[], subterms: Z3_ast[]) => Result,
): Result[] {
  const results = new Map<Z3_ast, Result>();
  const resultOf = (term: Z3_ast): Result => results.get(term) as Result;
  for (const pending: (Z3_ast | [Z3_ast, Z3_ast[]])[] = roots.toReversed(); pending.length > 0; ) {
    const next = pending.pop() as Z3_ast | [Z3_ast, Z3_ast[]];
    if (typeof next !== 'number') {
      results.set(next[0], visit(next[0], next[1].map(resultOf), next[1]));
    } else if (!results.has(next)) {
      const subterms = subtermsOf(context, next);
      pending.push([next, subterms]);
      for (const subterm of subterms.toReversed()) pending.push(subterm);
    }
  }
  return roots.map(resultOf);
}

/** The sorts in its name, as in `(Array Int Bool)`, or those of a datatype's fields. */
export function subsortsOf(context: Z3_context, sort: Z3_sort): Z3_sort[] {
  switch (Z3.get_sort_kind(context, sort)) {
    case Z3_sort_kind.Z3_ARRAY_SORT:
      return [
        ...times(Z3.get_array_arity(context, sort), (i) => Z3.get_array_sort_domain_n(context, sort, i)),
        Z3.get_array_sort_range(context, sort),
      ];
    case Z3_sort_kind.Z3_SEQ_SORT:
      return Z3.is_string_sort(context, sort) ? [] : [Z3.get_seq_sort_basis(context, sort)];
    case Z3_sort_kind.Z3_RE_SORT:
      return [Z3.get_re_sort_basis(context, sort)];
    case Z3_sort_kind.Z3_DATATYPE_SORT:
      return times(Z3.get_datatype_sort_num_constructors(context, sort), (i) => {
        const make = Z3.get_datatype_sort_constructor(context, sort, i);
        return times(Z3.get_arity(context, make), (k) => Z3.get_domain(context, make, k));
      }).flat();
    default:
      return isFiniteSetSort(context, sort) ? [Z3.get_finite_set_sort_basis(context, sort)] : [];
  }
}

/** A sort like `model`, which is no datatype, over other sorts. */
export function withSubsorts(context: Z3_context, model: Z3_sort, parts: readonly Z3_sort[]): Z3_sort {
  const [kind, last] = [Z3.get_sort_kind(context, model), parts.at(-1) as Z3_sort];
  if (kind === Z3_sort_kind.Z3_ARRAY_SORT) return Z3.mk_array_sort_n(context, parts.slice(0, -1), last);
  if (kind === Z3_sort_kind.Z3_SEQ_SORT) return Z3.mk_seq_sort(context, last);
  return kind === Z3_sort_kind.Z3_RE_SORT ? Z3.mk_re_sort(context, last) : Z3.mk_finite_set_sort(context, last);
}
