/** What goes to a worker and back. All of it is JSON, since it also goes through Redis. */

import type { ScriptResult } from '../interpreter/results';
import type { ScriptOptions } from '../interpreter/run-script';
import type { Split } from '../interpreter/split';
import { solverError, type Z3Error, type Z3ErrorCode } from '../low-level/errors';
import type { StopReason } from '../low-level/jobs';

/** A worker's exit code at its memory limit; see native/jobs/confinement.h. */
export const OUT_OF_MEMORY_EXIT = 86;

export type Task =
  | { readonly kind: 'run'; readonly text: string; readonly options: Omit<ScriptOptions, 'timeout' | 'signal'> }
  | { readonly kind: 'split'; readonly text: string; readonly count: number };

export type ResultOf<T extends Task> = T extends { kind: 'run' } ? ScriptResult : Split;

export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly code?: Z3ErrorCode;
}

/** The task was stopped before it began. */
export const UNSTARTED = { unstarted: true } as const;

export type Outcome = { readonly result: ScriptResult | Split } | { readonly failure: Failure } | typeof UNSTARTED;

/** To a worker process. JSON has no infinity, so no limit is null. */
export type Request = { readonly task: Task; readonly timeout: number | null } | { readonly stop: StopReason };

/** From a worker process, after it has said `'ready'`. One that `retires` holds too much memory for another job. */
export interface Response {
  readonly outcome: Outcome;
  readonly retires: boolean;
}

export function toFailure(error: unknown): Failure {
  const { name = 'Error', message = `${error}`, code } = error as Z3Error;
  return { name, message, code };
}

export function unwrap(outcome: Outcome): ScriptResult | Split | undefined {
  if ('unstarted' in outcome) return undefined;
  if ('result' in outcome) return outcome.result;
  const { name, message, code = 'exception' } = outcome.failure;
  if (name === 'TypeError') throw new TypeError(message);
  throw name === 'RangeError' ? new RangeError(message) : solverError(code, message);
}
