import {
  type Z3_app,
  type Z3_ast,
  Z3_ast_kind,
  Z3_decl_kind,
  type Z3_func_decl,
} from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Core } from '../../terms/core/core';
import { Sort } from '../../terms/core/sort';
import { FuncDecl } from '../../terms/functions/func-decl';
import { times, wrongType } from '../../terms/guards/checks';
import { ReSort } from '../../terms/strings/regex';
import { SeqSort } from '../../terms/strings/sequence';
import { hintsOf } from '../../terms/walking/subterms';
import { argumentsOf } from '../../terms/walking/transfer';
import { literalText } from './literals';
import type { Namer } from './names';

/** A subterm that is written once, under a name. */
export interface Shared {
  name: string;
  term: Z3_ast;
  text: string;
}

/**
 * Writes terms under names of our choosing, in space linear in their DAG.
 * Z3's printer does neither: it prints names that read back as something else.
 */
export class Printer<in out Name extends string> {
  /** The names of declared sorts and functions, and the text of operators seen so far. */
  readonly names = new Map<Z3_ast, string>();
  private readonly bound: string[] = [];

  constructor(
    private readonly core: Core<Name>,
    private readonly namer: Namer,
  ) {}

  sort(sort: Sort<Name>): string {
    const declared = this.names.get(sort.ptr);
    if (declared) return declared;
    const parts = sort.components();
    if (parts.length === 0 || isOverStrings(sort)) return sort instanceof ReSort ? 'RegLan' : sort.sexpr();
    return `(${sort.name()} ${parts.map((part) => this.sort(part)).join(' ')})`;
  }

  /** Writes terms that stand under the same binders, children before parents and without recursion. */
  terms(roots: readonly Z3_ast[]): { texts: string[]; shared: Shared[] } {
    const uses = new Map<Z3_ast, number>();
    for (const pending = [...roots]; pending.length > 0; ) {
      const term = pending.pop() as Z3_ast;
      uses.set(term, (uses.get(term) ?? 0) + 1);
      if (uses.get(term) === 1) for (const child of this.childrenOf(term)) pending.push(child);
    }
    const written = new Map<Z3_ast, string>();
    const shared: Shared[] = [];
    for (const pending = roots.toReversed(); pending.length > 0; ) {
      const term = pending.at(-1) as Z3_ast;
      const children = written.has(term) ? [] : this.childrenOf(term);
      const missing = children.filter((child) => !written.has(child));
      for (const child of missing.reverse()) pending.push(child);
      if (missing.length > 0 || written.has(pending.pop() as Z3_ast)) continue;
      let text = this.node(
        term,
        children.map((child) => written.get(child) as string),
      );
      if (uses.get(term) !== 1 && (children.length > 0 || text.length > 40)) {
        const name = this.namer.invent();
        shared.push({ name, term, text });
        text = name;
      }
      written.set(term, text);
    }
    return { texts: roots.map((root) => written.get(root) as string), shared };
  }

  /** Runs `write` with variables in scope. The last one is de Bruijn index 0. */
  binding<Result>(wanted: readonly string[], write: (names: string[]) => Result): Result {
    const names = wanted.map((name) => this.namer.take(name).text);
    for (const name of names) this.bound.push(name);
    const result = write(names);
    for (const name of this.bound.splice(this.bound.length - names.length)) this.namer.giveBack(name);
    return result;
  }

  /** One term, with its shared parts in `let`s. */
  closed(term: Z3_ast): string {
    const { texts, shared } = this.terms([term]);
    return shared.map(({ name, text }) => `(let ((${name} ${text})) `).join('') + texts[0] + ')'.repeat(shared.length);
  }

  private childrenOf(term: Z3_ast): Z3_ast[] {
    return Z3.is_app(this.core.ptr, term) ? argumentsOf(this.core.ptr, term) : [];
  }

