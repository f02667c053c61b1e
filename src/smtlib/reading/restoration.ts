/** Takes the carriers out of what Z3 has parsed, and puts the real sorts and functions in place of their stand-ins. */
import {
  type Z3_app,
  type Z3_ast,
  Z3_ast_kind,
  type Z3_func_decl,
  type Z3_sort,
  Z3_sort_kind,
} from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Core } from '../../terms/core/core';
import type { Sort } from '../../terms/core/sort';
import type { DatatypeSort } from '../../terms/datatypes/datatype';
import { defineDatatypes, type FieldSort } from '../../terms/definitions/datatype-layouts';
import { declareSort } from '../../terms/definitions/declared-sorts';
import { type Equation, functionsFor, type Sorts } from '../../terms/definitions/recursive';
import type { Replacement } from '../../terms/definitions/replacement';
import type { FuncDecl } from '../../terms/functions/func-decl';
import { boundSorts } from '../../terms/walking/subterms';
import type { NameNote, SymbolName } from '../syntax/notes';
import type { Carrier, Draft } from './draft';

/** What a carrier has brought. */
interface Load extends Carrier {
  readonly sorts: Sorts;
  readonly body: Z3_ast | undefined;
}

export class Restoration<in out Name extends string> {
  readonly relations: FuncDecl<Name>[] = [];
  /** The names here of what was fresh where the text was written. */
  private readonly freshNames: Map<string, string>;

  constructor(
    private readonly core: Core<Name>,
    private readonly replacement: Replacement<Name>,
    private readonly draft: Draft<Name>,
  ) {
    const made = [...draft.problem.functionNotes].flatMap(([name, note]) =>
      note.origin && !this.ownOf(note) ? [[name, note.origin] as const] : [],
    );
    const names = core.freshNames.adopt(
      made.map(([, origin]) => origin),
      draft.source.text,
    );
    this.freshNames = new Map(made.map(([name], i) => [name, names[i] as string]));
  }

  /** The assertions that the text itself states. */
  assertions(parsed: readonly Z3_ast[]): readonly Z3_ast[] {
    const { carriers } = this.draft;
    if (carriers.length === 0) return this.replacement.terms(parsed);
    const stated: Z3_ast[] = [];
    const loads: Load[] = [];
    for (const term of parsed) {
      if (this.isCarrier(term)) loads.push(this.unload(carriers[loads.length] as Carrier, term));
      else stated.push(term);
    }
    for (let from = 0, to = 1; from < loads.length; to++) {
      if (loads[to]?.command === loads[from]?.command) continue;
      this.restore(loads.slice(from, to) as [Load, ...Load[]]);
      from = to;
    }
    return this.replacement.terms(stated);
  }

  /** The function that a written name, such as a label's, stands for. */
  functionFor(name: string, [domain, range]: Sorts): Z3_func_decl {
    const { core } = this;
    const own = this.ownOf(this.draft.problem.functionNotes.get(name));
    const decl = Z3.mk_func_decl(
      core.ptr,
      core.symbol(this.freshNames.get(name) ?? this.originalOf(name)),
      domain,
      range,
    );
    return own && Z3.get_ast_kind(core.ptr, own) === Z3_ast_kind.Z3_FUNC_DECL_AST ? (own as Z3_func_decl) : decl;
  }

  private originalOf(name: string): SymbolName {
    return this.draft.problem.functionNotes.get(name)?.original ?? name;
  }

  /** What this very context has exported by number. */
  private ownOf(note: NameNote | undefined): Z3_ast | undefined {
    const { token, numbered } = this.core.definitions;
    const [maker, name = ''] = note?.origin ?? [];
    return maker !== undefined && maker === `${token}` ? numbered[Number(/\d+$/.exec(name))] : undefined;
  }

  private isCarrier(term: Z3_ast): boolean {
    const { core } = this;
    if (Z3.get_ast_kind(core.ptr, term) !== Z3_ast_kind.Z3_QUANTIFIER_AST) return false;
    return core.nameOf(Z3.get_quantifier_bound_name(core.ptr, term, 0)) === this.draft.marker;
  }

  private unload(carrier: Carrier, term: Z3_ast): Load {
    const { ptr } = this.core;
    const inner = Z3.get_quantifier_body(ptr, term);
    const [domain, equation] =
      carrier.arity > 0 ? [boundSorts(ptr, inner), Z3.get_quantifier_body(ptr, inner)] : [[], inner];
    const range = Z3.get_quantifier_bound_sort(ptr, term, 0);
    const hasBody = carrier.kind === 'macro' || carrier.kind === 'recursive';
    const body = hasBody ? Z3.get_app_arg(ptr, equation as unknown as Z3_app, 0) : undefined;
    if (body && Z3.get_sort(ptr, body) !== range) {
      const [expected, found] = [range, Z3.get_sort(ptr, body)].map((sort) => Z3.sort_to_string(ptr, sort));
      const why = `sort mismatch: ${carrier.name} has the sort ${expected}, but its body has ${found}`;
      throw this.draft.source.error(carrier.command.start, why);
    }
    return { ...carrier, sorts: [domain, range], body };
  }

