/** Making and ending solvers. */
import fc from 'fast-check';
import { libraryNames } from '../../support/backends';
import type { Random } from '../../support/random';
import { lacksAny } from '../judges/allowances';
import type { Vocabulary } from '../language/vocabulary';
import { type Kind, type Priority, Problem } from '../problem';
import type { Spelling } from '../sides/spelling';
import { Fault, type World } from '../world';
import { command } from './command';

const MOST_PROBLEMS = 4;
const engines = [...libraryNames];
const simplifiers = ['simplify', 'solve-eqs', 'propagate-values', 'elim-unconstrained'];

/** The kinds of solver in one program. */
export function kindsFor({ theme, extras, features }: Vocabulary, { below, pick }: Random): Kind[] {
  const solver = (settings: Omit<Kind, 'make'> = {}): Kind => ({ make: 'Solver', ...settings });
  const isSpecial = extras.length === 0;
  const deciders = [['smt'], ['default'], ['simplify', 'solve-eqs', 'smt'], ...(isSpecial ? theme.deciders : [])];
  const plain = [solver(), solver(), { make: 'SimpleSolver' } as const];
  const special = [
    solver({ logic: pick(['ALL', ...(isSpecial ? [...theme.logics, ...theme.logics] : [])]) }),
    solver({ logic: pick(isSpecial && theme.logics.length > 0 ? theme.logics : ['ALL']) }),
    solver({ tactics: pick(deciders) }),
    solver({ simplifier: pick(simplifiers) }),
  ];
  // Mostly engines that take the theme, since a refusal compares nothing.
  const able = engines.filter((engine) => below(4) === 0 || !lacksAny(engine, features));
  const single = (able.length > 0 ? able : engines).map((backend) => solver({ backend }));
  const races = ['auto', ['z3', pick(engines)], [...new Set([pick(engines), pick(engines)])]].map((backend) =>
    solver({ backend }),
  );
  const optimize = ([undefined, 'box', 'pareto'] as const).map((priority): Kind => ({ make: 'Optimize', priority }));
  const elsewhere = [...single, ...races].map(
    ({ backend }): Kind => ({ make: 'Optimize', backend, priority: pick([undefined, undefined, 'box', 'pareto']) }),
  );
  const challengers: Kind[] = [
    ...['finite-domain', 'linear', 'bit-blast'].map((strategy) => solver({ strategy })),
    ...['finite-domain', 'linear', 'descent'].map((strategy): Kind => ({ make: 'Optimize', strategy })),
  ];
  return pick([
    challengers,
    challengers,
    plain,
    plain,
    special,
    special,
    single,
    single,
    single,
    races,
    optimize,
    optimize,
    optimize,
    elsewhere,
    elsewhere,
    [...plain, ...optimize, ...single],
  ]);
}

export function spellTactic(context: string, [first, ...rest]: string[]): string {
  const names = [first, ...rest].map((name) => `'${name}'`).join(', ');
  return rest.length > 0 ? `${context}.AndThen(${names})` : `new ${context}.Tactic(${names})`;
}

function spellSolver(context: string, { make, logic, tactics, backend, strategy }: Kind): string {
  if (tactics) return `${spellTactic(context, tactics)}.solver()`;
  return `new ${context}.${make}(${logic || backend || strategy ? JSON.stringify({ logic, backend, strategy }) : ''})`;
}

/** Makes a solver that no later command works on. A deterministic context must refuse a race and may refuse other engines. */
export function makeProblem(world: World, kind: Kind, spelling: Spelling): Problem {
  const { script, setting } = world;
  const { context } = spelling;
  const isRace = Array.isArray(kind.backend) && kind.backend.length > 1;
  let variable: string;
  try {
    variable = script.define(kind.make === 'Optimize' ? 'optimize#' : 'solver#', spellSolver(context, kind));
  } catch (error) {
    if (!setting.options.deterministic || !kind.backend || !/deterministic/.test(`${error}`)) throw error;
    world.count('allowed: backend refused');
    return makeProblem(world, { make: 'Solver' }, spelling);
  }
  if (setting.options.deterministic && isRace) throw new Fault('race in a deterministic context');
  if (kind.simplifier) script.run(`${variable}.addSimplifier(new ${context}.Simplifier('${kind.simplifier}'))`);
  const problem = new Problem(variable, kind, spelling);
  if (kind.priority) setPriority(world, problem, kind.priority);
  return problem;
}

export function setPriority(world: World, problem: Problem, priority: Priority) {
  world.script.run(`${problem.variable}.set('priority', '${priority}')`);
  problem.priority = priority;
  problem.version++;
}

export const hasRoom = (_: Problem, world: World) => world.problems.length < MOST_PROBLEMS;

export const solverCommands = {
  create: command({
    weight: 1,
    input: ({ kinds }) => ({ kind: kinds }),
    applies: hasRoom,
    run: (world, _, { kind }) => world.problems.push(makeProblem(world, kind, world.context('main'))),
  }),

  drop: command({
    weight: 1,
    input: () => ({ releases: fc.boolean() }),
    applies: (_, world) => world.problems.length > 1,
    run(world, problem, { releases }) {
      world.script.run(releases ? `${problem.variable}.release()` : `${problem.variable} = undefined`);
      world.problems.splice(world.problems.indexOf(problem), 1);
    },
  }),

  moveHome: command({
    weight: 1,
    input: () => ({}),
    applies: ({ isHome }) => !isHome,
    run(world, problem) {
      world.script.run(`void ${problem.variable}.ptr`);
      problem.isHome = true;
      // The manual promises no repeatable models from here on.
      world.observed = undefined;
      if (problem.walk) problem.walk.points = 'unknown';
    },
  }),

  setParameter: command({
    weight: 1,
    on: 'Solver',
    input: () => ({ seed: fc.nat(9) }),
    run: (world, { variable }, { seed }) => world.script.run(`${variable}.set('random_seed', ${seed})`),
  }),
};
