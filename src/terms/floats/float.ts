import type { Z3_ast, Z3_context } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { type BitVec, bitVecSort, requireWidth } from '../bit-vectors/bitvec';
import { Expr } from '../core/expr';
import { Sort } from '../core/sort';
import type { CoercibleToExpr, CoercibleToFP } from '../core/types';
import { wrongType } from '../guards/checks';
import { type Numeric, notANumber, numericValue } from '../guards/primitives';
import type { Arith, Bool } from '../index';
import {
  binary64,
  decodeDouble,
  encodeDouble,
  type FloatFields,
  type FloatFormat,
  type RoundingMode,
  roundToFormat,
  splitBits,
  toFraction,
  topExponent,
} from '../values/ieee';
import { Rational, toRational } from '../values/rational';
import type { FloatValue, RealValue } from '../values/values';
import { type Rounding, rounding } from './rounding';

/** A floating-point format. `Value` is what `model.value` gives; it never affects assignability. */
export class FPSort<in out Name extends string = 'main', Value = FloatValue> extends Sort<Name> {
  declare readonly __typename: 'FPSort';
  /** @internal */
  readonly format: FloatFormat = {
    ebits: Z3.fpa_get_ebits(this.core.ptr, this.ptr),
    sbits: Z3.fpa_get_sbits(this.core.ptr, this.ptr),
  };

  /** The width of the exponent. */
  ebits(): number {
    return this.format.ebits;
  }

  /** The width of the significand, hidden bit included. */
  sbits(): number {
    return this.format.sbits;
  }

  /** A float of this format. A number is rounded to nearest. */
  override cast(value: CoercibleToFP<Name>): FP<Name, Value>;
  override cast(value: CoercibleToExpr<Name>): Expr<Name>;
  override cast(value: CoercibleToExpr<Name>): Expr<Name> {
    return this.coerce(value);
  }

  /** @internal */
  override literal(value: unknown, mode: RoundingMode = 'RNE'): FPNum<Name, Value> {
    const { format, core } = this;
    if (typeof value === 'boolean') this.refuse(value);
    if (typeof value !== 'number') {
      const { numerator, denominator } = toRational(value);
      const fields = roundToFormat(numerator, denominator, format, mode);
      return this.encoded({
        ...fields,
        negative: fields.negative || (typeof value === 'string' && numerator === 0n && value.startsWith('-')),
      });
    }
    if (Number.isNaN(value)) return new FPNum(this, Z3.mk_fpa_nan(core.ptr, this.ptr));
    if (!Number.isFinite(value)) return new FPNum(this, Z3.mk_fpa_inf(core.ptr, this.ptr, value < 0));
    const double = encodeDouble(value);
    return this.encoded({ ...roundToFormat(...toFraction(double, binary64), format, mode), negative: double.negative });
  }

  /** @internal */
  encoded({ negative, exponent, significand }: FloatFields): FPNum<Name, Value> {
    const { core, format } = this;
    const field = (bits: number, value: unknown): Z3_ast => bitVecSort(core, bits).literal(value).ptr;
    const triple = Z3.mk_fpa_fp(
      core.ptr,
      field(1, negative),
      field(format.ebits, exponent),
      field(format.sbits - 1, significand),
    );
    return new FPNum(this, core.evaluate(triple));
  }

  /** @internal */
  override application(handle: Z3_ast): FP<Name, Value> {
    return new FP(this, handle);
  }

  /** @internal */
  override wrap(handle: Z3_ast): FP<Name, Value> {
    return Z3.is_numeral_ast(this.core.ptr, handle) ? new FPNum(this, handle) : new FP(this, handle);
  }
}

function rounded<Name extends string, Value>(
  make: (context: Z3_context, mode: Z3_ast, left: Z3_ast, right: Z3_ast) => Z3_ast,
  { core, sort, ptr }: FP<Name, Value>,
  args: unknown[],
): FP<Name, Value> {
  if (args.length > 2) throw wrongType('one rounding mode at most before the operands', args[0]);
  return new FP(sort, make(core.ptr, rounding(core, args.at(-2)).ptr, ptr, sort.coerce(args.at(-1)).ptr));
}

/** An IEEE 754 float. */
export class FP<in out Name extends string = 'main', Value = FloatValue> extends Expr<Name, FPSort<Name, Value>> {
  declare readonly __typename: 'FP' | 'FPNum';

  /** `this + other`, rounded as given or by the context's default. */
  add(mode: Rounding<Name>, other: CoercibleToFP<Name>): FP<Name, Value>;
  add(other: CoercibleToFP<Name>): FP<Name, Value>;
  add(...args: unknown[]): FP<Name, Value> {
    return rounded(Z3.mk_fpa_add, this, args);
  }

