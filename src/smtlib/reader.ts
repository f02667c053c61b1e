import { Z3Error } from '../low-level/errors';
import { type Z3_ast, type Z3_ast_vector, Z3_decl_kind, type Z3_parser_context } from '../low-level/generated/z3-types';
import { Held } from '../low-level/lifetime';
import { Z3 } from '../low-level/z3';
import type { Bool } from '../terms/bool';
import { times } from '../terms/checks';
import type { Core } from '../terms/core';
import type { Expr } from '../terms/expr';
import type { FuncDecl } from '../terms/func-decl';
import type { Quantifier } from '../terms/quantifier';
import type { Sort } from '../terms/sort';
import { itemsOf } from '../terms/transfer';
import { type Command, partsOf, type Span, textOf } from '../text/commands';
import { isDimacs, readDimacs } from '../text/dimacs';
import { readSource } from '../text/files';
import { Rewriter } from '../text/rewrite';
import { type Dialect, isDeclaration, type Problem, reduceScript } from '../text/script';
import { Source } from '../text/source';
import { definedDatatypes, definedFunctions } from './defined-names';
import { definedRecursive, nameRecursive } from './recursive';
import { parseInSharedParser } from './shared-parser';
import { Signature } from './signature';

/** A text, or the file that holds it. */
export type Input = { text: string } | { file: string | URL } | { source: Source };

/** `span` is where it stands in the text, if that is known. */
export type Statement<Name extends string> = { span?: Span } & (
  | { kind: 'assert'; term: Bool<Name> }
  | { kind: 'track'; term: Bool<Name>; label: Bool<Name> }
  | { kind: 'soft'; term: Bool<Name>; weight: string; group: string | number | undefined }
  | { kind: 'minimize' | 'maximize'; term: Expr<Name>; signed?: boolean }
);

export interface Script<in out Name extends string> {
  readonly statements: Statement<Name>[];
  readonly options: ReadonlyMap<string, string>;
  readonly logic?: string;
}

export interface Rules<in out Name extends string> {
  readonly text: string;
  readonly options: ReadonlyMap<string, string>;
  readonly source: Source;
  /** The functions in some terms that the text declares as relations. */
  relationsIn(terms: readonly Expr<Name>[]): FuncDecl<Name>[];
}

/** A text of declarations, one declaration, or the names of recursive functions. */
type Declared<Name extends string> = string | Sort<Name> | FuncDecl<Name> | string[];

/** Reads texts into a context. Later texts see the declarations of earlier ones; a failed one leaves none. */
export class Reader<in out Name extends string> {
  private parser: Held<Z3_parser_context> | undefined;
  /** All that a new parser needs to take the place of one that failed halfway. */
  private history: Declared<Name>[] = [];
  private renamed = new Map<string, string>();
  private aliases: string[] = [];
  /** Stands for all that was declared. It is hashed only when a recursive function needs it. */
  private digest = '';

  constructor(private readonly core: Core<Name>) {}

  declare(item: Sort<Name> | FuncDecl<Name>): void {
    this.replay(this.openParser(), item);
    this.history.push(item);
    this.digest += item.sexpr();
  }

  /** If `accept` throws, the text's declarations are forgotten too. */
  read(
    input: Input,
    dialect: Exclude<Dialect, 'fixedpoint'>,
    trusted: boolean,
    accept?: (script: Script<Name>) => void,
  ): Script<Name> {
    const source = sourceOf(input);
    try {
      const { script, commit } = isDimacs(source)
        ? { script: this.clauses(source), commit: undefined }
        : this.script(source, dialect, trusted);
      accept?.(script);
      commit?.();
      return script;
    } catch (error) {
      this.parser?.release();
      this.parser = undefined;
      throw error;
    }
  }

