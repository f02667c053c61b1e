import { expect, test } from 'vitest';
import { createContext } from 'z3-native';

const ctx = createContext();
const { Int, Bool, Count, Element, Max, Min, Solver } = ctx;
const [xs, index, flags] = [Int.vector('x', 7), Int.const('index'), Bool.vector('flag', 6)];

test.each([
  ['Max', Max(xs).eq(7), { maximum: 1 }],
  ['Min', Min(xs, 8).eq(xs[0].add(-2)), { maximum: 1 }],
  ['Element of numbers', Element([4, 9, 2, 7, 5], index).eq(xs[0]), { element: 1 }],
  ['Element of terms', Element(xs.slice(0, 5), index).eq(xs[6].add(1)), { element: 1 }],
  ['Count of one', Count(flags).eq(1), { 'exactly-one': 1 }],
])('%s reaches CP-SAT as its own constraint', async (_, formula, expected) => {
  const solver = new Solver({ backend: 'cpsat' });
  solver.add(...xs.map((x) => x.between(0, 9)), index.between(0, 4), formula);
  expect(await solver.check()).toBe('sat');
  const counts = Object.entries(solver.statistics().toJSON()).flatMap(([key, count]) =>
    key.endsWith(' constraints') && count > 0 ? [[key.replace(' constraints', ''), count]] : [],
  );
  expect(Object.fromEntries(counts)).toEqual(expected);
});
