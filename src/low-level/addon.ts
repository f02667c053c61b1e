import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers';
import { isMainThread } from 'node:worker_threads';
import { solverError, Z3Error } from './errors';
import { ADDON_FILE, binaryFolder, describePlatform, installationAdvice } from './platform';

/** Taken now, so that fake timers in a test cannot stall the solvers. */
const nextTurn = setImmediate;

/** A number that stands for a native object. */
export type Handle<Kind extends string = string> = number & { readonly __typeName: Kind };

/**
 * How a function table treats errors and results; see `Mode` in native/environment.h.
 * @internal
 */
export const Mode = { lenient: 0, strict: 1, internal: 2, recording: 3 } as const;

/** @internal */
export interface Addon {
  configure(
    isMainThread: boolean,
    createError: typeof solverError,
    warn: (message: string) => void,
    resumeSoon: () => void,
  ): void;
  /** Tells the addon, when it has asked, that the event loop has turned. */
  resume(): void;
  /** Returns the path of the file that is open: the first one wins. */
  open(library: string, path: string): string;
  functions(library: string, mode: (typeof Mode)[keyof typeof Mode]): object;

  // Lifetimes for the high level. All of these pass over stale handles.
  hold(handles: Float64Array, count: number): void;
  unhold(handles: Float64Array, count: number): void;
  /** Drops one hold without waiting for the end of the synchronous run. */
  discard(handle: Handle, onNextJob: boolean): void;
  /** Counts the handle as if a low-level call had returned it. */
  share(handle: Handle): void;
  releaseTemporaries(): void;
  liveHandles(): number;
  reportMemory(bytes: number): void;
  /** Grows whenever a datatype or recursive function is declared in the context. */
  definitions(context: Handle): number;
  /** Of a Z3 context, even a busy one. It is 0 until `find_step_counter` has succeeded. */
  stepsTaken(context: Handle): number;

  openScope(context: Handle): void;
  suspendScope(context: Handle): void;
  closeScope(context: Handle, suspended: boolean, kept: Float64Array): void;

  // Jobs: calls through the recording table between `beginJob` and `startJob` or `runJob`.
  isBusy(context: Handle): boolean;
  beginJob(context: Handle | null): void;
  /** Later steps run only after this answer or, without one, after any. */
  followUp(answer?: number): void;
  dropJob(): void;
  startJob(timeout: number, done: (failed: boolean, outcome: unknown) => void): number;
  runJob(timeout: number, largeStack: boolean): unknown;
  /** An abandoned job no longer keeps the process alive. */
  cancelJob(id: number, abandon: boolean): void;
  /** In the whole process. */
  executingJobs(): number;
  /** Abandons the jobs of the whole process, and waits briefly for their end. */
  stopAllJobs(): void;

  // The turns of scripts in the whole process; see native/jobs/script-line.h.
  joinLine(isAlone: boolean): number;
  hasTurn(ticket: number): boolean;
  leaveLine(ticket: number): void;

  // For a pool's processes; see native/jobs/confinement.h.
  guardProcess(maxResidentBytes: number): void;
  forbidFiles(forbidden: boolean): void;
}

/**
 * Empty until `loadAddon`, so that importing the package cannot fail.
 * @internal
 */
export const addon = {} as Addon;

/** @internal */
export function addonPath(): string {
  return process.env.Z3_NATIVE_ADDON_PATH ?? join(binaryFolder(), ADDON_FILE);
}

/** @internal */
export function loadAddon(): void {
  if ('configure' in (addon as object)) return;
  const path = addonPath();
  const module = { exports: {} as Addon };
  try {
    process.dlopen(module, path);
  } catch (cause) {
    const reason = existsSync(path) ? (cause as Error).message : `${path} does not exist`;
    const message = `Cannot load z3-native's addon on ${describePlatform()}: ${reason}. ${installationAdvice()}`;
    throw new Z3Error(message, { code: 'load-failed', cause });
  }
  module.exports.configure(
    isMainThread,
    solverError,
    (message) => process.emitWarning(message, 'Z3Warning'),
    () => nextTurn(addon.resume),
  );
  Object.setPrototypeOf(addon, module.exports);
  // Windows kills threads before it runs a library's exit handlers, which would then wait for their locks.
  if (process.platform === 'win32' && isMainThread) process.on('exit', () => addon.stopAllJobs());
}
