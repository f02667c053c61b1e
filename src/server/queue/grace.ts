import { setTimeout as sleep } from 'node:timers/promises';

/** Milliseconds to wait for what a stopped job had found, and for Redis to hear of a `close`. */
export const GRACE = 1000;

/** Whether the work ended in that time. */
export async function withinGrace(work: Promise<unknown>): Promise<boolean> {
  const timer = new AbortController();
  const ended = Promise.allSettled([work]).then(() => true);
  return Promise.race([ended, sleep(GRACE, false, { signal: timer.signal })]).finally(() => timer.abort());
}
