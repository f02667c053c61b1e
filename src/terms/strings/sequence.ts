import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { toTerm } from '../core/coercion';
import { Expr, requireTerm } from '../core/expr';
import { Sort } from '../core/sort';
import type { CoercibleToExpr, CoercibleToInt, SortToExprMap } from '../core/types';
import { wrongType } from '../guards/checks';
import { type Numeric, notANumber, numericValue } from '../guards/primitives';
import type { Arith, Bool } from '../index';
import { fromCodePoints, toCodePoints } from './char';
import type { Re } from './regex';

/** The sort of finite sequences of one sort. Strings are sequences of characters. */
export class SeqSort<
  in out Name extends string = 'main',
  out ElemSort extends Sort<Name> = Sort<Name>,
> extends Sort<Name> {
  declare readonly __typename: 'SeqSort';

  /** Whether this is the sort String. */
  isString(): boolean {
    return Z3.is_string_sort(this.core.ptr, this.ptr);
  }

  /** The sort of the elements. */
  basis(): Sort<Name> {
    return this.core.sort(Z3.get_seq_sort_basis(this.core.ptr, this.ptr));
  }

  /** A sequence of this sort. A string is taken as its code points; nothing in it is an escape. */
  override cast(value: Seq<Name> | string): Seq<Name, ElemSort>;
  override cast(value: CoercibleToExpr<Name>): Expr<Name>;
  override cast(value: CoercibleToExpr<Name>): Expr<Name> {
    return this.coerce(value);
  }

  /** @internal */
  override literal(value: unknown): Seq<Name, ElemSort> {
    if (typeof value !== 'string' || !this.isString()) this.refuse(value);
    return this.application(Z3.mk_u32string(this.core.ptr, toCodePoints(value)));
  }

  /** @internal */
  regex(value: unknown): Z3_ast {
    return this.core.sort(Z3.mk_re_sort(this.core.ptr, this.ptr)).coerce(value).ptr;
  }

  /** @internal */
  override components(): Sort<Name>[] {
    return [this.basis()];
  }

  /** @internal */
  override application(handle: Z3_ast): Seq<Name, ElemSort> {
    return new Seq(this, handle);
  }
}

/** A sequence or string. Positions count elements, or code points, from 0. */
export class Seq<in out Name extends string = 'main', out ElemSort extends Sort<Name> = Sort<Name>> extends Expr<
  Name,
  SeqSort<Name, ElemSort>
