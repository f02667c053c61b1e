import type { Z3_ast } from '../../low-level/generated/z3-types';
import { apart } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import { Expr, sharedSort } from '../core/expr';
import { type BinaryOperator, Sort } from '../core/sort';
import type { CoercibleToArith, CoercibleToExpr } from '../core/types';
import { INT_MAX, outOfRange, requireInteger, wrongType } from '../guards/checks';
import { fromFraction, fromInteger, type Numeric, notANumber, numericValue } from '../guards/primitives';
import type { Bool } from '../logic/bool';
import { type CoercibleRational, exactInteger, isRationalLike, Rational, toRational } from '../values/rational';
import type { Combined } from '../values/value-types';
import { Algebraic, type ArithValue } from '../values/values';
import { itemsOf } from '../walking/transfer';

/** Small numerals are the commonest operands, so each sort keeps their terms. */
const MAX_CACHED_NUMERAL = 1024;

/** Int or Real. `Value` is what `model.value` gives for its terms; it never affects assignability. */
export class ArithSort<in out Name extends string = 'main', Value = ArithValue> extends Sort<Name> {
  declare readonly __typename: 'ArithSort';
  /** @internal */
  readonly numerals = new Map<number, Arith<Name, Value>>();

  /** A term of this sort. Bool converts to Int and Int to Real, but nothing the other way. */
  override cast(value: bigint | number | string): IntNum<Name> | RatNum<Name>;
  override cast(value: CoercibleRational | RatNum<Name>): RatNum<Name>;
  override cast(value: IntNum<Name>): IntNum<Name>;
  override cast(value: CoercibleToArith<Name> | Bool<Name>): Arith<Name, Value>;
  override cast(value: CoercibleToExpr<Name>): never;
  override cast(value: CoercibleToExpr<Name>): Expr<Name> {
    return this.coerce(value);
  }

  /** @internal */
  get isInt(): boolean {
    return this.ptr === this.core.intSort.ptr;
  }

  /** @internal */
  override literal(value: unknown): Arith<Name, Value> {
    if (typeof value === 'boolean') return this.convert(this.core.boolSort.literal(value));
    if (typeof value !== 'number' || (value | 0) !== value) return this.largeLiteral(value);
    if (Math.abs(value) > MAX_CACHED_NUMERAL) return this.numeral(Z3.mk_int(this.core.ptr, value, this.ptr));
    return this.numerals.get(value) ?? this.cache(value);
  }

  /** @internal */
  cache(value: number): Arith<Name, Value> {
    const term = apart(() => this.numeral(Z3.mk_int(this.core.ptr, value, this.ptr)));
    this.numerals.set(value, term);
    return term;
  }

  /** @internal */
  largeLiteral(value: unknown): Arith<Name, Value> {
    const exact = this.isInt && typeof value === 'number' ? new Rational(exactInteger(value)) : toRational(value);
    if (this.isInt && exact.denominator !== 1n) throw outOfRange('an integer', value);
    return this.numeral(Z3.mk_numeral(this.core.ptr, exact.toString(), this.ptr));
  }

  /** @internal */
  override convert(term: Expr<Name>): Arith<Name, Value> {
    const { ptr, boolSort, intSort } = this.core;
    if (term.sort === intSort) return this.application(Z3.mk_int2real(ptr, term.ptr));
    if (term.sort !== boolSort) this.refuse(term);
    return this.application(Z3.mk_ite(ptr, term.ptr, this.literal(1).ptr, this.literal(0).ptr));
  }

  /** @internal */
  override widensToReal(literal: unknown): boolean {
    if (typeof literal === 'number') return !Number.isInteger(literal);
    return typeof literal === 'string' ? this.spellsFraction(literal) : isRationalLike(literal);
  }

  /** @internal */
  spellsFraction(text: string): boolean {
    return /[./]|e-/i.test(text);
  }

  /** @internal */
  numeral(handle: Z3_ast): Arith<Name, Value> {
    return this.isInt ? new IntNum(this, handle) : new RatNum(this, handle);
  }

  /** @internal */
  override application(handle: Z3_ast): Arith<Name, Value> {
    return new Arith(this, handle);
  }

  /** @internal */
  override wrap(handle: Z3_ast): Arith<Name, Value> {
    const { ptr } = this.core;
    // Z3 also gives pi and e the kind of a numeral, so the kind cannot tell.
    if (Z3.is_numeral_ast(ptr, handle)) return this.numeral(handle);
    return !this.isInt && Z3.is_algebraic_number(ptr, handle)
      ? new AlgebraicNum(this, handle)
      : new Arith(this, handle);
  }
}

