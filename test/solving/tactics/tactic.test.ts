import { expect, test } from 'vitest';
import { createContext, Z3Error } from 'z3-native';
import { pigeons } from '../../support/helpers';

const ctx = createContext();
const { Int, Real, Bool, BitVec, Goal, Tactic, Probe, And, Or, AndThen, OrElse } = ctx;
const [x, y] = Int.consts('x y');
const [p, q] = Bool.consts('p q');

function goalOf(...formulas) {
  const goal = new Goal();
  goal.add(...formulas);
  return goal;
}

test('a model of a subgoal converts to one of the goal', async () => {
  const result = await AndThen('simplify', 'solve-eqs').apply(goalOf(x.eq(y.add(2)), y.gt(5), y.lt(7)));
  const model: any = await ctx.solve(result.asExpr());
  expect([result.length(), result[0].convertModel(model).value([x, y])]).toEqual([1, [8n, 6n]]);
});

test('combinators and probes', async () => {
  const goal = goalOf(Or(p, q), Or(x.gt(0), x.lt(-5)));
  const split = ctx.Repeat(OrElse('split-clause', ctx.Skip()));
  const size = new Probe('size');
  expect([(await split.apply(goal)).length(), size.apply(goal), And(size.gt(1), size.le(2)).apply(goal)]).toEqual([
    4, 2, 1,
  ]);
  expect((await ctx.If(size.gt(5), split, ctx.Skip()).apply(goal)).length()).toBe(1);
  expect((await ctx.ParOr('smt', 'qflia').apply(goal))[0].isDecidedSat()).toBe(true);
  await expect(ctx.FailIf(size.eq(2)).apply(goal)).rejects.toThrow(Z3Error);
  expect(() => new Tactic('no-such-tactic')).toThrow(/no-such-tactic/);
  expect(() => ctx.With('simplify', { nonsense: true })).toThrow(/nonsense/);
  expect([ctx.tactics().has('smt'), ctx.probes().has('size'), ctx.simplifiers().has('solve-eqs')]).toEqual([
    true,
    true,
    true,
  ]);
});

test('every tactic either fails with an error or comes home with its model converter', async () => {
  const [a, b] = BitVec.consts('a b', 4);
  const [r, s] = Real.consts('r s');
  const f = ctx.Function.declare('f', a.sort, a.sort);
  const z = ctx.Float.const('z', ctx.Float.sort16());
  const problems = [
    [x.eq(y.add(2)), y.ge(0), y.le(3), x.le(9), x.ge(0), Or(p, x.gt(4))],
    [a.add(b).eq(3), a.ult(b), f.call(a).eq(b)],
    [a.mul(b).eq(3), a.ult(b)],
    [Or(p, q), Or(p.not(), q), ctx.AtMost([p, q], 1)],
    [r.mul(s).eq(2), r.gt(1)],
    [z.gt(1), z.lt(2)],
    [ctx.Array.const('cells', x.sort, x.sort).store(x, 1).select(y).eq(2)],
  ];
  // These write to the console.
  const passedOver = ['collect-statistics', 'sls-smt', 'qfbv-sls', 'psmt', 'psat', 'pqffd'];
  const failures: string[] = [];
  let converted = 0;
  for (const name of ctx.tactics().keys()) {
    if (passedOver.includes(name)) continue;
    for (const formulas of problems) {
      const tactic = AndThen('simplify', name);
      const result = await tactic.apply(goalOf(...formulas), { timeout: 2000 }).catch((error) => {
        if (!(error instanceof Z3Error)) failures.push(`${name}: ${error}`);
      });
      for (const subgoal of result ?? []) {
        const model = await ctx.solve(subgoal.asExpr());
        if (typeof model === 'string') continue;
        if (subgoal.convertModel(model).value(And(formulas))) converted++;
        else failures.push(`${name}: ${formulas}`);
      }
    }
  }
  expect([failures, converted > 300]).toEqual([[], true]);
});

test('convertModel is right for a model from any operation', async () => {
  const own = createContext();
  const byte = own.BitVec.const('byte', 8);
  const [blasted] = await own.AndThen('simplify', 'bit-blast').apply(byte.mul(3).eq(1));
  const [solver, optimize] = [new own.Solver(), new own.Optimize()];
  for (const each of [solver, optimize]) each.add(blasted.asExpr());
  const { value: enumerated } = await solver.solutions([]).next();
  await optimize.check();
  const models = [enumerated, optimize.model(), (await solver.maxSat([])).model];
  expect(models.map((model: any) => blasted.convertModel(model).value(byte))).toEqual([171n, 171n, 171n]);
});

