import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { expect, test } from 'vitest';
import { createContext } from 'z3-native';

const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const strategyOf = (solver: any) =>
  solver
    .statistics()
    .keys()
    .find((key: string) => key.startsWith('strategy '))
    ?.slice(9);

/** Z3's default takes seconds on these. */
function queens(ctx: any, options?: object, size = 22) {
  const solver = new ctx.Solver(options);
  const rows = ctx.Int.vector('row', size);
  for (const row of rows) solver.add(row.ge(0), row.lt(size));
  for (const slope of [-1, 0, 1]) solver.add(ctx.Distinct(...rows.map((row: any, i: number) => row.add(slope * i))));
  return { solver, rows };
}

function assignment(ctx: any, size: number) {
  const optimize = new ctx.Optimize();
  const jobs = ctx.Int.vector('job', size);
  for (const job of jobs) optimize.add(job.ge(0), job.lt(size));
  optimize.add(ctx.Distinct(...jobs));
  // The least cost is the size, on the diagonal.
  const costs = jobs.flatMap((job: any, i: number) =>
    range(size).map((k) => ctx.If(job.eq(k), i === k ? 1 : 2 + ((i * 31 + k * 17) % 23), 0)),
  );
  // It has no upper bound but that of the first models.
  const total = ctx.Int.const('total');
  optimize.add(total.ge(ctx.Sum(...costs)));
  optimize.minimize(total);
  return { optimize, total };
}

test('the model depends neither on the threads, nor on other work, nor on blocking', async () => {
  const found = new Set<string>();
  for (const way of ['threads', 'one thread', 'blocking', 'beside others']) {
    using ctx = createContext({ threads: way === 'one thread' ? 1 : 4 });
    using other = createContext();
    const rivals =
      way === 'beside others' ? range(2).map(() => queens(other, { strategy: 'default' }, 60).solver.check()) : [];
    const { solver, rows } = queens(ctx);
    expect(way === 'blocking' ? solver.checkSync() : await solver.check()).toBe('sat');
    const first = solver.model().value(rows);
    solver.add(rows[0].neq(first[0]));
    expect(await solver.check()).toBe('sat');
    found.add(`${strategyOf(solver)} ${first} ${solver.model().value(rows)}`);
    other.interrupt();
    await Promise.all(rivals);
  }
  expect([...found]).toEqual([expect.stringMatching(/^(finite-domain|bit-blast) /)]);
});

test('the winner goes on through scopes, and makes way for terms that it cannot take', async () => {
  using ctx = createContext();
  const { solver, rows } = queens(ctx);
  solver.push();
  expect([await solver.check(), strategyOf(solver)]).toEqual(['sat', 'finite-domain']);
  expect(solver.units().length()).toBeGreaterThanOrEqual(0);
  const [p, q] = [rows[0].eq(3), rows[1].eq(4)];
  expect([await solver.check(p, rows[9].gt(2), q), strategyOf(solver)]).toEqual(['unsat', 'finite-domain']);
  expect([...solver.unsatCore()].map(String).sort()).toEqual([`${p}`, `${q}`]);
  solver.add(ctx.Real.const('half').mul(2).eq(rows[0]), rows[0].gt(30));
  expect([await solver.check(), strategyOf(solver)]).toEqual(['unsat', 'default']);
});

test('a model from the encoding has no constants of earlier questions, however many there were', async () => {
  const { Bool, Int, Solver } = createContext();
  const [solver, x] = [new Solver({ strategy: 'finite-domain' }), Int.const('x')];
  solver.add(x.ge(0), x.le(200));
  for (const i of range(200)) {
    solver.push();
    solver.add(Bool.const(`gone${i}`), x.eq(i));
    expect([await solver.check(Bool.const(`assumed${i}`)), solver.model().value(x)]).toEqual(['sat', BigInt(i)]);
    solver.pop();
  }
  await solver.check(x.eq(7));
  expect([JSON.stringify(solver.model()), strategyOf(solver)]).toEqual(['{"x":7}', 'finite-domain']);
});

