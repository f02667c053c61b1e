/** What a queue and its workers agree on. */
import { setTimeout as sleep } from 'node:timers/promises';
import { Z3Error } from '../../low-level/errors';
import { requireString } from '../../terms/guards/checks';
import type { Task } from '../protocol';

/** Of `JobData`. A worker refuses any other. */
export const JOB_FORMAT = 1;

export interface JobData {
  readonly format: number;
  readonly task: Task;
  /** Milliseconds that an attempt may run. The queue keeps the deadline, since clocks differ between machines. */
  readonly timeout: number | null;
}

/** Seconds for which Redis keeps a result, or a request to stop, that nobody has collected. */
export const KEEP_FOR = 3600;

/** Which queue. */
export interface QueueAddress {
  /** Such as `redis://127.0.0.1:6379`. */
  redis: string;
  /** By default `'z3-native'`. */
  name?: string;
}

/** Where the reason to stop a job is left for its worker. */
export const stopKey = (queue: string, job: string): string => `z3-native:${queue}:stop:${job}`;

/**
 * Both libraries are optional peers, so they are loaded here and nowhere sooner.
 * @internal
 */
export function connect({ redis: url, name = 'z3-native' }: QueueAddress): {
  bullmq: typeof import('bullmq');
  client: import('ioredis').Redis;
  name: string;
} {
  if (!/^rediss?:\/\//.test(requireString(url, 'the Redis URL')))
    throw new RangeError('Expected a URL that starts with redis:// or rediss://');
  let [bullmq, ioredis]: [typeof import('bullmq')?, typeof import('ioredis')?] = [];
  try {
    [bullmq, ioredis] = [require('bullmq'), require('ioredis')] as [typeof import('bullmq'), typeof import('ioredis')];
  } catch (cause) {
    throw new Z3Error('A queue needs two more packages: npm install bullmq ioredis', { code: 'load-failed', cause });
  }
  // Commands wait while Redis is away. Deadlines are kept apart from them.
  const client = new ioredis.Redis(url, {
    maxRetriesPerRequest: null,
    retryStrategy: (tries) => Math.min(100 * tries, 1000),
  });
  return { bullmq, client, name: requireString(name, "the queue's name") };
}

/** Milliseconds to wait for what a stopped job had found, and for Redis to hear of a `close`. */
export const GRACE = 1000;

export async function withinGrace(work: Promise<unknown>): Promise<void> {
  const timer = new AbortController();
  await Promise.race([work, sleep(GRACE, undefined, { signal: timer.signal })]).finally(() => timer.abort());
}
