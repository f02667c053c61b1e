/** Tactics: the subgoals are satisfiable exactly if the goal is, and their models convert to its models. */
import fc from 'fast-check';
import { limitFor, REFUSED, unlessRefused } from '../judges/allowances';
import { compareAnswer, isWorthAsking } from '../judges/answers';
import { judgeModel } from '../judges/models';
import { hasDefinitions } from '../sides/spelling';
import { command } from './command';
import { spellTactic } from './solvers';

/** Each model of a goal extends to a model of what these make of it. */
const keepingModels = [
  'simplify',
  'simplify bit-blast',
  'simplify tseitin-cnf',
  'simplify bit-blast tseitin-cnf',
  'solve-eqs',
  'propagate-values',
  'ctx-simplify',
  'nnf',
  'elim-term-ite',
  'simplify purify-arith',
  'simplify fpa2bv',
];
const others = [
  'elim-uncnstr',
  'simplify split-clause',
  'qe-light',
  'simplify dt2bv',
  'euf-completion',
  'simplify ackermannize_bv',
];
const pipelines = (list: string[]) => fc.constantFrom(...list.map((steps) => steps.split(' ')));

/** How Z3 reports that a tactic does not apply to a goal. */
const failures = ['exception', 'unsupported', 'timeout'];

export const tacticCommands = {
  applyTactic: command({
    weight: 2,
    input: ({ vocabulary }) => ({
      formulas: vocabulary.formulas(1, 3),
      steps: pipelines([...keepingModels, ...others]),
      make: fc.constantFrom('Solver', 'Optimize'),
      elsewhere: fc.boolean(),
    }),
    async run(world, _, { formulas, steps, make, elsewhere }) {
      const { script } = world;
      const spelling = world.context('main');
      if (!isWorthAsking(world, formulas, formulas)) return;
      const goal = script.define('goal#', 'new main.Goal()');
      script.run(`${goal}.add(${spelling.list(formulas)})`);
      const limit = limitFor(formulas);
      const result = await unlessRefused(world, failures, () =>
        script.defineAwaited('subgoals#', `await ${spellTactic('main', steps)}.apply(${goal}, ${limit})`),
      );
      if (result === REFUSED) return;
      for (let i = 0, count = script.run(`${result}.length()`); i < count; i++) {
        let solver = script.define('subsolver#', `new main.${make}()`);
        script.run(`${solver}.add(${result}[${i}].asExpr())`);
        const moves = elsewhere && !hasDefinitions(formulas);
        if (moves) solver = script.define('subsolver#', `${solver}.translate(${world.context('other').context})`);
        const answer = await script.wait(`await ${solver}.check(${limit})`);
        if (answer === 'unsat') continue;
        compareAnswer(world, answer, formulas);
        if (answer === 'unknown') return;
        const code = await unlessRefused(world, [moves && 'unsupported', moves && 'invalid-usage'], () =>
          script.define('model#', `${result}[${i}].convertModel(${solver}.model()${moves ? '.translate(main)' : ''})`),
        );
        if (code === REFUSED) return;
        await judgeModel(world, { code, spelling }, formulas);
        return world.count('converted models');
      }
      compareAnswer(world, 'unsat', formulas);
    },
  }),

  /** The symbols that two tactics make must differ, so that their results can share a solver. */
  applyTogether: command({
    weight: 1,
    input: ({ vocabulary }) => ({ formulas: vocabulary.formulas(2, 3), steps: pipelines(keepingModels) }),
    async run(world, _, { formulas, steps }) {
      const { script } = world;
      const spelling = world.context('main');
      if (world.reference.check(formulas) !== 'sat') return;
      const limit = limitFor(formulas);
      const code = `await Promise.all([${spelling.list(formulas)}].map((goal) => ${spellTactic('main', steps)}.apply(goal, ${limit})))`;
      const results = await unlessRefused(world, failures, () => script.defineAwaited('results#', code));
      if (results === REFUSED) return;
      const answer = await script.wait(
        `await new main.Solver().check(${results}.map((each) => each.asExpr()), ${limit})`,
      );
      compareAnswer(world, answer, formulas);
      world.count('concurrent tactics');
    },
  }),

  simplify: command({
    weight: 1,
    input: ({ vocabulary }) => ({ formula: vocabulary.formula }),
    async run(world, problem, { formula }) {
      const { variable, spelling } = problem;
      await world.script.wait(`${variable}.add(await ${spelling.context}.simplify(${spelling.term(formula)}))`);
      problem.record({ is: 'asserted', formula });
    },
  }),

  simplifySync: command({
    weight: 1,
    input: ({ vocabulary }) => ({ formula: vocabulary.formula }),
    async run(world, problem, { formula }) {
      const { variable, spelling } = problem;
      world.script.run(`${variable}.add(${spelling.context}.simplifySync(${spelling.term(formula)}))`);
      problem.record({ is: 'asserted', formula });
    },
  }),
};
