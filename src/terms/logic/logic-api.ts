import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { IntNum, RatNum } from '../arithmetic/arith';
import { Api } from '../core/api';
import { commonSort, toTerm, unify } from '../core/coercion';
import { AstVector } from '../core/collections';
import type { Given, Operand, Single, Sized } from '../core/mixing';
import type { AnyExpr, CoercibleFromMap, CoercibleToExpr } from '../core/types';
import { INT_MAX, requireArray, requireFirst, requireInteger } from '../guards/checks';
import { foldedOperands } from '../guards/operands';
import type { Core, Expr } from '../index';
import type { Seq } from '../strings/sequence';
import type { CoercibleRational } from '../values/rational';
import { Bool, BoolCreation } from './bool';

/** A formula, or any number of them in an array or vector. */
export type Formulas<Name extends string> =
  Bool<Name> | boolean | readonly (Bool<Name> | boolean)[] | AstVector<Name, Bool<Name>>;

/** @internal */
export function flattenFormulas<Name extends string>(core: Core<Name>, groups: readonly unknown[]): Bool<Name>[] {
  const formulas: Bool<Name>[] = [];
  for (const group of foldedOperands(groups)) {
    const isList = Array.isArray(group) || group instanceof AstVector;
    if (!isList) formulas.push(core.boolSort.coerce(group) as Bool<Name>);
    else for (const item of group) formulas.push(core.boolSort.coerce(item) as Bool<Name>);
  }
  return formulas;
}

function handlesOf<Name extends string>(core: Core<Name>, groups: readonly unknown[]): Z3_ast[] {
  return flattenFormulas(core, groups).map((formula) => formula.ptr);
}

function weighted<Name extends string>(
  core: Core<Name>,
  make: typeof Z3.mk_pbeq,
  formulas: readonly Bool<Name>[],
  weights: readonly number[],
  bound: number,
): Bool<Name> {
  const handles = handlesOf(core, requireArray(formulas, 'formulas'));
  if (requireArray(weights, 'weights').length !== handles.length) {
    throw new RangeError(`Expected one weight for each of the ${handles.length} formulas, got ${weights.length}`);
  }
  const integers = weights.map((weight) => requireInteger(weight, 'a weight', -INT_MAX));
  return core.bool(make(core.ptr, handles, integers, requireInteger(bound, 'the bound', -INT_MAX)));
}

/** Connectives, equality and counting constraints. */
export class LogicApi<in out Name extends string> extends Api<Name> {
  /** Makes formulas. */
  readonly Bool: BoolCreation<Name> = new BoolCreation(this.core);

  /** The term for a JavaScript value: an integer becomes an Int, any other number a Real. */
  from(value: boolean): Bool<Name>;
  from(value: number): IntNum<Name> | RatNum<Name>;
  from(value: CoercibleRational): RatNum<Name>;
  from(value: bigint): IntNum<Name>;
  from(value: string): Seq<Name>;
  from<Term extends Expr<Name>>(value: Term): Term;
  from(value: CoercibleToExpr<Name>): AnyExpr<Name>;
  from(value: unknown): Expr<Name> {
    return toTerm(this.core, value);
  }

  /** One of two terms, by a condition. */
  If<
    OnTrue extends CoercibleToExpr<Name>,
    OnFalse extends CoercibleToExpr<Name>,
    Left extends string = never,
    Right extends string = never,
    Bits extends number = number,
  >(
    condition: Bool<Name> | boolean,
    onTrue: Operand<Name, OnTrue, Left, Right> & Sized<Bits>,
    onFalse: Operand<Name, OnFalse, Right, Left> & Sized<Given<Bits>>,
  ): CoercibleFromMap<OnTrue | OnFalse, Name>;
  If(condition: unknown, onTrue: unknown, onFalse: unknown): unknown {
    const { core } = this;
    const sort = commonSort(core, [onTrue, onFalse]);
    const test = core.boolSort.coerce(condition).ptr;
    return sort.application(Z3.mk_ite(core.ptr, test, sort.coerce(onTrue).ptr, sort.coerce(onFalse).ptr));
  }

  /** `a = b` */
  Eq<
    A extends CoercibleToExpr<Name>,
    B extends CoercibleToExpr<Name>,
    Left extends string = never,
    Right extends string = never,
    Bits extends number = number,
  >(a: Operand<Name, A, Left, Right> & Sized<Bits>, b: Operand<Name, B, Right, Left> & Sized<Given<Bits>>): Bool<Name>;
  Eq(a: CoercibleToExpr<Name>, b: CoercibleToExpr<Name>): Bool<Name> {
    return commonSort(this.core, [a, b]).coerce(a).eq(b);
  }

