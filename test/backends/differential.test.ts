import { expect, test } from 'vitest';
import { createContext, type LibraryName } from 'z3-native';
import { seeded } from '../support/random';
import { formulaBuilder, type Kind } from './random-problems';

const SEED = Number(process.env.SEED ?? 1);
const ROUNDS = Number(process.env.ROUNDS ?? 12);

const arithmetic: LibraryName[] = ['yices', 'mathsat', 'cvc5'];
const mixes: [Kind[], LibraryName[]][] = [
  [['int'], arithmetic],
  [['int', 'real'], arithmetic],
  [['nonlinear'], arithmetic],
  [['int', 'array'], arithmetic],
  [['int', 'bits', 'mixed'], arithmetic],
  [['element', 'colour'], arithmetic],
  [['bits'], [...arithmetic, 'bitwuzla']],
  [
    ['bits', 'bitArray'],
    [...arithmetic, 'bitwuzla'],
  ],
  [
    ['float', 'bits'],
    ['mathsat', 'cvc5', 'bitwuzla'],
  ],
  [
    ['float', 'bits', 'rounded'],
    ['cvc5', 'bitwuzla'],
  ],
  [
    ['int', 'point'],
    ['yices', 'cvc5'],
  ],
  [['int', 'stack'], ['cvc5']],
  [['int', 'string'], ['cvc5']],
];

const cases = mixes.flatMap(([kinds, backends]) => backends.map((backend) => [backend, kinds] as const));

test.each(cases)('%s agrees with Z3 on %j, and Z3 accepts its models and cores', async (backend, kinds) => {
  using ctx = createContext();
  const random = seeded(SEED);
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
      const answer = await solver.check(assumed, limit);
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
  expect([answers.sat > ROUNDS, answers.unsat > 0]).toEqual([true, true]);
});
