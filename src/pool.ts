/** `z3-native/pool`: scripts in child processes. */
/// <reference lib="esnext.disposable" preserve="true" />
export { UnsupportedError, Z3Error, type Z3ErrorCode } from './low-level/errors';
export type { CheckReport, ScriptResult, ScriptValue } from './scripts/results';
export type { ScriptOptions } from './scripts/run-script';
export type { ConquerOptions, ConquerResult } from './server/dispatcher';
export { type PoolOptions, SolverPool } from './server/solver-pool';