> {
  declare readonly __typename: 'Seq';

  /** Whether this is a string literal. In a context from `init`, as in z3-solver: whether it is any string. */
  isString(): boolean {
    return this.isText();
  }

  /**
   * Whether this is a string literal, in every kind of context.
   * @internal
   */
  isText(): boolean {
    return Z3.is_string(this.core.ptr, this.ptr);
  }

  /** The text of a string literal. */
  asString(): string {
    return fromCodePoints(this.codePoints());
  }

  /** The code points of a string literal. */
  codePoints(): number[] {
    const { core, ptr } = this;
    if (!this.isText()) throw wrongType('a string literal', this);
    return Z3.get_string_contents(core.ptr, ptr, Z3.get_string_length(core.ptr, ptr));
  }

  /** This followed by `other`. */
  concat(other: Seq<Name, ElemSort> | string): Seq<Name, ElemSort> {
    return new Seq(this.sort, this.sort.link(Z3.mk_seq_concat, this.ptr, this.like(other)));
  }

  /** The number of elements. */
  length(): Arith<Name, bigint> {
    return this.core.term(Z3.mk_seq_length(this.core.ptr, this.ptr));
  }

  /** The sequence of the one element at `index`; empty if there is none. */
  at(index: CoercibleToInt<Name>): Seq<Name, ElemSort> {
    return new Seq(this.sort, Z3.mk_seq_at(this.core.ptr, this.ptr, this.integer(index)));
  }

  /** The element at `index`; unspecified if there is none. */
  nth(index: CoercibleToInt<Name>): Expr<Name> & SortToExprMap<ElemSort, Name> {
    return this.core.term(Z3.mk_seq_nth(this.core.ptr, this.ptr, this.integer(index)));
  }

  /** Up to `length` elements from `offset` on; empty if `offset` is outside. */
  extract(offset: CoercibleToInt<Name>, length: CoercibleToInt<Name>): Seq<Name, ElemSort> {
    return new Seq(this.sort, Z3.mk_seq_extract(this.core.ptr, this.ptr, this.integer(offset), this.integer(length)));
  }

  /** Where `part` first starts from `offset` on, or −1. */
  indexOf(part: Seq<Name, ElemSort> | string, offset: CoercibleToInt<Name> = 0): Arith<Name, bigint> {
    return this.core.term(Z3.mk_seq_index(this.core.ptr, this.ptr, this.like(part), this.integer(offset)));
  }

  /** Where `part` last starts, or −1. */
  lastIndexOf(part: Seq<Name, ElemSort> | string): Arith<Name, bigint> {
    return this.core.term(Z3.mk_seq_last_index(this.core.ptr, this.ptr, this.like(part)));
  }

  /** The formula that `part` occurs in this. */
  contains(part: Seq<Name, ElemSort> | string): Bool<Name> {
    return this.core.bool(Z3.mk_seq_contains(this.core.ptr, this.ptr, this.like(part)));
  }

  /** The formula that `whole` starts with this. */
  prefixOf(whole: Seq<Name, ElemSort> | string): Bool<Name> {
    return this.core.bool(Z3.mk_seq_prefix(this.core.ptr, this.ptr, this.like(whole)));
  }

  /** The formula that `whole` ends with this. */
  suffixOf(whole: Seq<Name, ElemSort> | string): Bool<Name> {
    return this.core.bool(Z3.mk_seq_suffix(this.core.ptr, this.ptr, this.like(whole)));
  }

  /** With the first occurrence of `old` replaced. */
  replace(old: Seq<Name, ElemSort> | string, replacement: Seq<Name, ElemSort> | string): Seq<Name, ElemSort> {
    return new Seq(this.sort, Z3.mk_seq_replace(this.core.ptr, this.ptr, this.like(old), this.like(replacement)));
  }

  /** With every occurrence of `old` replaced. An empty `old` changes nothing. */
  replaceAll(old: Seq<Name, ElemSort> | string, replacement: Seq<Name, ElemSort> | string): Seq<Name, ElemSort> {
    return new Seq(this.sort, Z3.mk_seq_replace_all(this.core.ptr, this.ptr, this.like(old), this.like(replacement)));
  }

  /** With the shortest, leftmost match replaced. */
  replaceRe(regex: Re<Name>, replacement: Seq<Name, ElemSort> | string): Seq<Name, ElemSort> {
    return new Seq(
      this.sort,
      Z3.mk_seq_replace_re(this.core.ptr, this.ptr, this.sort.regex(regex), this.like(replacement)),
    );
  }

  /** With every shortest, non-empty match replaced. */
  replaceReAll(regex: Re<Name>, replacement: Seq<Name, ElemSort> | string): Seq<Name, ElemSort> {
    return new Seq(
      this.sort,
      Z3.mk_seq_replace_re_all(this.core.ptr, this.ptr, this.sort.regex(regex), this.like(replacement)),
    );
  }

  /** The number that a string of digits spells, or −1. */
  toInt(): Arith<Name, bigint> {
    return this.core.term(Z3.mk_str_to_int(this.core.ptr, this.ptr));
  }

  /** The code point of a string of one character, or −1. */
  toCode(): Arith<Name, bigint> {
    return this.core.term(Z3.mk_string_to_code(this.core.ptr, this.ptr));
  }

  /** `this < other`, by code points. */
  lt(other: Seq<Name, ElemSort> | string): Bool<Name> {
    return this.core.bool(Z3.mk_str_lt(this.core.ptr, this.ptr, this.like(other)));
  }

  /** `this ≤ other`, by code points. */
  le(other: Seq<Name, ElemSort> | string): Bool<Name> {
    return this.core.bool(Z3.mk_str_le(this.core.ptr, this.ptr, this.like(other)));
  }

  /** Applies `f`, an array or `Lambda`, to each element. */
  map(f: Expr<Name>): Seq<Name> {
    return this.core.term(Z3.mk_seq_map(this.core.ptr, requireTerm(this.core, f).ptr, this.ptr));
  }

  /** Applies `f(index, element)` to each element, counting from `start`. */
  mapi(f: Expr<Name>, start: CoercibleToInt<Name>): Seq<Name> {
    return this.core.term(Z3.mk_seq_mapi(this.core.ptr, requireTerm(this.core, f).ptr, this.integer(start), this.ptr));
  }

  /** Folds from the left with `f(accumulator, element)`. */
  foldl(f: Expr<Name>, initial: CoercibleToExpr<Name>): Expr<Name> {
    const { core } = this;
    return core.term(Z3.mk_seq_foldl(core.ptr, requireTerm(core, f).ptr, this.accumulator(f, initial), this.ptr));
  }

  /** Folds from the left with `f(index, accumulator, element)`, counting from `start`. */
  foldli(f: Expr<Name>, start: CoercibleToInt<Name>, initial: CoercibleToExpr<Name>): Expr<Name> {
    const { core } = this;
    return core.term(
      Z3.mk_seq_foldli(core.ptr, requireTerm(core, f).ptr, this.integer(start), this.accumulator(f, initial), this.ptr),
    );
  }

  /** @internal */
  like(value: unknown): Z3_ast {
    return this.sort.coerce(value).ptr;
  }

  /** @internal */
  integer(value: unknown): Z3_ast {
    return this.core.intSort.coerce(value).ptr;
  }

  /** @internal */
  accumulator(f: Expr<Name>, initial: unknown): Z3_ast {
    const range = f.sort.components().at(-1);
    return (range ? range.coerce(initial) : toTerm(this.core, initial)).ptr;
  }

  /** @internal */
  override [numericValue](): Numeric {
    throw notANumber(
      this,
      this.sort.isString() ? 'use lt, le, concat, length or toInt' : 'use eq, prefixOf, concat or length',
    );
  }
}
