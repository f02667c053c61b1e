import { type Z3_ast, Z3_ast_kind } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { Expr } from '../core/expr';
import type { MayApply, MayApplyTags } from '../core/mixing';
import { Sort } from '../core/sort';
import type {
  AnySort,
  CoercibleToArrayIndexType,
  CoercibleToExpr,
  CoercibleToSort,
  NonEmptySortArray,
  SortToExprMap,
} from '../core/types';
import { requireIndex, times } from '../guards/checks';
import { type Numeric, notANumber, numericValue } from '../guards/primitives';
import type { Bool, BoolSort } from '../logic/bool';
import { quantified } from '../logic/quantifier';

/** The sort of total maps from one or more index sorts to a range. */
export class SMTArraySort<
  in out Name extends string = 'main',
  out DomainSort extends NonEmptySortArray<Name> = NonEmptySortArray<Name>,
  out RangeSort extends AnySort<Name> = AnySort<Name>,
> extends Sort<Name> {
  declare readonly __typename: 'ArraySort';
  /** @internal */
  knownIndices: Sort<Name>[] | undefined = undefined;

  /** The sort of the first index. */
  domain(): DomainSort[0] {
    return this.domain_n(0);
  }

  /** The sort of one index. */
  domain_n<Index extends number>(i: Index): DomainSort[Index] {
    return this.indices()[requireIndex(i, this.indices().length)] as DomainSort[Index];
  }

  /** The sort of the elements. */
  range(): RangeSort {
    return this.core.sort(Z3.get_array_sort_range(this.core.ptr, this.ptr));
  }

  /** @internal */
  indices(): Sort<Name>[] {
    const { core, ptr } = this;
    this.knownIndices ??= times(Z3.get_array_arity(core.ptr, ptr), (i) =>
      core.sort(Z3.get_array_sort_domain_n(core.ptr, ptr, i)),
    );
    return this.knownIndices;
  }

  /** @internal */
  indexHandles(values: readonly unknown[]): Z3_ast[] {
    const sorts = this.indices();
    if (values.length !== sorts.length) throw new RangeError(`Expected ${sorts.length} indices, got ${values.length}`);
    return sorts.map((sort, i) => sort.coerce(values[i]).ptr);
  }

  /** @internal */
  isSet(): boolean {
    return this.indices().length === 1 && this.range().ptr === this.core.boolSort.ptr;
  }

  /** @internal */
  override components(): Sort<Name>[] {
    return [...this.indices(), this.range()];
  }

  /** @internal */
  override application(handle: Z3_ast): Expr<Name> {
    return this.isSet() ? new SMTSet(this as never, handle) : new SMTArray(this, handle);
  }

  /** @internal */
  override wrap(handle: Z3_ast): Expr<Name> {
    if (Z3.get_ast_kind(this.core.ptr, handle) !== Z3_ast_kind.Z3_QUANTIFIER_AST) return this.application(handle);
    return this.isSet() ? new LambdaSet(this as never, handle) : new LambdaArray(this, handle);
  }
}

/** A total map. `store` gives a new array and leaves this one as it is. */
export class SMTArray<
  in out Name extends string = 'main',
  out DomainSort extends NonEmptySortArray<Name> = NonEmptySortArray<Name>,
  out RangeSort extends Sort<Name> = Sort<Name>,