  /** They are those of one command. */
  private restore(loads: [Load, ...Load[]]): void {
    const { core, replacement } = this;
    const [first] = loads;
    if (first.kind === 'sort') this.restoreSorts(loads);
    else if (first.kind === 'recursive') this.define(loads);
    else if (first.kind === 'macro') this.expand(first);
    else {
      const decl = this.functionFor(first.name, this.sortsOf(first));
      replacement.setFunction(this.standInFor(first), decl);
      if (first.kind === 'relation') this.relations.push(core.funcDecl(decl));
    }
  }

  private standInFor({ written, sorts }: Load): Z3_func_decl {
    return Z3.mk_func_decl(this.core.ptr, Z3.mk_string_symbol(this.core.ptr, written), ...sorts);
  }

  private sortsOf({ sorts: [domain, range] }: Load): Sorts {
    return [domain.map((sort) => this.replacement.sort(sort)), this.replacement.sort(range)];
  }

  /** A stand-in that no restored name can equal. */
  private unnamed(sorts: Sorts): FuncDecl<Name> {
    const { core } = this;
    return core.funcDecl(Z3.mk_func_decl(core.ptr, core.freshSymbol('recursive'), ...sorts));
  }

  private define(loads: readonly Load[]): void {
    const { core, replacement } = this;
    const standIns = loads.map((load) => this.unnamed(this.sortsOf(load)));
    const replaceBy = (decls: readonly Z3_func_decl[]): void => {
      for (const [i, load] of loads.entries()) replacement.setFunction(this.standInFor(load), decls[i] as Z3_func_decl);
    };
    replaceBy(standIns.map(({ ptr }) => ptr));
    const bodies = replacement.terms(loads.map(({ body }) => body as Z3_ast));
    const equations = loads.map(({ name }, i) => ({
      name: `${this.originalOf(name)}`,
      standIn: standIns[i],
      body: bodies[i],
    }));
    replaceBy(functionsFor(core, equations as Equation<Name>[]));
  }

  private expand(load: Load): void {
    const { core, replacement } = this;
    const equation = {
      name: load.name,
      standIn: this.unnamed(this.sortsOf(load)),
      body: replacement.term(load.body as Z3_ast),
    };
    const asFunction = (): Z3_func_decl => functionsFor(core, [equation])[0] as Z3_func_decl;
    replacement.setMacro(this.standInFor(load), { body: equation.body, asFunction });
  }

  private restoreSorts(loads: readonly Load[]): void {
    const { core, replacement } = this;
    const standIns = loads.map(({ sorts }) => core.sort(sorts[1]));
    const notes = loads.map(({ name }) => this.draft.problem.sortNotes.get(name));
    const names = loads.map(({ name }, i) => notes[i]?.original ?? name);
    const own = notes.map((note) => this.ownOf(note) as Z3_sort | undefined);
    const isDatatype = standIns[0]?.kind() === Z3_sort_kind.Z3_DATATYPE_SORT;
    const declare = (): Z3_sort[] =>
      isDatatype
        ? this.defineAsBefore(standIns as DatatypeSort<Name>[], names)
        : names.map((name) => declareSort(core, name));
    const sorts = own.every((sort) => sort !== undefined) ? own : declare();
    for (const [i, standIn] of standIns.entries()) {
      replacement.setSort(standIn.ptr, sorts[i] as Z3_sort);
      if (!isDatatype) continue;
      const real = membersOf(core.sort<DatatypeSort<Name>>(sorts[i] as Z3_sort));
      for (const [k, member] of membersOf(standIn as DatatypeSort<Name>).entries())
        replacement.setFunction(member, real[k] as Z3_func_decl);
    }
  }

  private defineAsBefore(standIns: readonly DatatypeSort<Name>[], names: readonly SymbolName[]): Z3_sort[] {
    const { core, replacement } = this;
    const fieldSort = (sort: Sort<Name>): FieldSort<Name> => {
      const position = (standIns as readonly Sort<Name>[]).indexOf(sort);
      if (position !== -1) return position;
      const parts = sort.components().map(fieldSort);
      const isRecursive = parts.some((part) => typeof part === 'number' || Array.isArray(part));
      return isRecursive ? [sort, parts] : core.sort(replacement.sort(sort.ptr));
    };
    const nameOf = (member: FuncDecl<Name>): string => `${this.originalOf(`${member.name()}`)}`;
    const layouts = standIns.map((sort, i) => ({
      name: `${names[i]}`,
      alternatives: sort
        .constructors()
        .map(
          ({ make, fields }) =>
            [nameOf(make), fields.map((field) => [nameOf(field), fieldSort(field.range())] as const)] as const,
        ),
    }));
    return defineDatatypes(core, layouts);
  }
}

function membersOf<Name extends string>(sort: DatatypeSort<Name>): Z3_func_decl[] {
  return sort.constructors().flatMap(({ make, test, fields }) => [make, test, ...fields].map(({ ptr }) => ptr));
}
