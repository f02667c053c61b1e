import { Z3 } from '../../low-level/z3';
import type { BitVec } from '../bit-vectors/bitvec';
import { Api } from '../core/api';
import { toTerm } from '../core/coercion';
import { ConstantCreation, constant, constants } from '../core/constants';
import { requireSort, type Sort } from '../core/sort';
import type { CoercibleToExpr, CoercibleToInt, CoercibleToSort } from '../core/types';
import { requireArray } from '../guards/checks';
import type { Arith, Bool, Expr } from '../index';
import { type Char, CharCreation, type CharSort } from './char';
import { Seq, SeqSort } from './sequence';

/** `String` of a context. */
export class StringCreation<in out Name extends string> extends ConstantCreation<Name, Seq<Name, CharSort<Name>>> {
  sort(): SeqSort<Name, CharSort<Name>> {
    return this.core.sort(Z3.mk_string_sort(this.core.ptr));
  }

  /** A literal of exactly these code points; nothing in it is an escape. */
  val(text: string): Seq<Name, CharSort<Name>> {
    return this.sort().literal(text);
  }

  /** The string of one code point; empty if there is no such character. */
  fromCode(code: CoercibleToInt<Name>): Seq<Name, CharSort<Name>> {
    return this.core.term(Z3.mk_string_from_code(this.core.ptr, this.core.intSort.coerce(code).ptr));
  }

  /** The decimal digits of an integer; empty if it is negative. */
  fromInt(integer: CoercibleToInt<Name>): Seq<Name, CharSort<Name>> {
    return this.core.term(Z3.mk_int_to_str(this.core.ptr, this.core.intSort.coerce(integer).ptr));
  }
}

/** `Seq` of a context. */
export class SeqCreation<in out Name extends string> extends Api<Name> {
  /** The sort of sequences of a sort. */
  sort<ElemSort extends Sort<Name>>(elemSort: ElemSort): SeqSort<Name, ElemSort> {
    return this.core.sort(Z3.mk_seq_sort(this.core.ptr, requireSort(this.core, elemSort).ptr));
  }

  /** An unknown sequence. */
  const<ElemSort extends Sort<Name>>(name: string, elemSort: ElemSort): Seq<Name, ElemSort> {
    return constant(name, this.sort(elemSort));
  }

  /** Several unknown sequences, named in an array or separated by spaces. */
  consts<ElemSort extends Sort<Name>>(names: string | readonly string[], elemSort: ElemSort): Seq<Name, ElemSort>[] {
    return constants(names, this.sort(elemSort));
  }

  /** The sequence without elements. */
  empty<ElemSort extends Sort<Name>>(elemSort: ElemSort): Seq<Name, ElemSort> {
    return this.core.term(Z3.mk_seq_empty(this.core.ptr, this.sort(elemSort).ptr));
  }

  /** The sequence of one element. */
  unit<ElemSort extends Sort<Name>>(element: CoercibleToExpr<Name>): Seq<Name, ElemSort> {
    return this.core.term(Z3.mk_seq_unit(this.core.ptr, toTerm(this.core, element).ptr));
  }

  /** The sequence of exactly these elements. */
  val<ElemSort extends Sort<Name>>(
    elements: readonly CoercibleToSort<ElemSort, Name>[],
    elemSort: ElemSort,
  ): Seq<Name, ElemSort> {
    const empty = this.empty(elemSort);
    const units = requireArray(elements, 'elements').map((element) => this.unit<ElemSort>(elemSort.coerce(element)));
    // Z3 takes quadratic time to rewrite a chain that is nested the other way.
    return units.length === 0 ? empty : units.reduceRight((rest, unit) => unit.concat(rest));
  }
}

/** Strings, sequences and characters. */
export class SequenceApi<in out Name extends string> extends Api<Name> {
  /** Makes string terms. */
  readonly String: StringCreation<Name> = new StringCreation(this.core);
  /** Makes sequence terms. */
  readonly Seq: SeqCreation<Name> = new SeqCreation(this.core);
  /** Makes character terms. */
  readonly Char: CharCreation<Name> = new CharCreation(this.core);

  /** `Char.val(codePoint)` */
  mkChar(codePoint: number): Char<Name> {
    return this.Char.val(codePoint);
  }

  /** `a.le(b)` for characters. */
  mkCharLe(a: Expr<Name>, b: Expr<Name>): Bool<Name> {
    return character(this, a).le(character(this, b));
  }

  /** The code point of a character. */
  mkCharToInt(char: Expr<Name>): Arith<Name, bigint> {
    return character(this, char).toInt();
  }

  /** The code point of a character in 18 bits. */
  mkCharToBV(char: Expr<Name>): BitVec<18, Name> {
    return character(this, char).toBV();
  }

  /** `Char.fromBV(bits)` */
  mkCharFromBV(bits: Expr<Name>): Char<Name> {
    return this.Char.fromBV(bits);
  }

  /** The formula that a character is one of `0` to `9`. */
  mkCharIsDigit(char: Expr<Name>): Bool<Name> {
    return character(this, char).isDigit();
  }

  /** Whether it is a sequence sort, String included. */
  isSeqSort(value: unknown): value is SeqSort<Name> {
    return this.core.is(value, SeqSort);
  }

  /** Whether it is a sequence or string term. */
  isSeq(value: unknown): value is Seq<Name> {
    return this.core.is(value, Seq);
  }

  /** Whether it is the sort String. */
  isStringSort(value: unknown): value is SeqSort<Name> {
    return this.isSeqSort(value) && value.isString();
  }

  /** Whether it is a string term. */
  isString(value: unknown): value is Seq<Name> {
    return this.isSeq(value) && value.sort.isString();
  }
}

function character<Name extends string>(api: SequenceApi<Name>, value: unknown): Char<Name> {
  return api.Char.sort().coerce(value) as Char<Name>;
}
