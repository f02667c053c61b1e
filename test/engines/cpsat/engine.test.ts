import { describe, expect, test } from 'vitest';
import { createContext, Rational, UnsupportedError } from 'z3-native';
import { runProgram, thicket } from '../../support/helpers';
import { seeded } from '../../support/random';
import { minimize } from './goals';

const ctx = createContext();
const { And, Bool, Distinct, If, Int, Not, Or, Real, Sum, ToReal } = ctx;
const [x, y, z] = Int.consts('x y z');
const p = Bool.const('p');

function solverOf(...formulas: any[]) {
  const solver = new ctx.Solver({ backend: 'cpsat' });
  solver.add(...formulas);
  return solver;
}

const within = (low: number | bigint, high: number | bigint, ...terms: any[]) =>
  terms.flatMap((term) => [term.ge(low), term.le(high)]);
const pairsOf = <T>(items: T[]) => items.flatMap((b, j) => items.slice(0, j).map((a): [T, T] => [a, b]));

describe('bounds', () => {
  // Only a search over all values shows that no square is 2 more than a multiple of 4.
  const impossible = x.mul(x).mod(4).eq(2);

  test.each<[string, any[]]>([
    ['strict comparisons, either way round', [Int.val(-50).lt(x), Int.val(50).gt(x)]],
    ['negations inside a conjunction', [And(p, And(Not(x.gt(50)), Not(Or(x.le(-50), p.not()))))]],
    ['a disjunction of equalities', [x.eq(3).or(x.eq(80)).or(Int.val(-7).eq(x)).or(x.eq(14))]],
    ['rows of a table', [Or(And(x.eq(1), y.eq(2)), And(y.eq(4), x.eq(30)), And(x.eq(6), y.eq(6)))]],
    ['equalities with other terms', [...within(0, 9, y), Or(x.eq(y.add(1)), x.eq(y.mul(-3)))]],
    ['both branches of a condition', [If(p, And(within(0, 9, x)), And(within(20, 29, x)))]],
    ['linear constraints', [x.ge(0), y.ge(0), x.mul(3).add(y.mul(2)).le(z), z.lt(500)]],
    ['an absolute value', [If(x.lt(0), x.neg(), x).le(50)]],
    ['a maximum', [x.ge(0), y.ge(0), If(x.gt(y), x, y).le(50)]],
    ['a square', [x.mul(x).le(2000)]],
  ])('come from %s', async (_, bounds) => {
    expect(await solverOf(bounds, impossible).check()).toBe('unsat');
  });

  test('come from assumptions and scopes, and go with them', async () => {
    const solver = solverOf(impossible, x.ge(0));
    expect([await solver.check(x.le(50)), `${[...solver.unsatCore()]}`]).toEqual(['unsat', '(<= x 50)']);
    solver.push();
    solver.add(x.le(50));
    expect(await solver.check()).toBe('unsat');
    solver.pop();
    expect([await solver.check(), solver.reasonUnknown()]).toEqual([
      'unknown',
      expect.stringMatching(/no known bounds/),
    ]);
  });

  test('that are guessed give a model, even a distant one', async () => {
    const solver = solverOf(x.eq(y.mul(1000)), y.eq(z.mul(1000)), z.neq(0));
    expect(await solver.check()).toBe('sat');
    expect(solver.model().value(x) % 1_000_000n).toBe(0n);
  });

  test('that are guessed never give unsat', async () => {
    const chain = Int.vector('link', 8);
    const solver = solverOf(
      chain[0].neq(0),
      chain.slice(1).map((link, i) => link.eq(chain[i].mul(1000))),
    );
    expect(await solver.check()).toBe('unknown');
  });

  test('are not needed of an integer that has no part in a conflict', async () => {
    expect(await solverOf(within(0, 50, x), impossible, y.gt(z)).check()).toBe('unsat');
  });

  test('that are tracked give a core without the other labels', async () => {
    const solver = solverOf();
    const rules = { low: x.gt(10), aside: y.gt(z), high: x.lt(y), top: y.lt(5) };
    for (const [name, rule] of Object.entries(rules)) solver.addAndTrack(rule, name);
    expect([await solver.check(), [...solver.unsatCore()].map(String).sort()]).toEqual([
      'unsat',
      ['high', 'low', 'top'],
    ]);
  });
});

