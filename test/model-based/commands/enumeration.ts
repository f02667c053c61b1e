/** Questions that take many checks. */
import fc from 'fast-check';
import { codesFor, isUndecidable, limitFor, REFUSED, unlessRefused } from '../judges/allowances';
import { compareAnswer, membersOf } from '../judges/answers';
import { hasValue, judgeModel, readModel } from '../judges/models';
import { featuresOf } from '../language/operators';
import { hasLiterals } from '../language/sorts';
import { constantsOf } from '../language/symbols';
import { all, apply, distinctTerms, literal, not, type Term } from '../language/terms';
import type { Problem } from '../problem';
import { Fault, type World } from '../world';
import { canCheck } from './checks';
import { command } from './command';

const MOST_SOLUTIONS = 5;

/** Gives the variable that holds the result of a call, unless the call is not worth making or is rightly refused. */
async function ask(
  world: World,
  problem: Problem,
  terms: Term[],
  call: (limit: string) => string,
  codes: string[] = [],
) {
  if (!canCheck(world, problem)) return REFUSED;
  const code = `await ${call(limitFor([...problem.terms(), ...terms]))}`;
  const isShut = problem.isHome && problem.hasPropagator;
  return unlessRefused(world, [...codesFor(problem, terms), isShut && 'unsupported', ...codes], () =>
    world.script.defineAwaited('found#', code),
  );
}

/** The code that gathers the first items of an async iterable. */
export function spellTake({ script }: World, iterable: string, most: number): string {
  if (!script.has('take')) {
    const body =
      'const taken = []; for await (const item of items) if (taken.push(item) === most) break; return taken;';
    script.define('take', `async (items, most) => { ${body} }`);
  }
  return `take(${iterable}, ${most})`;
}

/** The first few conflicts or corrections. */
async function minimalSets(world: World, problem: Problem, method: string, assumptions: Term[]): Promise<Term[][]> {
  const { variable, spelling } = problem;
  const found = await ask(world, problem, assumptions, (limit) =>
    spellTake(world, `${variable}.${method}(${spelling.list(assumptions)}, ${limit})`, 3),
  );
  return Array.from({ length: found === REFUSED ? 0 : world.script.run(`${found}.length`) }, (_, i) =>
    membersOf(world, problem, `${found as string}[${i}]`, [...problem.assumed(), ...assumptions]),
  );
}

const isUnquantified = (term: Term) => !featuresOf([term]).has('quantifiers');
const signed = (atom: Term, holds: boolean) => (holds ? atom : not(atom));

