/** What z3-solver makes of loose arguments, wherever that is what their writer meant. */
import { IntNum, RatNum } from '../terms/arithmetic/arith';
import { UINT_MAX } from '../terms/guards/checks';
import { toRational } from '../terms/values/rational';
import type { Loosening } from './adapting';

export const asIs: Loosening = (value) => value;

/** JavaScript's truth of a number, or of nothing. A formula, or a text such as `'false'`, would always be true. */
export const flag: Loosening = (value) =>
  typeof value === 'number' || typeof value === 'bigint' ? Boolean(value) : (value ?? false);

/** A numeral with spaces around its parts, or a numeral term. */
export const numeral: Loosening = (value) => {
  if (value instanceof IntNum || value instanceof RatNum) return value.asString();
  return typeof value === 'string'
    ? value
        .trim()
        .replace(/\s*\/\s*/, '/')
        .replace(/^([+-])\s+/, '$1')
    : value;
};

/** A bigint for a numeral without a fraction, and for a large number that prints as exactly what it is. */
export const integer: Loosening = (given) => {
  const value = numeral(given);
  if (typeof value === 'boolean') return BigInt(value);
  const isNumber = typeof value === 'number' && Number.isInteger(value);
  if (!isNumber && typeof value !== 'string') return value;
  const { numerator, denominator } = toRational(`${value}`);
  return denominator === 1n && (!isNumber || numerator === BigInt(value)) ? numerator : value;
};

/** A count or index in any form that JavaScript reads as a number. */
export const count: Loosening = (given) => {
  const value = numeral(given);
  const isReadable = typeof value === 'string' ? value !== '' : typeof value === 'boolean' || typeof value === 'bigint';
  return isReadable && Number.isInteger(Number(value)) ? Number(value) : given;
};

/** An upper bound on a whole number means the same without its fraction, as in `AtMost(votes, n / 2)`. */
export const upperBound: Loosening = (value) => (typeof value === 'number' ? Math.floor(value) : count(value));

export const iterable: Loosening = (value) =>
  typeof value === 'object' && value !== null && Symbol.iterator in value
    ? Array.from(value as Iterable<unknown>)
    : value;

export const counts: Loosening = (given) => {
  const value = iterable(given);
  return Array.isArray(value) ? value.map(count) : value;
};

/** z3-solver wraps an integer into 32 bits. So −1 is the highest limit, and a limit beyond that stays the highest. */
export const unsigned: Loosening = (given) => {
  const value = typeof given === 'bigint' ? Number(given) : given;
  if (typeof value !== 'number' || !Number.isInteger(value)) return value;
  return value < 0 ? value >>> 0 : Math.min(value, UINT_MAX);
};

/** The value of a parameter that counts. A seed such as `Date.now()` keeps its low bits. */
export function parameterValue(name: unknown, value: unknown): unknown {
  return /seed/i.test(`${name}`) && Number.isInteger(value) ? (value as number) >>> 0 : unsigned(value);
}

/** Z3 has no empty name, and it prints a numbered one in this way. */
export const symbolName: Loosening = (value) =>
  value === '' ? 'unnamed!' : typeof value === 'number' ? `k!${value}` : value;
