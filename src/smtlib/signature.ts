import {
  type Z3_app,
  type Z3_ast,
  Z3_ast_kind,
  Z3_decl_kind,
  type Z3_func_decl,
  Z3_sort_kind,
} from '../low-level/generated/z3-types';
import { discard } from '../low-level/lifetime';
import { Z3 } from '../low-level/z3';
import { times } from '../terms/checks';
import type { Core } from '../terms/core';
import { DatatypeSort } from '../terms/datatype';
import { FuncDecl } from '../terms/func-decl';
import { Sort } from '../terms/sort';
import { argumentsOf } from '../terms/transfer';

/** The terms of each pattern, then each term that must not be one. */
export function hintsOf<Name extends string>({ ptr }: Core<Name>, quantifier: Z3_ast): [Z3_ast[][], Z3_ast[]] {
  const patterns = times(Z3.get_quantifier_num_patterns(ptr, quantifier), (i) =>
    Z3.get_quantifier_pattern_ast(ptr, quantifier, i),
  );
  return [
    patterns.map((pattern) => times(Z3.get_pattern_num_terms(ptr, pattern), (i) => Z3.get_pattern(ptr, pattern, i))),
    times(Z3.get_quantifier_num_no_patterns(ptr, quantifier), (i) =>
      Z3.get_quantifier_no_pattern_ast(ptr, quantifier, i),
    ),
  ];
}

const inexpressible = [Z3_sort_kind.Z3_TYPE_VAR, Z3_sort_kind.Z3_FINITE_DOMAIN_SORT, Z3_sort_kind.Z3_RELATION_SORT];

/** All that must be declared before some terms can be read. */
export class Signature<in out Name extends string> {
  readonly sorts: Sort<Name>[] = [];
  readonly datatypes: DatatypeSort<Name>[] = [];
  readonly functions: FuncDecl<Name>[] = [];
  /** In a body, variable `i` is argument `i`. */
  readonly recursive = new Map<FuncDecl<Name>, Z3_ast>();
  /** A sort that SMT-LIB 2.6 cannot declare, if there is one. */
  inexpressible: Sort<Name> | undefined;
  private readonly seen = new Set<Z3_ast>();
  private readonly pending: Z3_ast[];

  constructor(
    private readonly core: Core<Name>,
    terms: readonly Z3_ast[],
    declarations: readonly Z3_func_decl[] = [],
  ) {
    this.pending = terms.toReversed();
    for (const decl of declarations) this.visitFunction(decl);
    for (let term = this.pending.pop(); term !== undefined; term = this.pending.pop()) this.visitTerm(term);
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

  private visitTerm(term: Z3_ast): void {
    if (!this.isNew(term)) return;
    const { core } = this;
    const kind = Z3.get_ast_kind(core.ptr, term);
    if (kind === Z3_ast_kind.Z3_QUANTIFIER_AST) {
      times(Z3.get_quantifier_num_bound(core.ptr, term), (i) =>
        this.visitSort(core.sort(Z3.get_quantifier_bound_sort(core.ptr, term, i))),
      );
      this.pending.push(...hintsOf(core, term).flat(2), Z3.get_quantifier_body(core.ptr, term));
    } else if (kind !== Z3_ast_kind.Z3_VAR_AST) {
      this.visitFunction(Z3.get_app_decl(core.ptr, term as unknown as Z3_app));
      for (const argument of argumentsOf(core.ptr, term).reverse()) this.pending.push(argument);
    }
  }

  private visitFunction(handle: Z3_func_decl): void {
    if (!this.isNew(handle)) return;
    const decl: FuncDecl<Name> = this.core.funcDecl(handle);
    for (const sort of [...decl.domainSorts(), decl.range()]) this.visitSort(sort);
    const kind = decl.kind();
    const body = kind === Z3_decl_kind.Z3_OP_RECURSIVE ? this.bodyOf(handle) : undefined;
    if (body) {
      this.recursive.set(decl, body);
      this.pending.push(body);
    } else if (kind === Z3_decl_kind.Z3_OP_UNINTERPRETED || kind === Z3_decl_kind.Z3_OP_RECURSIVE) {
      this.functions.push(decl);
    } else {
      for (const parameter of decl.params()) {
        if (parameter instanceof FuncDecl) this.visitFunction(parameter.ptr);
        else if (parameter instanceof Sort) this.visitSort(parameter);
      }
    }
  }

  private visitSort(sort: Sort<Name>): void {
    if (!this.isNew(sort.ptr)) return;
    const kind = Z3.get_sort_kind(this.core.ptr, sort.ptr);
    if (inexpressible.includes(kind)) this.inexpressible = sort;
    if (kind === Z3_sort_kind.Z3_UNINTERPRETED_SORT) this.sorts.push(sort);
    if (sort instanceof DatatypeSort) this.datatypes.push(sort);
    for (const part of sort.parts()) this.visitSort(part);
  }

  /** The C API shows a recursive function's definition in one place only: every model has it. */
  private bodyOf(decl: Z3_func_decl): Z3_ast | undefined {
    const { ptr } = this.core;
    const solver = Z3.mk_simple_solver(ptr);
    Z3.solver_checkSync(ptr, solver);
    const model = Z3.solver_get_model(ptr, solver);
    discard(solver);
    if (Z3.get_arity(ptr, decl) === 0) return Z3.model_get_const_interp(ptr, model, decl) ?? undefined;
    const interpretation = Z3.model_get_func_interp(ptr, model, decl);
    return (interpretation && Z3.func_interp_get_else(ptr, interpretation)) ?? undefined;
  }
}
