import { type Command, NOT_UTF8, quoteName, quoteString, type Span } from './commands';
import { Lexer } from './lexer';
import type { Source } from './source';

const beyondAscii = /[^\x01-\x7f]/;

/** New text, or a part of the source. */
export type Piece = string | Span;

/** Writes parts of a source again for Z3, with some names changed and strings as code points. */
export class Rewriter {
  /** New text for tokens, by where they start. */
  private readonly tokens = new Map<number, string>();
  private lastReplaced = -1;

  constructor(private readonly source: Source) {}

  /** Changes one occurrence of a name. */
  rename(offset: number, name: string): void {
    this.replace(offset, this.source.text[offset] === '|' ? `|${name}|` : quoteName(name));
  }

  replace(offset: number, token: string): void {
    this.tokens.set(offset, token);
    this.lastReplaced = Math.max(this.lastReplaced, offset);
  }

  write({ start, end }: Span): string {
    const { text } = this.source;
    const original = text.slice(start, end);
    if (this.lastReplaced < start && !beyondAscii.test(original)) return original;
    const lexer = new Lexer(text, start);
    let result = '';
    for (let from = start; from < end; from = lexer.end) {
      const kind = lexer.next();
      const token = text.slice(lexer.start, lexer.end);
      if (token.includes('\0')) throw this.source.error(lexer.start, 'unexpected character U+0000');
      if (this.source.damaged && token.includes('\ufffd')) throw this.source.error(lexer.start, NOT_UTF8);
      result += blank(text.slice(from, lexer.start));
      result += this.tokens.get(lexer.start) ?? (kind === 'string' ? this.escape(token, lexer.start) : token);
    }
    return result;
  }

  /** The same on one line, for a part that is repeated or moved. */
  inline({ start, end }: Span): string {
    const tokens: string[] = [];
    for (const lexer = new Lexer(this.source.text, start); lexer.end < end && lexer.next() !== 'end'; )
      tokens.push(this.write(lexer));
    return tokens.join(' ');
  }

  /** Joins pieces so that each part of the source stays on its line. `visit` hears where each one lands. */
  layOut(commands: readonly Command[], pieces: readonly Piece[][], visit?: (part: Span, at: number) => void): string {
    let [result, from] = ['', 0];
    const skipTo = (start: number): void => {
      result += blank(this.source.text.slice(from, start));
      from = start;
    };
    for (const [i, command] of commands.entries()) {
      skipTo(command.start);
      for (const piece of pieces[i] ?? []) {
        if (typeof piece !== 'string') {
          skipTo(piece.start);
          visit?.(piece, result.length);
          from = piece.end;
        }
        result += typeof piece === 'string' ? piece : this.write(piece);
      }
    }
    return result;
  }

  /** Makes the column in one of Z3's messages about the laid-out text that of the source. */
  relocate(message: string, commands: readonly Command[], pieces: readonly Piece[][]): string {
    const landings: [start: number, at: number][] = [];
    const text = this.layOut(commands, pieces, ({ start }, at) => landings.push([start, at]));
    const columnIn = (whole: string, offset: number): number => offset - whole.lastIndexOf('\n', offset);
    return message.replace(/^line (\d+) column (\d+)/, (position, line: string, column: string) => {
      const lineStart = text.split('\n', Number(line) - 1).reduce((sum, { length }) => sum + length + 1, 0);
      const [start, at] = landings.findLast(([, at]) => at >= lineStart && at <= lineStart + Number(column)) ?? [];
      if (start === undefined || at === undefined || text.slice(lineStart, at).includes('\n')) return position;
      return `line ${line} column ${Number(column) - columnIn(text, at) + columnIn(this.source.text, start)}`;
    });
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
