import { describe, expect, test } from 'vitest';
import { backendNames } from '../support/backends';
import { runProgram } from '../support/helpers';

/** glibc then overwrites what is freed, so that a late use of it crashes every time. */
const poisoned = { MALLOC_PERTURB_: '165', GLIBC_TUNABLES: 'glibc.malloc.tcache_count=0' };

describe.each(backendNames)('a process that has %s at work', (backend) => {
  const endless = backend === 'cpsat' ? 'thicket' : 'pigeons';
  const prepare = `const ctx = z3.createContext();
    const solver = new ctx.Solver({ backend: '${backend}' });
    solver.add(${endless}(ctx));`;
  // The main thread of these never loads the addon.
  const inWorker = (check: string) => `const { Worker } = require('node:worker_threads');
    const worker = new Worker(\`const z3 = require('z3-native'); const ${endless} = \${${endless}}; ${prepare}
      require('node:worker_threads').parentPort.postMessage(0); ${check};\`, { eval: true });
    await require('node:events').once(worker, 'message'); await sleep(200);`;

  test.each([
    ['process.exit() during a check', `${prepare} solver.check(); await sleep(200); process.exit(3);`, 3],
    ['process.exit() after a timeout', `${prepare} await solver.check({ timeout: 200 }); process.exit(3);`, 3],
    ['itself after a timeout', `${prepare} await solver.check({ timeout: 200 }); process.exitCode = 3;`, 3],
    ['an uncaught exception', `${prepare} solver.check(); await sleep(200); throw new Error('uncaught');`, 1],
    ["process.exit() during a worker's check", `${inWorker('solver.checkSync()')} process.exit(3);`, 3],
    ['itself after terminate()', `${inWorker('solver.check()')} await worker.terminate(); process.exitCode = 3;`, 3],
  ])('ends by %s', async (_, program, code) => {
    const { stderr, ...ending } = await runProgram(program, poisoned);
    expect(ending, stderr).toEqual({ code, stdout: '' });
    expect(stderr).toMatch(code === 1 ? /Error: uncaught/ : /^$/);
  });
});
