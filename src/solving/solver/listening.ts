/** Gives a Solver its callbacks. */

import { defaultSolver, resetSolver, solverCalls } from '../../engines/z3/solver-calls';
import type { Change, Target } from '../../journal/journal';
import { hasPropagator } from '../../journal/snapshot';
import { weakly } from '../../lanes/callbacks';
import type { Lane } from '../../lanes/lane';
import { UnsupportedError } from '../../low-level/errors';
import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Driver } from '../../search/driver';
import type { Bool, Expr } from '../../terms';
import { AstVector } from '../../terms/core/collections';
import { stateAtHome } from '../common/copies';
import { requireFitForPropagator } from '../common/parameters';
import { type Propagator, propagatorSetting } from './propagator';

/** Called with each clause that Z3 assumes, infers or deletes. */
export type OnClause<Name extends string> = (
  proofHint: Expr<Name> | null,
  deps: number[],
  clause: AstVector<Name, Bool<Name>>,
) => void;

/** Z3 takes callbacks only before its first check, so a replica that exists is of no use. */
function listen<Name extends string>(driver: Driver<Name>, setting: Change<Name>): void {
  driver.configure(setting);
  const { strategy } = driver.state;
  const { understudy, logic } = strategy;
  driver.setStrategy({
    ...strategy,
    understudy: understudy && { ...understudy },
    logic: logic && { ...logic, general: { ...logic.general } },
  });
}

/** @internal */
export function listenToClauses<Name extends string>(driver: Driver<Name>, callback: OnClause<Name>): void {
  const { core } = driver;
  const handler = (
    lane: Lane,
    hint: Z3_ast | null,
    deps: readonly number[],
    literals: AstVector<Name>['ptr'],
  ): unknown =>
    callback(
      hint && core.term(lane.export(Z3.translate, hint)),
      [...deps],
      new AstVector(core, lane.export(Z3.ast_vector_translate, literals)),
    );
  listen(driver, {
    kind: 'on-clause',
    asts: [],
    apply: ({ z3, lane, context, object }) => z3.solver_register_on_clause(context, object, weakly(handler, lane)),
  });
}

/** @internal */
export function attachPropagator<Name extends string>(
  driver: Driver<Name>,
  scopes: number,
  propagator: Propagator<Name>,
  watched: readonly Expr<Name>[],
): void {
  const { strategy, settings } = driver.snapshot();
  if (hasPropagator({ settings })) throw new UnsupportedError('A solver can have only one propagator');
  for (const { parameter } of settings) if (parameter) requireFitForPropagator(parameter);
  for (const name of ['sat.smt', 'sat.euf'])
    requireFitForPropagator({ name, value: Z3.global_param_get(name) === 'true', isDouble: false });
  if (driver.isHome && (!strategy.takesPropagators || scopes > 0))
    throw new UnsupportedError(
      'A solver with a logic, a tactic or open scopes must get its propagator before its ptr is read',
    );
  const told = driver.isHome ? stateAtHome(driver, solverCalls, scopes).journal : undefined;
  listen(driver, propagatorSetting(driver.core, propagator, watched));
  // Z3 would not report the values that it has found already.
  if (told) driver.reset(resetSolver, told);
  if (!strategy.takesPropagators) driver.setStrategy({ ...defaultSolver });
}

/** @internal */
export function watch({ z3, context, object }: Target, [term]: readonly Z3_ast[]): void {
  // After a check Z3 is still inside its search, and would lose the report of a value that the term has already.
  z3.solver_push(context, object);
  z3.solver_pop(context, object, 1);
  z3.solver_propagate_register(context, object, term as Z3_ast);
}