test('a tactic and a simplifier make solvers', async () => {
  const byte = BitVec.const('byte', 8);
  const blasting = AndThen('simplify', 'bit-blast', 'sat').solver();
  blasting.add(byte.mul(3).eq(1));
  expect([await blasting.check(), blasting.model().value(byte)]).toEqual(['sat', 171n]);
  const solver = new ctx.Solver();
  solver.addSimplifier(new ctx.Simplifier('solve-eqs').andThen(new ctx.Simplifier('simplify')));
  solver.add(x.eq(y.add(1)), y.eq(4));
  expect([await solver.check(), solver.model().value(x)]).toEqual(['sat', 5n]);
});

test('simplify takes options', async () => {
  const square = x.add(y).mul(x.add(y));
  expect(`${await ctx.simplify(square, { som: true })}`).toBe('(+ (* x x) (* 2 x y) (* y y))');
  expect(`${await goalOf(x.add(0).gt(1)).simplify()}`).toContain('(not (<= x 1))');
  await expect(ctx.simplify(square, { nonsense: 1 })).rejects.toThrow(/nonsense/);
  const [r, s] = Real.consts('r s');
  expect((await ctx.polynomialSubresultants(r.mul(2).add(s), r.mul(3).sub(s.mul(2)).add(2), r)).length()).toBe(1);
});

test('a tactic stops at its timeout or signal', async () => {
  const hard = goalOf(pigeons(ctx));
  await expect(new Tactic('smt').apply(hard, { timeout: 20 })).rejects.toMatchObject({ code: 'timeout' });
  await expect(new Tactic('sat').apply(hard, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
  expect((await OrElse(ctx.TryFor('smt', 20), 'skip').apply(hard))[0].size()).toBe(hard.size());
  expect((await new Tactic('smt').apply(And(p, p.not())))[0].isDecidedUnsat()).toBe(true);
});

test("a tactic's symbols differ from a user's, and from those of any other application", async () => {
  const [own, other] = [createContext(), createContext('other')];
  const blast = (context: any, name: string, value: number) =>
    context.AndThen('simplify', 'bit-blast').apply(context.BitVec.const(name, 4).eq(value));
  const results = await Promise.all([blast(own, 'a', 5), blast(own, 'b', 10), blast(other, 'c', 0)]);
  const goals = results.map(([goal]) => goal.translate(own));
  const lookAlikes = [0, 1, 2, 3].flatMap((i) => [own.Bool.const(`k!${i}`), own.Bool.const(i as any)]);
  const model: any = await own.solve(...goals.map((goal) => goal.asExpr()), lookAlikes);
  const converted = goals.map((goal, i) => goal.convertModel(model).value(own.BitVec.const('abc'[i], 4)));
  expect(converted).toEqual([5n, 10n, 0n]);
  expect(`${goals[0]}`).toContain(`${goals[0].get(0)}`);
  const { Z3 } = await import('z3-native/z3');
  const lowLevel = new own.Model(Z3.goal_convert_model(own.ptr, goals[0].ptr, model.ptr));
  expect(lowLevel.value(own.BitVec.const('a', 4))).toBe(5n);
});

test('Skolem functions are renamed too, and a goal takes its own formulas back', async () => {
  const [a, b, c] = ctx.Bool.consts('a b c');
  const claim = (flip: boolean) => ctx.ForAll([a, b], ctx.Exists([c], c.eq(a.implies(b).xor(flip))));
  const goals = await Promise.all([false, true].map(async (flip) => (await new Tactic('snf').apply(claim(flip)))[0]));
  expect(await ctx.solve(goals.map((goal) => goal.asExpr()))).toBeInstanceOf(ctx.Model);
  goals[0].add(goals[0].asExpr().not());
  expect((await new Tactic('smt').apply(goals[0]))[0].isDecidedUnsat()).toBe(true);
});

test('dimacs writes clauses that read back with the same answer, and refuses all else', async () => {
  const [a, b, c] = ctx.Bool.consts(['a', 'b\n1 0', 'c']);
  const cases: [formulas: any[], answer: string][] = [
    [[a.or(b).or(c), a.not(), b.not().and(c.not())], 'unsat'],
    [[a.implies(b), a, b.not()], 'unsat'],
    [[a.and(b).not(), a, ctx.Or(b, ctx.Not(true))], 'unsat'],
    [[ctx.Or(a, true), a.not(), b.not()], 'sat'],
    [[false], 'unsat'],
    [[], 'sat'],
  ];
  for (const [formulas, answer] of cases) {
    const [solver, tracking] = [new ctx.Solver(), new ctx.Solver()];
    solver.add(formulas);
    for (const [i, formula] of formulas.entries()) tracking.addAndTrack(formula, `label${i}`);
    for (const text of [solver.dimacs(), tracking.dimacs(), goalOf(...formulas).dimacs()]) {
      const copy = new ctx.Solver();
      copy.fromString(text);
      expect(await copy.check(), text).toBe(answer);
    }
  }
  for (const formula of [a.xor(b), a.and(b).or(c), x.gt(0)])
    expect(() => goalOf(formula).dimacs()).toThrow(/only clauses/);
});
