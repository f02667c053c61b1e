import type { Blueprint } from '../../engines/z3/replica';
import { type Change, Journal, type Target } from '../../journal/journal';
import { refuseIfDeterministic, startsThreads } from '../../lanes/determinism';
import type { Handle } from '../../low-level/addon';
import { Z3Error } from '../../low-level/errors';
import {
  type Z3_context,
  type Z3_param_descrs,
  Z3_param_kind,
  type Z3_params,
  type Z3_stats,
} from '../../low-level/generated/z3-types';
import { Held } from '../../low-level/lifetime';
import { normalizeParameter } from '../../low-level/parameter-names';
import { Statistics } from '../../models/statistics';
import type { Engine } from '../../search/driver';
import type { Context } from '../../terms/context';
import type { Core } from '../../terms/core/core';
import {
  buildParams,
  kindOf,
  ParamDescrs,
  type Parameter,
  type ParamValue,
  toParameter,
} from '../../terms/core/params';
import { inspection } from '../../terms/core/resource';
import { description, requireInteger, requireString, UINT_MAX } from '../../terms/guards/checks';

/** How to read SMT-LIB. */
export interface ReadOptions {
  /** Lets the text `include` files, write to files and set Z3's global parameters. */
  trusted?: boolean;
}

/**
 * The Z3 functions that Solver, Optimize and Fixedpoint each have under a name of their own.
 * @internal
 */
export interface Family<H extends Handle> {
  setParams(target: Target<H>, params: Z3_params): void;
  paramDescrs(context: Z3_context, object: H): Z3_param_descrs;
  help(context: Z3_context, object: H): string;
  statistics(context: Z3_context, object: H): Z3_stats;
}

/** @internal */
export function parameterSetting<Name extends string, H extends Handle>(
  family: Family<H>,
  parameter: Parameter,
): Change<Name, H> {
  return {
    kind: `parameter ${parameter.name}`,
    asts: [],
    parameter,
    apply: (target) => family.setParams(target, buildParams(target.context, [parameter])),
  };
}

/** Describing its parameters means building a solver, so that is done once per context and blueprint. */
const described = new WeakMap<object, WeakMap<object, Held<Z3_param_descrs>>>();

/** What Solver, Optimize and Fixedpoint have in common. */
export abstract class Reasoner<in out Name extends string, H extends Handle> {
  /** @internal */
  readonly core: Core<Name>;
  /** @internal */
  readonly engine: Engine<Name, H>;
  /** @internal */
  readonly family: Family<H>;

  /** @internal */
  constructor(engine: Engine<Name, H>, family: Family<H>) {
    this.core = engine.core;
    this.engine = engine;
    this.family = family;
  }

  /** The context that it belongs to. */
  get ctx(): Context<Name> {
    return this.core.ctx;
  }

  /**
   * The handle, for the low-level API. Reading it moves the object into the context of `ctx.ptr`
   * for good. From then on its checks occupy that context, and building terms meanwhile throws.
   */
  get ptr(): H {
    return this.engine.ptr();
  }

  /** Sets parameters. `timeout` limits each later operation, in milliseconds of running; 0 means no limit. */
  set(key: string, value: ParamValue | bigint): void;
  set(params: Readonly<Record<string, ParamValue | bigint>>): void;
  set(key: string | Readonly<Record<string, unknown>>, value?: unknown): void {
    if (typeof key === 'object' && key !== null) {
      for (const [name, each] of Object.entries(key)) this.set(name, each as ParamValue);
      return;
    }
    const { core, engine, family } = this;
    const isTimeout = /^((solver|opt)\.)?timeout$/.test(normalizeParameter(requireString(key, "the parameter's name")));
    if (isTimeout) {
      const limit = requireInteger(value === Infinity ? 0 : value, 'the timeout', 0, UINT_MAX);
      engine.timeout = limit === 0 || limit === UINT_MAX ? Infinity : limit;
    }
    const parameter = isTimeout
      ? { name: 'timeout', value: Math.min(engine.timeout, UINT_MAX), isDouble: false }
      : toParameter(core.ptr, key, value, this.descrs());
    this.requireUsable(parameter);
    const setting = parameterSetting<Name, H>(family, parameter);
    // In a lane the addon's own clock is enough; at home a low-level check must see the limit too.
    const atHomeOnly: typeof setting.apply = (target, asts) => target.lane.isHome && setting.apply(target, asts);
    engine.configure(isTimeout ? { ...setting, apply: atHomeOnly } : setting);
  }

  /** Describes the parameters that `set` accepts. */
  help(): string {
    return this.family.help(this.core.ptr, this.blank());
  }

  /** The parameters that `set` accepts. */
  paramDescrs(): ParamDescrs<Name> {
    return new ParamDescrs(this.core, this.descrs());
  }

  /** The counters of the last operation. */
  statistics(): Statistics<Name> {
    const { core, engine } = this;
    engine.snapshot();
    const found = engine.findings?.get('statistics', 'statistics');
    if (found) return new Statistics(core, found.ptr, found.counters);
    return new Statistics(core, this.family.statistics(core.ptr, engine.isHome ? engine.ptr() : this.blank()));
  }

  /** Stops its running and queued operations, and no others. They answer `unknown`. */
  interrupt(): void {
    this.engine.interrupt();
  }

  /** Frees it now rather than at garbage collection. Operations that were already called still finish. */
  release(): void {
    this.engine.release();
  }

  /** Calls `release`, for `using`. */
  [Symbol.dispose](): void {
    this.release();
  }

  /**
   * Gives a script's options to this object alone. Those that it does not have concern printing or other commands.
   * @internal
   */
  applyOptions(options: ReadonlyMap<string, string>): void {
    for (const [name, text] of options) {
      const kind = kindOf(this.core.ptr, this.descrs(), name);
      const isNumber = kind === Z3_param_kind.Z3_PK_UINT || kind === Z3_param_kind.Z3_PK_DOUBLE;
      if (kind === Z3_param_kind.Z3_PK_INVALID || name === 'proof' || name.startsWith('pp.')) continue;
      try {
        this.set(
          name,
          isNumber ? Number(text) : /^(true|false)$/.test(text) ? text === 'true' : text.replace(/^"|"$/g, ''),
        );
      } catch (error) {
        // Z3 refuses a name that is known only under another module's prefix.
        if (!(error instanceof Z3Error && error.message.startsWith('unknown parameter'))) throw error;
      }
    }
  }

  /**
   * Throws if the parameter does not go with what else it has.
   * @internal
   */
  requireUsable(parameter: Parameter): void {
    if (startsThreads(parameter)) refuseIfDeterministic(this.core, `the parameter '${parameter.name}'`);
  }

  /** @internal */
  blank(): H {
    return this.engine.build({ ...this.engine.snapshot(), settings: [], journal: new Journal() });
  }

  /** @internal */
  descrs(): Z3_param_descrs {
    const { core, engine } = this;
    const cache = described.get(core) ?? new WeakMap<Blueprint<H>, Held<Z3_param_descrs>>();
    described.set(core, cache);
    const { blueprint } = engine.snapshot();
    if (engine.isHome) return this.family.paramDescrs(core.ptr, engine.ptr());
    const descrs = cache.get(blueprint) ?? new Held(this.family.paramDescrs(core.ptr, this.blank()));
    cache.set(blueprint, descrs);
    return descrs.ptr;
  }

  /** @internal */
  [description](): string {
    return `a ${this.constructor.name}`;
  }

  /** @internal */
  [inspection](): string {
    return this.engine.released ? `${this.constructor.name} (released)` : this.toString();
  }
}
