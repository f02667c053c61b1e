/** Argument checks. Their errors say what was expected and what came. */
import { inspect } from 'node:util';

/** How an object of this package introduces itself in an error. */
export const description: unique symbol = Symbol('description');

export function describe(value: unknown): string {
  const own = (value as { [description]?: () => string } | null | undefined)?.[description];
  if (own) return own.call(value);
  return inspect(value, { depth: 0, maxArrayLength: 4, maxStringLength: 60, breakLength: Infinity });
}

export function wrongType(expected: string, got: unknown): TypeError {
  return new TypeError(`Expected ${expected}, got ${describe(got)}`);
}

export function outOfRange(expected: string, got: unknown): RangeError {
  return new RangeError(`Expected ${expected}, got ${describe(got)}`);
}

export const UINT_MAX = 0xffffffff;
export const INT_MAX = 0x7fffffff;

export function requireInteger(value: unknown, what: string, low = 0, high = INT_MAX): number {
  if (typeof value !== 'number') throw wrongType(`a number for ${what}`, value);
  if (Number.isInteger(value) && value >= low && value <= high) return value;
  throw outOfRange(`an integer from ${low} to ${high} for ${what}`, value);
}

export function requireIndex(index: unknown, length: number): number {
  if (length === 0 && typeof index === 'number') throw new RangeError(`There is no item ${index}: there are none`);
  return requireInteger(index, 'the index', 0, length - 1);
}

export function requireString(value: unknown, what: string): string {
  if (typeof value !== 'string') throw wrongType(`a string for ${what}`, value);
  return value;
}

export function requireOptionsObject(options: unknown): void {
  if (typeof options !== 'object' || options === null) throw wrongType('an options object', options);
}

export function requireArray<Item>(value: readonly Item[], what: string): readonly Item[] {
  if (!Array.isArray(value)) throw wrongType(`an array of ${what}`, value);
  return value;
}

/** The first of some arguments that must not be missing altogether. */
export function requireFirst<Item>(items: readonly Item[], what: string): Item {
  if (items.length === 0) throw new RangeError(`Expected at least one ${what}`);
  return items[0] as Item;
}

/** Like `Array.from({ length })`, with an index. */
export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
