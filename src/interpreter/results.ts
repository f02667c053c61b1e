import type { BackendName } from '../engines/registry/registry';
import type { CheckSatResult } from '../engines/results';

/**
 * A Boolean; an integer or bit-vector, as a string beyond 2^53; a fraction such as `'1/3'`; the
 * characters of a string; or else the value's SMT-LIB text.
 */
export type ScriptValue = boolean | number | string;

/** What one check of a script found. */
export interface CheckReport {
  /** The answer. */
  answer: CheckSatResult;
  /** The engine that gave it. */
  backend?: BackendName;
  /** After `sat`: each constant and function by name. */
  model?: Record<string, ScriptValue>;
  /** After `unsat`: the named assertions, if the script has `:produce-unsat-cores`, or the assumptions. */
  core?: string[];
  /** After `unknown`: why. */
  reason?: string;
  /** The solver's counters. */
  statistics?: Record<string, number>;
}

/** What a script gave. */
export interface ScriptResult {
  /** What the z3 executable would print, errors included. */
  output: string;
  /** One for each check. Those that a timeout cut off are `unknown`. */
  answers: CheckSatResult[];
  /** The same checks, in full. */
  checks: CheckReport[];
  /** Whether a command failed. As in z3, the later ones still ran. */
  failed: boolean;
  /** Set if the script was cut short. */
  stopped?: 'timeout' | 'canceled';
  /** Set if a queue's job ran out of time while Redis was away: what was wrong. */
  outage?: string;
}
