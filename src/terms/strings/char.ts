import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { type BitVec, bitVecSort } from '../bit-vectors/bitvec';
import { ConstantCreation } from '../core/constants';
import { Expr } from '../core/expr';
import { Sort } from '../core/sort';
import { outOfRange, requireInteger } from '../guards/checks';
import { type Numeric, notANumber, numericValue } from '../guards/primitives';
import type { Arith, Bool } from '../index';

/** SMT-LIB's characters are the first three planes of Unicode. */
const MAX_CODE_POINT = 0x2ffff;
const CHAR_BITS = 18;

/** @internal */
export function toCodePoints(text: string): number[] {
  return Array.from(text, (character) => {
    const point = character.codePointAt(0) as number;
    if (point > MAX_CODE_POINT) throw outOfRange('characters up to U+2FFFF, as SMT-LIB has them', character);
    return point;
  });
}

/** @internal */
export function fromCodePoints(points: readonly number[]): string {
  const text = points.map((point) => String.fromCodePoint(point)).join('');
  if ([...text].length === points.length) return text;
  throw new RangeError('No JavaScript string has two surrogates as separate characters: use codePoints()');
}

/** The sort of single characters. */
export class CharSort<in out Name extends string = 'main'> extends Sort<Name> {
  declare readonly __typename: 'CharSort';

  /** @internal */
  override literal(value: unknown): Char<Name> {
    const points = typeof value === 'string' ? toCodePoints(value) : [value];
    if (points.length !== 1) throw outOfRange('one character', value);
    return this.application(Z3.mk_char(this.core.ptr, requireInteger(points[0], 'a code point', 0, MAX_CODE_POINT)));
  }

  /** @internal */
  override application(handle: Z3_ast): Char<Name> {
    return new Char(this, handle);
  }
}

/** One Unicode code point. */
export class Char<in out Name extends string = 'main'> extends Expr<Name, CharSort<Name>> {
  declare readonly __typename: 'Char';

  /** `this ≤ other`, by code point. */
  le(other: Char<Name> | string | number): Bool<Name> {
    return this.core.bool(Z3.mk_char_le(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** The code point. */
  toInt(): Arith<Name, bigint> {
    return this.core.term(Z3.mk_char_to_int(this.core.ptr, this.ptr));
  }

  /** The code point in 18 bits. */
  toBV(): BitVec<18, Name> {
    // Z3 solves its own char.to_bv, but cannot evaluate it in a model.
    return this.core.term(Z3.mk_int2bv(this.core.ptr, CHAR_BITS, this.toInt().ptr));
  }

  /** The formula that this is one of `0` to `9`. */
  isDigit(): Bool<Name> {
    return this.core.bool(Z3.mk_char_is_digit(this.core.ptr, this.ptr));
  }

  /** @internal */
  override [numericValue](): Numeric {
    throw notANumber(this, 'use le, or toInt for its code point');
  }
}

/** `Char` of a context. */
export class CharCreation<in out Name extends string> extends ConstantCreation<Name, Char<Name>> {
  sort(): CharSort<Name> {
    return this.core.sort(Z3.mk_char_sort(this.core.ptr));
  }

  /** A literal, from a string of one character or from its code point. */
  val(character: string | number): Char<Name> {
    return this.sort().literal(character);
  }

  /** The character whose code point is these 18 bits. */
  fromBV(bits: Expr<Name>): Char<Name> {
    return this.core.term(Z3.mk_char_from_bv(this.core.ptr, bitVecSort(this.core, CHAR_BITS).coerce(bits).ptr));
  }
}
