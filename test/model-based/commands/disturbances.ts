/** Stops and garbage collection, after which everything must work as before. */
import fc from 'fast-check';
import { mayRefuse } from '../judges/allowances';
import { judgeCheck } from '../judges/answers';
import { judgeModel } from '../judges/models';
import type { Problem } from '../problem';
import { Fault, type World } from '../world';
import { pop, push } from './assertions';
import { canCheck } from './checks';
import { command } from './command';

const stops = fc.constantFrom('timeout', 'signal', 'interrupt', 'interruptContext');

/** Runs a check that is stopped after a delay, or at once. It gives the answer, which is `unknown` for an abort. */
async function stoppedCheck(world: World, problem: Problem, assumed: string, stop: string, delay: number) {
  const { script } = world;
  const { variable, spelling } = problem;
  world.observed = undefined;
  const controller = stop === 'signal' ? script.define('controller#', 'new AbortController()') : undefined;
  const options =
    stop === 'timeout' ? `{ timeout: ${delay + 1} }` : controller ? `{ signal: ${controller}.signal }` : '{}';
  const aborted = controller
    ? `.catch((error) => { if (error !== ${controller}.signal.reason) throw error; return 'unknown'; })`
    : '';
  const pending = script.define('pending#', `${variable}.check([${assumed}], ${options})${aborted}`);
  // A failure is reported where the check is awaited.
  script.valueOf(pending).catch(() => {});
  if (stop !== 'timeout') {
    if (delay > 0) await script.wait(`await new Promise((resolve) => setTimeout(resolve, ${delay}))`);
    script.run(
      controller ? `${controller}.abort()` : `${stop === 'interrupt' ? variable : spelling.context}.interrupt()`,
    );
  }
  world.count('stops');
  return script.wait(`await ${pending}`);
}

/** After a stop, an Optimize has no model or one that satisfies everything. */
function modelAfterStop({ script }: World, { variable, isOptimize }: Problem): string | undefined {
  try {
    return isOptimize ? script.define('model#', `${variable}.model()`) : undefined;
  } catch (error) {
    if ((error as { code?: string }).code !== 'invalid-usage') throw error;
  }
}

export const disturbanceCommands = {
  stopCheck: command({
    weight: 1,
    input: ({ vocabulary }) => ({ assumptions: vocabulary.formulas(0, 1), stop: stops, delay: fc.nat(2) }),
    applies: ({ priority }) => priority !== 'pareto',
    async run(world, problem, { assumptions, stop, delay }) {
      const { spelling } = problem;
      if (mayRefuse(problem, assumptions) || !canCheck(world, problem, assumptions)) return;
      const answer = await stoppedCheck(world, problem, spelling.list(assumptions), stop, delay);
      if (answer !== 'unknown') return judgeCheck(world, problem, assumptions, answer);
      // An abort that comes too late for the check may leave the results of the one before.
      const code = stop === 'signal' ? undefined : modelAfterStop(world, problem);
      if (code) await judgeModel(world, { code, spelling }, problem.facts(assumptions));
    },
  }),

  /** Stops a search that is well under way: for a way to seat more pigeons than there are holes. */
  stopSearch: command({
    weight: 1,
    input: () => ({ stop: stops, delay: fc.constantFrom(1, 5, 15), way: fc.constantFrom('add', 'track', 'assume') }),
    applies: (problem) => !mayRefuse(problem),
    async run(world, problem, { stop, delay, way }) {
      const { script } = world;
      const { variable, spelling } = problem;
      const { context } = spelling;
      const [seats, apart] = [`${context}Seats`, `${context}Apart`];
      if (!script.has(seats)) {
        script.define(seats, `Array.from({ length: 10 }, (_, pigeon) => ${context}.Bool.vector('pigeon' + pigeon, 9))`);
        const clash = `${context}.Or(row.map((seat, hole) => seat.and(earlier[hole])))`;
        script.define(apart, `${seats}.flatMap((row, i) => ${seats}.slice(0, i).map((earlier) => ${clash}.not()))`);
      }
      const seated = `${context}.And(${seats}.map((row) => ${context}.Or(row)))`;
      push(world, problem);
      script.run(`${variable}.add(${apart})`);
      if (way !== 'assume')
        script.run(way === 'add' ? `${variable}.add(${seated})` : `${variable}.addAndTrack(${seated}, 'seated')`);
      const answer = await stoppedCheck(world, problem, way === 'assume' ? seated : '', stop, delay);
      if (answer === 'sat') throw new Fault('wrong sat');
      if (stop !== 'signal' && modelAfterStop(world, problem)) throw new Fault('model of an impossible problem');
      pop(world, problem, 1);
    },
  }),

  collect: command({
    weight: 0.5,
    input: () => ({}),
    async run(world) {
      // Finalizers run in a later turn of the event loop.
      await world.script.wait('await new Promise((resolve) => setImmediate(resolve, globalThis.gc?.()))');
      world.count('collections');
    },
  }),
};
