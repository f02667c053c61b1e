import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { Api } from '../core/api';
import { toTerm } from '../core/coercion';
import { constant, constants } from '../core/constants';
import { Expr, requireTerm } from '../core/expr';
import { requireSort, Sort } from '../core/sort';
import type { CoercibleToExpr } from '../core/types';
import { type Numeric, notANumber, numericValue } from '../guards/primitives';
import type { Arith, Bool } from '../index';

/** The sort of finite sets of one sort. */
export class FiniteSetSort<
  in out Name extends string = 'main',
  out ElemSort extends Sort<Name> = Sort<Name>,
> extends Sort<Name> {
  declare readonly __typename: 'FiniteSetSort';

  /** The sort of the members. */
  elemSort(): ElemSort {
    return this.core.sort(Z3.get_finite_set_sort_basis(this.core.ptr, this.ptr));
  }

  /** @internal */
  override components(): Sort<Name>[] {
    return [this.elemSort()];
  }

  /** @internal */
  override application(handle: Z3_ast): FiniteSet<Name, ElemSort> {
    return new FiniteSet(this, handle);
  }
}

/** A set that has a size. */
export class FiniteSet<in out Name extends string = 'main', out ElemSort extends Sort<Name> = Sort<Name>> extends Expr<
  Name,
  FiniteSetSort<Name, ElemSort>
> {
  declare readonly __typename: 'FiniteSet';

  /** What is in either set. */
  union(other: FiniteSet<Name, ElemSort>): FiniteSet<Name, ElemSort> {
    return this.core.term(Z3.mk_finite_set_union(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** What is in both sets. */
  intersect(other: FiniteSet<Name, ElemSort>): FiniteSet<Name, ElemSort> {
    return this.core.term(Z3.mk_finite_set_intersect(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** What is in this set but not the other. */
  diff(other: FiniteSet<Name, ElemSort>): FiniteSet<Name, ElemSort> {
    return this.core.term(Z3.mk_finite_set_difference(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** The formula that `member` is in this set. */
  contains(member: CoercibleToExpr<Name>): Bool<Name> {
    return this.core.bool(Z3.mk_finite_set_member(this.core.ptr, this.sort.elemSort().coerce(member).ptr, this.ptr));
  }

  /** The number of members. */
  size(): Arith<Name, bigint> {
    return this.core.term(Z3.mk_finite_set_size(this.core.ptr, this.ptr));
  }

  /** The formula that the other set has all of this one's members. */
  subsetOf(other: FiniteSet<Name, ElemSort>): Bool<Name> {
    return this.core.bool(Z3.mk_finite_set_subset(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** The image under `f`, an array or `Lambda`. */
  map(f: Expr<Name>): FiniteSet<Name, Sort<Name>> {
    return this.core.term(Z3.mk_finite_set_map(this.core.ptr, requireTerm(this.core, f).ptr, this.ptr));
  }

  /** The members for which `f`, an array or `Lambda`, is true. */
  filter(f: Expr<Name>): FiniteSet<Name, ElemSort> {
    return this.core.term(Z3.mk_finite_set_filter(this.core.ptr, requireTerm(this.core, f).ptr, this.ptr));
  }

  /** @internal */
  override [numericValue](): Numeric {
    throw notANumber(this, 'use subsetOf, union, intersect, diff, size or eq');
  }
}

/** `FiniteSet` of a context. */
export class FiniteSetCreation<in out Name extends string> extends Api<Name> {
  /** The sort of finite sets of a sort. */
  sort<ElemSort extends Sort<Name>>(elemSort: ElemSort): FiniteSetSort<Name, ElemSort> {
    return this.core.sort(Z3.mk_finite_set_sort(this.core.ptr, requireSort(this.core, elemSort).ptr));
  }

  /** An unknown set. */
  const<ElemSort extends Sort<Name>>(name: string, elemSort: ElemSort): FiniteSet<Name, ElemSort> {
    return constant(name, this.sort(elemSort));
  }

  /** Several unknown sets, named in an array or separated by spaces. */
  consts<ElemSort extends Sort<Name>>(
    names: string | readonly string[],
    elemSort: ElemSort,
  ): FiniteSet<Name, ElemSort>[] {
    return constants(names, this.sort(elemSort));
  }

  /** The set without members. */
  empty<ElemSort extends Sort<Name>>(elemSort: ElemSort): FiniteSet<Name, ElemSort> {
    return this.core.term(Z3.mk_finite_set_empty(this.core.ptr, this.sort(elemSort).ptr));
  }

  /** The set of one member. */
  singleton<ElemSort extends Sort<Name>>(member: CoercibleToExpr<Name>): FiniteSet<Name, ElemSort> {
    return this.core.term(Z3.mk_finite_set_singleton(this.core.ptr, toTerm(this.core, member).ptr));
  }

  /** The integers from `low` to `high`, both included. */
  range(low: CoercibleToExpr<Name>, high: CoercibleToExpr<Name>): FiniteSet<Name, Sort<Name>> {
    const { ptr, intSort } = this.core;
    return this.core.term(Z3.mk_finite_set_range(ptr, intSort.coerce(low).ptr, intSort.coerce(high).ptr));
  }
}

/** Finite sets. */
export class FiniteSetApi<in out Name extends string> extends Api<Name> {
  /** Makes finite-set terms. */
  readonly FiniteSet: FiniteSetCreation<Name> = new FiniteSetCreation(this.core);

  /** Whether it is a finite-set sort. */
  isFiniteSetSort(value: unknown): value is FiniteSetSort<Name> {
    return this.core.is(value, FiniteSetSort);
  }

  /** Whether it is a finite-set term. */
  isFiniteSet(value: unknown): value is FiniteSet<Name> {
    return this.core.is(value, FiniteSet);
  }
}
