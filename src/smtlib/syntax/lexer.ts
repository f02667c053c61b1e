/**
 * Splits SMT-LIB text into tokens. Strings, quoted names and comments end exactly where Z3's
 * scanner ends them, so that no command can hide from us inside one.
 */

export type TokenKind = 'open' | 'close' | 'word' | 'quoted' | 'string' | 'invalid' | 'end';

const wordCharacters = new Uint8Array(128);
for (let code = 0; code < 128; code++)
  wordCharacters[code] = Number(/[\w~!@$%^&*+=<>.?/,-]/.test(String.fromCharCode(code)));

const code = (character: string): number => character.charCodeAt(0);
const [OPEN, CLOSE, SEMICOLON, BAR, QUOTE, HASH, COLON] = Array.from('();|"#:', code);
const [SPACE, TAB, NEWLINE, RETURN, BACKSLASH] = Array.from(' \t\n\r\\', code);

export class Lexer {
  /** Where the current token starts and ends. */
  start = 0;
  end: number;
  /** What is wrong with an invalid token. */
  problem = '';

  constructor(
    readonly text: string,
    from = 0,
  ) {
    this.end = from;
  }

  /** The current word or quoted name: `|a|` and `a` are the same name. */
  name(): string {
    const quoted = this.text.charCodeAt(this.start) === BAR;
    return quoted ? this.text.slice(this.start + 1, this.end - 1) : this.text.slice(this.start, this.end);
  }

  next(): TokenKind {
    const { text } = this;
    const at = this.skipBlanks();
    this.start = at;
    this.end = Math.min(at + 1, text.length);
    if (at === text.length) return 'end';
    const first = text.charCodeAt(at);
    if (first === OPEN) return 'open';
    if (first === CLOSE) return 'close';
    if (first === BAR) return this.quotedName();
    if (first === QUOTE) return this.string();
    if (!wordCharacters[first] && first !== COLON && first !== HASH) {
      const point = (text.codePointAt(at) as number).toString(16).toUpperCase().padStart(4, '0');
      return this.invalid(`unexpected character U+${point}`);
    }
    let end = at + 1;
    while (end < text.length && wordCharacters[text.charCodeAt(end)]) end++;
    this.end = end;
    return 'word';
  }

  private skipBlanks(): number {
    const { text } = this;
    let at = this.end;
    while (at < text.length) {
      const character = text.charCodeAt(at);
      if (character === SPACE || character === NEWLINE || character === TAB || character === RETURN) at++;
      else if (character === SEMICOLON) at = this.after('\n', at);
      else if (character === HASH && text.charCodeAt(at + 1) === BAR) at = this.after('|#', at + 2);
      else break;
    }
    return at;
  }

  private after(closer: string, from: number): number {
    const found = this.text.indexOf(closer, from);
    return found === -1 ? this.text.length : found + closer.length;
  }

  private quotedName(): TokenKind {
    const { text } = this;
    while (this.end < text.length) {
      const character = text.charCodeAt(this.end++);
      if (character === BAR) return 'quoted';
      if (character === BACKSLASH) return this.invalid('a name between | and | cannot contain a backslash');
    }
    return this.invalid('this | is never closed');
  }

  private string(): TokenKind {
    for (;;) {
      const quote = this.text.indexOf('"', this.end);
      this.end = quote === -1 ? this.text.length : quote + 1;
      if (quote === -1) return this.invalid('this string is never closed');
      if (this.text.charCodeAt(this.end) !== QUOTE) return 'string';
      this.end++;
    }
  }

  private invalid(problem: string): TokenKind {
    this.problem = problem;
    return 'invalid';
  }
}
