/** Weighted max-sat from unsat cores alone, so that every backend can do it. */

import { modelOf, type Undecided } from '../engines/results';
import { assertion } from '../engines/z3/calls';
import { checkQuery, solverCalls } from '../engines/z3/solver-calls';
import type { RunOptions } from '../lanes/operation';
import { Z3Error } from '../low-level/errors';
import type { Model } from '../models/model';
import type { Bool } from '../terms';
import type { Driver } from './driver';
import { coreAmong, untrack } from './enumeration';
import { Relaxation, type Weighted } from './optimum/relaxation';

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

/** @internal */
export async function maxSat<Name extends string>(
  fork: Driver<Name>,
  wishes: readonly Weighted<Name>[],
  limit: () => RunOptions,
): Promise<MaxSatResult<Name>> {
  const labels = untrack(fork);
  fork.add(assertion(solverCalls, labels));
  const relaxation = new Relaxation(fork.core.ctx, wishes);
  let best: Compromise<Name> | undefined;
  try {
    while (best?.cost !== relaxation.paid) {
      const assumed = relaxation.assumed();
      const results = await fork.run(checkQuery(assumed, false), limit());
      if (results.answer === 'unknown') return { status: 'unknown', reason: results.reason, ...best };
      if (results.answer === 'unsat') {
        if (!best) return { status: 'unsat' };
        relaxation.pay(coreAmong(results, assumed));
        continue;
      }
      const found = compromise(modelOf(results), wishes, assumed);
      if (!best || found.cost < best.cost) best = found;
      if (best.cost !== relaxation.paid && !relaxation.widen())
        throw new Z3Error("A wish has no definite value in the solver's model", { code: 'unsupported' });
    }
    return { status: 'optimal', ...best };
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
