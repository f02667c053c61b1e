import { assertion } from '../engines/z3/calls';
import { optimizeCalls, Sequence } from '../engines/z3/optimize-calls';
import { type Aim, type AimHead, termOf } from '../journal/objectives';
import type { RunOptions } from '../lanes/operation';
import { Z3Error } from '../low-level/errors';
import type { Z3_optimize } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Model } from '../models/model';
import type { Arith, Bool, Expr } from '../terms';
import { BitVec } from '../terms/bit-vectors/bitvec';
import type { ArithValue } from '../terms/values/values';
import type { Driver } from './driver';
import { modelOf, requireAnswer } from './enumeration';

/** One best trade-off between the objectives. */
export interface ParetoPoint<in out Name extends string = 'main'> {
  /** A model that reaches it. */
  model: Model<Name>;
  /** The value of each objective, by index. */
  values: ArithValue[];
}

type Target<Name extends string> = AimHead & { readonly term: Expr<Name> };

function improves<Name extends string>({ term, direction, offset }: Target<Name>, model: Model<Name>): Bool<Name> {
  const order = direction === 'maximize' ? 'gt' : 'lt';
  const current = model.literalOf(term) as never;
  return term instanceof BitVec
    ? term[`${offset > 0n ? 's' : 'u'}${order}`](current)
    : (term as Arith<Name>)[order](current);
}

/**
 * The lexicographic optimum among the points that no earlier one dominates is itself undominated.
 * Unlike Z3's own Pareto mode, this keeps no state in a lane, so it survives a move or a cancel.
 * @internal
 */
export async function* paretoFront<Name extends string>(
  start: () => Driver<Name, Z3_optimize>,
  aims: readonly Aim<Name>[],
  limit: () => RunOptions,
): AsyncGenerator<ParetoPoint<Name>, void, undefined> {
  const fork = start();
  const { ctx } = fork.core;
  const objectives = aims.map((aim) => ({ ...aim.head, term: termOf(ctx, aim) }));
  const sequence = new Sequence<Name>();
  try {
    for (;;) {
      const results = await fork.run(sequence.next(fork.state, [], objectives.length), limit());
      if (requireAnswer(results) === 'unsat') return;
      for (const [index, { direction }] of objectives.entries()) {
        const [infinity, , epsilon] =
          results.get(`${direction === 'maximize' ? 'lower' : 'upper'}_as_vector ${index}`, 'vector') ?? [];
        if ([infinity, epsilon].every((part) => part && Z3.get_numeral_string(ctx.ptr, part.ptr) === '0')) continue;
        throw new Z3Error(`Objective ${index} has no optimum that a model reaches`, { code: 'unknown' });
      }
      const model = modelOf(results);
      const values = objectives.map(({ term, offset }) => {
        const value = model.value(term) as ArithValue;
        return offset > 0n ? ((value as bigint) ^ offset) - offset : value;
      });
      fork.add(assertion(optimizeCalls, [ctx.Or(objectives.map((objective) => improves(objective, model)))]));
      yield { model, values };
    }
  } finally {
    fork.release();
  }
}
