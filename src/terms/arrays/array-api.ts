import { Z3 } from '../../low-level/z3';
import { Api } from '../core/api';
import { toTerm } from '../core/coercion';
import { constant, constants } from '../core/constants';
import type { MayApply, MayApplyTags } from '../core/mixing';
import { requireSort, type Sort } from '../core/sort';
import type {
  AnySort,
  CoercibleFromMap,
  CoercibleToArrayIndexType,
  CoercibleToExpr,
  CoercibleToSort,
  NonEmptySortArray,
  SMTSetSort,
  SortToExprMap,
} from '../core/types';
import { type FuncDecl, requireFunction } from '../functions/func-decl';
import { splitSignature } from '../functions/function-api';
import { requireArray, requireFirst, wrongType } from '../guards/checks';
import { foldedOperands } from '../guards/operands';
import type { Bool, Core, Expr } from '../index';
import { SMTArray, SMTArraySort, SMTSet } from './array';

function requireArrayTerm<Name extends string, Term>(core: Core<Name>, term: Term): Term {
  return core.require(term, SMTArray, 'an array term');
}

function requireSet<Name extends string, Term>(core: Core<Name>, term: Term): Term {
  return core.require(term, SMTSet, 'a set');
}

/** `Array` of a context. */
export class SMTArrayCreation<in out Name extends string> extends Api<Name> {
  /** An array sort: index sorts first, the elements' sort last. */
  sort<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name>>(
    ...signature: [...DomainSort, RangeSort]
  ): SMTArraySort<Name, DomainSort, RangeSort> {
    const [indices, range] = splitSignature(this.core, signature);
    requireFirst(indices, 'index sort');
    return this.core.sort(Z3.mk_array_sort_n(this.core.ptr, indices, range));
  }

  /** An unknown array. */
  const<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name>>(
    name: string,
    ...signature: [...DomainSort, RangeSort]
  ): SMTArray<Name, DomainSort, RangeSort> {
    return constant(name, this.sort<DomainSort, RangeSort>(...signature));
  }

  /** Several unknown arrays, named in an array or separated by spaces. */
  consts<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name>>(
    names: string | readonly string[],
    ...signature: [...DomainSort, RangeSort]
  ): SMTArray<Name, DomainSort, RangeSort>[] {
    return constants(names, this.sort<DomainSort, RangeSort>(...signature));
  }

  /** The array that has one value everywhere. */
  K<DomainSort extends AnySort<Name>, RangeSort extends AnySort<Name>>(
    domain: DomainSort,
    value: SortToExprMap<RangeSort, Name> | (SortToExprMap<RangeSort, Name> & { sort: RangeSort }),
  ): SMTArray<Name, [DomainSort], RangeSort>;
  K<DomainSort extends AnySort<Name>, Value extends CoercibleToExpr<Name>>(
    domain: DomainSort,
    value: Value,
  ): SMTArray<Name, [DomainSort], Extract<CoercibleFromMap<Value, Name>, Expr<Name>>['sort']>;
  K(domain: Sort<Name>, value: unknown): unknown {
    const { core } = this;
    return core.term(Z3.mk_const_array(core.ptr, requireSort(core, domain).ptr, toTerm(core, value).ptr));
  }

  /** A function as an array. */
  fromFunc(f: FuncDecl<Name>): SMTArray<Name> {
    requireFirst(requireFunction(this.core, f).domainSorts(), 'argument of the function');
    return this.core.term(Z3.mk_as_array(this.core.ptr, f.ptr));
  }

  /** The function behind an array that `fromFunc` made, or that a model gives that way. */
  toFunc(array: SMTArray<Name>): FuncDecl<Name> {
    const { core } = this;
    if (!Z3.is_as_array(core.ptr, requireArrayTerm(core, array).ptr))
      throw wrongType('a function used as an array', array);
    return core.funcDecl(Z3.get_as_array_func_decl(core.ptr, array.ptr));
  }

