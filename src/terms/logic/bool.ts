import { type Z3_ast, Z3_ast_kind } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { ConstantCreation } from '../core/constants';
import { Expr } from '../core/expr';
import { Sort } from '../core/sort';
import type { CoercibleToExpr } from '../core/types';
import { PLUS_JOINS, wrongType } from '../guards/checks';
import { type Numeric, notANumber, numericValue } from '../guards/primitives';
import { quantified } from './quantifier';

/** The sort of formulas. */
export class BoolSort<in out Name extends string = 'main'> extends Sort<Name> {
  declare readonly __typename: 'BoolSort';

  /** A formula, from a formula or a boolean. */
  override cast(value: Bool<Name> | boolean): Bool<Name>;
  override cast(value: CoercibleToExpr<Name>): never;
  override cast(value: CoercibleToExpr<Name>): Bool<Name> {
    return this.coerce(value) as Bool<Name>;
  }

  /** @internal */
  override literal(value: unknown): Bool<Name> {
    if (typeof value === 'string') throw wrongType('a term of sort Bool', value, PLUS_JOINS);
    if (typeof value !== 'boolean') this.refuse(value);
    return this.application(value ? Z3.mk_true(this.core.ptr) : Z3.mk_false(this.core.ptr));
  }

  /** @internal */
  override application(handle: Z3_ast): Bool<Name> {
    return new Bool(this, handle);
  }

  /** @internal */
  override wrap(handle: Z3_ast): Bool<Name> {
    const isQuantifier = Z3.get_ast_kind(this.core.ptr, handle) === Z3_ast_kind.Z3_QUANTIFIER_AST;
    return isQuantifier ? new QuantifiedBool(this, handle) : new Bool(this, handle);
  }
}

/** A formula. */
export class Bool<in out Name extends string = 'main'> extends Expr<Name, BoolSort<Name>> {
  declare readonly __typename: 'Bool' | 'NonLambdaQuantifier';

  /** `¬this` */
  not(): Bool<Name> {
    return new Bool(this.sort, Z3.mk_not(this.core.ptr, this.ptr));
  }

  /** `this ∧ other` */
  and(other: Bool<Name> | boolean): Bool<Name> {
    return new Bool(this.sort, Z3.mk_and(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** `this ∨ other` */
  or(other: Bool<Name> | boolean): Bool<Name> {
    return new Bool(this.sort, Z3.mk_or(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** Exactly one of the two holds. */
  xor(other: Bool<Name> | boolean): Bool<Name> {
    return new Bool(this.sort, this.sort.link(Z3.mk_xor, this.ptr, this.sort.coerce(other).ptr));
  }

  /** `this ↔ other` */
  iff(other: Bool<Name> | boolean): Bool<Name> {
    return new Bool(this.sort, Z3.mk_iff(this.core.ptr, this.ptr, this.sort.coerce(other).ptr));
  }

  /** `this → other` */
  implies(other: Bool<Name> | boolean): Bool<Name> {
    return new Bool(this.sort, this.sort.link(Z3.mk_implies, this.ptr, this.sort.coerce(other).ptr));
  }

  /** @internal */
  override [numericValue](): Numeric {
    throw notANumber(this, 'use and, or, xor, not, implies or eq, or If(formula, 1, 0) to count it');
  }
}

const QuantifiedBool = quantified(Bool);

/** `Bool` of a context. */
export class BoolCreation<in out Name extends string = 'main'> extends ConstantCreation<Name, Bool<Name>> {
  /** @internal */
  protected override freshPrefix = 'b';

  sort(): BoolSort<Name> {
    return this.core.boolSort;
  }

  /** `true` or `false`. */
  val(value: boolean): Bool<Name> {
    return this.core.boolSort.literal(value);
  }
}
