import type { Operation } from '../../lanes/operation';
import { Z3Error } from '../../low-level/errors';
import { loadZ3 } from '../../low-level/z3';
import { FRAGILE_LOGIC } from '../../smtlib/syntax/exits';
import { isCheck, isDeclaration } from '../../smtlib/syntax/script';
import { CommandStream, type Piece } from '../../smtlib/syntax/stream';
import { termNamesIn } from '../commands/declared-names';
import {
  argumentsOf,
  errorReply,
  type Interpreter,
  isPreamble,
  itemsIn,
  joined,
  NOTHING,
  type Reply,
  SILENCE,
} from '../commands/interpreter';
import { isKnownLogic } from '../commands/logics';
import { isGlobalOption, isKeptFromZ3, Options, optionIn } from '../commands/options';
import { ScriptParameters } from '../commands/parameters';
import { commandsWithSettings } from './included';
import { LocalOptions } from './local-options';
import { LogicFence, widened } from './logic-fence';
import { Z3Session } from './session';

/** What a scope has stated, as far as the options need it. */
interface Scope {
  /** Commands that bring its global declarations back after a `pop`. */
  declarations: string[];
  assertions: string[];
}

const emptyScope = (): Scope => ({ declarations: [], assertions: [] });

/** What it takes to start again with every theory, while Z3 has a logic that lacks some. */
interface Journal {
  readonly fence: LogicFence;
  /** The global parameters that the session was made with, where the script had changed them. */
  readonly parameters: ReadonlyMap<string, string>;
  readonly commands: Piece[];
  hasLeftLogic: boolean;
}

/** A command of our own, in the place of one of the script's. */
const instead = (piece: Piece, text: string): Piece => ({ ...piece, name: '', text });

const searches = (piece: Piece): boolean => isCheck(piece) || /^(apply|get-consequences|include)$/.test(piece.name);

const onlyAsks = ({ name, text }: Piece): boolean =>
  /^(get-.*|help.*|display.*|echo|eval|labels|simplify)$/.test(name) && !text.includes(':named');

/** Makes Z3's library behave as its executable does. */
export class Z3Interpreter implements Interpreter {
  readonly options = new Options();
  private readonly parameters = new ScriptParameters();
  /** Undefined if the script has the process to itself. */
  private readonly locals: LocalOptions | undefined;
  /** Our own timer has ended the last search. */
  private hasTimedOut = false;
  /** What every session hears first. */
  private readonly opening: readonly Piece[];
  private session: Z3Session;
  /** The commands that a new session must hear, in order, by what they set. */
  private readonly settings = new Map<string, Piece>();
  /** Nothing has been stated since the start or the last `reset`. */
  private isBlank = true;
  /** The session was made before the options that the first statement must find. */
  private isOutdated = false;
  /** The innermost is first. */
  private scopes: [Scope, ...Scope[]] = [emptyScope()];
  private logic: string | undefined;
  /** Z3's solver has been given an assertion or a scope, which it would lose to a `set-logic`. */
  private isSolverInUse = false;
  private journal: Journal | undefined;

  constructor(checkTimeout = Infinity, sharesProcess = false) {
    loadZ3();
    this.locals = sharesProcess ? new LocalOptions() : undefined;
    const timeout = `(set-option :timeout ${Math.max(1, Math.ceil(checkTimeout))})`;
    this.opening = checkTimeout === Infinity ? [] : new CommandStream().push(timeout, true);
    this.session = this.newSession();
  }

  async run(pieces: readonly Piece[], operation: Operation): Promise<Reply> {
    const first = pieces[0] as Piece;
    const states = !pieces.every(isPreamble);
    const included = first.name === 'include' && (await this.include(first, operation));
    if (included) return included;
    const logicAt = pieces.length > 1 ? pieces.findIndex(({ name }) => name === 'set-logic') : -1;
    if (logicAt !== -1) {
      let reply = SILENCE;
      for (const part of [pieces.slice(0, logicAt), pieces.slice(logicAt, logicAt + 1), pieces.slice(logicAt + 1)])
        if (part.length > 0 && !operation.stopped) reply = joined(reply, await this.run(part, operation));
      return reply;
    }
    if (this.isOutdated && states) await this.restart(operation);
    if (this.isBlank && states) this.journal = this.newJournal(first);
    this.isBlank &&= !states;
    const isPlain = !this.options.isOn('global_declarations') && !this.keepsAssertions;
    if (states && pieces.length > 1 && isPlain && !pieces.some((piece) => this.needsIntegers(piece))) {
      for (const piece of pieces) this.watch(piece);
      this.journal?.commands.push(...pieces);
      return this.session.run(pieces, operation);
    }
    let reply = SILENCE;
    for (const piece of pieces) if (!operation.stopped) reply = joined(reply, await this.runOne(piece, operation));
    return reply;
  }

