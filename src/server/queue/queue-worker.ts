import type { Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { MAX_DELAY, requireOptions } from '../../lanes/operation';
import { UnsupportedError, Z3Error } from '../../low-level/errors';
import type { StopReason } from '../../low-level/jobs';
import { requireInteger } from '../../terms/guards/checks';
import type { Submission } from '../dispatcher';
import { type PoolOptions, SolverPool } from '../pool/solver-pool';
import { type Outcome, toFailure } from '../protocol';
import { connect, JOB_FORMAT, type JobData, type QueueAddress, stopKey, withinGrace } from './redis';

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
  private readonly client: Redis;
  private readonly pool: SolverPool;
  private readonly worker: Worker<JobData, Outcome>;
  private readonly active = new Map<string, Submission>();
  private readonly poller: NodeJS.Timeout;
  private isPolling = false;

  constructor(options: QueueWorkerOptions) {
    const known = ['redis', 'name', 'size', 'memoryMB', 'stallTimeout', 'onError'];
    const { size, memoryMB, stallTimeout = 15_000, onError = () => {} } = requireOptions(options, known);
    requireInteger(stallTimeout, 'stallTimeout', 200);
    this.pool = new SolverPool({ size, memoryMB });
    const { bullmq, client, name } = connect(options);
    this.client = client.on('error', onError);
    this.worker = new bullmq.Worker<JobData, Outcome>(name, (job) => this.process(job, bullmq.UnrecoverableError), {
      connection: client,
      concurrency: this.pool.size,
      lockDuration: stallTimeout,
      stalledInterval: Math.ceil(stallTimeout / 2),
      // Each job has a bound of its own.
      maxStalledCount: Number.MAX_SAFE_INTEGER,
      runRetryDelay: 500,
    }).on('error', onError);
    this.poller = setInterval(() => this.pollStops().catch(onError), POLL);
  }

  /** Settles when it is connected. */
  async ready(): Promise<void> {
    await this.worker.waitUntilReady();
  }

  /** Takes no more jobs, and waits for those it has. With `force` it ends them, and other workers run them again. */
  async close(force = false): Promise<void> {
    const closed = this.worker.close(force);
    await (force || this.client.status !== 'ready' ? withinGrace(closed) : closed);
    clearInterval(this.poller);
    await this.pool.close();
    this.client.disconnect();
  }

  /** Calls `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private async process(
    { id = '', data, opts, attemptsStarted }: Job<JobData>,
    Final: new (message: string) => Error,
  ): Promise<Outcome> {
    if (attemptsStarted > (opts.attempts ?? 1)) throw new Final('its workers died');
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

  private async pollStops(): Promise<void> {
    if (this.active.size === 0 || this.isPolling) return;
    const ids = [...this.active.keys()];
    this.isPolling = true;
    try {
      const reasons = await this.client.mget(ids.map((id) => stopKey(this.worker.name, id)));
      for (const [i, reason] of reasons.entries())
        if (reason) this.active.get(ids[i] as string)?.stop(reason as StopReason);
    } finally {
      this.isPolling = false;
    }
  }
}