  private script(source: Source, dialect: Dialect, trusted: boolean): { script: Script<Name>; commit?: () => void } {
    const problem = reduceScript(source, dialect, trusted);
    const [logic] = problem.commands
      .filter(({ name }) => name === 'set-logic')
      .map((command) => argumentOf(source, command));
    const draft = this.draft(source, problem);
    const isExport = problem.originalNames.size > 0;
    const handles = isExport ? this.parseExport(source, problem, draft) : this.parse(source, problem, draft);
    const script = { statements: this.statements(source, problem, handles), options: problem.options, logic };
    return { script, commit: isExport ? undefined : draft.commit };
  }

  /** The text for `fixedpoint_from_string`, whose parser lasts one call. */
  rules(input: Input, trusted: boolean): Rules<Name> {
    const source = sourceOf(input);
    const problem = reduceScript(source, 'fixedpoint', trusted);
    // Nothing can be declared to that parser, so its recursive functions are always new.
    this.digest = crypto().randomUUID();
    const { rewriter, texts } = this.draft(source, problem);
    const names = new Set(
      problem.commands.filter(({ name }) => name === 'declare-rel').map((command) => argumentOf(source, command)),
    );
    const relationsIn = (terms: readonly Expr<Name>[]): FuncDecl<Name>[] =>
      new Signature(
        this.core,
        terms.map(({ ptr }) => ptr),
      ).functions.filter((decl) => names.has(`${decl.name()}`));
    return { text: rewriter.layOut(problem.commands, texts), options: problem.options, source, relationsIn };
  }

  /** Each command as Z3 will get it. Nothing is remembered yet. */
  private draft(source: Source, { commands, originalNames }: Problem): Draft<Name> {
    const { definitions } = this.core;
    const rewriter = new Rewriter(source, new Map(this.renamed));
    const aliases = [...this.aliases];
    let { digest } = this;
    let unhashed = originalNames.size > 0 ? JSON.stringify([...originalNames]) : '';
    const reused: FuncDecl<Name>[] = [];
    const recursive: string[] = [];
    const declared: string[] = [];
    const texts = commands.map((command) => {
      const { name } = command;
      const rename = (from: string, to: string): unknown =>
        from !== to && !rewriter.renamed.has(from) && rewriter.renamed.set(from, to);
      if (name.startsWith('declare-datatype')) {
        const { names, content } = definedDatatypes(source.text, command, rewriter.renamed, aliases);
        for (const sort of names) rename(sort, definitions.nameFor('sort', sort, content));
      } else if (name.endsWith('-rec')) {
        digest = hash(digest + unhashed + rewriter.write(command));
        unhashed = '';
        const wanted = definedFunctions(source.text, command);
        const { names, existing } = nameRecursive(this.core, wanted, digest);
        for (const [i, f] of wanted.entries()) rename(f, names[i] as string);
        recursive.push(...names);
        reused.push(...(existing ?? []));
        return existing ? rewriter.blankOut(command) : rewriter.write(command);
      }
      const text = name === 'set-logic' && this.history.length > 0 ? '' : asAssertion(source, command, rewriter);
      if (name === 'define-sort') aliases.push(text);
      if (isDeclaration(command) || name === 'include' || text.includes(':named')) {
        declared.push(text);
        unhashed += text;
      }
      return text;
    });
    const commit = (): void => {
      this.history.push(recursive, declared.join('\n'));
      Object.assign(this, { renamed: rewriter.renamed, aliases, digest: digest + unhashed });
    };
    return { rewriter, texts, reused, commit };
  }

  private parse(source: Source, { commands }: Problem, { rewriter, texts, reused }: Draft<Name>): Z3_ast[] {
    const { core } = this;
    const shared = this.history.length === 0 && !this.parser && parseInSharedParser(core, commands, texts);
    if (shared) return itemsOf(core.ptr, shared);
    const parser = this.openParser();
    for (const decl of reused) this.replay(parser, decl);
    const text = rewriter.layOut(commands, texts);
    return itemsOf(
      core.ptr,
      parsing(core, source, () => Z3.parser_context_from_string(core.ptr, parser, text)),
    );
  }

