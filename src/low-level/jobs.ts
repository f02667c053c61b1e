/** A job is a list of recorded calls that one thread runs back to back, on one context. */
import { addon, type Handle } from './addon';
import { cleanUpSoon } from './lifetime';

/** Where a step's result will be in the outcome of its job. */
export type Recorded<Value> = number & { readonly __value: Value };

/** A library's functions as steps of the job being recorded. */
export type StepsOf<Functions> = {
  [Name in keyof Functions]: Functions[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Recorded<Awaited<Result>>
    : never;
};

export type StopReason = 'timeout' | 'canceled';

const stopReasons = [undefined, 'timeout', 'canceled'] as const;

/** What a job returned. Its handles are temporary. */
export class Outcome {
  readonly stopped: StopReason | undefined;

  constructor(private readonly values: unknown[]) {
    this.stopped = stopReasons[values[0] as number];
    cleanUpSoon();
  }

  /** Undefined if the step did not run or the job was stopped; an `Error` if a follow-up failed. */
  at<Value>(step: Recorded<Value>): Value | Error | undefined {
    return this.values[step] as Value | Error | undefined;
  }

  /** The result of a follow-up that has run. Throws if it failed. */
  require<Value>(step: Recorded<Value>): Value {
    if (this.values[step] instanceof Error) throw this.values[step];
    return this.get(step);
  }

  /** The result of a main step of a job that was not stopped. */
  get<Value>(step: Recorded<Value>): Value {
    return this.values[step] as Value;
  }
}

/** Runs while the job's context is still idle, before any handle of the outcome can end. */
export type Reader<Result> = (outcome: Outcome) => Result;

/** Records a job's steps through `steps`, and says how to read its outcome. */
export type Recorder<Result> = () => Reader<Result>;

export interface RunningJob<Result> {
  readonly result: Promise<Result>;
  /** With `abandon`, the process may exit before the job has stopped. */
  cancel(abandon?: boolean): void;
}

function recorded<Started>(context: Handle | null, recordAndStart: () => Started): Started {
  addon.beginJob(context);
  try {
    return recordAndStart();
  } catch (error) {
    addon.dropJob();
    throw error;
  }
}

/** Waking a sleeping event loop costs as much as a tiny check, so the loop keeps turning this many milliseconds. */
const VIGIL = 0.3;

let vigilEnds = 0;
let isVigilant = false;
/** Whether to expect the next job to end within the vigil, as the last one did. */
let jobsAreQuick = false;

function keepTurning(): void {
  isVigilant = performance.now() < vigilEnds;
  if (isVigilant) setImmediate(keepTurning);
}

function noteStart(): number {
  const now = performance.now();
  if (jobsAreQuick) vigilEnds = now + VIGIL;
  if (!isVigilant) keepTurning();
  return now;
}

function noteEnd(started: number): void {
  jobsAreQuick = performance.now() - started < 2 * VIGIL;
  vigilEnds = 0;
}

/** Starts a job on a thread, after the context's earlier ones. `timeout` counts from its start. */
export function startJob<Result>(
  context: Handle | null,
  timeout: number,
  record: Recorder<Result>,
): RunningJob<Result> {
  let id = 0;
  const result = new Promise<Result>((resolve, reject) => {
    id = recorded(context, () => {
      const read = record();
      const started = noteStart();
      return addon.startJob(timeout, (failed, value) => {
        noteEnd(started);
        try {
          if (failed) reject(value);
          else resolve(read(new Outcome(value as unknown[])));
        } catch (error) {
          reject(error);
        }
      });
    });
  });
  return { result, cancel: (abandon = false) => addon.cancelJob(id, abandon) };
}

/** Runs a job now, on an idle context. One that may recurse deeply runs on another thread while this one waits. */
export function runJob<Result>(
  context: Handle | null,
  timeout: number,
  mayBeDeep: boolean,
  record: Recorder<Result>,
): Result {
  return recorded(context, () => record()(new Outcome(addon.runJob(timeout, mayBeDeep) as unknown[])));
}

/** Settles when the jobs that the context has now are over. Others may have started by then. */
export function afterCurrentJobs(context: Handle): Promise<void> {
  return startJob(context, Infinity, () => () => {}).result;
}