  private node(term: Z3_ast, children: readonly string[]): string {
    const { core } = this;
    const kind = Z3.get_ast_kind(core.ptr, term);
    if (kind === Z3_ast_kind.Z3_QUANTIFIER_AST) return this.quantifier(term);
    if (kind === Z3_ast_kind.Z3_VAR_AST) {
      const name = this.bound.at(-1 - Z3.get_index_value(core.ptr, term));
      if (name === undefined) throw wrongType('a term without free variables', core.term(term));
      return name;
    }
    const decl = Z3.get_app_decl(core.ptr, term as unknown as Z3_app);
    if (children.length === 0) return this.names.get(decl) ?? literalText(core.term(term)) ?? this.constant(decl);
    // A label of Z3's says nothing about the truth of its formula.
    if (!this.names.has(decl) && Z3.get_decl_kind(core.ptr, decl) === Z3_decl_kind.Z3_OP_LABEL)
      return children[0] as string;
    // Not join(), which would copy a deep term once for each of its levels.
    return `${children.reduce((text, child) => `${text} ${child}`, `(${this.operator(decl)}`)})`;
  }

  private constant(handle: Z3_func_decl): string {
    const decl: FuncDecl<Name> = this.core.funcDecl(handle);
    const sort = decl.range();
    if (decl.kind() === Z3_decl_kind.Z3_OP_AND) return 'true';
    if (decl.kind() === Z3_decl_kind.Z3_OP_OR) return 'false';
    const ambiguous =
      sort.components().length > 0 && !isOverStrings(sort) && decl.kind() !== Z3_decl_kind.Z3_OP_AS_ARRAY;
    return ambiguous ? `(as ${decl.name()} ${this.sort(sort)})` : this.operator(handle);
  }

  private operator(handle: Z3_func_decl): string {
    const text = this.names.get(handle) ?? this.builtIn(this.core.funcDecl(handle));
    this.names.set(handle, text);
    return text;
  }

  private builtIn(decl: FuncDecl<Name>): string {
    const kind = decl.kind();
    if (kind === Z3_decl_kind.Z3_OP_ITE) return 'ite';
    if (kind === Z3_decl_kind.Z3_OP_CONST_ARRAY) return `(as const ${this.sort(decl.range())})`;
    const name = kind === Z3_decl_kind.Z3_OP_DT_RECOGNISER ? 'is' : `${decl.name()}`;
    const parameters = decl.params().slice(0, kind === Z3_decl_kind.Z3_OP_DT_RECOGNISER ? 1 : undefined);
    const indices = parameters.flatMap((parameter) => {
      if (parameter instanceof Sort) return [];
      if (!(parameter instanceof FuncDecl)) return [`${parameter}`];
      if (kind !== Z3_decl_kind.Z3_OP_ARRAY_MAP) return [this.operator(parameter.ptr)];
      const domain = parameter.domainSorts().map((sort) => this.sort(sort));
      return [`(${this.operator(parameter.ptr)} (${domain.join(' ')}) ${this.sort(parameter.range())})`];
    });
    return indices.length > 0 ? `(_ ${name} ${indices.join(' ')})` : name;
  }

  private quantifier(term: Z3_ast): string {
    const { core } = this;
    const count = Z3.get_quantifier_num_bound(core.ptr, term);
    const wanted = times(count, (i) => displayName(core.nameOf(Z3.get_quantifier_bound_name(core.ptr, term, i))));
    return this.binding(wanted, (names) => {
      const variables = names.map(
        (name, i) => `(${name} ${this.sort(core.sort(Z3.get_quantifier_bound_sort(core.ptr, term, i)))})`,
      );
      const body = this.closed(Z3.get_quantifier_body(core.ptr, term));
      if (Z3.is_lambda(core.ptr, term)) return `(lambda (${variables.join(' ')}) ${body})`;
      const [patterns, noPatterns] = hintsOf(core.ptr, term);
      const weight = Z3.get_quantifier_weight(core.ptr, term);
      const hints = [
        ...patterns.map((pattern) => `:pattern (${pattern.map((part) => this.closed(part)).join(' ')})`),
        ...noPatterns.map((part) => `:no-pattern ${this.closed(part)}`),
        ...(weight === 1 ? [] : [`:weight ${weight}`]),
      ];
      const binder = Z3.is_quantifier_forall(core.ptr, term) ? 'forall' : 'exists';
      return `(${binder} (${variables.join(' ')}) ${hints.length > 0 ? `(! ${body} ${hints.join(' ')})` : body})`;
    });
  }
}

/** A numbered symbol as Z3 prints it. */
export function displayName(name: string | number): string {
  return typeof name === 'number' ? `k!${name}` : name;
}

function isOverStrings<Name extends string>(sort: Sort<Name>): boolean {
  const sequence = sort instanceof ReSort ? sort.basis() : sort;
  return sequence instanceof SeqSort && sequence.isString();
}
