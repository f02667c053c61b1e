/** `z3-native/pool`: scripts in child processes. */
/// <reference lib="esnext.disposable" preserve="true" />

export type { CheckReport, ScriptResult, ScriptValue } from './interpreter/results';
export type { ScriptOptions } from './interpreter/run-script';
export { UnsupportedError, Z3Error, type Z3ErrorCode } from './low-level/errors';
export type { ConquerOptions, ConquerResult } from './server/dispatcher';
export type { JobEvent } from './server/events';
export { type PoolOptions, type PoolStats, SolverPool } from './server/pool/solver-pool';
