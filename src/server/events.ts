/** What `node:diagnostics_channel` tells of jobs. */
import { type Channel, channel } from 'node:diagnostics_channel';
import type { BackendName } from '../engines/registry/registry';
import type { CheckSatResult } from '../engines/results';
import type { Outcome, Task } from './protocol';

/** The message on the channel `z3-native:job`, once for each job that has ended. */
export interface JobEvent {
  /** What took the job. A queue's worker has a pool. */
  source: 'pool' | 'queue';
  /** `conquer` makes one job to split its problem, and runs one for each part. */
  kind: 'run' | 'split';
  /** Milliseconds in which it was not running. */
  wait: number;
  /** Milliseconds in which it ran. */
  time: number;
  /** The engine that answered its last check. */
  backend?: BackendName;
  /** The answer to its last check. */
  answer?: CheckSatResult;
  /** Set if it was cut short, or stopped before it began. */
  stopped?: 'timeout' | 'canceled';
  /** If it failed: the error's code, or else its name. */
  error?: string;
}

const jobs: Channel = channel('z3-native:job');

/**
 * Times one job.
 * @internal
 */
export class JobWatch {
  private readonly submitted = performance.now();
  private began: number | undefined;

  private constructor(private readonly subject: Pick<JobEvent, 'source' | 'kind'>) {}

  /** Undefined while nobody listens, so that not even the clock is read. */
  static start(source: JobEvent['source'], { kind }: Task): JobWatch | undefined {
    return jobs.hasSubscribers ? new JobWatch({ source, kind }) : undefined;
  }

  /** `ago` is in milliseconds. */
  begin(ago = 0): void {
    this.began = Math.max(this.submitted, performance.now() - ago);
  }

  end(outcome: Outcome, stopped: JobEvent['stopped']): void {
    const now = performance.now();
    const began = this.began ?? now;
    const result = 'result' in outcome && 'checks' in outcome.result ? outcome.result : undefined;
    const { backend, answer } = result?.checks.at(-1) ?? {};
    jobs.publish({
      ...this.subject,
      wait: began - this.submitted,
      time: now - began,
      backend,
      answer,
      stopped: result ? result.stopped : stopped,
      error: 'failure' in outcome ? (outcome.failure.code ?? outcome.failure.name) : undefined,
    } satisfies JobEvent);
  }
}
