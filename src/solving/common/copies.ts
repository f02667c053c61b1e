/** Takes a solver's state out of the home context, or into another context. */

import { assertion, type ScopedCalls } from '../../engines/z3/calls';
import { type Change, handlesIn, Journal, PUSH } from '../../journal/journal';
import { hasCallbacks, type Snapshot } from '../../journal/snapshot';
import type { Handle } from '../../low-level/addon';
import { UnsupportedError } from '../../low-level/errors';
import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Driver } from '../../search/driver';
import type { Expr } from '../../terms';
import { wrapAst } from '../../terms/core/collections';
import { translateAsts } from '../../terms/core/translate';
import { itemsOf } from '../../terms/walking/transfer';

/** An object at home may have had low-level calls, which the journal lacks. */
export function stateAtHome<Name extends string, H extends Handle>(
  driver: Driver<Name, H>,
  calls: ScopedCalls<H>,
  scopes: number,
): Snapshot<Name, H> {
  const [{ core }, state] = [driver, driver.snapshot()];
  const recorded = state.journal.changes();
  const held = itemsOf(core.ptr, calls.assertions(core.ptr, driver.ptr()));
  // Z3 holds a tracked assertion as an implication from its label, unless it rewrites what it is given.
  const rewrites = state.strategy.rewritesAssertions && scopes === state.journal.scopes;
  const tracked = new Map<Z3_ast, Change<Name, H>>();
  for (const change of recorded) {
    const [formula, label] = change.asts;
    if (change.kind === 'track' && formula && label)
      tracked.set(Z3.mk_implies(core.ptr, label.ast, formula.ast), change);
  }
  const asserted = (rewrites ? [...new Set([...held, ...tracked.keys()])] : held).map(
    (handle) => tracked.get(handle) ?? assertion(calls, [core.term<Expr<Name>>(handle)]),
  );
  const others = recorded.filter(({ kind }) => !['assert', 'track', PUSH].includes(kind));
  return { ...state, journal: Journal.of([...asserted, ...others]) };
}

export function copyState<Name extends string, Other extends string, H extends Handle>(
  from: Driver<Name, H>,
  state: Snapshot<Name, H>,
  to: Driver<Other, H>,
): void {
  if (hasCallbacks(state)) throw new UnsupportedError('An object with callbacks cannot be translated');
  const changes = state.journal.changes();
  const [core, copies] = translateAsts(from.core, handlesIn(changes), to.core.ctx);
  let next = 0;
  const moved = changes.map((change) => ({
    ...change,
    asts: change.asts.map(() => wrapAst(core, copies[next++] as Z3_ast)),
  }));
  const settings = state.settings.map((setting) => ({ ...setting, asts: [] }));
  to.state = { strategy: state.strategy, settings, journal: Journal.of(moved) };
  to.timeout = from.timeout;
}
