import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { Expr } from '../core/expr';
import type { Given, Sized, Width } from '../core/mixing';
import { type BinaryOperator, Sort } from '../core/sort';
import type { CoercibleToBitVec, CoercibleToExpr } from '../core/types';
import { outOfRange, requireInteger } from '../guards/checks';
import { fromInteger, type Numeric, notANumber, numericValue } from '../guards/primitives';
import type { Bool, Core } from '../index';
import { exactInteger } from '../values/rational';

/** Z3 keeps every power of two up to the widest width, in memory that grows with its square. */
export const MAX_WIDTH = 2 ** 16;

/** @internal */
export function requireWidth(bits: unknown): number {
  return requireInteger(bits, 'the width', 1, MAX_WIDTH);
}

/** @internal */
export function bitVecSort<Bits extends number, Name extends string>(
  core: Core<Name>,
  bits: Bits,
): BitVecSort<Bits, Name> {
  return core.sort(Z3.mk_bv_sort(core.ptr, requireWidth(bits)));
}

/** The sort of bit-vectors of one width. */
export class BitVecSort<Bits extends number = number, in out Name extends string = 'main'> extends Sort<Name> {
  declare readonly __typename: 'BitVecSort';
  /** Lets TypeScript compare widths; it does not exist at run time. */
  declare readonly __width?: Width<Bits>;
  /** @internal */
  readonly bits = Z3.get_bv_sort_size(this.core.ptr, this.ptr);

  /** The width in bits. */
  size<Own extends number>(this: BitVecSort<Own, Name>): Own {
    return this.bits as Own;
  }

  /** A bit-vector of this width. An integer must fit, as signed or as unsigned. */
  override cast(value: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name>;
  override cast(value: CoercibleToExpr<Name>): Expr<Name>;
  override cast(value: CoercibleToExpr<Name>): Expr<Name> {
    return this.coerce(value);
  }

  /** @internal */
  override literal(value: unknown): BitVecNum<Bits, Name> {
    const { bits, core } = this;
    if (typeof value === 'number' && value >>> 0 === value && value < 2 ** bits) {
      return new BitVecNum(this, Z3.mk_unsigned_int(core.ptr, value, this.ptr));
    }
    return this.largeLiteral(value);
  }

  /** @internal */
  largeLiteral(value: unknown): BitVecNum<Bits, Name> {
    const { bits, core } = this;
    if (typeof value === 'object' || value === undefined) this.refuse(value);
    const isNumeral = typeof value === 'string' && /^-?\d+$/.test(value);
    const integer = typeof value === 'boolean' || isNumeral ? BigInt(value) : exactInteger(value);
    const unsigned = BigInt.asUintN(bits, integer);
    if (integer !== unsigned && integer !== BigInt.asIntN(bits, integer)) {
      throw outOfRange(`an integer that fits ${bits} bits (BigInt.asUintN wraps one that does not)`, value);
    }
    return new BitVecNum(this, Z3.mk_numeral(core.ptr, unsigned.toString(), this.ptr));
  }

  /** @internal */
  override application(handle: Z3_ast): BitVec<Bits, Name> {
    return new BitVec(this, handle);
  }

  /** @internal */
  override wrap(handle: Z3_ast): BitVec<Bits, Name> {
    return Z3.is_numeral_ast(this.core.ptr, handle) ? new BitVecNum(this, handle) : new BitVec(this, handle);
  }
}

function calculate<Bits extends number, Name extends string>(
  make: BinaryOperator,
  left: BitVec<Bits, Name>,
  right: unknown,
): BitVec<Bits, Name> {
  return new BitVec(left.sort, make(left.core.ptr, left.ptr, left.sort.coerce(right).ptr));
}

function compare<Name extends string>(make: BinaryOperator, left: BitVec<number, Name>, right: unknown): Bool<Name> {
  return left.core.bool(make(left.core.ptr, left.ptr, left.sort.coerce(right).ptr));
}

/**
 * The complement of an unsigned literal, such as `~0x80` for 8 bits, lies below the signed range.
 * @internal
 */
export function mask<Name extends string>(masked: BitVec<number, Name>, operand: unknown): unknown {
  if (!(typeof operand === 'bigint' || Number.isSafeInteger(operand)) || (operand as number) >= 0) return operand;
  const unsigned = BigInt(operand as number) + (1n << BigInt(masked.size()));
  return unsigned >= 0n ? unsigned : operand;
}

/** A count of any size or width, as one of the rotated term's sort that rotates as far. */
function rotation<Name extends string>(rotated: BitVec<number, Name>, count: unknown): unknown {
  const bits = rotated.size();
  if (!(count instanceof BitVec))
    return count instanceof Expr ? count : ((exactInteger(count) % BigInt(bits)) + BigInt(bits)) % BigInt(bits);
  if (count.size() > bits) return count.urem(bits).extract(bits - 1, 0);
  return count.size() < bits ? count.zeroExt(bits - count.size()) : count;
}

/** A second operand: a number, or a bit-vector whose width is not known to differ. */
export type SameWidth<Bits extends number, Name extends string> =
  bigint | number | (BitVec<number, Name> & Sized<Given<Bits>>);

/**
 * A bit-vector. It has no sign of its own: each operator says how it reads the bits.
 * `Bits` is `number` where the width is known only at run time, and such a term is taken for any width.
 */
export class BitVec<Bits extends number = number, in out Name extends string = 'main'> extends Expr<
  Name,
  BitVecSort<Bits, Name>
> {
  declare readonly __typename: 'BitVec' | 'BitVecNum';
  /** Lets TypeScript compare widths; it does not exist at run time. */
  declare readonly __width?: Width<Bits>;

  /** The width in bits. */
  size<Own extends number>(this: BitVec<Own, Name>): Own {
    return this.sort.bits as Own;
  }

  /** Addition, wrapping around. */
  add(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvadd, this, other);
  }

