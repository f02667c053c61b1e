import { expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { seeded } from '../../support/random';
import { minimize } from './goals';
import { patterns } from './patterns';

const SEED = Number(process.env.SEED ?? 1);
const ROUNDS = Number(process.env.ROUNDS ?? 60);

test.each([
  ['bounded', false],
  ['partly unbounded', true],
])('answers, cores and optima are those of Z3, on %s integers', async (_, mayBeOpen) => {
  using ctx = createContext();
  const seen: Record<string, number> = {};
  const count = (what: string) => Object.assign(seen, { [what]: (seen[what] ?? 0) + 1 });
  for (let seed = SEED; seed < SEED + ROUNDS; seed++) {
    const random = seeded(seed);
    const { ranges, group, atom, cost } = patterns(ctx, random);
    const backendOptions = { cpsat: { num_workers: random.pick([0, 0, 1, 8, 16]) } };
    // Z3 evaluates each model, and the check throws if one is wrong.
    using solver = new ctx.Solver({ backend: 'cpsat', backendOptions });
    const asserted = [...ranges(mayBeOpen), ...group()];
    const assumed = Array.from({ length: random.below(2) * 4 }, () => (random.below(2) ? asserted.shift() : atom()));
    solver.add(asserted);
    const requireUnsat = (claim: string, ...further: any[]) => {
      using reference = new ctx.Solver();
      reference.add(asserted, ...further);
      const answer = reference.checkSync({ timeout: 2000 });
      if (answer === 'sat') expect.fail(`seed ${seed}: ${claim}, but Z3 finds ${reference.model()} for ${reference}`);
      count(answer === 'unsat' ? claim : 'undecided by Z3');
    };
    for (let step = 0; step < 3; step++) {
      const goal = random.below(2) ? cost() : undefined;
      const { answer, least } = await minimize(solver, goal, assumed);
      count(answer);
      if (answer === 'unknown') break;
      for (const [key, value] of Object.entries(solver.statistics().toJSON())) if (value > 0) count(key);
      if (answer === 'unsat') requireUnsat('a core', solver.unsatCore());
      if (answer === 'unsat') break;
      if (least !== undefined) {
        const isOptimal = solver.model().value(goal.eq(least));
        requireUnsat(isOptimal ? 'an optimum' : 'a bound', assumed, goal.lt(least));
      }
      const more = group();
      solver.push();
      solver.add(more);
      asserted.push(...more);
    }
  }
  const structures = ['all-different', 'exactly-one', 'element', 'maximum', 'no-overlap'].map(
    (each) => `${each} constraints`,
  );
  for (const what of ['a core', 'an optimum', ...structures])
    expect.soft(seen[what], what).toBeGreaterThan(ROUNDS / 20);
  expect(seen.unknown ?? 0).toBeLessThan(ROUNDS / (mayBeOpen ? 3 : 10));
  if (process.env.ROUNDS) console.log(seen);
});
