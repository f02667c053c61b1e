/** `z3-native/queue`: scripts on other machines, through Redis. */
/// <reference lib="esnext.disposable" preserve="true" />
export { UnsupportedError, Z3Error, type Z3ErrorCode } from './low-level/errors';
export type { CheckReport, ScriptResult, ScriptValue } from './scripts/results';
export type { ScriptOptions } from './scripts/run-script';
export type { ConquerOptions, ConquerResult } from './server/dispatcher';
export { QueueWorker, type QueueWorkerOptions } from './server/queue-worker';
export { type QueueOptions, SolverQueue } from './server/solver-queue';
