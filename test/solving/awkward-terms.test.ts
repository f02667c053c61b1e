import { describe, expect, test } from 'vitest';
import { type Bool, createContext, runScript } from 'z3-native';

const ctx = createContext('main');
const { BitVec, Distinct, Float, If, Int, Optimize, Solver } = ctx;
const tiny = Float.sort(3, 4);

describe("an objective that Z3's evaluator leaves open", () => {
  const three = (sort: string) => `(declare-const a ${sort}) (declare-const b ${sort}) (declare-const c ${sort})`;
  const conditions = {
    'distinct floats': `${three('Float16')} (assert (distinct a b c))`,
    'distinct arrays': `${three('(Array Int Int)')} (assert (distinct a b c))`,
    'distinct records of floats': `(declare-datatype R ((r (v Float16)))) ${three('R')} (assert (distinct a b c))`,
    'a character': '(declare-const u Unicode) (assert (char.is_digit u))',
    'a quantifier': '(declare-const x Int) (assert (forall ((y Int)) (or (< y x) (> y 3))))',
  };

  test.each(Object.entries(conditions))('reaches its optimum with %s', async (_, script) => {
    const reader = new Solver();
    reader.fromString(script);
    const condition = reader.assertions().get(0);
    const aims: [(optimize: InstanceType<typeof Optimize>) => number, number][] = [
      [(optimize) => optimize.maximize(If(condition, 2, 0).add(If(ctx.Bool.const('p'), 1, 0))), 3],
      [(optimize) => optimize.minimize(If(condition, BitVec.val(1, 3), BitVec.val(6, 3))), 1],
      [(optimize) => optimize.addSoft(condition, 5), 0],
    ];
    for (const [aim, best] of aims) {
      const optimize = new Optimize();
      const index = aim(optimize);
      expect(await optimize.check()).toBe('sat');
      expect(Number(optimize.objective(index).value().value)).toBe(best);
      expect(optimize.model().value(condition)).toBe(true);
    }
  });
});

test('a minimal core lists a formula once, however often it is assumed or tracked', async () => {
  const [p, q] = ['p', 'q'].map((name) => ctx.Bool.const(name)) as [Bool, Bool];
  const solver = new ctx.Tactic('default').solver();
  solver.addAndTrack(ctx.Bool.val(false), p);
  expect([...((await solver.minimalCore(p, q, p)) ?? [])].map(String)).toEqual(['p']);
});

test('MathSAT enumerates remainders beside disequalities', async () => {
  const [x, y, p] = [Int.const('x'), Int.const('y'), ctx.Bool.const('p')];
  const solver = new Solver({ backend: 'mathsat' });
  solver.add(p.implies(ctx.Bool.const('q')), x.neg().eq(x), x.neq(y.neg()), Int.val(1).neg().neq(y.mod(3)));
  const found: string[] = [];
  for await (const model of solver.solutions([y.mod(3).neg(), p])) found.push(`${model.value([y.mod(3), p])}`);
  expect(found.sort()).toEqual(['0,false', '0,true', '1,false', '1,true', '2,false', '2,true']);
});

test('the minimum of two zeros has a value beside distinct arrays over floats', async () => {
  const sort = ctx.Array.sort(tiny, BitVec.sort(3));
  const [a, b, x] = [ctx.Const('a', sort), ctx.Const('b', sort), Float.const('x', tiny)];
  const solver = new Solver({ backend: 'cvc5' });
  solver.add(Distinct(a, a.store(x, BitVec.const('u', 3)), b.store(x, BitVec.const('v', 3))), x.isZero());
  expect(await solver.check()).toBe('sat');
  expect([0, -0]).toContain(solver.model().value(x.min(x.neg())));
});

test('a solver for QF_FD still knows its assertions once its ptr has been read', async () => {
  const { BitVec, Solver } = createContext();
  const [a, b] = BitVec.consts('a b', 2);
  const solver = new Solver('QF_FD');
  solver.ptr;
  solver.add(a.ult(b));
  expect(await solver.check()).toBe('sat');
  expect([...solver.assertions()].map(String)).toEqual(['(bvult a b)']);
  const copy = new Solver();
  copy.fromString(solver.toSmtlib2());
  expect(await copy.check(b.eq(0))).toBe('unsat');
});

test('a walk along a Pareto front goes on after a script has set a global option', async () => {
  const { Int, Optimize } = createContext();
  const [optimize, x] = [new Optimize(), Int.const('x')];
  optimize.set('priority', 'pareto');
  optimize.add(x.ge(0), x.le(1));
  optimize.minimize(x);
  optimize.maximize(x);
  const answers = [];
  for (let i = 0; i < 3; i++) {
    answers.push(await optimize.check());
    await runScript('(set-option :sat.restart.emaslowglue 0.25)(check-sat)');
  }
  expect(answers).toEqual(['sat', 'sat', 'unsat']);
});
