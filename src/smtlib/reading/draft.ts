/**
 * Turns a problem into the commands that Z3's parser gets.
 *
 * Z3 keeps recursive functions, and even macros, by name for the whole context, where a text must
 * not disturb them. So such a definition becomes the declaration of a stand-in, whose uses Z3
 * resolves as it does all names. Its body travels in an assertion, a carrier, since the parser hands
 * back nothing else.
 */
import type { Z3_sort } from '../../low-level/generated/z3-types';
import { memberNames } from '../../low-level/sort-shapes';
import type { Core } from '../../terms/core/core';
import { LIST } from '../../terms/definitions/datatype-layouts';
import { declareSort, nativeSort } from '../../terms/definitions/declared-sorts';
import { type Command, partsOf, quoteName, type Span, textOf } from '../syntax/commands';
import { Lexer } from '../syntax/lexer';
import { type Piece, Rewriter } from '../syntax/rewrite';
import { isDeclaration, type Problem } from '../syntax/script';
import { visitSorts } from '../syntax/sort-positions';
import { datatypesIn, declaresSorts, type SortNaming } from '../syntax/sorts';
import type { Source } from '../syntax/source';
import { wrapsSorts } from '../syntax/term-depths';
import { isBuiltInSort, isTranscendental } from '../writing/names';
import type { Scope } from './scope';

/** Its assertion is `(forall ((MARKER sort)) (forall parameters (= body body)))`, less what it lacks. */
export interface Carrier {
  readonly kind: 'sort' | 'function' | 'relation' | 'macro' | 'recursive';
  readonly command: Command;
  /** As the text has it, and as Z3 gets it. */
  readonly name: string;
  readonly written: string;
  readonly arity: number;
}

interface Definition {
  readonly nameAt: Span;
  readonly parameters: Span[];
  readonly range: Span;
  readonly body: Span;
}

/** Those of the names that stand somewhere in the spans without being applied or defined. */
export function unappliedNames(text: string, spans: readonly Span[], names: ReadonlySet<string>): string[] {
  const found = new Set<string>();
  for (const { start, end } of names.size > 0 ? spans : []) {
    let previous = '(';
    for (const lexer = new Lexer(text, start); lexer.end < end && lexer.next() !== 'end'; ) {
      const name = lexer.name();
      if (previous !== '(' && previous !== ':named' && names.has(name) && !isDefining(text, start, lexer.start))
        found.add(name);
      previous = text[lexer.start] === '|' ? '' : name;
    }
  }
  return [...found];
}

