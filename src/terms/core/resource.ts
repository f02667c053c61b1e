import type { Handle } from '../../low-level/addon';
import { Held } from '../../low-level/lifetime';
import { description } from '../guards/checks';
import { guardMethods } from '../guards/operands';
import type { Context, Core } from '../index';

/** @internal */
export const inspection: unique symbol = Symbol.for('nodejs.util.inspect.custom');

/** An object of a context, other than a term. */
export abstract class Resource<in out Name extends string, H extends Handle> extends Held<H> {
  /** @internal */
  readonly core: Core<Name>;

  /** @internal */
  constructor(core: Core<Name>, handle: H) {
    super(handle);
    this.core = core;
    guardMethods(new.target, 'object');
  }

  /** The context that this object belongs to. */
  get ctx(): Context<Name> {
    return this.core.ctx;
  }

  /** A readable form. */
  override toString(): string {
    return this.constructor.name;
  }

  /** @internal */
  [description](): string {
    return `a ${this.constructor.name}`;
  }

  /** @internal */
  [inspection](): unknown {
    return this.handle === undefined ? `${this.constructor.name} (released)` : this.toString();
  }
}
