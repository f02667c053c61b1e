/** What a long check tells of itself. A timer only reads it, so watching cannot steer the search. */

import { wrongType } from '../terms/guards/checks';
import type { ArithValue } from '../terms/values/values';
import type { Operation, RunOptions } from './operation';
import type { Task } from './task';

/** How far the search for one objective has come. */
export interface ObjectiveProgress {
  /** Its value in the best model so far. */
  best?: ArithValue;
  /** It is proved that no model does better than this. */
  bound?: ArithValue;
}

/** What `onProgress` hears of a check. */
export interface Progress {
  /** Milliseconds since the call. */
  elapsed: number;
  /** The engines at work, Z3 with its strategy, as in `'z3 default'`. It is empty while the check waits its turn. */
  running: string[];
  /** For an `Optimize`, by the index of the objective. */
  objectives?: ObjectiveProgress[];
}

/** How to limit and watch a check. */
export interface CheckOptions extends RunOptions {
  /** It is called four times a second for as long as the check lasts. An exception in it fails the check. */
  onProgress?: (progress: Progress) => void;
}

/** Milliseconds. */
const INTERVAL = 250;

/**
 * An operation shares it with all its parts.
 * @internal
 */
export class Watch {
  readonly running = new Set<{ readonly name: string }>();
  /** By the head of each objective's aim. */
  readonly objectives = new Map<object, ObjectiveProgress>();

  constructor(
    private readonly listener: (progress: Progress) => void,
    heads: readonly object[],
  ) {
    if (typeof listener !== 'function') throw wrongType('a function for onProgress', listener);
    for (const head of heads) this.objectives.set(head, {});
  }

  *over<Result>(operation: Operation, work: Task<Result>): Task<Result> {
    const called = performance.now();
    operation.watch = this;
    const timer = setInterval(() => {
      const running = [...new Set(Array.from(this.running, ({ name }) => name))];
      const objectives = Array.from(this.objectives.values(), (each) => ({ ...each }));
      if (operation.stopped) return;
      operation.call(this.listener, {
        elapsed: performance.now() - called,
        running,
        ...(objectives.length > 0 && { objectives }),
      });
    }, INTERVAL);
    try {
      return yield* work;
    } finally {
      clearInterval(timer);
    }
  }
}

/**
 * Lists the work under a name while it runs, if anyone watches.
 * @internal
 */
export const listed = <Result>(name: string, { watch }: Operation, work: Task<Result>): Task<Result> =>
  watch ? whileListed(watch, { name }, work) : work;

function* whileListed<Result>({ running }: Watch, entry: { name: string }, work: Task<Result>): Task<Result> {
  running.add(entry);
  try {
    return yield* work;
  } finally {
    running.delete(entry);
  }
}
