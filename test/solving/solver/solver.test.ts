import { describe, expect, test } from 'vitest';
import { createContext, init, Z3Error } from 'z3-native';
import { hardSolver, pigeons, sleep } from '../../support/helpers';

const ctx = createContext();
const { Int, Real, Bool, BitVec, Solver, Or, Not, Implies, prove } = ctx;
const [x, y] = Int.consts('x y');
const [p, q, r] = Bool.consts('p q r');
const names = (terms) => [...terms].map(String).sort();

test.each(['check', 'checkSync'] as const)('%s follows scopes and assumptions', async (check) => {
  const solver = new Solver();
  solver.add(x.gt(2), [x.lt(4)]);
  expect([await solver[check](), solver.model().value(x)]).toEqual(['sat', 3n]);
  const first = solver.model();
  solver.push();
  solver.add(x.neq(3));
  expect([await solver[check](), solver.numScopes()]).toEqual(['unsat', 1]);
  expect(() => solver.model()).toThrow(/no current model/);
  expect(() => solver.pop(2)).toThrow(RangeError);
  solver.pop();
  expect([await solver[check](x.eq(2), p), names(solver.unsatCore())]).toEqual(['unsat', ['(= x 2)']]);
  expect([await solver[check](), first.value(x), solver.assertions().length()]).toEqual(['sat', 3n, 2]);
  solver.reset();
  expect([await solver[check](x.eq(2)), solver.assertions().length()]).toEqual(['sat', 0]);
});

test('calls on one solver take effect in call order', async () => {
  const solver = new Solver();
  solver.add(x.gt(0));
  const checks = [solver.check()];
  solver.push();
  solver.add(x.lt(0));
  checks.push(solver.check());
  solver.pop();
  checks.push(solver.check());
  expect(() => solver.checkSync()).toThrow(expect.objectContaining({ code: 'busy' }));
  expect(await Promise.all(checks)).toEqual(['sat', 'unsat', 'sat']);
});

test('a quick check, terms and models do not wait for long checks', async () => {
  const long = [hardSolver(ctx), hardSolver(ctx), hardSolver(ctx)];
  const running = long.map((solver) => solver.check());
  await sleep(50);
  const model: any = await ctx.solve(x.add(y).eq(3), y.eq(1));
  expect(model.value(x)).toBe(2n);
  for (const solver of long) solver.interrupt();
  expect(await Promise.all(running)).toEqual(['unknown', 'unknown', 'unknown']);
});

test('a solver whose lane is taken moves, with all of its state', async () => {
  const own = createContext('own', { threads: 2 });
  const n = own.Int.const('n');
  const solver = new own.Solver();
  solver.set('random_seed', 3);
  solver.addAndTrack(n.gt(0), 'positive');
  solver.push();
  solver.addAndTrack(n.lt(0), 'negative');
  expect(await solver.check()).toBe('unsat');
  const blocker = hardSolver(own);
  const blocked = blocker.check();
  expect([await solver.check(), names(solver.unsatCore())]).toEqual(['unsat', ['negative', 'positive']]);
  solver.pop();
  expect(await solver.check()).toBe('sat');
  blocker.interrupt();
  await blocked;
});

test('fresh names, proofs and context options survive the trip to a lane', async () => {
  const fresh = Int.fresh('k');
  const model: any = await ctx.solve(fresh.eq(5), Int.fresh('k').eq(6));
  expect(model.value(fresh)).toBe(5n);

  const proving = createContext('proving', { proof: true });
  const solver = new proving.Solver();
  solver.add(proving.Int.const('n').gt(0), proving.Int.const('n').lt(0));
  expect([await solver.check(), `${solver.proof()?.children().at(-1)}`]).toEqual(['unsat', 'false']);

  const limited = hardSolver(createContext('limited', { rlimit: 1000 }));
  expect([await limited.check(), limited.reasonUnknown()]).toEqual([
    'unknown',
    expect.stringMatching(/resource|cancel/),
  ]);
});

test('a problem that outgrows the first kind of solver is still decided', async () => {
  const solver = new Solver();
  solver.add(x.gt(1));
  expect(await solver.check()).toBe('sat');
  solver.add(Real.const('s').mul(2).eq(1), x.mul(x).eq(49));
  expect([await solver.check(), solver.model().value(x)]).toEqual(['sat', 7n]);
  const boolean = new Solver();
  boolean.add(pigeons(ctx, 7));
  expect([await boolean.check(), boolean.checkSync()]).toEqual(['unsat', 'unsat']);
});

