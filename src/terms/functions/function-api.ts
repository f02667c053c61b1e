import type { Z3_func_decl, Z3_sort } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { Api } from '../core/api';
import { constant, constants, freshConstant } from '../core/constants';
import type { Core } from '../core/core';
import { type Expr, requireTerm } from '../core/expr';
import { requireSort, type Sort } from '../core/sort';
import type { CoercibleToExpr, NonEmptySortArray, SortToExprMap } from '../core/types';
import { declareSort } from '../definitions/declared-sorts';
import { declareRecursive, defineRecursive } from '../definitions/recursive';
import { requireArray, requireFirst, requireInteger, wrongType } from '../guards/checks';
import type { BoolSort } from '../logic/bool';
import { type FuncDecl, requireFunction } from './func-decl';

/** The sorts of a function's arguments, then that of its result. */
export type FuncDeclSignature<Name extends string> = [Sort<Name>, Sort<Name>, ...Sort<Name>[]];

/** @internal */
export function splitSignature<Name extends string>(
  core: Core<Name>,
  signature: readonly Sort<Name>[],
): [Z3_sort[], Z3_sort] {
  const sorts = signature.map((sort) => requireSort(core, sort).ptr);
  return [sorts.slice(0, -1), requireFirst(sorts.slice(-1), 'sort')];
}

/** `Sort` of a context. */
export class SortCreation<in out Name extends string> extends Api<Name> {
  /** A sort about which nothing is known except that it has elements. */
  declare(name: string): Sort<Name> {
    return this.core.sort(declareSort(this.core, name));
  }
}

/** `Function` of a context. */
export class FuncDeclCreation<in out Name extends string> extends Api<Name> {
  /** An unknown function: argument sorts first, the result's sort last. */
  declare<DomainSort extends Sort<Name>[], RangeSort extends Sort<Name>>(
    name: string,
    ...signature: [...DomainSort, RangeSort]
  ): FuncDecl<Name, DomainSort, RangeSort> {
    const { core } = this;
    return core.funcDecl(Z3.mk_func_decl(core.ptr, core.symbol(name), ...splitSignature(core, signature)));
  }

  /** An unknown function that differs from every other. */
  fresh<DomainSort extends Sort<Name>[], RangeSort extends Sort<Name>>(
    ...signature: [...DomainSort, RangeSort]
  ): FuncDecl<Name, DomainSort, RangeSort> {
    const { core } = this;
    return core.funcDecl(Z3.mk_func_decl(core.ptr, core.freshSymbol('f'), ...splitSignature(core, signature)));
  }

  /** A function whose applications are reported to a propagator's `created`. */
  propagated<DomainSort extends Sort<Name>[], RangeSort extends Sort<Name>>(
    name: string,
    ...signature: [...DomainSort, RangeSort]
  ): FuncDecl<Name, DomainSort, RangeSort> {
    const { core } = this;
    return core.funcDecl(Z3.solver_propagate_declare(core.ptr, core.symbol(name), ...splitSignature(core, signature)));
  }
}

/** `RecFunc` of a context. */
export class RecFuncCreation<in out Name extends string> extends Api<Name> {
  /** A function that `addDefinition` will define. A name that is taken gets a suffix. */
  declare<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name>>(
    name: string,
    ...signature: [...DomainSort, RangeSort]
  ): FuncDecl<Name, DomainSort, RangeSort>;
  declare(name: string, ...signature: FuncDeclSignature<Name>): FuncDecl<Name>;
  declare(name: string, ...signature: Sort<Name>[]): FuncDecl<Name> {
    const { core } = this;
    return core.funcDecl(declareRecursive(core, core.checkedName(name), splitSignature(core, signature)));
  }

