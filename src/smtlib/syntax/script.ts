/**
 * Reduces a script to the problem that it leaves behind: its declarations and assertions.
 *
 * Only commands on a list reach Z3, so a script cannot run anything, touch files or change global
 * settings. The rest is blanked out, which keeps Z3's lines and columns true.
 */

import { isFatalParameter, normalizeParameter } from '../../low-level/parameter-names';
import { distrustOf } from '../options/trust';
import { type Command, partsOf, type Span, splitCommands, textOf } from './commands';
import { fragileTacticIn } from './exits';
import { isNoteKind, type NameNote, type Notes, noteFields, type SymbolName } from './notes';
import type { Source } from './source';

/** Which commands, beyond declarations and `assert`, belong to the problem. */
export type Dialect = 'solver' | 'optimize' | 'fixedpoint';

export interface Problem {
  readonly dialect: Dialect;
  /** The commands for Z3, in order. */
  readonly commands: Command[];
  /** `set-option`s, by normalized name, for the caller to apply to its own solver. */
  readonly options: Map<string, string>;
  /** What an export says about its names, by the names that it has written. */
  readonly functionNotes: Map<string, NameNote>;
  readonly sortNotes: Map<string, NameNote>;
  /** What an export says about a goal. */
  readonly goalNotes: Map<Command, Notes>;
}

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const declarations = words(`set-logic declare-const declare-fun declare-sort declare-type-var declare-datatype
  declare-datatypes declare-map define-const define-fun define-fun-rec define-funs-rec define-sort`);

const statements: Record<Dialect, Set<string>> = {
  solver: words('assert'),
  optimize: words('assert assert-soft minimize maximize'),
  fixedpoint: words('assert declare-rel declare-var rule query'),
};

/** They ask questions or steer the search, and leave the problem as it is. */
const passedOver =
  /^(check-sat(-assuming|-using)?|get-.*|help.*|display.*|echo|eval|exit|labels|simplify|apply|declare-tactic|set-simplifier|set-initial-value|prefer|reset-preferences|model-(add|del))$/;

class Reduction implements Problem {
  commands: Command[] = [];
  readonly options = new Map<string, string>();
  readonly functionNotes = new Map<string, NameNote>();
  readonly sortNotes = new Map<string, NameNote>();
  readonly goalNotes = new Map<Command, Notes>();
  private nextNotes: Notes = {};
  /** For each `push`: how many commands came before it, and how many of its levels are open. */
  private scopes: { size: number; levels: number }[] = [];

  constructor(
    private readonly source: Source,
    readonly dialect: Dialect,
    private readonly trusted: boolean,
  ) {}

  add(command: Command): void {
    const { name } = command;
    if (name !== 'assert' && statements.optimize.has(name)) {
      this.goalNotes.set(command, this.nextNotes);
      this.nextNotes = {};
    }
    if (declarations.has(name) || statements[this.dialect].has(name)) this.commands.push(command);
    else if (name === 'push') this.scopes.push({ size: this.commands.length, levels: this.levels(command) });
    else if (name === 'pop') this.pop(command);
    else if (name === 'reset') this.reset(0, false);
    else if (name === 'reset-assertions') this.reset(this.scopes[0]?.size ?? this.commands.length, true);
    else if (name === 'set-option') this.setOption(command);
    else if (name === 'set-info') this.setInfo(command);
    else if (name === 'include') this.needsTrust(command, 'include can touch files');
    else if (!passedOver.test(name)) {
      const hint = statements.optimize.has(name)
        ? ': use an Optimize'
        : statements.fixedpoint.has(name)
          ? ': use a Fixedpoint'
          : '';
      throw this.source.error(command.start, `unsupported command '${name}'${hint}`);
    }
  }

  private argumentsOf(command: Span): string[] {
    return partsOf(this.source.text, command)
      .slice(1)
      .map((part) => textOf(this.source.text, part));
  }

  private levels(command: Command): number {
    const [count = '1', ...surplus] = this.argumentsOf(command);
    if (!/^\d+$/.test(count) || surplus.length > 0)
      throw this.source.error(command.start, `${command.name} takes one number`);
    return Number(count);
  }

  private pop(command: Command): void {
    const global = [this.options.get('global_declarations'), this.options.get('global_decls')].includes('true');
    for (let levels = this.levels(command); levels > 0; ) {
      const scope = this.scopes.at(-1);
      if (!scope) throw this.source.error(command.start, 'pop without a push before it in the same text');
      const closed = Math.min(levels, scope.levels);
      levels -= closed;
      scope.levels -= closed;
      const dropped = this.commands.splice(scope.size);
      if (global) this.commands = this.commands.concat(dropped.filter(({ name }) => declarations.has(name)));
      if (scope.levels === 0) this.scopes.pop();
    }
  }

  private reset(size: number, keepOptions: boolean): void {
    this.commands = this.commands.slice(0, size).filter(({ name }) => declarations.has(name));
    this.scopes = [];
    if (!keepOptions) this.options.clear();
  }

  private setOption(command: Command): void {
    const [keyword = '', value] = this.argumentsOf(command);
    if (!keyword.startsWith(':') || value === undefined)
      throw this.source.error(command.start, 'set-option takes a keyword and a value');
    const name = normalizeParameter(keyword);
    if (isFatalParameter(name) || name === 'error_behavior') return;
    const tactic = fragileTacticIn(this.source.text, command);
    if (tactic)
      throw this.source.error(command.start, `${tactic} could end the process, so it is not allowed`, 'unsupported');
    const distrust = distrustOf(name, value);
    if (distrust) this.needsTrust(command, `the option ${keyword} ${distrust}`);
    else if (name === 'numeral_as_real' || (this.trusted && !name.startsWith('produce_'))) this.commands.push(command);
    this.options.set(name, value);
  }

  private setInfo(command: Command): void {
    const [, keyword, value] = partsOf(this.source.text, command);
    const kind = textOf(this.source.text, keyword);
    if (!isNoteKind(kind)) return;
    const fields = noteFields(kind, textOf(this.source.text, value));
    if (!fields) throw this.source.error(command.start, `${kind} takes a string of percent-encoded names`);
    const [written, original, madeAs] = fields as [SymbolName, SymbolName, SymbolName?];
    const notes = kind.endsWith('-name') ? this.functionNotes : kind.endsWith('-sort') ? this.sortNotes : undefined;
    const note: NameNote = madeAs === undefined ? { original } : { origin: [`${original}`, `${madeAs}`] };
    if (notes) notes.set(`${written}`, { ...notes.get(`${written}`), ...note });
    else this.nextNotes[kind] = fields;
  }

  private needsTrust(command: Command, why: string): void {
    if (!this.trusted)
      throw this.source.error(command.start, `${why}: pass { trusted: true } to allow it`, 'file-access');
    this.commands.push(command);
  }
}

/** A trusted text must have been through `withIncludes`. */
export function reduceScript(source: Source, dialect: Dialect, trusted: boolean): Problem {
  const reduction = new Reduction(source, dialect, trusted);
  for (const command of splitCommands(source)) reduction.add(command);
  return reduction;
}

export function isDeclaration({ name }: { name: string }): boolean {
  return declarations.has(name);
}

export function isQuestion(name: string): boolean {
  return passedOver.test(name);
}

/** Whether the command answers `sat`, `unsat` or `unknown`. */
export function isCheck({ name }: { name: string }): boolean {
  return /^(check-sat(-assuming|-using)?|query)$/.test(name);
}
