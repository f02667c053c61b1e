import { Z3Error } from '../../low-level/errors';
import type { Z3_ast, Z3_ast_vector, Z3_fixedpoint, Z3_parser_context } from '../../low-level/generated/z3-types';
import type { Held } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import { Ast } from '../../terms/core/ast';
import type { Core } from '../../terms/core/core';
import type { Sort } from '../../terms/core/sort';
import { newParser } from '../../terms/definitions/parsers';
import { Signature } from '../../terms/definitions/signature';
import type { FuncDecl } from '../../terms/functions/func-decl';
import type { Bool } from '../../terms/logic/bool';
import { keyOfSort } from '../../terms/walking/identity';
import { itemsOf } from '../../terms/walking/transfer';
import { type Command, splitCommands } from '../syntax/commands';
import { isDimacs, readDimacs } from '../syntax/dimacs';
import { readSource } from '../syntax/files';
import { withIncludes } from '../syntax/includes';
import { Rewriter } from '../syntax/rewrite';
import { type Dialect, isDeclaration, type Problem, reduceScript } from '../syntax/script';
import { Source } from '../syntax/source';
import { isBuiltInSort } from '../writing/names';
import { Draft, headOf, needsNoDraft, unappliedNames } from './draft';
import { Restoration } from './restoration';
import { Scope } from './scope';
import { parseInSharedParser } from './shared-parser';
import { type Statement, statementsOf } from './statements';

export type { Statement };

/** A text, or the file that holds it. */
export type Input = { text: string } | { file: string | URL } | { source: Source };

export interface Script<in out Name extends string> {
  readonly statements: Statement<Name>[];
  readonly options: ReadonlyMap<string, string>;
  readonly logic?: string;
}

export interface Rules<in out Name extends string> {
  readonly relations: FuncDecl<Name>[];
  readonly rules: Bool<Name>[];
  readonly axioms: Bool<Name>[];
  readonly queries: Bool<Name>[];
  readonly options: ReadonlyMap<string, string>;
}

/** The declarations of a text. */
interface Declarations {
  readonly text: string;
  readonly notes: Pick<Problem, 'functionNotes' | 'sortNotes'>;
}

/** One of Z3's parsers, with what it has been told. */
interface Session<Name extends string> {
  readonly scope: Scope<Name>;
  parser?: Held<Z3_parser_context>;
}

interface Reading<Name extends string> {
  readonly statements: Statement<Name>[];
  /** The commands that later texts depend on. */
  readonly declarations: Command[];
}

const noNotes = { functionNotes: new Map(), sortNotes: new Map() };

const isDeclarations = (item: object): item is Declarations => !(item instanceof Ast);

const hasNotes = ({ functionNotes, sortNotes }: Declarations['notes']): boolean =>
  functionNotes.size + sortNotes.size > 0;

/** Reads texts into a context. Later texts see the declarations of earlier ones; a failed one leaves none. */
export class Reader<in out Name extends string> {
  private session: Session<Name> | undefined;
  /** All that a new parser needs to take the place of one that failed halfway. */
  private history: (Declarations | Sort<Name> | FuncDecl<Name>)[] = [];
  /** The macros that some text uses as functions. */
  private readonly unapplied = new Set<string>();

  constructor(private readonly core: Core<Name>) {}

  declare(item: Sort<Name> | FuncDecl<Name>): void {
    this.replay(this.open(), item);
    this.history.push(item);
  }

  /** If `accept` throws, the text's declarations are forgotten too. */
  read(
    input: Input,
    dialect: Exclude<Dialect, 'fixedpoint'>,
    trusted: boolean,
    accept?: (script: Script<Name>) => void,
  ): Script<Name> {
    const given = sourceOf(input);
    if (isDimacs(given)) {
      const script = this.clauses(given);
      accept?.(script);
      return script;
    }
    const source = trusted ? withIncludes(given) : given;
    const script = this.besideExports(source, reduceScript(source, dialect, trusted), accept);
    if (source !== given) for (const statement of script.statements) statement.span = undefined;
    return script;
  }

  private besideExports(source: Source, problem: Problem, accept?: (script: Script<Name>) => void): Script<Name> {
    // The names that an export has changed are its own business.
    if (hasNotes(problem) && this.history.length > 0) return new Reader(this.core).script(source, problem, accept);
    const [first, ...others] = this.history;
    if (!first || !isDeclarations(first) || !hasNotes(first.notes)) return this.script(source, problem, accept);
    try {
      return this.script(source, problem, accept);
    } catch (error) {
      // So a later text may also declare again what an export has declared.
      if (!(error instanceof Z3Error && /already (declared|defined)/.test(error.message))) throw error;
      const without = new Reader(this.core);
      without.history = others;
      const script = without.script(source, problem, accept);
      [this.history, this.session] = [without.history, without.session];
      return script;
    }
  }

