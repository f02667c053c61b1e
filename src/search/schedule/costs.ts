import type { Query } from '../../engines/engine';
import type { Results } from '../../engines/results';
import { formulasOf, type Journal } from '../../journal/journal';
import { aimsOf, termOf } from '../../journal/objectives';
import type { Snapshot } from '../../journal/snapshot';
import type { Handle } from '../../low-level/addon';
import { Z3Error } from '../../low-level/errors';
import type { Z3_optimize } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';

/** The first objective, as a cost to be minimized, in the model of an undecided check. Undefined unless the model holds. */
export function costIn<Name extends string, H extends Handle>(
  results: Results<Name> | undefined,
  { journal }: Snapshot<Name, H>,
  query: Query<Name, H>,
): number | undefined {
  const [aim] = aimsOf(journal as unknown as Journal<Name, Z3_optimize>);
  try {
    const model = aim && results?.model();
    if (!aim || !model) return undefined;
    const { ctx } = model;
    if (!ctx.isTrue(model.eval(ctx.And(formulasOf({ journal, assumptions: query.asts })), true))) return undefined;
    const value = Number(Z3.get_numeral_string(ctx.ptr, model.eval(termOf(ctx, aim), true).ptr));
    return Number.isSafeInteger(value) ? (aim.head.direction === 'maximize' ? -value : value) : undefined;
  } catch (error) {
    if (error instanceof Z3Error) return undefined;
    throw error;
  }
}
