import { wrongType } from '../terms/guards/checks';
import type { Lane } from './lane';

/** An `async` callback would tell the search things after it has moved on. */
export function requireSynchronous(result: unknown): void {
  if (result instanceof Promise) throw wrongType('a synchronous callback', result);
}

/** A callback for the addon that keeps neither `handler` nor the lane alive. */
export function weakly<Args extends unknown[]>(
  handler: (lane: Lane, ...args: Args) => unknown,
  lane: Lane,
): (...args: Args) => void {
  return callThrough(new WeakRef(handler), new WeakRef(lane));
}

function callThrough<Args extends unknown[]>(
  handler: WeakRef<(lane: Lane, ...args: Args) => unknown>,
  lane: WeakRef<Lane>,
): (...args: Args) => void {
  return (...args) => requireSynchronous(handler.deref()?.(lane.deref() as Lane, ...args));
}
