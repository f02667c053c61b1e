/** How this set says things: Ints with two bounds, and sums of `If`. */
import type { Arith, Bool, Context, Optimize, Solver } from 'z3-native';

export function intIn(solver: Solver | Optimize, name: string, low: number, high: number): Arith {
  const unknown = solver.ctx.Int.const(name);
  solver.add(unknown.ge(low));
  solver.add(unknown.le(high));
  return unknown;
}

export const weighted = ({ Sum, If }: Context, flags: readonly Bool[], weight = (_: number) => 1): Arith =>
  Sum(flags.map((flag, i) => If(flag, weight(i), 0)));
