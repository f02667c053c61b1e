/** Text in and out. */
import fc from 'fast-check';
import { isUndecidable, REFUSED, unlessRefused } from '../judges/allowances';
import { compareAnswer } from '../judges/answers';
import { isDeclarable, nameOf } from '../language/names';
import { featuresOf, sortsIn } from '../language/operators';
import { sorts } from '../language/sorts';
import { constantsOf } from '../language/symbols';
import { apply, not, type Term } from '../language/terms';
import type { World } from '../world';
import { add } from './assertions';
import { check } from './checks';
import { command } from './command';
import { copied, defineRival, judgeRenamedCopy, keepsIdentity } from './copies';
import { hasRoom, makeProblem } from './solvers';

/** The formulas as a script, if SMT-LIB can declare their names as they are. */
function scriptOf({ reference, setting }: World, formulas: Term[]): string | undefined {
  const features = featuresOf(formulas);
  if (features.has('fresh') || features.has('recursion')) return undefined;
  const owners = new Map<string, string>();
  let isFaithful = true;
  const text = reference.script(formulas).replace(/\bthe_(\w+)(!\d+)?|\ba!(\d+)/g, (_, thing, inner, shared) => {
    if (shared) return `shared${shared}`;
    // Z3 numbers a bound variable that would hide another.
    if (inner) return `inner_${thing}${inner}`;
    const name = nameOf(setting.names, thing);
    const key = `${thing in sorts ? 'sort' : 'function'} ${name}`;
    isFaithful &&= isDeclarable(name) && (owners.get(key) ?? thing) === thing;
    owners.set(key, thing);
    return `|${name}|`;
  });
  return isFaithful ? text : undefined;
}

export const textCommands = {
  throughText: command({
    weight: 3,
    input: ({ kinds }) => ({ kind: kinds, isolated: fc.boolean() }),
    async run(world, problem, { kind, isolated }) {
      const { script } = world;
      const text = await unlessRefused(world, [problem.hasPropagator && 'unsupported'], () =>
        script.define('smtlib#', `${problem.variable}.toSmtlib2()`),
      );
      if (text === REFUSED) return;
      const fitting = problem.isOptimize
        ? { make: 'Optimize' as const }
        : kind.make === 'Optimize'
          ? problem.kind
          : kind;
      const isSame = keepsIdentity(world, problem.terms());
      const copy = makeProblem(world, fitting, world.context(!isolated ? 'main' : isSame ? 'other' : 'stranger'));
      script.run(`${copy.variable}.fromString(${text})`);
      copy.scopes = [problem.scopes.flat().map(copied)];
      copy.priority = problem.priority;
      world.count('exports');
      if (!isSame) return judgeRenamedCopy(world, copy);
      await check(world, copy);
      if (hasRoom(copy, world)) world.problems.push(copy);
    },
  }),

  /** A script that the package did not write: Z3's print of the reference's terms, under the package's names. */
  readText: command({
    weight: 2,
    input: ({ vocabulary }) => ({ formulas: vocabulary.formulas(1, 3), rival: fc.boolean() }),
    async run(world, problem, { formulas, rival }) {
      const text = scriptOf(world, formulas);
      if (text === undefined) return;
      const isSame = keepsIdentity(world, formulas);
      const reader = makeProblem(world, { make: 'Solver' }, isSame ? problem.spelling : world.context('stranger'));
      if (rival && !isSame)
        for (const sort of sortsIn(formulas)) if (sorts[sort].kind === 'datatype') defineRival(world, sort);
      world.script.run(`${reader.variable}.fromString(${JSON.stringify(text)})`);
      if (isSame) world.script.run(`${problem.variable}.add(${reader.variable}.assertions())`);
      for (const formula of formulas) (isSame ? problem : reader).record({ is: 'asserted', formula });
      world.count('scripts read');
      if (!isSame) await judgeRenamedCopy(world, reader);
    },
  }),

  serialize: command({
    weight: 2,
    input: ({ vocabulary }) => ({ formula: vocabulary.formula }),
    async run(world, problem, { formula }) {
      const text = `main.serialize(${world.context('main').term(formula)})`;
      const isSame = keepsIdentity(world, [formula]);
      const target = isSame ? problem : makeProblem(world, { make: 'Solver' }, world.context('stranger'));
      world.script.run(`${target.variable}.add(${target.spelling.context}.deserialize(${text}))`);
      target.record({ is: 'asserted', formula });
      world.count('serialized terms');
      if (!isSame) await judgeRenamedCopy(world, target);
    },
  }),

  /** DIMACS must be written for clauses. For anything else it is refused, or has the same answer. */
  dimacs: command({
    weight: 1,
    on: 'Solver',
    input: () => {
      const atom = fc.constantFrom(...constantsOf('Bool').flatMap((name) => [apply(name), not(apply(name))]));
      return {
        clauses: fc.array(fc.array(atom, { minLength: 1, maxLength: 2 }), { maxLength: 4 }),
        isAlone: fc.boolean(),
      };
    },
    applies: (problem) => !isUndecidable(problem.terms()),
    async run(world, given, { clauses, isAlone }) {
      const { script } = world;
      const problem = isAlone ? makeProblem(world, { make: 'Solver' }, given.spelling) : given;
      if (isAlone)
        add(
          world,
          problem,
          clauses.map(([a, b]) => (b ? apply('Bool.or', a, b) : a)),
        );
      const text = await unlessRefused(
        world,
        isAlone ? [] : ['invalid-argument', problem.hasPropagator && 'unsupported'],
        () => script.define('cnf#', `${problem.variable}.dimacs()`),
      );
      if (text === REFUSED) return;
      const reader = makeProblem(world, { make: 'Solver' }, world.context('stranger'));
      script.run(`${reader.variable}.fromString(${text})`);
      compareAnswer(world, await script.wait(`await ${reader.variable}.check()`), problem.facts());
      world.count('DIMACS texts');
    },
  }),
};
