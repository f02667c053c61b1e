import { type Calls, parameterSetting } from '../../engines/z3/calls';
import { hasPropagator } from '../../journal/snapshot';
import { refuseIfDeterministic, startsThreads } from '../../lanes/determinism';
import type { Handle } from '../../low-level/addon';
import { Statistics } from '../../models/statistics';
import type { Driver } from '../../search/driver';
import type { Context, Core } from '../../terms';
import { ParamDescrs, type ParamValue, toParameter } from '../../terms/core/params';
import { inspection } from '../../terms/core/resource';
import { description, requireString } from '../../terms/guards/checks';
import { blankOf, descrsOf, isTimeout, requireFitForPropagator, setTimeLimit } from './parameters';

/** How to read SMT-LIB. */
export interface ReadOptions {
  /** Lets the text `include` files, write to files and set Z3's global parameters. */
  trusted?: boolean;
}

/** What Solver, Optimize and Fixedpoint have in common. */
export abstract class SolverBase<in out Name extends string, H extends Handle> {
  /** @internal */
  readonly core: Core<Name>;
  /** @internal */
  readonly driver: Driver<Name, H>;
  /** @internal */
  protected readonly z3Calls: Calls<H>;

  /** @internal */
  constructor(driver: Driver<Name, H>, calls: Calls<H>) {
    this.core = driver.core;
    this.driver = driver;
    this.z3Calls = calls;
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
    return this.driver.ptr();
  }

  /** Sets parameters. `timeout` limits each later operation, in milliseconds of running; 0 means no limit. */
  set(key: string, value: ParamValue | bigint): void;
  set(params: Readonly<Record<string, ParamValue | bigint>>): void;
  set(key: string | Readonly<Record<string, unknown>>, value?: unknown): void {
    if (typeof key === 'object' && key !== null) {
      for (const [name, each] of Object.entries(key)) this.set(name, each as ParamValue);
      return;
    }
    const { core, driver, z3Calls: calls } = this;
    if (isTimeout(requireString(key, "the parameter's name"))) {
      setTimeLimit(driver, calls, value);
      return;
    }
    const parameter = toParameter(core.ptr, key, value, descrsOf(driver, calls));
    if (startsThreads(parameter)) refuseIfDeterministic(core, `the parameter '${parameter.name}'`);
    if (hasPropagator(driver.state)) requireFitForPropagator(parameter);
    driver.configure(parameterSetting(calls, parameter));
  }

  /** Describes the parameters that `set` accepts. */
  help(): string {
    return this.z3Calls.help(this.core.ptr, blankOf(this.driver));
  }

  /** The parameters that `set` accepts. */
  paramDescrs(): ParamDescrs<Name> {
    return new ParamDescrs(this.core, descrsOf(this.driver, this.z3Calls));
  }

  /** The counters of the last operation. */
  statistics(): Statistics<Name> {
    const { core, driver } = this;
    driver.snapshot();
    const found = driver.results?.get('statistics', 'statistics');
    if (found) return found.copy(driver.results?.strategy);
    return new Statistics(core, this.z3Calls.statistics(core.ptr, driver.isHome ? driver.ptr() : blankOf(driver)));
  }

  /** Stops its running and queued operations, and no others. They answer `unknown`. */
  interrupt(): void {
    this.driver.interrupt();
  }

  /** Frees it now rather than at garbage collection. Operations that were already called still finish. */
  release(): void {
    this.driver.release();
  }

  /** Calls `release`, for `using`. */
  [Symbol.dispose](): void {
    this.release();
  }

  /** @internal */
  [description](): string {
    return `a ${this.constructor.name}`;
  }

  /** @internal */
  [inspection](): string {
    return this.driver.released ? `${this.constructor.name} (released)` : this.toString();
  }
}
