import type { BackendName } from '../backends/registry';
import { Z3Error } from '../low-level/errors';
import type { BackendSettings } from '../solving/backend-choice';
import { createContext } from '../solving/context';
import type { Operation } from '../solving/operation';
import type { Solver } from '../solving/solver';
import type { Bool } from '../terms/bool';
import type { Expr } from '../terms/expr';
import { partsOf, quoteName } from '../text/commands';
import { Lexer } from '../text/lexer';
import { isDeclaration } from '../text/script';
import type { Piece } from '../text/stream';
import { Declarations } from './declarations';
import { argumentsOf, errorReply, type Interpreter, type Reply, withoutPosition } from './interpreter';

const TRACKING = '(set-option :produce-unsat-cores true)';

const isStatement = (piece: Piece): boolean =>
  piece.name === 'assert' || (isDeclaration(piece) && piece.name !== 'set-logic');

const declares = (piece: Piece): boolean => piece.name !== 'assert' || piece.text.includes(':named');

/** Stray text comes joined to the command after it. As a piece of its own it is reported, and the command still runs. */
function apartFromStrayText(piece: Piece): Piece[] {
  const lexer = new Lexer(piece.text);
  let kind = lexer.next();
  while (kind !== 'open' && kind !== 'end') kind = lexer.next();
  if (lexer.start === 0 || kind === 'end') return [piece];
  return [
    { ...piece, name: '', text: piece.text.slice(0, lexer.start) },
    { ...piece, text: piece.text.slice(lexer.start) },
  ];
}

/** SMT-LIB's standard commands on a `Solver`, and so on any backend. */
export class StandardInterpreter implements Interpreter {
  private readonly ctx = createContext();
  private readonly solver: Solver;
  private declarations = new Declarations(this.ctx.core);
  private readonly options = new Map<string, string>();
  private names: { name: string; scopes: number }[] = [];
  private assumed: Bool[] = [];

  constructor(
    settings: BackendSettings,
    private readonly checkTimeout = Infinity,
  ) {
    try {
      this.solver = new this.ctx.Solver(settings);
    } catch (error) {
      this.ctx.release();
      throw error;
    }
  }

  async run(given: readonly Piece[], operation: Operation): Promise<Reply> {
    const pieces = given.flatMap(apartFromStrayText);
    let [output, failed] = ['', false];
    for (let next = 0; next < pieces.length; ) {
      // Many statements are read at once, unless one of them fails.
      let end = next;
      while (end < pieces.length && isStatement(pieces[end] as Piece)) end++;
      const batch = pieces.slice(next, Math.max(end, next + 1));
      next += batch.length;
      if (batch.length > 1 && this.triesToState(batch)) {
        output += this.success().repeat(batch.length);
        continue;
      }
      for (const piece of batch) {
        const reply = await this.reply(piece, operation);
        [output, failed] = [output + reply.output, failed || reply.failed];
      }
    }
    return { output, failed };
  }

  answeredBy(): BackendName | undefined {
    return this.solver.answeredBy();
  }

  close(): void {
    this.solver.release();
    this.ctx.release();
  }

  private isOn(option: string): boolean {
    return this.options.get(option) === 'true';
  }

  private success(): string {
    return this.isOn(':print-success') ? 'success\n' : '';
  }

  private triesToState(pieces: readonly Piece[]): boolean {
    try {
      this.state(pieces);
      return true;
    } catch (error) {
      if (error instanceof Z3Error) return false;
      throw error;
    }
  }

  private state(pieces: readonly Piece[]): void {
    const text = pieces.map((piece) => piece.text).join('\n');
    const prefix = this.isOn(':produce-unsat-cores') && text.includes(':named') ? TRACKING : '';
    for (const statement of this.declarations.read(
      prefix + text,
      pieces.filter(declares).map((piece) => piece.text),
    ))
      this.solver.state(statement);
    for (const [, name = ''] of text.matchAll(/:named\s+(\|[^|]*\||[^\s()]+)/g))
      this.names.push({ name, scopes: this.solver.numScopes() });
  }

  private async reply(piece: Piece, operation: Operation): Promise<Reply> {
    try {
      const printed = await this.execute(piece, operation);
      return { output: printed === undefined ? this.success() : `${printed}\n`, failed: false };
    } catch (error) {
      if (!(error instanceof Z3Error || error instanceof RangeError || error instanceof TypeError)) throw error;
      return errorReply(piece, withoutPosition(error));
    }
  }