test('a long run over a formula that grows on top of itself keeps its meaning', async () => {
  const [solver, f] = [new Solver(), ctx.Function.declare('f', x.sort, x.sort)];
  solver.add(x.eq(0), p, f.call(0).eq(1));
  let [total, expected] = [x, 0n];
  for (let step = 1; step <= 60; step++) {
    // Enough that copies are remembered, and then forgotten again.
    for (let i = 0; i < 300; i++) total = step % 2 ? total.add(1).sub(1) : ctx.Sum(total, 2, -1, -1);
    total = ctx.If(ctx.Exists([y], y.gt(step)).and(p), total.add(f.call(0)), 0) as any;
    expected++;
    solver.push();
    solver.add(total.neq(step % 3 ? expected : -1));
    expect(await solver.check()).toBe(step % 3 ? 'unsat' : 'sat');
    solver.pop();
  }
});

test('solutions lists each combination once and leaves the solver as it was', async () => {
  const solver = new Solver();
  solver.add(x.ge(0), x.le(2), y.ge(x), y.le(2));
  const found: string[] = [];
  for await (const model of solver.solutions([x, y])) found.push(model.value([x, y]).join());
  expect(found.sort()).toEqual(['0,0', '0,1', '0,2', '1,1', '1,2', '2,2']);
  expect([await solver.check(), solver.assertions().length()]).toEqual(['sat', 4]);
  await expect(hardSolver(ctx).solutions([p], { timeout: 20 }).next()).rejects.toMatchObject({ code: 'timeout' });
});

test('a minimal core has no member to spare', async () => {
  const solver = new Solver();
  solver.addAndTrack(x.gt(5), 'big');
  solver.addAndTrack(x.gt(y), 'above');
  solver.add(Implies(p, x.lt(3)), Implies(q, y.gt(10)));
  expect(names((await solver.minimalCore(q, p, r)) ?? [])).toEqual(['big', 'p']);
  expect(await solver.minimalCore(q)).toBeNull();
});

test('prove gives counterexamples over bit-vectors, integers, arrays and datatypes', async () => {
  const byte = BitVec.const('byte', 8);
  const array = ctx.Array.const('array', Int.sort(), Int.sort());
  const Colour = ctx.EnumSort('Colour', ['red', 'green']);
  const colour = ctx.Const('colour', Colour);
  const refute = async (claim, term) => (await prove(claim)).counterexample?.value(term);
  expect(await refute(byte.add(1).ugt(byte), byte)).toBe(255n);
  expect(await refute(x.mul(x).gt(0), x)).toBe(0n);
  expect(await refute(array.store(x, 1).select(7).eq(array.select(7)), x)).toBe(7n);
  expect(await refute(colour.eq(Colour.cast('red')), colour)).toBe('green');
  expect(await prove(x.gt(0), { assuming: x.gt(1) })).toEqual({ status: 'valid' });
  expect(await prove(Not(ctx.And(pigeons(ctx))), { timeout: 20 })).toEqual({ status: 'unknown', reason: 'timeout' });
});

test('a solver from a tactic has consequences under many labels and assumptions', async () => {
  const solver = new ctx.Tactic('smt').solver();
  const given = ctx.Bool.vector('given', 40);
  solver.add(Implies(ctx.And(given), q));
  for (const [i, each] of given.slice(20).entries()) solver.addAndTrack(each, `label ${i}`);
  const [answer, found] = await solver.getConsequences(given.slice(0, 20), [q, r]);
  expect([answer, Array.from(found, (each) => `${each.arg(1)}`)]).toEqual(['sat', ['q']]);
  expect(await solver.check()).toBe('sat');
});

test('consequences and cubes', async () => {
  const solver = new Solver();
  solver.add(Implies(p, q), Or(q, r));
  const [answer, found] = await solver.getConsequences([p], [q, r]);
  expect([answer, names(found)]).toEqual(['sat', ['(=> p q)']]);

  const split = new Solver();
  split.add(pigeons(ctx, 3).slice(1));
  const cubes: any[] = [];
  for await (const cube of split.cubes()) cubes.push(ctx.And(cube));
  expect(cubes.length).toBeGreaterThan(1);
  expect(await split.check(Not(Or(cubes)))).toBe('unsat');
  expect(names(await split.cube())).toEqual(names(cubes[0].children()));
});

test('cubes speak only of the problem', async () => {
  const [a, b] = ctx.Float.consts('a b', ctx.Float.sort(3, 4));
  const solver = new Solver();
  solver.add(Or(a.lt(b), p), Or(a.mul(b).isNaN(), q), ctx.Function.declare('g', a.sort, a.sort).call(a).eq(b));
  let count = 0;
  for await (const cube of solver.cubes()) {
    expect(cube.join(' ')).not.toMatch(/bv_wrap|bit2bool|!/);
    if (++count === 20) break;
  }
  expect(count).toBeGreaterThan(0);
});

test('the search can be looked at after a check', async () => {
  const f = ctx.Function.declare('f', Int.sort(), Int.sort());
  const solver = new ctx.SimpleSolver();
  solver.add(p, Or(q, r), f.call(x).eq(f.call(y)).or(Not(p)));
  expect(await solver.check()).toBe('sat');
  expect(names(solver.units())).toContain('p');
  expect(solver.trailLevels()).toHaveLength(solver.trail().length());
  expect(solver.congruenceRoot(f.call(x)).eqIdentity(solver.congruenceRoot(f.call(y)))).toBe(true);
  expect(solver.statistics().get('rlimit count')).toBeGreaterThan(0);
});

