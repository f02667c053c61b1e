import { Z3 } from 'z3-native/z3';

export function lowLevelContext() {
  const c = Z3.mk_context_rc(Z3.mk_config());
  const int = Z3.mk_int_sort(c);
  const constant = (name: string, sort = int) => Z3.mk_const(c, Z3.mk_string_symbol(c, name), sort);
  const numeral = (value: number | bigint) => Z3.mk_numeral(c, `${value}`, int);
  const solverOf = (...formulas) => {
    const solver = Z3.mk_simple_solver(c);
    for (const formula of formulas) Z3.solver_assert(c, solver, formula);
    return solver;
  };
  const pigeons = (holes = 14) => {
    const seats = Array.from({ length: holes + 1 }, (_, i) => constant(`seat${i}`));
    const inRange = seats.flatMap((seat) => [Z3.mk_ge(c, seat, numeral(0)), Z3.mk_lt(c, seat, numeral(holes))]);
    const apart = seats.flatMap((a, i) => seats.slice(0, i).map((b) => Z3.mk_not(c, Z3.mk_eq(c, a, b))));
    return solverOf(...inRange, ...apart);
  };
  return { c, int, x: constant('x'), constant, numeral, solverOf, pigeons };
}
