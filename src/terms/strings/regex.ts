import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { Expr } from '../core/expr';
import { Sort } from '../core/sort';
import type { CoercibleToExpr } from '../core/types';
import { requireInteger } from '../guards/checks';
import { type Numeric, notANumber, numericValue } from '../guards/primitives';
import type { SeqSort } from './sequence';

/** The sort of regular expressions over one sequence sort. */
export class ReSort<
  in out Name extends string = 'main',
  out SeqSortRef extends SeqSort<Name> = SeqSort<Name>,
> extends Sort<Name> {
  declare readonly __typename: 'ReSort';

  /** The sort of the sequences that it matches. */
  basis(): SeqSortRef {
    return this.core.sort(Z3.get_re_sort_basis(this.core.ptr, this.ptr));
  }

  /** A regular expression of this sort. A string matches exactly itself. */
  override cast(value: Re<Name, SeqSortRef> | string): Re<Name, SeqSortRef>;
  override cast(value: CoercibleToExpr<Name>): Expr<Name>;
  override cast(value: CoercibleToExpr<Name>): Expr<Name> {
    return this.coerce(value);
  }

  /** @internal */
  override literal(value: unknown): Re<Name, SeqSortRef> {
    if (typeof value !== 'string') this.refuse(value);
    return this.application(Z3.mk_seq_to_re(this.core.ptr, this.basis().literal(value).ptr));
  }

  /** @internal */
  override components(): Sort<Name>[] {
    return [this.basis()];
  }

  /** @internal */
  override application(handle: Z3_ast): Re<Name, SeqSortRef> {
    return new Re(this, handle);
  }
}

/** A regular expression. It always matches a whole sequence. */
export class Re<in out Name extends string = 'main', out SeqSortRef extends SeqSort<Name> = SeqSort<Name>> extends Expr<
  Name,
  ReSort<Name, SeqSortRef>
> {
  declare readonly __typename: 'Re';

  /** Once or more. */
  plus(): Re<Name, SeqSortRef> {
    return new Re(this.sort, Z3.mk_re_plus(this.core.ptr, this.ptr));
  }

  /** Any number of times. */
  star(): Re<Name, SeqSortRef> {
    return new Re(this.sort, Z3.mk_re_star(this.core.ptr, this.ptr));
  }

  /** Once or not at all. */
  option(): Re<Name, SeqSortRef> {
    return new Re(this.sort, Z3.mk_re_option(this.core.ptr, this.ptr));
  }

  /** Whatever this does not match. */
  complement(): Re<Name, SeqSortRef> {
    return new Re(this.sort, Z3.mk_re_complement(this.core.ptr, this.ptr));
  }

  /** What either matches. */
  union(other: Re<Name, SeqSortRef> | string): Re<Name, SeqSortRef> {
    return new Re(this.sort, this.sort.link(Z3.mk_re_union, this.ptr, this.sort.coerce(other).ptr));
  }

  /** What both match. */
  intersect(other: Re<Name, SeqSortRef> | string): Re<Name, SeqSortRef> {
    return new Re(this.sort, this.sort.link(Z3.mk_re_intersect, this.ptr, this.sort.coerce(other).ptr));
  }

  /** What this matches and `other` does not. */
  diff(other: Re<Name, SeqSortRef> | string): Re<Name, SeqSortRef> {
    return new Re(this.sort, this.sort.link(Z3.mk_re_diff, this.ptr, this.sort.coerce(other).ptr));
  }

  /** This followed by `other`. */
  concat(other: Re<Name, SeqSortRef> | string): Re<Name, SeqSortRef> {
    return new Re(this.sort, this.sort.link(Z3.mk_re_concat, this.ptr, this.sort.coerce(other).ptr));
  }

  /** From `low` to `high` times. Without `high`, or with 0, there is no upper bound. */
  loop(low: number, high = 0): Re<Name, SeqSortRef> {
    return new Re(
      this.sort,
      Z3.mk_re_loop(this.core.ptr, this.ptr, requireInteger(low, 'low'), requireInteger(high, 'high')),
    );
  }

  /** Exactly `count` times. */
  power(count: number): Re<Name, SeqSortRef> {
    return new Re(this.sort, Z3.mk_re_power(this.core.ptr, this.ptr, requireInteger(count, 'the count')));
  }

  /** @internal */
  override [numericValue](): Numeric {
    throw notANumber(this, 'use union, intersect, diff, concat or eq');
  }
}
