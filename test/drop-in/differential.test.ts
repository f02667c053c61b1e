import { afterAll, expect, test, vi } from 'vitest';
import * as native from 'z3-native';
import * as wasm from 'z3-solver';
import { seeded } from '../support/random';
import { termBuilder } from '../support/random-terms';

// z3-solver frees collected objects in the middle of its checks, which corrupts it. Ours has its registries already.
vi.stubGlobal(
  'FinalizationRegistry',
  class {
    register() {}
    unregister() {}
  },
);

const packages = [await native.init(), await wasm.init()];
afterAll(() => wasm.killThreads(packages[1].em));
const SEED = Number(process.env.SEED ?? 1);

function bothSides() {
  return packages.map((z3) => {
    const ctx: any = new z3.Context('main');
    return { ctx, term: termBuilder(ctx, seeded(SEED)) };
  });
}

test('5,000 random formulas print the same', () => {
  const sides = bothSides();
  for (let round = 0; round < 5000; round++) {
    const [ours, theirs] = sides.map(({ term }) => term('bool', 1 + (round % 4)).sexpr());
    expect(ours, `round ${round}`).toBe(theirs);
  }
});

test('300 random problems get the same answers, and our models satisfy them', async () => {
  const sides = bothSides();
  const counts = { sat: 0, unsat: 0 };
  for (let round = 0; round < 300; round++) {
    const solvers = sides.map(({ ctx, term }) => {
      const solver = new ctx.Solver();
      solver.set('rlimit', 300_000);
      solver.add(term('bool', 2), term('bool', 2), term('bool', 3));
      return solver;
    });
    const [ours, theirs] = await Promise.all(solvers.map((solver) => solver.check()));
    if (ours === 'unknown' || theirs === 'unknown') continue;
    expect(ours, `${solvers[0]}`).toBe(theirs);
    if (ours === 'sat')
      expect(solvers[0].model().value([...solvers[0].assertions()]), `${solvers[0]}`).toEqual([true, true, true]);
    counts[ours]++;
  }
  expect([counts.sat > 100, counts.unsat > 30], JSON.stringify(counts)).toEqual([true, true]);
});
