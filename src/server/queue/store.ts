/** What a queue and its workers agree on, and keep in Redis beside BullMQ's own records. */
import type { QueueBase } from 'bullmq';
import type { Redis } from 'ioredis';
import type { StopReason } from '../../low-level/jobs';
import type { Outcome, Task } from '../protocol';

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

export type JobState =
  | { readonly is: 'missing' | 'waiting' | 'started' }
  | { readonly is: 'over'; readonly outcome: Outcome | undefined; readonly failure: string; readonly time: number };

/** The stream's time is never extended, so it holds no entry for longer, however busy the queue is. */
const EXPIRE = `redis.call('expire', KEYS[1], ARGV[1])
if redis.call('ttl', KEYS[2]) == -1 then redis.call('expire', KEYS[2], ARGV[1]) end`;

export class JobStore {
  readonly #client: Redis;
  private readonly prefix: string;
  private readonly name: string;

  constructor(client: Redis, queue: Pick<QueueBase, 'name' | 'toKey'>) {
    this.#client = client;
    this.prefix = queue.toKey('');
    this.name = queue.name;
  }

  /** Leaves out the job's text, which may be large. */
  async stateOf(id: string): Promise<JobState> {
    const fields = ['timestamp', 'processedOn', 'finishedOn', 'returnvalue', 'failedReason'];
    const [added, started, finished, value, failure] = await this.#client.hmget(this.prefix + id, ...fields);
    if (!added) return { is: 'missing' };
    if (!finished) return { is: started ? 'started' : 'waiting' };
    const time = Number(finished) - Number(started ?? finished);
    return { is: 'over', outcome: value ? JSON.parse(value) : undefined, failure: failure ?? '', time };
  }

  /**
   * BullMQ puts a result in the job's record and in the queue's stream of events. It drops the record only when a
   * later job ends, and the event only after thousands of others. This has Redis itself drop both in time.
   */
  async expire(id: string): Promise<void> {
    await this.#client.eval(EXPIRE, 2, this.prefix + id, `${this.prefix}events`, KEEP_FOR);
  }

  /** For a job that runs again. */
  async keep(id: string): Promise<void> {
    await this.#client.persist(this.prefix + id);
  }

  /** Removes what is ours of a job that BullMQ has removed. */
  async forget(id: string): Promise<void> {
    await this.#client.del(this.stopKey(id));
  }

  /** The event of a job's end holds its result. */
  async dropEvent(event: string): Promise<void> {
    await this.#client.xdel(`${this.prefix}events`, event);
  }

  /** Removes a job that has ended. BullMQ's own way fails in a worker that is closing. */
  async discard(id: string): Promise<void> {
    const { prefix } = this;
    const ended = ['completed', 'failed'].map((state) => this.#client.zrem(prefix + state, id));
    await Promise.all([...ended, this.#client.del(prefix + id, this.stopKey(id))]);
  }

  async requestStop(id: string, reason: StopReason): Promise<void> {
    await this.#client.set(this.stopKey(id), reason, 'EX', KEEP_FOR);
  }

  async stopsOf(ids: readonly string[]): Promise<(StopReason | null)[]> {
    return (await this.#client.mget(ids.map((id) => this.stopKey(id)))) as (StopReason | null)[];
  }

  /** Rejects if Redis is full or takes no writes, when no worker can start a job. It stores nothing. */
  async requireRoom(): Promise<void> {
    await this.#client.set(this.stopKey(''), '', 'XX');
  }

  private stopKey(id: string): string {
    return `z3-native:${this.name}:stop:${id}`;
  }
}
