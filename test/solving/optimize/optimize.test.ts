import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createContext, Rational } from 'z3-native';
import { pigeons } from '../../support/helpers';

const ctx = createContext();
const { Int, Real, Bool, BitVec, Optimize, If, Sum } = ctx;
const [x, y] = Int.consts('x y');
const exactly = (value) => ({ value, infinity: 0, epsilon: 0 });

function triangle() {
  const optimize = new Optimize();
  optimize.add(x.ge(0), y.ge(0), x.add(y).le(3));
  return { optimize, goals: [x, y].map((term) => optimize.objective(optimize.maximize(term))) };
}

test('a knapsack has the optimum that brute force finds', async () => {
  const item = fc.record({ weight: fc.integer({ min: 1, max: 9 }), worth: fc.integer({ min: -3, max: 20 }) });
  await fc.assert(
    fc.asyncProperty(fc.array(item, { minLength: 1, maxLength: 7 }), fc.nat(25), async (items, room) => {
      const total = (key, mask) => items.reduce((sum, each, i) => sum + ((mask >> i) & 1) * each[key], 0);
      const masks = Array.from({ length: 2 ** items.length }, (_, mask) => mask);
      const best = Math.max(
        ...masks.filter((mask) => total('weight', mask) <= room).map((mask) => total('worth', mask)),
      );
      const sum = (key) => Sum(items.map((each, i) => If(Bool.const(`take${i}`), each[key], 0)) as any) as any;
      const optimize = new Optimize();
      optimize.add(sum('weight').le(room));
      const goal = optimize.objective(optimize.maximize(sum('worth')));
      expect([await optimize.check(), goal.value(), optimize.model().value(sum('worth'))]).toEqual([
        'sat',
        exactly(BigInt(best)),
        BigInt(best),
      ]);
    }),
    { numRuns: 40 },
  );
});

test('bounds tell infinity and epsilon', async () => {
  const s = Real.const('s');
  const optimize = new Optimize();
  optimize.set('priority', 'box');
  optimize.add(s.lt(1.5), x.le(2));
  const [near, endless] = [optimize.maximize(s), optimize.minimize(x)].map((index) => optimize.objective(index));
  expect(() => near.value()).toThrow(/no check has run/);
  expect(await optimize.check()).toBe('sat');
  expect([near.value(), endless.value().infinity]).toEqual([
    { value: new Rational(3n, 2n), infinity: 0, epsilon: -1 },
    -1,
  ]);
  expect(`${optimize.getLower(1)}`).toContain('oo');
});

test('an optimum may be irrational', async () => {
  const [s, optimize] = [Real.const('s'), new Optimize()];
  optimize.add(s.mul(s).le(2));
  const goal = optimize.objective(optimize.maximize(s));
  expect([await optimize.check(), (goal.value().value as any).toNumber()]).toEqual([
    'sat',
    expect.closeTo(Math.SQRT2, 12),
  ]);
});

test('lexicographic, box and Pareto', async () => {
  const { optimize, goals } = triangle();
  expect([await optimize.check(), ...goals.map((goal) => goal.value().value)]).toEqual(['sat', 3n, 0n]);
  optimize.set('priority', 'box');
  expect([optimize.checkSync(), ...goals.map((goal) => goal.value().value)]).toEqual(['sat', 3n, 3n]);
  const front: string[] = [];
  for await (const { values, model } of optimize.pareto()) {
    expect(model.value([x, y])).toEqual(values);
    front.push(values.join());
  }
  expect(front.sort()).toEqual(['0,3', '1,2', '2,1', '3,0']);
});

test("with priority 'pareto' each check gives the next point", async () => {
  const { optimize } = triangle();
  optimize.set('priority', 'pareto');
  const front: string[] = [];
  while ((await optimize.check()) === 'sat') front.push(optimize.model().value([x, y]).join());
  expect(front.sort()).toEqual(['0,3', '1,2', '2,1', '3,0']);
});

