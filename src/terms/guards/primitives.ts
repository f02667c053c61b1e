/** What JavaScript's own operators, such as `<` and `-`, see of terms and values. */
import { describe } from './checks';

/** The method that gives an object's number, or throws. */
export const numericValue: unique symbol = Symbol('numericValue');

export type Numeric = number | bigint;

/**
 * `+` and `==` give no hint, and `'x = ' + term` must print the term. So they get a number only
 * where it prints the same, which keeps `1 + 2` from becoming the numeral `'12'`.
 */
export function toPrimitive(value: { [numericValue](): Numeric }, hint: string): string | Numeric {
  if (hint === 'number') return value[numericValue]();
  const text = value.toString();
  return hint === 'default' && /^-?\d+$/.test(text) ? numberOrText(value, text) : text;
}

function numberOrText(value: { [numericValue](): Numeric }, text: string): string | Numeric {
  try {
    const number = value[numericValue]();
    return `${number}` === text ? number : text;
  } catch {
    return text;
  }
}

/** A bigint where a number could not tell it from its neighbours. */
export function fromInteger(integer: bigint): Numeric {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

/** `nearest` stands for a value that is no integer, unless it has lost its sign or its place among the integers. */
export function fromFraction(nearest: number): number {
  if (nearest !== 0 && Math.abs(nearest) <= Number.MAX_SAFE_INTEGER) return nearest;
  const size = nearest === 0 ? 'close to zero' : 'large';
  throw new RangeError(
    `This fraction is too ${size} for a JavaScript number: compare it exactly, or round it yourself`,
  );
}

export function notANumber(value: unknown, advice: string): TypeError {
  return new TypeError(`JavaScript's operators need a number, but got ${describe(value)}: ${advice}`);
}
