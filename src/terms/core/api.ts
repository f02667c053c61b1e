import { guardMethods } from '../guards/operands';
import type { Core } from './core';

/** A group of a context's functions. They are bound, so that they can be destructured. */
export abstract class Api<in out Name extends string> {
  /** @internal */
  declare readonly core: Core<Name>;

  /** @internal */
  constructor(core: Core<Name>) {
    Object.defineProperty(this, 'core', { value: core });
    guardMethods(new.target, 'context');
    const self = this as unknown as Record<string, () => unknown>;
    for (let level = Object.getPrototypeOf(this); level !== Api.prototype; level = Object.getPrototypeOf(level)) {
      for (const name of Object.getOwnPropertyNames(level)) {
        if (name !== 'constructor' && !Object.hasOwn(this, name)) self[name] = level[name].bind(this);
      }
    }
  }
}

/**
 * A class as a context offers it: `new` needs no context argument, and `instanceof` works.
 * A function rather than a subclass, so that objects of all contexts keep one shape.
 * @internal
 */
export function constructorFor<Args extends unknown[], Instance extends object>(
  type: { readonly prototype: object; readonly name: string },
  create: (...args: Args) => Instance,
): new (
  ...args: Args
) => Instance {
  guardMethods(type, 'object');
  function construct(...args: Args): Instance {
    const instance = create(...args);
    const target: { prototype: object } | undefined = new.target;
    return !target || target.prototype === type.prototype
      ? instance
      : Object.setPrototypeOf(instance, target.prototype);
  }
  construct.prototype = type.prototype;
  return Object.defineProperty(construct, 'name', { value: type.name }) as unknown as new (
    ...args: Args
  ) => Instance;
}
