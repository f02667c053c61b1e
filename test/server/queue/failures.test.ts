/** What a queue says, and leaves behind, when Redis or its address is at fault. */
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { Queue } from 'bullmq';
import { expect, test } from 'vitest';
import { type JobEvent, QueueWorker, SolverQueue } from 'z3-native/queue';
import { freePort, root, runCommand, runProgram, sleep } from '../../support/helpers';
import { ENDLESS, equals, until } from '../shared';
import { kill, TestRedis } from './redis';

const PASSWORD = 'open-sesame';
const redis = await TestRedis.start(PASSWORD);
const { url, inspector } = redis;
const printed = (value: unknown) => inspect(value, { depth: null, showHidden: true });

test('a wrong or missing password rejects with the reason, which does not show it', async () => {
  const heard: Error[] = [];
  const address = { redis: url.replace(PASSWORD, 'shut-sesame'), onError: (error: Error) => heard.push(error) };
  await using queue = new SolverQueue(address);
  await using anonymous = new SolverQueue({ redis: url.replace(/:[^/]*@/, '') });
  await using worker = new QueueWorker({ ...address, size: 1 });
  const calls = [queue.run(equals(1)), queue.conquer(equals(1)), worker.ready(), anonymous.run(equals(1))];
  const errors = await Promise.all(calls.map((call) => call.catch((error) => error)));
  errors.push(await queue.run(equals(1), { timeout: 1 }).catch((error) => error));
  expect(errors.map(({ code, message }) => `${code} ${/WRONGPASS|NOAUTH/.exec(message)}`)).toEqual(
    ['WRONGPASS', 'WRONGPASS', 'WRONGPASS', 'NOAUTH', 'WRONGPASS'].map((reason) => `refused ${reason}`),
  );
  expect(heard.length).toBeGreaterThan(0);
  expect(printed([errors, heard])).not.toContain('sesame');
  expect(inspect([queue, worker], { depth: null })).not.toContain('sesame');

  const command = [join(root, 'dist/cli.js'), 'worker'];
  const refused = await runCommand(process.execPath, command, { env: { Z3_NATIVE_REDIS: address.redis } });
  const misspelt = await runCommand(process.execPath, [...command, '--redis', url, `--rdis=${url}`]);
  expect([refused.code, refused.stderr, misspelt.code]).toEqual([5, expect.stringContaining('WRONGPASS'), 2]);
  expect(printed([refused, misspelt])).not.toContain('sesame');
});

test('a constructor that throws shows no password, and leaves nothing open', async () => {
  const program = `const { SolverQueue, QueueWorker } = require('z3-native/queue');
    const redis = process.env.URL;
    const bad = [redis, { redis: new URL(redis) }, { redis: { password: 'sesame' } }, { redis: redis + '0000' },
      { redis: redis.replace('open-', 'a%') }, { redis: 'redis://127.0.0.1:1/sesame@127.0.0.1' }, { redis, name: redis },
      { redis, name: '' }, { redis, name: 7 }, { redis, onError: 'loudly' }, { redis, size: 0 }, { redis: redis + '?keyPrefix=a' }];
    for (const options of bad)
      for (const Class of [SolverQueue, QueueWorker])
        try { new Class(options); } catch (error) { console.log('thrown', error); }`;
  const { code, stdout, stderr } = await runProgram(program, { URL: url });
  // The program's own text is not in a stack trace.
  expect([code, stdout.match(/^thrown/gm)?.length, stdout.includes('sesame'), stderr]).toEqual([0, 24, false, '']);
});

test('a full Redis rejects new and waiting jobs, and later ones run', async () => {
  await using queue = new SolverQueue({ redis: url, name: 'full' });
  const waiting = queue.run(equals(1)).catch((error) => error);
  await until(() => inspector.llen('bull:full:wait'));
  await inspector.config('SET', 'maxmemory', '1');
  const errors = await Promise.all([waiting, queue.run(equals(2)).catch((error) => error)]);
  await inspector.config('SET', 'maxmemory', '0');
  expect(errors).toMatchObject(Array(2).fill({ code: 'refused', message: expect.stringContaining('OOM') }));
  await using _ = new QueueWorker({ redis: url, name: 'full', size: 1 });
  expect((await queue.run(equals(3))).checks[0].model).toEqual({ x: 3 });
  await until(async () => (await redis.keysOfJobs('full')).length === 0);
});

