import {
  type Z3_ast,
  type Z3_func_decl,
  type Z3_model,
  type Z3_sort,
  Z3_sort_kind,
} from '../../low-level/generated/z3-types';
import { cleanUpSoon } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import { times } from '../../terms/guards/checks';
import { vectorOf } from '../../terms/walking/transfer';
import type { Applications } from './applications';

export type Row = readonly [indices: readonly number[], value: number];

/** Of a function or an array. A constant has one row, without indices. */
export type Table = readonly [decl: Z3_func_decl, rows: readonly Row[]];

/** It is temporary. */
export function modelOf(terms: Applications, tables: readonly Table[]): Z3_model {
  const { context } = terms;
  const model = Z3.mk_model(context);
  cleanUpSoon();
  for (const [decl, numbers] of tables) {
    const declared = Z3.get_range(context, decl);
    const isArray = Z3.get_sort_kind(context, declared) === Z3_sort_kind.Z3_ARRAY_SORT;
    const range = isArray ? Z3.get_array_sort_range(context, declared) : declared;
    const domain = isArray
      ? [Z3.get_array_sort_domain(context, declared)]
      : times(Z3.get_arity(context, decl), (i) => Z3.get_domain(context, decl, i));
    const rows = numbers.map(([indices, value]) => ({
      at: indices.map((index, i) => terms.termOf(domain[i] as Z3_sort, index)),
      value: terms.termOf(range, value),
    }));
    const otherwise = rows[0]?.value as Z3_ast;
    if (isArray) {
      const empty = Z3.mk_const_array(context, domain[0] as Z3_sort, otherwise);
      const whole = rows.reduce((array, { at, value }) => Z3.mk_store(context, array, at[0] as Z3_ast, value), empty);
      Z3.add_const_interp(context, model, decl, whole);
    } else if (domain.length === 0) {
      Z3.add_const_interp(context, model, decl, otherwise);
    } else {
      const table = Z3.add_func_interp(context, model, decl, otherwise);
      for (const { at, value } of rows) Z3.func_interp_add_entry(context, table, vectorOf(context, at), value);
    }
  }
  return model;
}
