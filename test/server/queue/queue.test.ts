/** Real workers and a real Redis, which the test starts on loopback. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { SolverQueue } from 'z3-native/queue';
import { pigeonhole } from '../../../bench/problems';
import { freePort, root, scratchFolder, sleep } from '../../support/helpers';
import { ENDLESS, equals, testDispatcher, until } from '../shared';

const folder = scratchFolder();
const children = new Set<ChildProcess>();
let [port, redis] = [0, ''];
let server: ChildProcess;
let inspector: Redis;

async function start(command: string, args: string[], readyText: string) {
  const child = spawn(command, args, { cwd: folder, stdio: ['ignore', 'pipe', 'ignore'] });
  children.add(child);
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => `${chunk}`.includes(readyText) && resolve(child));
    child.on('error', reject).on('exit', () => reject(new Error(`${command} ended`)));
  });
  return child;
}

async function kill(child: ChildProcess) {
  children.delete(child);
  if (child.kill('SIGKILL')) await once(child, 'exit');
}

const startRedis = async () => {
  server = await start('redis-server', ['--bind', '127.0.0.1', '--port', `${port}`, '--save', ''], 'Ready to accept');
};

const startWorker = (name: string) =>
  start(
    process.execPath,
    [join(root, 'dist/cli.js'), 'worker', '--redis', redis, '--name', name, '--size', '1', '--stall-timeout', '1000'],
    'ready',
  );

const activeIn = (name: string) => inspector.llen(`bull:${name}:active`);

beforeAll(async () => {
  port = await freePort();
  redis = `redis://127.0.0.1:${port}`;
  await startRedis();
  inspector = new Redis(redis, { maxRetriesPerRequest: null }).on('error', () => {});
});

afterAll(async () => {
  inspector.disconnect();
  await Promise.all([...children].map(kill));
});

describe('with two workers', () => {
  let queue: SolverQueue;
  beforeAll(async () => {
    const workers = await Promise.all([startWorker('two'), startWorker('two')]);
    queue = new SolverQueue({ redis, name: 'two' });
    return () => Promise.all([queue.close(), ...workers.map(kill)]);
  });
  testDispatcher(() => queue);
});

test("a killed worker's job goes to another", async () => {
  await using queue = new SolverQueue({ redis, name: 'killed' });
  const first = await startWorker('killed');
  const results = Promise.all([
    queue.run(ENDLESS.replace('(check-sat)', '(set-option :timeout 1500)(check-sat)')),
    queue.run(pigeonhole(4)),
  ]);
  await until(() => activeIn('killed'));
  await kill(first);
  const second = await startWorker('killed');
  expect((await results).map(({ answers }) => answers)).toEqual([['unknown'], ['unsat']]);
  second.kill('SIGTERM');
  expect(await once(second, 'exit')).toEqual([0, null]);
});

test('a job that outlives all its attempts fails', async () => {
  await using queue = new SolverQueue({ redis, name: 'doomed', attempts: 2 });
  const result = queue.run(ENDLESS).catch(({ code }) => code);
  for (const attempt of [1, 2]) {
    const worker = await startWorker('doomed');
    await until(
      async () =>
        (await inspector.hget(`bull:doomed:${await inspector.lindex('bull:doomed:active', 0)}`, 'ats')) ===
        `${attempt}`,
    );
    await kill(worker);
  }
  const last = await startWorker('doomed');
  expect(await result).toBe('crashed');
  await kill(last);
});

test('no job is lost when Redis restarts empty', async () => {
  await using queue = new SolverQueue({ redis, name: 'restart' });
  const worker = await startWorker('restart');
  const slow = ENDLESS.replace('(check-sat)', '(set-option :timeout 700)(check-sat)');
  const before = [slow, equals(1), equals(2)].map((text) => queue.run(text));
  await until(() => activeIn('restart'));
  await kill(server);
  const during = queue.run(equals(3));
  expect(await queue.run(equals(4), { timeout: 100 })).toMatchObject({ answers: ['unknown'], stopped: 'timeout' });
  await startRedis();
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
  const [worker, raw] = [await startWorker('formats'), new Queue('formats', { connection: inspector })];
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
