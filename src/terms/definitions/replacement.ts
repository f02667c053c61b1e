import { UnsupportedError } from '../../low-level/errors';
import {
  type Z3_app,
  type Z3_ast,
  Z3_ast_kind,
  Z3_decl_kind,
  type Z3_func_decl,
  type Z3_sort,
  Z3_sort_kind,
} from '../../low-level/generated/z3-types';
import { cleanUpSoon, keep } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import type { Core, FuncDecl } from '../index';
import { boundSorts, hintsOf, subsortsOf, visitUpwards, withSubsorts } from '../walking/subterms';
import { operatorOver } from './parsers';

/** In the body, the last parameter is variable 0. `asFunction` is for where it is named but not applied. */
export interface Macro {
  readonly body: Z3_ast;
  asFunction(): Z3_func_decl;
}

type Builder = (args: Z3_ast[]) => Z3_ast;

/**
 * Puts sorts and functions in the place of others, all at once.
 * Z3's own substitutions reach neither sorts nor the functions in indices, as in `(_ map f)`.
 */
export class Replacement<in out Name extends string> {
  private readonly sorts = new Map<Z3_sort, Z3_sort>();
  private readonly functions = new Map<Z3_func_decl, Z3_func_decl>();
  private readonly macros = new Map<Z3_func_decl, Macro>();
  private readonly keepers = new Set<object>();

  constructor(private readonly core: Core<Name>) {}

  get isEmpty(): boolean {
    return this.keepers.size === 0;
  }

  /** Sorts must be set before all else. */
  setSort(from: Z3_sort, to: Z3_sort): void {
    if (from !== to) this.sorts.set(this.kept(from), this.kept(to));
  }

  setFunction(from: Z3_func_decl, to: Z3_func_decl): void {
    if (from !== to) this.functions.set(this.kept(from), this.kept(to));
  }

  setMacro(from: Z3_func_decl, macro: Macro): void {
    this.kept(macro.body);
    this.macros.set(this.kept(from), macro);
  }

  sort(sort: Z3_sort): Z3_sort {
    const { ptr } = this.core;
    const known = this.sorts.get(sort);
    if (known || this.sorts.size === 0 || Z3.get_sort_kind(ptr, sort) === Z3_sort_kind.Z3_DATATYPE_SORT)
      return known ?? sort;
    const parts = subsortsOf(ptr, sort);
    const replaced = parts.map((part) => this.sort(part));
    return areSame(parts, replaced) ? sort : withSubsorts(ptr, sort, replaced);
  }

  decl(handle: Z3_func_decl): Z3_func_decl {
    const known = this.functions.get(handle) ?? this.macros.get(handle)?.asFunction();
    if (known) return known;
    const { ptr } = this.core;
    const decl: FuncDecl<Name> = this.core.funcDecl(handle);
    const [domain, range] = [decl.domainSorts().map((sort) => this.sort(sort.ptr)), this.sort(decl.range().ptr)];
    const inner = this.innerOf(decl);
    const kind = decl.kind();
    if (inner && kind === Z3_decl_kind.Z3_OP_SPECIAL_RELATION_TC) return Z3.mk_transitive_closure(ptr, inner);
    const before = decl.domainSorts().map((sort) => sort.ptr);
    if (!inner && range === decl.range().ptr && areSame(before, domain)) return handle;
    if (kind === Z3_decl_kind.Z3_OP_UNINTERPRETED)
      return Z3.mk_func_decl(ptr, Z3.get_decl_name(ptr, handle), domain, range);
    const operands = domain.map((sort, i) => Z3.mk_bound(ptr, i, sort));
    const sample = this.application(decl, inner, range, operands);
    const found = sample ? Z3.get_app_decl(ptr, sample as unknown as Z3_app) : !inner && operatorOver(decl, domain);
    if (!found) throw new UnsupportedError(`Cannot rename what the operator ${decl.name()} is applied to`);
    return found;
  }

  term(term: Z3_ast): Z3_ast {
    return this.terms([term])[0] as Z3_ast;
  }

  terms(roots: readonly Z3_ast[]): readonly Z3_ast[] {
    if (this.isEmpty) return roots;
    cleanUpSoon();
    const { ptr } = this.core;
    // Null for a function that stays.
    const builders = new Map<Z3_func_decl, Builder | null>();
    return visitUpwards<Z3_ast>(ptr, roots, (term, parts, before) => {
      const kind = Z3.get_ast_kind(ptr, term);
      if (kind === Z3_ast_kind.Z3_QUANTIFIER_AST) return this.quantifier(term, parts, areSame(before, parts));
      if (kind === Z3_ast_kind.Z3_VAR_AST)
        return Z3.mk_bound(ptr, Z3.get_index_value(ptr, term), this.sort(Z3.get_sort(ptr, term)));
      const decl = Z3.get_app_decl(ptr, term as unknown as Z3_app);
      if (!builders.has(decl)) builders.set(decl, this.builderFor(decl));
      return builders.get(decl)?.(parts) ?? (areSame(before, parts) ? term : Z3.update_term(ptr, term, parts));
    });
  }