  /** No two are equal. */
  Distinct<
    A extends CoercibleToExpr<Name>,
    B extends CoercibleToExpr<Name>,
    Left extends string = never,
    Right extends string = never,
    Bits extends number = number,
    Rest extends string = never,
  >(
    a: Operand<Name, A, Left, Right> & Sized<Bits>,
    b: Operand<Name, B, Right, Left> & Sized<Given<Bits>>,
    ...rest: Operand<Name, CoercibleToExpr<Name> | readonly CoercibleToExpr<Name>[], Rest, Left>[]
  ): Bool<Name>;
  Distinct<Terms extends (CoercibleToExpr<Name> | readonly CoercibleToExpr<Name>[])[]>(
    ...terms: Terms & (Terms extends [Single, Single, ...unknown[]] ? never : unknown)
  ): Bool<Name>;
  Distinct(...terms: unknown[]): Bool<Name> {
    const { core } = this;
    const values = foldedOperands(terms).flat();
    requireFirst(values, 'term');
    return core.bool(
      Z3.mk_distinct(
        core.ptr,
        unify(core, values).map((term) => term.ptr),
      ),
    );
  }

  /** `a → b` */
  Implies(a: Bool<Name> | boolean, b: Bool<Name> | boolean): Bool<Name> {
    return this.core.boolSort.cast(a).implies(b);
  }

  /** `a ↔ b` */
  Iff(a: Bool<Name> | boolean, b: Bool<Name> | boolean): Bool<Name> {
    return this.core.boolSort.cast(a).eq(this.core.boolSort.cast(b));
  }

  /** Exactly one of the two holds. */
  Xor(a: Bool<Name> | boolean, b: Bool<Name> | boolean): Bool<Name> {
    return this.core.boolSort.cast(a).xor(b);
  }

  /** `¬a` */
  Not(a: Bool<Name> | boolean): Bool<Name> {
    const { core } = this;
    return core.bool(Z3.mk_not(core.ptr, core.boolSort.coerce(a).ptr));
  }

  /** All hold; `true` if there are none. */
  And(...formulas: Formulas<Name>[]): Bool<Name> {
    const { core } = this;
    const handles = handlesOf(core, formulas);
    return core.bool(handles.length === 0 ? Z3.mk_true(core.ptr) : Z3.mk_and(core.ptr, handles));
  }

  /** At least one holds; `false` if there are none. */
  Or(...formulas: Formulas<Name>[]): Bool<Name> {
    const { core } = this;
    const handles = handlesOf(core, formulas);
    return core.bool(handles.length === 0 ? Z3.mk_false(core.ptr) : Z3.mk_or(core.ptr, handles));
  }

  /** The weights of the formulas that hold sum to `k`. */
  PbEq(formulas: readonly Bool<Name>[], weights: readonly number[], k: number): Bool<Name> {
    return weighted(this.core, Z3.mk_pbeq, formulas, weights, k);
  }

  /** The weights of the formulas that hold sum to `k` or more. */
  PbGe(formulas: readonly Bool<Name>[], weights: readonly number[], k: number): Bool<Name> {
    return weighted(this.core, Z3.mk_pbge, formulas, weights, k);
  }

  /** The weights of the formulas that hold sum to `k` or less. */
  PbLe(formulas: readonly Bool<Name>[], weights: readonly number[], k: number): Bool<Name> {
    return weighted(this.core, Z3.mk_pble, formulas, weights, k);
  }

  /** At most `k` of the formulas hold. */
  AtMost(formulas: readonly Bool<Name>[], k: number): Bool<Name> {
    const { core } = this;
    return core.bool(Z3.mk_atmost(core.ptr, handlesOf(core, [formulas]), requireInteger(k, 'the bound')));
  }

  /** At least `k` of the formulas hold. */
  AtLeast(formulas: readonly Bool<Name>[], k: number): Bool<Name> {
    const { core } = this;
    return core.bool(Z3.mk_atleast(core.ptr, handlesOf(core, [formulas]), requireInteger(k, 'the bound')));
  }

  /** Whether it is a formula. */
  isBool(value: unknown): value is Bool<Name> {
    return this.core.is(value, Bool);
  }
}
