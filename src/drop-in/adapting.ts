/**
 * How a lenient context differs without the rest of the package knowing. All contexts share their classes, so a
 * method is wrapped on its prototype, and the wrapper asks whose object it has been called on.
 */
import { Api } from '../terms/core/api';
import { Core } from '../terms/core/core';
import { guardMethods } from '../terms/guards/operands';

type Method = (...args: unknown[]) => unknown;
type Owned = Core<string> | { readonly core: Core<string> };
type MethodName<Self> = {
  [Key in keyof Self]-?: Self[Key] extends (...args: never) => unknown ? Key : never;
}[keyof Self];

/** Turns an argument that z3-solver takes into one that a strict context takes. It passes on all others. */
export type Loosening = (value: unknown) => unknown;

export const lenientCores = new WeakSet<object>();

const coreOf = (owned: Owned): object => (owned instanceof Core ? owned : owned.core);

/** Gives methods another body in lenient contexts, or in `cores`. `strict` calls the one that they had. */
export function replace<Self extends Owned>(
  type: { readonly prototype: Self },
  names: readonly MethodName<Self>[],
  lenient: (self: Self, args: unknown[], strict: Method) => unknown,
  cores: Pick<WeakSet<object>, 'has'> = lenientCores,
): void {
  const { prototype } = type;
  // A guard that came later would take the wrapper for a function of any number of arguments.
  if (prototype !== Core.prototype) guardMethods(type, prototype instanceof Api ? 'context' : 'object');
  for (const name of names) {
    const method = prototype[name] as Method;
    function adapted(this: Self, ...args: unknown[]): unknown {
      if (!cores.has(coreOf(this))) return method.apply(this, args);
      return lenient(this, args, (...given) => method.apply(this, given));
    }
    Object.defineProperty(adapted, 'length', { value: method.length });
    Object.defineProperty(prototype, name, { value: adapted, writable: true, configurable: true });
  }
}

export function loosened(args: readonly unknown[], loosenings: readonly Loosening[]): unknown[] {
  const result = [...args];
  for (const [i, loosening] of loosenings.entries()) {
    const value = loosening(args[i]);
    if (value !== undefined || i < args.length) result[i] = value;
  }
  return result;
}

/** Has methods take looser arguments in lenient contexts: one loosening for each position. */
export function loosen<Self extends Owned>(
  type: { readonly prototype: Self },
  names: readonly MethodName<Self>[],
  ...loosenings: Loosening[]
): void {
  replace(type, names, (_, args, strict) => strict(...loosened(args, loosenings)));
}
