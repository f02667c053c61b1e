import type { Z3_rcf_num } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { Api } from '../core/api';
import type { Core } from '../core/core';
import { Resource } from '../core/resource';
import { requireArray, requireInteger } from '../guards/checks';
import { fromFraction, type Numeric, numericValue, toPrimitive } from '../guards/primitives';
import { type CoercibleRational, toRational } from '../values/rational';

/** Enough decimal digits to fix a double, and the places beyond which it is zero. */
const [DOUBLE_DIGITS, MAX_PLACES] = [25, 375];

function handleOf<Name extends string>(core: Core<Name>, number: RCFNum<Name>): Z3_rcf_num {
  return core.require(number, RCFNum, 'an RCFNum').ptr;
}

/** An exact number of a real closed field, which may involve roots, π, e and infinitesimals. It is no term. */
export class RCFNum<in out Name extends string = 'main'> extends Resource<Name, Z3_rcf_num> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'RCFNum';

  /** `this + other` */
  add(other: RCFNum<Name>): RCFNum<Name> {
    return new RCFNum(this.core, Z3.rcf_add(this.core.ptr, this.ptr, handleOf(this.core, other)));
  }

  /** `this − other` */
  sub(other: RCFNum<Name>): RCFNum<Name> {
    return new RCFNum(this.core, Z3.rcf_sub(this.core.ptr, this.ptr, handleOf(this.core, other)));
  }

  /** `this × other` */
  mul(other: RCFNum<Name>): RCFNum<Name> {
    return new RCFNum(this.core, Z3.rcf_mul(this.core.ptr, this.ptr, handleOf(this.core, other)));
  }

  /** `this / other` */
  div(other: RCFNum<Name>): RCFNum<Name> {
    return new RCFNum(this.core, Z3.rcf_div(this.core.ptr, this.ptr, handleOf(this.core, other)));
  }

  /** `−this` */
  neg(): RCFNum<Name> {
    return new RCFNum(this.core, Z3.rcf_neg(this.core.ptr, this.ptr));
  }

  /** `1 / this` */
  inv(): RCFNum<Name> {
    return new RCFNum(this.core, Z3.rcf_inv(this.core.ptr, this.ptr));
  }

  /** `this ** exponent` */
  power(exponent: number): RCFNum<Name> {
    return new RCFNum(this.core, Z3.rcf_power(this.core.ptr, this.ptr, requireInteger(exponent, 'the exponent')));
  }

  /** Whether `this < other`. */
  lt(other: RCFNum<Name>): boolean {
    return Z3.rcf_lt(this.core.ptr, this.ptr, handleOf(this.core, other));
  }

  /** Whether `this ≤ other`. */
  le(other: RCFNum<Name>): boolean {
    return Z3.rcf_le(this.core.ptr, this.ptr, handleOf(this.core, other));
  }

  /** Whether `this > other`. */
  gt(other: RCFNum<Name>): boolean {
    return Z3.rcf_gt(this.core.ptr, this.ptr, handleOf(this.core, other));
  }

  /** Whether `this ≥ other`. */
  ge(other: RCFNum<Name>): boolean {
    return Z3.rcf_ge(this.core.ptr, this.ptr, handleOf(this.core, other));
  }

  /** Whether `this = other`. */
  eq(other: RCFNum<Name>): boolean {
    return Z3.rcf_eq(this.core.ptr, this.ptr, handleOf(this.core, other));
  }

  /** Whether `this ≠ other`. */
  neq(other: RCFNum<Name>): boolean {
    return Z3.rcf_neq(this.core.ptr, this.ptr, handleOf(this.core, other));
  }

  /** Whether it is a fraction. */
  isRational(): boolean {
    return Z3.rcf_is_rational(this.core.ptr, this.ptr);
  }

  /** Whether it is built on a root of a polynomial. */
  isAlgebraic(): boolean {
    return Z3.rcf_is_algebraic(this.core.ptr, this.ptr);
  }

  /** Whether it is built on an infinitesimal. */
  isInfinitesimal(): boolean {
    return Z3.rcf_is_infinitesimal(this.core.ptr, this.ptr);
  }

  /** Whether it is built on π or e. */
  isTranscendental(): boolean {
    return Z3.rcf_is_transcendental(this.core.ptr, this.ptr);
  }

  /** The exact form. `compact` names shared parts once. */
  override toString(compact = false): string {
    return Z3.rcf_num_to_string(this.core.ptr, this.ptr, compact, false);
  }

  /** Up to `precision` decimal places, followed by `?` if more were cut off. */
  toDecimal(precision: number): string {
    return Z3.rcf_num_to_decimal_string(this.core.ptr, this.ptr, requireInteger(precision, 'the precision'));
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string | Numeric {
    return toPrimitive(this, hint);
  }

  /** @internal */
  [numericValue](): Numeric {
    if (this.isRational()) return toRational(this.toString())[numericValue]();
    // Z3 would not finish the digits of an infinite number.
    const { RCFNum: exactly } = this.ctx;
    const size = this.lt(exactly(0)) ? this.neg() : this;
    if (size.gt(exactly(Number.MAX_SAFE_INTEGER))) return fromFraction(Infinity);
    let places = DOUBLE_DIGITS;
    while (places < MAX_PLACES && size.lt(exactly(`1e${DOUBLE_DIGITS - places}`))) places += DOUBLE_DIGITS;
    return fromFraction(places < MAX_PLACES ? Number.parseFloat(this.toDecimal(places)) : 0);
  }
}

/** `RCFNum` of a context. */
export interface RCFNumCreation<in out Name extends string> {
  /** A rational number. */
  (value: string | number | bigint | CoercibleRational): RCFNum<Name>;
  /** π */
  pi(): RCFNum<Name>;
  /** Euler's number. */
  e(): RCFNum<Name>;
  /** A new positive number that is smaller than every positive number so far. */
  infinitesimal(): RCFNum<Name>;
  /** The real roots of a polynomial, given constant term first, in ascending order. */
  roots(coefficients: readonly RCFNum<Name>[]): RCFNum<Name>[];
}

function rcfCreation<Name extends string>(core: Core<Name>): RCFNumCreation<Name> {
  const wrap = (handle: Z3_rcf_num): RCFNum<Name> => new RCFNum(core, handle);
  function create(value: unknown): RCFNum<Name> {
    return wrap(Z3.rcf_mk_rational(core.ptr, toRational(value).toString()));
  }
  create.pi = () => wrap(Z3.rcf_mk_pi(core.ptr));
  create.e = () => wrap(Z3.rcf_mk_e(core.ptr));
  create.infinitesimal = () => wrap(Z3.rcf_mk_infinitesimal(core.ptr));
  create.roots = (coefficients: readonly RCFNum<Name>[]) => {
    const handles = requireArray(coefficients, 'coefficients').map((number) => handleOf(core, number));
    return Z3.rcf_mk_roots(core.ptr, handles).roots.map(wrap);
  };
  return create;
}

/** Real closed fields. */
export class RcfApi<in out Name extends string> extends Api<Name> {
  /** Makes exact real numbers. */
  readonly RCFNum: RCFNumCreation<Name> = rcfCreation(this.core);

  /** Whether it is an `RCFNum`. */
  isRCFNum(value: unknown): value is RCFNum<Name> {
    return this.core.is(value, RCFNum);
  }
}