  /** What the command prints, if anything. */
  private async execute(piece: Piece, operation: Operation): Promise<string | undefined> {
    const { solver } = this;
    if (isStatement(piece) || piece.name === '') return void this.state([piece]);
    const [first = '', second = ''] = argumentsOf(piece);
    const listed = (): string[] =>
      partsOf(first, { start: 0, end: first.length }).map(({ start, end }) => first.slice(start, end));
    switch (piece.name) {
      case 'set-logic':
      case 'set-info':
      case 'exit':
        return undefined;
      case 'set-option':
        return void this.options.set(first, second);
      case 'get-option':
        return this.options.get(first) ?? (/^:(print-success|produce-|global-)/.test(first) ? 'false' : 'unsupported');
      case 'push':
      case 'pop':
        return this.changeScopes(piece.name, Number(first || 1));
      case 'reset':
      case 'reset-assertions':
        return this.reset(piece.name === 'reset');
      case 'check-sat':
      case 'check-sat-assuming':
        return this.check(
          this.terms(piece.name === 'check-sat' ? argumentsOf(piece).map(quoted) : listed()) as Bool[],
          operation,
        );
      case 'get-model':
        return `(\n${`${solver.model()}`.replace(/^(?=.)/gm, '  ').trimEnd()}\n)`.replace('\n\n', '\n');
      case 'get-value':
        return this.valuesOf(listed());
      case 'get-assignment':
        return this.valuesOf(
          this.names.map(({ name }) => name),
          (term) => this.ctx.isBool(term),
        );
      case 'get-unsat-core':
      case 'get-unsat-assumptions':
        return this.core(piece.name === 'get-unsat-assumptions');
      case 'get-assertions':
        return `(${[...solver.assertions()].join('\n ')})`;
      case 'get-info':
        return this.info(first);
      case 'echo':
        return first.slice(1, -1).replaceAll('""', '"');
      default:
        return 'unsupported';
    }
  }

  private changeScopes(command: string, count: number): undefined {
    const { solver, declarations } = this;
    if (!Number.isInteger(count) || count < 0) throw new RangeError(`${command} takes a number`);
    if (command === 'pop') solver.pop(count);
    for (let i = 0; i < count; i++) {
      if (command === 'pop') declarations.pop(this.isOn(':global-declarations'));
      else for (const scoped of [solver, declarations]) scoped.push();
    }
    this.names = this.names.filter(({ scopes }) => scopes <= solver.numScopes());
  }

  /** As in Z3, `reset-assertions` keeps the outermost declarations. */
  private reset(everything: boolean): string | undefined {
    const printed = this.success().trim() || undefined;
    this.changeScopes('pop', this.solver.numScopes());
    this.solver.reset();
    if (everything) [this.declarations, this.names] = [new Declarations(this.ctx.core), []];
    if (everything) this.options.clear();
    return printed;
  }

  private terms(texts: readonly string[]): Expr[] {
    if (texts.length === 0) return [];
    const statements = this.declarations.read(
      texts.map((text) => `(assert (let ((term ${text})) (= term term)))`).join(''),
      [],
    );
    return statements.map(({ term }) => term.arg(0));
  }

  private async check(assumptions: Bool[], operation: Operation): Promise<string> {
    const own = Number(this.options.get(':timeout')) || this.checkTimeout;
    this.assumed = assumptions;
    operation.onStop(() => this.solver.interrupt());
    const answer = await this.solver.check(assumptions, { timeout: Math.min(own, operation.remaining()) });
    if (operation.remaining() === 0) operation.stopped ??= 'timeout';
    return answer;
  }

  private valuesOf(texts: readonly string[], isWanted = (_: Expr): boolean => true): string {
    const model = this.solver.model();
    const rows = this.terms(texts).flatMap((term, i) =>
      isWanted(term) ? `(${texts[i]} ${model.eval(term, true)})` : [],
    );
    return `(${rows.join('\n ')})`;
  }

  private core(assumptionsOnly: boolean): string {
    if (this.solver.engine.findings?.answer !== 'unsat') throw new Z3Error('unsat core is not available');
    const members = [...this.solver.unsatCore()].filter(
      ({ ptr }) => !assumptionsOnly || this.assumed.some((each) => each.ptr === ptr),
    );
    return `(${members.join(' ')})`;
  }

  private info(keyword: string): string {
    const { solver } = this;
    if (keyword === ':all-statistics')
      return `(${solver
        .statistics()
        .entries()
        .map(({ key, value }) => `:${key.replaceAll(' ', '-')} ${value}`)
        .join('\n ')})`;
    const values: Record<string, string> = {
      ':name': '"z3-native"',
      ':error-behavior': 'continued-execution',
      ':reason-unknown': `"${solver.reasonUnknown()}"`,
      ':assertion-stack-levels': `${solver.numScopes()}`,
    };
    return Object.hasOwn(values, keyword) ? `(${keyword} ${values[keyword]})` : 'unsupported';
  }
}

/** Puts back the bars that `textOf` takes off a name. */
const quoted = (argument: string): string => (argument.startsWith('(') ? argument : quoteName(argument));
