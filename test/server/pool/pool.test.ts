import { spawn } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { type JobEvent, SolverPool } from 'z3-native/pool';
import { root, runProgram, scratchFolder, sleep } from '../../support/helpers';
import { ENDLESS, equals, isAlive, testDispatcher, until } from '../shared';

const folder = scratchFolder();
const pool = new SolverPool({ size: 2 });
afterAll(() => pool.close());

testDispatcher(() => pool);

test('no state passes from one job to the next', async () => {
  await using single = new SolverPool({ size: 1 });
  const probe =
    '(get-option :pp.decimal)(declare-const r Real)(assert (= (* 3 r) 1))(assert (= (f 1) 1))(check-sat)(get-model)';
  const before = await single.run(probe);
  await single.run(
    '(set-option :pp.decimal true)(set-option :rlimit 1)(define-fun-rec f ((n Int)) Int n)(push)(assert false)',
  );
  expect([(await single.run(probe)).output, before.failed]).toEqual([before.output, true]);
});

test('a worker can open no file while Z3 runs a script', async () => {
  await using single = new SolverPool({ size: 1 });
  single.run(ENDLESS).catch(() => {});
  await until(() => /Max open files +0 /.test(readFileSync(`/proc/${single.pids[0]}/limits`, 'utf8')));
  expect(single.load).toBe(1);
});

test('a crash, a job that will not stop and a hungry one each fail alone', async () => {
  await using own = new SolverPool({ size: 2, memoryMB: 100 });
  await Promise.all([own.run(''), own.run('')]);
  await sleep(300);
  const [crashing, bystander] = [own.run(ENDLESS), own.run(ENDLESS, { timeout: 1000 })];
  const [first] = own.pids;
  process.kill(first, 'SIGABRT');
  await expect(crashing).rejects.toMatchObject({ code: 'crashed', message: expect.stringContaining('SIGABRT') });
  expect((await bystander).answers).toEqual(['unknown']);

  await using single = new SolverPool({ size: 1, memoryMB: 100 });
  await single.run('');
  const frozen = single.run(ENDLESS, { timeout: 100 });
  process.kill(single.pids[0], 'SIGSTOP');
  await expect(frozen).rejects.toMatchObject({ code: 'timeout' });
  const hungry =
    '(declare-const a (_ BitVec 4096))(declare-const b (_ BitVec 4096))(assert (bvugt (bvmul a b) (bvmul a a a)))(check-sat)';
  const [failure, next] = await Promise.all([single.run(hungry).catch(({ code }) => code), single.run(equals(1))]);
  expect([failure, next.answers, own.pids.length, own.pids.includes(first)]).toEqual([
    'out-of-memory',
    ['sat'],
    2,
    false,
  ]);
});

test('a full queue refuses, and a closed pool rejects all', async () => {
  const small = new SolverPool({ size: 1, maxQueue: 2 });
  const codes = [0, 1, 2, 3].map(() => small.run(ENDLESS).catch(({ code }) => code));
  expect(await codes[3]).toBe('queue-full');
  const { pids } = small;
  await small.close();
  expect([await Promise.all(codes), pids.filter(isAlive)]).toEqual([['closed', 'closed', 'closed', 'queue-full'], []]);
  await expect(small.run('')).rejects.toMatchObject({ code: 'closed' });
});

test("a preloaded monitor's messages are not taken for replies", async () => {
  const monitor = join(folder, 'monitor.cjs');
  const messages = "['ready', null, { id: 1, outcome: { result: { answers: ['unsat'] } } }]";
  writeFileSync(
    monitor,
    `if (process.send) setInterval(() => ${messages}.map((message) => process.send(message)), 1);`,
  );
  const program = `const pool = new (require('z3-native/pool').SolverPool)({ size: 1 });
    const results = await Promise.all(Array.from({ length: 30 }, (_, value) => pool.run((${equals})(value))));
    console.log(results.map(({ checks }) => checks[0].model.x).join());`;
  const { code, stdout } = await runProgram(program, { NODE_OPTIONS: `--require ${monitor}` });
  expect([code, stdout]).toEqual([0, `${Array.from({ length: 30 }, (_, i) => i)}\n`]);
});

test('SIGTERM costs no job, even while a process starts', async () => {
  await using single = new SolverPool({ size: 1 });
  const first = single.run(equals(1));
  process.kill(single.pids[0], 'SIGTERM');
  expect((await first).answers).toEqual(['sat']);
  const second = single.run(ENDLESS, { timeout: 300 });
  process.kill(single.pids[0], 'SIGTERM');
  expect((await second).stopped).toBe('timeout');
});

test('counts its jobs and processes, and tells of each job', async () => {
  const events: JobEvent[] = [];
  const hear = (event: unknown) => events.push(event as JobEvent);
  subscribe('z3-native:job', hear);
  await using single = new SolverPool({ size: 1, maxQueue: 2 });
  await single.run(equals(1), { backend: 'yices' });
  const jobs = [ENDLESS, '(include "x")', '(assert false)(check-sat)', ''].map((text) =>
    single.run(text).catch(() => {}),
  );
  expect(single.stats()).toEqual({ waiting: 2, running: 1, done: 1, failed: 1, replaced: 0 });
  await sleep(100);
  process.kill(single.pids[0], 'SIGKILL');
  await Promise.all(jobs);
  unsubscribe('z3-native:job', hear);
  expect(single.stats()).toEqual({ waiting: 0, running: 0, done: 2, failed: 3, replaced: 1 });
  expect(events).toMatchObject([
    { source: 'pool', kind: 'run', backend: 'yices', answer: 'sat' },
    { error: 'queue-full', time: 0 },
    { error: 'crashed' },
    { error: 'file-access' },
    { backend: 'z3', answer: 'unsat' },
  ]);
  expect(events[4].wait).toBeGreaterThan(events[2].time);
});

test('a worker that cannot start fails a job with the reason', async () => {
  const program = `const { SolverPool } = require('z3-native/pool');
    console.log(await new SolverPool({ size: 1 }).run('').catch(({ code, message }) => code + /Cannot load Z3/.test(message)));`;
  expect(await runProgram(program, { Z3_LIBRARY_PATH: 'nowhere' })).toMatchObject({ code: 0, stdout: 'crashedtrue\n' });
});

test('an idle pool lets Node exit, and no child outlives its parent', async () => {
  for (const isKilled of [false, true]) {
    const program = `const pool = new (require('z3-native/pool').SolverPool)({ size: 2 });
      pool.run('').then(() => { if (${isKilled}) pool.run(process.argv[1]); setTimeout(() => console.log(pool.pids.join()), 200); });`;
    const parent = spawn(process.execPath, ['-e', program, ENDLESS], { cwd: root });
    const exit = once(parent, 'exit');
    const pids = `${await once(parent.stdout, 'data')}`.split(',').map(Number);
    if (isKilled) parent.kill('SIGKILL');
    expect([await exit, pids.length]).toEqual([isKilled ? [null, 'SIGKILL'] : [0, null], 2]);
    await until(() => !pids.some(isAlive));
  }
});
