/** JavaScript drops the arguments that a function does not name. Here that would change a formula, so they are refused. */
import { describe } from './checks';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/**
 * Whose function it is. A `term` may be a sort or declaration too. The functions of a `context` are
 * bound, and so serve as callbacks. An `object`, such as a solver, refuses only what is ours.
 */
type Owner = 'term' | 'context' | 'object';

/** JavaScript passes arguments of its own to the first three. The others are internal, and run for every operand. */
const unguarded = new Set(
  'constructor toString toJSON coerce convert literal numeral application link widensToReal isGeneric app domainSorts'.split(
    ' ',
  ),
);

/** How many parameters a function has. Its `length` stops at the first that has a default. */
function parameterCount(method: Method): number {
  const source = `${method}`.replace(/(["'`])(?:\\.|(?!\1).)*\1|\/\*.*?\*\/|\/\/[^\n]*/gs, '');
  let [count, depth, isNew] = [0, 0, true];
  for (const [token] of source.slice(source.indexOf('(') + 1).matchAll(/\S/g)) {
    if (depth === 0 && token === ')') break;
    if (isNew) count++;
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
    isNew = depth === 0 && token === ',';
  }
  return Math.max(count, method.length);
}

/** Whether the last two are the key and the collection that `map`, `forEach` or `reduce` pass after an item. */
function endsLikeCallback(args: readonly unknown[]): boolean {
  if (args.length !== 3 && args.length !== 4) return false;
  const collection = args.at(-1);
  if (typeof collection !== 'object' || collection === null) return false;
  const [item, key] = args.slice(-3);
  if (collection instanceof Set) return item === key;
  if (collection instanceof Map) return collection.has(key) && Object.is(collection.get(key), item);
  const isList = Array.isArray(collection) || ArrayBuffer.isView(collection);
  const hasKeys = isList ? typeof key === 'number' : typeof key === 'string' && !('core' in collection);
  return hasKeys && (key as string) in collection && Object.is(Reflect.get(collection, key as string), item);
}

/** The operands of a function that takes any number. `Sum(1, 0, [1, 2])` is more likely meant than `[1, 2].map(Sum)`. */
export function foldedOperands<Operand>(args: readonly Operand[]): readonly Operand[] {
  return endsLikeCallback(args) && (args.length === 4 || typeof args[0] === 'object') ? args.slice(0, -2) : args;
}

const isOurs = (value: unknown): boolean => typeof value === 'object' && value !== null && 'core' in value;

/** The function, but throwing a TypeError where it would drop an argument. One with a rest parameter drops none. */
function guarded<F>(original: F, name: string, owner: Owner): F {
  const method = original as Method;
  if (/^[^()]*\([^()]*\.\.\./.test(`${method}`)) return original;
  let limit: number | undefined;
  /** `Array.from` and iterators pass an index alone. It shows only by counting up from 0. */
  let nextIndex = 0;

  function operands(args: unknown[]): unknown[] {
    limit ??= parameterCount(method);
    if (args.length <= limit) return args;
    if (endsLikeCallback(args)) return args.slice(0, -2);
    if (owner === 'context' && args.length === 2 && (args[1] === 0 || args[1] === nextIndex)) {
      nextIndex = args[1] + 1;
      return args.slice(0, 1);
    }
    // A function without parameters, such as `interrupt`, may be listening to an event.
    const isLenient = owner === 'object' || (owner === 'context' && limit === 0);
    const surplus = args.slice(limit).find(isLenient ? isOurs : (arg) => arg !== undefined);
    if (surplus === undefined) return args;
    const expected = limit === 0 ? 'no arguments' : limit === 1 ? 'one argument' : `up to ${limit} arguments`;
    throw new TypeError(`${name} takes ${expected}, but also got ${describe(surplus)}`);
  }

  return (wrappers[method.length] ?? wrapAny)(method, operands) as F;
}

type Wrap = (method: Method, operands: (args: unknown[]) => unknown[]) => Method;

const wrapAny: Wrap = (method, operands) =>
  Object.defineProperty(
    function (this: unknown, ...args: unknown[]) {
      return method.apply(this, operands(args));
    },
    'length',
    { value: method.length },
  );

/** By `length`. A call without extra arguments costs one comparison, and `bind` is slow once a length is redefined. */
const wrappers: Wrap[] = [
  (method, operands) =>
    function (...rest) {
      return rest.length === 0 ? method.call(this) : method.apply(this, operands(rest));
    },
  (method, operands) =>
    function (a, ...rest) {
      return rest.length === 0 ? method.call(this, a) : method.apply(this, operands([a, ...rest]));
    },
  (method, operands) =>
    function (a, b, ...rest) {
      return rest.length === 0 ? method.call(this, a, b) : method.apply(this, operands([a, b, ...rest]));
    },
  (method, operands) =>
    function (a, b, c, ...rest) {
      return rest.length === 0 ? method.call(this, a, b, c) : method.apply(this, operands([a, b, c, ...rest]));
    },
];

const done = new WeakSet<object>();

/** Guards the methods of a class and of those that it extends. */
export function guardMethods({ prototype }: { readonly prototype: object }, owner: Owner): void {
  for (let level = prototype; level !== Object.prototype && !done.has(level); level = Object.getPrototypeOf(level)) {
    done.add(level);
    for (const name of Object.getOwnPropertyNames(level)) {
      const { value } = Object.getOwnPropertyDescriptor(level, name) as PropertyDescriptor;
      if (typeof value === 'function' && !unguarded.has(name)) Reflect.set(level, name, guarded(value, name, owner));
    }
  }
}

/** Guards a function of a context that has functions as properties, such as `Datatype`. */
export function guardCreation<F extends object>(create: F, name: string): F {
  const members = Object.entries(create).map(([key, member]) => [key, guarded(member, key, 'context')]);
  return Object.assign(guarded(create, name, 'context'), Object.fromEntries(members));
}