  /** Parses twice: to learn the sorts of the renamed functions, then with the originals under those names. */
  private parseExport(source: Source, { commands, originalNames }: Problem, draft: Draft<Name>): Z3_ast[] {
    const { core } = this;
    const { rewriter, texts, reused } = draft;
    const parse = (pieces: string[], given: [name: string | number, decl: FuncDecl<Name>][]): Z3_ast[] => {
      const text = rewriter.layOut(commands, pieces);
      const [names, decls] = [given.map(([name]) => core.symbol(name)), given.map(([, { ptr }]) => ptr)];
      return itemsOf(
        core.ptr,
        parsing(core, source, () => Z3.parse_smtlib2_string(core.ptr, text, [], [], names, decls)),
      );
    };
    const renamed = new Set(
      commands.filter((command) => command.name === 'declare-fun' && originalNames.has(argumentOf(source, command))),
    );
    const sortsOnly = commands.map((command, i) => {
      if (/^(declare-(sort|datatypes?)|define-sort)$/.test(command.name)) return texts[i] ?? '';
      if (!renamed.has(command)) return rewriter.blankOut(command);
      const [, , domain, range] = partsOf(source.text, command);
      if (!range) throw source.error(command.start, 'declare-fun takes a name, a list of sorts and a sort');
      const variables = [...partsOf(source.text, domain), range].map((sort, k) => `(v${k} ${rewriter.write(sort)})`);
      return `(assert (forall (${variables.join(' ')}) true))`;
    });
    const binders = parse(sortsOnly, []).map((handle) => core.term<Quantifier<Name>>(handle));
    const restored = [...renamed].map((command, i): [string, FuncDecl<Name>] => {
      const [name, binder] = [argumentOf(source, command), binders[i] as Quantifier<Name>];
      const sorts = times(binder.num_vars(), (k) => binder.var_sort(k)) as [Sort<Name>];
      return [name, core.ctx.Function.declare(originalNames.get(name) ?? '', ...sorts)];
    });
    return parse(
      commands.map((command, i) => (renamed.has(command) ? rewriter.blankOut(command) : (texts[i] ?? ''))),
      [...restored, ...reused.map((decl): [string | number, FuncDecl<Name>] => [decl.name(), decl])],
    );
  }

