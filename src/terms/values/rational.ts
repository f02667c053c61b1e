import { outOfRange, PLUS_JOINS, wrongType } from '../guards/checks';
import { fromFraction, fromInteger, type Numeric, numericValue, toPrimitive } from '../guards/primitives';
import { binary64, decodeDouble, roundToFormat } from './ieee';

/** A fraction, as operators accept it. */
export type CoercibleRational = {
  /** An integer. */
  numerator: bigint | number;
  /** An integer other than zero. */
  denominator: bigint | number;
};

function gcd(a: bigint, b: bigint): bigint {
  let [x, y] = [a < 0n ? -a : a, b < 0n ? -b : b];
  while (y !== 0n) [x, y] = [y, x % y];
  return x;
}

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  /** Carries the sign. */
  readonly numerator: bigint;
  /** At least 1. */
  readonly denominator: bigint;

  constructor(numerator: bigint, denominator = 1n) {
    if (denominator === 0n) throw new RangeError('The denominator must not be zero');
    const divisor = denominator === 1n ? 1n : gcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
    this.numerator = numerator / divisor;
    this.denominator = denominator / divisor;
  }

  /** The nearest JavaScript number. */
  toNumber(): number {
    return decodeDouble(roundToFormat(this.numerator, this.denominator, binary64, 'RNE'));
  }

  /** `'1/3'`, or `'2'` for an integer. */
  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }

  /** The same text as `toString`. */
  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string | Numeric {
    return toPrimitive(this, hint);
  }

  /** @internal */
  [numericValue](): Numeric {
    return this.denominator === 1n ? fromInteger(this.numerator) : fromFraction(this.toNumber());
  }
}

/** @internal */
export function isRationalLike(value: unknown): value is CoercibleRational {
  if (typeof value !== 'object' || value === null) return false;
  const { numerator, denominator } = value as Record<string, unknown>;
  return [numerator, denominator].every((part) => typeof part === 'bigint' || typeof part === 'number');
}

/**
 * Refuses numbers beyond 2^53: they may not be the integer that the program wrote.
 * @internal
 */
export function exactInteger(value: unknown): bigint {
  if (typeof value === 'bigint') return value;
  if (typeof value !== 'number') throw wrongType('an integer', value);
  if (Number.isSafeInteger(value)) return BigInt(value);
  throw outOfRange(Number.isInteger(value) ? 'a bigint for an integer beyond 2^53' : 'an integer', value);
}

/** A short literal must not be able to ask for gigabytes of digits. */
const MAX_EXPONENT = 100_000;

function parse(text: string): Rational {
  const [, top, bottom] = /^([+-]?\d+)\/([+-]?\d+)$/.exec(text) ?? [];
  if (top && bottom) return new Rational(BigInt(top), BigInt(bottom));
  const [match, sign, whole = '', fraction = '', exponent = '0'] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text) ?? [];
  if (!match || whole + fraction === '' || Math.abs(Number(exponent)) > MAX_EXPONENT) {
    throw outOfRange("a numeral such as '-12', '1.5e3' or '2/3'", text, PLUS_JOINS);
  }
  const digits = BigInt(`${sign}${whole}${fraction}`);
  const scale = BigInt(exponent) - BigInt(fraction.length);
  return scale >= 0n ? new Rational(digits * 10n ** scale) : new Rational(digits, 10n ** -scale);
}

/**
 * A number means the decimal that it prints as, so 0.1 is 1/10. A large integer that prints
 * rounded, such as 2 ** 63, means its exact value.
 * @internal
 */
export function toRational(value: unknown): Rational {
  if (value instanceof Rational) return value;
  if (typeof value === 'bigint') return new Rational(value);
  if (typeof value === 'string') return parse(value);
  if (isRationalLike(value)) return new Rational(exactInteger(value.numerator), exactInteger(value.denominator));
  if (typeof value !== 'number') throw wrongType('a number, bigint, numeral string or rational', value);
  if (!Number.isFinite(value)) throw outOfRange('a finite number', value);
  const isShortDecimal = Number(value.toPrecision(15)) === value;
  return Number.isInteger(value) && !isShortDecimal ? new Rational(BigInt(value)) : parse(String(value));
}
