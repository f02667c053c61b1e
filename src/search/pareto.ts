import { modelOf } from '../engines/results';
import { Sequence } from '../engines/z3/optimize-calls';
import { type Aim, termOf } from '../journal/objectives';
import type { RunOptions } from '../lanes/operation';
import type { Z3_optimize } from '../low-level/generated/z3-types';
import type { Model } from '../models/model';
import type { ArithValue } from '../terms/values/values';
import type { Driver } from './driver';
import { requireAnswer } from './enumeration';
import { beyond } from './optimum/priorities';

/** One best trade-off between the objectives. */
export interface ParetoPoint<in out Name extends string = 'main'> {
  /** A model that reaches it. */
  model: Model<Name>;
  /** The value of each objective, by index. */
  values: ArithValue[];
}

/**
 * Unlike Z3's own Pareto mode, this keeps no state in a lane, so it survives a move or a cancel.
 * @internal
 */
export async function* paretoFront<Name extends string>(
  start: () => Driver<Name, Z3_optimize>,
  aims: readonly Aim<Name>[],
  limit: () => RunOptions,
): AsyncGenerator<ParetoPoint<Name>, void, undefined> {
  const fork = start();
  const sequence = new Sequence<Name>();
  try {
    for (;;) {
      const results = await fork.run(sequence.next(fork.state, [], aims.length), limit());
      if (requireAnswer(results) === 'unsat') return;
      fork.add(beyond(results, aims));
      const model = modelOf(results);
      const values = aims.map((aim) => {
        const [value, { offset }] = [model.value(termOf(model.ctx, aim)) as ArithValue, aim.head];
        return offset > 0n ? ((value as bigint) ^ offset) - offset : value;
      });
      yield { model, values };
    }
  } finally {
    fork.release();
  }
}