test('a call that times out says whether Redis was the cause', async () => {
  await using absent = new SolverQueue({ redis: `redis://127.0.0.1:${await freePort()}` });
  const outage = expect.stringContaining('ECONNREFUSED');
  expect(await absent.run(equals(1), { timeout: 300 })).toMatchObject({ stopped: 'timeout', outage });
  expect(await absent.conquer(equals(1), { timeout: 100 })).toMatchObject({ reason: 'timeout', outage });

  await using idle = new SolverQueue({ redis: url, name: 'idle' });
  const unserved = idle.run(equals(1), { timeout: 1500 });
  expect(await unserved).not.toHaveProperty('outage');
  redis.server.kill('SIGSTOP');
  const frozen = await idle.run(equals(1), { timeout: 50 }).finally(() => redis.server.kill('SIGCONT'));
  expect(frozen.outage).toBe('Redis does not answer');
});

test('closing while Redis is away lets Node exit', async () => {
  const program = `const { SolverQueue, QueueWorker } = require('z3-native/queue');
    const both = [new SolverQueue({ redis: process.env.URL }), new QueueWorker({ redis: process.env.URL, size: 1 })];
    const call = both[0].run('(check-sat)').catch(({ code }) => code);
    await sleep(200);
    await Promise.all(both.map((each) => each.close()));
    console.log(await call);`;
  const env = { URL: `redis://127.0.0.1:${await freePort()}` };
  expect(await runProgram(program, env)).toEqual({ code: 0, stdout: 'closed\n', stderr: '' });
});

test('Redis drops by itself a result that nobody collects, and has none that was collected', async () => {
  await using _ = new QueueWorker({ redis: url, name: 'kept', size: 1 });
  const events = async () => JSON.stringify(await inspector.xrange('bull:kept:events', '-', '+'));
  await using queue = new SolverQueue({ redis: url, name: 'kept' });
  await queue.run(equals(1));
  await queue.run(equals(24681357));
  await expect.poll(events, { timeout: 60_000 }).not.toContain('24681357');

  const raw = new Queue('kept', { connection: inspector });
  const task = { kind: 'run', text: equals(13572468), options: {} };
  const { id } = await raw.add('solve', { format: 1, task, timeout: null });
  await until(async () => (await events()).includes('13572468'));
  for (const key of [id, 'events'])
    expect(await inspector.ttl(`bull:kept:${key}`)).toSatisfy((ttl) => ttl > 0 && ttl <= 3600);
  // Later jobs do not put the stream's end off.
  await inspector.expire('bull:kept:events', 1000);
  await queue.run(equals(2));
  expect(await inspector.ttl('bull:kept:events')).toBeLessThanOrEqual(1000);
  await raw.close();
});

test('a worker removes the running job of a client that has closed', async () => {
  await using _ = new QueueWorker({ redis: url, name: 'left', size: 1 });
  const queue = new SolverQueue({ redis: url, name: 'left' });
  const code = queue.run(ENDLESS).catch(({ code }) => code);
  await until(() => redis.activeIn('left'));
  await queue.close();
  expect(await code).toBe('closed');
  await expect.poll(() => redis.keysOfJobs('left'), { timeout: 60_000 }).toEqual([]);
});

test("SIGTERM to a worker's whole group, even with npm's echo, lets its job finish", async () => {
  const worker = await redis.startWorker('group');
  await using queue = new SolverQueue({ redis: url, name: 'group', attempts: 1 });
  const events: JobEvent[] = [];
  const hear = (event: unknown) => events.push(event as JobEvent);
  subscribe('z3-native:job', hear);
  const result = queue.run(`${ENDLESS.replace('(check-sat)', '(set-option :timeout 1500)(check-sat)')}(echo "end")`);
  await until(() => redis.activeIn('group'));
  const exit = once(worker, 'exit');
  process.kill(-(worker.pid as number), 'SIGTERM');
  await sleep(20);
  worker.kill('SIGTERM');
  expect([(await result).output, await exit]).toEqual(['unknown\nend\n', [0, null]]);
  unsubscribe('z3-native:job', hear);
  expect(events).toMatchObject([{ source: 'queue', kind: 'run', answer: 'unknown', wait: expect.any(Number) }]);
  expect(events[0].time).toBeGreaterThan(1000);
  await kill(worker);
});
