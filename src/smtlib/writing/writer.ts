/** Writes a standalone SMT-LIB script. */
import { UnsupportedError } from '../../low-level/errors';
import type { Z3_ast } from '../../low-level/generated/z3-types';
import { cleanUpSoon } from '../../low-level/lifetime';
import type { Core } from '../../terms/core/core';
import type { Expr } from '../../terms/core/expr';
import type { Sort } from '../../terms/core/sort';
import type { DatatypeSort } from '../../terms/datatypes/datatype';
import { Signature } from '../../terms/definitions/signature';
import type { FuncDecl } from '../../terms/functions/func-decl';
import { times } from '../../terms/guards/checks';
import { isInstance, isPlain } from '../../terms/walking/identity';
import { noteCommand, type SymbolName } from '../syntax/notes';
import { Namer } from './names';
import { isMember, refuseElements, requireSyntax } from './operators';
import { displayName, Printer } from './printer';

/** One command of the script, given the text of each of its terms and a way to name things. */
export interface Line<in out Name extends string> {
  terms?: readonly Expr<Name>[];
  write(terms: string[], script: ScriptWriter<Name>): string;
}

export class ScriptWriter<in out Name extends string> {
  private readonly signature: Signature<Name>;
  private readonly namer: Namer;
  private readonly printer: Printer<Name>;
  private readonly head: string[] = [];

  /** `relations` are declared for a Fixedpoint, whether or not the lines use them. */
  constructor(
    private readonly core: Core<Name>,
    private readonly lines: readonly Line<Name>[],
    private readonly relations: readonly FuncDecl<Name>[] = [],
  ) {
    cleanUpSoon();
    this.signature = new Signature(core, [...relations.map(({ ptr }) => ptr), ...this.roots()]);
    const { functions, recursive, datatypes, operators, inexpressible } = this.signature;
    if (inexpressible) throw new UnsupportedError(`SMT-LIB 2.6 cannot express the sort ${inexpressible}`);
    const constructors = datatypes.flatMap((sort) => sort.constructors());
    const members = constructors.flatMap(({ make, fields }) => [make, ...fields]);
    const declared = [...functions, ...recursive.keys(), ...members];
    this.namer = new Namer(
      'function',
      declared.map((decl) => displayName(decl.name())),
    );
    for (const operator of operators.filter((decl) => !isMember(decl))) {
      requireSyntax(operator);
      this.namer.reserve(`${operator.name()}`);
    }
    refuseElements(functions);
    // Z3 declares these beside the constructors.
    for (const { make } of constructors) this.namer.reserve(`is-${make.name()}`);
    this.printer = new Printer(core, this.namer);
    for (const decl of functions) this.printer.names.set(decl.ptr, this.newName(decl));
    for (const decl of declared.slice(functions.length)) this.printer.names.set(decl.ptr, this.restorable(decl.name()));
  }

  /** Whether the terms mention a function. */
  uses(decl: FuncDecl<Name>): boolean {
    return this.printer.names.has(decl.ptr);
  }

  nameOf(item: FuncDecl<Name> | Sort<Name>): string {
    return this.printer.names.get(item.ptr) as string;
  }

  /** A name that nothing else in the script has, and that `fromString` takes for this constant or function. */
  newName(decl: FuncDecl<Name>): string {
    const { definitions, freshNames } = this.core;
    const name = decl.name();
    const origin = isPlain(decl)
      ? freshNames.originOf(`${name}`)
      : [`${definitions.token}`, `${displayName(name).replace(/!\d+$/, '')}!${definitions.numberOf(decl.ptr)}`];
    if (!origin) return this.restorable(name);
    const { text, written } = this.namer.take(displayName(name));
    this.head.push(noteCommand(':made-name', written, ...origin));
    return text;
  }

  private restorable(name: SymbolName): string {
    const { text, written } = this.namer.take(displayName(name));
    if (written !== name) this.head.push(noteCommand(':original-name', written, name));
    return text;
  }

  /** `preamble` must come before any declaration. */
  write(preamble: readonly string[]): string {
    const declarations = [...this.declareSorts(), ...this.declareFunctions(), ...this.defineRecursive()];
    const { texts, shared } = this.printer.terms(this.roots());
    const definitions = shared.map(
      ({ name, term, text }) => `(define-fun ${name} () ${this.printer.sort(this.core.term(term).sort)} ${text})`,
    );
    let next = 0;
    const body = this.lines.map(({ terms = [], write }) =>
      write(
        terms.map(() => texts[next++] as string),
        this,
      ),
    );
    return `${[preamble, this.head, declarations, definitions, body].flat().join('\n')}\n`;
  }

  private roots(): Z3_ast[] {
    return this.lines.flatMap(({ terms = [] }) => terms.map(({ ptr }) => ptr));
  }

  private declareSorts(): string[] {
    const { sorts, datatypes } = this.signature;
    const { definitions } = this.core;
    const all = [...sorts, ...datatypes];
    const namer = new Namer(
      'sort',
      all.map((sort) => displayName(sort.name())),
    );
    // Each instance of a sort with parameters becomes a sort of its own, which only this context can tell again.
    const plainNames = new Set(all.filter((sort) => !isInstance(sort)).map((sort) => sort.name()));
    const hasInstances = all.some(isInstance);
    for (const sort of all) {
      const name = sort.name();
      const { text, written } = namer.take(displayName(name), isInstance(sort) && plainNames.has(name));
      this.printer.names.set(sort.ptr, text);
      if (written !== name && !isInstance(sort)) this.head.push(noteCommand(':original-sort', written, name));
      if (hasInstances)
        this.head.push(noteCommand(':made-sort', written, `${definitions.token}`, definitions.numberOf(sort.ptr)));
    }
    const groups = this.signature.datatypeGroups().map((group) => {
      const heads = group.map((sort) => `(${this.nameOf(sort)} 0)`);
      return `(declare-datatypes (${heads.join(' ')}) (${group.map((sort) => this.constructors(sort)).join(' ')}))`;
    });
    return [...sorts.map((sort) => `(declare-sort ${this.nameOf(sort)} 0)`), ...groups];
  }

  private constructors(sort: DatatypeSort<Name>): string {
    const alternatives = sort.constructors().map(({ make, fields }) => {
      const typed = fields.map((field) => ` (${this.nameOf(field)} ${this.printer.sort(field.range())})`);
      return `(${this.nameOf(make)}${typed.join('')})`;
    });
    return `(${alternatives.join(' ')})`;
  }

  private declareFunctions(): string[] {
    return this.signature.functions.map((decl) => {
      const head = `${this.nameOf(decl)} (${decl
        .domainSorts()
        .map((sort) => this.printer.sort(sort))
        .join(' ')})`;
      const isRelation = this.relations.some(({ ptr }) => ptr === decl.ptr);
      return isRelation ? `(declare-rel ${head})` : `(declare-fun ${head} ${this.printer.sort(decl.range())})`;
    });
  }

  private defineRecursive(): string[] {
    const { printer } = this;
    const definitions = [...this.signature.recursive].map(([decl, body]) =>
      printer.binding(
        times(decl.arity(), (i) => `arg${i}`),
        (names) => {
          const parameters = names.map((name, i) => `(${name} ${printer.sort(decl.domain(i))})`);
          return [
            `(${this.nameOf(decl)} (${parameters.join(' ')}) ${printer.sort(decl.range())})`,
            printer.closed(body),
          ];
        },
      ),
    );
    if (definitions.length === 0) return [];
    return [
      `(define-funs-rec (${definitions.map(([head]) => head).join(' ')}) (${definitions.map(([, body]) => body).join(' ')}))`,
    ];
  }
}
