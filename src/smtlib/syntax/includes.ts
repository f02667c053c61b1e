import { partsOf, splitCommands, textOf } from './commands';
import { refuseExits } from './exits';
import { readVerbatim } from './files';
import { Lexer } from './lexer';
import { Source } from './source';

/**
 * Puts each included file in the place of its command, so that its definitions get the same care as
 * the text's own. It goes on one line, which keeps the other lines' numbers.
 */
export function withIncludes(source: Source): Source {
  if (!source.text.includes('include') || !splitCommands(source).some(({ name }) => name === 'include')) return source;
  // This finds cycles.
  refuseExits(source);
  return new Source(expand(source, false), source.file, source.damaged);
}

function expand(source: Source, isIncluded: boolean): string {
  const { text } = source;
  let [result, from] = ['', 0];
  for (const command of splitCommands(source)) {
    const { name, start, end } = command;
    if (!isIncluded) result += text.slice(from, start);
    from = end;
    if (name === 'include') {
      const [, path, surplus] = partsOf(text, command);
      if (!path || surplus || text[path.start] !== '"') throw source.error(start, 'include takes a string');
      result += expand(readVerbatim(textOf(text, path).slice(1, -1).replaceAll('""', '"')), true);
    } else if (!isIncluded) {
      result += text.slice(start, end);
    } else if (name !== 'exit') {
      for (const lexer = new Lexer(text, start); lexer.end < end && lexer.next(); )
        result += `${text.slice(lexer.start, lexer.end)} `;
    }
  }
  return result;
}
