/** Z3's rewriter, on one term. */
import { lanesOf } from '../lanes/lanes';
import { Operation, type RunOptions, stoppedError } from '../lanes/operation';
import type { Task } from '../lanes/task';
import type { Z3_ast } from '../low-level/generated/z3-types';
import type { Recorder } from '../low-level/jobs';
import { steps, Z3 } from '../low-level/z3';
import type { Core } from '../terms';
import { type Expr, requireTerm } from '../terms/core/expr';
import { buildParams, type ParamValue, toParameters } from '../terms/core/params';
import { requireOptionsObject } from '../terms/guards/checks';

/** `timeout` and `signal`, and any of the parameters that `simplifyHelp` lists. */
export type SimplifyOptions = RunOptions & { [parameter: string]: ParamValue | AbortSignal | undefined };

/** A term no deeper than this is rewritten sooner than a thread with a larger stack starts. */
const MAX_SHALLOW_DEPTH = 256;

/** Parameters and recursive functions can unfold a shallow term into a deep one. */
function staysShallow<Name extends string>({ core, ptr }: Expr<Name>, hasParameters: boolean): boolean {
  return !hasParameters && core.definitions.recursive.size === 0 && Z3.get_depth(core.ptr, ptr) <= MAX_SHALLOW_DEPTH;
}

/**
 * It works in a lane even if it `blocks`, since a timeout would leave its mark on the home context.
 * @internal
 */
export function* simplification<Name extends string>(
  core: Core<Name>,
  term: Expr<Name>,
  options: SimplifyOptions,
  blocks: boolean,
): Task<Expr<Name>> {
  requireOptionsObject(options);
  const { timeout, signal, ...given } = options;
  requireTerm(core, term);
  const parameters =
    Object.keys(given).length > 0
      ? toParameters(core, given as Record<string, ParamValue>, Z3.simplify_get_param_descrs(core.ptr))
      : undefined;
  const [lanes, operation] = [lanesOf(core), new Operation({ timeout, signal }, blocks)];
  lanes.operations.add(operation);
  try {
    const simpler = yield* lanes.withLane(operation, undefined, (lane) => {
      const record: Recorder<Expr<Name> | undefined> = () => {
        const [context, copy] = [lane.context, lane.import([term.ptr])[0] as Z3_ast];
        const step = parameters
          ? steps.simplify_ex(context, copy, buildParams(context, parameters))
          : steps.simplify(context, copy);
        return (outcome) => {
          operation.stopped ??= outcome.stopped;
          if (operation.stopped) return undefined;
          const result = outcome.get(step);
          return core.term(result === copy ? term.ptr : lane.export(Z3.translate, result));
        };
      };
      const isShallow = blocks && staysShallow(term, parameters !== undefined);
      // A solver's unread results can stay in the lane if nobody can ask for them meanwhile, and no stop can come.
      const isUndisturbed = blocks && operation.remaining() === Infinity;
      return isUndisturbed
        ? operation.job(lane.context, record, { isShallow })
        : lane.run(operation, record, isShallow);
    });
    operation.throwIfAborted();
    if (operation.stopped) throw stoppedError(operation.stopped);
    return simpler as Expr<Name>;
  } finally {
    operation.end();
    lanes.operations.delete(operation);
  }
}
