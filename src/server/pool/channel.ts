/**
 * Lines of JSON between a pool and one of its processes. They have a pipe of their own, because Node's IPC channel also
 * carries the messages of `--watch` and of preloaded monitors.
 */
import type { Duplex } from 'node:stream';
import type { StopReason } from '../../low-level/jobs';
import type { Outcome, Task } from '../protocol';

/** The pipe's file descriptor in the child. */
export const CHANNEL_FD = 3;

/** A process's exit code at its memory limit; see native/jobs/confinement.h. */
export const OUT_OF_MEMORY_EXIT = 86;

/** To a process. JSON has no infinity, so no limit is null. */
export type Request = { readonly id: number } & (
  | { readonly task: Task; readonly timeout: number | null }
  | { readonly stop: StopReason }
);

/** From a process. One that `retires` holds too much memory for another job. */
export type Response = 'ready' | { readonly id: number; readonly outcome: Outcome; readonly retires: boolean };

export class Channel<Sent, Received> {
  /** `onFault` hears of a line that cannot be read, after which nothing more is. */
  constructor(
    private readonly pipe: Duplex,
    receive: (message: Received) => void,
    onFault: () => void,
  ) {
    let parts: string[] = [];
    // A failed write is followed by the end of the other process.
    pipe.on('error', () => {});
    pipe.setEncoding('utf8').on('data', (chunk: string) => {
      const lines = chunk.split('\n');
      const rest = lines.pop() as string;
      for (const end of lines) {
        let message: Received;
        try {
          message = JSON.parse(parts.join('') + end);
        } catch {
          pipe.destroy();
          return onFault();
        }
        parts = [];
        receive(message);
      }
      parts.push(rest);
    });
  }

  /** If it throws, nothing was sent. */
  send(message: Sent): void {
    this.pipe.write(`${JSON.stringify(message)}\n`);
  }
}