> extends Expr<Name, SMTArraySort<Name, DomainSort, RangeSort>> {
  declare readonly __typename: 'Array' | 'Lambda';

  /** The sort of the first index. */
  domain(): DomainSort[0] {
    return this.sort.domain();
  }

  /** The sort of one index. */
  domain_n<Index extends number>(i: Index): DomainSort[Index] {
    return this.sort.domain_n(i);
  }

  /** The sort of the elements. */
  range(): RangeSort {
    return this.sort.range();
  }

  /** The element at the indices. */
  select(...indices: CoercibleToArrayIndexType<Name, DomainSort>): SortToExprMap<RangeSort, Name>;
  select<Tags extends unknown[]>(...args: MayApplyTags<Name, Tags, DomainSort>): SortToExprMap<RangeSort, Name>;
  select<Args extends CoercibleToExpr<Name>[]>(
    ...args: Args & MayApply<Args, DomainSort>
  ): SortToExprMap<RangeSort, Name>;
  select(...indices: unknown[]): unknown {
    return this.core.term(Z3.mk_select_n(this.core.ptr, this.ptr, this.sort.indexHandles(indices)));
  }

  /** The array that differs from this one at the indices. */
  store(
    ...indicesAndValue: [...CoercibleToArrayIndexType<Name, DomainSort>, CoercibleToSort<RangeSort, Name>]
  ): SMTArray<Name, DomainSort, RangeSort>;
  store<Tags extends unknown[]>(
    ...args: MayApplyTags<Name, Tags, [...DomainSort, RangeSort]>
  ): SMTArray<Name, DomainSort, RangeSort>;
  store<Args extends CoercibleToExpr<Name>[]>(
    ...args: Args & MayApply<Args, [...DomainSort, RangeSort]>
  ): SMTArray<Name, DomainSort, RangeSort>;
  store(...indicesAndValue: unknown[]): unknown {
    const indices = this.sort.indexHandles(indicesAndValue.slice(0, -1));
    const value = this.range().coerce(indicesAndValue.at(-1));
    return this.core.term(Z3.mk_store_n(this.core.ptr, this.ptr, indices, value.ptr));
  }

  /** The element at all but finitely many indices. */
  default(): SortToExprMap<RangeSort, Name> {
    return this.core.term(Z3.mk_array_default(this.core.ptr, this.ptr));
  }

  /** @internal */
  override [numericValue](): Numeric {
    throw notANumber(this, 'use select for an element, or eq');
  }
}

/** A set, possibly infinite. Every array from one index to Bool is one. */
export class SMTSet<
  in out Name extends string = 'main',
  out ElemSort extends AnySort<Name> = Sort<Name>,
> extends SMTArray<Name, [ElemSort], BoolSort<Name>> {
  declare readonly __typename: 'Array';

  /** The sort of the members. */
  elemSort(): ElemSort {
    return this.domain();
  }

  /** What is in any of the sets. */
  union(...others: SMTSet<Name, ElemSort>[]): SMTSet<Name, ElemSort> {
    return this.core.term(combined(Z3.mk_set_union, this, others));
  }

  /** What is in all of the sets. */
  intersect(...others: SMTSet<Name, ElemSort>[]): SMTSet<Name, ElemSort> {
    return this.core.term(combined(Z3.mk_set_intersect, this, others));
  }

  /** What is in this set but not the other. */
  diff(other: SMTSet<Name, ElemSort>): SMTSet<Name, ElemSort> {
    return this.core.term(Z3.mk_set_difference(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** This set with a member. */
  add(member: CoercibleToSort<ElemSort, Name>): SMTSet<Name, ElemSort> {
    return this.core.term(Z3.mk_set_add(this.core.ptr, this.ptr, this.elemSort().coerce(member).ptr));
  }

  /** This set without a member. */
  del(member: CoercibleToSort<ElemSort, Name>): SMTSet<Name, ElemSort> {
    return this.core.term(Z3.mk_set_del(this.core.ptr, this.ptr, this.elemSort().coerce(member).ptr));
  }

  /** What is not in this set. */
  complement(): SMTSet<Name, ElemSort> {
    return this.core.term(Z3.mk_set_complement(this.core.ptr, this.ptr));
  }

  /** The formula that `member` is in this set. */
  contains(member: CoercibleToSort<ElemSort, Name>): Bool<Name> {
    return this.core.bool(Z3.mk_set_member(this.core.ptr, this.elemSort().coerce(member).ptr, this.ptr));
  }

  /** The formula that the other set has all of this one's members. */
  subsetOf(other: SMTSet<Name, ElemSort>): Bool<Name> {
    return this.core.bool(Z3.mk_set_subset(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** @internal */
  override [numericValue](): Numeric {
    throw notANumber(this, 'use subsetOf, union, intersect, diff or eq');
  }
}

const LambdaArray = quantified(SMTArray);
const LambdaSet = quantified(SMTSet);

function combined<Name extends string>(
  make: typeof Z3.mk_set_union,
  { core, sort, ptr }: Expr<Name>,
  others: readonly unknown[],
): Z3_ast {
  const rest = others.map((set) => sort.coerce(set).ptr);
  return rest.length === 1 ? sort.link(make, ptr, rest[0] as Z3_ast) : make(core.ptr, [ptr, ...rest]);
}
