/** `z3-native/queue`: scripts on other machines, through Redis. */
/// <reference lib="esnext.disposable" preserve="true" />

export type { CheckReport, ScriptResult, ScriptValue } from './interpreter/results';
export type { ScriptOptions } from './interpreter/run-script';
export { UnsupportedError, Z3Error, type Z3ErrorCode } from './low-level/errors';
export type { ConquerOptions, ConquerResult } from './server/dispatcher';
export type { JobEvent } from './server/events';
export type { PoolStats } from './server/pool/solver-pool';
export { QueueWorker, type QueueWorkerOptions } from './server/queue/queue-worker';
export { type QueueOptions, SolverQueue } from './server/queue/solver-queue';
