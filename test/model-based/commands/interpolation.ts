import fc from 'fast-check';
import { codesFor, REFUSED, unlessRefused } from '../judges/allowances';
import { compareAnswer } from '../judges/answers';
import { featuresOf } from '../language/operators';
import { not } from '../language/terms';
import { Problem } from '../problem';
import { Fault } from '../world';
import { command } from './command';

export const interpolationCommands = {
  /** An interpolant is a term of the package's making, so the package's own Z3 proves what it must satisfy. */
  interpolant: command({
    weight: 1,
    on: 'Solver',
    input: ({ vocabulary }) => ({
      first: vocabulary.formulas(1, 2),
      second: vocabulary.formulas(1, 2),
      opposed: fc.option(vocabulary.formula, { freq: 2 }),
    }),
    applies: ({ kind }, world) => !world.setting.options.deterministic || kind.backend === undefined,
    async run(world, { kind: { backend }, spelling }, { first, second, opposed }) {
      const { script } = world;
      const { context } = spelling;
      // Random parts seldom conflict, so half of the pairs get a formula and its negation.
      const [a, b] = opposed
        ? [
            [...first, opposed],
            [...second, not(opposed)],
          ]
        : [first, second];
      const facts = [...a, ...b];
      if (![...featuresOf(facts)].every((feature) => ['arithmetic', 'bits', 'fresh'].includes(feature))) return;
      const [left, right] = [a, b].map((part) => `[${spelling.list(part)}]`);
      const code = `await ${context}.interpolant(${left}, ${right}, ${JSON.stringify({ backend, timeout: 2000 })})`;
      // Projection need not end on the integers.
      const codes = [...codesFor(new Problem('', { make: 'Solver', backend }, spelling), facts), 'timeout'];
      const between = await unlessRefused(world, codes, () => script.defineAwaited('between#', code));
      if (between === REFUSED) return;
      if (script.run(`${between} === null`)) return compareAnswer(world, 'sat', facts);
      compareAnswer(world, 'unsat', facts);
      for (const [claim, assuming] of [
        [between, left],
        [`${between}.not()`, right],
      ]) {
        const status = await script.wait(`(await ${context}.prove(${claim}, { assuming: ${assuming} })).status`);
        if (status === 'invalid') throw new Fault('wrong interpolant');
      }
      world.count('interpolants');
    },
  }),
};
