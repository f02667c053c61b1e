import {
  type Z3_app,
  type Z3_ast,
  Z3_ast_kind,
  Z3_decl_kind,
  type Z3_func_decl,
  type Z3_sort,
  Z3_sort_kind,
} from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { DatatypeSort } from '../datatypes/datatype';
import type { Core, FuncDecl, Sort } from '../index';
import { boundSorts, subtermsOf } from '../walking/subterms';
import { bodyOf } from './recursive';

const inexpressible = [Z3_sort_kind.Z3_TYPE_VAR, Z3_sort_kind.Z3_FINITE_DOMAIN_SORT, Z3_sort_kind.Z3_RELATION_SORT];

/** All that some terms, sorts or functions are made of. */
export class Signature<in out Name extends string> {
  readonly sorts: Sort<Name>[] = [];
  readonly datatypes: DatatypeSort<Name>[] = [];
  /** Those without a definition. */
  readonly functions: FuncDecl<Name>[] = [];
  /** In a body, the last parameter is variable 0. */
  readonly recursive = new Map<FuncDecl<Name>, Z3_ast>();
  /** Z3's own functions, and the members of datatypes. */
  readonly operators: FuncDecl<Name>[] = [];
  /** A sort that SMT-LIB 2.6 cannot declare, if there is one. */
  inexpressible: Sort<Name> | undefined;
  private readonly seen = new Set<Z3_ast>();
  private readonly pending: Z3_ast[];

  constructor(
    private readonly core: Core<Name>,
    roots: readonly Z3_ast[],
    private readonly entersBodies = true,
  ) {
    this.pending = roots.toReversed();
    for (let next = this.pending.pop(); next !== undefined; next = this.pending.pop()) this.visit(next);
  }

  /** The datatypes in groups that refer to each other, each after those that it uses. */
  datatypeGroups(): DatatypeSort<Name>[][] {
    const reach = new Map(this.datatypes.map((sort) => [sort as Sort<Name>, sort.reachable()]));
    const ordered = this.datatypes.toSorted((a, b) => (reach.get(a)?.size ?? 0) - (reach.get(b)?.size ?? 0));
    const groups = ordered.map((sort) =>
      ordered.filter((other) => reach.get(sort)?.has(other) && reach.get(other)?.has(sort)),
    );
    return groups.filter((group, i) => group[0] === ordered[i]);
  }

  private isNew(handle: Z3_ast): boolean {
    return this.seen.size < this.seen.add(handle).size;
  }

  private visit(handle: Z3_ast): void {
    if (this.seen.has(handle)) return;
    const { core } = this;
    const kind = Z3.get_ast_kind(core.ptr, handle);
    if (kind === Z3_ast_kind.Z3_SORT_AST) this.visitSort(core.sort(handle as Z3_sort));
    else if (kind === Z3_ast_kind.Z3_FUNC_DECL_AST) this.visitFunction(handle as Z3_func_decl);
    else this.visitTerm(handle, kind);
  }

  private visitTerm(term: Z3_ast, kind: Z3_ast_kind): void {
    const { core } = this;
    this.seen.add(term);
    if (kind === Z3_ast_kind.Z3_QUANTIFIER_AST) {
      for (const sort of [...boundSorts(core.ptr, term), Z3.get_sort(core.ptr, term)]) this.visitSort(core.sort(sort));
    } else if (kind === Z3_ast_kind.Z3_VAR_AST) {
      this.visitSort(core.sort(Z3.get_sort(core.ptr, term)));
    } else {
      this.visitFunction(Z3.get_app_decl(core.ptr, term as unknown as Z3_app));
    }
    for (const subterm of subtermsOf(core.ptr, term).reverse()) this.pending.push(subterm);
  }

  private visitFunction(handle: Z3_func_decl): void {
    if (!this.isNew(handle)) return;
    const { ctx } = this.core;
    const decl: FuncDecl<Name> = this.core.funcDecl(handle);
    for (const sort of [...decl.domainSorts(), decl.range()]) this.visitSort(sort);
    const kind = decl.kind();
    const body = kind === Z3_decl_kind.Z3_OP_RECURSIVE && this.entersBodies ? bodyOf(decl) : undefined;
    if (body) {
      this.recursive.set(decl, body);
      this.pending.push(body);
    } else if (kind === Z3_decl_kind.Z3_OP_UNINTERPRETED || kind === Z3_decl_kind.Z3_OP_RECURSIVE) {
      this.functions.push(decl);
    } else {
      this.operators.push(decl);
      for (const parameter of decl.params()) {
        if (ctx.isFuncDecl(parameter)) this.visitFunction(parameter.ptr);
        else if (ctx.isSort(parameter)) this.visitSort(parameter);
      }
    }
  }

  private visitSort(sort: Sort<Name>): void {
    if (!this.isNew(sort.ptr)) return;
    const kind = Z3.get_sort_kind(this.core.ptr, sort.ptr);
    if (inexpressible.includes(kind)) this.inexpressible = sort;
    if (kind === Z3_sort_kind.Z3_UNINTERPRETED_SORT) this.sorts.push(sort);
    if (kind === Z3_sort_kind.Z3_DATATYPE_SORT) this.datatypes.push(sort as DatatypeSort<Name>);
    for (const part of sort.parts().toReversed()) this.pending.push(part.ptr);
  }
}
