/** What `node:diagnostics_channel` tells of checks. */
import { type Channel, channel } from 'node:diagnostics_channel';
import type { Operation } from '../lanes/operation';
import type { Task } from '../lanes/task';
import type { BackendName } from './registry/registry';
import type { CheckSatResult } from './results';

/** The message on the channel `z3-native:check`, once for each check that has ended. */
export interface CheckEvent {
  /** Milliseconds from the call until an engine began. */
  wait: number;
  /** Milliseconds from then until the end. */
  time: number;
  /** The engine that answered, if one did. */
  backend?: BackendName;
  /** The answer. A check that failed or was aborted has `unknown`. */
  answer: CheckSatResult;
  /** After `unknown`: why. */
  reason?: string;
}

type Finding = Omit<CheckEvent, 'wait' | 'time'>;

const checks: Channel = channel('z3-native:check');

/**
 * Times one check.
 * @internal
 */
export class CheckWatch {
  private readonly called = performance.now();
  private began: number | undefined;

  /** Undefined while nobody listens, so that not even the clock is read. */
  static start(): CheckWatch | undefined {
    return checks.hasSubscribers ? new CheckWatch() : undefined;
  }

  /** Only the first call counts. */
  begin(): void {
    this.began ??= performance.now();
  }

  /** Tells of the work, however it ends. */
  *over<Result extends Finding>(operation: Operation, work: Task<Result>): Task<Result> {
    operation.onJob = () => this.begin();
    try {
      const result = yield* work;
      this.end(result);
      return result;
    } catch (error) {
      this.end({ answer: 'unknown', reason: operation.stopped ?? `${error}` });
      throw error;
    }
  }

  end({ answer, backend, reason }: Finding): void {
    const now = performance.now();
    const began = this.began ?? now;
    const outcome = answer === 'unknown' ? { answer, reason } : { answer, backend };
    checks.publish({ wait: began - this.called, time: now - began, ...outcome } satisfies CheckEvent);
  }
}
