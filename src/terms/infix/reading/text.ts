/** The text of a template: what the parser gets, and how an error points into it. */
import { type Expression, type Node, parseExpressionAt, type Token } from 'acorn';
import { Z3Error } from '../../../low-level/errors';

/** Stands for an interpolated value. The spaces keep it from joining a name or number beside it. */
const HOLE = ' $  ';
/** The same in an error, and as long. */
// biome-ignore lint/suspicious/noTemplateCurlyInString: it shows a template
const SHOWN_HOLE = '${…}';
/** How much of a long line an error shows on each side. */
const CONTEXT = 50;

/** @internal */
export class TemplateText {
  /** The index of each interpolated value, by the offset of the name that stands for it. */
  readonly holes = new Map<number, number>();
  private readonly source: string;
  /** Where the next token starts, by where a token ends. The tree does not say where operators are. */
  private readonly following = new Map<number, number>();

  constructor(private readonly parts: readonly string[]) {
    this.source = parts.join(HOLE);
    let offset = 0;
    for (const [index, part] of parts.slice(0, -1).entries()) {
      this.holes.set(offset + part.length + HOLE.indexOf('$'), index);
      offset += part.length + HOLE.length;
    }
  }

  parse(): Expression {
    const { source } = this;
    let [end, next] = [0, 0];
    const onToken = (token: Token): void => {
      this.following.set(end, token.start);
      end = token.end;
    };
    const options = { ecmaVersion: 2022, sourceType: 'module', preserveParens: true, onToken } as const;
    let tree: Expression;
    try {
      tree = parseExpressionAt(source, 0, options);
      next = end + (/^(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)*/.exec(source.slice(end))?.[0].length ?? 0);
    } catch (error) {
      const { message, pos } = error as SyntaxError & { pos?: number };
      if (pos === undefined) throw error;
      if (/stack space/.test(message)) throw this.tooDeep(pos);
      const isCutShort = source.slice(pos).trim() === '';
      throw this.refuse(isCutShort ? 'Unexpected end' : message.replace(/ \(\d+:\d+\)$/, ''), pos);
    }
    if (next < source.length) throw this.refuse('Expected an operator or the end', next);
    return tree;
  }

  /** Where the operator or bracket after a node is. */
  after({ end }: Node): number {
    return this.following.get(end) ?? end;
  }

  /** The offset of the first interpolated value inside a token. */
  holeIn({ start, end }: Node): number | undefined {
    for (let offset = start; offset < end; offset++) if (this.holes.has(offset)) return offset;
    return undefined;
  }

  refuse(problem: string, offset: number): SyntaxError {
    return new SyntaxError(problem + this.pointer(offset));
  }

  tooDeep(offset: number): RangeError {
    return new RangeError(`This is too long or deep for one template: build it in parts${this.pointer(offset)}`);
  }

  /** Adds the place to an operator's error, which keeps its class and its stack. */
  locate(error: unknown, offset: number): unknown {
    if (!(error instanceof TypeError || error instanceof RangeError || error instanceof Z3Error)) return error;
    const { message, stack } = error;
    error.message += this.pointer(offset);
    error.stack = stack?.replace(message, () => error.message);
    return error;
  }

  private pointer(offset: number): string {
    const at = this.holes.has(offset) ? offset - HOLE.indexOf('$') : offset;
    const shown = this.parts.join(SHOWN_HOLE).replaceAll('\t', ' ');
    const lines = shown.slice(0, at).split('\n');
    const before = [...(lines.at(-1) as string)];
    const rest = [...(shown.slice(at).split('\n', 1)[0] as string)];
    const left = before.length > CONTEXT ? ['…', ...before.slice(-CONTEXT)] : before;
    const right = rest.length > CONTEXT ? [...rest.slice(0, CONTEXT), '…'] : rest;
    const place = `${shown.includes('\n') ? `line ${lines.length}, ` : ''}column ${before.length + 1}`;
    return `, at ${place} of the template:\n  ${left.join('')}${right.join('')}\n  ${' '.repeat(left.length)}^`;
  }
}