test('parameters are checked when they are set', async () => {
  const solver = hardSolver(ctx);
  expect(() => solver.set('no_such_thing', 1)).toThrow(/no_such_thing/);
  expect(() => solver.set('random_seed', 'many')).toThrow(/random_seed/);
  expect(() => new Solver('QF_NONSENSE')).toThrow(/QF_NONSENSE/);
  await expect(solver.check({ timout: 5 } as any)).rejects.toThrow("Unknown option 'timout'");
  solver.set('timeout', 20);
  expect([await solver.check(), solver.reasonUnknown(), solver.checkSync()]).toEqual(['unknown', 'timeout', 'unknown']);
});

test('a global limit ends with resetParams', async () => {
  const { setParam, resetParams } = await init();
  const own = createContext();
  setParam('rlimit', 100);
  const limited = await own.solve(pigeons(own, 6)).finally(resetParams);
  expect([limited, await own.solve(pigeons(own, 6))]).toEqual(['unknown', 'unsat']);
});

test('a released solver or context says so', async () => {
  const own = createContext();
  const [solver, busy] = [new own.Solver(), hardSolver(own)];
  const pending = solver.check();
  solver.release();
  expect(await pending).toBe('sat');
  expect(() => solver.add(true)).toThrow('This Solver has been released');
  const running = busy.check();
  await sleep(30);
  own.release();
  await expect(running).rejects.toMatchObject({ code: 'canceled' });
  expect(() => own.Int.const('n')).toThrow(/freed|deleted|released/);
});

describe('mixed with the low level', async () => {
  const { Z3 } = await init();

  test('ptr shows the last results, and both levels see later changes', async () => {
    const solver = new Solver();
    solver.addAndTrack(x.gt(0), 'a');
    solver.addAndTrack(x.lt(0), 'b');
    expect(await solver.check()).toBe('unsat');
    expect(Z3.ast_vector_size(ctx.ptr, Z3.solver_get_unsat_core(ctx.ptr, solver.ptr))).toBe(2);
    solver.reset();
    Z3.solver_assert(ctx.ptr, solver.ptr, x.eq(9).ast);
    expect([await solver.check(), solver.model().value(x), solver.assertions().length()]).toEqual(['sat', 9n, 1]);
    solver.add(x.lt(0));
    expect(await Z3.solver_check(ctx.ptr, solver.ptr)).toBe(-1);
  });

  test('constructors adopt handles of their own kind and context only', async () => {
    const handle = Z3.mk_solver(ctx.ptr);
    Z3.solver_assert(ctx.ptr, handle, y.eq(4).ast);
    const solver = new Solver(handle);
    expect([await solver.check(), solver.ptr === handle]).toEqual(['sat', true]);
    expect(new ctx.Model(Z3.solver_get_model(ctx.ptr, handle)).value(y)).toBe(4n);
    expect(() => new Solver(x.ast as any)).toThrow(TypeError);
    expect(() => new (createContext().Solver)(handle)).toThrow(/context/);
  });

  test('a check at home makes the context busy', async () => {
    const own = createContext();
    const solver = hardSolver(own);
    expect(solver.ptr).toBeTypeOf('number');
    const running = solver.check();
    await sleep(20);
    expect(() => own.Int.const('n')).toThrow(Z3Error);
    solver.interrupt();
    expect([await running, `${own.Int.const('n')}`]).toEqual(['unknown', 'n']);
  });
});

test('terms outside the logic keep their meaning', async () => {
  const own = createContext();
  const [side, i] = [own.Const('side', own.EnumSort('Side', ['left', 'right'])), own.Int.const('i')];
  const [cells, word] = [own.Array.const('cells', i.sort, i.sort), own.String.const('word')];
  const contradictions = [
    own.And(side.neq('left'), side.neq('right')),
    own.And(cells.store(i, 1).select(0).eq(2), i.gt(-1), i.lt(1)),
    own.Distinct(...own.BitVec.consts('a b c', 1)),
    word.concat('a').eq(word),
    own.And(...[0, 1].map((k) => (side.sort as any).recognizer(k).call(side))),
  ];
  for (const logic of ['QF_UF', 'QF_LIA', 'QF_BV', 'QF_AX', 'QF_FP', 'QF_FD', 'UFLRA', 'SMTFD']) {
    for (const formula of contradictions) {
      const solver = new own.Solver(logic);
      const assumed = await solver.check(formula);
      solver.push();
      solver.add(formula);
      expect([assumed, await solver.check()], `${logic} ${formula}`).toEqual(['unsat', 'unsat']);
    }
  }
});
