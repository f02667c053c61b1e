import { normalizeParameter } from '../../low-level/parameter-names';
import { Lexer } from './lexer';
import type { Source } from './source';

const writesFiles = /channel|file|(^|[._])(log|dump|trace|out|root|prefix)($|_)/;

const harmlessValues = ['false', '""', '"stdout"', '"stderr"', '"/dev/null"'];

/** Whether Z3 may open a file when an option has this value. `name` is normalized. */
export function touchesFiles(name: string, value: string): boolean {
  return writesFiles.test(name) && !harmlessValues.includes(value);
}

/** They take any keyword, and set no option. */
const inertCommands = ['set-info', 'get-info', 'get-option'];

/** Looks at every token: options also stand inside tactics, and after an error Z3 takes any list for a command. */
export function refuseFileAccess(source: Source): void {
  if (!/:|include|get-proof-graph/.test(source.text)) return;
  const lexer = new Lexer(source.text);
  /** `head` and `option` are the last token, if it began a list or named an option. */
  let [head, option, start, justOpened] = ['', '', 0, false];
  for (let kind = lexer.next(); kind !== 'end'; kind = lexer.next()) {
    const word = kind === 'open' ? '(' : lexer.name();
    const isCommand = head === 'get-proof-graph' || (head === 'include' && kind === 'string');
    if (isCommand || (option !== '' && touchesFiles(normalizeParameter(option), word)))
      throw source.error(
        start,
        `${isCommand ? head : option} can touch files, which this script may not`,
        'file-access',
      );
    option = word.startsWith(':') && !inertCommands.includes(head) ? word : '';
    [head, start, justOpened] = [justOpened ? word : '', lexer.start, kind === 'open'];
  }
}
