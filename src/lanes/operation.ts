import * as timers from 'node:timers';
import type { Handle } from '../low-level/addon';
import { Z3Error } from '../low-level/errors';
import { type Recorder, type RunningJob, runJob, type StopReason, startJob } from '../low-level/jobs';
import { outOfRange, requireOptionsObject, wrongType } from '../terms/guards/checks';
import type { Watch } from './progress';
import type { StepCount } from './steps';
import { type Task, waitFor } from './task';

/** How to limit a long operation. */
export interface RunOptions {
  /** Milliseconds from the call, time spent queued included. */
  timeout?: number;
  /** Aborting it stops the operation, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * The longest delay that `setTimeout` takes.
 * @internal
 */
export const MAX_DELAY = 2 ** 31 - 1;

/** @internal */
export function requireOptions<Options extends object>(options: Options, known: readonly string[]): Options {
  requireOptionsObject(options);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(`Unknown option '${unknown}': expected ${known.join(' or ')}`);
  return options;
}

/**
 * Takes a trailing options object off a list of terms.
 * @internal
 */
export function splitOptions<Options = RunOptions>(args: readonly unknown[]): [readonly unknown[], Options] {
  const last = args.at(-1);
  const isOptions = typeof last === 'object' && last !== null && !Array.isArray(last) && !('core' in last);
  return isOptions ? [args.slice(0, -1), last as Options] : [args, {} as Options];
}

/**
 * The error for a stopped operation that has no `unknown` to answer with.
 * @internal
 */
export function stoppedError(reason: StopReason): Z3Error {
  return new Z3Error(reason === 'timeout' ? 'The operation timed out' : 'The operation was interrupted', {
    code: reason,
  });
}

/** Taken now, so that fake timers in a test cannot stall the solvers. */
const { setTimeout, clearTimeout } = timers;

const listeners = new WeakMap<AbortSignal, Listener>();

/** One listener for all operations that share a signal: Node warns of a leak from the eleventh on. */
class Listener {
  private readonly operations = new Set<Operation>();

  private constructor(private readonly signal: AbortSignal) {}

  static of(signal: AbortSignal): Listener {
    const listener = listeners.get(signal) ?? new Listener(signal);
    listeners.set(signal, listener);
    return listener;
  }

  add(operation: Operation): void {
    if (this.operations.add(operation).size === 1) this.signal.addEventListener('abort', this);
  }

  delete(operation: Operation): void {
    this.operations.delete(operation);
    if (this.operations.size === 0) this.signal.removeEventListener('abort', this);
  }

  handleEvent(): void {
    for (const operation of this.operations) operation.stop('canceled');
  }
}

/** One long operation, from its call to its end. It can be stopped while it waits or runs. */
export class Operation {
  stopped: StopReason | undefined;
  /** Milliseconds that it may last from its first job: waiting does not count. */
  runningLimit = Infinity;
  /** Hears when it, or a part of it, starts a job. */
  onJob: (() => void) | undefined;
  /** Counts and limits Z3's steps in its jobs. */
  steps: StepCount | undefined;
  /** Its shallow jobs are so brief that they may block, which spares two changes of thread. */
  isBrief = false;
  /**
   * Set if someone wants to hear of its progress.
   * @internal
   */
  watch: Watch | undefined;
  private whole: Operation | undefined;
  private failure: { readonly error: unknown } | undefined;
  private deadline: number;
  private readonly signal: AbortSignal | undefined;
  private resume: (() => void) | undefined;
  private cancel: (() => void) | undefined;

  /** If it `blocks`, its jobs run while the JavaScript thread waits. */
  constructor(
    options: RunOptions,
    readonly blocks = false,
  ) {
    const { timeout = Infinity, signal } = requireOptions(options, ['timeout', 'signal']);
    if (typeof timeout !== 'number') throw wrongType('a number of milliseconds for the timeout', timeout);
    if (!(timeout >= 0)) throw outOfRange('a timeout of 0 or more milliseconds', timeout);
    if (signal !== undefined && typeof signal?.throwIfAborted !== 'function') throw wrongType('an AbortSignal', signal);
    signal?.throwIfAborted();
    this.deadline = timeout === Infinity ? timeout : performance.now() + timeout;
    this.signal = signal;
    if (signal) Listener.of(signal).add(this);
    if (timeout === 0) this.stopped = 'timeout';
  }

  stop(reason: StopReason): void {
    this.stopped ??= reason;
    this.cancel?.();
    this.wake();
  }

  /** Lets it go on for no more than `limit` milliseconds from now. */
  shorten(limit: number): void {
    if (limit !== Infinity) this.deadline = Math.min(this.deadline, performance.now() + limit);
  }

  /** Milliseconds until the deadline. */
  remaining(): number {
    return this.deadline === Infinity ? Infinity : Math.max(0, this.deadline - performance.now());
  }

  /** The time that is left, for a part of this operation. */
  limits(): RunOptions {
    return { timeout: this.remaining() };
  }

  /** A part that can be stopped by itself, and lasts no more than `limit` milliseconds. Its owner passes stops on. */
  part(limit = Infinity): Operation {
    this.shorten(this.runningLimit);
    const part = new Operation({ timeout: Math.min(limit, this.remaining()) }, this.blocks);
    part.onJob = this.onJob;
    part.watch = this.watch;
    part.whole = this;
    return part;
  }

  /** Runs a job within the time that is left. Only one that `isShallow` can use the JavaScript thread's stack. */
  *job<Result>(context: Handle, record: Recorder<Result>, { isShallow = false, abandons = false } = {}): Task<Result> {
    this.shorten(this.runningLimit);
    this.onJob?.();
    if (this.blocks || (isShallow && this.isBrief)) return runJob(context, this.remaining(), !isShallow, record);
    const job = startJob(context, this.remaining(), record);
    this.onStop(() => job.cancel(abandons));
    return yield* waitFor(job.result);
  }

  /** Waits for `wake`, a stop, the deadline or `limit` milliseconds. Callers wait in a loop. */
  async pause(limit = Infinity): Promise<void> {
    const delay = Math.min(limit, this.remaining());
    const timer = delay === Infinity ? undefined : setTimeout(() => this.wake(), Math.min(delay, MAX_DELAY));
    await new Promise<void>((resolve) => {
      this.resume = resolve;
    });
    clearTimeout(timer);
    if (this.remaining() === 0) this.stopped ??= 'timeout';
  }

  wake(): void {
    this.resume?.();
  }

  /** From here on the addon enforces the deadline, however busy the event loop is. */
  follow<Result>(job: RunningJob<Result>): Promise<Result> {
    this.onStop(() => job.cancel());
    return job.result;
  }

  onStop(cancel: () => void): void {
    this.cancel = cancel;
  }

  /** Calls a function of the user's. If that throws, the operation fails. */
  call<Value>(callback: (value: Value) => void, value: Value): void {
    try {
      if (!this.failure) callback(value);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Stops it and the operation that it is a part of, which throws the error in the end. */
  fail(error: unknown): void {
    this.failure ??= { error };
    this.whole?.fail(error);
    this.stop('canceled');
  }

  end(): void {
    if (this.signal) listeners.get(this.signal)?.delete(this);
  }

  throwIfAborted(): void {
    if (this.failure) throw this.failure.error;
    if (this.stopped) this.signal?.throwIfAborted();
  }
}
