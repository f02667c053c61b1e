/** Assertions of every kind, and scopes. */
import fc from 'fast-check';
import { constantsOf, labels } from '../language/symbols';
import { apply, literal, type Term } from '../language/terms';
import type { Problem } from '../problem';
import type { World } from '../world';
import { command } from './command';

export function add(world: World, problem: Problem, formulas: Term[]) {
  world.script.run(`${problem.variable}.add(${problem.spelling.list(formulas)})`);
  for (const formula of formulas) problem.record({ is: 'asserted', formula });
}

export function push(world: World, problem: Problem) {
  world.script.run(`${problem.variable}.push()`);
  problem.change([...problem.scopes, []]);
}

export function pop(world: World, problem: Problem, count: number) {
  world.script.run(`${problem.variable}.pop(${count})`);
  problem.change(problem.scopes.slice(0, -count));
}

export const assertionCommands = {
  add: command({
    weight: 8,
    isBasic: true,
    input: ({ vocabulary }) => ({ formulas: vocabulary.formulas(1, 2) }),
    run: (world, problem, { formulas }) => add(world, problem, formulas),
  }),

  /** The strategies for finite domains, and CP-SAT, need integers that have bounds. */
  bound: command({
    weight: 6,
    isBasic: true,
    input: ({ vocabulary }) => ({
      hasIntegers: fc.constant(vocabulary.theme.sorts.includes('Int')),
      low: fc.integer({ min: -4, max: 0 }),
    }),
    applies: ({ kind }) => kind.strategy !== undefined || [kind.backend].flat().includes('cpsat'),
    run(world, problem, { hasIntegers, low }) {
      const boundsOf = (x: Term) => [apply('Int.le', literal('Int', low), x), apply('Int.lt', x, literal('Int', 5))];
      if (hasIntegers)
        add(
          world,
          problem,
          constantsOf('Int').flatMap((name) => boundsOf(apply(name))),
        );
    },
  }),

  track: command({
    weight: 3,
    // The last label is a constant that formulas mention too.
    input: ({ vocabulary }) => ({ formula: vocabulary.formula, name: fc.constantFrom(...labels, 'bool2') }),
    run(world, problem, { formula, name }) {
      const { variable, spelling } = problem;
      if (problem.entries('tracked').some(({ label }) => label.op === name)) return;
      const label = name === labels[0] ? spelling.name(name) : spelling.symbol(name);
      world.script.run(`${variable}.addAndTrack(${spelling.term(formula)}, ${label})`);
      problem.record({ is: 'tracked', formula, label: apply(name) });
    },
  }),

  addRetractable: command({
    weight: 2,
    on: 'Solver',
    input: ({ vocabulary }) => ({ formula: vocabulary.formula }),
    run(world, problem, { formula }) {
      const code = `${problem.variable}.addRetractable(${problem.spelling.term(formula)})`;
      problem.record({ is: 'retractable', formula, handle: world.script.define('retractable#', code) });
    },
  }),

  retract: command({
    weight: 1,
    isBasic: true,
    on: 'Solver',
    input: () => ({ which: fc.nat(3) }),
    applies: (problem) => problem.entries('retractable').length > 0,
    run(world, problem, { which }) {
      const entries = problem.entries('retractable');
      const entry = entries[which % entries.length];
      world.script.run(`${entry.handle}.retract()`);
      problem.change(problem.scopes.map((scope) => scope.filter((other) => other !== entry)));
    },
  }),

  push: command({ weight: 3, isBasic: true, input: () => ({}), run: push }),

  pop: command({
    weight: 3,
    isBasic: true,
    input: () => ({ count: fc.integer({ min: 1, max: 2 }) }),
    applies: ({ depth }) => depth > 0,
    run: (world, problem, { count }) => pop(world, problem, Math.min(count, problem.depth)),
  }),

  reset: command({
    weight: 1,
    on: 'Solver',
    input: () => ({}),
    run(world, problem) {
      world.script.run(`${problem.variable}.reset()`);
      problem.change([problem.scopes[0].filter(({ is }) => is === 'watched')]);
    },
  }),
};
