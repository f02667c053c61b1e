import { isFatalParameter, normalizeParameter } from '../low-level/parameter-names';
import { loadZ3, Z3 } from '../low-level/z3';
import type { Operation } from '../solving/operation';
import { isDeclaration } from '../text/script';
import type { Piece } from '../text/stream';
import { argumentsOf, type Interpreter, type Reply } from './interpreter';
import { Z3Session } from './z3-session';

/**
 * Options that Z3 never sees. Some would send its output elsewhere, mix its progress into it, or
 * end the process. The last four it takes only in a context of its own making.
 */
const ownOptions =
  /^((regular|diagnostic)_output_channel|verbos(e|ity)|error_behavior|warning|global_decl(aration)?s|produce_assertions|interactive_mode)$/;

/** Does nothing, but says `success` if the script wants that. */
const NOTHING = '(set-info :source nothing)';

/** Makes Z3's library behave as its executable does. */
export class Z3Interpreter implements Interpreter {
  private session: Z3Session;
  /** Z3 keeps most options for the whole process, so they are put back. */
  private readonly globals = new Map<string, string>();
  /** The commands that set other options, which outlast a `reset`. */
  private readonly settings = new Map<string, string>();
  private readonly own = new Map<string, string>();
  /** Nothing has been stated since the start or the last `reset`. */
  private isBlank = true;
  /** The executable makes its context at the first statement, with the options as they are then. */
  private isOutdated = false;
  /** What each open scope has stated. It is kept only for the options that need it. */
  private scopes: Piece[][] = [[]];

  constructor(checkTimeout = Infinity) {
    loadZ3();
    if (checkTimeout !== Infinity) {
      this.remember('timeout');
      Z3.global_param_set('timeout', `${Math.max(1, Math.ceil(checkTimeout))}`);
    }
    this.session = new Z3Session();
  }

  async run(pieces: readonly Piece[], operation: Operation): Promise<Reply> {
    const first = pieces[0] as Piece;
    const isPreamble = pieces.every(({ name }) => /^(set-option|set-info|echo)$/.test(name));
    if (this.isOutdated && !isPreamble) await this.restart(first, operation);
    this.isBlank &&= isPreamble;
    if (pieces.length === 1) return this.runOne(first, operation);
    if (!this.areGlobal && !this.keepsAssertions)
      return this.session.run(pieces.map(({ gap, text }, i) => (i > 0 ? gap + text : text)).join(''), first, operation);
    let [output, failed] = ['', false];
    for (const piece of pieces) {
      const reply = await this.runOne(piece, operation);
      [output, failed] = [output + reply.output, failed || reply.failed];
    }
    return { output, failed };
  }

  answeredBy(): 'z3' {
    return 'z3';
  }

  close(): void {
    this.session.close();
    for (const [name, value] of this.globals) Z3.global_param_set(name, value);
  }

  private get areGlobal(): boolean {
    return (this.own.get('global_declarations') ?? this.own.get('global_decls')) === 'true';
  }

  private get keepsAssertions(): boolean {
    return (this.own.get('produce_assertions') ?? this.own.get('interactive_mode')) === 'true';
  }

  private async runOne(piece: Piece, operation: Operation): Promise<Reply> {
    const printed = this.ownAnswer(piece);
    if (printed !== undefined) return { output: `${printed}\n`, failed: false };
    const reply = await this.session.run(
      piece.name === 'set-option' ? this.option(piece) : piece.text,
      piece,
      operation,
    );
    const replayed = reply.failed ? [] : this.follow(piece);
    if (replayed.length > 0) await this.session.run(replayed.join('\n'), piece, operation);
    return reply;
  }

  private async restart(at: Piece, operation: Operation): Promise<void> {
    this.session.close();
    [this.session, this.isOutdated] = [new Z3Session(), false];
    if (this.settings.size > 0) await this.session.run([...this.settings.values()].join('\n'), at, operation);
  }

  private ownAnswer(piece: Piece): string | undefined {
    if (piece.name === 'get-option') return this.own.get(normalizeParameter(argumentsOf(piece)[0] ?? ''));
    const behaviour = this.own.get('error_behavior');
    if (piece.name === 'get-info' && behaviour && argumentsOf(piece)[0] === ':error-behavior')
      return `(:error-behavior ${behaviour})`;
    if (piece.name !== 'get-assertions' || !this.keepsAssertions) return undefined;
    const asserted = this.scopes.flat().filter(({ name }) => name === 'assert');
    return `(${asserted.map(({ text }) => text.replace(/^\(\s*assert\s*|\)$/g, '')).join('\n ')})`;
  }

  private option(piece: Piece): string {
    const [keyword = '', value = ''] = argumentsOf(piece);
    const name = normalizeParameter(keyword);
    if (ownOptions.test(name) || isFatalParameter(name)) {
      this.own.set(name, value);
      return NOTHING;
    }
    this.remember(name);
    if (this.globals.has(name)) this.isOutdated = this.isBlank;
    else this.settings.set(name, piece.text);
    return piece.text;
  }

  /** Takes note of a command that has run. Returns the commands that Z3 must now hear again. */
  private follow(piece: Piece): string[] {
    const { name } = piece;
    // Z3's own reset keeps the context's terms and parameters, which steer later searches.
    if (name === 'reset') [this.isBlank, this.isOutdated, this.scopes] = [true, true, [[]]];
    if (!this.areGlobal && !this.keepsAssertions) return [];
    const count =
      name === 'reset-assertions'
        ? this.scopes.length - 1
        : name === 'push' || name === 'pop'
          ? Number(argumentsOf(piece)[0] ?? 1)
          : 0;
    if (name === 'push') for (let i = 0; i < count; i++) this.scopes.push([]);
    if (name === 'assert' || isDeclaration(piece)) this.scopes.at(-1)?.push(piece);
    if (name !== 'pop' && name !== 'reset-assertions') return [];
    const popped = this.scopes.splice(Math.max(1, this.scopes.length - count)).flat();
    const kept = this.areGlobal ? popped.filter(isDeclaration) : [];
    const outer = (this.scopes.pop() ?? []).filter((each) => name === 'pop' || isDeclaration(each));
    this.scopes.push([...outer, ...kept]);
    return kept.map(({ text }) => text);
  }

  private remember(name: string): void {
    const value = this.globals.get(name) ?? Z3.global_param_get(name);
    if (value !== null) this.globals.set(name, value);
  }
}
