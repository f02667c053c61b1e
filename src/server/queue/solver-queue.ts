import { randomUUID } from 'node:crypto';
import type { Queue, QueueEvents } from 'bullmq';
import { requireOptions } from '../../lanes/operation';
import { Z3Error } from '../../low-level/errors';
import type { StopReason } from '../../low-level/jobs';
import { requireInteger } from '../../terms/guards/checks';
import { Dispatcher, type Submission } from '../dispatcher';
import { JobWatch } from '../events';
import { type Outcome, type Task, toFailure, UNSTARTED } from '../protocol';
import { type QueueAddress, requireAddress } from './address';
import { Connection } from './connection';
import { GRACE, withinGrace } from './grace';
import { JOB_FORMAT, type JobData, JobStore, KEEP_FOR } from './store';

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
  /** Undefined once the caller has heard. The job stays until Redis has nothing of it. */
  caller?: { resolve(outcome: Outcome): void; reject(error: Error): void; readonly watch: JobWatch | undefined };
  /** One look at a time, so that a job is never added twice. */
  turn: Promise<void>;
  isDue: boolean;
  additions: number;
  stopped?: StopReason;
  giveUp?: NodeJS.Timeout;
  /** Whether Redis has answered since it was stopped. */
  wasHeard?: boolean;
}

/** Milliseconds between looks at every job. Events tell sooner, but are lost with a connection. */
const POLL = 1000;

const PARTS_AT_ONCE = 64;

/** How many events Redis keeps. They only save a wait, and each may hold a result. */
const MAX_EVENTS = 1000;

/**
 * A pool's interface across machines: jobs wait in Redis for `z3-native worker` processes. It needs
 * the packages `bullmq` and `ioredis`, and keeps Node alive until it is closed.
 *
 * @example
 * await using queue = new SolverQueue({ redis: 'redis://127.0.0.1:6379' });
 * const { answers } = await queue.run(text, { timeout: 60_000 });
 */
export class SolverQueue extends Dispatcher {
  private readonly connection: Connection;
  /** Private for JavaScript too, since they hold the password. */
  readonly #queue: Queue<JobData, Outcome>;
  readonly #events: QueueEvents;
  private readonly store: JobStore;
  private readonly maxQueue: number;
  private readonly attempts: number;
  private readonly pending = new Map<string, Pending>();
  private readonly idPrefix = randomUUID();
  private submissions = 0;
  private readonly poller: NodeJS.Timeout;
  /** Additions go one at a time, or a burst would all find the queue empty. */
  private admission: Promise<unknown> = Promise.resolve();
  /** Whether Redis refused a write at the last poll. */
  private seemsFull = false;
  private closing: Promise<void> | undefined;

