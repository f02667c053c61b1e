import { addon } from '../low-level/addon';
import { Z3Error } from '../low-level/errors';
import type { Z3_context } from '../low-level/generated/z3-types';
import { cleanUpSoon, isAlive } from '../low-level/lifetime';
import { Z3 } from '../low-level/z3';
import { times, UINT_MAX } from '../terms/guards/checks';
import type { Operation } from './operation';
import type { Task } from './task';

/** Counts Z3's steps over the jobs of an operation. Unlike time, they are the same in every run. */
export class StepCount {
  private done = 0;
  private running: { readonly context: Z3_context; readonly start: number } | undefined;

  /** Z3 gives up at the limit. */
  constructor(readonly limit: number) {}

  /** Also while a job runs. */
  get taken(): number {
    const { running } = this;
    return this.done + (running && isAlive(running.context) ? addon.stepsTaken(running.context) - running.start : 0);
  }

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  /** What Z3 says after that is not to be trusted, since some of its parts take the limit for an answer. */
  get isExhausted(): boolean {
    return this.taken >= this.limit;
  }

  /** As Z3's parameter `rlimit`, for which 0 is no limit. */
  get left(): number {
    const left = Math.max(1, Math.ceil(this.limit - this.done));
    return left < UINT_MAX ? left : 0;
  }

  /** For work that Z3 does not count. */
  charge(steps: number): void {
    this.done += steps;
  }

  enter(context: Z3_context): void {
    this.running = { context, start: addon.stepsTaken(context) };
  }

  leave(): void {
    this.done = this.taken;
    this.running = undefined;
  }
}

let isCountable: boolean | undefined;

/** False for a build of Z3 in whose memory the count cannot be found. Its statistics tell what to look for. */
export function canCountSteps({ ptr }: { readonly ptr: Z3_context }): boolean {
  if (isCountable !== undefined || addon.isBusy(ptr)) return isCountable ?? false;
  Z3.model_eval(ptr, Z3.mk_model(ptr), Z3.mk_true(ptr), false);
  const counters = Z3.solver_get_statistics(ptr, Z3.mk_solver_from_tactic(ptr, Z3.tactic_skip(ptr)));
  const index = times(Z3.stats_size(ptr, counters), (i) => Z3.stats_get_key(ptr, counters, i)).indexOf('rlimit count');
  const read =
    index >= 0 && Z3.stats_is_uint(ptr, counters, index) ? Z3.stats_get_uint_value : Z3.stats_get_double_value;
  cleanUpSoon();
  isCountable = Z3.find_step_counter(ptr, index < 0 ? 0 : read(ptr, counters, index));
  return isCountable;
}

/** Runs a task with its steps counted. An error that comes of reaching the limit leaves it without a result. */
export function* counted<Result>(task: Task<Result>, operation: Operation, steps: StepCount): Task<Result | undefined> {
  const outer = operation.steps;
  operation.steps = steps;
  try {
    return yield* task;
  } catch (error) {
    if (error instanceof Z3Error && steps.isExhausted) return undefined;
    throw error;
  } finally {
    operation.steps = outer;
  }
}