  /** Reads rules with the help of an empty Fixedpoint, whose parser lasts one call. */
  readRules(input: Input, trusted: boolean, blank: Z3_fixedpoint): Rules<Name> {
    const { core } = this;
    const source = trusted ? withIncludes(sourceOf(input)) : sourceOf(input);
    const problem = reduceScript(source, 'fixedpoint', trusted);
    this.noteUnapplied(source, problem);
    const scope = new Scope(core);
    const draft = new Draft(core, scope, source, problem, this.unapplied);
    const restoration = new Restoration(core, scope.replacement, draft);
    const asked = this.parse(draft, (text) => Z3.fixedpoint_from_string(core.ptr, blank, text));
    const axioms = restoration.assertions(itemsOf(core.ptr, Z3.fixedpoint_get_assertions(core.ptr, blank)));
    const rules = scope.replacement.terms(itemsOf(core.ptr, Z3.fixedpoint_get_rules(core.ptr, blank)));
    const checked = (handles: readonly Z3_ast[]): Bool<Name>[] => this.checked(scope, source, handles);
    return {
      relations: restoration.relations,
      rules: checked(rules),
      axioms: checked(axioms),
      queries: checked(scope.replacement.terms(asked)),
      options: problem.options,
    };
  }

  private script(source: Source, problem: Problem, accept?: (script: Script<Name>) => void): Script<Name> {
    const { commands, options, functionNotes, sortNotes } = problem;
    try {
      const { statements, declarations } = this.plainly(source, problem) ?? this.drafted(source, problem);
      const logic = commands.find(({ name }) => name === 'set-logic');
      const script = { statements, options, logic: logic && headOf(source.text, logic)[0] };
      accept?.(script);
      const text = declarations.map(({ start, end }) => source.text.slice(start, end)).join('\n');
      this.history.push({ text, notes: hasNotes(problem) ? { functionNotes, sortNotes } : noNotes });
      if (!this.session?.parser) this.close();
      return script;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** A draft would double the time that the commonest small texts take, and change nothing in them. */
  private plainly(source: Source, problem: Problem): Reading<Name> | undefined {
    const { core } = this;
    const { commands } = problem;
    if (this.history.length > 0 || !needsNoDraft(core, source, problem)) return undefined;
    core.freshNames.avoid(source.text);
    const rewriter = new Rewriter(source);
    const parsed = parseInSharedParser(core, commands, (command) => rewriter.write(command));
    if (!parsed) return undefined;
    const terms = itemsOf(core.ptr, parsed).map((handle) => core.boolSort.wrap(handle));
    return { statements: statementsOf(source, problem, terms), declarations: commands.filter(isDeclaration) };
  }

  private drafted(source: Source, problem: Problem): Reading<Name> {
    const { core } = this;
    this.noteUnapplied(source, problem);
    const session = this.open();
    const { draft, restoration, handles } = this.run(session, source, problem);
    const constantFor = (name: string): Bool<Name> =>
      core.bool(Z3.mk_app(core.ptr, restoration.functionFor(name, [[], core.boolSort.ptr]), []));
    const terms = this.checked(session.scope, source, handles);
    const labels = draft.labels.size > 0 ? { names: draft.labels, constantFor } : undefined;
    return { statements: statementsOf(source, problem, terms, labels), declarations: draft.declarations };
  }

  /** Z3 would make a function of such a macro that the next text with that name redefines. */
  private noteUnapplied({ text }: Source, { commands }: Problem): void {
    const earlier = this.history.length > 0 ? this.open().scope.macros : new Set<string>();
    const heads = commands.filter(({ name }) => name === 'define-fun').map((command) => headOf(text, command));
    const own = new Set(heads.filter(([, hasParameters]) => hasParameters).map(([name]) => name));
    const revisited = unappliedNames(text, commands, earlier).filter((name) => !this.unapplied.has(name));
    for (const name of [...revisited, ...unappliedNames(text, commands, own)]) this.unapplied.add(name);
    if (revisited.length > 0) this.close();
  }

  private run(
    session: Session<Name>,
    source: Source,
    problem: Problem,
    mayShare = session.scope.isBlank,
  ): { draft: Draft<Name>; restoration: Restoration<Name>; handles: readonly Z3_ast[] } {
    const { core } = this;
    const { scope } = session;
    const draft = new Draft(core, scope, source, problem, this.unapplied);
    const restoration = new Restoration(core, scope.replacement, draft);
    for (const sort of draft.givenSorts) Z3.parser_context_add_sort(core.ptr, this.parserOf(session), sort);
    const isSimple = mayShare && draft.carriers.length === 0 && !scope.infersSorts;
    const write = (command: Command): string => draft.rewriter.write(command);
    const shared = isSimple ? parseInSharedParser(core, problem.commands, write) : undefined;
    const parsed = shared
      ? itemsOf(core.ptr, shared)
      : this.parse(draft, (text) => Z3.parser_context_from_string(core.ptr, this.parserOf(session), text));
    return { draft, restoration, handles: restoration.assertions(parsed) };
  }

  private parse({ source, problem, rewriter, pieces }: Draft<Name>, parse: (text: string) => Z3_ast_vector): Z3_ast[] {
    const text = rewriter.layOut(problem.commands, pieces);
    const relocate = (message: string): string => rewriter.relocate(message, problem.commands, pieces);
    return itemsOf(
      this.core.ptr,
      parsing(this.core, source, () => parse(text), relocate),
    );
  }

  /** Looks at the sorts that Z3 has inferred. */
  private checked(scope: Scope<Name>, source: Source, handles: readonly Z3_ast[]): Bool<Name>[] {
    const { core } = this;
    // This also throws for one that is nested too deeply.
    const { datatypes } = new Signature(core, scope.infersSorts ? handles : []);
    const isGiven = this.history.some((item) => !isDeclarations(item));
    // Z3 looks for the constructors of a datatype with parameters in the whole context.
    const stranger =
      scope.hasGenericDatatypes &&
      !isGiven &&
      datatypes.find((sort) => !scope.sortNames.has(`${sort.name()}`) && sort.name() !== 'List');
    if (stranger) {
      const why = `a constructor could be one of ${stranger.name()}, which the context has too`;
      throw source.failure(`${why}: give its sort, as in ((as pair (Pair Int Int)) 1 2)`, 'unsupported');
    }
    return handles.map((handle) => core.boolSort.wrap(handle));
  }

  private clauses(source: Source): Script<Name> {
    const { core } = this;
    const literal = (signed: number): Z3_ast => {
      const variable = Z3.mk_const(core.ptr, core.symbol(Math.abs(signed)), core.boolSort.ptr);
      return signed > 0 ? variable : Z3.mk_not(core.ptr, variable);
    };
    const statements = readDimacs(source).map(
      (clause): Statement<Name> => ({
        kind: 'assert',
        term: core.bool(clause.length > 0 ? Z3.mk_or(core.ptr, clause.map(literal)) : Z3.mk_false(core.ptr)),
      }),
    );
    return { statements, options: new Map() };
  }

  private open(): Session<Name> {
    if (!this.session) {
      const session = { scope: new Scope(this.core) };
      for (const item of this.history) this.replay(session, item);
      this.session = session;
    }
    return this.session;
  }

  private close(): void {
    this.session?.parser?.release();
    this.session = undefined;
  }

  private parserOf(session: Session<Name>): Z3_parser_context {
    session.parser ??= newParser(this.core);
    return session.parser.ptr;
  }

  private replay(session: Session<Name>, item: Declarations | Sort<Name> | FuncDecl<Name>): void {
    const { core } = this;
    const { scope } = session;
    if (isDeclarations(item)) {
      const source = new Source(item.text);
      const problem = { ...item.notes, commands: splitCommands(source), options: new Map(), goalNotes: new Map() };
      this.run(session, source, { ...problem, dialect: 'optimize' }, false);
    } else if (core.ctx.isFuncDecl(item)) {
      Z3.parser_context_add_decl(core.ptr, this.parserOf(session), item.ptr);
    } else {
      Z3.parser_context_add_sort(core.ptr, this.parserOf(session), item.ptr);
      const name = item.name();
      if (typeof name === 'string' && !isBuiltInSort(name)) {
        scope.sorts.add(name, { written: name, depth: core.depthOf(item.ptr), key: () => keyOfSort(item) });
        scope.sortNames.add(name);
      }
    }
    scope.isBlank = false;
  }
}

function sourceOf(input: Input): Source {
  if ('source' in input) return input.source;
  return ('text' in input ? new Source(input.text) : readSource(input.file)).normalized();
}

/** Runs one of Z3's parsers in the home context, and reports its first complaint. */
function parsing<Name extends string>(
  core: Core<Name>,
  source: Source,
  parse: () => Z3_ast_vector,
  relocate: (message: string) => string,
): Z3_ast_vector {
  core.definitions.isUntranslatable ||= source.text.includes('declare-type-var');
  try {
    return core.definitions.adding(parse);
  } catch (error) {
    if (!(error instanceof Z3Error) || error.code !== 'parser-error') throw error;
    const [, first] = /\(error "((?:[^"\\]|\\.)*)"/s.exec(error.message) ?? [];
    throw source.failure(relocate(first?.replaceAll('\\"', '"').trim() ?? error.message));
  }
}
