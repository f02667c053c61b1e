import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { beforeAll, describe, expect, test } from 'vitest';
import { SolverQueue } from 'z3-native/queue';
import { pigeonhole } from '../../../bench/problems';
import { root, sleep } from '../../support/helpers';
import { ENDLESS, equals, testDispatcher, until } from '../shared';
import { kill, TestRedis } from './redis';

const store = await TestRedis.start();
const { url: redis, inspector } = store;

describe('with two workers', () => {
  let queue: SolverQueue;
  beforeAll(async () => {
    const workers = await Promise.all([store.startWorker('two'), store.startWorker('two')]);
    queue = new SolverQueue({ redis, name: 'two' });
    return () => Promise.all([queue.close(), ...workers.map(kill)]);
  });
  testDispatcher(() => queue);
});

test("a killed worker's job goes to another", async () => {
  await using queue = new SolverQueue({ redis, name: 'killed' });
  const first = await store.startWorker('killed');
  const results = Promise.all([
    queue.run(ENDLESS.replace('(check-sat)', '(set-option :timeout 1500)(check-sat)')),
    queue.run(pigeonhole(4)),
  ]);
  await until(() => store.activeIn('killed'));
  await kill(first);
  const second = await store.startWorker('killed');
  expect((await results).map(({ answers }) => answers)).toEqual([['unknown'], ['unsat']]);
  second.kill('SIGTERM');
  expect(await once(second, 'exit')).toEqual([0, null]);
});

test('a job that outlives all its attempts fails', async () => {
  await using queue = new SolverQueue({ redis, name: 'doomed', attempts: 2 });
  const result = queue.run(ENDLESS).catch(({ code }) => code);
  for (const attempt of [1, 2]) {
    const worker = await store.startWorker('doomed');
    await until(
      async () =>
        (await inspector.hget(`bull:doomed:${await inspector.lindex('bull:doomed:active', 0)}`, 'ats')) ===
        `${attempt}`,
    );
    await kill(worker);
  }
  const last = await store.startWorker('doomed');
  expect(await result).toBe('crashed');
  await kill(last);
});

test('no job is lost when Redis restarts empty', async () => {
  await using queue = new SolverQueue({ redis, name: 'restart' });
  const worker = await store.startWorker('restart');
  const slow = ENDLESS.replace('(check-sat)', '(set-option :timeout 700)(check-sat)');
  const before = [slow, equals(1), equals(2)].map((text) => queue.run(text));
  await until(() => store.activeIn('restart'));
  await kill(store.server);
  const during = queue.run(equals(3));
  expect(await queue.run(equals(4), { timeout: 100 })).toMatchObject({ answers: ['unknown'], stopped: 'timeout' });
  await store.restart();
  expect((await Promise.all([...before, during])).map(({ checks }) => checks[0].model?.x)).toEqual([
    undefined,
    1,
    2,
    3,
  ]);
  await kill(worker);
});

test('a full queue refuses, and closing takes its jobs back', async () => {
  const queue = new SolverQueue({ redis, name: 'full', maxQueue: 2 });
  const codes = [0, 1, 2].map((i) => queue.run(equals(i)).catch(({ code }) => code));
  expect(await codes[2]).toBe('queue-full');
  await queue.close();
  expect([await Promise.all(codes), await inspector.llen('bull:full:wait')]).toEqual([
    ['closed', 'closed', 'queue-full'],
    0,
  ]);
});

test('a worker runs the stored jobs of format 1, and refuses a later format', async () => {
  const [worker, raw] = [await store.startWorker('formats'), new Queue('formats', { connection: inspector })];
  const lines = readFileSync(join(root, 'test/server/formats/jobs-1.jsonl'), 'utf8').trim().split('\n');
  const stored = lines.map((line) => JSON.parse(line));
  const outcomes = [...stored, { ...stored[0], format: 2 }].map(async (data) => {
    const { id = '' } = await raw.add('solve', data, { attempts: 1 });
    while (!(await raw.getJob(id))?.returnvalue) await sleep(20);
    return (await raw.getJob(id))?.returnvalue;
  });
  expect(await Promise.all(outcomes)).toMatchObject([
    { result: { answers: ['sat'], checks: [{ backend: 'z3', model: { x: 5 } }] } },
    { result: { answers: ['sat'], checks: [{ backend: 'yices' }] } },
    { result: { problem: expect.stringContaining('(assert (< 4 x 6))'), atoms: expect.any(Array) } },
    { failure: { code: 'unsupported' } },
  ]);
  await Promise.all([raw.close(), kill(worker)]);
});
