/** Solvers, on Z3 and on one other backend. */
import type { Context, Solver } from 'z3-native';
import { expectAnswer, modelOf, newContext, type Operations, on, times } from './operation';

function operationsOn(backend: 'z3' | 'yices'): Operations {
  const empty = ({ Solver, Bool }: Context, n: number) => ({
    solver: new Solver({ backend }),
    ps: Bool.vector('p', n),
  });
  const filled = (ctx: Context, n: number): Solver => {
    const { solver, ps } = empty(ctx, n);
    for (const p of ps) solver.add(p);
    return solver;
  };
  const eachCheck = backend === 'z3' ? '' : 'the model of each check is verified';
  return {
    '`add`, `check`, model': [2000, (ctx, n) => async () => JSON.stringify(await modelOf(filled(ctx, n)))],
    '`assertions`, `translate`': [2000, on(filled, (solver) => [solver.assertions(), solver.translate(newContext())])],
    'many solvers': [
      30,
      on(empty, ({ ps }, { Solver }) =>
        Promise.all(ps.map((p) => expectAnswer(new Solver({ backend }).check(p), 'sat'))),
      ),
    ],
    'queued checks of one solver': [200, on(empty, ({ solver, ps }) => Promise.all(ps.map(() => solver.check())))],
    'nested scopes, one check': [
      1000,
      on(empty, async ({ solver, ps }) => {
        for (const p of ps) [solver.push(), solver.add(p)];
        await expectAnswer(solver.check(), 'sat');
        for (const _ of ps) solver.pop();
        await expectAnswer(solver.check(), 'sat');
      }),
    ],
    'nested scopes, a check in each': [
      200,
      on(empty, ({ solver, ps }) => ps.map((p) => [solver.push(), solver.add(p), solver.checkSync()])),
      eachCheck,
    ],
    '`push`, `check`, `pop` on a large solver': [
      200,
      on(filled, (solver, { Bool }, n) =>
        times(n, (i) => [solver.push(), solver.add(Bool.const(`q${i}`)), solver.checkSync(), solver.pop()]),
      ),
      eachCheck,
    ],
    'tracked assertions, `unsatCore`': [
      500,
      on(empty, async ({ solver, ps }, { And }) => {
        for (const [i, p] of ps.entries()) solver.addAndTrack(p, `label${i}`);
        await modelOf(solver);
        solver.add(And(ps).not());
        await expectAnswer(solver.check(), 'unsat');
        return [...solver.unsatCore()];
      }),
    ],
    'assumptions, `unsatCore`': [
      500,
      on(empty, async ({ solver, ps }, { And }) => {
        solver.add(And(ps).not());
        await expectAnswer(solver.check(ps), 'unsat');
        return [...solver.unsatCore()];
      }),
    ],
    'retractables in nested scopes': [
      1000,
      on(empty, async ({ solver, ps }) => {
        const added = ps.map((p) => [solver.push(), solver.addRetractable(p)] as const);
        await expectAnswer(solver.check(), 'sat');
        for (const [i, [, retractable]] of added.entries()) [i % 2 && retractable.retract(), solver.pop()];
      }),
    ],
    'a large enumeration': [
      200,
      on(empty, async ({ solver }, { EnumSort, Const }, n) => {
        const names = times(n, (i) => `member${i}`);
        const sort = EnumSort('Choice', names);
        solver.add(names.map((name) => Const(`is ${name}`, sort).eq(name)));
        return JSON.stringify(await modelOf(solver));
      }),
      backend === 'z3' ? "Z3's own search" : '',
    ],
    'a large function': [
      200,
      on(empty, async ({ solver }, { Function: Fun, Int }, n) => {
        const f = Fun.declare('f', Int.sort(), Int.sort());
        solver.add(times(n, (i) => f.call(i).eq(2 * i)));
        return JSON.stringify(await modelOf(solver));
      }),
    ],
    '`solutions`': [
      50,
      on(empty, async ({ solver }, { BitVec }, n) => {
        const x = BitVec.const('x', 16);
        solver.add(x.ult(n));
        for await (const model of solver.solutions([x])) model.value(x);
      }),
    ],
    '`allSat`, many rows': [50, on(empty, ({ solver, ps }, _, limit) => solver.allSat(ps.slice(0, 12), { limit }))],
    '`allSat`, many free atoms': [300, on(empty, ({ solver, ps }) => solver.allSat(ps, { limit: 2 }))],
    '`maxSat`, one conflict': [
      300,
      on(empty, ({ solver, ps }, { Bool }) => solver.maxSat([...ps, Bool.const('p__0').not()])),
    ],
    '`minimalCore`, a small core': [
      300,
      on(empty, ({ solver, ps }) =>
        solver.minimalCore(
          ps,
          ps.slice(0, 1).map((p) => p.not()),
        ),
      ),
    ],
  };
}

export const solvers: Operations = {
  ...operationsOn('z3'),
  '`set`, many calls': [
    300,
    ({ Solver }, n) => {
      const solver = new Solver();
      return () => times(n, (i) => solver.set('random_seed', i));
    },
  ],
  '`getConsequences`': [
    100,
    ({ Solver, Bool }, n) => {
      const [solver, ps] = [new Solver(), Bool.vector('p', n)];
      solver.add(ps);
      return () => solver.getConsequences([], ps);
    },
  ],
};

export const yices = operationsOn('yices');
