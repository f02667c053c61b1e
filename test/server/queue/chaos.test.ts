/** Jobs with known, distinct answers, while workers, Redis and callers fail. `JOBS` and `SEED` make other runs. */
import type { ChildProcess } from 'node:child_process';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SolverQueue } from 'z3-native/queue';
import { sleep } from '../../support/helpers';
import { seeded } from '../../support/random';
import { ENDLESS, until } from '../shared';
import { kill, TestRedis } from './redis';

const JOBS = Number(process.env.JOBS ?? 240);
const SEED = Number(process.env.SEED ?? 1);
const JOBS_PER_FAULT = 24;
const CALLERS = 12;
const NAME = 'chaos';

/** The living processes of some groups. */
function membersOf(groups: readonly (number | undefined)[]): number[] {
  return readdirSync('/proc').flatMap((entry) => {
    try {
      const [state, , group] = readFileSync(`/proc/${Number(entry)}/stat`, 'utf8')
        .split(') ')[1]
        .split(' ');
      return state !== 'Z' && groups.includes(Number(group)) ? [Number(entry)] : [];
    } catch {
      return [];
    }
  });
}

/** It may have ended by itself. */
function signal(pid: number, name: NodeJS.Signals) {
  try {
    process.kill(pid, name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}

test(
  'every job settles once, with its own answer or a documented error, and nothing is left',
  async () => {
    const [plans, dice] = [seeded(SEED), seeded(-SEED)];
    const redis = await TestRedis.start();
    const counts: Record<string, number> = {};
    const count = (what: string) => {
      counts[what] = (counts[what] ?? 0) + 1;
    };
    const groups: (number | undefined)[] = [];
    const hire = async () => {
      const worker = await redis.startWorker(NAME);
      groups.push(worker.pid);
      return worker;
    };
    const workers = await Promise.all([hire(), hire()]);
    const retire = async (worker: ChildProcess) => {
      signal(-(worker.pid as number), 'SIGTERM');
      expect(await once(worker, 'exit')).toEqual([0, null]);
    };
    const freeze = async (pid: number, time: number) => {
      signal(pid, 'SIGSTOP');
      await sleep(time);
      signal(pid, 'SIGCONT');
    };

    const faults: Record<string, (i: number) => Promise<unknown>> = {
      async 'worker killed'(i) {
        await kill(workers[i]);
        workers[i] = await hire();
      },
      async 'worker terminated'(i) {
        const leaving = workers[i];
        workers[i] = await hire();
        await retire(leaving);
      },
      // For longer than its locks last.
      'worker frozen': (i) => freeze(-(workers[i].pid as number), 1800),
      async 'solver killed'(i) {
        for (const pid of membersOf([workers[i].pid])) if (pid !== workers[i].pid) signal(pid, 'SIGKILL');
      },
      async 'Redis restarted empty'() {
        await redis.restart();
      },
      async 'Redis restarted with its data'() {
        const ended = once(redis.server, 'exit');
        await redis.inspector.config('SET', 'save', '3600 1000000');
        redis.server.kill('SIGTERM');
        await ended;
        await redis.restart();
      },
      'Redis frozen': () => freeze(redis.server.pid as number, 300),
      'connections cut': () => redis.inspector.client('KILL', 'TYPE', 'normal'),
    };

    const queues = [0, 1].map(() => new SolverQueue({ redis: redis.url, name: NAME }));
    const wrong: string[] = [];
    const call = async (n: number) => {
      const plan = plans.pick(['abort', 'abort a search', 'time out', ...Array<string>(17).fill('plain')]);
      const [backend, queue, delay] = [plans.pick(['z3', 'yices'] as const), plans.pick(queues), plans.below(400)];
      const isEndless = plan === 'abort a search' || plan === 'time out';
      const text = `(declare-const x Int)(assert (= (+ x 1) ${n + 1}))(echo "${n}")(check-sat)${isEndless ? `(reset)${ENDLESS}` : ''}`;
      const stop = plan.startsWith('abort') ? AbortSignal.timeout(delay) : undefined;
      try {
        const result = await queue.run(text, {
          backend,
          signal: stop,
          timeout: plan === 'time out' ? delay : undefined,
        });
        const isOwn = result.output.startsWith(`${n}\nsat\n`) && result.checks[0].model?.x === n;
        const isCutShort = plan === 'time out' && result.stopped === 'timeout' && result.answers[1] === 'unknown';
        // The time can run out at any point of the first check too.
        const isPartial = new RegExp(`^(${n}\n)?(sat|unknown)\nunknown\n$`).test(result.output);
        const isRight = isEndless
          ? isCutShort && isPartial && [n, undefined].includes(result.checks[0].model?.x as number)
          : isOwn && result.stopped === undefined;
        if (!isRight) wrong.push(`job ${n} (${plan}) got ${JSON.stringify(result)}`);
        count(isEndless ? 'timed out' : 'answered');
      } catch (error) {
        const { code } = error as { code?: string };
        if (stop?.aborted && error === stop.reason) count('aborted');
        else if (code === 'crashed' || (code === 'timeout' && plan === 'time out')) count(`rejected: ${code}`);
        else wrong.push(`job ${n} (${plan}) threw ${error}`);
      }
    };

    let [started, events] = [0, 0];
    const hear = () => void events++;
    subscribe('z3-native:job', hear);
    // Jobs are let in as the faults go by, so that every fault meets some.
    let admitted = JOBS_PER_FAULT;
    const callers = Array.from({ length: CALLERS }, async () => {
      while (started < JOBS) await (started < admitted ? call(started++) : sleep(5));
    });
    for (let deck: string[] = []; admitted < JOBS + JOBS_PER_FAULT; admitted += JOBS_PER_FAULT) {
      await until(() => started >= Math.min(JOBS, admitted - JOBS_PER_FAULT / 2));
      if (deck.length === 0) deck = Object.keys(faults);
      const [fault] = deck.splice(dice.below(deck.length), 1);
      await faults[fault](dice.below(workers.length));
      count(fault);
    }
    await Promise.all(callers);
    expect(wrong).toEqual([]);

    await expect.poll(() => redis.keysOfJobs(NAME), { timeout: 60_000 }).toEqual([]);
    await Promise.all([...queues.map((queue) => queue.close()), ...workers.map(retire)]);
    unsubscribe('z3-native:job', hear);
    await expect.poll(() => membersOf(groups), { timeout: 60_000 }).toEqual([]);
    await expect.poll(() => redis.connections(), { timeout: 60_000 }).toBe(0);
    if (process.env.JOBS) console.log(counts);
    // One whose timeout is 0 is never submitted.
    expect(events).toBeLessThanOrEqual(JOBS);
    expect(events).toBeGreaterThanOrEqual(JOBS - (counts['timed out'] ?? 0));
    expect(counts.answered).toBeGreaterThan(0.7 * JOBS);
  },
  300_000 + 1000 * JOBS,
);