function calculate<Name extends string, Value>(
  make: BinaryOperator,
  left: Arith<Name>,
  right: unknown,
): Arith<Name, Value> {
  const sort = sharedSort(left.sort, right) as ArithSort<Name, Value>;
  return new Arith(sort, make(left.core.ptr, sort.coerce(left).ptr, sort.coerce(right).ptr));
}

function link<Name extends string, Value>(make: BinaryOperator, left: Arith<Name>, right: unknown): Arith<Name, Value> {
  const sort = sharedSort(left.sort, right) as ArithSort<Name, Value>;
  return new Arith(sort, sort.link(make, sort.coerce(left).ptr, sort.coerce(right).ptr));
}

function compare<Name extends string>(make: BinaryOperator, left: Arith<Name>, right: unknown): Bool<Name> {
  const sort = sharedSort(left.sort, right);
  return left.core.bool(make(left.core.ptr, sort.coerce(left).ptr, sort.coerce(right).ptr));
}

/** Z3 would round a Real operand down without a word. */
function divideIntegers<Name extends string>(
  make: BinaryOperator,
  left: Arith<Name>,
  right: unknown,
): Arith<Name, bigint> {
  const { ptr, intSort } = left.core;
  return new Arith(intSort, make(ptr, intSort.coerce(left).ptr, intSort.coerce(right).ptr));
}

/** An Int or Real term. With a Real on either side, an operator converts the Int. */
export class Arith<in out Name extends string = 'main', Value = ArithValue> extends Expr<Name, ArithSort<Name, Value>> {
  declare readonly __typename: 'Arith' | 'IntNum' | 'RatNum' | 'AlgebraicNum';

  /** `this + other` */
  add<Other extends CoercibleToArith<Name>>(other: Other): Arith<Name, Combined<Value, Other>> {
    return calculate(Z3.mk_add, this, other);
  }

  /** `this − other` */
  sub<Other extends CoercibleToArith<Name>>(other: Other): Arith<Name, Combined<Value, Other>> {
    return link(Z3.mk_sub, this, other);
  }

  /** `this × other` */
  mul<Other extends CoercibleToArith<Name>>(other: Other): Arith<Name, Combined<Value, Other>> {
    return calculate(Z3.mk_mul, this, other);
  }

  /** Exact for Reals. For Ints it rounds so that `mod` is never negative. Division by zero is unspecified. */
  div<Other extends CoercibleToArith<Name>>(other: Other): Arith<Name, Combined<Value, Other>> {
    return link(Z3.mk_div, this, other);
  }

  /** The remainder of `div`, from 0 to `|other| − 1`. Ints only. */
  mod(other: CoercibleToArith<Name>): Arith<Name, bigint> {
    return divideIntegers(Z3.mk_mod, this, other);
  }

  /** `mod` with the sign of `other`; this is not JavaScript's `%`. Ints only. */
  rem(other: CoercibleToArith<Name>): Arith<Name, bigint> {
    return divideIntegers(Z3.mk_rem, this, other);
  }

  /** `this ^ exponent` */
  pow(exponent: CoercibleToArith<Name>): Arith<Name> {
    const sort = sharedSort(this.sort, exponent);
    return this.core.term(Z3.mk_power(this.core.ptr, sort.coerce(this).ptr, sort.coerce(exponent).ptr));
  }

  /** `−this` */
  neg(): Arith<Name, Value> {
    return new Arith(this.sort, Z3.mk_unary_minus(this.core.ptr, this.ptr));
  }

  /** `|this|` */
  abs(): Arith<Name, Value> {
    return new Arith(this.sort, Z3.mk_abs(this.core.ptr, this.ptr));
  }

  /** `this ≤ other` */
  le(other: CoercibleToArith<Name>): Bool<Name> {
    return compare(Z3.mk_le, this, other);
  }

  /** `this < other` */
  lt(other: CoercibleToArith<Name>): Bool<Name> {
    return compare(Z3.mk_lt, this, other);
  }

  /** `this ≥ other` */
  ge(other: CoercibleToArith<Name>): Bool<Name> {
    return compare(Z3.mk_ge, this, other);
  }

  /** `this > other` */
  gt(other: CoercibleToArith<Name>): Bool<Name> {
    return compare(Z3.mk_gt, this, other);
  }

