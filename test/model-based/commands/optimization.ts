/** Objectives, soft constraints and priorities. */
import fc from 'fast-check';
import { mayLackBounds, mayRefuse, REFUSED, unlessRefused } from '../judges/allowances';
import { aimsOf, hasFiniteFront, judgePoint, judgeWholeFront, optimumOf } from '../judges/optima';
import { sortOf } from '../language/operators';
import { apply, literal, type Term } from '../language/terms';
import type { Priority } from '../problem';
import { Fault } from '../world';
import { add } from './assertions';
import { check } from './checks';
import { command } from './command';
import { spellTake } from './enumeration';
import { setPriority } from './solvers';

const MOST_AIMS = 3;
const MOST_POINTS = 6;

export const optimizationCommands = {
  addObjective: command({
    weight: 5,
    isBasic: true,
    on: 'Optimize',
    input: ({ vocabulary }) => ({
      measure: vocabulary.terms((sort) => ['Int', 'Real', 'Bits'].includes(sort)),
      maximizes: fc.boolean(),
      signed: fc.boolean(),
      unbounded: fc.nat(5).map((roll) => roll === 5),
    }),
    applies: (problem) => aimsOf(problem).length < MOST_AIMS,
    run(world, problem, { measure, maximizes, signed, unbounded }) {
      const { variable, spelling } = problem;
      const term =
        sortOf(measure) === 'Bool' ? apply('Int.if', measure, literal('Int', 1), literal('Int', 0)) : measure;
      const sort = sortOf(term);
      if (sort !== 'Bits' && term === measure && !unbounded)
        add(world, problem, [
          apply(`${sort}.le`, literal(sort, -2), term),
          apply(`${sort}.le`, term, literal(sort, 3)),
        ]);
      const isSigned = signed && sort === 'Bits';
      const call = `${maximizes ? 'maximize' : 'minimize'}(${spelling.term(term)}${isSigned ? ', { signed: true }' : ''})`;
      const handle = world.script.define('objective#', `${variable}.objective(${variable}.${call})`);
      problem.record({ is: 'objective', term, maximizes, isSigned, handle });
      problem.lastValues.set(handle, undefined);
    },
  }),

  addSoft: command({
    weight: 4,
    isBasic: true,
    on: 'Optimize',
    input: ({ vocabulary }) => ({
      formula: vocabulary.formula,
      weight: fc.constantFrom('1', '2', '5', '1/3', '3/2'),
      which: fc.nat(3),
    }),
    run(world, problem, { formula, weight, which }) {
      const { variable, spelling } = problem;
      const group = ['undefined', '1', '"1"', spelling.name('group')][which];
      const aims = aimsOf(problem);
      if (aims.length >= MOST_AIMS && !aims.some((aim) => aim.group === group)) return;
      const call = `${variable}.addSoft(${spelling.term(formula)}, '${weight}', ${group})`;
      const handle = world.script.define('group#', `${variable}.objective(${call})`);
      problem.record({ is: 'soft', formula, weight, group, handle });
    },
  }),

  setPriority: command({
    weight: 1,
    on: 'Optimize',
    input: () => ({ priority: fc.constantFrom<Priority>('box', 'pareto', 'lex') }),
    run(world, problem, { priority }) {
      if (priority !== problem.priority) setPriority(world, problem, priority);
    },
  }),

  checkRepeatedly: command({
    weight: 2,
    isBasic: true,
    on: 'Optimize',
    input: ({ vocabulary }) => ({ assumptions: vocabulary.formulas(0, 1), times: fc.integer({ min: 2, max: 5 }) }),
    applies: ({ priority }) => priority !== 'lex',
    async run(world, problem, { assumptions, times }) {
      for (let i = 0; i < times; i++) await check(world, problem, assumptions);
    },
  }),

  pareto: command({
    weight: 2,
    on: 'Optimize',
    input: () => ({}),
    applies: (problem) => aimsOf(problem).length > 0,
    async run(world, problem) {
      const { variable, spelling } = problem;
      if (!hasFiniteFront(world, problem)) return;
      const front = await unlessRefused(
        world,
        [mayRefuse(problem) && 'unsupported', mayLackBounds(problem, []) && 'unknown'],
        () => world.script.defineAwaited('front#', `await ${spellTake(world, `${variable}.pareto()`, MOST_POINTS)}`),
      );
      if (front === REFUSED) return;
      const [aims, facts] = [aimsOf(problem), problem.facts()];
      const points: Term[][] = [];
      for (const [i, values] of world.script.run(`${front}.map(({ values }) => values)`).entries()) {
        if (values.length !== aims.length) throw new Fault('wrong number of objectives');
        const point = aims.map((aim, index) => optimumOf(aim, values[index]));
        await judgePoint(world, problem, { code: `${front}[${i}].model`, spelling }, facts, point, points);
        points.push(point);
      }
      if (points.length < MOST_POINTS) judgeWholeFront(world, problem, facts, points);
    },
  }),
};