test('bounds that were popped do not stay with the strategy for bits', async () => {
  const { BitVec, Int, Solver } = createContext();
  const [solver, byte, n] = [new Solver({ strategy: 'bit-blast' }), BitVec.const('byte', 8), Int.const('n')];
  for (const i of range(9)) solver.add(byte.neq(i));
  expect([await solver.check(), strategyOf(solver)]).toEqual(['sat', 'bit-blast']);
  solver.push();
  solver.add(n.ge(0), n.le(3));
  expect([await solver.check(), strategyOf(solver)]).toEqual(['sat', 'default']);
  solver.pop();
  expect(await solver.check(n.gt(5))).toBe('sat');
});

test.each([
  ['a named strategy', (ctx: any) => queens(ctx, { strategy: 'default' }, 12).solver],
  ['a logic', (ctx: any) => queens(ctx, { logic: 'QF_LIA' }, 12).solver],
  ['a parameter', (ctx: any) => [queens(ctx, {}, 12).solver].find((solver) => !solver.set('random_seed', 1))],
])("%s gives Z3's own search", async (_, make) => {
  using ctx = createContext();
  const solver = make(ctx);
  expect([await solver.check(), strategyOf(solver)]).toEqual(['sat', 'default']);
});

test('an unknown strategy is an error', () => {
  const { Solver, Optimize } = createContext();
  expect(() => new Solver({ strategy: 'descent' as never })).toThrow(RangeError);
  expect(() => new Optimize({ strategy: 'bit-blast' as never })).toThrow(RangeError);
});

test('an optimizer is bounded by its first models', async () => {
  using ctx = createContext();
  const { optimize, total } = assignment(ctx, 10);
  expect(await optimize.check()).toBe('sat');
  expect([optimize.model().value(total), optimize.objective(0).lower().value, `${optimize.getUpper(0)}`]).toEqual([
    10n,
    10n,
    '10',
  ]);
});

test('a stop ends all the strategies, and leaves the best model so far', async () => {
  using ctx = createContext();
  const optimize = new ctx.Optimize();
  const holes = ctx.Int.vector('hole', 30);
  for (const hole of holes) optimize.add(hole.ge(0), hole.le(40));
  for (const i of range(30)) for (const k of range(i)) optimize.add(holes[i].neq(holes[k]));
  const sum = ctx.Sum(...holes);
  optimize.minimize(sum);
  expect([await optimize.check({ timeout: 2000 }), optimize.reasonUnknown()]).toEqual(['unknown', 'timeout']);
  expect(optimize.objective(0).upper().value).toBeGreaterThanOrEqual(optimize.model().value(sum));
  expect(new Set(optimize.model().value(holes)).size).toBe(30);
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 400);
  await expect(optimize.check({ signal: controller.signal })).rejects.toThrow('abort');
  const last = optimize.check();
  setTimeout(() => ctx.release(), 400);
  expect(await last.catch(({ message }) => message)).toMatch(/^unknown$|was deleted/);
});

test('strings on which Z3 gives up are tried at short lengths', async () => {
  using ctx = createContext();
  const [line, mark] = ctx.String.consts('line mark');
  const [solver, plain] = [new ctx.Solver(), new ctx.Solver({ strategy: 'default' })];
  for (const each of [solver, plain]) each.add(line.contains(mark).not(), line.length().ge(3), mark.length().eq(1));
  expect([await plain.check(), await solver.check(), strategyOf(solver)]).toEqual(['unknown', 'sat', 'short-strings']);
  const [text, part] = solver.model().value([line, mark]);
  expect([text.includes(part), solver.model().decls().length]).toEqual([false, 2]);
});

test('a model that a simplifier has spoilt is replaced', async () => {
  const { BitVec, Solver, Simplifier } = createContext();
  const [x, y] = BitVec.consts('x y', 3);
  const [solver, formula] = [new Solver(), BitVec.val(4, 3).mul(x).sle(y)];
  solver.addSimplifier(new Simplifier('elim-unconstrained'));
  solver.add(formula);
  expect([await solver.check(), solver.model().value(formula)]).toEqual(['sat', true]);
});

