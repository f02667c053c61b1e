/** A result belongs to the check that made it. */
import { expect, test } from 'vitest';
import { createContext, Rational } from 'z3-native';
import { pigeons } from '../support/helpers';

const ctx = createContext();
const { Int, Bool, Optimize } = ctx;
const [x, y] = Int.consts('x y');
const [p, q] = Bool.consts('p q');

function triangle(priority: string, atHome: boolean) {
  const optimize = new Optimize();
  if (atHome) void optimize.ptr;
  optimize.set('priority', priority);
  optimize.add(x.ge(0), y.ge(0), x.add(y).le(2));
  return { optimize, goals: [x, y].map((term) => optimize.objective(optimize.maximize(term))) };
}

test.each([false, true])('under box, checks go round the optimal models (at home: %s)', async (atHome) => {
  const { optimize, goals } = triangle('box', atHome);
  for (let i = 0; i < 7; i++) {
    expect(await optimize.check()).toBe('sat');
    expect([optimize.model().value(i % 2 ? y : x), ...goals.map((goal) => goal.value().value)]).toEqual([2n, 2n, 2n]);
  }
  expect([await optimize.check(x.le(1)), goals[0].value().value]).toEqual(['sat', 1n]);
  expect(await optimize.check(x.gt(2))).toBe('unsat');
});

test.each([false, true])('under pareto, any change starts the front afresh (at home: %s)', async (atHome) => {
  const { optimize } = triangle('pareto', atHome);
  const rest = async (...assumptions: any[]) => {
    const front: string[] = [];
    while ((await optimize.check(assumptions)) === 'sat') front.push(optimize.model().value([x, y]).join());
    return front.sort();
  };
  const changes = [() => optimize.push(), () => optimize.pop(), () => optimize.set('timeout', 0), () => {}];
  for (const [i, change] of changes.entries()) {
    await optimize.check(i === 3 ? [x.eq(0)] : []);
    change();
    expect(await rest()).toEqual(['0,2', '1,1', '2,0']);
  }
  await optimize.check();
  expect(await rest(x.ge(1))).toEqual(['1,1', '2,0']);
});

test('a soft group is as the last check had it', async () => {
  const optimize = new Optimize();
  optimize.add(p.not(), q.not());
  const wishes = optimize.objective(optimize.addSoft(p, 2, 'wishes'));
  const told = () => `${wishes.value().value} ${wishes.cost()} ${wishes.violated()}`;
  await optimize.check();
  optimize.push();
  optimize.addSoft(q, 5, 'wishes');
  expect([told(), wishes.constraints.length]).toEqual(['2 2 p', 2]);
  await optimize.check();
  optimize.pop();
  expect([told(), wishes.constraints]).toEqual(['7 7 p,q', [{ formula: p, weight: new Rational(2n, 1n) }]]);
  await optimize.check();
  expect(told()).toBe('2 2 p');
});

test('a popped objective is not the one that takes its index', async () => {
  const optimize = new Optimize();
  const byte = ctx.BitVec.const('byte', 8);
  optimize.add(x.le(9));
  optimize.push();
  const popped = optimize.objective(optimize.minimize(byte, { signed: true }));
  await optimize.check();
  optimize.pop();
  expect([popped.value().value, `${optimize.getLower(0)}`]).toEqual([-128n, '(- 128)']);
  const successor = optimize.objective(optimize.maximize(x));
  for (const read of [() => successor.value(), () => optimize.getLower(0)]) expect(read).toThrow(/no check has run/);
  await optimize.check();
  expect(successor.value().value).toBe(9n);
  expect(() => popped.value()).toThrow(/popped/);
});

test.each(['Solver', 'Optimize'] as const)(
  'after a stop, a model of an %s satisfies all that was asked',
  async (kind) => {
    const ways = {
      tracked: (solver: any) => pigeons(ctx).flatMap((formula, i) => solver.addAndTrack(formula, `rule${i}`) ?? []),
      assumed: () => pigeons(ctx),
    };
    for (const impose of Object.values(ways)) {
      for (const limit of ['timeout', 'rlimit']) {
        const solver: any = new ctx[kind]();
        solver.addSoft?.(p);
        solver.onModel?.(() => expect.unreachable('there is no model'));
        const assumptions = impose(solver);
        solver.set(limit, limit === 'timeout' ? 50 : 100_000);
        expect(await solver.check(assumptions)).toBe('unknown');
        expect(() => solver.model()).toThrow(expect.objectContaining({ code: 'invalid-usage' }));
      }
    }
  },
);

test('objectives and assumptions may use theories that the assertions do not', async () => {
  const [a, b, c] = ctx.Consts('a b c', ctx.EnumSort('Coin', ['heads', 'tails']));
  const optimize = new Optimize();
  for (const wish of [a.neq(b), b.neq(c), a.neq(c), x.gt(0)]) optimize.addSoft(wish);
  expect([await optimize.check(), `${optimize.objective(0).value().value}`]).toEqual(['sat', '1']);
  const [bits, [i, j, k]] = [new Optimize(), ctx.BitVec.consts('i j k', 1)];
  for (const wish of [i.neq(j), j.neq(k), i.neq(k), x.eq(y)]) bits.addSoft(wish);
  expect([await bits.check(), `${bits.objective(0).cost()}`, bits.model().value(x.sub(y))]).toEqual(['sat', '1', 0n]);
  const plain = new Optimize();
  plain.addSoft(p);
  expect([await plain.check(y.lt(x)), await plain.check(ctx.ForAll([y], y.eq(x)))]).toEqual(['sat', 'unsat']);
});

test('a check that is aborted before it starts leaves no earlier model behind', async () => {
  const solver = new ctx.Solver();
  await solver.check(x.eq(1));
  await expect(solver.check(x.eq(2), { signal: AbortSignal.abort() })).rejects.toThrow();
  expect(() => solver.model()).toThrow(/no current model/);
});

test('every label holds in a model, even that of a formula which always holds', async () => {
  const solver = new ctx.Solver('QF_FD');
  solver.addAndTrack(p.eq(p), q);
  expect([await solver.check(p), solver.model().value(q)]).toEqual(['sat', true]);
});
