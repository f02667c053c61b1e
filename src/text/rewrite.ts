import { type Command, NOT_UTF8, quoteName, quoteString, type Span } from './commands';
import { Lexer } from './lexer';
import type { Source } from './source';

const beyondAscii = /[^\x01-\x7f]/;

/** Writes parts of a source again for Z3, with some names changed and strings as code points. */
export class Rewriter {
  constructor(
    private readonly source: Source,
    readonly renamed: Map<string, string>,
  ) {}

  write({ start, end }: Span): string {
    const { text } = this.source;
    const original = text.slice(start, end);
    if (this.renamed.size === 0 && !beyondAscii.test(original)) return original;
    const lexer = new Lexer(text, start);
    let result = '';
    for (let from = start; from < end; from = lexer.end) {
      const kind = lexer.next();
      const token = text.slice(lexer.start, lexer.end);
      if (token.includes('\0')) throw this.source.error(lexer.start, 'unexpected character U+0000');
      if (this.source.damaged && token.includes('\ufffd')) throw this.source.error(lexer.start, NOT_UTF8);
      const name = kind === 'word' || kind === 'quoted' ? this.renamed.get(lexer.name()) : undefined;
      result += blank(text.slice(from, lexer.start));
      if (name !== undefined) result += quoteName(name);
      else result += kind === 'string' ? this.escape(token, lexer.start) : token;
    }
    return result;
  }

  blankOut({ start, end }: Span): string {
    return blank(this.source.text.slice(start, end));
  }

  /** Lays the commands' new texts out where the commands stood. */
  layOut(commands: readonly Command[], texts: readonly string[]): string {
    let from = 0;
    return commands
      .map(({ start, end }, i) => {
        const gap = blank(this.source.text.slice(from, start));
        from = end;
        return gap + texts[i];
      })
      .join('');
  }

  /** Z3 would take each byte of a UTF-8 character for a character. */
  private escape(literal: string, offset: number): string {
    return literal.replace(/[^\0-\x7f]/gu, (character) => {
      const point = character.codePointAt(0) as number;
      if (point > 0x2ffff) throw this.source.error(offset, 'SMT-LIB strings hold characters up to U+2FFFF only');
      return quoteString([point]).slice(1, -1);
    });
  }
}

/** White space that ends at the same line and column. */
function blank(text: string): string {
  if (text === '\n' || text === ' ' || text === '') return text;
  let lines = 0;
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) lines++;
  return '\n'.repeat(lines) + ' '.repeat(text.length - text.lastIndexOf('\n') - 1);
}
