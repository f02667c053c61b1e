/**
 * Ties native objects to JavaScript ones.
 *
 * Nothing is freed behind the back of running code: holds and releases are queued, and applied
 * in a microtask together with the end of all temporary handles.
 */
import { addon, type Handle } from './addon';
import type { Z3_context } from './generated/z3-types';
import { Z3 } from './z3';

/** Handles on their way to the addon, so that many cost one call. */
class HandleQueue {
  private readonly handles = new Float64Array(4096);
  private count = 0;

  constructor(private readonly send: (handles: Float64Array, count: number) => void) {}

  push(handle: Handle): void {
    if (this.count === this.handles.length) this.flush();
    this.handles[this.count++] = handle;
  }

  flush(): void {
    if (this.count > 0) this.send(this.handles, this.count);
    this.count = 0;
  }
}

const holds = new HandleQueue((handles, count) => addon.hold(handles, count));

const releases = new HandleQueue((handles, count) => {
  holds.flush();
  addon.unhold(handles, count);
});

const collected = new FinalizationRegistry<Handle[]>((handles) => {
  for (const handle of handles) releases.push(handle);
  cleanUpSoon();
});

/**
 * Terms made together share one finalizer, which costs far more than a term. So a surviving term
 * keeps up to this many others alive.
 */
const TERMS_PER_KEEPER = 32;

/** A context and its first lane. Hearing of them, V8 would start a full collection that frees nothing. */
const UNREPORTED_BYTES = 40 * 2 ** 20;

let keeper: object | undefined;
let kept: Handle[] = [];
let scheduled = false;

function cleanUp(): void {
  scheduled = false;
  keeper = undefined;
  holds.flush();
  releases.flush();
  addon.releaseTemporaries();
  // V8 then collects small wrappers as eagerly as the memory behind them deserves.
  addon.reportMemory(Math.max(0, Number(Z3.get_estimated_alloc_size()) - UNREPORTED_BYTES));
}

/** Ends the temporary handles once the current synchronous run is over. */
export function cleanUpSoon(): void {
  if (scheduled) return;
  scheduled = true;
  Promise.resolve().then(cleanUp);
}

/** Keeps an object until `discard`, or the end of its context. */
export function hold<H extends Handle>(handle: H): H {
  holds.push(handle);
  cleanUpSoon();
  return handle;
}

/** Undoes one `hold` at once. `onNextJob` leaves the freeing to the thread of the context's next job. */
export function discard(handle: Handle, onNextJob = false): void {
  holds.flush();
  addon.discard(handle, onNextJob);
}

/** Keeps a term for as long as the returned object is reachable. */
export function keep(handle: Handle): object {
  if (keeper === undefined || kept.length === TERMS_PER_KEEPER) {
    keeper = {};
    kept = [];
    collected.register(keeper, kept);
  }
  kept.push(hold(handle));
  return keeper;
}

/** Makes terms that last as long as their context, and so must keep no others alive. */
export function apart<Result>(make: () => Result): Result {
  keeper = undefined;
  const result = make();
  keeper = undefined;
  return result;
}

/** A native object that is freed by `release` or, failing that, by garbage collection. */
export class Held<H extends Handle> {
  /** @internal */
  protected handle: H | undefined;

  /** @internal */
  constructor(handle: H) {
    this.handle = hold(handle);
    collected.register(this, [handle], this);
  }

  /** The handle, for the low-level API. It is valid for as long as this object is. */
  get ptr(): H {
    if (this.handle === undefined) throw new TypeError(`This ${this.constructor.name} has been released`);
    return this.handle;
  }

  /** Frees the native object now. Calling it again does nothing. */
  release(): void {
    if (this.handle === undefined) return;
    collected.unregister(this);
    discard(this.handle);
    this.handle = undefined;
  }

  /** Calls `release`, for `using`. */
  [Symbol.dispose](): void {
    this.release();
  }
}

/** False once someone has called `del_context` on it. */
export function isAlive(context: Z3_context): boolean {
  try {
    addon.isBusy(context);
    return true;
  } catch {
    return false;
  }
}
