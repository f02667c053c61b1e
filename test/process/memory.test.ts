import { expect, test, vi } from 'vitest';
import { createContext } from 'z3-native';
import { Z3 } from 'z3-native/z3';
import { collectUntil, runProgram } from '../support/helpers';

const megabytes = () => Number(Z3.get_estimated_alloc_size()) / 2 ** 20;

test('contexts come back with their lanes, solvers, models and terms', async () => {
  const before = megabytes();
  const use = async () => {
    const { Int, Solver } = createContext();
    const solver = new Solver();
    solver.add(Int.const('x').gt(1));
    await solver.check();
    return solver.model();
  };
  const models = await Promise.all([use(), use(), use()]);
  expect(await collectUntil(() => megabytes() > before + 50)).toBe(true);
  expect(models.map((model) => model.length())).toEqual([1, 1, 1]);
  models.length = 0;
  expect(await collectUntil(() => megabytes() < before + 5)).toBe(true);
});

test('a dropped term is freed, and its parts stay while they are held', async () => {
  const ctx = createContext();
  const held = ctx.Int.const('held').add(1);
  await null;
  const handle = (() => held.mul(2).ast)();
  const isFreed = () => {
    try {
      return Z3.get_ast_id(ctx.ptr, handle) < 0;
    } catch {
      return true;
    }
  };
  expect([isFreed(), await collectUntil(isFreed), `${held}`]).toEqual([false, true, '(+ held 1)']);
});

test('idle lanes are closed, and their solvers go on', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  const ctx = createContext();
  const x = ctx.Int.const('x');
  const solvers = [1, 2, 3].map(() => new ctx.Solver());
  await Promise.all(solvers.map((solver, i) => solver.check(x.eq(i))));
  const withLanes = megabytes();
  vi.advanceTimersByTime(60_000);
  vi.useRealTimers();
  expect(await collectUntil(() => megabytes() < withLanes - 15)).toBe(true);
  expect([solvers.map((solver) => solver.model().value(x)), await solvers[0].check(false)]).toEqual([
    [0n, 1n, 2n],
    'unsat',
  ]);
});

test('memory comes back without release() or forced collection', async () => {
  const program = `const { Z3 } = require('z3-native/z3');
    const shared = z3.createContext();
    let peak = 0;
    for (let i = 0; i < 3000; i++) {
      const ctx = i % 20 ? shared : z3.createContext();
      const solver = new ctx.Solver();
      solver.add(ctx.Int.const('x').mul(ctx.Int.const('y')).eq(i));
      await solver.check();
      solver.model();
      peak = Math.max(peak, Number(Z3.get_estimated_alloc_size()) / 2 ** 20);
    }
    console.log(Math.round(peak));`;
  // Kept, these would take over 7,000 MB.
  expect(Number((await runProgram(program)).stdout || Infinity)).toBeLessThan(800);
});

test("past memory_max_size a check answers unknown, and Z3's parser does not end the process", async () => {
  const program = `const { setParam } = await z3.init();
    const ctx = z3.createContext();
    setParam('memory_max_size', 1);
    const solver = new ctx.SimpleSolver();
    solver.fromString('(declare-const x Int) (assert (> x 0))');
    solver.add(pigeons(ctx));
    console.log(await solver.check(), solver.reasonUnknown());`;
  expect(await runProgram(program)).toEqual({ code: 0, stdout: 'unknown memout\n', stderr: '' });
});

test('a term 100,000 deep builds, solves, prints and frees', async () => {
  const ctx = createContext();
  const before = megabytes();
  await (async () => {
    const [x, p] = [ctx.Int.const('x'), ctx.Bool.const('p')];
    let [sum, flipped] = [x, p];
    for (let depth = 0; depth < 100_000; depth++) [sum, flipped] = [sum.add(1), flipped.not()];
    const solver = new ctx.Solver();
    solver.add(sum.eq(5), flipped);
    expect([await solver.check(), solver.checkSync(), ...solver.model().value([x, sum, p])]).toEqual([
      'sat',
      'sat',
      -99_995n,
      5n,
      true,
    ]);
    for (const text of [sum.sexpr(), flipped.sexpr(), solver.toSmtlib2()]) expect(text.length).toBeGreaterThan(200_000);
    expect(ctx.deserialize(ctx.serialize(sum)).eqIdentity(sum)).toBe(true);
  })();
  ctx.release();
  expect(await collectUntil(() => megabytes() < before)).toBe(true);
});

test('sorts nest 1,000 deep and no further', async () => {
  const ctx = createContext();
  let sort: any = ctx.Int.sort();
  for (let depth = 0; depth < 1000; depth++) sort = ctx.Array.sort(ctx.Int.sort(), sort);
  const [a, b] = ctx.Consts('a b', sort) as any[];
  const solver = new ctx.Solver();
  solver.add(a.eq(b));
  expect([solver.checkSync(), solver.model().value(a.eq(b)), solver.toSmtlib2().length > 10_000]).toEqual([
    'sat',
    true,
    true,
  ]);
  for (const deeper of [() => ctx.Set.sort(sort), () => ctx.Seq.unit(a), () => ctx.Array.K(ctx.Int.sort(), a)])
    expect(deeper).toThrow(/nested at most 1000/);
});
