/** Answers every import of `z3-solver/build/...`: the main entry point, and the few names that only those files have. */
import { highLevel, type Z3Core, type Z3HighLevel } from './init';
import { Z3AssertionError } from './low-level/errors';

export * from './index';

/** The high-level API. It always works on the Z3 of this process. */
export function createApi(_Z3?: Z3Core, _em?: unknown): Z3HighLevel {
  return { ...highLevel };
}

/** Throws a `Z3AssertionError` unless the condition holds. */
export function assert(condition: boolean, reason = 'Assertion failed'): asserts condition {
  if (!condition) throw new Z3AssertionError(reason);
}

/** For the branch that the types rule out. */
export function assertExhaustive(value: never): never {
  throw new Error(`Unexpected value: ${String(value)}`);
}

/** Whether all items satisfy the premise, or null if there are none. */
export function allSatisfy<Item>(collection: Iterable<Item>, premise: (item: Item) => boolean): boolean | null {
  const items = [...collection];
  return items.length === 0 ? null : items.every((item) => premise(item));
}
