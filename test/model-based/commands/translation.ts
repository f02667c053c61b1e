/** Translation of solvers, terms and models. */
import fc from 'fast-check';
import { REFUSED, unlessRefused } from '../judges/allowances';
import { judgeModel } from '../judges/models';
import { isDeclarable } from '../language/names';
import { featuresOf } from '../language/operators';
import { sorts } from '../language/sorts';
import { Problem } from '../problem';
import { hasDefinitions } from '../sides/spelling';
import { answerOf, canCheck, check, spellCheck } from './checks';
import { command } from './command';
import { copied, defineRival, judgeRenamedCopy } from './copies';
import { hasRoom, makeProblem } from './solvers';

export const translationCommands = {
  translate: command({
    weight: 2,
    input: () => ({ target: fc.constantFrom('other' as const, 'main' as const) }),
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
      defineRival(world, rival);
      const copy = makeProblem(world, { make: 'Solver' }, stranger);
      const staysBehind = Object.keys(sorts).every(
        (sort) => !(sort in world.setting.names) || isDeclarable(world.setting.names[sort]),
      );
      const outcome = await unlessRefused(world, [(hasDefinitions([formula]) || !staysBehind) && 'unsupported'], () =>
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
      // It is refused where the contexts declared its sorts in different orders.
      const code = await unlessRefused(world, [featuresOf(problem.terms()).has('uninterpreted') && 'unsupported'], () =>
        world.script.define('model#', `${problem.variable}.model().translate(${spelling.context})`),
      );
      if (code === REFUSED) return;
      await judgeModel(world, { code, spelling }, problem.facts());
    },
  }),
};
