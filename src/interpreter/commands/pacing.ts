import { setImmediate } from 'node:timers/promises';
import type { Operation } from '../../lanes/operation';
import type { Piece } from '../../smtlib/syntax/stream';

/** Milliseconds after which the event loop gets a turn, in which a signal may abort. */
const TURN = 10;

let lastTurn = 0;

/** The most commands, and characters, that one call on the JavaScript thread takes. Nothing stops it. */
const [MAX_COMMANDS, MAX_TEXT] = [64, 16_384];

/** Takes commands one at a time, and more at once only while they prove quick. */
export class Stride {
  private length = 1;

  /** Where the batch that starts at `from` ends. It has at least one command. */
  endOf(pieces: readonly Piece[], from: number, mayJoin: (piece: Piece) => boolean): number {
    let [end, size] = [from, 0];
    for (const piece of pieces.slice(from, from + this.length)) {
      size += piece.text.length;
      if (size > MAX_TEXT || !mayJoin(piece)) break;
      end++;
    }
    return Math.max(end, from + 1);
  }

  took(milliseconds: number): void {
    this.length = milliseconds < TURN / 2 ? Math.min(2 * this.length, MAX_COMMANDS) : 1;
  }
}

/** Whether a script may run its next command. A loop that keeps the JavaScript thread asks before each. */
export async function mayGoOn(operation: Operation): Promise<boolean> {
  if (!operation.stopped && performance.now() - lastTurn > TURN) {
    await setImmediate();
    lastTurn = performance.now();
  }
  if (operation.remaining() === 0) operation.stopped ??= 'timeout';
  return !operation.stopped;
}
