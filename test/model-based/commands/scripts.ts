/** Scripts that run beside each other and beside solvers, with options that must stay their own. */
import fc from 'fast-check';
import { Fault, type World } from '../world';
import { check } from './checks';
import { command } from './command';

/** Options that change what a script prints, and no answer of a solver beside it. */
const options = {
  'pp.decimal': 'true',
  'pp.decimal_precision': '2',
  rlimit: '1',
  timeout: '900000',
  model: 'false',
  'factor.max_prime': '7',
  'smt.random_seed': '3',
  'sat.restart.emaslowglue': '0.25',
};
type Option = keyof typeof options;

const names = Object.keys(options) as Option[];
const THIRD = '(declare-const r Real)(assert (= (* 3 r) 1))(check-sat)(get-value (r))';

const plans = fc.record({
  backend: fc.constantFrom('z3', 'z3', 'yices'),
  set: fc.subarray(names, { maxLength: 3 }),
  asked: fc.constantFrom(...names),
});

function callOf({ backend, set, asked }: { backend: string; set: Option[]; asked: Option }, rest = '', more = '') {
  const text = `${set.map((name) => `(set-option :${name} ${options[name]})`).join('')}(get-option :${asked})${THIRD}`;
  return `z3.runScript('${text}'${rest}, { backend: '${backend}'${more} })`;
}

/** Does the work, after which the process's parameters must be as they were. */
async function keepingParameters({ script }: World, work: () => Promise<void>) {
  if (!script.has('globals')) await script.defineAwaited('globals', 'await z3.init()');
  const read = () => `${script.run(`${JSON.stringify(names)}.map(globals.getParam)`)}`;
  const before = read();
  await work();
  if (read() !== before) throw new Fault("a script's option outlives it");
}

export const scriptCommands = {
  overlapScripts: command({
    weight: 0.25,
    input: () => ({ scripts: fc.array(plans, { minLength: 2, maxLength: 3 }) }),
    run: (world, problem, { scripts }) =>
      keepingParameters(world, async () => {
        const { script } = world;
        // When a solver meets a script's seed is the clock's doing.
        world.observed = undefined;
        const calls = scripts.map((plan) => `${callOf(plan)}.then(({ output }) => output)`);
        const together = script.define('scripts#', `Promise.all([${calls.join(', ')}])`);
        await check(world, problem).finally(() => script.valueOf(together));
        const outputs = await script.wait(`await ${together}`);
        for (const [i, call] of calls.entries())
          if ((await script.wait(`await ${call}`)) !== outputs[i]) throw new Fault('a script prints otherwise alone');
        world.count('overlapping scripts');
      }),
  }),

  stopScript: command({
    weight: 0.25,
    input: () => ({
      plan: plans,
      body: fc.constantFrom(
        '(assert missing)',
        '(push)(pop)',
        '(assert (> r 0))',
        '(echo "")',
        '(set-option :rlimit 9)',
      ),
      bySignal: fc.boolean(),
      delay: fc.constantFrom(1, 5, 20),
    }),
    run: (world, _, { plan, body, bySignal, delay }) =>
      keepingParameters(world, async () => {
        const limit = bySignal ? `, signal: AbortSignal.timeout(${delay})` : `, timeout: ${delay}`;
        const call = callOf(plan, ` + '${body}'.repeat(20000) + '(echo "end")'`, limit);
        const end = await world.script.wait(
          `await ${call}.then(({ stopped, output }) => output.includes('end\\n') ? 'ran on' : stopped, ({ name }) => name)`,
        );
        if (end !== (bySignal ? 'TimeoutError' : 'timeout')) throw new Fault('a script is not stopped', end);
        world.count('stopped scripts');
      }),
  }),
};
