import type { BackendName } from '../../engines/registry/registry';
import type { Operation } from '../../lanes/operation';
import { partsOf, textOf } from '../../smtlib/syntax/commands';
import type { Piece } from '../../smtlib/syntax/stream';
import type { Options } from './options';

/** What some commands printed. */
export interface Reply {
  readonly output: string;
  readonly failed: boolean;
}

export const SILENCE: Reply = { output: '', failed: false };

/** Does nothing, but says `success` if the script wants that. */
export const NOTHING = '(set-info :source nothing)';

/** The most commands that are handed over at once. */
export const MAX_BATCH = 500;

export const joined = (first: Reply, second: Reply): Reply => ({
  output: first.output + second.output,
  failed: first.failed || second.failed,
});

/** Holds one script's state. */
export interface Interpreter {
  readonly options: Options;
  /** Runs consecutive commands that cannot end the process. If the operation is stopped meanwhile, the reply means nothing. */
  run(pieces: readonly Piece[], operation: Operation): Promise<Reply>;
  answeredBy(): BackendName | undefined;
  close(): void;
}

/** The executable makes its context at the first other command, with the logic and options as they are then. */
export const isPreamble = ({ name }: Piece): boolean => /^([gs]et-(option|info)|set-logic|echo|)$/.test(name);

/** The words after a command's name. */
export function argumentsOf({ text }: Piece): string[] {
  return partsOf(text, { start: 0, end: text.length })
    .slice(1)
    .map((part) => textOf(text, part));
}

/** The parts of a list, as they are written. */
export function itemsIn(list: string): string[] {
  return partsOf(list, { start: 0, end: list.length }).map(({ start, end }) => list.slice(start, end));
}

/** The characters of a string literal. */
export function stringIn(word: string): string | undefined {
  return word.startsWith('"') ? word.slice(1, -1).replaceAll('""', '"') : undefined;
}

/** Consecutive commands as one text, which starts where the first does. */
export function textOfAll(pieces: readonly Piece[]): string {
  return pieces.map(({ gap, text }, i) => (i > 0 ? gap + text : text)).join('');
}

/** As Z3 prints one. */
export function errorReply({ line, column }: Piece, message: string): Reply {
  const escaped = message.replace(/^line \d+ column \d+: /, '').replace(/["\\]/g, '\\$&');
  return { output: `(error "line ${line} column ${column + 1}: ${escaped}")\n`, failed: true };
}

/** Moves Z3's errors to their places in the script. For Z3, `first` began the line `startLine`. */
export function relocated(output: string, first: Piece, startLine: number): string {
  return output.replace(/(?<=^\(error ")line (\d+) column (\d+)/gm, (position, line, column) => {
    if (line < startLine) return position;
    // Z3 counts the first line's columns from 1, and the others' from 0.
    const shift = Number(line) === startLine ? first.column + Number(first.line === 1) : 0;
    return `line ${line - startLine + first.line} column ${Number(column) + shift}`;
  });
}
