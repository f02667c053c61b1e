import type { Z3_stats } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Core } from '../terms';
import { Resource } from '../terms/core/resource';
import { requireString, times } from '../terms/guards/checks';

/** One counter of a solver. */
export interface StatisticsEntry<_Name extends string = 'main'> {
  /** Always `'StatisticsEntry'`. */
  readonly __typename: 'StatisticsEntry';
  /** What it counts. */
  readonly key: string;
  /** The count or measure. */
  readonly value: number;
  /** Whether it is a count. */
  readonly isUint: boolean;
  /** Whether it is a measure, such as time or memory. */
  readonly isDouble: boolean;
}

/** A constructor of statistics. */
export interface StatisticsCtor<in out Name extends string> {
  new (): Statistics<Name>;
}

/** A solver's counters after one operation. */
export class Statistics<in out Name extends string = 'main'>
  extends Resource<Name, Z3_stats>
  implements Iterable<StatisticsEntry<Name>>
{
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Statistics';
  /** @internal */
  readonly counters: readonly StatisticsEntry<Name>[];

  /**
   * Reads the counters at once, because the handle ends with the lane that made it.
   * @internal
   */
  constructor(core: Core<Name>, handle: Z3_stats, counters?: readonly StatisticsEntry<Name>[]) {
    super(core, handle);
    this.counters =
      counters ??
      times(Z3.stats_size(core.ptr, handle), (i) => {
        const isUint = Z3.stats_is_uint(core.ptr, handle, i);
        const value = isUint
          ? Z3.stats_get_uint_value(core.ptr, handle, i)
          : Z3.stats_get_double_value(core.ptr, handle, i);
        return {
          __typename: 'StatisticsEntry',
          key: Z3.stats_get_key(core.ptr, handle, i),
          value,
          isUint,
          isDouble: !isUint,
        };
      });
  }

  /**
   * Another backend's counters.
   * @internal
   */
  static of<Name extends string>(core: Core<Name>, entries: readonly [string, number][]): Statistics<Name> {
    const counters = entries.map(([key, value]) => {
      const isUint = Number.isInteger(value) && key !== 'time';
      return { __typename: 'StatisticsEntry', key, value, isUint, isDouble: !isUint } as const;
    });
    return new Statistics(core, Z3.optimize_get_statistics(core.ptr, Z3.mk_optimize(core.ptr)), counters);
  }

  /**
   * With a counter that names the strategy, if Z3 answered.
   * @internal
   */
  copy(strategy: string | undefined): Statistics<Name> {
    const own = {
      __typename: 'StatisticsEntry',
      key: `strategy ${strategy}`,
      value: 1,
      isUint: true,
      isDouble: false,
    } as const;
    return new Statistics(this.core, this.ptr, strategy ? [...this.counters, own] : this.counters);
  }

  /** How many counters there are. */
  size(): number {
    return this.counters.length;
  }

  /** The counters' names. */
  keys(): string[] {
    return this.counters.map(({ key }) => key);
  }

  /** One counter. Throws if there is none of that name. */
  get(key: string): number {
    requireString(key, 'the key');
    const entry = this.counters.find((counter) => counter.key === key);
    if (!entry) throw new RangeError(`Statistics key not found: ${key}`);
    return entry.value;
  }

  /** All counters. */
  entries(): StatisticsEntry<Name>[] {
    return this.counters.map((counter) => ({ ...counter }));
  }

  /** All counters. */
  [Symbol.iterator](): Iterator<StatisticsEntry<Name>> {
    return this.entries()[Symbol.iterator]();
  }

  /** The counters by name. */
  toJSON(): Record<string, number> {
    return Object.fromEntries(this.counters.map(({ key, value }) => [key, value]));
  }

  override toString(): string {
    return this.counters.map(({ key, value }) => `${key}: ${value}`).join('\n');
  }
}
