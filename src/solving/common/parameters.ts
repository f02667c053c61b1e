/** The parameters of a Solver, Optimize or Fixedpoint. */

import { type Calls, parameterSetting } from '../../engines/z3/calls';
import { buildAtHome } from '../../engines/z3/home-object';
import { Journal } from '../../journal/journal';
import type { Handle } from '../../low-level/addon';
import { UnsupportedError, Z3Error } from '../../low-level/errors';
import { type Z3_param_descrs, Z3_param_kind } from '../../low-level/generated/z3-types';
import { Held } from '../../low-level/lifetime';
import { normalizeParameter } from '../../low-level/parameter-names';
import type { Driver } from '../../search/driver';
import { kindOf, type Parameter } from '../../terms/core/params';
import { requireInteger, UINT_MAX } from '../../terms/guards/checks';
import type { SolverBase } from './solver-base';

/** An empty one of its kind, for the moment. */
export function blankOf<Name extends string, H extends Handle>(driver: Driver<Name, H>): H {
  return buildAtHome(driver.lanes.home, { ...driver.snapshot(), settings: [], journal: new Journal() });
}

/** Describing its parameters means building a solver, so that is done once per context and strategy. */
const described = new WeakMap<object, WeakMap<object, Held<Z3_param_descrs>>>();

export function descrsOf<Name extends string, H extends Handle>(
  driver: Driver<Name, H>,
  calls: Calls<H>,
): Z3_param_descrs {
  const { core } = driver;
  const { strategy } = driver.snapshot();
  if (driver.isHome) return calls.paramDescrs(core.ptr, driver.ptr());
  const cache = described.get(core) ?? new WeakMap();
  const descrs = cache.get(strategy) ?? new Held(calls.paramDescrs(core.ptr, blankOf(driver)));
  described.set(core, cache.set(strategy, descrs));
  return descrs.ptr;
}

export const isTimeout = (name: string): boolean => /^((solver|opt)\.)?timeout$/.test(normalizeParameter(name));

export function setTimeLimit<Name extends string, H extends Handle>(
  driver: Driver<Name, H>,
  calls: Calls<H>,
  value: unknown,
): void {
  const limit = requireInteger(value === Infinity ? 0 : value, 'the timeout', 0, UINT_MAX) || UINT_MAX;
  driver.timeout = limit === UINT_MAX ? Infinity : limit;
  const setting = parameterSetting<Name, H>(calls, { name: 'timeout', value: limit, isDouble: false });
  // In a lane the addon's own clock is enough; at home a low-level check must see the limit too.
  driver.configure({ ...setting, apply: (target, asts) => target.lane.isHome && setting.apply(target, asts) });
}

/** Gives a script's options to one object alone. Those that it does not have concern printing or other commands. */
export function applyOptions<Name extends string, H extends Handle>(
  solver: SolverBase<Name, H>,
  options: ReadonlyMap<string, string>,
): void {
  for (const [name, text] of options) {
    const kind = kindOf(solver.core.ptr, solver.paramDescrs().ptr, name);
    const isNumber = kind === Z3_param_kind.Z3_PK_UINT || kind === Z3_param_kind.Z3_PK_DOUBLE;
    if (kind === Z3_param_kind.Z3_PK_INVALID || name === 'proof' || name.startsWith('pp.')) continue;
    try {
      solver.set(
        name,
        isNumber ? Number(text) : /^(true|false)$/.test(text) ? text === 'true' : text.replace(/^"|"$/g, ''),
      );
    } catch (error) {
      // Z3 refuses a name that is known only under another module's prefix.
      if (!(error instanceof Z3Error && error.message.startsWith('unknown parameter'))) throw error;
    }
  }
}

/** With these, Z3 may answer from a solver that has never heard of the propagator. */
const detours = /^(sat\.(smt|euf)|(combined_solver\.)?solver2_(unknown|timeout))$/;

export function requireFitForPropagator({ name, value }: Parameter): void {
  if (name === 'smt.logic' ? /^(QF_BV|QF_FD|SAT|SMTFD)$/.test(`${value}`) : detours.test(name) && value)
    throw new UnsupportedError(`A solver with a propagator cannot have the parameter '${name}'`);
}
