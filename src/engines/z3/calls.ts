/** The Z3 functions that Solver, Optimize and Fixedpoint each have under a name of their own. */

import { applyChanges, type Change, type Target } from '../../journal/journal';
import type { Importer } from '../../lanes/importer';
import type { Handle } from '../../low-level/addon';
import type {
  Z3_ast,
  Z3_ast_vector,
  Z3_context,
  Z3_param_descrs,
  Z3_params,
  Z3_stats,
} from '../../low-level/generated/z3-types';
import type { Reader } from '../../low-level/jobs';
import type { Ast, Core } from '../../terms';
import { buildParams, type Parameter } from '../../terms/core/params';
import type { Query } from '../engine';
import { Results } from '../results';

export interface Calls<H extends Handle> {
  setParams(target: Target<H>, params: Z3_params): void;
  paramDescrs(context: Z3_context, object: H): Z3_param_descrs;
  help(context: Z3_context, object: H): string;
  statistics(context: Z3_context, object: H): Z3_stats;
}

export interface ScopedCalls<H extends Handle> extends Calls<H> {
  readonly dialect: 'solver' | 'optimize';
  push(target: Target<H>): void;
  assert(target: Target<H>, formulas: readonly Z3_ast[]): void;
  track(target: Target<H>, formulaAndLabel: readonly Z3_ast[]): void;
  initialValue(target: Target<H>, variableAndValue: readonly Z3_ast[]): void;
  assertions(context: Z3_context, object: H): Z3_ast_vector;
}

export function assertion<Name extends string, H extends Handle>(
  calls: ScopedCalls<H>,
  asts: readonly Ast<Name>[],
): Change<Name, H> {
  return { kind: 'assert', asts, apply: calls.assert };
}

export function parameterSetting<Name extends string, H extends Handle>(
  calls: Calls<H>,
  parameter: Parameter,
): Change<Name, H> {
  return {
    kind: `parameter ${parameter.name}`,
    asts: [],
    parameter,
    apply: (target) => calls.setParams(target, buildParams(target.context, [parameter])),
  };
}

/** Records changes and then a query, whose terms are all copied in one batch. */
export function recordQuery<Name extends string, H extends Handle>(
  core: Core<Name>,
  target: Target<H>,
  changes: readonly Change<Name, H>[],
  query: Query<Name, H>,
  importer?: Importer,
): Reader<Results<Name>> {
  let read: ReturnType<Query<Name, H>['record']> | undefined;
  const apply = (_: Target<H>, asts: readonly Z3_ast[]): void => {
    read = query.record(target, asts);
  };
  applyChanges(target, [...changes, { kind: 'query', asts: query.asts, apply }], importer);
  return (outcome) => {
    const results = new Results(core, target.lane);
    read?.(outcome, results);
    if (outcome.stopped) results.setStopped(outcome.stopped);
    return results;
  };
}
