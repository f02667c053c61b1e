import { describe, expect, test } from 'vitest';
import { runProgram } from '../support/helpers';

const clean = (stdout: string, code: number | string = 0) => ({ code, stdout: `${stdout}\n`, stderr: '' });

test('the process ends by itself, after the checks that it waits for', async () => {
  const program = `const ctx = z3.createContext();
    hard(ctx).check({ timeout: 200 }).then(console.log);
    await ctx.solve(ctx.Bool.const('p'), { timeout: 1e9 });`;
  expect(await runProgram(program)).toEqual(clean('unknown'));
});

test.each([
  ['process.exit()', 'process.exit(3)', 3],
  ['an uncaught exception', "process.on('uncaughtException', () => process.exit(4)); throw new Error()", 4],
  ['SIGINT', "process.kill(process.pid, 'SIGINT'); await sleep(1e6)", 'SIGINT'],
  ['SIGTERM', "process.kill(process.pid, 'SIGTERM'); await sleep(1e6)", 'SIGTERM'],
])('%s ends it during checks', async (_, end, code) => {
  const program = `const ctx = z3.createContext();
    for (let i = 0; i < 6; i++) hard(ctx).check();
    await sleep(150); console.log('running'); ${end}`;
  expect(await runProgram(program)).toEqual(clean('running', code));
});

test("the program's own SIGINT handler runs, and the check goes on", async () => {
  const program = `const api = await z3.init(); api.resetParams();
    const solver = hard(z3.createContext());
    const running = solver.check();
    await sleep(150);
    await new Promise((resolve) => { process.once('SIGINT', resolve); process.kill(process.pid, 'SIGINT'); });
    console.log(await Promise.race([running, sleep(100, 'running')]));
    solver.interrupt();`;
  expect(await runProgram(program)).toEqual(clean('running'));
});

test.each(['check', 'checkSync'])('process.exit() works from a callback in %s', async (check) => {
  const program = `const solver = hard(z3.createContext());
    solver.registerOnClause(() => { console.log('called'); process.exit(5); });
    await solver.${check}();`;
  expect(await runProgram(program)).toEqual(clean('called', 5));
});

describe('worker threads', () => {
  const withWorkers = (work: string, main: string) =>
    runProgram(`const { Worker } = require('node:worker_threads'); const { once } = require('node:events');
      const start = () => new Worker(\`const z3 = require('z3-native'); const pigeons = \${pigeons}; const hard = \${hard};
        const { parentPort } = require('node:worker_threads'); const ctx = z3.createContext();
        (async () => { ${work} })();\`, { eval: true });
      ${main}`);

  test('several load the addon at once', async () => {
    const work = "const x = ctx.Int.const('x'); parentPort.postMessage((await ctx.solve(x.mul(2).eq(8))).value(x));";
    const main = "console.log(String(await Promise.all([1, 2, 3, 4].map(() => once(start(), 'message')))));";
    expect(await withWorkers(work, main)).toEqual(clean('4,4,4,4'));
  });

  test.each([
    ['an async check', 'solver.check()'],
    ['a sync check', 'solver.checkSync()'],
    ['callbacks', 'solver.registerOnClause(() => {}); solver.check()'],
    ['a callback that never returns', 'solver.registerOnClause(() => { for (;;); }); solver.checkSync()'],
  ])('terminate() ends one during %s, and the others go on', async (_, check) => {
    const main = `for (const delay of [0, 5, 100]) {
        const worker = start(); await once(worker, 'message'); await sleep(delay); await worker.terminate();
      }
      console.log(await new (z3.createContext().Solver)().check(false));`;
    expect(await withWorkers(`const solver = hard(ctx); parentPort.postMessage(0); ${check};`, main)).toEqual(
      clean('unsat'),
    );
  });

  test('the process can exit while one is checking', async () => {
    const main = "await once(start(), 'message'); await sleep(100); console.log('leaving'); process.exit(0);";
    expect(await withWorkers('hard(ctx).check(); parentPort.postMessage(0); hard(ctx).checkSync();', main)).toEqual(
      clean('leaving'),
    );
  });
});

test.each([
  ['Z3_LIBRARY_PATH', /Cannot load Z3 from \/no\/such\/file .*Z3_LIBRARY_PATH/],
  ['Z3_NATIVE_ADDON_PATH', /\/no\/such\/file does not exist/],
])('a bad %s is an error that says what to do', async (variable, message) => {
  const { stdout } = await runProgram('await z3.init().catch((error) => console.log(error.code, error.message));', {
    [variable]: '/no/such/file',
  });
  expect([stdout.split(' ')[0], stdout]).toEqual(['load-failed', expect.stringMatching(message)]);
});
