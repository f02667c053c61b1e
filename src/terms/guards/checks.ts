/** Argument checks. Their errors say what was expected and what came. */
import { inspect } from 'node:util';

/** How an object of this package introduces itself in an error. */
export const description: unique symbol = Symbol('description');

export function describe(value: unknown): string {
  const own = (value as { [description]?: () => string } | null | undefined)?.[description];
  if (own) return own.call(value);
  if (value instanceof Promise) return 'a Promise (is an await missing?)';
  return inspect(value, { depth: 0, maxArrayLength: 4, maxStringLength: 60, breakLength: Infinity });
}

export function wrongType(expected: string, got: unknown, hint = ''): TypeError {
  return new TypeError(`Expected ${expected}, got ${describe(got)}${hint}`);
}

export function outOfRange(expected: string, got: unknown, hint = ''): RangeError {
  return new RangeError(`Expected ${expected}, got ${describe(got)}${hint}`);
}

/** Where a string that should be a term most likely comes from. */
export const PLUS_JOINS = " (JavaScript's + joins the prints of terms: use add)";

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

/** A promise, a collection or a term has no options among its keys, so it would be dropped without a word. */
export function requireOptionsObject(options: unknown): void {
  const isObject = typeof options === 'object' && options !== null;
  if (!isObject || options instanceof Promise || Symbol.iterator in options || description in options)
    throw wrongType('an options object', options);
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