  /** Applies `f` to the arrays' elements, index by index. */
  map<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name>>(
    f: FuncDecl<Name, Sort<Name>[], RangeSort>,
    ...arrays: SMTArray<Name, DomainSort>[]
  ): SMTArray<Name, DomainSort, RangeSort> {
    const { core } = this;
    requireFirst(arrays, 'array');
    return core.term(
      Z3.mk_map(
        core.ptr,
        requireFunction(core, f).ptr,
        arrays.map((array) => requireArrayTerm(core, array).ptr),
      ),
    );
  }
}

/** `Set` of a context. */
export class SMTSetCreation<in out Name extends string> extends Api<Name> {
  /** The sort of sets of a sort. */
  sort<ElemSort extends AnySort<Name>>(elemSort: ElemSort): SMTSetSort<Name, ElemSort> {
    return this.core.sort(Z3.mk_set_sort(this.core.ptr, requireSort(this.core, elemSort).ptr));
  }

  /** An unknown set. */
  const<ElemSort extends AnySort<Name>>(name: string, elemSort: ElemSort): SMTSet<Name, ElemSort> {
    return constant(name, this.sort(elemSort));
  }

  /** Several unknown sets, named in an array or separated by spaces. */
  consts<ElemSort extends AnySort<Name>>(
    names: string | readonly string[],
    elemSort: ElemSort,
  ): SMTSet<Name, ElemSort>[] {
    return constants(names, this.sort(elemSort));
  }

  /** The set without members. */
  empty<ElemSort extends AnySort<Name>>(elemSort: ElemSort): SMTSet<Name, ElemSort> {
    return this.core.term(Z3.mk_empty_set(this.core.ptr, requireSort(this.core, elemSort).ptr));
  }

  /** The set of exactly these members. */
  val<ElemSort extends AnySort<Name>>(
    members: readonly CoercibleToSort<ElemSort, Name>[],
    elemSort: ElemSort,
  ): SMTSet<Name, ElemSort> {
    let set = this.empty(elemSort);
    for (const member of requireArray(members, 'members')) set = set.add(member);
    return set;
  }
}

/** Array and set operators as functions. */
export class ArrayApi<in out Name extends string> extends Api<Name> {
  /** Makes array terms. */
  readonly Array: SMTArrayCreation<Name> = new SMTArrayCreation(this.core);
  /** Makes set terms. */
  readonly Set: SMTSetCreation<Name> = new SMTSetCreation(this.core);

  /** `array.select(...indices)` */
  Select<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name> = Sort<Name>>(
    array: SMTArray<Name, DomainSort, RangeSort>,
    ...indices: CoercibleToArrayIndexType<Name, DomainSort>
  ): SortToExprMap<RangeSort, Name>;
  Select<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name>, Tags extends unknown[]>(
    array: SMTArray<Name, DomainSort, RangeSort>,
    ...args: MayApplyTags<Name, Tags, DomainSort>
  ): SortToExprMap<RangeSort, Name>;
  Select<
    DomainSort extends NonEmptySortArray<Name>,
    RangeSort extends Sort<Name>,
    Args extends CoercibleToExpr<Name>[],
  >(
    array: SMTArray<Name, DomainSort, RangeSort>,
    ...args: Args & MayApply<Args, DomainSort>
  ): SortToExprMap<RangeSort, Name>;
  Select(array: SMTArray<Name>, ...indices: CoercibleToExpr<Name>[]): unknown {
    return requireArrayTerm(this.core, array).select(...indices);
  }

  /** `array.store(...indices, value)` */
  Store<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name> = Sort<Name>>(
    array: SMTArray<Name, DomainSort, RangeSort>,
    ...indicesAndValue: [...CoercibleToArrayIndexType<Name, DomainSort>, CoercibleToSort<RangeSort, Name>]
  ): SMTArray<Name, DomainSort, RangeSort>;
  Store<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name>, Tags extends unknown[]>(
    array: SMTArray<Name, DomainSort, RangeSort>,
    ...args: MayApplyTags<Name, Tags, [...DomainSort, RangeSort]>
  ): SMTArray<Name, DomainSort, RangeSort>;
  Store<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name>, Args extends CoercibleToExpr<Name>[]>(
    array: SMTArray<Name, DomainSort, RangeSort>,
    ...args: Args & MayApply<Args, [...DomainSort, RangeSort]>
  ): SMTArray<Name, DomainSort, RangeSort>;
  Store(array: SMTArray<Name>, ...indicesAndValue: CoercibleToExpr<Name>[]): unknown {
    return requireArrayTerm(this.core, array).store(...indicesAndValue);
  }

