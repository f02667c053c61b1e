/** A script's options are its own. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { createContext, init, runScript } from 'z3-native';
import { pigeonhole } from '../../bench/problems';
import { z3Release } from '../../scripts/lib/z3-release';
import { harmlessParameters } from '../../src/smtlib/options/reviewed';
import { pigeons, runProgram, scratchFolder, sleep } from '../support/helpers';

const { Z3, getParam, setParam, resetParams } = await init();
const folder = scratchFolder();
afterEach(resetParams);

const everything = () => Object.fromEntries(harmlessParameters.map((name) => [name, getParam(name)]));

const THIRD = '(declare-const r Real)(assert (= (* 3 r) 1))(check-sat)(get-value (r))';
const ENDLESS = pigeonhole(14);
const MANY = `(set-option :factor.max_prime 7)(set-option :tactic.default_tactic smt)(set-option :smt.mbqi.id "a")
  (set-option :sat.restart.emaslowglue 0.5)(set-option :SMT.Random-Seed 9)(set-option :smt.qi.eager_threshold 2.5)
  (set-option :timeout 100000)(set-option :pp.decimal true)(set-option :no.such 1)(set-option :smt.relevancy true)`;

test.each([
  ['at its end', `${MANY}${THIRD}`, {}],
  ['at an exit', `${MANY}(exit)`, {}],
  ['at an error', `${MANY}(set-option :error-behavior immediate-exit)(assert y)`, {}],
  ['at a timeout', `${MANY}${ENDLESS}`, { timeout: 200 }],
  ['at an exception', `${MANY}(set-option :regular-output-channel "${folder}")(echo "a")`, { trusted: true }],
  ['after it has left its logic', `${MANY}(set-logic QF_BV)(push)(set-option :smt.logic QF_LRA)${THIRD}`, {}],
  ['after an include', `(set-logic ALL)(include "${join(folder, 'options.smt2')}")`, { trusted: true }],
  ['inside a malformed command', '(assert (set-option :rlimit 1)) (pop (set-option :rlimit 1))', {}],
])("the program's parameters are back %s", async (_, text, options) => {
  writeFileSync(join(folder, 'options.smt2'), MANY);
  setParam({ 'smt.random_seed': 4, 'sat.restart.emaslowglue': '0.00002', 'smt.qi.cost': '(+ weight 1)' });
  createContext().parseSmtlib2String('(set-option :nlsat.seed 5)(set-option :sat.random_freq 0.00003)', {
    trusted: true,
  });
  const before = everything();
  await runScript(text, options).catch(({ code }) => expect(code).toBe('EISDIR'));
  expect([everything(), before['nlsat.seed']]).toEqual([before, '5']);
});

test('a parameter that was not set is unset again, not set to its default', async () => {
  const text = '(set-option :produce-proofs true)(set-option :smt.random_seed 1)(assert false)(check-sat)(get-proof)';
  await runScript('(push)(set-option :proof true)(check-sat)');
  expect(await runScript(text)).toMatchObject({ answers: ['unsat'], failed: false });
});

test('what the program sets during a script stays', async () => {
  const stop = new AbortController();
  const script = runScript(`${MANY}(set-option :sat.random_seed 2)${ENDLESS}`, { signal: stop.signal });
  while (getParam('sat.random_seed') !== '2') await sleep(5);
  setParam({ 'smt.random_seed': 9, 'pp.max_width': 50, timeout: 70000 });
  Z3.global_param_set('sat.random_seed', '2');
  stop.abort();
  await expect(script).rejects.toMatchObject({ name: 'AbortError' });
  const names = ['smt.random_seed', 'pp.max_width', 'timeout', 'sat.random_seed', 'pp.decimal'];
  expect(names.map(getParam)).toEqual(['9', '50', '70000', '2', 'false']);
});

test('overlapping scripts give what each gives alone', async () => {
  const openings = [
    '',
    '(set-option :pp.decimal true)',
    '(echo "late")(set-option :pp.decimal true)(set-option :pp.decimal_precision 3)',
    '(set-option :rlimit 1)(get-option :rlimit)',
    '(get-option :rlimit)(get-option :pp.decimal)',
    '(set-option :smtlib2_compliant true)(echo "quoted")',
  ];
  const runs = openings.flatMap((opening) =>
    (['z3', 'yices'] as const).map((backend) => async () => (await runScript(opening + THIRD, { backend })).output),
  );
  const alone: string[] = [];
  for (const run of runs) alone.push(await run());
  expect(new Set(alone).size).toBeGreaterThanOrEqual(openings.length);
  expect(await Promise.all([...runs, ...runs.toReversed()].map((run) => run()))).toEqual([
    ...alone,
    ...alone.toReversed(),
  ]);
});

test('so do scripts on several threads, and one that is terminated gives up its turn', async () => {
  const program = `const { Worker } = require('node:worker_threads'), { once } = require('node:events');
    async function outputs(text) {
      const found = new Set();
      for (let i = 0; i < 20; i++) found.add((await require('z3-native').runScript(text)).output);
      return [...found].join();
    }
    const start = (code) => new Worker(\`const { parentPort } = require('node:worker_threads'); \${code}\`, { eval: true });
    const onThread = (text) => once(start(\`(\${outputs})('\${text}').then((all) => parentPort.postMessage(all))\`), 'message');
    const texts = [2, 3].map((places) => \`(set-option :pp.decimal true)(set-option :pp.decimal_precision \${places})${THIRD}\`);
    console.log((await Promise.all([outputs('${THIRD}'), ...texts.map(onThread)])).join(''));
    const doomed = start(\`require('z3-native').runScript('(set-option :timeout 900000)' + process.env.ENDLESS); parentPort.postMessage('')\`);
    await once(doomed, 'message');
    await doomed.terminate();
    console.log(await outputs('${THIRD}'));`;
  const { stdout } = await runProgram(program, { ENDLESS });
  expect(stdout.match(/(?<=\(\(r ).*(?=\)\))/g)).toEqual(['(/ 1.0 3.0)', '0.33?', '0.333?', '(/ 1.0 3.0)']);
});

test('a script that waits for its turn can be stopped, and holds nobody up afterwards', async () => {
  const stop = new AbortController();
  const long = runScript(ENDLESS, { backend: 'yices', signal: stop.signal }).catch(({ name }) => name);
  const waiting = `(set-option :pp.decimal true)${THIRD}`;
  const [late, aborted, beside] = await Promise.all([
    runScript(waiting, { timeout: 50 }),
    runScript(waiting, { signal: AbortSignal.timeout(50) }).catch(({ name }) => name),
    runScript(`(set-option :timeout 60000)${THIRD}`, { backend: 'yices' }),
  ]);
  stop.abort();
  expect([late.output, late.stopped, aborted, beside.answers, await long]).toEqual([
    'unknown\n',
    'timeout',
    'TimeoutError',
    ['sat'],
    'AbortError',
  ]);
});

test("a script's limits bind it, and no solver beside it", async () => {
  const limits = '(set-option :rlimit 2000)(set-option :timeout 1)(set-option :model false)';
  let isOver = false;
  const script = runScript(`${limits}(set-option :smt.random_seed 1)${ENDLESS}${'(check-sat)'.repeat(50)}`).finally(
    () => {
      isOver = true;
    },
  );
  const contexts = [];
  while (!isOver) {
    expect(['rlimit', 'model'].map(getParam)).toEqual(['0', 'true']);
    if (contexts.length < 3 && getParam('smt.random_seed') === '1') contexts.push(createContext());
    await new Promise(setImmediate);
  }
  expect([new Set((await script).answers), contexts.length > 0]).toEqual([new Set(['unknown']), true]);
  for (const ctx of contexts) {
    const solver = new ctx.Solver();
    solver.add(pigeons(ctx, 6));
    expect(await solver.check()).toBe('unsat');
    ctx.release();
  }
});

test('nor one that is made at the very moment', async () => {
  using ctx = createContext({ proof: true });
  let isOver = false;
  const scripts = (async () => {
    for (let i = 0; i < 25; i++)
      await runScript(
        `${'(set-option :rlimit 1)(set-option :timeout 1)(set-option :proof false)'.repeat(5)}(check-sat)`,
      );
    isOver = true;
  })();
  const x = ctx.BitVec.const('x', 8);
  const solveOften = async () => {
    while (!isOver) {
      using solver = new ctx.Solver();
      solver.add(x.mul(x).add(x).eq(7));
      expect([await solver.check(), solver.proof() !== null]).toEqual(['unsat', true]);
    }
  };
  await Promise.all([scripts, solveOften(), solveOften()]);
});

test.each([
  `(set-option :print-success true)(set-option :timeout 100)(get-option :timeout)(push)${ENDLESS.replace('(set-logic QF_UF)', '')}
    (get-info :reason-unknown)(pop)(set-option :timeout 0)${THIRD}\n(assert y)`,
  `(set-option :rlimit 500)(get-option :rlimit)(set-option :smt.random_seed 1)${ENDLESS}(reset)(set-option :rlimit 0)${THIRD}`,
  `(set-option :model false)(get-option :model)${THIRD}(reset)(set-option :model true)${THIRD}`,
  '(set-option :proof true)(set-option :unsat_core true)(assert (! false :named no))(check-sat)(get-proof)(get-unsat-core)',
  '(set-option :timeout true)(set-option :rlimit 4294967296)(set-option :model 1)(get-option :timeout)',
])('options that are kept from the process mean what they mean to z3: %#', async (input) => {
  const { stdout } = spawnSync(z3Release().executable, ['-in'], { input, encoding: 'utf8' });
  expect((await runScript(input)).output).toBe(stdout.replace('"canceled"', '"timeout"'));
});

test("a solver that worked beside a script does not keep the script's options", async () => {
  const stop = new AbortController();
  const script = runScript(
    `(set-option :sat.max_conflicts 1)(set-option :smt.max_conflicts 1)${'(echo "")'.repeat(200_000)}`,
    { signal: stop.signal },
  );
  using ctx = createContext();
  while (getParam('smt.max_conflicts') !== '1') await sleep(1);
  const solver = new ctx.Solver();
  solver.push();
  solver.add(pigeons(ctx, 6));
  await solver.check();
  stop.abort();
  await script.catch(() => {});
  expect(await solver.check()).toBe('unsat');
});
