/** Weighted max-sat from unsat cores alone, so that every backend can do it. */

import type { Undecided } from '../engines/results';
import { assertion } from '../engines/z3/calls';
import { checkQuery, solverCalls } from '../engines/z3/solver-calls';
import type { RunOptions } from '../lanes/operation';
import { Z3Error } from '../low-level/errors';
import type { Model } from '../models/model';
import type { Bool } from '../terms';
import type { Driver } from './driver';
import { coreAmong, modelOf, untrack } from './enumeration';

/** A formula that should hold, alone for a weight of 1, or with the cost of failing it. */
export type Wish<Name extends string = 'main'> = Bool<Name> | readonly [formula: Bool<Name>, weight: number | bigint];

/** A model, and the wishes that it fails. */
export interface Compromise<Name extends string = 'main'> {
  /** The values. */
  model: Model<Name>;
  /** The total weight of `violated`. */
  cost: bigint;
  /** The wishes that do not hold. */
  violated: Bool<Name>[];
}

/** The answer of `maxSat`. With `unknown` comes the best model found, if any was. */
export type MaxSatResult<Name extends string = 'main'> =
  | ({
      /** No model fails less weight. */
      status: 'optimal';
    } & Compromise<Name>)
  | (Undecided & Partial<Compromise<Name>>)
  | ({
      /** The assertions alone cannot hold. */
      status: 'unsat';
    } & { [Key in keyof Compromise<Name>]?: undefined });

type Weighted<Name extends string> = readonly [formula: Bool<Name>, weight: bigint];

const rising = (a: bigint, b: bigint): number => Number(a - b);

/**
 * Max-resolution, heaviest wishes first. Of a core's members one must fail, so its least weight is
 * paid, and the members make way for wishes that no second one fails.
 * @internal
 */
export async function maxSat<Name extends string>(
  fork: Driver<Name>,
  wishes: readonly Weighted<Name>[],
  limit: () => RunOptions,
): Promise<MaxSatResult<Name>> {
  const { ctx } = fork.core;
  const labels = untrack(fork);
  fork.add(assertion(solverCalls, labels));
  const open = new Map<number, Weighted<Name>>();
  const adjust = (formula: Bool<Name>, change: bigint): void => {
    const weight = (open.get(formula.ptr)?.[1] ?? 0n) + change;
    if (weight === 0n) open.delete(formula.ptr);
    else open.set(formula.ptr, [formula, weight]);
  };
  for (const [formula, weight] of wishes) adjust(formula, weight);
  let [best, paid, threshold]: [Compromise<Name> | undefined, bigint, bigint | undefined] = [undefined, 0n, undefined];
  try {
    for (;;) {
      const assumed = [...open.values()].flatMap(([formula, weight]) =>
        threshold !== undefined && weight >= threshold ? [formula] : [],
      );
      const results = await fork.run(checkQuery(assumed, false), limit());
      if (results.answer === 'unknown') return { status: 'unknown', reason: results.reason, ...best };
      if (results.answer === 'sat') {
        const found = compromise(modelOf(results), wishes, assumed);
        if (!best || found.cost < best.cost) best = found;
        if (best.cost === paid) return { status: 'optimal', ...best };
        const lighter = [...open.values()]
          .map(([, weight]) => weight)
          .filter((weight) => threshold === undefined || weight < threshold);
        if (lighter.length === 0)
          throw new Z3Error("A wish has no definite value in the solver's model", { code: 'unsupported' });
        threshold = ((lighter.sort(rising).at(-1) as bigint) + 1n) / 2n;
        continue;
      }
      if (!best) return { status: 'unsat' };
      const core = coreAmong(results, assumed);
      const least = core.map(({ ptr }) => open.get(ptr)?.[1] ?? 0n).sort(rising)[0] as bigint;
      paid += least;
      if (best.cost === paid) return { status: 'optimal', ...best };
      let earlierHold: Bool<Name> | undefined;
      for (const member of core) {
        adjust(member, -least);
        if (earlierHold) adjust(ctx.Or(member, earlierHold), least);
        earlierHold = earlierHold ? ctx.And(earlierHold, member) : member;
      }
    }
  } finally {
    fork.release();
  }
}

function compromise<Name extends string>(
  model: Model<Name>,
  wishes: readonly Weighted<Name>[],
  assumed: readonly Bool<Name>[],
): Compromise<Name> {
  const held = new Set(assumed.map(({ ptr }) => ptr));
  const failed = wishes.filter(([formula]) => !held.has(formula.ptr) && !model.value(formula));
  return {
    model,
    cost: failed.reduce((sum, [, weight]) => sum + weight, 0n),
    violated: failed.map(([formula]) => formula),
  };
}
