import { type Z3_ast, type Z3_context, type Z3_sort, Z3_sort_kind } from '../../low-level/generated/z3-types';
import { hold } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import { description, wrongType } from '../guards/checks';
import type { Context, Core } from '../index';
import { Ast } from './ast';
import { Expr } from './expr';
import { translateAst } from './translate';
import type { CoercibleToExpr } from './types';

/** @internal */
export type BinaryOperator = (context: Z3_context, left: Z3_ast, right: Z3_ast) => Z3_ast;

/** The type of a term. */
export class Sort<in out Name extends string = 'main'> extends Ast<Name, Z3_sort> {
  declare readonly __typename:
    | 'Sort'
    | 'BoolSort'
    | 'ArithSort'
    | 'BitVecSort'
    | 'ArraySort'
    | 'DatatypeSort'
    | 'FPSort'
    | 'FPRMSort'
    | 'SeqSort'
    | 'ReSort'
    | 'CharSort'
    | 'FiniteSetSort'
    | 'FiniteDomainSort';
  /** @internal */
  kinds: Set<Z3_sort_kind> | undefined = undefined;
  /**
   * An application of each operator that `link` has been given.
   * @internal
   */
  samples: Map<BinaryOperator, Z3_ast> | undefined = undefined;

  /** Z3's kind of this sort. */
  kind(): Z3_sort_kind {
    return Z3.get_sort_kind(this.core.ptr, this.ptr);
  }

  /** The name, without indices or parameters. */
  name(): string | number {
    return this.core.nameOf(Z3.get_sort_name(this.core.ptr, this.ptr));
  }

  /** Whether terms of this sort convert to `other`, a different sort, without loss. */
  subsort(other: Sort<Name>): boolean {
    const { boolSort, intSort, realSort } = this.core;
    const ladder: Sort<Name>[] = [boolSort, intSort, realSort];
    this.core.require(other, Sort, 'a sort');
    return ladder.includes(this) && ladder.indexOf(this) < ladder.indexOf(other);
  }

  /** A term of exactly this sort, from a term or a JavaScript value. Throws if that would lose anything. */
  cast(value: CoercibleToExpr<Name>): Expr<Name> {
    return this.coerce(value);
  }

  /** The same sort in another context. */
  translate<Target extends string>(target: Context<Target>): Sort<Target> {
    return translateAst(this, target, (core, handle) => core.sort(handle as Z3_sort));
  }

  /**
   * `cast` for the package itself: a datatype's field may have taken that name.
   * @internal
   */
  coerce(value: unknown): Expr<Name> {
    if (!(value instanceof Expr)) return this.literal(value);
    return value.sort === this ? value : this.convert(this.core.own(value));
  }

  /**
   * Applies an operator that Z3 takes for associative to two terms of this sort. Z3's own function checks the sorts
   * of a whole chain such as `a - b - c` at each new link, which takes quadratic time.
   * @internal
   */
  link(make: BinaryOperator, left: Z3_ast, right: Z3_ast): Z3_ast {
    const { ptr } = this.core;
    let sample = this.samples?.get(make);
    if (sample === undefined) {
      const operand = Z3.mk_bound(ptr, 0, this.ptr);
      sample = hold(make(ptr, operand, operand));
      this.samples = (this.samples ?? new Map()).set(make, sample);
    }
    return Z3.update_term(ptr, sample, left, right);
  }

  /** @internal */
  literal(value: unknown): Expr<Name> {
    return this.refuse(value);
  }

  /** @internal */
  convert(term: Expr<Name>): Expr<Name> {
    return this.refuse(term);
  }

  /** @internal */
  refuse(value: unknown): never {
    throw wrongType(`a term of sort ${Z3.sort_to_string(this.core.ptr, this.ptr)}`, value);
  }

  /**
   * The sorts in its name, as in `(Array Int Bool)`.
   * @internal
   */
  components(): Sort<Name>[] {
    return [];
  }

  /**
   * All sorts that its values are built from, itself included.
   * @internal
   */
  reachable(): Set<Sort<Name>> {
    const found = new Set<Sort<Name>>([this]);
    for (const sort of found) for (const part of sort.parts()) found.add(part);
    return found;
  }

  /**
   * The components, or a datatype's fields.
   * @internal
   */
  parts(): Sort<Name>[] {
    return this.components();
  }

  /** @internal */
  mentions(kind: Z3_sort_kind): boolean {
    this.kinds ??= new Set(Array.from(this.reachable(), ({ ptr }) => Z3.get_sort_kind(this.core.ptr, ptr)));
    return this.kinds.has(kind);
  }

  /**
   * Whether it has a type variable, so that terms of other sorts may match it.
   * @internal
   */
  isGeneric(): boolean {
    return this.mentions(Z3_sort_kind.Z3_TYPE_VAR);
  }

  /**
   * Whether only Real can hold this literal.
   * @internal
   */
  widensToReal(_literal: unknown): boolean {
    return false;
  }

  /**
   * Wraps a term of this sort that is known to be neither a literal nor a quantifier.
   * @internal
   */
  application(handle: Z3_ast): Expr<Name> {
    return new Expr(this, handle);
  }

  /**
   * Wraps any term of this sort.
   * @internal
   */
  wrap(handle: Z3_ast): Expr<Name> {
    return this.application(handle);
  }

  /** @internal */
  [description](): string {
    return `the sort ${Z3.sort_to_string(this.core.ptr, this.ptr)}`;
  }
}

/** @internal */
export function requireSort<Name extends string, S>(core: Core<Name>, sort: S): S {
  return core.require(sort, Sort, 'a sort');
}