describe('structure', () => {
  const [xs, ys, flags] = [Int.vector('x', 6), Int.vector('y', 6), Bool.vector('on', 6)];
  const indices = [...xs.keys()];
  const precedes = (at: any[], i: number, j: number) => at[i].add(i + 1).le(at[j]);
  const apart = (at: any[], i: number, j: number) => Or(precedes(at, i, j), precedes(at, j, i));
  const forPairs = (make: (i: number, j: number) => any) => pairsOf(indices).map(([i, j]) => make(i, j));
  const chainOn = (index: any) => ys.reduceRight((rest: any, item, i) => If(index.eq(i), item, rest));
  const table = ctx.Function.declare('table', Int.sort(), Int.sort());
  const stored = ys.reduce((array: any, item, i) => array.store(i, item), ctx.Array.K(Int.sort(), Int.val(0)));

  test.each<[string, string, number, any]>([
    ['pairs of disequalities', 'all-different', 1, forPairs((i, j) => Not(xs[i].eq(xs[j])))],
    [
      'diagonals',
      'all-different',
      2,
      forPairs((i, j) => And(xs[i].sub(xs[j]).neq(i - j), xs[i].sub(xs[j]).neq(j - i))),
    ],
    ['a path of disequalities', 'all-different', 0, xs.slice(1).map((each, i) => each.neq(xs[i]))],
    ['a count', 'exactly-one', 1, Sum(Int.val(0), ...flags.map((flag) => If(flag, 1, 0))).eq(1)],
    ['a chain of If', 'element', 1, chainOn(xs[0]).eq(7)],
    ['a chain of If on a sum', 'element', 1, [chainOn(xs[0].add(xs[1])).eq(7), within(0, 3, xs[0], xs[1])]],
    ['a chain of stores', 'element', 1, stored.select(xs[0]).eq(7)],
    [
      'a function',
      'element',
      1,
      [indices.map((i) => table.call(i).eq(i * i)), xs[0].le(5), table.call(xs[0]).eq(ys[0])],
    ],
    ['a fold of maxima', 'maximum', 1, xs.reduce((a: any, b) => If(a.gt(b), a, b)).eq(ys[0])],
    ['a fold of minima', 'maximum', 1, xs.reduce((a: any, b) => If(a.le(b), a, b)).eq(ys[0])],
    ['a distance', 'maximum', 1, If(xs[0].gt(xs[1]), xs[0].sub(xs[1]), xs[1].sub(xs[0])).eq(3)],
    ['a choice that is no maximum', 'maximum', 0, If(xs[0].gt(xs[1].add(2)), xs[0], xs[1]).eq(3)],
    ['tasks', 'no-overlap', 1, forPairs((i, j) => apart(xs, i, j))],
    ['optional tasks', 'no-overlap', 1, forPairs((i, j) => And(flags[i], flags[j]).implies(apart(xs, i, j)))],
    [
      'tasks with ends of their own',
      'no-overlap',
      1,
      [ys.map((end, i) => end.eq(xs[i].add(3))), forPairs((i, j) => Or(ys[i].le(xs[j]), ys[j].le(xs[i])))],
    ],
    ['rectangles', 'no-overlap', 1, forPairs((i, j) => apart(xs, i, j).or(apart(ys, i, j)))],
  ])('is found in %s, as far as there is any', async (_, kind, count, formulas) => {
    const solver = solverOf(within(0, 20, ...xs, ...ys), [formulas].flat(2));
    expect([await solver.check(), solver.statistics().get(`${kind} constraints`)]).toEqual(['sat', count]);
  });
});

test('a part of a fold keeps its value where a function is applied to it', async () => {
  const [f, inner] = [ctx.Function.declare('f', Int.sort(), Int.sort()), If(x.gt(y), x, y)];
  const solver = solverOf(
    within(0, 9999, x, y, z),
    x.add(y).eq(9000),
    If(inner.gt(z), inner, z).eq(7000),
    f.call(inner).eq(3),
  );
  expect([await solver.check(), solver.model().value(f.call(inner))]).toEqual(['sat', 3n]);
});

