import type { Answering } from '../../engines/engine';
import type { Results } from '../../engines/results';
import { MAX_DELAY, type Operation } from '../../lanes/operation';
import { finish, type Task } from '../../lanes/task';
import { UnsupportedError } from '../../low-level/errors';

export interface Rules<Member, Name extends string> {
  /** How many may run at once. */
  readonly width: number;
  /** Milliseconds before a second member joins. */
  readonly headStart: number;
  /** Whether it has something to show after a stop, and so is waited for. */
  showsBest(member: Member): boolean;
  /** Whether a core is free for one more. */
  hasRoom(): boolean;
  /** A member that throws, or answers `unknown`, makes way for the next. */
  attempt(member: Member, operation: Operation): Answering<Name>;
}

/** Milliseconds between looks for a free core. */
const RETRY = 50;

function combined(failures: unknown[]): unknown {
  if (failures.length === 1 || !failures.every((failure) => failure instanceof UnsupportedError))
    return failures.find((failure) => !(failure instanceof UnsupportedError)) ?? failures[0];
  return new UnsupportedError(failures.map(({ message }) => message).join('; '));
}

/**
 * The first definite answer; undefined if the operation was stopped first. The others are cancelled,
 * but not waited for: a solver may be in a phase that ignores interrupts. Under an operation that
 * blocks, each member is asked in turn.
 */
export function* race<Member, Name extends string>(
  members: Iterator<Member>,
  operation: Operation,
  { width, headStart, showsBest, hasRoom, attempt }: Rules<Member, Name>,
): Answering<Name> {
  const running = new Set<Operation>();
  const awaited: Promise<void>[] = [];
  const failures: unknown[] = [];
  let best: Results<Name> | undefined;
  let [isOver, hasMore, joinAt] = [false, true, 0];
  const isDecided = (): boolean => best !== undefined && best.answer !== 'unknown';

  const stopAll = (): void => {
    for (const own of running) own.stop('canceled');
  };
  operation.onStop(stopAll);

  function* run(member: Member): Task<void> {
    const own = operation.part();
    running.add(own);
    try {
      const results = yield* attempt(member, own);
      if ((results?.stopped ?? own.stopped) === 'timeout') operation.stopped ??= 'timeout';
      const isBetter = results && !isOver && !isDecided();
      (isBetter ? best : results)?.release();
      if (isBetter) best = results;
    } catch (error) {
      failures.push(error);
    }
    running.delete(own);
    if (!isOver) operation.wake();
  }

  while (!operation.stopped && !isDecided() && (hasMore || running.size > 0)) {
    const mayJoin = hasMore && running.size < width;
    const wait = joinAt - performance.now();
    if (mayJoin && (running.size === 0 || (wait <= 0 && hasRoom()))) {
      const isFirst = running.size === 0;
      const next = members.next();
      if (next.done) hasMore = false;
      else if (operation.blocks) yield* run(next.value);
      else if (showsBest(next.value)) awaited.push(finish(run(next.value)));
      else void finish(run(next.value));
      if (isFirst) joinAt = performance.now() + headStart;
    } else {
      yield operation.pause(!mayJoin ? Infinity : wait > 0 ? wait : RETRY);
    }
  }
  stopAll();
  if (awaited.length > 0 && running.size > 0 && !isDecided()) {
    // A job that has been abandoned no longer keeps the process alive.
    const keeper = setInterval(() => {}, MAX_DELAY);
    yield Promise.all(awaited);
    clearInterval(keeper);
  }
  isOver = true;
  // A callback may stop its own check and then throw.
  if (!best && (!operation.stopped || (operation.blocks && failures.length > 0))) throw combined(failures);
  return best;
}