  /** `low ≤ this ≤ high` */
  between(low: CoercibleToArith<Name>, high: CoercibleToArith<Name>): Bool<Name> {
    return this.ge(low).and(this.le(high));
  }

  /** @internal */
  override [numericValue](): Numeric {
    throw notANumber(this, 'use lt, le, gt, ge, add, sub, mul, div, mod, pow or neg, or model.value for its value');
  }
}

/** An integer literal. */
export class IntNum<in out Name extends string = 'main'> extends Arith<Name, bigint> {
  declare readonly __typename: 'IntNum';

  /** The exact value. */
  value(): bigint {
    return BigInt(this.asString());
  }

  /** In decimal. */
  asString(): string {
    return Z3.get_numeral_string(this.core.ptr, this.ptr);
  }

  /** In binary, with a minus sign if negative. */
  asBinary(): string {
    return this.value().toString(2);
  }

  /** @internal */
  override [numericValue](): Numeric {
    return fromInteger(this.value());
  }
}

/** A rational literal. */
export class RatNum<in out Name extends string = 'main'> extends Arith<Name, Rational> {
  declare readonly __typename: 'RatNum';

  /** The exact value, in lowest terms. */
  value(): {
    /** It has the sign. */
    numerator: bigint;
    /** Always positive. */
    denominator: bigint;
  } {
    return { ...toRational(this.asString()) };
  }

  /** The numerator, which carries the sign. */
  numerator(): IntNum<Name> {
    return this.core.term(Z3.get_numerator(this.core.ptr, this.ptr));
  }

  /** The denominator. */
  denominator(): IntNum<Name> {
    return this.core.term(Z3.get_denominator(this.core.ptr, this.ptr));
  }

  /** The nearest JavaScript number. */
  asNumber(): number {
    return toRational(this.asString()).toNumber();
  }

  /** Up to `precision` decimal places, followed by `?` if more were cut off. */
  asDecimal(precision = 17): string {
    return decimal(this, precision);
  }

  /** As `'1/3'`, or `'2'` for an integer. */
  asString(): string {
    return Z3.get_numeral_string(this.core.ptr, this.ptr);
  }

  /** @internal */
  override [numericValue](): Numeric {
    return toRational(this.asString())[numericValue]();
  }
}

/** An irrational root of a polynomial, as nonlinear problems have in their models. */
export class AlgebraicNum<in out Name extends string = 'main'> extends Arith<Name, Algebraic> {
  declare readonly __typename: 'AlgebraicNum';

  /** The exact value. */
  value(): Algebraic {
    return new Algebraic(this.polynomial(), this.index(), this.asNumber());
  }

  /** A rational just above this number, within `10 ** -precision`. */
  approx(precision = 10): RatNum<Name> {
    const { core, ptr } = this;
    return core.term(Z3.get_algebraic_number_upper(core.ptr, ptr, requireInteger(precision, 'the precision')));
  }

  /** `precision` decimal places, followed by `?`. */
  asDecimal(precision = 17): string {
    return decimal(this, precision);
  }

  /** The nearest JavaScript number. */
  asNumber(): number {
    const { core, ptr } = this;
    for (let precision = 20; ; precision *= 2) {
      const below = core.term<RatNum<Name>>(Z3.get_algebraic_number_lower(core.ptr, ptr, precision)).asNumber();
      if (below === this.approx(precision).asNumber()) return below;
    }
  }

  /** The coefficients of the polynomial, constant term first. */
  polynomial(): bigint[] {
    const { ptr } = this.core;
    return itemsOf(ptr, Z3.algebraic_get_poly(ptr, this.ptr)).map((item) => BigInt(Z3.get_numeral_string(ptr, item)));
  }

  /** Which real root of the polynomial this is, counting from 1 in ascending order. */
  index(): number {
    return Z3.algebraic_get_i(this.core.ptr, this.ptr);
  }

  /** @internal */
  override [numericValue](): Numeric {
    return fromFraction(this.asNumber());
  }
}

function decimal<Name extends string>({ core, ptr }: Arith<Name>, precision: number): string {
  return Z3.get_numeral_decimal_string(core.ptr, ptr, requireInteger(precision, 'the precision', 0, INT_MAX));
}

/** @internal */
export function requireNumeral(value: unknown): void {
  if (typeof value === 'boolean') throw wrongType('a number, bigint or numeral string', value);
}
