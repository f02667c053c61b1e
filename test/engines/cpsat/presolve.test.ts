/** CP-SAT's presolve loses the optima of these problems unless some of its steps are left out. */
import { expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { seeded } from '../../support/random';
import { minimize } from './goals';

const { Int, Or, Solver, Sum } = createContext();
const xs = Int.vector('x', 5);
const weighted = (factors: number[]) => Sum(Int.val(0), ...xs.map((x, i) => x.mul(factors[i])));

async function leastOf(highs: number[], formulas: any[], costs: number[]) {
  using solver = new Solver({ backend: 'cpsat' });
  solver.add(
    xs.flatMap((x, i) => [x.ge(0), x.le(highs[i])]),
    formulas,
  );
  return (await minimize(solver, weighted(costs))).least;
}

test('an optimum beside a disequality is not lost', async () => {
  const formulas = [weighted([65, 69, 69, 0, 0]).neq(69), weighted([33, 0, 69, -2, 34]).ge(67)];
  expect(await leastOf([3, 2, 1, 1, 2], formulas, [4, 0, -62, 27, 66])).toBe(-62n);
});

test('optima are those of trying every point, with factors around 2^32', async () => {
  const dot = (a: number[], b: number[]) => a.reduce((sum, each, i) => sum + each * b[i], 0);
  for (let seed = 1; seed <= Number(process.env.ROUNDS ?? 500); seed++) {
    const { below, pick } = seeded(seed);
    const factors = () => xs.map(() => pick([0, 0, 1, -1, 0.5, below(1024) / 1024]) * 2 ** 32 + below(9) - 4);
    const highs = xs.map(() => pick([1, 1, 2, 3]));
    const points = highs.reduce<number[][]>(
      (rows, high) => rows.flatMap((row) => Array.from({ length: high + 1 }, (_, value) => [...row, value])),
      [[]],
    );
    const [known, costs] = [pick(points), factors()];
    const clauses = [0, 1, 2].map(() => [factors(), factors()]);
    const holds = (point: number[]) => clauses.every((rows) => rows.some((row) => dot(row, point) <= dot(row, known)));
    const formulas = clauses.map((rows) => Or(rows.map((row) => weighted(row).le(dot(row, known)))));
    const best = Math.min(...points.filter(holds).map((point) => dot(costs, point)));
    expect(await leastOf(highs, formulas, costs), `seed ${seed}`).toBe(BigInt(best));
  }
});