  /** An index at which two arrays differ, if they do. */
  Ext<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name> = Sort<Name>>(
    a: SMTArray<Name, DomainSort, RangeSort>,
    b: SMTArray<Name, DomainSort, RangeSort>,
  ): SortToExprMap<DomainSort[0], Name> {
    const { core } = this;
    return core.term(Z3.mk_array_ext(core.ptr, requireArrayTerm(core, a).ptr, a.sort.coerce(b).ptr));
  }

  /** What is in any of the sets. */
  SetUnion<ElemSort extends AnySort<Name>>(...sets: SMTSet<Name, ElemSort>[]): SMTSet<Name, ElemSort> {
    return requireSet(this.core, requireFirst(sets, 'set')).union(...foldedOperands(sets).slice(1));
  }

  /** What is in all of the sets. */
  SetIntersect<ElemSort extends AnySort<Name>>(...sets: SMTSet<Name, ElemSort>[]): SMTSet<Name, ElemSort> {
    return requireSet(this.core, requireFirst(sets, 'set')).intersect(...foldedOperands(sets).slice(1));
  }

  /** What is in `a` but not in `b`. */
  SetDifference<ElemSort extends AnySort<Name>>(
    a: SMTSet<Name, ElemSort>,
    b: SMTSet<Name, ElemSort>,
  ): SMTSet<Name, ElemSort> {
    return requireSet(this.core, a).diff(b);
  }

  /** The set with a member. */
  SetAdd<ElemSort extends AnySort<Name>>(
    set: SMTSet<Name, ElemSort>,
    member: CoercibleToSort<ElemSort, Name>,
  ): SMTSet<Name, ElemSort> {
    return requireSet(this.core, set).add(member);
  }

  /** The set without a member. */
  SetDel<ElemSort extends AnySort<Name>>(
    set: SMTSet<Name, ElemSort>,
    member: CoercibleToSort<ElemSort, Name>,
  ): SMTSet<Name, ElemSort> {
    return requireSet(this.core, set).del(member);
  }

  /** What is not in the set. */
  SetComplement<ElemSort extends AnySort<Name>>(set: SMTSet<Name, ElemSort>): SMTSet<Name, ElemSort> {
    return requireSet(this.core, set).complement();
  }

  /** The set without members. */
  EmptySet<ElemSort extends AnySort<Name>>(elemSort: ElemSort): SMTSet<Name, ElemSort> {
    return this.Set.empty(elemSort);
  }

  /** The set of all values of a sort. */
  FullSet<ElemSort extends AnySort<Name>>(elemSort: ElemSort): SMTSet<Name, ElemSort> {
    return this.core.term(Z3.mk_full_set(this.core.ptr, requireSort(this.core, elemSort).ptr));
  }

  /** The formula that `member` is in the set. */
  isMember<ElemSort extends AnySort<Name>>(
    member: CoercibleToSort<ElemSort, Name>,
    set: SMTSet<Name, ElemSort>,
  ): Bool<Name> {
    return requireSet(this.core, set).contains(member);
  }

  /** The formula that `b` has all members of `a`. */
  isSubset<ElemSort extends AnySort<Name>>(a: SMTSet<Name, ElemSort>, b: SMTSet<Name, ElemSort>): Bool<Name> {
    return requireSet(this.core, a).subsetOf(b);
  }

  /** Whether it is an array sort. */
  isArraySort(value: unknown): value is SMTArraySort<Name> {
    return this.core.is(value, SMTArraySort);
  }

  /** Whether it is a term of an array sort. */
  isArray(value: unknown): value is SMTArray<Name> {
    return this.core.is(value, SMTArray);
  }
}