  answeredBy(): 'z3' {
    return 'z3';
  }

  close(): void {
    this.session.close();
    this.parameters.restore();
  }

  private newSession(): Z3Session {
    return new Z3Session(this.parameters, this.opening);
  }

  private get keepsAssertions(): boolean {
    return this.options.isOn('produce_assertions');
  }

  /** Z3 must not come upon a logic or an option by itself. Undefined if the file has neither. */
  private async include(piece: Piece, operation: Operation): Promise<Reply | undefined> {
    try {
      const commands = commandsWithSettings(piece, (this.locals?.timeout ?? Infinity) !== Infinity);
      if (!commands) return undefined;
      let reply = SILENCE;
      for (const command of commands)
        if (!operation.stopped) reply = joined(reply, await this.run([command], operation));
      return reply;
    } catch (error) {
      if (error instanceof Z3Error) return errorReply(piece, error.message);
      throw error;
    }
  }

  private async runOne(piece: Piece, operation: Operation): Promise<Reply> {
    const printed = this.ownAnswer(piece);
    if (printed !== undefined) return { output: `${printed}\n`, failed: false };
    let { text } = piece;
    try {
      if (piece.name === 'set-option') text = this.option(piece);
      if (piece.name === 'set-logic') text = this.logicCommand(piece);
    } catch (error) {
      if (error instanceof Z3Error) return errorReply(piece, error.message);
      throw error;
    }
    this.watch(piece);
    if (this.journal?.hasLeftLogic && searches(piece)) await this.widen(this.journal, operation);
    if (operation.stopped) return SILENCE;
    const command = text === piece.text ? piece : instead(piece, text);
    const reply = await (searches(piece) ? this.search(command, operation) : this.session.run([command], operation));
    if (!searches(piece) && !onlyAsks(piece) && !(reply.failed && this.needsIntegers(piece)))
      this.journal?.commands.push(command);
    // Reading a term is enough to define the names in it, even if its assertion then fails.
    if (piece.name === 'assert' && this.options.isOn('global_declarations') && termNamesIn(piece).length > 0)
      this.scopes[0].declarations.push(`(display ${itemsIn(piece.text)[1]})`);
    if (reply.failed) return reply;
    if (text !== NOTHING && reply.output !== 'unsupported\n') this.noteSetting({ ...piece, text });
    const replayed = this.follow(piece).map((each) => instead(piece, each));
    for (const each of replayed) this.journal?.commands.push(each);
    await this.session.run(replayed, operation);
    return reply;
  }

  private async search(piece: Piece, operation: Operation): Promise<Reply> {
    const reply = await this.session.runWithin(this.locals?.timeout ?? Infinity, piece, operation);
    this.hasTimedOut = reply === undefined;
    return reply ?? (isCheck(piece) ? { output: 'unknown\n', failed: false } : errorReply(piece, 'canceled'));
  }

  /** The command that Z3 gets for a `set-logic`. */
  private logicCommand(piece: Piece): string {
    const [logic = '', ...surplus] = argumentsOf(piece);
    if (this.logic !== undefined) throw new Z3Error('the logic has already been set');
    if (!isKnownLogic(logic)) return piece.text;
    if (surplus.length > 0) throw new Z3Error('set-logic takes the name of a logic');
    this.logic = logic;
    if (this.isSolverInUse) return NOTHING;
    // No fence has seen the declarations before a late logic.
    const isUnsafe = logic === FRAGILE_LOGIC || (!this.isBlank && LogicFence.around(logic));
    return isUnsafe ? `(set-logic ${widened(logic)})` : piece.text;
  }

  private newJournal(at: Piece): Journal | undefined {
    const fence = LogicFence.around(this.logic ?? '');
    if (!fence) return undefined;
    const settings = new Map(this.settings).set('set-logic', instead(at, `(set-logic ${widened(fence.logic)})`));
    return { fence, parameters: this.parameters.snapshot(), commands: [...settings.values()], hasLeftLogic: false };
  }

