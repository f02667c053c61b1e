/** Keeps work on the JavaScript thread from holding up the event loop. */

import { setImmediate } from 'node:timers';
import type { Task } from './task';

/** Taken now, so that fake timers in a test cannot stall the solvers. */
const nextTurn = setImmediate;
const { nextTick } = process;

/** Milliseconds. */
const LONGEST_STRETCH = 3;

let stretchEnds = Infinity;
let isChained = false;

/** Lets the event loop turn, if it has not done so for a while since an earlier call. */
export function* pace(): Task<void> {
  if (stretchEnds === Infinity) {
    stretchEnds = performance.now() + LONGEST_STRETCH;
    nextTurn(() => {
      stretchEnds = Infinity;
    });
  } else if (performance.now() > stretchEnds) {
    yield new Promise((resolve) => nextTurn(resolve));
  }
}

/** Whether a check has just ended, so that its caller is probably asking for the next. */
export const followsCheck = (): boolean => isChained;

export function noteCheckEnded(): void {
  if (isChained) return;
  isChained = true;
  // From a promise's callback, this runs once no such callback is left.
  nextTick(() => {
    isChained = false;
  });
}