  /** `this − other`, rounded as given or by the context's default. */
  sub(mode: Rounding<Name>, other: CoercibleToFP<Name>): FP<Name, Value>;
  sub(other: CoercibleToFP<Name>): FP<Name, Value>;
  sub(...args: unknown[]): FP<Name, Value> {
    return rounded(Z3.mk_fpa_sub, this, args);
  }

  /** `this × other`, rounded as given or by the context's default. */
  mul(mode: Rounding<Name>, other: CoercibleToFP<Name>): FP<Name, Value>;
  mul(other: CoercibleToFP<Name>): FP<Name, Value>;
  mul(...args: unknown[]): FP<Name, Value> {
    return rounded(Z3.mk_fpa_mul, this, args);
  }

  /** `this / other`, rounded as given or by the context's default. */
  div(mode: Rounding<Name>, other: CoercibleToFP<Name>): FP<Name, Value>;
  div(other: CoercibleToFP<Name>): FP<Name, Value>;
  div(...args: unknown[]): FP<Name, Value> {
    return rounded(Z3.mk_fpa_div, this, args);
  }

  /** The IEEE remainder, from the quotient rounded to nearest; this is not `%`. */
  rem(other: CoercibleToFP<Name>): FP<Name, Value> {
    return new FP(this.sort, Z3.mk_fpa_rem(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** The smaller. NaN is passed over; between +0 and −0 either may come. */
  min(other: CoercibleToFP<Name>): FP<Name, Value> {
    return new FP(this.sort, Z3.mk_fpa_min(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** The larger. NaN is passed over; between +0 and −0 either may come. */
  max(other: CoercibleToFP<Name>): FP<Name, Value> {
    return new FP(this.sort, Z3.mk_fpa_max(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** `this < other`; false with a NaN. */
  lt(other: CoercibleToFP<Name>): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_lt(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** `this ≤ other`; false with a NaN. */
  le(other: CoercibleToFP<Name>): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_leq(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** `this > other`; false with a NaN. */
  gt(other: CoercibleToFP<Name>): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_gt(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** `this ≥ other`; false with a NaN. */
  ge(other: CoercibleToFP<Name>): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_geq(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** `low ≤ this ≤ high`, which is false for NaN. */
  between(low: CoercibleToFP<Name>, high: CoercibleToFP<Name>): Bool<Name> {
    return this.ge(low).and(this.le(high));
  }

  /** Equality as `===` has it: NaN equals nothing, and +0 equals −0. `eq` is like `Object.is`. */
  ieeeEq(other: CoercibleToFP<Name>): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_eq(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** The formula that this is NaN. */
  isNaN(): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_is_nan(this.core.ptr, this.ptr));
  }

  /** The formula that this is +∞ or −∞. */
  isInf(): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_is_infinite(this.core.ptr, this.ptr));
  }

  /** The formula that this is +0 or −0. */
  isZero(): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_is_zero(this.core.ptr, this.ptr));
  }

  /** The formula that this is finite, and neither zero nor subnormal. */
  isNormal(): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_is_normal(this.core.ptr, this.ptr));
  }

  /** The formula that this is subnormal. */
  isSubnormal(): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_is_subnormal(this.core.ptr, this.ptr));
  }

  /** The formula that this is negative, −0 included. */
  isNegative(): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_is_negative(this.core.ptr, this.ptr));
  }

  /** The formula that this is positive, +0 included. */
  isPositive(): Bool<Name> {
    return this.core.bool(Z3.mk_fpa_is_positive(this.core.ptr, this.ptr));
  }

  /** `−this` */
  neg(): FP<Name, Value> {
    return new FP(this.sort, Z3.mk_fpa_neg(this.core.ptr, this.ptr));
  }

  /** `|this|` */
  abs(): FP<Name, Value> {
    return new FP(this.sort, Z3.mk_fpa_abs(this.core.ptr, this.ptr));
  }

  /** The square root. */
  sqrt(mode?: Rounding<Name>): FP<Name, Value> {
    return new FP(this.sort, Z3.mk_fpa_sqrt(this.core.ptr, rounding(this.core, mode).ptr, this.ptr));
  }

  /** `this × y + z`, rounded once. */
  fma(mode: Rounding<Name>, y: CoercibleToFP<Name>, z: CoercibleToFP<Name>): FP<Name, Value>;
  fma(y: CoercibleToFP<Name>, z: CoercibleToFP<Name>): FP<Name, Value>;
  fma(...args: unknown[]): FP<Name, Value> {
    const addend = args.pop();
    return rounded((c, mode, x, y) => Z3.mk_fpa_fma(c, mode, x, y, this.sort.coerce(addend).ptr), this, args);
  }

  /** Rounded to an integer, in the same format. */
  roundToIntegral(mode?: Rounding<Name>): FP<Name, Value> {
    return new FP(this.sort, Z3.mk_fpa_round_to_integral(this.core.ptr, rounding(this.core, mode).ptr, this.ptr));
  }

  /** The encoding. It is unspecified for NaN. */
  toIEEEBV(): BitVec<number, Name> {
    return this.core.term(Z3.mk_fpa_to_ieee_bv(this.core.ptr, this.ptr));
  }

  /** The exact value. It is unspecified for NaN and the infinities. */
  toReal(): Arith<Name, RealValue> {
    return this.core.term(Z3.mk_fpa_to_real(this.core.ptr, this.ptr));
  }

  /** Rounded to a signed integer. It is unspecified if that does not fit. */
  toSBV<Bits extends number>(bits: Bits, mode?: Rounding<Name>): BitVec<Bits, Name> {
    return this.core.term(Z3.mk_fpa_to_sbv(this.core.ptr, rounding(this.core, mode).ptr, this.ptr, requireWidth(bits)));
  }

  /** Rounded to an unsigned integer. It is unspecified if that does not fit. */
  toUBV<Bits extends number>(bits: Bits, mode?: Rounding<Name>): BitVec<Bits, Name> {
    return this.core.term(Z3.mk_fpa_to_ubv(this.core.ptr, rounding(this.core, mode).ptr, this.ptr, requireWidth(bits)));
  }

  /** Rounded to another format. */
  toFloat<Other>(sort: FPSort<Name, Other>, mode?: Rounding<Name>): FP<Name, Other> {
    const { core } = this;
    const target = core.require(sort, FPSort, 'a floating-point sort').ptr;
    return core.term(Z3.mk_fpa_to_fp_float(core.ptr, rounding(core, mode).ptr, this.ptr, target));
  }

  /** @internal */
  override [numericValue](): Numeric {
    throw notANumber(this, 'use lt, le, gt, ge, add, sub, mul, div or neg, or model.value for its value');
  }
}

/** A floating-point literal. */
export class FPNum<in out Name extends string = 'main', Value = FloatValue> extends FP<Name, Value> {
  declare readonly __typename: 'FPNum';

  /** The exact value. Throws if no JavaScript number has it: then use `asRational` or `asNumber`. */
  value(): number {
    const exact = this.exactValue();
    if (typeof exact === 'number') return exact;
    throw new RangeError('No JavaScript number equals this float: use asRational() or, to round, asNumber()');
  }

  /** The nearest JavaScript number. */
  asNumber(): number {
    const fields = this.fields();
    const { format } = this.sort;
    if (fields.exponent === topExponent(format)) {
      return fields.significand === 0n ? (fields.negative ? -Infinity : Infinity) : Number.NaN;
    }
    return decodeDouble({
      ...roundToFormat(...toFraction(fields, format), binary64, 'RNE'),
      negative: fields.negative,
    });
  }

  /** The exact value of a finite float. */
  asRational(): Rational {
    const fields = this.fields();
    if (fields.exponent === topExponent(this.sort.format)) throw new RangeError(`${this.asNumber()} is no rational`);
    return new Rational(...toFraction(fields, this.sort.format));
  }

  /** Whether the sign bit is set. False for NaN. */
  sign(): boolean {
    return this.fields().negative;
  }

  /** The exponent field, with its bias. */
  exponent(): bigint {
    return this.fields().exponent;
  }

  /** The significand field, without the hidden bit. For NaN it is 1. */
  significand(): bigint {
    return this.fields().significand;
  }

  /** @internal */
  exactValue(): FloatValue {
    const nearest = this.asNumber();
    return this.sort.literal(nearest).ptr === this.ptr ? nearest : this.asRational();
  }

  /** @internal */
  fields(): FloatFields {
    const { core, ptr, sort } = this;
    if (Z3.fpa_is_numeral_nan(core.ptr, ptr))
      return { negative: false, exponent: topExponent(sort.format), significand: 1n };
    const bits = core.evaluate(Z3.mk_fpa_to_ieee_bv(core.ptr, ptr));
    return splitBits(BigInt(Z3.get_numeral_string(core.ptr, bits)), sort.format);
  }

  /** @internal */
  override [numericValue](): Numeric {
    const exact = this.exactValue();
    return typeof exact === 'number' ? exact : exact[numericValue]();
  }
}