const isDefining = (text: string, start: number, offset: number): boolean =>
  offset - start < 100 && /^\(\s*define-fun\s*$/.test(text.slice(start, offset));

/** The name that a command declares first, and whether a list with items follows it. */
export function headOf(text: string, { start }: Command): [name: string, hasParameters: boolean] {
  const lexer = new Lexer(text, start + 1);
  lexer.next();
  lexer.next();
  return [lexer.name(), lexer.next() === 'open' && lexer.next() !== 'close'];
}

/** Whether a first text has only declarations and assertions that Z3 can take as they are. */
export function needsNoDraft<Name extends string>(core: Core<Name>, { text }: Source, problem: Problem): boolean {
  const isPlain = (command: Command): boolean =>
    command.name === 'declare-fun'
      ? !isTranscendental(headOf(text, command)[0])
      : command.name === 'assert' || command.name === 'declare-const' || command.name === 'set-logic';
  return (
    problem.functionNotes.size + problem.sortNotes.size === 0 &&
    !core.definitions.hasMemberNamedIs &&
    problem.commands.every(isPlain) &&
    !text.includes(LIST) &&
    !wrapsSorts.test(text)
  );
}

export class Draft<in out Name extends string> {
  readonly rewriter: Rewriter;
  /** For each command, what Z3 gets in its place. */
  readonly pieces: Piece[][];
  readonly carriers: Carrier[] = [];
  /** The parser must get these before the text, in place of their declarations. */
  readonly givenSorts: Z3_sort[] = [];
  /** The commands that later texts depend on. */
  readonly declarations: Command[] = [];
  /** The text's name for each label that Z3 gets. */
  readonly labels = new Map<string, string>();
  /** A name that the text does not have. */
  readonly marker: string;
  private readonly text: string;
  private readonly ownSorts: ReadonlySet<string>;
  private readonly hasStandInSorts: boolean;
  private readonly isPolymorphic: boolean;
  /** Where the current command starts, and what must come before it. */
  private offset = 0;
  private prelude = '';

  /** `unapplied` names the macros that are also used as functions. */
  constructor(
    private readonly core: Core<Name>,
    private readonly scope: Scope<Name>,
    readonly source: Source,
    readonly problem: Problem,
    private readonly unapplied: ReadonlySet<string>,
  ) {
    const { text } = source;
    this.text = text;
    this.rewriter = new Rewriter(source);
    this.marker = this.unusedName('the result');
    const sortCommands = problem.commands.filter(declaresSorts);
    const datatypes = sortCommands.flatMap((command) => (isDatatypes(command) ? datatypesIn(text, command) : []));
    const others = sortCommands.filter((command) => !isDatatypes(command));
    this.ownSorts = new Set([
      ...datatypes.map(({ nameAt }) => textOf(text, nameAt)),
      ...others.map((command) => headOf(text, command)[0]),
    ]);
    const members = datatypes.flatMap(({ alternatives }) => memberNames(alternatives));
    core.definitions.hasMemberNamedIs ||= members.includes('is');
    const isGeneric = datatypes.some(({ parameters }) => parameters.length > 0);
    const hasChanges = problem.sortNotes.size > 0 || members.some((name) => problem.functionNotes.has(name));
    // A Fixedpoint's parser can be given no sort.
    const lacksSorts = problem.dialect === 'fixedpoint' && [...this.ownSorts].some((name) => this.isAdopted(name));
    scope.hasStandInSorts ||= hasChanges || lacksSorts;
    this.hasStandInSorts = scope.hasStandInSorts && !isGeneric;
    for (const command of others)
      if (command.name === 'declare-type-var') scope.typeVariables.add(headOf(text, command)[0]);
    this.isPolymorphic = scope.typeVariables.size > 0 && this.needsZ3sDefinitions();
    scope.hasGenericDatatypes ||= isGeneric;
    scope.infersSorts ||= isGeneric || wrapsSorts.test(text);
    const hasLabels = text.includes(':named');
    const naming = this.sortNaming();
    this.pieces = problem.commands.map((command) => {
      this.offset = command.start;
      scope.sorts.read(source, command, naming);
      const labels = hasLabels ? this.labelsIn(command) : [];
      if (isDeclaration(command) || labels.length > 0) this.declarations.push(command);
      for (const label of labels) this.addLabel(label);
      if (scope.logic !== undefined) this.shadowBuiltIns(command);
      if (core.definitions.hasMemberNamedIs) this.qualifyTests(command);
      const pieces = this.piecesOf(command);
      if (this.prelude !== '') pieces.unshift(this.prelude);
      this.prelude = '';
      return pieces;
    });
    scope.isBlank = false;
  }

  private unusedName(wanted: string): string {
    let name = wanted;
    while (this.text.includes(name)) name += `!${name.length}`;
    return name;
  }

  private sortNaming(): SortNaming {
    const { scope, source, ownSorts } = this;
    const { datatypes } = this.core.definitions;
    const { sortNames } = scope;
    // The parser has all built-in sorts, even those that the logic leaves to the script.
    const isTaken = (name: string): boolean =>
      sortNames.has(name) ||
      name === LIST ||
      (this.hasNarrowLogic() && isBuiltInSort(name) && !/^(Bool|Int|Real)$/.test(name));
    const requireNew = (names: readonly string[]): void => {
      const again = names.find((name, i) => scope.sorts.has(name) || names.indexOf(name) < i);
      if (again !== undefined) throw source.error(this.offset, `sort already defined ${again}`);
    };
    return {
      rename: (offset, written) => this.rewriter.rename(offset, written),
      sort(name) {
        requireNew([name]);
        let written = name;
        for (let suffix = 1; isTaken(written) || (written !== name && ownSorts.has(written)); suffix++)
          written = `${name}!${suffix}`;
        sortNames.add(written);
        return written;
      },
      datatypes: (names, contentsUnder) => {
        requireNew(names);
        const wanted = this.hasStandInSorts ? names.map((name) => `${name}!read`) : names;
        const written = datatypes.place(wanted, contentsUnder, {
          isUsable: (name, i) => !isTaken(name) && (name === names[i] || !ownSorts.has(name)),
        });
        for (const name of written) sortNames.add(name);
        return written;
      },
      builtInList: () => {
        const isUsable = (name: string): boolean => name === LIST || !(isTaken(name) || ownSorts.has(name));
        const [name = LIST] = datatypes.place([LIST], () => ['built in'], { isUsable });
        const list = `(par (T) ((nil) (insert (head T) (tail (${name} T)))))`;
        if (name !== LIST) this.prelude = `(declare-datatypes ((${name} 1)) (${list}))`;
        sortNames.add(name);
        scope.infersSorts = true;
        return name;
      },
    };
  }

  private hasNarrowLogic(): boolean {
    return this.scope.logic !== undefined && this.scope.logic !== 'ALL';
  }

  /** The parser would pass over such a declaration, and take the function for its own. */
  private shadowBuiltIns(command: Command): void {
    const { text, scope } = this;
    if (/^(declare-fun|define-fun(-rec)?)$/.test(command.name) && this.hasNarrowLogic() && scope.logic !== 'QF_NTA') {
      const [name, hasParameters] = headOf(text, command);
      if (hasParameters && isTranscendental(name) && !scope.shadowed.has(name))
        scope.shadowed.set(name, this.unusedName(`${name} of the script`));
    }
    if (scope.shadowed.size === 0 || declaresSorts(command)) return;
    // The logic has no such function, so every occurrence outside a sort is the script's own.
    const sorts = new Map<number, number>();
    visitSorts(text, command, (lexer) => {
      const { start } = lexer;
      if (text[start] === '(') {
        lexer.end = partsOf(text, { start, end: command.end }).at(-1)?.end ?? lexer.end;
        lexer.next();
      }
      sorts.set(start, lexer.end);
    });
    for (const lexer = new Lexer(text, command.start); lexer.end < command.end; ) {
      lexer.next();
      const written = scope.shadowed.get(lexer.name());
      if (sorts.has(lexer.start)) lexer.end = sorts.get(lexer.start) as number;
      else if (written !== undefined) this.rewriter.rename(lexer.start, written);
    }
  }

  /** With a sort for its result, a test is not looked up among the members of the context's datatypes. */
  private qualifyTests({ start, end }: Command): void {
    const recent: [token: string, start: number][] = [];
    for (const lexer = new Lexer(this.text, start); lexer.end < end; ) {
      const isName = lexer.next() === 'quoted' && /^\w+$/.test(lexer.name());
      if (recent.push([isName ? lexer.name() : this.text.slice(lexer.start, lexer.end), lexer.start]) > 6)
        recent.shift();
      if (recent.length < 6 || recent.map(([token], i) => (i === 4 ? 'C' : token)).join(' ') !== '( ( _ is C )')
        continue;
      this.rewriter.replace(recent[1]?.[1] as number, '(as (');
      this.rewriter.replace(lexer.start, ') Bool)');
    }
  }

  private labelsIn({ start, end }: Command): Span[] {
    const labels: Span[] = [];
    if (!this.text.slice(start, end).includes(':named')) return labels;
    for (const lexer = new Lexer(this.text, start); lexer.end < end; ) {
      if (lexer.next() !== 'word' || lexer.name() !== ':named') continue;
      lexer.next();
      labels.push({ start: lexer.start, end: lexer.end });
    }
    return labels;
  }

  /** A label is a macro, which would replace a recursive function of its name and without parameters. */
  private addLabel(label: Span): void {
    const { text } = this;
    const name = textOf(text, label);
    const namesake = this.core.definitions.recursive.get(name);
    const isTaken = namesake !== undefined && this.core.funcDecl(namesake.decl).arity() === 0;
    const written = isTaken ? this.unusedName(`the label ${name}`) : name;
    this.labels.set(written, name);
    if (!isTaken) return;
    if (unappliedNames(text, this.problem.commands, new Set([name])).length > 0) {
      const why = `the label ${name} is used as a term, and the context has a recursive function of that name`;
      throw this.source.error(label.start, why, 'unsupported');
    }
    this.rewriter.rename(label.start, written);
  }

  private piecesOf(command: Command): Piece[] {
    const { text, scope, problem } = this;
    const { name } = command;
    switch (name) {
      case 'assert':
        return [command];
      case 'set-logic':
        if (!scope.isBlank) return [];
        scope.logic ??= headOf(text, command)[0];
        // Carriers are quantified, and a Fixedpoint's parser holds a script to its logic.
        if (problem.dialect === 'fixedpoint')
          this.rewriter.rename(partsOf(text, command)[1]?.start ?? 0, scope.logic.replace(/^QF_/, ''));
        return [command];
      case 'assert-soft':
      case 'minimize':
      case 'maximize':
        return this.goal(command);
      case 'declare-const':
      case 'declare-fun':
      case 'declare-rel':
        return this.declaration(command);
      case 'declare-sort':
        return this.hasStandInSorts ? this.standInSorts(command) : this.declaredSort(command);
      case 'define-const':
      case 'define-fun':
        return this.macro(command);
      case 'define-fun-rec':
      case 'define-funs-rec':
        return this.recursive(command);
      default:
        return this.hasStandInSorts && isDatatypes(command) ? this.standInSorts(command) : [command];
    }
  }

  private goal(command: Command): Piece[] {
    const term = partsOf(this.text, command)[1];
    if (!term) throw this.source.error(command.start, `${command.name} takes a term`);
    const [before, after] =
      command.name === 'assert-soft' ? ['(assert ', ')'] : ['(assert (let ((goal ', ')) (= goal goal)))'];
    return [before, term, after];
  }

  /** Whether the context's sort of this name has come from another, and is not the one that a parser makes. */
  private isAdopted(name: string): boolean {
    const sort = this.core.definitions.sorts.get(name);
    return sort !== undefined && sort !== nativeSort(this.core, name);
  }

  private declaredSort(command: Command): Piece[] {
    const [, name = '', arity = '0', surplus] = partsOf(this.text, command).map((part) => textOf(this.text, part));
    const written = this.scope.sorts.writtenFor(name);
    if (arity !== '0' || surplus !== undefined || !written) return [command];
    const sort = declareSort(this.core, written);
    if (!this.isAdopted(written) || isBuiltInSort(written)) return [command];
    this.givenSorts.push(sort);
    return [];
  }

  private standInSorts(command: Command): Piece[] {
    const { text } = this;
    if (command.name === 'declare-sort' && Number(textOf(text, partsOf(text, command)[2])) > 0) return [command];
    const names = isDatatypes(command)
      ? datatypesIn(text, command).map(({ nameAt }) => nameAt)
      : partsOf(text, command).slice(1, 2);
    return [
      command,
      ...names.flatMap((nameAt) => this.carry('sort', command, nameAt, [], this.rewriter.inline(nameAt))),
    ];
  }

  private declaration(command: Command): Piece[] {
    const { text, rewriter } = this;
    const isRelation = command.name === 'declare-rel';
    if (!isRelation && this.problem.functionNotes.size + this.scope.shadowed.size === 0) return [command];
    const [, nameAt, ...sorts] = partsOf(text, command);
    const name = textOf(text, nameAt);
    if (!nameAt || !(isRelation || this.problem.functionNotes.has(name) || this.scope.shadowed.has(name)))
      return [command];
    const domain = command.name === 'declare-const' ? [] : partsOf(text, sorts.shift());
    const range = isRelation ? 'Bool' : sorts[0] && rewriter.inline(sorts[0]);
    if (!range) return [command];
    const parameters = domain.map((sort, i) => `(v${i} ${rewriter.inline(sort)})`);
    return [command, ...this.carry(isRelation ? 'relation' : 'function', command, nameAt, parameters, range)];
  }

  private macro(command: Command): Piece[] {
    const [name, hasParameters] = headOf(this.text, command);
    const isTaken = this.core.definitions.recursive.has(name);
    if (this.isGeneric(command) && this.mentions(command, this.scope.standIns))
      throw this.polymorphicClash(command, name);
    if (!isTaken && (!this.unapplied.has(name) || this.isGeneric(command))) {
      if (hasParameters && command.name === 'define-fun') this.scope.macros.add(name);
      return [command];
    }
    const [definition] = this.definitionsIn(command) as [Definition];
    if (this.isGeneric(command)) throw this.polymorphicClash(command, name);
    return [...this.carryBody('macro', command, definition), this.standIn(definition)];
  }

  private recursive(command: Command): Piece[] {
    const definitions = this.definitionsIn(command);
    if (!this.isPolymorphic)
      return [
        ...definitions.map((definition) => this.standIn(definition)),
        ...definitions.flatMap((definition) => this.carryBody('recursive', command, definition)),
      ];
    const names = definitions.map(({ nameAt }) => textOf(this.text, nameAt));
    const hasStandIns = this.mentions(command, this.scope.standIns);
    const clash = names.find((name) => hasStandIns || this.core.definitions.recursive.has(name));
    if (clash !== undefined) throw this.polymorphicClash(command, clash);
    return [command];
  }

  private polymorphicClash(command: Command, name: string): Error {
    const why = `${name} cannot be defined over type variables beside the recursive functions that the context has`;
    return this.source.error(command.start, `${why}: read the text into a new context`, 'unsupported');
  }

  /** Z3 instantiates a function over type variables out of our sight, so it must not call a stand-in. */
  private needsZ3sDefinitions(): boolean {
    const { commands } = this.problem;
    const definitions = commands.flatMap((command) =>
      command.name.endsWith('-rec') ? this.definitionsIn(command) : [],
    );
    const names = new Set(definitions.map(({ nameAt }) => textOf(this.text, nameAt)));
    return commands.some((command) => this.isGeneric(command) && this.mentions(command, names));
  }

  private mentions({ start, end }: Span, names: ReadonlySet<string>): boolean {
    for (const lexer = new Lexer(this.text, start); lexer.end < end && lexer.next() !== 'end'; )
      if (names.has(lexer.name())) return true;
    return false;
  }

  /** Whether it defines a function whose sorts mention a type variable. */
  private isGeneric(command: Command): boolean {
    const { typeVariables } = this.scope;
    if (typeVariables.size === 0 || !command.name.startsWith('define-fun')) return false;
    return this.definitionsIn(command).some(({ nameAt, range }) =>
      this.mentions({ start: nameAt.end, end: range.end }, typeVariables),
    );
  }

  private definitionsIn(command: Command): Definition[] {
    const { text } = this;
    const [, ...parts] = partsOf(text, command);
    const isList = (part: Span | undefined): boolean => part !== undefined && text[part.start] === '(';
    const malformed = (): Error =>
      this.source.error(command.start, `${command.name} takes for each function a name, parameters, a sort and a body`);
    const definition = ([nameAt, ...rest]: (Span | undefined)[]): Definition => {
      const list = command.name === 'define-const' ? null : rest.shift();
      const [range, body, surplus] = rest;
      const parameters = partsOf(text, list ?? undefined);
      const areSorted = (list === null || isList(list)) && parameters.every((part) => partsOf(text, part).length === 2);
      if (!nameAt || isList(nameAt) || !areSorted || !range || !body || surplus) throw malformed();
      return { nameAt, parameters, range, body };
    };
    if (command.name !== 'define-funs-rec') return [definition(parts)];
    const [heads = [], bodies = []] = parts.map((part) => partsOf(text, part));
    if (parts.length !== 2 || !parts.every(isList) || heads.length !== bodies.length) throw malformed();
    return heads.map((head, i) => definition([...partsOf(text, head), bodies[i]]));
  }

  private standIn({ nameAt, parameters, range }: Definition): string {
    const { rewriter } = this;
    const domain = parameters.map((parameter) => rewriter.inline(partsOf(this.text, parameter)[1] as Span));
    return `(declare-fun ${rewriter.inline(nameAt)} (${domain.join(' ')}) ${rewriter.inline(range)})`;
  }

  private carryBody(kind: Carrier['kind'], command: Command, { nameAt, parameters, range, body }: Definition): Piece[] {
    const { rewriter } = this;
    const variables = parameters.map((parameter) => rewriter.inline(parameter));
    return this.carry(kind, command, nameAt, variables, rewriter.inline(range), body);
  }

  private carry(
    kind: Carrier['kind'],
    command: Command,
    nameAt: Span,
    parameters: string[],
    sort: string,
    body?: Span,
  ): Piece[] {
    const name = textOf(this.text, nameAt);
    this.scope.standIns.add(name);
    this.carriers.push({
      kind,
      command,
      name,
      written: this.scope.shadowed.get(name) ?? name,
      arity: parameters.length,
    });
    const [open, close] = parameters.length > 0 ? [`(forall (${parameters.join(' ')}) `, ')'] : ['', ''];
    const content = body ? ['(let ((goal ', body, ')) (= goal goal))'] : ['true'];
    return [`(assert (forall ((${quoteName(this.marker)} ${sort})) ${open}`, ...content, `${close}))`];
  }
}

const isDatatypes = ({ name }: Command): boolean => name.startsWith('declare-datatype');
