/** Arithmetic between plain numbers. It is exact, and is done before they take the sort of a term. */
import { exactInteger, isRationalLike, Rational, toRational } from '../../values/rational';

/**
 * An integer that is too large for a `number`. It is no `bigint`, since those divide without a fraction.
 * @internal
 */
export class WideInteger {
  constructor(readonly value: bigint) {}
}

/**
 * `-0.0`: a Real like any other zero, but beside a float it has its sign.
 * @internal
 */
export const NEGATIVE_ZERO = new Rational(0n);

/** A short text must not be able to ask for gigabytes of digits. */
const MAX_BITS = 2 ** 20;

function integer(value: bigint): number | WideInteger {
  return Number.isSafeInteger(Number(value)) ? Number(value) : new WideInteger(value);
}

/**
 * The value of a number literal. One with a point or a negative exponent is a Real, as in a numeral string.
 * @internal
 */
export function numberOf(literal: string): unknown {
  const digits = literal.replaceAll('_', '');
  if (digits.endsWith('n')) return BigInt(digits.slice(0, -1));
  if (/^0[box]/i.test(digits)) return integer(BigInt(digits));
  const exact = toRational(digits);
  return /\.|e-/i.test(digits) ? exact : integer(exact.numerator);
}

/** @internal */
export function isNumber(value: unknown): boolean {
  return (
    typeof value === 'number' || typeof value === 'bigint' || value instanceof WideInteger || isRationalLike(value)
  );
}

const isReal = (value: unknown): boolean =>
  typeof value === 'number' ? !Number.isInteger(value) : isRationalLike(value);

function exactly(value: unknown): Rational {
  if (value instanceof WideInteger) return new Rational(value.value);
  return Number.isInteger(value) ? new Rational(exactInteger(value)) : toRational(value);
}

const bitsOf = (value: bigint): number => value.toString(2).length;

function requireModest(bits: number): void {
  if (bits > MAX_BITS) throw new RangeError(`This number would have over ${MAX_BITS} bits`);
}

function power({ numerator, denominator }: Rational, exponent: bigint): Rational {
  const size = exponent < 0n ? -exponent : exponent;
  requireModest((Math.max(bitsOf(numerator), bitsOf(denominator)) - 1) * Number(size));
  const [top, bottom] = [numerator ** size, denominator ** size];
  return exponent < 0n ? new Rational(bottom, top) : new Rational(top, bottom);
}

/** As `mod` has it: never negative. */
const remainder = (a: bigint, b: bigint): bigint => (a % b) + (a % b < 0n ? (b < 0n ? -b : b) : 0n);

function onIntegers(operator: string, a: bigint, b: bigint): bigint | undefined {
  switch (operator) {
    case '%':
      return b === 0n ? undefined : remainder(a, b);
    case '&':
      return a & b;
    case '|':
      return a | b;
    case '^':
      return a ^ b;
    case '<<':
      requireModest(Number(b));
      return b < 0n ? undefined : a << b;
    case '>>':
      return b < 0n ? undefined : a >> b;
    case '>>>':
      return a < 0n || b < 0n ? undefined : a >> b;
    default:
      return undefined;
  }
}

function onFractions(operator: string, left: Rational, right: Rational, isWhole: boolean): Rational | undefined {
  const [{ numerator: a, denominator: b }, { numerator: c, denominator: d }] = [left, right];
  switch (operator) {
    case '+':
      return new Rational(a * d + c * b, b * d);
    case '-':
      return new Rational(a * d - c * b, b * d);
    case '*':
      return new Rational(a * c, b * d);
    case '/':
      if (c === 0n) return undefined;
      return isWhole ? new Rational((a - remainder(a, c)) / c) : new Rational(a * d, b * c);
    case '**':
      return d !== 1n || (c <= 0n && a === 0n) || (c < 0n && isWhole) ? undefined : power(left, c);
    default:
      return undefined;
  }
}

/**
 * Undefined where the result is no rational, or the operator makes a formula: those are left to the solver.
 * @internal
 */
export function calculate(operator: string, left: unknown, right: unknown): unknown {
  if (Number.isSafeInteger(left) && Number.isSafeInteger(right)) {
    const [a, b] = [left as number, right as number];
    const quick = operator === '+' ? a + b : operator === '-' ? a - b : operator === '*' ? a * b : undefined;
    if (Number.isSafeInteger(quick)) return quick;
  }
  const [a, b, hasReal] = [exactly(left), exactly(right), isReal(left) || isReal(right)];
  const isWhole = !hasReal && (typeof left === 'bigint' || typeof right === 'bigint');
  const whole = hasReal ? undefined : onIntegers(operator, a.numerator, b.numerator);
  const result = whole === undefined ? onFractions(operator, a, b, isWhole) : new Rational(whole);
  if (!result || hasReal || result.denominator !== 1n) return result;
  return isWhole ? result.numerator : integer(result.numerator);
}

/** @internal */
export function negate(value: unknown): unknown {
  if (typeof value === 'number' || typeof value === 'bigint') return -value;
  return exactly(value).numerator === 0n && value !== NEGATIVE_ZERO ? NEGATIVE_ZERO : calculate('-', 0, value);
}
