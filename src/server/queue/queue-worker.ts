import type { Job, Worker } from 'bullmq';
import { MAX_DELAY, requireOptions } from '../../lanes/operation';
import { UnsupportedError, Z3Error } from '../../low-level/errors';
import { requireInteger } from '../../terms/guards/checks';
import type { Submission } from '../dispatcher';
import { type PoolOptions, type PoolStats, SolverPool } from '../pool/solver-pool';
import { type Outcome, toFailure } from '../protocol';
import { type QueueAddress, requireAddress } from './address';
import { Connection } from './connection';
import { withinGrace } from './grace';
import { JOB_FORMAT, type JobData, JobStore } from './store';

/** How to make a queue's worker. */
export interface QueueWorkerOptions extends QueueAddress, Omit<PoolOptions, 'maxQueue'> {
  /** Milliseconds without a sign of life after which its jobs go to other workers. By default 15,000. */
  stallTimeout?: number;
  /** Hears of lost connections, which are made again. */
  onError?(error: Error): void;
}

/** Milliseconds between looks for requests to stop. */
const POLL = 100;

/** Takes a `SolverQueue`'s jobs, and runs them in a pool of its own. `z3-native worker` starts one. */
export class QueueWorker {
  private readonly connection: Connection;
  private readonly pool: SolverPool;
  /** Private for JavaScript too, since it holds the password. */
  readonly #worker: Worker<JobData, Outcome>;
  private readonly store: JobStore;
  private readonly active = new Map<string, Submission>();
  /** What is still to do in Redis for jobs that have ended. */
  private readonly tidying = new Set<Promise<void>>();
  private readonly refusals = new Set<(error: Error) => void>();
  private readonly poller: NodeJS.Timeout;
  private isPolling = false;

  constructor(options: QueueWorkerOptions) {
    const destination = requireAddress(options);
    const known = ['redis', 'name', 'size', 'memoryMB', 'stallTimeout', 'onError'];
    const { size, memoryMB, stallTimeout = 15_000, onError } = requireOptions(options, known);
    requireInteger(stallTimeout, 'stallTimeout', 200);
    const { bullmq, name } = destination;
    this.connection = new Connection(destination, { onError, onRefusal: (error) => this.refuse(error) });
    const { client: connection, report } = this.connection;
    let pool: SolverPool | undefined;
    try {
      pool = new SolverPool({ size, memoryMB });
      this.#worker = new bullmq.Worker<JobData, Outcome>(name, (job) => this.process(job, bullmq.UnrecoverableError), {
        connection,
        concurrency: pool.size,
        lockDuration: stallTimeout,
        stalledInterval: Math.ceil(stallTimeout / 2),
        // Each job has a bound of its own.
        maxStalledCount: Number.MAX_SAFE_INTEGER,
        runRetryDelay: 500,
      });
    } catch (error) {
      this.connection.close();
      pool?.close();
      throw error;
    }
    this.pool = pool;
    this.store = new JobStore(connection, this.#worker);
    const tidy = (job: Job<JobData, Outcome> | undefined): void => {
      const work = this.tidy(job).catch(report);
      this.tidying.add(work);
      work.then(() => this.tidying.delete(work));
    };
    this.#worker.on('error', report).on('completed', tidy).on('failed', tidy);
    this.poller = setInterval(() => this.pollStops().catch(report), POLL);
  }

  /** Resolves when it is connected. Rejects with the code `refused` if Redis says no, as it does to a wrong password. */
  ready(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.refusals.add(reject);
      const fail = (error: Error): void => reject(this.connection.copyOf(error));
      this.#worker
        .waitUntilReady()
        .then(() => resolve(), fail)
        .then(() => this.refusals.delete(reject));
    });
  }

  /** The counters of its pool. */
  stats(): PoolStats {
    return this.pool.stats();
  }

  /** Takes no more jobs, and waits for those it has. With `force` it ends them, and other workers run them again. */
  async close(force = false): Promise<void> {
    const closed = this.#worker.close(force).then(() => Promise.all(this.tidying));
    // Without Redis, no result could be handed in.
    for (let isWorthWaiting = true; !(await withinGrace(closed)) && isWorthWaiting && !force; )
      isWorthWaiting = this.active.size > 0 && !this.connection.outage;
    clearInterval(this.poller);
    this.refuse(new Z3Error('The worker was closed', { code: 'closed' }));
    this.connection.close();
    await this.pool.close();
  }

  /** Calls `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private refuse(error: Error): void {
    for (const reject of this.refusals) reject(error);
    this.refusals.clear();
  }

  private async process(
    { id = '', data, opts, attemptsStarted }: Job<JobData>,
    Final: new (message: string) => Error,
  ): Promise<Outcome> {
    if (attemptsStarted > (opts.attempts || 1)) throw new Final('its workers died');
    if (attemptsStarted > 1) this.store.keep(id).catch(this.connection.report);
    const outcome = await this.run(id, data);
    // Redis gets this before the result, which so has its time limit even if this process dies.
    this.store.expire(id).catch(this.connection.report);
    return outcome;
  }

  private async run(id: string, data: JobData): Promise<Outcome> {
    if (data.format !== JOB_FORMAT)
      return {
        failure: toFailure(
          new UnsupportedError(`This worker reads jobs of format ${JOB_FORMAT}, not ${data.format}: upgrade it`),
        ),
      };
    const deadline = performance.now() + (data.timeout ?? Infinity);
    const submission = this.pool.submit(data.task, () => Math.max(0, deadline - performance.now()));
    const timer =
      (data.timeout ?? Infinity) <= MAX_DELAY ? setTimeout(submission.stop, data.timeout ?? 0, 'timeout') : undefined;
    // After a lost connection the same job can come again while it still runs here.
    this.active.get(id)?.stop('canceled');
    this.active.set(id, submission);
    try {
      return await submission.outcome;
    } catch (error) {
      // Thrown, it is tried again. Any other failure would only repeat.
      if (error instanceof Z3Error && (error.code === 'crashed' || error.code === 'closed')) throw error;
      return { failure: toFailure(error) };
    } finally {
      clearTimeout(timer);
      if (this.active.get(id) === submission) this.active.delete(id);
    }
  }

  /** A client that has cancelled a job may be gone, and then nobody else would remove it. */
  private async tidy(job: Job<JobData, Outcome> | undefined): Promise<void> {
    if (!job?.id || !job.finishedOn) return;
    const [[stop]] = await Promise.all([this.store.stopsOf([job.id]), this.store.expire(job.id)]);
    if (stop === 'canceled') await this.store.discard(job.id);
  }

  private async pollStops(): Promise<void> {
    if (this.active.size === 0 || this.isPolling) return;
    const ids = [...this.active.keys()];
    this.isPolling = true;
    try {
      const reasons = await this.store.stopsOf(ids);
      for (const [i, reason] of reasons.entries()) if (reason) this.active.get(ids[i] as string)?.stop(reason);
    } finally {
      this.isPolling = false;
    }
  }
}