describe('a goal', () => {
  test('bounds a makespan by the first solution, and is then proved', async () => {
    const [starts, end] = [Int.vector('start', 5), Int.const('end')];
    const tasks = starts.map((start, i) => ({ start, stop: start.add(i + 2) }));
    const solver = solverOf(
      tasks.flatMap(({ start, stop }) => [start.ge(0), stop.le(end)]),
      pairsOf(tasks).map(([a, b]) => Or(a.stop.le(b.start), b.stop.le(a.start))),
    );
    expect([await minimize(solver, end), solver.model().value(end)]).toMatchObject([
      { answer: 'sat', least: 20n },
      20n,
    ]);
  });

  test('that has no least value is not called optimal', async () => {
    const { answer, least } = await minimize(solverOf(x.le(y), y.le(5)), x);
    expect([answer, least]).toEqual(['sat', undefined]);
  });

  test('may have fractions', async () => {
    const cost = ToReal(x)
      .div(3)
      .add(If(p, Real.val('1/4'), Real.val(2)));
    expect((await minimize(solverOf(within(1, 9, x), p.implies(x.gt(3))), cost)).least).toEqual(new Rational(19n, 12n));
  });

  test('keeps its best model and a bound when its patience ends', async () => {
    const cost = Sum(
      Int.val(-1000),
      ...thicket(ctx)
        .slice(0, 600)
        .map((clause) => If(clause, 0, 1)),
    );
    const failed = Sum(cost, ...thicket(ctx).map((clause) => If(clause.arg(0).eq(clause.arg(1)), 1, 0)));
    const solver = solverOf();
    const { answer, least } = await minimize(solver, failed, [], { patience: 0.2 });
    expect(answer).toBe('sat');
    expect(least).toBeGreaterThanOrEqual(-1000n);
    expect(least).toBeLessThan(solver.model().value(failed));
  });
});

test('large numbers are exact, or refused', async () => {
  const { below } = seeded(1);
  for (const bits of [20n, 33n, 45n]) {
    const weights = Array.from({ length: 8 }, () => (1n << bits) + BigInt(below(1000)));
    const flags = Bool.vector('take', 8);
    const total = Sum(Int.val(0), ...flags.map((flag, i) => If(flag, Int.val(weights[i]), Int.val(0))));
    const sums = [0n];
    for (const weight of weights) sums.push(...sums.map((sum) => sum + weight));
    const floor = (4n << bits) + 2000n;
    const best = sums.sort((a, b) => Number(a - b)).find((sum) => sum > floor);
    expect((await minimize(solverOf(total.gt(floor)), total)).least).toBe(best);
  }
  await expect(solverOf(x.gt(2n ** 64n)).check()).rejects.toThrow(/CP-SAT cannot express numbers of more than 51 bits/);
  const wide = solverOf(
    within(0, 2n ** 40n, x, y, z),
    x
      .mul(2n ** 30n)
      .add(y)
      .eq(z.mul(2n ** 30n + 1n)),
  );
  await expect(wide.check()).rejects.toThrow(/CP-SAT cannot express .* overflow 64 bits/);
});

test.each<[any, RegExp]>([
  [Real.const('r').gt(0), /the sort Real/],
  [ctx.BitVec.const('b', 4).eq(1), /the sort \(_ BitVec 4\)/],
  [ctx.ForAll([x], x.gt(y)), /quantifiers/],
  [x.pow(y).eq(8), /the operator (\^|\*\*)/],
])('it refuses %s by name', async (formula, what) => {
  const error = await solverOf(formula)
    .check()
    .catch((thrown) => thrown);
  expect([error instanceof UnsupportedError, error.message]).toEqual([true, expect.stringMatching(what)]);
  expect(error.message).toMatch(/^CP-SAT cannot express/);
});

test('only vetted options reach it', async () => {
  const checked = (cpsat: any, formulas: any[] = [Distinct(x, y, z)]) => {
    const solver = new ctx.Solver({ backend: 'cpsat', backendOptions: { cpsat } });
    solver.add(formulas);
    return solver.check().then((answer) => `${answer} ${solver.reasonUnknown()}`.trim());
  };
  expect(await checked({ num_workers: 3, random_seed: 7, use_lns: false })).toBe('sat');
  expect(await checked({ num_workers: 1, max_number_of_conflicts: 10 }, thicket(ctx))).toMatch(/^unknown resource/);
  await expect(checked({ catch_sigint_signal: true })).rejects.toThrow(/Unknown option 'catch_sigint_signal'/);
  await expect(checked({ num_workers: -1 })).rejects.toThrow(RangeError);
  await expect(checked({ use_lns: 1 })).rejects.toThrow(TypeError);
});

test.skipIf(process.platform === 'win32')('it leaves SIGINT to the program', async () => {
  const program = `const ctx = z3.createContext();
    const solver = new ctx.Solver({ backend: 'cpsat' });
    solver.add(thicket(ctx));
    process.on('SIGINT', () => solver.interrupt());
    setTimeout(() => process.kill(process.pid, 'SIGINT'), 1000);
    console.log(await solver.check(), solver.reasonUnknown());`;
  expect(await runProgram(program)).toEqual({ code: 0, stdout: 'unknown canceled\n', stderr: '' });
});
