import { expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { backendNames } from '../support/backends';
import { pigeons } from '../support/helpers';
import { seeded } from '../support/random';

const ctx: any = createContext();
const { Bool, Int, Or, Solver } = ctx;

async function gather(sets: AsyncIterable<any[]>) {
  const found: string[] = [];
  for await (const set of sets) found.push(set.map(String).sort().join());
  return found.sort();
}

test.each([...backendNames, 'auto'])('%s finds the sets that brute force does', async (backend) => {
  const atoms = Bool.vector('atom', 3);
  let total = 0;
  for (let seed = 0; seed < 12; seed++) {
    const { below } = seeded(seed);
    const clause = () => Array.from({ length: 1 + below(2) }, () => [below(3), below(2)]);
    const asTerm = (literals: number[][]) =>
      Or(literals.map(([atom, sign]) => (sign ? atoms[atom] : atoms[atom].not())));
    const [hard, soft] = [[clause(), clause()], Array.from({ length: 8 }, clause)];
    const solver = new Solver({ backend });
    solver.add(hard.map(asTerm));
    // Labels, retractables and assumptions alike. The last operand keeps equal clauses apart.
    const assumptions: any[] = [];
    const names = soft.map((literals, i) => {
      const formula = Or(asTerm(literals), ...Array(i + 1).fill(false));
      if (i % 3 === 0) solver.addAndTrack(formula, `label${i}`);
      else if (i % 3 === 1) solver.addRetractable(formula);
      else assumptions.push(formula);
      return i % 3 === 0 ? `label${i}` : `${formula}`;
    });

    const members = (set: number) => [...soft.keys()].filter((i) => (set >> i) & 1);
    const holds = (set: number) =>
      [0, 1, 2, 3, 4, 5, 6, 7].some((world) =>
        [...hard, ...members(set).map((i) => soft[i])].every((each) =>
          each.some(([atom, sign]) => ((world >> atom) & 1) === sign),
        ),
      );
    const minimal = (has: (set: number) => boolean) =>
      [...Array(256).keys()]
        .filter((set) => has(set) && members(set).every((i) => !has(set ^ (1 << i))))
        .map((set) =>
          members(set)
            .map((i) => names[i])
            .sort()
            .join(),
        )
        .sort();

    const expected = [minimal((set) => !holds(set)), minimal((set) => holds(255 ^ set))];
    expect([await gather(solver.conflicts(assumptions)), await gather(solver.corrections(assumptions))]).toEqual(
      expected,
    );
    expect(await solver.check(assumptions)).toBe(holds(255) ? 'sat' : 'unsat');
    total += expected.flat().length;
  }
  expect(total).toBeGreaterThan(50);
});

test('with nothing wrong there is nothing to drop, and with nothing to drop no way out', async () => {
  const [x, solver] = [Int.const('x'), new Solver()];
  solver.addAndTrack(x.gt(0), 'positive');
  expect([await gather(solver.conflicts()), await gather(solver.corrections())]).toEqual([[], ['']]);
  solver.add(x.neq(x));
  expect([await gather(solver.conflicts()), await gather(solver.corrections())]).toEqual([[''], []]);
});

test('a solver without cores, quantifiers and repeated assumptions make no difference', async () => {
  const [x, y] = Int.consts('x y');
  const [low, high, all] = [x.lt(0), x.gt(5), ctx.ForAll([y], y.gt(3).implies(y.gt(x)))];
  for (const solver of [new Solver(), new ctx.Tactic('smt').solver()]) {
    const suspects = [low, high, all, low];
    expect(await gather(solver.conflicts(suspects))).toEqual([`${low},${high}`, `${high},${all}`]);
    expect(await gather(solver.corrections(suspects))).toEqual([`${low},${all}`, `${high}`]);
  }
});

test('they are about the solver at the call, and the first come without the rest', async () => {
  const [wishes, solver] = [Bool.vector('wish', 40), new Solver()];
  solver.add(ctx.AtMost(wishes, 20));
  const [conflicts, corrections] = [solver.conflicts(wishes), solver.corrections(wishes)];
  solver.add(false);
  expect([(await conflicts.next()).value.length, (await corrections.next()).value.length]).toEqual([21, 20]);
  await Promise.all([conflicts.return(), corrections.return()]);
});

test.each(['conflicts', 'corrections'])('%s stops with an error, so that it never looks complete', async (method) => {
  const [solver, hard] = [new Solver(), pigeons(ctx)];
  await expect(gather(solver[method](hard, { timeout: 50 }))).rejects.toMatchObject({ code: 'timeout' });
  await expect(gather(solver[method](hard, { signal: AbortSignal.timeout(50) }))).rejects.toMatchObject({
    name: 'TimeoutError',
  });
  setTimeout(() => solver.interrupt(), 50);
  await expect(gather(solver[method](hard))).rejects.toMatchObject({ code: 'canceled' });
  expect(() => solver[method](Int.const('x'))).toThrow(TypeError);
});
