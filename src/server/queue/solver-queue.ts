import { randomUUID } from 'node:crypto';
import type { Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import { requireOptions } from '../../lanes/operation';
import { Z3Error } from '../../low-level/errors';
import type { StopReason } from '../../low-level/jobs';
import { requireInteger } from '../../terms/guards/checks';
import { Dispatcher, type Submission } from '../dispatcher';
import { type Outcome, type Task, UNSTARTED } from '../protocol';
import { connect, GRACE, JOB_FORMAT, type JobData, KEEP_FOR, type QueueAddress, stopKey, withinGrace } from './redis';

/** How to make a queue. */
export interface QueueOptions extends QueueAddress {
  /** How many jobs may wait for a worker, counting those of other clients. By default 1000. */
  maxQueue?: number;
  /** How many times a job may start, if its workers die. By default 3. */
  attempts?: number;
  /** Hears of lost connections, which are made again. */
  onError?(error: Error): void;
}

interface Pending {
  readonly task: Task;
  remaining(): number;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
  /** One look at a time, so that a job is never added twice. */
  turn: Promise<void>;
  isDue: boolean;
  additions: number;
  stopped?: StopReason;
  giveUp?: NodeJS.Timeout;
}

/** Milliseconds between looks at every job. Events tell sooner, but are lost with a connection. */
const POLL = 1000;

const PARTS_AT_ONCE = 64;

/**
 * A pool's interface across machines: jobs wait in Redis for `z3-native worker` processes. It needs
 * the packages `bullmq` and `ioredis`, and keeps Node alive until it is closed.
 *
 * @example
 * await using queue = new SolverQueue({ redis: 'redis://127.0.0.1:6379' });
 * const { answers } = await queue.run(text, { timeout: 60_000 });
 */
export class SolverQueue extends Dispatcher {
  private readonly client: Redis;
  private readonly queue: Queue<JobData, Outcome>;
  private readonly events: QueueEvents;
  private readonly maxQueue: number;
  private readonly attempts: number;
  private readonly pending = new Map<string, Pending>();
  private readonly poller: NodeJS.Timeout;
  /** Additions go one at a time, or a burst would all find the queue empty. */
  private admission: Promise<unknown> = Promise.resolve();
  private closing: Promise<void> | undefined;

  constructor(options: QueueOptions) {
    super();
    const {
      maxQueue = 1000,
      attempts = 3,
      onError = () => {},
    } = requireOptions(options, ['redis', 'name', 'maxQueue', 'attempts', 'onError']);
    this.maxQueue = requireInteger(maxQueue, 'maxQueue', 1);
    this.attempts = requireInteger(attempts, 'attempts', 1);
    const { bullmq, client, name } = connect(options);
    this.client = client.on('error', onError);
    this.queue = new bullmq.Queue<JobData, Outcome>(name, { connection: client }).on('error', onError);
    this.events = new bullmq.QueueEvents(name, { connection: client }).on('error', onError);
    for (const event of ['completed', 'failed'] as const)
      this.events.on(event, ({ jobId }: { jobId: string }) => this.look(jobId));
    this.poller = setInterval(() => {
      for (const id of this.pending.keys()) this.look(id);
    }, POLL);
  }

  /** @internal */
  protected get width(): number {
    return Math.min(PARTS_AT_ONCE, this.maxQueue);
  }

  /** @internal */
  submit(task: Task, remaining: () => number): Submission {
    const id = randomUUID();
    const outcome = new Promise<Outcome>((resolve, reject) => {
      this.pending.set(id, { task, remaining, resolve, reject, turn: Promise.resolve(), isDue: false, additions: 0 });
    });
    this.look(id);
    return { outcome, stop: (reason) => this.stop(id, reason) };
  }

  close(): Promise<void> {
    this.closing ??= this.disconnect();
    return this.closing;
  }

  private async disconnect(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.poller);
    const turns = Array.from(this.pending, ([id, job]) => {
      job.reject(new Z3Error('The queue was closed', { code: 'closed' }));
      this.stop(id, 'canceled');
      clearTimeout(job.giveUp);
      return job.turn;
    });
    await withinGrace(Promise.all(turns));
    await withinGrace(Promise.allSettled([this.events.close(), this.queue.close()]));
    this.client.disconnect();
  }

  private stop(id: string, reason: StopReason): void {
    const job = this.pending.get(id);
    if (!job || job.stopped) return;
    job.stopped = reason;
    job.giveUp = setTimeout(() => job.resolve(UNSTARTED), GRACE);
    this.look(id);
  }

  private look(id: string): void {
    const job = this.pending.get(id);
    if (!job || job.isDue) return;
    job.isDue = true;
    job.turn = job.turn.then(async () => {
      job.isDue = false;
      try {
        if (!this.pending.has(id) || !(await this.advance(id, job))) return;
      } catch (error) {
        // Redis may be loading or away; the next look tries again.
        if (!(error instanceof Z3Error)) return;
        job.reject(error);
      }
      clearTimeout(job.giveUp);
      this.pending.delete(id);
    });
  }

  /** Takes a job's next step. Returns whether it is over. */
  private async advance(id: string, job: Pending): Promise<boolean> {
    const stored = job.additions > 0 ? await this.queue.getJob(id) : undefined;
    if (stored?.finishedOn) {
      if (stored.returnvalue) job.resolve(stored.returnvalue);
      else
        job.reject(new Z3Error(`The job failed ${this.attempts} times: ${stored.failedReason}`, { code: 'crashed' }));
      await this.queue.remove(id);
      return true;
    }
    if (job.stopped) {
      if (stored) await this.client.set(stopKey(this.queue.name, id), job.stopped, 'EX', KEEP_FOR);
      // A job that a worker holds cannot be removed, and ends by the key.
      if (stored && (await this.queue.remove(id)) === 0) return false;
      job.resolve(UNSTARTED);
      return true;
    }
    if (stored) return false;
    // Either it is new, or Redis has lost it.
    if (job.additions === this.attempts)
      throw new Z3Error(`Redis lost the job ${this.attempts} times`, { code: 'crashed' });
    const added = this.admission.then(() => this.add(id, job));
    this.admission = added.catch(() => {});
    await added;
    return false;
  }

  private async add(id: string, job: Pending): Promise<void> {
    if (job.additions === 0 && (await this.queue.getWaitingCount()) >= this.maxQueue)
      throw new Z3Error(`The queue is full: ${this.maxQueue} jobs are waiting already`, { code: 'queue-full' });
    const [timeout, keep] = [job.remaining(), { age: KEEP_FOR }];
    const data = { format: JOB_FORMAT, task: job.task, timeout: timeout === Infinity ? null : timeout };
    job.additions++;
    await this.queue.add('solve', data, {
      jobId: id,
      attempts: this.attempts,
      removeOnComplete: keep,
      removeOnFail: keep,
    });
  }
}
