import { expect, test } from 'vitest';
import { createContext, type LibraryName } from 'z3-native';
import { librariesWith } from '../support/backends';
import { seeded } from '../support/random';
import { formulaBuilder, type Kind } from './random-problems';

const SEED = Number(process.env.SEED ?? 1);
const ROUNDS = Number(process.env.ROUNDS ?? 12);

const arithmetic = librariesWith('integers', 'reals');
const mixes: [Kind[], LibraryName[]][] = [
  [['int'], arithmetic],
  [['int', 'small'], ['cpsat']],
  [['colour'], ['cpsat']],
  [['int', 'real'], arithmetic],
  [['nonlinear'], arithmetic],
  [['int', 'array'], arithmetic],
  [['int', 'array', 'constantArray'], arithmetic],
  [['bits', 'table'], librariesWith('bitVectors')],
  [['int', 'bits', 'mixed'], arithmetic],
  [['element', 'colour'], arithmetic],
  [['bits'], librariesWith('bitVectors')],
  [['bits', 'bitArray'], librariesWith('bitVectors')],
  [['float', 'bits'], librariesWith('floats')],
  [['float', 'bits', 'rounded'], librariesWith('floats')],
  [
    ['int', 'point'],
    ['yices', 'cvc5'],
  ],
  [['int', 'stack'], ['cvc5']],
  [['int', 'string'], ['cvc5']],
];

const cases: [LibraryName, Kind[], number][] = [
  ...mixes.flatMap(([kinds, backends]) => backends.map((backend): (typeof cases)[0] => [backend, kinds, SEED])),
  // Yices forgets a conflict that it met under assumptions.
  ['yices', ['bits'], 5],
  ['yices', ['int', 'bits', 'mixed'], 3],
  // An algebraic number of Yices's turns out to be rational.
  ['yices', ['nonlinear'], 107],
  // A MathSAT that is checked again crashes, or has no model.
  ['mathsat', ['int', 'array'], 4],
  ['mathsat', ['int', 'array'], 12],
];

async function compare(backend: LibraryName, kinds: Kind[], seed: number, timeout: number) {
  using ctx = createContext();
  const random = seeded(seed);
  const formula = formulaBuilder(ctx, random, kinds);
  const limit = { timeout: 300 };
  const [faults, answers] = [[] as string[], { sat: 0, unsat: 0, unknown: 0 }];
  for (let round = 0; round < ROUNDS; round++) {
    using solver = new ctx.Solver({ backend });
    for (let step = 0; step < 5; step++) {
      if (random.below(3) === 0) solver.push();
      solver.add(formula(), formula());
      const assumed = Array.from({ length: random.below(2) * 3 }, () => formula(2));
      const all = [...solver.assertions(), ...assumed];
      const answer = await solver.check(assumed, { timeout });
      answers[answer]++;
      const report = (fault: string) => faults.push(`round ${round}: ${fault}: ${all.join('\n')}`);
      if (answer === 'sat') {
        const model = solver.model();
        const failed = all.find((each) => !ctx.isTrue(model.eval(each, true)));
        if (failed) report(`${model} gives ${model.eval(failed, true)} for ${failed}`);
      } else if (answer === 'unsat') {
        const found = await ctx.solve(solver.assertions(), solver.unsatCore(), limit);
        if (typeof found !== 'string') report(`unsat with the core ${solver.unsatCore()}, but Z3 finds ${found}`);
      }
      if (solver.numScopes() > 0 && random.below(2) === 0) solver.pop();
    }
  }
  expect(faults.slice(0, 1)).toEqual([]);
  return answers;
}

test.each(cases)('%s agrees with Z3 on %j, seed %i, and Z3 accepts its models and cores', async (...mix) => {
  const { sat, unsat } = await compare(...mix, 300);
  expect([sat > ROUNDS, unsat > 0]).toEqual([true, true]);
});

test('Yices, which aborts if its simplex is interrupted at the wrong moment, survives short timeouts', async () => {
  let unknown = 0;
  for (let seed = 101; seed <= 130; seed++) unknown += (await compare('yices', ['int', 'real'], seed, 2)).unknown;
  expect(unknown).toBeGreaterThan(0);
});