export const enumerationCommands = {
  solutions: command({
    weight: 2,
    on: 'Solver',
    input: ({ vocabulary }) => ({
      terms: fc.array(vocabulary.terms(hasLiterals).filter(isUnquantified), { minLength: 1, maxLength: 2 }),
    }),
    async run(world, problem, { terms }) {
      const { variable, spelling } = problem;
      const found = await ask(world, problem, terms, (limit) =>
        spellTake(world, `${variable}.solutions([${spelling.list(terms)}], ${limit})`, MOST_SOLUTIONS),
      );
      if (found === REFUSED) return;
      const seen: Term[] = [];
      for (let i = 0, count = world.script.run(`${found}.length`); i < count; i++) {
        const model = { code: `${found}[${i}]`, spelling };
        await judgeModel(world, model, problem.facts(), terms);
        seen.push(all(readModel(world, model, terms)));
      }
      if (distinctTerms(seen).length < seen.length) throw new Fault('repeated solution');
      if (seen.length < MOST_SOLUTIONS)
        world.require('unsat', problem.facts(seen.map(not)), 'whole enumerations', 'missed solution');
    },
  }),

  allSat: command({
    weight: 2,
    on: 'Solver',
    input: ({ vocabulary }) => ({
      atoms: fc.array(vocabulary.terms((sort) => sort === 'Bool').filter(isUnquantified), {
        minLength: 1,
        maxLength: 3,
      }),
    }),
    async run(world, problem, { atoms }) {
      const { variable, spelling } = problem;
      const found = await ask(
        world,
        problem,
        atoms,
        (limit) => `${variable}.allSat([${spelling.list(atoms)}], ${limit})`,
      );
      if (found === REFUSED) return;
      const rows = world.script.run(found).map((row: boolean[]) => all(atoms.map((atom, i) => signed(atom, row[i]))));
      if (distinctTerms(rows).length < rows.length) throw new Fault('repeated assignment');
      for (const row of rows) world.require('sat', problem.facts([row]), 'assignments', 'impossible assignment');
      world.require('unsat', problem.facts(rows.map(not)), 'whole enumerations', 'missed assignment');
    },
  }),

  minimalCore: command({
    weight: 2,
    on: 'Solver',
    input: ({ vocabulary }) => ({ assumptions: vocabulary.formulas(1, 4) }),
    async run(world, problem, { assumptions }) {
      const { variable, spelling } = problem;
      const found = await ask(
        world,
        problem,
        assumptions,
        (limit) => `${variable}.minimalCore(${spelling.list(assumptions)}, ${limit})`,
      );
      if (found === REFUSED) return;
      if (world.script.run(`${found} === null`)) return compareAnswer(world, 'sat', problem.facts(assumptions));
      const core = membersOf(world, problem, found, [...problem.assumed(), ...assumptions]);
      world.require('unsat', [...problem.background(), ...core], 'minimal cores', 'satisfiable core');
      for (const i of core.keys())
        world.require(
          'sat',
          [...problem.background(), ...core.toSpliced(i, 1)],
          'members of minimal cores',
          'core is not minimal',
        );
    },
  }),

  conflicts: command({
    weight: 1,
    on: 'Solver',
    input: ({ vocabulary }) => ({ assumptions: vocabulary.formulas(1, 4) }),
    async run(world, problem, { assumptions }) {
      for (const conflict of await minimalSets(world, problem, 'conflicts', assumptions)) {
        const facts = (members: Term[]) => [...problem.background(), ...members];
        world.require('unsat', facts(conflict), 'conflicts', 'satisfiable conflict');
        for (const i of conflict.keys())
          world.require('sat', facts(conflict.toSpliced(i, 1)), 'members of conflicts', 'conflict is not minimal');
      }
    },
  }),

  corrections: command({
    weight: 1,
    on: 'Solver',
    input: ({ vocabulary }) => ({ assumptions: vocabulary.formulas(1, 4) }),
    async run(world, problem, { assumptions }) {
      for (const dropped of await minimalSets(world, problem, 'corrections', assumptions)) {
        // Two spellings of one term are one suspect.
        const idOf = (term: Term) => world.script.run(`${problem.spelling.term(term)}.ptr`);
        const ids = dropped.map(idOf);
        const kept = [...problem.assumed(), ...assumptions].filter((suspect) => !ids.includes(idOf(suspect)));
        const facts = [...problem.background(), ...kept];
        world.require('sat', facts, 'corrections', 'correction leaves a conflict');
        for (const member of dropped)
          world.require('unsat', [...facts, member], 'members of corrections', 'correction is not minimal');
      }
    },
  }),

  maxSat: command({
    weight: 2,
    on: 'Solver',
    input: ({ vocabulary }) => ({
      wishes: fc.array(fc.tuple(vocabulary.formula.filter(isUnquantified), fc.nat(4)), { minLength: 1, maxLength: 4 }),
    }),
    async run(world, problem, { wishes }) {
      const { variable, spelling } = problem;
      const [facts, formulas] = [problem.facts(), wishes.map(([formula]) => formula)];
      const pairs = wishes.map(([formula, weight]) => `[${spelling.term(formula)}, ${weight}]`).join(', ');
      const found = await ask(world, problem, formulas, (limit) => `${variable}.maxSat([${pairs}], ${limit})`);
      if (found === REFUSED) return;
      const [status, claimed] = world.script.run(`[${found}.status, ${found}.cost]`);
      if (status !== 'optimal') return compareAnswer(world, status, facts, [...facts, ...formulas], problem);
      const readings = await judgeModel(world, { code: `${found}.model`, spelling }, facts, formulas);
      const cost = wishes
        .map(([formula, weight]) => apply('Int.if', formula, literal('Int', 0), literal('Int', weight)))
        .reduce((sum, each) => apply('Int.add', sum, each));
      world.require(
        'sat',
        [...facts, ...readings, hasValue(world, cost, claimed)],
        'optima reached',
        'cost is not that of the model',
      );
      world.require(
        'unsat',
        [...facts, apply('Int.lt', cost, literal('Int', claimed))],
        'max-sat optima',
        'optimum can be beaten',
      );
    },
  }),

  /** Any literal of the problem can be in a cube, so the package decides whether they cover each solution. */
  cubes: command({
    weight: 1,
    on: 'Solver',
    input: () => ({}),
    applies: (problem) => !isUndecidable(problem.terms()),
    async run(world, problem) {
      const { variable, spelling } = problem;
      const { context } = spelling;
      const most = 16;
      const found = await ask(world, problem, [], () => spellTake(world, `${variable}.cubes()`, most));
      if (found === REFUSED || world.script.run(`${found}.map(String)`).length === most) return;
      const facts = problem.facts();
      const covered = `${context}.Or(${found}.map((cube) => ${context}.And(cube)))`;
      const status = await world.script.wait(
        `(await ${context}.prove(${covered}, { assuming: [${spelling.list(facts)}], timeout: 2000 })).status`,
      );
      if (status === 'invalid') throw new Fault('cubes miss a solution');
      if (status === 'valid') world.count('sets of cubes');
    },
  }),

  consequences: command({
    weight: 1,
    on: 'Solver',
    input: () => ({ assumption: fc.constantFrom(...constantsOf('Bool')), holds: fc.boolean() }),
    applies: (problem) => !isUndecidable(problem.terms()),
    async run(world, problem, { assumption, holds }) {
      const { variable, spelling } = problem;
      const [assumed, variables] = [[signed(apply(assumption), holds)], constantsOf('Bool').map((name) => apply(name))];
      const call = `${variable}.getConsequences([${spelling.list(assumed)}], [${spelling.list(variables)}])`;
      const found = await ask(world, problem, [], () => call, problem.hasPropagator ? ['unsupported'] : []);
      if (found === REFUSED) return;
      const [facts, answer] = [problem.facts(assumed), world.script.run(`${found}[0]`)];
      compareAnswer(world, answer, facts);
      if (answer !== 'sat') return;
      const literals = [...variables, ...variables.map(not)];
      for (const forced of membersOf(world, problem, `[...${found}[1]].map((each) => each.arg(1))`, literals))
        world.require('unsat', [...facts, not(forced)], 'consequences', 'consequence does not follow');
    },
  }),
};