  /** Subtraction, wrapping around. */
  sub(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvsub, this, other);
  }

  /** Multiplication, wrapping around. */
  mul(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvmul, this, other);
  }

  /** Unsigned division. By zero it gives all ones. */
  udiv(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvudiv, this, other);
  }

  /** Signed division, rounding towards zero. */
  sdiv(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvsdiv, this, other);
  }

  /** Unsigned remainder. By zero it gives `this`. */
  urem(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvurem, this, other);
  }

  /** Signed remainder with the sign of `this`, like `%`. */
  srem(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvsrem, this, other);
  }

  /** Signed remainder with the sign of `other`. */
  smod(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvsmod, this, other);
  }

  /** Bitwise and. */
  and(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvand, this, mask(this, other));
  }

  /** Bitwise or. */
  or(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvor, this, mask(this, other));
  }

  /** Bitwise exclusive or. */
  xor(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvxor, this, mask(this, other));
  }

  /** Bitwise negated and. */
  nand(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvnand, this, mask(this, other));
  }

  /** Bitwise negated or. */
  nor(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvnor, this, mask(this, other));
  }

  /** Bitwise equality. */
  xnor(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvxnor, this, mask(this, other));
  }

  /** Shift left. By the width or more it gives zero. */
  shl(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvshl, this, other);
  }

  /** Shift right, filling with zeros. */
  lshr(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvlshr, this, other);
  }

  /** Shift right, filling with the sign bit. */
  shr(other: CoercibleToBitVec<Bits, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_bvashr, this, other);
  }

  /** Rotation towards the high bits. */
  rotateLeft(count: CoercibleToBitVec<number, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_ext_rotate_left, this, rotation(this, count));
  }

  /** Rotation towards the low bits. */
  rotateRight(count: CoercibleToBitVec<number, Name>): BitVec<Bits, Name> {
    return calculate(Z3.mk_ext_rotate_right, this, rotation(this, count));
  }

  /** Two's complement negation. */
  neg(): BitVec<Bits, Name> {
    return new BitVec(this.sort, Z3.mk_bvneg(this.core.ptr, this.ptr));
  }

  /** Bitwise not. */
  not(): BitVec<Bits, Name> {
    return new BitVec(this.sort, Z3.mk_bvnot(this.core.ptr, this.ptr));
  }

  /** The bits from `high` down to `low`, both included. */
  extract(high: number, low: number): BitVec<number, Name> {
    requireInteger(high, 'the high bit', 0, this.size() - 1);
    return this.core.term(Z3.mk_extract(this.core.ptr, high, requireInteger(low, 'the low bit', 0, high), this.ptr));
  }

  /** Wider by `count` copies of the sign bit. */
  signExt(count: number): BitVec<number, Name> {
    requireWidth(this.size() + requireInteger(count, 'the count'));
    return this.core.term(Z3.mk_sign_ext(this.core.ptr, count, this.ptr));
  }

  /** Wider by `count` leading zeros. */
  zeroExt(count: number): BitVec<number, Name> {
    requireWidth(this.size() + requireInteger(count, 'the count'));
    return this.core.term(Z3.mk_zero_ext(this.core.ptr, count, this.ptr));
  }

  /** `count` copies side by side. */
  repeat(count: number): BitVec<number, Name> {
    requireWidth(this.size() * requireInteger(count, 'the count', 1));
    return this.core.term(Z3.mk_repeat(this.core.ptr, count, this.ptr));
  }

  /** One bit: 1 if all bits are. */
  redAnd(): BitVec<number, Name> {
    return this.core.term(Z3.mk_bvredand(this.core.ptr, this.ptr));
  }

  /** One bit: 1 if any bit is. */
  redOr(): BitVec<number, Name> {
    return this.core.term(Z3.mk_bvredor(this.core.ptr, this.ptr));
  }

  /** Unsigned `this ≤ other`. */
  ule(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvule, this, other);
  }

  /** Unsigned `this < other`. */
  ult(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvult, this, other);
  }

  /** Unsigned `this ≥ other`. */
  uge(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvuge, this, other);
  }

  /** Unsigned `this > other`. */
  ugt(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvugt, this, other);
  }

  /** Signed `this ≤ other`. */
  sle(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvsle, this, other);
  }

  /** Signed `this < other`. */
  slt(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvslt, this, other);
  }

  /** Signed `this ≥ other`. */
  sge(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvsge, this, other);
  }

  /** Signed `this > other`. */
  sgt(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvsgt, this, other);
  }

  /** `low ≤ this ≤ high`: signed if a bound is negative, and otherwise unsigned. So the bounds must be numbers. */
  between(low: number | bigint, high: number | bigint): Bool<Name> {
    const bounds = [exactInteger(low), exactInteger(high)];
    if (bounds.every((bound) => bound >= 0n)) return this.uge(low).and(this.ule(high));
    const unfit = bounds.find((bound) => bound !== BigInt.asIntN(this.size(), bound));
    if (unfit !== undefined) throw outOfRange(`a signed bound of ${this.size()} bits`, unfit);
    return this.sge(low).and(this.sle(high));
  }

  /** The signed sum is not below the smallest value. */
  addNoUnderflow(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvadd_no_underflow, this, other);
  }

  /** The signed difference is not above the largest value. */
  subNoOverflow(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvsub_no_overflow, this, other);
  }

  /** The signed quotient fits. */
  sdivNoOverflow(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvsdiv_no_overflow, this, other);
  }

  /** The signed product is not below the smallest value. */
  mulNoUnderflow(other: CoercibleToBitVec<Bits, Name>): Bool<Name> {
    return compare(Z3.mk_bvmul_no_underflow, this, other);
  }

  /** The sum is not above the largest value. */
  addNoOverflow(other: CoercibleToBitVec<Bits, Name>, isSigned: boolean): Bool<Name> {
    return compare((c, a, b) => Z3.mk_bvadd_no_overflow(c, a, b, isSigned), this, other);
  }

  /** The difference is not below the smallest value. */
  subNoUnderflow(other: CoercibleToBitVec<Bits, Name>, isSigned: boolean): Bool<Name> {
    return compare((c, a, b) => Z3.mk_bvsub_no_underflow(c, a, b, isSigned), this, other);
  }

  /** The product is not above the largest value. */
  mulNoOverflow(other: CoercibleToBitVec<Bits, Name>, isSigned: boolean): Bool<Name> {
    return compare((c, a, b) => Z3.mk_bvmul_no_overflow(c, a, b, isSigned), this, other);
  }

  /** The signed negation fits. */
  negNoOverflow(): Bool<Name> {
    return this.core.bool(Z3.mk_bvneg_no_overflow(this.core.ptr, this.ptr));
  }

  /** The exact sum does not fit, in either direction. */
  addOverflows(other: CoercibleToBitVec<Bits, Name>, isSigned: boolean): Bool<Name> {
    return this.addNoOverflow(other, isSigned)
      .and(!isSigned || this.addNoUnderflow(other))
      .not();
  }

  /** The exact difference does not fit, in either direction. */
  subOverflows(other: CoercibleToBitVec<Bits, Name>, isSigned: boolean): Bool<Name> {
    return this.subNoUnderflow(other, isSigned)
      .and(!isSigned || this.subNoOverflow(other))
      .not();
  }

  /** The exact product does not fit, in either direction. */
  mulOverflows(other: CoercibleToBitVec<Bits, Name>, isSigned: boolean): Bool<Name> {
    return this.mulNoOverflow(other, isSigned)
      .and(!isSigned || this.mulNoUnderflow(other))
      .not();
  }

  /** @internal */
  override [numericValue](): Numeric {
    throw notANumber(
      this,
      'use ult, ule, ugt, uge (or slt, sle, sgt, sge), add, sub, mul, udiv, neg, and, or, xor, not, shl or lshr',
    );
  }
}

/** A bit-vector literal. */
export class BitVecNum<Bits extends number = number, in out Name extends string = 'main'> extends BitVec<Bits, Name> {
  declare readonly __typename: 'BitVecNum';

  /** The unsigned value. */
  value(): bigint {
    return BigInt(this.asString());
  }

  /** The two's complement value. */
  asSignedValue(): bigint {
    return BigInt.asIntN(this.size(), this.value());
  }

  /** The unsigned value in decimal. */
  asString(): string {
    return Z3.get_numeral_string(this.core.ptr, this.ptr);
  }

  /** The bits, without leading zeros. */
  asBinaryString(): string {
    return this.value().toString(2);
  }

  /** @internal */
  override [numericValue](): Numeric {
    return fromInteger(this.value());
  }
}
