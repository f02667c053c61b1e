import type { Z3_pattern } from '../../low-level/generated/z3-types';
import { keep } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import type { SMTArraySort } from '../arrays/array';
import { Expr } from '../core/expr';
import { inspection } from '../core/resource';
import type { NonEmptySortArray, SortToExprMap } from '../core/types';
import { requireIndex, times } from '../guards/checks';
import { guardMethods } from '../guards/operands';
import type { Core, Sort } from '../index';
import type { Bool, BoolSort } from './bool';

/** Terms whose instances trigger an instantiation of a quantifier. */
export class Pattern<in out Name extends string = 'main'> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Pattern';
  /** The handle, for the low-level API. */
  readonly ptr: Z3_pattern;
  /** @internal */
  readonly core: Core<Name>;
  /** @internal */
  readonly keeper: object;

  /** @internal */
  constructor(core: Core<Name>, handle: Z3_pattern) {
    this.ptr = handle;
    this.core = core;
    this.keeper = keep(handle);
  }

  /** The terms that must all match. */
  terms(): Expr<Name>[] {
    const { core, ptr } = this;
    return times(Z3.get_pattern_num_terms(core.ptr, ptr), (i) => core.term(Z3.get_pattern(core.ptr, ptr, i)));
  }

  /** The SMT-LIB form. */
  toString(): string {
    return Z3.pattern_to_string(this.core.ptr, this.ptr);
  }

  /** @internal */
  [inspection](): string {
    return this.toString();
  }
}

/** The class of a quantifier's body. */
export type BodyT<
  Name extends string = 'main',
  QVarSorts extends NonEmptySortArray<Name> = NonEmptySortArray<Name>,
  QSort extends BoolSort<Name> | SMTArraySort<Name, QVarSorts> = BoolSort<Name> | SMTArraySort<Name, QVarSorts>,
> = QSort extends SMTArraySort<Name, QVarSorts, infer Range> ? SortToExprMap<Range, Name> : Bool<Name>;

/** A `ForAll`, `Exists` or `Lambda`. It also has the methods of its sort. */
export class Quantifier<
  in out Name extends string = 'main',
  QVarSorts extends NonEmptySortArray<Name> = NonEmptySortArray<Name>,
  out QSort extends BoolSort<Name> | SMTArraySort<Name, QVarSorts> = BoolSort<Name> | SMTArraySort<Name, QVarSorts>,
> extends Expr<Name, QSort> {
  declare readonly __typename: 'NonLambdaQuantifier' | 'Lambda';

  /** Whether this is a `ForAll`. */
  is_forall(): boolean {
    return Z3.is_quantifier_forall(this.core.ptr, this.ptr);
  }

  /** Whether this is an `Exists`. */
  is_exists(): boolean {
    return Z3.is_quantifier_exists(this.core.ptr, this.ptr);
  }

  /** Whether this is a `Lambda`. */
  is_lambda(): boolean {
    return Z3.is_lambda(this.core.ptr, this.ptr);
  }

  /** How reluctant Z3 is to instantiate it. */
  weight(): number {
    return Z3.get_quantifier_weight(this.core.ptr, this.ptr);
  }

  /** Its name in statistics and traces. */
  qid(): string | number {
    return this.core.nameOf(Z3.get_quantifier_id(this.core.ptr, this.ptr));
  }

  /** The name given to its Skolem functions. */
  skid(): string | number {
    return this.core.nameOf(Z3.get_quantifier_skolem_id(this.core.ptr, this.ptr));
  }

  /** How many patterns it has. */
  num_patterns(): number {
    return Z3.get_quantifier_num_patterns(this.core.ptr, this.ptr);
  }

  /** One of its patterns. */
  pattern(i: number): Pattern<Name> {
    const { core, ptr } = this;
    return new Pattern(core, Z3.get_quantifier_pattern_ast(core.ptr, ptr, requireIndex(i, this.num_patterns())));
  }

  /** How many terms are barred from being patterns. */
  num_no_patterns(): number {
    return Z3.get_quantifier_num_no_patterns(this.core.ptr, this.ptr);
  }

  /** One of the terms that are barred from being patterns. */
  no_pattern(i: number): Expr<Name> {
    const { core, ptr } = this;
    return core.term(Z3.get_quantifier_no_pattern_ast(core.ptr, ptr, requireIndex(i, this.num_no_patterns())));
  }

  /** The body, in which `Var(0)` is the last bound variable. */
  body(): BodyT<Name, QVarSorts, QSort> {
    return this.core.term(Z3.get_quantifier_body(this.core.ptr, this.ptr));
  }

  /** How many variables it binds. */
  num_vars(): number {
    return Z3.get_quantifier_num_bound(this.core.ptr, this.ptr);
  }

  /** The name of a bound variable. */
  var_name(i: number): string | number {
    const { core, ptr } = this;
    return core.nameOf(Z3.get_quantifier_bound_name(core.ptr, ptr, requireIndex(i, this.num_vars())));
  }

  /** The sort of a bound variable. */
  var_sort<Index extends number>(i: Index): QVarSorts[Index] {
    const { core, ptr } = this;
    return core.sort<Sort<Name>>(Z3.get_quantifier_bound_sort(core.ptr, ptr, requireIndex(i, this.num_vars())));
  }

  /** The body alone. */
  override children(): [BodyT<Name, QVarSorts, QSort>] {
    return [this.body()];
  }
}

/**
 * What `quantified` has made.
 * @internal
 */
export const quantifiedClasses: { readonly prototype: Quantifier<string> }[] = [];

/**
 * A subclass of a term class that also has the methods of `Quantifier`.
 * @internal
 */
export function quantified<Base>(base: Base): Base {
  class Quantified extends (base as typeof Expr<string>) {}
  guardMethods(Quantifier, 'term');
  const { constructor: _, ...methods } = Object.getOwnPropertyDescriptors(Quantifier.prototype);
  Object.defineProperties(Quantified.prototype, methods);
  quantifiedClasses.push(Quantified as typeof Quantifier<string>);
  return Quantified as Base;
}
