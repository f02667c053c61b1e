import type { Findings } from '../engines/results';
import { Operation } from '../lanes/operation';
import { UnsupportedError } from '../low-level/errors';

export interface Rules<Member, Name extends string> {
  /** How many may run at once. */
  readonly width: number;
  /** Milliseconds before a second member joins. */
  readonly headStart: number;
  /** Whether a core is free for one more. */
  hasRoom(): boolean;
  /** A member that throws, or answers `unknown`, makes way for the next. */
  attempt(member: Member, operation: Operation): Promise<Findings<Name> | undefined>;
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
 * but not waited for: a solver may be in a phase that ignores interrupts.
 */
export async function race<Member, Name extends string>(
  members: Iterator<Member>,
  operation: Operation,
  { width, headStart, hasRoom, attempt }: Rules<Member, Name>,
): Promise<Findings<Name> | undefined> {
  const running = new Set<Operation>();
  const failures: unknown[] = [];
  let best: Findings<Name> | undefined;
  let [isOver, hasMore, joinAt] = [false, true, 0];
  const isDecided = (): boolean => best !== undefined && best.answer !== 'unknown';

  const start = async (member: Member): Promise<void> => {
    const own = new Operation(operation.limits());
    running.add(own);
    try {
      const findings = await attempt(member, own);
      if (findings?.stopped === 'timeout') operation.stopped ??= 'timeout';
      const isBetter = findings && !isOver && !isDecided();
      (isBetter ? best : findings)?.release();
      if (isBetter) best = findings;
    } catch (error) {
      failures.push(error);
    }
    running.delete(own);
    if (!isOver) operation.wake();
  };

  while (!operation.stopped && !isDecided() && (hasMore || running.size > 0)) {
    const mayJoin = hasMore && running.size < width;
    const wait = joinAt - performance.now();
    if (mayJoin && (running.size === 0 || (wait <= 0 && hasRoom()))) {
      const isFirst = running.size === 0;
      const next = members.next();
      if (next.done) hasMore = false;
      else void start(next.value);
      if (isFirst) joinAt = performance.now() + headStart;
    } else {
      await operation.pause(!mayJoin ? Infinity : wait > 0 ? wait : RETRY);
    }
  }
  isOver = true;
  for (const own of running) own.stop('canceled');
  if (!best && !operation.stopped) throw combined(failures);
  return best;
}