  constructor(options: QueueOptions) {
    super();
    const destination = requireAddress(options);
    const known = ['redis', 'name', 'maxQueue', 'attempts', 'onError'];
    const { maxQueue = 1000, attempts = 3, onError } = requireOptions(options, known);
    this.maxQueue = requireInteger(maxQueue, 'maxQueue', 1);
    this.attempts = requireInteger(attempts, 'attempts', 1);
    const onRefusal = (refusal: Z3Error): void => {
      for (const id of this.pending.keys()) this.fail(id, refusal);
    };
    this.connection = new Connection(destination, { onError, onRefusal });
    const { bullmq, name } = destination;
    const { client: connection, report } = this.connection;
    try {
      const streams = { events: { maxLen: MAX_EVENTS } };
      this.#queue = new bullmq.Queue<JobData, Outcome>(name, { connection, streams }).on('error', report);
      this.#events = new bullmq.QueueEvents(name, { connection }).on('error', report);
    } catch (error) {
      this.connection.close();
      throw error;
    }
    this.store = new JobStore(connection, this.#queue);
    for (const ending of ['completed', 'failed'] as const)
      this.#events.on(ending, ({ jobId }: { jobId: string }, event: string) => {
        if (!jobId.startsWith(this.idPrefix)) return;
        this.look(jobId);
        this.store.dropEvent(event).catch(report);
      });
    this.poller = setInterval(() => this.poll(), POLL);
  }

  /** @internal */
  protected get width(): number {
    return Math.min(PARTS_AT_ONCE, this.maxQueue);
  }

  /** @internal */
  submit(task: Task, remaining: () => number): Submission {
    const id = `${this.idPrefix}-${++this.submissions}`;
    const outcome = new Promise<Outcome>((resolve, reject) => {
      const caller = { resolve, reject, watch: JobWatch.start('queue', task) };
      this.pending.set(id, { task, remaining, caller, turn: Promise.resolve(), isDue: false, additions: 0 });
    });
    const { refusal } = this.connection;
    if (refusal) this.fail(id, refusal);
    else this.look(id);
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
      this.fail(id, new Z3Error('The queue was closed', { code: 'closed' }));
      this.look(id);
      return job.turn;
    });
    if (!this.connection.outage) await withinGrace(Promise.all(turns));
    await withinGrace(Promise.all([this.#events.close(), this.#queue.close()]));
    this.connection.close();
  }

  private async poll(): Promise<void> {
    if (this.pending.size === 0 || this.connection.outage) return;
    for (const id of this.pending.keys()) this.look(id);
    this.seemsFull = await this.store.requireRoom().then(
      () => false,
      () => true,
    );
  }

  /** Tells the caller, unless it has heard already. */
  private settle(job: Pending, end: Outcome | Error): void {
    const { caller } = job;
    job.caller = undefined;
    clearTimeout(job.giveUp);
    if (end instanceof Error) caller?.reject(end);
    else caller?.resolve(end);
    caller?.watch?.end(end instanceof Error ? { failure: toFailure(end) } : end, job.stopped);
  }

  /** Rejects a job, and takes it back from Redis when that is possible. */
  private fail(id: string, error: Error): void {
    const job = this.pending.get(id);
    if (!job?.caller) return;
    this.settle(job, error);
    this.stop(id, 'canceled');
  }

  private stop(id: string, reason: StopReason): void {
    const job = this.pending.get(id);
    if (!job || job.stopped) return;
    job.stopped = reason;
    const giveUp = (): void => {
      const outage = this.connection.outage ?? (job.wasHeard ? undefined : 'Redis does not answer');
      this.settle(job, { ...UNSTARTED, ...(outage && { outage }) });
      if (job.additions === 0) this.pending.delete(id);
    };
    if (!job.caller || this.connection.outage) giveUp();
    else job.giveUp = setTimeout(giveUp, GRACE);
    this.look(id);
  }

  private look(id: string): void {
    const job = this.pending.get(id);
    if (!job || job.isDue) return;
    job.isDue = true;
    job.turn = job.turn.then(async () => {
      job.isDue = false;
      try {
        if (this.pending.has(id) && (await this.advance(id, job))) this.pending.delete(id);
      } catch (error) {
        // Otherwise Redis is loading or away, and the next look tries again.
        const failure = error instanceof Z3Error ? error : this.connection.refusalIn(error);
        if (failure) this.fail(id, failure);
      }
    });
  }

  /** Takes a job's next step. Returns whether it is over. */
  private async advance(id: string, job: Pending): Promise<boolean> {
    const state = job.additions > 0 ? await this.store.stateOf(id) : ({ is: 'missing' } as const);
    job.wasHeard = job.stopped !== undefined;
    if (state.is === 'over') {
      job.caller?.watch?.begin(state.time);
      const crash = `The job failed ${this.attempts} times: ${state.failure}`;
      this.settle(job, state.outcome ?? new Z3Error(crash, { code: 'crashed' }));
      return this.remove(id);
    }
    if (job.stopped) {
      // A job that a worker holds cannot be removed. It removes one itself whose result nobody wants.
      if (job.additions > 0 && !(await this.remove(id))) {
        await this.store.requestStop(id, job.caller ? job.stopped : 'canceled');
        if (job.caller || !(await this.remove(id))) return false;
      }
      this.settle(job, UNSTARTED);
      return true;
    }
    if (state.is === 'waiting' && this.seemsFull) await this.store.requireRoom();
    if (state.is !== 'missing') return false;
    // Either it is new, or Redis has lost it.
    if (job.additions === this.attempts)
      throw new Z3Error(`Redis lost the job ${this.attempts} times`, { code: 'crashed' });
    const added = this.admission.then(() => this.add(id, job));
    this.admission = added.catch(() => {});
    await added;
    return false;
  }

  private async remove(id: string): Promise<boolean> {
    if ((await this.#queue.remove(id)) === 0) return false;
    await this.store.forget(id);
    return true;
  }

  private async add(id: string, job: Pending): Promise<void> {
    if (job.additions === 0 && (await this.#queue.getWaitingCount()) >= this.maxQueue)
      throw new Z3Error(`The queue is full: ${this.maxQueue} jobs are waiting already`, { code: 'queue-full' });
    if (job.stopped) return;
    const [timeout, keep] = [job.remaining(), { age: KEEP_FOR }];
    const data = { format: JOB_FORMAT, task: job.task, timeout: timeout === Infinity ? null : timeout };
    job.additions++;
    try {
      await this.#queue.add('solve', data, {
        jobId: id,
        attempts: this.attempts,
        removeOnComplete: keep,
        removeOnFail: keep,
      });
    } catch (cause) {
      if (cause instanceof RangeError) throw new Z3Error('The job is too large to send', { code: 'limit', cause });
      throw cause;
    }
  }
}