  private kept<H extends Z3_ast>(handle: H): H {
    this.keepers.add(keep(handle));
    return handle;
  }

  private builderFor(decl: Z3_func_decl): Builder | null {
    const { ptr } = this.core;
    const macro = this.macros.get(decl);
    if (macro) return (args) => (args.length > 0 ? Z3.substitute_vars(ptr, macro.body, args.toReversed()) : macro.body);
    const replaced = this.decl(decl);
    return replaced === decl ? null : (args) => Z3.mk_app(ptr, replaced, args);
  }

  /** What takes the place of the function in an operator's index, if anything does. */
  private innerOf(decl: FuncDecl<Name>): Z3_func_decl | undefined {
    const inner = decl.params().find((parameter) => this.core.ctx.isFuncDecl(parameter)) as FuncDecl<Name> | undefined;
    const replaced = inner && this.decl(inner.ptr);
    return replaced === inner?.ptr ? undefined : replaced;
  }

  /** An application of each operator that its operands' sorts do not determine. */
  private application(
    decl: FuncDecl<Name>,
    inner: Z3_func_decl | undefined,
    range: Z3_sort,
    operands: Z3_ast[],
  ): Z3_ast | undefined {
    const { ptr } = this.core;
    const f = (): Z3_func_decl => inner ?? (decl.parameter(0) as FuncDecl<Name>).ptr;
    switch (decl.kind()) {
      case Z3_decl_kind.Z3_OP_AS_ARRAY:
        return Z3.mk_as_array(ptr, f());
      case Z3_decl_kind.Z3_OP_ARRAY_MAP:
        return Z3.mk_map(ptr, f(), operands);
      case Z3_decl_kind.Z3_OP_DT_UPDATE_FIELD:
        return Z3.datatype_update_field(ptr, f(), ...(operands as [Z3_ast, Z3_ast]));
      case Z3_decl_kind.Z3_OP_CONST_ARRAY:
        if (Z3.get_array_arity(ptr, range) > 1) return undefined;
        return Z3.mk_const_array(ptr, Z3.get_array_sort_domain(ptr, range), operands[0] as Z3_ast);
      case Z3_decl_kind.Z3_OP_SEQ_EMPTY:
        return Z3.mk_seq_empty(ptr, range);
      case Z3_decl_kind.Z3_OP_RE_EMPTY_SET:
        return Z3.mk_re_empty(ptr, range);
      case Z3_decl_kind.Z3_OP_RE_FULL_SET:
        return Z3.mk_re_full(ptr, range);
      case Z3_decl_kind.Z3_OP_RE_FULL_CHAR_SET:
        return Z3.mk_re_allchar(ptr, range);
      case Z3_decl_kind.Z3_OP_FINITE_SET_EMPTY:
        return Z3.mk_finite_set_empty(ptr, range);
      default:
        return undefined;
    }
  }

  private quantifier(term: Z3_ast, [body, ...hints]: Z3_ast[], hasSameParts: boolean): Z3_ast {
    const { ptr } = this.core;
    const before = boundSorts(ptr, term);
    const sorts = before.map((sort) => this.sort(sort));
    if (hasSameParts && areSame(before, sorts)) return term;
    const names = sorts.map((_, i) => Z3.get_quantifier_bound_name(ptr, term, i));
    if (Z3.is_lambda(ptr, term)) return Z3.mk_lambda(ptr, sorts, names, body as Z3_ast);
    const patterns = hintsOf(ptr, term)[0].map(({ length }) => hints.splice(0, length));
    const make = (given: Z3_ast[][], excluded: Z3_ast[]): Z3_ast =>
      Z3.mk_quantifier_ex(
        ptr,
        Z3.is_quantifier_forall(ptr, term),
        Z3.get_quantifier_weight(ptr, term),
        Z3.get_quantifier_id(ptr, term),
        Z3.get_quantifier_skolem_id(ptr, term),
        given.map((pattern) => Z3.mk_pattern(ptr, pattern)),
        excluded,
        sorts,
        names,
        body as Z3_ast,
      );
    try {
      return make(patterns, hints);
    } catch {
      // A macro can expand to what is no pattern. Z3's parser, too, then drops it.
      return make([], []);
    }
  }
}

function areSame(these: readonly Z3_ast[], those: readonly Z3_ast[]): boolean {
  return these.every((handle, i) => handle === those[i]);
}