  private statements(
    source: Source,
    { commands, options, originalNames, goalNotes }: Problem,
    handles: Z3_ast[],
  ): Statement<Name>[] {
    const { core } = this;
    const terms = handles.map((handle) => core.boolSort.wrap(handle));
    const stated = commands.filter((command) => !isDeclaration(command) && command.name !== 'set-option');
    // An included file adds assertions that we have not seen.
    if (stated.some(({ name }) => name === 'include')) {
      const goal = stated.find(({ name }) => name !== 'include' && name !== 'assert');
      if (goal) throw source.error(goal.start, `${goal.name} cannot be combined with include`, 'unsupported');
      return terms.map((term) => ({ kind: 'assert', term }));
    }
    const hasLabels = source.text.includes(':named');
    const statementFor = (term: Bool<Name>, command: Command): Statement<Name> => {
      const notes = goalNotes.get(command);
      if (command.name === 'minimize' || command.name === 'maximize') {
        const signed = notes?.[':signed-objective'] !== undefined;
        return { kind: command.name, term: signed ? term.arg(0).arg(0) : term.arg(0), signed };
      }
      if (command.name === 'assert-soft') {
        const attributes = attributesOf(source, command);
        const weight = notes?.[':exact-weight']?.[1] ?? attributes.get(':weight') ?? attributes.get(':dweight') ?? '1';
        return {
          kind: 'soft',
          term,
          weight: `${weight}`,
          group: notes?.[':original-group']?.[0] ?? attributes.get(':id'),
        };
      }
      const name = hasLabels ? attributesOf(source, partsOf(source.text, command)[1], '!').get(':named') : undefined;
      if (name === undefined) return { kind: 'assert', term };
      // With the global unsat_core parameter, Z3 has turned it into `label => term`.
      const guarded =
        core.ctx.isAppOf(term, Z3_decl_kind.Z3_OP_IMPLIES) && term.arg(0).ptr === core.ctx.Bool.const(name).ptr;
      if (!guarded && options.get('produce_unsat_cores') !== 'true') return { kind: 'assert', term };
      const label = core.ctx.Bool.const(originalNames.get(name) ?? name);
      return { kind: 'track', term: guarded ? (term.arg(1) as Bool<Name>) : term, label };
    };
    return terms.map((term, i) => Object.assign(statementFor(term, stated[i] as Command), { span: stated[i] }));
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

  private openParser(): Z3_parser_context {
    if (!this.parser) {
      const parser = new Held(Z3.mk_parser_context(this.core.ptr));
      for (const item of this.history) this.replay(parser.ptr, item);
      this.parser = parser;
    }
    return this.parser.ptr;
  }

  private replay(parser: Z3_parser_context, item: Declared<Name>): void {
    const { core } = this;
    if (Array.isArray(item)) for (const decl of definedRecursive(core, item) ?? []) this.replay(parser, decl);
    else if (typeof item === 'string')
      parsing(core, new Source(''), () => Z3.parser_context_from_string(core.ptr, parser, item));
    else if (core.ctx.isFuncDecl(item)) Z3.parser_context_add_decl(core.ptr, parser, item.ptr);
    else Z3.parser_context_add_sort(core.ptr, parser, item.ptr);
  }
}

interface Draft<Name extends string> {
  rewriter: Rewriter;
  texts: string[];
  /** Recursive functions that the context has already, and whose commands are blank. */
  reused: FuncDecl<Name>[];
  commit(): void;
}

/** Loaded on first use, which costs milliseconds. */
const crypto = (): typeof import('node:crypto') => require('node:crypto');

const hash = (text: string): string => crypto().createHash('sha256').update(text).digest('base64');

function sourceOf(input: Input): Source {
  if ('source' in input) return input.source;
  return ('text' in input ? new Source(input.text) : readSource(input.file)).normalized();
}

function argumentOf({ text }: Source, command: Command): string {
  return textOf(text, partsOf(text, command)[1]);
}

/** The `:keyword value` pairs after the term of `(head term ...)`. */
function attributesOf({ text }: Source, list: Parameters<typeof partsOf>[1], head?: string): Map<string, string> {
  const parts = partsOf(text, list);
  if (head !== undefined && textOf(text, parts[0]) !== head) return new Map();
  return new Map(
    parts.flatMap((part, i) =>
      i > 1 && text[part.start] === ':' ? [[textOf(text, part), textOf(text, parts[i + 1])]] : [],
    ),
  );
}

/** Z3's parser hands back assertions only, so a goal's term travels inside one. */
function asAssertion(source: Source, command: Command, rewriter: Rewriter): string {
  const isSoft = command.name === 'assert-soft';
  if (!isSoft && command.name !== 'minimize' && command.name !== 'maximize') return rewriter.write(command);
  const term = partsOf(source.text, command)[1];
  if (!term) throw source.error(command.start, `${command.name} takes a term`);
  return isSoft
    ? `(assert      ${rewriter.write(term)})`
    : `(assert (let ((goal ${rewriter.write(term)})) (= goal goal)))`;
}

/** Runs one of Z3's parsers in the home context, and reports its first complaint. */
export function parsing<Name extends string>(
  core: Core<Name>,
  source: Source,
  parse: () => Z3_ast_vector,
): Z3_ast_vector {
  core.definitions.isUntranslatable ||= source.text.includes('declare-type-var');
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof Z3Error) || error.code !== 'parser-error') throw error;
    const [, first] = /\(error "((?:[^"\\]|\\.)*)"/s.exec(error.message) ?? [];
    throw source.failure(first?.replaceAll('\\"', '"').trim() ?? error.message);
  } finally {
    core.definitions.additions++;
  }
}
