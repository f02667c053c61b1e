// Microseconds a job, for tiny scripts and for short searches: PACKAGE Z3_EXECUTABLE
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pigeonhole, tinyProblem } from '../problems';

async function perJob(count: number, atOnce: number, solve: (job: number) => unknown): Promise<number> {
  const runAll = (jobs: number): Promise<unknown> => {
    let next = 0;
    return Promise.all(
      Array.from({ length: atOnce }, async () => {
        while (next < jobs) await solve(next++);
      }),
    );
  };
  await runAll(count / 2);
  const start = performance.now();
  await runAll(count);
  return ((performance.now() - start) * 1000) / count;
}

async function main(name: string, executable: string): Promise<void> {
  const { runScript }: typeof import('z3-native') = require(name);
  const { SolverPool }: typeof import('z3-native/pool') = require(join(name, 'dist/pool.js'));
  const tiny = (job: number): string => `${tinyProblem(job)} (check-sat)`;
  const solves = async (result: Promise<{ answers: string[] }>, answer: string): Promise<void> =>
    assert.deepEqual((await result).answers, [answer]);
  const results: Record<string, number> = {
    inProcess: await perJob(300, 1, (job) => solves(runScript(tiny(job)), 'sat')),
    spawned: await perJob(60, 1, (job) =>
      assert.equal(`${spawnSync(executable, ['-in'], { input: tiny(job) }).stdout}`, 'sat\n'),
    ),
  };
  const search = pigeonhole(7);
  for (const size of [1, 2]) {
    const pool = new SolverPool({ size });
    if (size === 1) results.pooled = await perJob(300, 1, (job) => solves(pool.run(tiny(job)), 'sat'));
    results[`tiny${size}`] = await perJob(400, 2 * size, (job) => solves(pool.run(tiny(job)), 'sat'));
    results[`search${size}`] = await perJob(40, 2 * size, () => solves(pool.run(search), 'unsat'));
    await pool.close();
  }
  console.log(JSON.stringify(results));
}

main(...(process.argv.slice(2) as [string, string]));