  private watch(piece: Piece): void {
    const { journal } = this;
    this.isSolverInUse ||= piece.name === 'assert' || piece.name === 'push';
    if (!journal || journal.hasLeftLogic) return;
    if (piece.name === 'assert' || searches(piece) || !onlyAsks(piece))
      journal.hasLeftLogic = !journal.fence.admits(piece);
  }

  /** Z3 refuses `Int` in these logics but not in their widened forms, so it matters which commands fail. */
  private needsIntegers({ text }: Piece): boolean {
    return this.journal !== undefined && /^(QF_)?N[RT]A$/.test(this.journal.fence.logic) && text.includes('Int');
  }

  /** States everything again in a session that has every theory. */
  private async widen({ parameters, commands }: Journal, operation: Operation): Promise<void> {
    this.session.close();
    this.parameters.rewind(parameters);
    [this.session, this.journal] = [this.newSession(), undefined];
    await this.session.run(commands, operation);
  }

  private async restart(operation: Operation): Promise<void> {
    this.session.close();
    [this.session, this.isOutdated] = [this.newSession(), false];
    await this.session.run([...this.settings.values()], operation);
  }

  private ownAnswer(piece: Piece): string | undefined {
    const { name } = piece;
    if (name === 'get-option' && isKeptFromZ3(optionIn(piece))) return this.options.get(optionIn(piece));
    if (name === 'get-option') return this.locals?.answer(piece);
    if (name === 'get-info' && this.hasTimedOut && argumentsOf(piece)[0] === ':reason-unknown')
      return '(:reason-unknown "timeout")';
    if (name === 'get-info' && argumentsOf(piece)[0] === ':error-behavior')
      return `(:error-behavior ${this.options.get('error_behavior')})`;
    if (name !== 'get-assertions' || !this.keepsAssertions) return undefined;
    const asserted = this.scopes.toReversed().flatMap(({ assertions }) => assertions);
    return `(${asserted.join('\n ')})`;
  }

  /** The command that Z3 gets for a `set-option`. */
  private option(piece: Piece): string {
    if (isKeptFromZ3(optionIn(piece))) {
      this.options.set(piece);
      return NOTHING;
    }
    const replacement = this.locals?.replace(piece, this.isSolverInUse);
    if (replacement !== undefined) return replacement;
    if (isGlobalOption(argumentsOf(piece)[0] ?? '')) this.isOutdated = this.isBlank;
    return piece.text;
  }

  private noteSetting(piece: Piece): void {
    if (!/^set-(logic|option|info)$/.test(piece.name)) return;
    const key = piece.name === 'set-logic' ? piece.name : `${piece.name} ${argumentsOf(piece)[0]}`;
    this.settings.delete(key);
    this.settings.set(key, piece);
  }

  /** Takes note of a command that has run. Returns the commands that Z3 must now hear again. */
  private follow(piece: Piece): string[] {
    const { name } = piece;
    if (name === 'reset') {
      // Z3's own reset keeps the context's terms and parameters, which steer later searches.
      [this.isBlank, this.isOutdated, this.scopes] = [true, true, [emptyScope()]];
      [this.logic, this.journal, this.isSolverInUse, this.hasTimedOut] = [undefined, undefined, false, false];
      for (const key of this.settings.keys()) if (!key.startsWith('set-option')) this.settings.delete(key);
    }
    const { scopes } = this;
    const areGlobal = this.options.isOn('global_declarations');
    if (!areGlobal && !this.keepsAssertions) return [];
    if (name === 'reset-assertions') for (const scope of scopes) scope.assertions = [];
    if (name === 'assert') scopes[0].assertions.push(itemsIn(piece.text)[1] ?? '');
    if (areGlobal && isDeclaration(piece) && name !== 'set-logic') scopes[0].declarations.push(piece.text);
    const count = name === 'push' || name === 'pop' ? Number(argumentsOf(piece)[0] ?? 1) : 0;
    if (name === 'push') for (let i = 0; i < count; i++) scopes.unshift(emptyScope());
    if (name !== 'pop') return [];
    const popped = scopes.splice(0, Math.min(count, scopes.length - 1)).reverse();
    const kept = popped.flatMap(({ declarations }) => declarations);
    for (const command of kept) scopes[0].declarations.push(command);
    return kept;
  }
}
