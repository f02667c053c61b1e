import { normalizeParameter } from '../low-level/parameter-names';
import { Lexer } from './lexer';
import type { Source } from './source';

const writesFiles = /channel|file|(^|[._])(log|dump|trace|out|root|prefix)($|_)/;

const harmlessValues = ['false', '""', '"stdout"', '"stderr"', '"/dev/null"'];

/** Whether Z3 may open a file when an option has this value. `name` is normalized. */
export function touchesFiles(name: string, value: string): boolean {
  return writesFiles.test(name) && !harmlessValues.includes(value);
}

/** Looks at every token: options also stand inside tactics, and after an error Z3 takes any list for a command. */
export function refuseFileAccess(source: Source): void {
  const lexer = new Lexer(source.text);
  let [previous, start] = ['', 0];
  for (let kind = lexer.next(); kind !== 'end'; kind = lexer.next()) {
    const word = kind === 'open' ? '(' : lexer.name();
    const isCommand = previous === '(' && (word === 'include' || word === 'get-proof-graph');
    if (isCommand || (previous.startsWith(':') && touchesFiles(normalizeParameter(previous), word)))
      throw source.error(
        start,
        `${isCommand ? word : previous} can touch files, which this script may not`,
        'file-access',
      );
    [previous, start] = [word, lexer.start];
  }
}
