import { join } from 'node:path';
import type { CheckSatResult, Rational, RunOptions } from 'z3-native';
import { root } from '../../support/helpers';

const { checkQuery } = require(join(root, 'dist/bundle/core.js'))['engines/z3/solver-calls']();

/** One check with a goal, as an `Optimize` puts it to an engine. */
export const minimize = (
  solver: any,
  cost: any,
  assumptions: any[] = [],
  { patience, ...options }: RunOptions & { patience?: number } = {},
): Promise<{ answer: CheckSatResult; least?: bigint | Rational }> =>
  solver.driver.run({ ...checkQuery(assumptions, false), goal: cost && { cost, patience } }, options);
