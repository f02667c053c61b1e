import { Lexer } from './lexer';

/** A top-level command, or whatever stands where one should. */
export interface Piece {
  readonly text: string;
  /** Empty if it has none. */
  readonly name: string;
  /** The white space and comments before it. */
  readonly gap: string;
  /** Where it starts. Lines count from 1, and columns from 0. */
  readonly line: number;
  readonly column: number;
}

/** Cuts text into commands as it arrives. It refuses nothing: an interpreter reports what is malformed, and goes on. */
export class CommandStream {
  private buffer = '';
  /** How much of the buffer has been scanned, and what is open there. */
  private scanned = 0;
  private depth = 0;
  private start = -1;
  private name: string | undefined;
  private line = 1;
  private column = 0;

  /** The commands that are complete with this text. After the last text, what is left counts as one. */
  push(text: string, isLast: boolean): Piece[] {
    this.buffer += text;
    const { buffer } = this;
    const lexer = new Lexer(buffer, this.scanned);
    const pieces: Piece[] = [];
    let from = 0;
    const cut = (end: number): void => {
      const [gap, command] = [buffer.slice(from, this.start), buffer.slice(this.start, end)];
      this.advance(gap);
      pieces.push({ text: command, name: this.name ?? '', gap, line: this.line, column: this.column });
      this.advance(command);
      [from, this.start, this.name, this.depth] = [end, -1, undefined, 0];
    };
    for (let kind = lexer.next(); kind !== 'end'; kind = lexer.next()) {
      // The next text may go on with this token.
      if (!isLast && lexer.end === buffer.length && kind !== 'open' && kind !== 'close') break;
      this.scanned = lexer.end;
      if (kind === 'open' && this.depth === 0 && this.start !== -1) cut(lexer.start);
      if (this.start === -1) this.start = lexer.start;
      else if (this.depth === 1) this.name ??= kind === 'word' || kind === 'quoted' ? lexer.name() : '';
      if (kind === 'open') this.depth++;
      if (kind === 'close' && this.depth > 0 && --this.depth === 0) cut(lexer.end);
    }
    if (isLast && this.start !== -1) cut(buffer.length);
    this.buffer = buffer.slice(from);
    this.scanned -= from;
    if (this.start !== -1) this.start -= from;
    return pieces;
  }

  private advance(text: string): void {
    for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) this.line++;
    const lastBreak = text.lastIndexOf('\n');
    this.column = lastBreak === -1 ? this.column + text.length : text.length - lastBreak - 1;
  }
}
