/**
 * Work that may wait, written once for `check` and `checkSync`. Under an operation that blocks,
 * nothing is ever waited for, and the same code runs straight through.
 */
export type Task<Result> = Generator<Promise<unknown>, Result, unknown>;

export function* waitFor<Value>(promise: Promise<Value>): Task<Value> {
  return (yield promise) as Value;
}

/** The task starts before this returns. */
export async function finish<Result>(task: Task<Result>): Promise<Result> {
  let step = task.next();
  while (!step.done) {
    let value: unknown;
    try {
      value = await step.value;
    } catch (error) {
      step = task.throw(error);
      continue;
    }
    step = task.next(value);
  }
  return step.value;
}

export function finishNow<Result>(task: Task<Result>): Result {
  let step = task.next();
  while (!step.done) step = task.throw(new Error('An operation that blocks has tried to wait'));
  return step.value;
}
