import { MAX_SORT_DEPTH, TOO_DEEP } from '../../low-level/sort-shapes';
import { Lexer, type TokenKind } from './lexer';
import type { Source } from './source';

/** The deepest nesting of parentheses that is read. */
const MAX_NESTING = 1_000_000;

/** Follows the parentheses of a text, and throws past either limit, or where an operator would crash Z3. */
export class Nesting {
  depth = 0;
  /** The depth of each sort constructor that is open. */
  private readonly sorts: number[] = [];
  private justOpened = false;
  /** Where the last `:pattern` ends, and where the last list opens. */
  private patternEnd = -1;
  private listStart = -1;

  constructor(private readonly source: Source) {}

  see(kind: TokenKind, lexer: Lexer): void {
    if (this.justOpened && mayBeSort(lexer)) this.noteSort(lexer);
    if (kind === 'open') this.listStart = lexer.start;
    else if (lexer.end - lexer.start >= 8 && kind !== 'string') this.requireOperands(lexer);
    this.justOpened = kind === 'open';
    if (kind === 'open' && ++this.depth > MAX_NESTING)
      throw this.source.error(lexer.start, `nested deeper than the limit of ${MAX_NESTING}`, 'limit');
    if (kind !== 'close' || this.depth === 0) return;
    if (this.sorts.length > 0 && this.sorts.at(-1) === this.depth) this.sorts.pop();
    this.depth--;
  }

  /** Z3 reads the first operand's sort without looking whether there is one. A pattern's head is tried without any. */
  private requireOperands(lexer: Lexer): void {
    const { text, start, end } = lexer;
    if (end - start > 15) return;
    if (text.startsWith(':pattern', start)) this.patternEnd = end;
    const name = text.startsWith('set.', start + Number(text[start] === '|')) ? lexer.name() : '';
    if (name !== 'set.union' && name !== 'set.intersect') return;
    const afterPattern = new Lexer(text, Math.max(0, this.patternEnd));
    const isPattern = this.patternEnd !== -1 && afterPattern.next() === 'open' && afterPattern.start === this.listStart;
    if (!this.justOpened || isPattern || new Lexer(text, end).next() === 'close')
      throw this.source.error(
        start,
        `${name} must be applied to sets${isPattern ? ', in parentheses of its own' : ''}`,
      );
  }

  private noteSort(lexer: Lexer): void {
    if (sortConstructors.has(lexer.name()) && this.sorts.push(this.depth) > MAX_SORT_DEPTH)
      throw this.source.error(lexer.start, TOO_DEEP, 'limit');
  }
}

/** Spares most operators the lookup: they start with a small letter, or are one character long. */
function mayBeSort({ text, start, end }: Lexer): boolean {
  const first = text.charCodeAt(start);
  return end - start > 1 && (first < 0x61 || first > 0x7a);
}

const sortConstructors = new Set(['Array', '->', 'Set', 'FiniteSet', 'Seq', 'RegEx', 'List']);

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Command extends Span {
  readonly name: string;
}

/** After an error Z3 looks for the next `(`, and could take one of these for a command. */
const neverNested = new Set(['include', 'set-option']);

/** The top-level commands, up to `(exit)`. Throws unless they are well formed as s-expressions. */
export function splitCommands(source: Source): Command[] {
  const lexer = new Lexer(source.text);
  const commands: Command[] = [];
  const nesting = new Nesting(source);
  let start = 0;
  let name = '';
  let previous = 'end';
  for (let kind = lexer.next(); kind !== 'end'; previous = kind, kind = lexer.next()) {
    if (kind === 'invalid') throw source.error(lexer.start, describeInvalid(source, lexer));
    const { depth } = nesting;
    nesting.see(kind, lexer);
    const isName = kind === 'word' || kind === 'quoted';
    if (previous === 'open' && depth === 1) {
      if (!isName) throw source.error(lexer.start, 'expected the name of a command');
      name = lexer.name();
    } else if (previous === 'open' && isName && lexer.end - lexer.start >= 7 && neverNested.has(lexer.name())) {
      throw source.error(lexer.start, `${lexer.name()} cannot be used inside another command`);
    }
    if (kind === 'open') {
      if (depth === 0) start = lexer.start;
    } else if (depth === 0) {
      throw source.error(lexer.start, kind === 'close' ? 'this ) closes nothing' : 'expected ( to start a command');
    } else if (kind === 'close' && depth === 1) {
      commands.push({ name, start, end: lexer.end });
      if (name === 'exit') return commands;
    }
  }
  if (nesting.depth > 0) throw source.error(start, 'this ( is never closed');
  return commands;
}

export const NOT_UTF8 = 'these bytes are not UTF-8: save the file as UTF-8 (other encodings work only in comments)';

function describeInvalid(source: Source, lexer: Lexer): string {
  return source.damaged && source.text[lexer.start] === '\ufffd' ? NOT_UTF8 : lexer.problem;
}

/** The direct parts of a list in well-formed text; none for an atom. */
export function partsOf(text: string, list: Span | undefined): Span[] {
  if (!list || text[list.start] !== '(') return [];
  const lexer = new Lexer(text, list.start + 1);
  const parts: Span[] = [];
  for (let depth = 0, start = 0; ; ) {
    const kind = lexer.next();
    if (depth === 0) start = lexer.start;
    if (kind === 'open') depth++;
    if (kind === 'end' || (kind === 'close' && --depth < 0)) return parts;
    if (depth === 0) parts.push({ start, end: lexer.end });
  }
}

/** A part's text, without the bars of a quoted name. */
export function textOf(text: string, part: Span | undefined): string {
  if (!part) return '';
  return text[part.start] === '|' ? text.slice(part.start + 1, part.end - 1) : text.slice(part.start, part.end);
}

/** A name as SMT-LIB writes it. It must not contain `|` or a backslash. */
export function quoteName(name: string): string {
  return /^(?![\d@.]|-\d)[\w~!@$%^&*+=<>.?/-]+$/.test(name) ? name : `|${name}|`;
}

/** A string literal of exactly these code points. */
export function quoteString(points: Iterable<number>): string {
  const plain = (point: number): boolean => point >= 0x20 && point < 0x7f && point !== 0x5c;
  const body = Array.from(points, (point) =>
    plain(point) ? String.fromCharCode(point) : `\\u{${point.toString(16)}}`,
  );
  return `"${body.join('').replaceAll('"', '""')}"`;
}
