import { requireOptions } from '../../lanes/operation';
import { usableCores } from '../../low-level/cores';
import { Z3Error } from '../../low-level/errors';
import type { StopReason } from '../../low-level/jobs';
import { requireInteger } from '../../terms/guards/checks';
import { Dispatcher, type Submission } from '../dispatcher';
import { JobWatch } from '../events';
import { type Outcome, type Task, toFailure, UNSTARTED } from '../protocol';
import { WorkerProcess } from './worker-process';

/** How to make a pool. */
export interface PoolOptions {
  /** How many processes. By default, one for each core that the process's CPU quota allows. */
  size?: number;
  /** How much a job may add to its process's resident memory. By default 1024. */
  memoryMB?: number;
  /** How many jobs may wait for a process. By default 1000. */
  maxQueue?: number;
}

/** What a pool is doing, and has done since it was made. */
export interface PoolStats {
  /** Jobs that wait for a process. */
  waiting: number;
  /** Jobs that a process has. */
  running: number;
  /** Jobs that gave a result, whole or cut short by a timeout. */
  done: number;
  /** Jobs that were rejected, aborted ones included. */
  failed: number;
  /** Processes that ended, and so made room for a new one. */
  replaced: number;
}

interface Job {
  readonly task: Task;
  remaining(): number;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
  readonly watch: JobWatch | undefined;
  stopped?: StopReason;
  worker?: WorkerProcess;
}

/**
 * Runs scripts in warm child processes, with a hard deadline and memory cap for each. A script
 * cannot touch files, or affect another. An idle pool does not keep Node alive.
 *
 * @example
 * await using pool = new SolverPool({ size: 2, memoryMB: 512 });
 * const { answers } = await pool.run(text, { timeout: 5000 });
 */
export class SolverPool extends Dispatcher {
  /** How many processes it has. */
  readonly size: number;
  private readonly memoryMB: number;
  private readonly maxQueue: number;
  private readonly workers = new Set<WorkerProcess>();
  private readonly waiting = new Set<Job>();
  private readonly running = new Set<Job>();
  private readonly totals = { done: 0, failed: 0, replaced: 0 };
  private isHolding = false;

  constructor(options: PoolOptions = {}) {
    super();
    const {
      size = usableCores(),
      memoryMB = 1024,
      maxQueue = 1000,
    } = requireOptions(options, ['size', 'memoryMB', 'maxQueue']);
    this.size = requireInteger(size, 'size', 1, 1024);
    this.memoryMB = requireInteger(memoryMB, 'memoryMB', 64);
    this.maxQueue = requireInteger(maxQueue, 'maxQueue');
    this.replenish();
  }

  /** The ids of its processes. */
  get pids(): number[] {
    return [...this.workers].flatMap(({ pid, isGone }) => (isGone ? [] : (pid ?? [])));
  }

  /** How many jobs are running or waiting. */
  get load(): number {
    return this.running.size + this.waiting.size;
  }

  /** Its counters, as they are now. */
  stats(): PoolStats {
    return { waiting: this.waiting.size, running: this.running.size, ...this.totals };
  }

  /** @internal */
  protected get width(): number {
    return this.size;
  }

  /** @internal */
  submit(task: Task, remaining: () => number): Submission {
    let job!: Job;
    const outcome = new Promise<Outcome>((resolve, reject) => {
      job = { task, remaining, resolve, reject, watch: JobWatch.start('pool', task) };
    });
    const isFull = this.load >= this.size + this.maxQueue;
    this.waiting.add(job);
    if (isFull)
      this.settle(
        job,
        new Z3Error(`The pool is full: ${this.maxQueue} jobs are waiting already`, { code: 'queue-full' }),
      );
    this.replenish();
    this.dispatch();
    const stop = (reason: StopReason): void => {
      job.stopped ??= reason;
      if (this.waiting.has(job)) this.settle(job, UNSTARTED);
      job.worker?.stop(reason);
      this.dispatch();
    };
    return { outcome, stop };
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const job of [...this.waiting, ...this.running])
      this.settle(job, new Z3Error('The pool was closed', { code: 'closed' }));
    const workers = [...this.workers];
    for (const worker of workers) {
      worker.holdProcess(true);
      worker.kill();
    }
    await Promise.all(workers.map(({ ended }) => ended));
  }

  private replenish(): void {
    while (!this.isClosed && this.workers.size < this.size) {
      const worker: WorkerProcess = new WorkerProcess(this.memoryMB, (failure) => this.notice(worker, failure));
      worker.holdProcess(this.isHolding);
      this.workers.add(worker);
    }
  }

  private notice(worker: WorkerProcess, startFailure: Error | undefined): void {
    if (this.isClosed) return;
    if (worker.isGone && this.workers.delete(worker)) this.totals.replaced++;
    // A process that cannot start is tried again only for a job, which pays for the failure.
    const [first] = this.waiting;
    if (startFailure && first) this.settle(first, startFailure);
    if (!startFailure || this.waiting.size > 0) this.replenish();
    this.dispatch();
  }

  private dispatch(): void {
    for (const worker of this.workers) {
      const [job] = this.waiting;
      if (!job) break;
      if (worker.isFree) this.start(job, worker);
    }
    if (this.isClosed || this.isHolding === this.load > 0) return;
    this.isHolding = this.load > 0;
    for (const worker of this.workers) worker.holdProcess(this.isHolding);
  }

  private async start(job: Job, worker: WorkerProcess): Promise<void> {
    this.waiting.delete(job);
    this.running.add(job);
    job.worker = worker;
    job.watch?.begin();
    this.settle(job, await worker.run(job.task, job.remaining()).catch((error: Error) => error));
    this.dispatch();
  }

  /** Every job ends here, once. */
  private settle(job: Job, end: Outcome | Error): void {
    if (!this.waiting.delete(job) && !this.running.delete(job)) return;
    job.worker = undefined;
    const outcome = end instanceof Error ? { failure: toFailure(end) } : end;
    this.totals['failure' in outcome || job.stopped === 'canceled' ? 'failed' : 'done']++;
    if (end instanceof Error) job.reject(end);
    else job.resolve(end);
    job.watch?.end(outcome, job.stopped);
  }
}