test('minmax, maxmin and signed bit-vectors', async () => {
  const byte = BitVec.const('byte', 8);
  const cases: [(optimize: any) => number, bigint][] = [
    [(optimize) => optimize.minmax([x, y]), 4n],
    [(optimize) => optimize.maxmin([x, y]), 3n],
    [(optimize) => optimize.maximize(byte), 255n],
    [(optimize) => optimize.maximize(byte, { signed: true }), 127n],
    [(optimize) => optimize.minimize(byte, { signed: true }), -128n],
    [(optimize) => optimize.minmax([byte, byte.neg()], { signed: true }), -128n],
  ];
  for (const [aim, optimum] of cases) {
    const optimize = new Optimize();
    optimize.add(x.add(y).eq(7));
    const goal = optimize.objective(aim(optimize));
    expect([await optimize.check(), goal.value()], `${aim}`).toEqual(['sat', exactly(optimum)]);
  }
});

test('soft groups tell their cost and which constraints held', async () => {
  const optimize = new Optimize();
  const first = optimize.addSoft(x.gt(0), 2, 'first');
  const second = optimize.addSoft(x.eq(-1), '1/3', 'second');
  expect(optimize.addSoft(x.lt(0), 1.5, 'first')).toBe(first);
  optimize.push();
  optimize.add(x.lt(0));
  const summary = async () => [
    await optimize.check(),
    ...[first, second].map((index) => optimize.objective(index)).map((group) => `${group.cost()} ${group.satisfied()}`),
  ];
  expect(await summary()).toEqual(['sat', '2 (< x 0)', '0 (= x (- 1))']);
  optimize.pop();
  expect(await summary()).toEqual(['sat', '3/2 (> x 0)', '1/3 ']);
  expect(`${optimize.objective(first).value().value} ${optimize.objective(first).violated()}`).toBe('3/2 (< x 0)');
});

test('after a cancel, the best model and the bounds so far remain', async () => {
  const optimize = new Optimize();
  const clauses = pigeons(ctx);
  optimize.add(x.le(10), x.gt(7).implies(ctx.And(clauses)));
  const goal = optimize.objective(optimize.maximize(x));
  const seen: bigint[] = [];
  optimize.onModel((model) => {
    if (seen.push(model.value(x)) === 1) setTimeout(() => optimize.interrupt(), 50);
  });
  expect([await optimize.check(), optimize.reasonUnknown()]).toEqual(['unknown', 'canceled']);
  expect([optimize.model().value(x), goal.lower().value]).toEqual([seen.at(-1), seen.at(-1)]);
  expect(goal.upper().infinity > 0 || (goal.upper().value as bigint) >= 7n).toBe(true);

  const hopeless = new Optimize();
  hopeless.add(clauses);
  expect(await hopeless.check({ timeout: 20 })).toBe('unknown');
  expect(() => hopeless.model()).toThrow(/no current model/);
});

test.each(['check', 'checkSync'] as const)('an exception in onModel fails %s', async (check) => {
  const { optimize } = triangle();
  const failure = new Error('mine');
  optimize.onModel(() => {
    throw failure;
  });
  await expect(async () => optimize[check]()).rejects.toBe(failure);
  optimize.onModel(() => {});
  expect([await optimize[check](), optimize.model().value(x)]).toEqual(['sat', 3n]);
});

test('cores, text and translation', async () => {
  const optimize = new Optimize();
  optimize.fromString('(declare-const x Int) (assert (< x 10)) (maximize x) (assert-soft (< x 0) :weight 2 :id g)');
  const copy = optimize.translate(createContext('other'));
  expect([await copy.check(), copy.objective(0).value().value, `${copy.objective(1).cost()}`]).toEqual([
    'sat',
    9n,
    '2',
  ]);
  optimize.addAndTrack(x.gt(20), 'large');
  expect([await optimize.check(), `${[...optimize.unsatCore()]}`]).toEqual(['unsat', 'large']);
  expect(() => optimize.objective(0).value()).toThrow(/answered unsat/);
  expect(() => optimize.maximize(Bool.const('p') as any)).toThrow(TypeError);
});