  /** Defines `f(args) = body`, where `args` are constants and `body` may call `f`. */
  addDefinition(f: FuncDecl<Name>, args: readonly Expr<Name>[], body: CoercibleToExpr<Name>): void {
    const { core } = this;
    const domain = requireFunction(core, f).domainSorts();
    if (requireArray(args, 'constants').length !== domain.length) {
      throw new RangeError(`${f.name()} takes ${domain.length} arguments, got ${args.length}`);
    }
    const handles = args.map((arg, i) => {
      if (requireTerm(core, arg).sort !== domain[i]) throw wrongType(`a constant of sort ${domain[i]}`, arg);
      return arg.ptr;
    });
    const variables = domain.map((sort, i) => Z3.mk_bound(core.ptr, domain.length - 1 - i, sort.ptr));
    defineRecursive(f, Z3.substitute(core.ptr, f.range().coerce(body).ptr, handles, variables));
  }
}

/** Constants, functions and relations of any sort. */
export class FunctionApi<in out Name extends string> extends Api<Name> {
  /** Declares uninterpreted sorts. */
  readonly Sort: SortCreation<Name> = new SortCreation(this.core);
  /** Declares uninterpreted functions. */
  readonly Function: FuncDeclCreation<Name> = new FuncDeclCreation(this.core);
  /** Declares and defines recursive functions. */
  readonly RecFunc: RecFuncCreation<Name> = new RecFuncCreation(this.core);

  /**
   * A sort parameter for polymorphic functions and datatypes. From then on the context runs one
   * operation at a time, and building terms meanwhile throws: give such work a context of its own.
   */
  TypeVariable(name: string): Sort<Name> {
    this.core.checkedName(name);
    this.core.definitions.isUntranslatable = true;
    return this.core.sort(Z3.mk_type_variable(this.core.ptr, this.core.symbol(name)));
  }

  /** An unknown of any sort. */
  Const<S extends Sort<Name>>(name: string, sort: S): SortToExprMap<S, Name> {
    return constant(name, requireSort(this.core, sort));
  }

  /** Several unknowns, named in an array or separated by spaces. */
  Consts<S extends Sort<Name>>(names: string | readonly string[], sort: S): SortToExprMap<S, Name>[] {
    return constants(names, requireSort(this.core, sort));
  }

  /** An unknown that differs from every other. */
  FreshConst<S extends Sort<Name>>(sort: S, prefix = 'c'): SortToExprMap<S, Name> {
    return freshConstant(prefix, requireSort(this.core, sort));
  }

  /** A bound variable, by its de Bruijn index. */
  Var<S extends Sort<Name>>(index: number, sort: S): SortToExprMap<S, Name> {
    const { core } = this;
    return core.term(Z3.mk_bound(core.ptr, requireInteger(index, 'the index'), requireSort(core, sort).ptr));
  }

  /** A partial order on the sort; `index` tells several apart. */
  mkPartialOrder<S extends Sort<Name>>(sort: S, index: number): FuncDecl<Name, [S, S], BoolSort<Name>> {
    return order(this.core, Z3.mk_partial_order, sort, index);
  }

  /** A total order on the sort. */
  mkLinearOrder<S extends Sort<Name>>(sort: S, index: number): FuncDecl<Name, [S, S], BoolSort<Name>> {
    return order(this.core, Z3.mk_linear_order, sort, index);
  }

  /** An order made of disjoint chains. */
  mkPiecewiseLinearOrder<S extends Sort<Name>>(sort: S, index: number): FuncDecl<Name, [S, S], BoolSort<Name>> {
    return order(this.core, Z3.mk_piecewise_linear_order, sort, index);
  }

  /** An order in which the elements below any one form a chain. */
  mkTreeOrder<S extends Sort<Name>>(sort: S, index: number): FuncDecl<Name, [S, S], BoolSort<Name>> {
    return order(this.core, Z3.mk_tree_order, sort, index);
  }

  /** The transitive closure of a binary relation. */
  mkTransitiveClosure<Relation extends FuncDecl<Name>>(relation: Relation): Relation {
    const { core } = this;
    return core.funcDecl(Z3.mk_transitive_closure(core.ptr, requireFunction(core, relation).ptr));
  }
}

function order<Name extends string, Relation>(
  core: Core<Name>,
  make: (context: Core<Name>['ptr'], sort: Z3_sort, index: number) => Z3_func_decl,
  sort: Sort<Name>,
  index: number,
): Relation {
  return core.funcDecl(make(core.ptr, requireSort(core, sort).ptr, requireInteger(index, 'the index')));
}
