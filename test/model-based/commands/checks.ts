/** Checks: alone, together, and beside other calls. */
import fc from 'fast-check';
import { codesFor, limitFor, mayRefuse, REFUSED, unlessRefused } from '../judges/allowances';
import { compareAnswer, isWorthAsking, judgeCheck } from '../judges/answers';
import { judgeModel } from '../judges/models';
import { hasFiniteFront, isWalking } from '../judges/optima';
import { not, type Term } from '../language/terms';
import { Problem } from '../problem';
import type { World } from '../world';
import { add } from './assertions';
import { command } from './command';

export function canCheck(world: World, problem: Problem, assumptions: Term[] = []): boolean {
  if (isWalking(problem)) return hasFiniteFront(world, problem, assumptions);
  return isWorthAsking(world, [...problem.terms(), ...assumptions], problem.facts(assumptions));
}

export function spellCheck(problem: Problem, assumptions: Term[], method = 'check'): string {
  const limit = limitFor([...problem.terms(), ...assumptions]);
  const args = [problem.spelling.list(assumptions), limit === '{}' ? '' : limit].filter(Boolean);
  return `${problem.variable}.${method}(${args.join(', ')})`;
}

/** Awaits the code of a check, which gives `REFUSED` where the docs let it. */
export const answerOf = (world: World, problem: Problem, assumptions: Term[], code: string) =>
  unlessRefused(world, [mayRefuse(problem, assumptions) && 'unsupported'], () => world.script.wait(`await ${code}`));

export async function check(world: World, problem: Problem, assumptions: Term[] = [], method = 'check') {
  if (!canCheck(world, problem, assumptions)) return;
  const answer = await answerOf(world, problem, assumptions, spellCheck(problem, assumptions, method));
  if (answer !== REFUSED) await judgeCheck(world, problem, assumptions, answer);
}

/** Checks all solvers at once. One that was moved home occupies its context, so those go one by one. */
export async function checkAll(world: World) {
  const away = world.problems.filter((problem) => !problem.isHome && !mayRefuse(problem) && canCheck(world, problem));
  if (away.length > 1) {
    const answers = await world.script.wait(
      `await Promise.all([${away.map((each) => spellCheck(each, [])).join(', ')}])`,
    );
    for (const [i, problem] of away.entries()) await judgeCheck(world, problem, [], answers[i]);
    world.count('concurrent checks');
  }
  for (const problem of world.problems) if (away.length < 2 || !away.includes(problem)) await check(world, problem);
}

export const checkCommands = {
  check: command({
    weight: 4,
    isBasic: true,
    input: () => ({ method: fc.constantFrom('check', 'checkSync') }),
    run: (world, problem, { method }) => check(world, problem, [], method),
  }),

  checkAssuming: command({
    weight: 4,
    isBasic: true,
    input: ({ vocabulary }) => ({
      assumptions: vocabulary.formulas(1, 3),
      method: fc.constantFrom('check', 'checkSync'),
    }),
    run: (world, problem, { assumptions, method }) => check(world, problem, assumptions, method),
  }),

  checkAll: command({ weight: 1, input: () => ({}), applies: (_, world) => world.problems.length > 1, run: checkAll }),

  /** Calls take effect in call order, even when nothing is awaited between them. */
  addDuringCheck: command({
    weight: 1,
    input: ({ vocabulary }) => ({ formula: vocabulary.formula }),
    applies: (problem) => !problem.isHome && problem.priority !== 'pareto',
    async run(world, problem, { formula }) {
      const [facts, terms] = [problem.facts(), problem.terms()];
      if (mayRefuse(problem, [formula]) || !canCheck(world, problem) || !canCheck(world, problem, [formula])) return;
      const first = world.script.define('pending#', spellCheck(problem, []));
      add(world, problem, [formula]);
      const [before, after] = await world.script.wait(`await Promise.all([${first}, ${spellCheck(problem, [])}])`);
      compareAnswer(world, before, facts, terms, problem);
      await judgeCheck(world, problem, [], after);
      world.count('queued checks');
    },
  }),

  /** A model does not change when its solver does. */
  keepModel: command({
    weight: 1,
    input: ({ vocabulary }) => ({ formula: vocabulary.formula }),
    applies: (problem) => problem.priority !== 'pareto',
    async run(world, problem, { formula }) {
      const { variable, spelling } = problem;
      const facts = problem.facts();
      if (!canCheck(world, problem) || (await answerOf(world, problem, [], spellCheck(problem, []))) !== 'sat') return;
      const code = world.script.define('model#', `${variable}.model()`);
      add(world, problem, [formula]);
      await check(world, problem);
      await judgeModel(world, { code, spelling }, facts);
    },
  }),

  prove: command({
    weight: 1,
    on: 'Solver',
    input: ({ vocabulary }) => ({ claim: vocabulary.formula, assuming: vocabulary.formulas(0, 2) }),
    applies: ({ kind }, world) => !world.setting.options.deterministic || kind.backend === undefined,
    async run(world, { kind: { backend }, spelling }, { claim, assuming }) {
      const facts = [...assuming, not(claim)];
      if (!isWorthAsking(world, facts, facts)) return;
      const settings = `...${limitFor(facts)}, backend: ${JSON.stringify(backend)}`;
      const code = `await ${spelling.context}.prove(${spelling.term(claim)}, { assuming: [${spelling.list(assuming)}], ${settings} })`;
      const blank = new Problem('', { make: 'Solver', backend }, spelling);
      const codes = codesFor(blank, facts);
      const result = await unlessRefused(world, codes, () => world.script.defineAwaited('proof#', code));
      if (result === REFUSED) return;
      const status: 'valid' | 'invalid' | 'unknown' = world.script.run(`${result}.status`);
      compareAnswer(
        world,
        ({ valid: 'unsat', invalid: 'sat', unknown: 'unknown' } as const)[status],
        facts,
        facts,
        blank,
      );
      if (status === 'invalid') await judgeModel(world, { code: `${result}.counterexample`, spelling }, facts);
    },
  }),
};
