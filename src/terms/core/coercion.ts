import { Z3 } from '../../low-level/z3';
import { wrongType } from '../guards/checks';
import type { Core, Sort } from '../index';
import { isRationalLike } from '../values/rational';
import { Expr, sharedSort } from './expr';

/** The sort that a value has when no term stands beside it. */
function naturalSort<Name extends string>(core: Core<Name>, value: unknown): Sort<Name> {
  if (value instanceof Expr) return core.own(value).sort;
  if (typeof value === 'boolean') return core.boolSort;
  if (typeof value === 'string') return core.sort(Z3.mk_string_sort(core.ptr));
  if (typeof value === 'bigint' || Number.isInteger(value)) return core.intSort;
  if (typeof value === 'number' || isRationalLike(value)) return core.realSort;
  throw wrongType('a term, number, bigint, boolean, string or rational', value);
}

export function toTerm<Name extends string>(core: Core<Name>, value: unknown): Expr<Name> {
  return naturalSort(core, value).coerce(value);
}

/** The sort in which all the values meet. */
export function commonSort<Name extends string>(core: Core<Name>, values: readonly unknown[]): Sort<Name> {
  const anchor = values.find((value) => value instanceof Expr) ?? values[0];
  return values.reduce<Sort<Name>>(sharedSort, naturalSort(core, anchor));
}

/** The values as terms of one sort. */
export function unify<Name extends string>(core: Core<Name>, values: readonly unknown[]): Expr<Name>[] {
  const sort = commonSort(core, values);
  return values.map((value) => sort.coerce(value));
}
