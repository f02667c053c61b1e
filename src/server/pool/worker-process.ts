import { type ChildProcess, fork } from 'node:child_process';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { cacheDirectory } from '../../low-level/cache';
import { Z3Error } from '../../low-level/errors';
import type { StopReason } from '../../low-level/jobs';
import { packageRoot } from '../../low-level/platform';
import type { Outcome, Task } from '../protocol';
import { CHANNEL_FD, Channel, OUT_OF_MEMORY_EXIT, type Request, type Response } from './channel';

/** Milliseconds that a stopped job has to end before its process is killed. */
const GRACE = 250;

/** Has glibc keep a freed context's memory for the next job. Faulting it in again costs more than a small job. */
const keepMemory = { MALLOC_MMAP_THRESHOLD_: `${32 * 2 ** 20}`, MALLOC_TRIM_THRESHOLD_: `${64 * 2 ** 20}` };

interface Running {
  readonly id: number;
  resolve(outcome: Outcome): void;
  reject(error: Error): void;
  stopped?: StopReason;
  killer?: NodeJS.Timeout;
}

/** One child process, which runs one job at a time. */
export class WorkerProcess {
  isReady = false;
  isGone = false;
  /** Settles when the process has ended. */
  readonly ended: Promise<void>;
  private readonly child: ChildProcess;
  /** Undefined if the system had no pipe to give, and then it never becomes ready. */
  private readonly channel: Channel<Request, Response> | undefined;
  private lastId = 0;
  private running: Running | undefined;
  private lastWords = '';

  /** `onChange` hears when it becomes free or ends, and why if it never became ready. */
  constructor(
    private readonly memoryMB: number,
    private readonly onChange: (startFailure?: Error) => void,
  ) {
    this.child = fork(join(packageRoot, 'dist', 'worker.js'), [`${memoryMB}`], {
      execArgv: [],
      env: { ...keepMemory, ...process.env, ...(process.env.Z3_NATIVE_CACHE && { Z3_NATIVE_CACHE: cacheDirectory() }) },
      // `fork` insists on Node's own channel, whose messages nobody reads.
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'ipc'],
    });
    this.child.stderr?.on('data', (chunk) => {
      this.lastWords = (this.lastWords + chunk).slice(-2000);
    });
    const pipe = this.child.stdio?.[CHANNEL_FD] as Socket | undefined;
    this.channel =
      pipe &&
      new Channel(
        pipe,
        (message) => this.receive(message),
        () => this.kill(),
      );
    this.ended = new Promise((resolve) => {
      this.child.on('close', (code, signal) => resolve(this.end(code, signal ?? `code ${code}`)));
      // A process that could not be started may never close.
      this.child.on('error', ({ message }) => this.child.pid === undefined && resolve(this.end(null, message)));
    });
    this.holdProcess(false);
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get isFree(): boolean {
    return this.isReady && !this.isGone && !this.running;
  }

  /** Whether it keeps Node alive. */
  holdProcess(holds: boolean): void {
    const { child } = this;
    for (const handle of [child, child.channel, ...((child.stdio ?? []) as (Socket | null)[])])
      handle?.[holds ? 'ref' : 'unref']?.();
  }

  /** A task that cannot be sent is rejected, and the process stays free. */
  run(task: Task, timeout: number): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      const id = ++this.lastId;
      try {
        this.channel?.send({ id, task, timeout: timeout === Infinity ? null : timeout });
      } catch (cause) {
        throw new Z3Error('The job is too large to send', { code: 'limit', cause });
      }
      this.running = { id, resolve, reject };
    });
  }

  stop(reason: StopReason): void {
    const { running } = this;
    if (!running || running.stopped) return;
    running.stopped = reason;
    this.channel?.send({ id: running.id, stop: reason });
    // After a stall of our own event loop, the reply may be waiting to be read.
    running.killer = setTimeout(() => setImmediate(() => this.running === running && this.kill()), GRACE);
  }

  kill(): void {
    this.isGone = true;
    this.child.kill('SIGKILL');
  }

  private finish(): Running | undefined {
    const { running } = this;
    clearTimeout(running?.killer);
    this.running = undefined;
    return running;
  }

  private receive(message: Response): void {
    if (message === 'ready') {
      this.isReady = true;
    } else if (message?.id !== undefined && message.id === this.running?.id) {
      if (message.retires) this.kill();
      this.finish()?.resolve(message.outcome);
    }
    this.onChange();
  }

  private end(code: number | null, how: string): void {
    this.isGone = true;
    const running = this.finish();
    const words = this.lastWords.trim();
    const crash = new Z3Error(`The solver's process ended with ${how}${words && `: ${words}`}`, { code: 'crashed' });
    if (code === OUT_OF_MEMORY_EXIT || words.includes('heap out of memory'))
      running?.reject(new Z3Error(`The job needed more than ${this.memoryMB} MB`, { code: 'out-of-memory' }));
    else if (running?.stopped)
      running.reject(new Z3Error('The job did not stop in time, so its process was killed', { code: running.stopped }));
    else running?.reject(crash);
    // A signal to the whole group can come before a new process has learnt to ignore it.
    this.onChange(this.isReady || how === 'SIGTERM' || how === 'SIGINT' ? undefined : crash);
  }
}
