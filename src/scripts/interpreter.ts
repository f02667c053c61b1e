import type { BackendName } from '../backends/registry';
import type { Operation } from '../solving/operation';
import { partsOf, textOf } from '../text/commands';
import type { Piece } from '../text/stream';

/** What some commands printed. */
export interface Reply {
  readonly output: string;
  readonly failed: boolean;
}

/** Holds one script's state. */
export interface Interpreter {
  /** Runs consecutive commands. If the operation is stopped meanwhile, the reply means nothing. */
  run(pieces: readonly Piece[], operation: Operation): Promise<Reply>;
  answeredBy(): BackendName | undefined;
  close(): void;
}

/** The words after a command's name. */
export function argumentsOf({ text }: Piece): string[] {
  return partsOf(text, { start: 0, end: text.length })
    .slice(1)
    .map((part) => textOf(text, part));
}

/** As Z3 prints one. */
export function errorReply({ line, column }: Piece, message: string): Reply {
  return {
    output: `(error "line ${line} column ${column + 1}: ${message.replace(/["\\]/g, '\\$&')}")\n`,
    failed: true,
  };
}

export function withoutPosition({ message }: Error): string {
  return message.replace(/^line \d+ column \d+: /, '');
}
