/** A propagator that forbids `true` and odd numbers. Zero, which a free unknown gets, is then always allowed. */
import fc from 'fast-check';
import { mayRefusePropagator, REFUSED, unlessRefused } from '../judges/allowances';
import { sortOf } from '../language/operators';
import { constantsOf } from '../language/symbols';
import { apply, literal, not, type Term } from '../language/terms';
import type { Vocabulary } from '../language/vocabulary';
import { command } from './command';

function ruleFor(term: Term): Term {
  if (sortOf(term) === 'Bool') return not(term);
  return apply('Bits.eq', apply('Bits.and', term, literal('Bits', 1)), literal('Bits', 0));
}

function watchable({ theme }: Vocabulary) {
  const names = theme.sorts.filter((sort) => ['Bool', 'Bits'].includes(sort)).flatMap(constantsOf);
  return fc.constantFrom(...names.map((name) => apply(name)));
}

export const propagatorCommands = {
  propagate: command({
    weight: 3,
    on: 'Solver',
    input: ({ vocabulary }) => ({ watched: fc.uniqueArray(watchable(vocabulary), { minLength: 1, maxLength: 2 }) }),
    applies: ({ hasPropagator, depth, hasUnknownScopes }) => !hasPropagator && depth === 0 && !hasUnknownScopes,
    async run(world, problem, { watched }) {
      const { variable, spelling } = problem;
      const { context } = spelling;
      const isForbidden = `${context}.isBool(value) ? ${context}.isTrue(value) : value.value() % 2n`;
      const propagator = `{ fixed(term, value, search) { if (${isForbidden}) search.conflict([term]); } }`;
      const outcome = await unlessRefused(world, [mayRefusePropagator(problem) && 'unsupported'], () =>
        world.script.run(`${variable}.propagate(${propagator}, [${spelling.list(watched)}])`),
      );
      if (outcome === REFUSED) return;
      problem.hasPropagator = true;
      for (const term of watched) problem.record({ is: 'watched', formula: ruleFor(term) });
    },
  }),

  watch: command({
    weight: 8,
    isBasic: true,
    on: 'Solver',
    input: ({ vocabulary }) => ({ term: watchable(vocabulary) }),
    applies: ({ hasPropagator, depth }) => hasPropagator && depth > 0,
    run(world, problem, { term }) {
      world.script.run(`${problem.variable}.watch(${problem.spelling.term(term)})`);
      problem.record({ is: 'watched', formula: ruleFor(term) });
    },
  }),
};
