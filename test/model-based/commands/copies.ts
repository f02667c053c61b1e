/** Copies, through text and by translation. A copy joins the program, and later commands work on it. */
import fc from 'fast-check';
import { isUndecidable, REFUSED, unlessRefused } from '../judges/allowances';
import { compareAnswer } from '../judges/answers';
import { judgeModel, readModel } from '../judges/models';
import { isWalking, judgeOptima } from '../judges/optima';
import { operatorsIn, sortOf, sortsIn } from '../language/operators';
import { sorts } from '../language/sorts';
import { constantsOf, symbols } from '../language/symbols';
import { apply, not, type Term } from '../language/terms';
import { type Entry, Problem } from '../problem';
import { hasDefinitions } from '../sides/spelling';
import type { World } from '../world';
import { add } from './assertions';
import { answerOf, canCheck, check, spellCheck } from './checks';
import { command } from './command';
import { hasRoom, makeProblem } from './solvers';

const contexts = fc.constantFrom('other' as const, 'main' as const);

/** A copy has no handles, so its retractable assertions are plain ones. */
function copied(entry: Entry): Entry {
  if (entry.is === 'retractable') return { is: 'asserted', formula: entry.formula };
  return 'handle' in entry ? { ...entry, handle: undefined } : entry;
}

/** Whether terms that are read from text are the ones that the API makes: a sort may be renamed on the way. */
const keepsIdentity = (world: World, terms: Term[]) =>
  !hasDefinitions(terms) && [...sortsIn(terms)].every((sort) => !(sort in world.setting.names));

/** Judges a copy by what still has a name: its answer, its optima, and its constants of built-in sorts. */
async function judgeRenamedCopy(world: World, copy: Problem) {
  if (isWalking(copy) || !canCheck(world, copy)) return;
  const answer = await answerOf(world, copy, [], spellCheck(copy, []));
  if (answer === REFUSED) return;
  compareAnswer(world, answer, copy.facts(), copy.terms());
  if (answer !== 'sat') return;
  const constants = [...operatorsIn(copy.facts())]
    .filter((op) => symbols[op]?.domain.length === 0 && !symbols[op].isFresh)
    .map((op) => apply(op))
    .filter((term) => sorts[sortOf(term)].kind === 'builtIn');
  const readings = readModel(world, { code: `${copy.variable}.model()`, spelling: copy.spelling }, constants);
  world.require('sat', copy.facts(readings), 'models', 'model breaks the formulas');
  if (copy.isOptimize) judgeOptima(world, copy, copy.facts(), readings);
}

export const copyCommands = {
  throughText: command({
    weight: 3,
    input: ({ kinds }) => ({ kind: kinds, isolated: fc.boolean() }),
    async run(world, problem, { kind, isolated }) {
      const { script } = world;
      const text = await unlessRefused(world, [problem.hasPropagator && 'unsupported'], () =>
        script.define('smtlib#', `${problem.variable}.toSmtlib2()`),
      );
      if (text === REFUSED) return;
      const fitting = (kind.make === 'Optimize') === problem.isOptimize ? kind : problem.kind;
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
      const text = await unlessRefused(world, isAlone ? [] : ['unsupported', 'invalid-usage'], () =>
        script.define('cnf#', `${problem.variable}.dimacs()`),
      );
      if (text === REFUSED) return;
      const reader = makeProblem(world, { make: 'Solver' }, world.context('stranger'));
      script.run(`${reader.variable}.fromString(${text})`);
      compareAnswer(world, await script.wait(`await ${reader.variable}.check()`), problem.facts());
      world.count('DIMACS texts');
    },
  }),

  translate: command({
    weight: 2,
    input: () => ({ target: contexts }),
    applies: hasRoom,
    async run(world, problem, { target }) {
      const spelling = world.context(target);
      const variable = await unlessRefused(world, [problem.hasPropagator && 'unsupported'], () =>
        world.script.define('copy#', `${problem.variable}.translate(${target})`),
      );
      if (variable === REFUSED) return;
      const copy = new Problem(variable, problem.kind, spelling);
      // Nothing says in which scope a copy has the assertions of a solver at home, or the retractable ones.
      const isFlat = problem.isHome || problem.entries('retractable').length > 0;
      copy.scopes = (isFlat ? [problem.scopes.flat()] : problem.scopes).map((scope) => scope.map(copied));
      copy.hasUnknownScopes = problem.hasUnknownScopes || (isFlat && problem.depth > 0);
      copy.priority = problem.priority;
      world.problems.push(copy);
      world.count('translations');
      await check(world, copy);
    },
  }),

  /** Translates into a context that has defined some of the same names in another way. */
  translateAmongRivals: command({
    weight: 1,
    input: ({ vocabulary }) => ({
      formula: vocabulary.formula,
      rival: fc.constantFrom(...vocabulary.theme.sorts.filter((sort) => sorts[sort].kind === 'datatype'), 'Colour'),
    }),
    async run(world, _, { formula, rival }) {
      const { script } = world;
      const [main, stranger] = [world.context('main'), world.context('stranger')];
      main.sort(rival);
      script.run(`void stranger.EnumSort(${main.name(rival)}, ['one', 'two', 'three', 'four'])`);
      const copy = makeProblem(world, { make: 'Solver' }, stranger);
      const outcome = await unlessRefused(world, [hasDefinitions([formula]) && 'unsupported'], () =>
        script.run(`${copy.variable}.add(${main.term(formula)}.translate(stranger))`),
      );
      if (outcome === REFUSED) return;
      copy.record({ is: 'asserted', formula });
      world.count('translations');
      await judgeRenamedCopy(world, copy);
    },
  }),

  translateModel: command({
    weight: 1,
    input: () => ({}),
    applies: (problem) => problem.priority !== 'pareto',
    async run(world, problem) {
      if (!canCheck(world, problem) || (await answerOf(world, problem, [], spellCheck(problem, []))) !== 'sat') return;
      const spelling = world.context(problem.spelling.context === 'main' ? 'other' : 'main');
      const code = world.script.define('model#', `${problem.variable}.model().translate(${spelling.context})`);
      await judgeModel(world, { code, spelling }, problem.facts());
    },
  }),
};
