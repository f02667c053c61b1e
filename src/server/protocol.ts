/** What goes to a worker and back. All of it is JSON, since it also goes through Redis. */

import type { ScriptResult } from '../interpreter/results';
import type { ScriptOptions } from '../interpreter/run-script';
import type { Split } from '../interpreter/split';
import { solverError, type Z3Error, type Z3ErrorCode } from '../low-level/errors';
import { wrongType } from '../terms/guards/checks';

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

export type Unstarted = typeof UNSTARTED & Pick<ScriptResult, 'outage'>;

export type Outcome = { readonly result: ScriptResult | Split } | { readonly failure: Failure } | Unstarted;

/** A copy that JSON keeps as it is. It throws for what JSON would refuse, drop or change. */
export function sendable<Options extends object>(options: Options): Options {
  const keep = (key: string, value: unknown): unknown => {
    const isLost = typeof value === 'number' ? !Number.isFinite(value) : /bigint|function|symbol/.test(typeof value);
    const isOpaque = typeof value === 'object' && value !== null && !Array.isArray(value) && Symbol.iterator in value;
    if (isLost || isOpaque) throw wrongType(`a value that JSON can hold for the option '${key}'`, value);
    return value;
  };
  return JSON.parse(JSON.stringify(options, keep));
}

export function toFailure(error: unknown): Failure {
  const { name = 'Error', message = `${error}`, code } = error as Z3Error;
  return { name, message, code };
}

export function errorOf({ name, message, code = 'exception' }: Failure): Error {
  if (name === 'TypeError') return new TypeError(message);
  return name === 'RangeError' ? new RangeError(message) : solverError(code, message);
}