test('a loop of tiny checks lets the event loop turn, and a stop from the same tick holds', async () => {
  const { Int, Solver } = createContext();
  const [solver, x] = [new Solver(), Int.const('x')];
  let turns = 0;
  const timer = setInterval(() => turns++, 1);
  for (let i = 0; turns < 5; i++) expect(await solver.check(x.gt(i))).toBe('sat');
  clearInterval(timer);
  const stopped = solver.check();
  solver.interrupt();
  expect([await stopped, solver.reasonUnknown()]).toEqual(['unknown', 'canceled']);
});

test.each(['check', 'checkSync'] as const)('an unread model or core outlasts other work, after %s', async (check) => {
  using ctx = createContext({ threads: 1 });
  const [x, p] = [ctx.Int.const('x'), ctx.Bool.const('p')];
  const solvers = range(70).map(() => new ctx.Solver());
  for (const [i, solver] of solvers.entries()) {
    solver.add(x.eq(i), p);
    await solver[check]();
    await solver[check](i % 2 ? p : p.not());
    solver.add(false);
  }
  solvers[69].units();
  const long = queens(ctx, { strategy: 'default' }, 60).solver.check();
  for (const [i, solver] of solvers.entries())
    expect(i % 2 ? solver.model().value(x) : `${solver.unsatCore().get(0)}`).toBe(i % 2 ? BigInt(i) : '(not p)');
  ctx.interrupt();
  await long;
});

test('a contest is one event', async () => {
  const events: any[] = [];
  const listen = (event: unknown) => events.push(event);
  subscribe('z3-native:check', listen);
  await queens(createContext()).solver.check();
  unsubscribe('z3-native:check', listen);
  expect(events).toMatchObject([{ answer: 'sat', backend: 'z3' }]);
});

function knapsack(ctx: any, solver: any, size: number, rows: number) {
  const packed = ctx.Bool.vector('packed', size);
  const total = (row: number) =>
    ctx.Sum(packed.map((item: any, i: number) => ctx.If(item, 20 + ((i * i * (7 + 2 * row) + 13 * i + row) % 977), 0)));
  for (const row of range(rows)) solver.add(total(row + 1).le(size * 200));
  return { packed, worth: total(0) };
}

test('the linear strategy wins a knapsack, and has its best model after a stop', async () => {
  using ctx = createContext();
  const optimize = new ctx.Optimize();
  const { worth } = knapsack(ctx, optimize, 40, 1);
  optimize.maximize(worth);
  expect([await optimize.check(), strategyOf(optimize)]).toEqual(['sat', 'linear']);

  const stopped = new ctx.Optimize({ strategy: 'linear' });
  const { worth: more } = knapsack(ctx, stopped, 150, 8);
  const objective = stopped.objective(stopped.maximize(more));
  // A slow machine may have no model yet.
  for (let timeout = 200; timeout === 200 || objective.value().infinity !== 0; timeout *= 2)
    expect(await stopped.check({ timeout })).toBe('unknown');
  expect(stopped.model().value(ctx.And([...stopped.assertions()]))).toBe(true);
  expect(objective.value().value).toBe(stopped.model().value(more));
});

test('a refutation that ends a contest at once leaves no trace after a reset', async () => {
  const found = new Set<string>();
  for (const threads of [1, 4]) {
    using ctx = createContext({ threads });
    const { solver, rows } = queens(ctx, {}, 16);
    solver.add(ctx.Distinct(...rows.slice(0, 9)), ...rows.slice(0, 9).flatMap((row: any) => row.lt(8)));
    expect(await solver.check()).toBe('unsat');
    expect(await solver.check(rows[0].eq(1))).toBe('unsat');
    solver.reset();
    const next = queens(ctx);
    solver.add([...next.solver.assertions()]);
    expect(await solver.check()).toBe('sat');
    found.add(`${solver.model().value(next.rows)}`);
  }
  expect(found.size).toBe(1);
});
