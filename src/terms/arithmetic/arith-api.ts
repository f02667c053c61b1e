import { Z3 } from '../../low-level/z3';
import { BitVec, type SameWidth } from '../bit-vectors/bitvec';
import { Api } from '../core/api';
import { commonSort } from '../core/coercion';
import { ConstantCreation } from '../core/constants';
import { Expr, sharedSort } from '../core/expr';
import type { CoercibleToArith } from '../core/types';
import { requireFirst, wrongType } from '../guards/checks';
import { foldedOperands } from '../guards/operands';
import type { Bool, Core, Sort } from '../index';
import { type CoercibleRational, Rational } from '../values/rational';
import type { ValueAmong } from '../values/value-types';
import type { RealValue } from '../values/values';
import { AlgebraicNum, Arith, ArithSort, IntNum, RatNum, requireNumeral } from './arith';

/** What a sum or product takes. A formula counts as 0 or 1. */
export type Summand<Name extends string> = CoercibleToArith<Name> | Bool<Name>;

/** `Int` of a context. */
export class IntCreation<in out Name extends string> extends ConstantCreation<Name, Arith<Name, bigint>> {
  sort(): ArithSort<Name, bigint> {
    return this.core.intSort;
  }

  /** An integer literal. A number must be a safe integer. */
  val(value: bigint | number | string): IntNum<Name> {
    requireNumeral(value);
    return this.core.intSort.literal(value) as IntNum<Name>;
  }
}

/** `Real` of a context. */
export class RealCreation<in out Name extends string> extends ConstantCreation<Name, Arith<Name, RealValue>> {
  /** @internal */
  protected override freshPrefix = 'b';

  sort(): ArithSort<Name, RealValue> {
    return this.core.realSort;
  }

  /** A rational literal. A number means the decimal that it prints as, so `0.1` is 1/10. */
  val(value: number | string | bigint | CoercibleRational): RatNum<Name> {
    requireNumeral(value);
    return this.core.realSort.literal(value) as RatNum<Name>;
  }
}

/** The operands in the arithmetic or bit-vector sort where they meet. Formulas count as 0 and 1. */
function operands<Name extends string>(core: Core<Name>, values: unknown[]): (Arith<Name> | BitVec<number, Name>)[] {
  const anchor = values.find((value) => value instanceof Expr);
  const counts = !anchor || anchor.sort === core.boolSort;
  const sort = counts ? values.reduce<Sort<Name>>(sharedSort, core.intSort) : commonSort(core, values);
  return values.map((value) => {
    const term = sort.coerce(value);
    if (term instanceof Arith || term instanceof BitVec) return term;
    throw wrongType('an arithmetic or bit-vector term', value);
  });
}

function arithmetic<Name extends string>(core: Core<Name>, left: unknown, right: unknown): Arith<Name> {
  const [term] = operands(core, [left, right]);
  if (term instanceof Arith) return term;
  throw wrongType('an Int or Real term (bit-vectors compare signed or unsigned)', term);
}

function fold<Name extends string>(
  core: Core<Name>,
  values: unknown[],
  makeArith: typeof Z3.mk_add,
  bitVecMethod: 'add' | 'mul',
): Expr<Name> {
  const terms = operands(core, values);
  if (requireFirst(terms, 'term') instanceof BitVec) {
    return (terms as BitVec<number, Name>[]).reduce((result, term) => result[bitVecMethod](term));
  }
  return core.term(
    makeArith(
      core.ptr,
      terms.map((term) => term.ptr),
    ),
  );
}

/** Arithmetic as functions. Most of these also take bit-vectors. */
export class ArithApi<in out Name extends string> extends Api<Name> {
  /** Makes integer terms. */
  readonly Int: IntCreation<Name> = new IntCreation(this.core);
  /** Makes real terms. */
  readonly Real: RealCreation<Name> = new RealCreation(this.core);

  /** The sum. An array suits any number of terms, and is 0 when empty. */
  Sum<Terms extends (Summand<Name> | readonly Summand<Name>[])[]>(
    ...terms: Terms
  ): Arith<Name, ValueAmong<Terms[number]>>;
  Sum<Bits extends number>(first?: BitVec<Bits, Name>, ...rest: SameWidth<Bits, Name>[]): BitVec<Bits, Name>;
  Sum<Bits extends number>(terms: readonly BitVec<Bits, Name>[]): BitVec<Bits, Name>;
  Sum(...args: unknown[]): Expr<Name> {
    const terms = foldedOperands(args).flat();
    return terms.length === 0 ? this.core.intSort.literal(0) : fold(this.core, terms, Z3.mk_add, 'add');
  }

  /** The product. An array suits any number of terms, and is 1 when empty. */
  Product<Terms extends (Summand<Name> | readonly Summand<Name>[])[]>(
    ...terms: Terms
  ): Arith<Name, ValueAmong<Terms[number]>>;
  Product<Bits extends number>(first?: BitVec<Bits, Name>, ...rest: SameWidth<Bits, Name>[]): BitVec<Bits, Name>;
  Product<Bits extends number>(terms: readonly BitVec<Bits, Name>[]): BitVec<Bits, Name>;
  Product(...args: unknown[]): Expr<Name> {
    const terms = foldedOperands(args).flat();
    return terms.length === 0 ? this.core.intSort.literal(1) : fold(this.core, terms, Z3.mk_mul, 'mul');
  }

  /** The first term minus all others. */
  Sub<Terms extends CoercibleToArith<Name>[]>(...terms: Terms): Arith<Name, ValueAmong<Terms[number]>>;
  Sub<Bits extends number>(first?: BitVec<Bits, Name>, ...rest: SameWidth<Bits, Name>[]): BitVec<Bits, Name>;
  Sub(...terms: unknown[]): Expr<Name> {
    const all = operands(this.core, [...foldedOperands(terms)]);
    requireFirst(all, 'term');
    return all.reduce((rest, term) => rest.sub(term as never));
  }

  /** `a.div(b)`, or the signed `a.sdiv(b)`. */
  Div<A extends CoercibleToArith<Name>, B extends CoercibleToArith<Name>>(a: A, b: B): Arith<Name, ValueAmong<A | B>>;
  Div<Bits extends number>(a: BitVec<Bits, Name>, b: SameWidth<Bits, Name>): BitVec<Bits, Name>;
  Div(a: unknown, b: never): Expr<Name> {
    const left = requireFirst(operands(this.core, [a, b]), 'term');
    return left instanceof BitVec ? left.sdiv(b) : left.div(b);
  }

  /** `a.mod(b)`, or the signed `a.smod(b)`. */
  Mod(a: CoercibleToArith<Name>, b: CoercibleToArith<Name>): Arith<Name, bigint>;
  Mod<Bits extends number>(a: BitVec<Bits, Name>, b: SameWidth<Bits, Name>): BitVec<Bits, Name>;
  Mod(a: unknown, b: never): Expr<Name> {
    const left = requireFirst(operands(this.core, [a, b]), 'term');
    return left instanceof BitVec ? left.smod(b) : left.mod(b);
  }

  /** `−a` */
  Neg<Value>(a: Arith<Name, Value>): Arith<Name, Value>;
  Neg<Bits extends number>(a: BitVec<Bits, Name>): BitVec<Bits, Name>;
  Neg(a: unknown): Expr<Name> {
    return requireFirst(operands(this.core, [a]), 'term').neg();
  }

  /** `|a|` */
  Abs<A extends CoercibleToArith<Name>>(a: A): Arith<Name, ValueAmong<A>> {
    return arithmetic(this.core, a, 0).abs();
  }

  /** `a < b` */
  LT(a: Arith<Name>, b: CoercibleToArith<Name>): Bool<Name> {
    return arithmetic(this.core, a, b).lt(b);
  }

  /** `a ≤ b` */
  LE(a: Arith<Name>, b: CoercibleToArith<Name>): Bool<Name> {
    return arithmetic(this.core, a, b).le(b);
  }

  /** `a > b` */
  GT(a: Arith<Name>, b: CoercibleToArith<Name>): Bool<Name> {
    return arithmetic(this.core, a, b).gt(b);
  }

  /** `a ≥ b` */
  GE(a: Arith<Name>, b: CoercibleToArith<Name>): Bool<Name> {
    return arithmetic(this.core, a, b).ge(b);
  }

  /** An Int as a Real. A Real stays as it is. */
  ToReal(a: CoercibleToArith<Name>): Arith<Name, RealValue> {
    return this.core.realSort.coerce(arithmetic(this.core, a, 0)) as Arith<Name>;
  }

  /** The greatest integer that is not above `a`. */
  ToInt(a: CoercibleToArith<Name>): Arith<Name, bigint> {
    const { core } = this;
    return core.intSort.application(Z3.mk_real2int(core.ptr, core.realSort.coerce(a).ptr));
  }

  /** The formula that `a` is an integer. */
  IsInt(a: CoercibleToArith<Name>): Bool<Name> {
    const { core } = this;
    return core.bool(Z3.mk_is_int(core.ptr, core.realSort.coerce(a).ptr));
  }

  /** The square root, as a Real. */
  Sqrt(a: CoercibleToArith<Name>): Arith<Name, RealValue> {
    return this.core.realSort.cast(a).pow(new Rational(1n, 2n));
  }

  /** The cube root, as a Real. */
  Cbrt(a: CoercibleToArith<Name>): Arith<Name, RealValue> {
    return this.core.realSort.cast(a).pow(new Rational(1n, 3n));
  }

  /** Whether it is an Int or Real term. */
  isArith(value: unknown): value is Arith<Name> {
    return this.core.is(value, Arith);
  }

  /** Whether it is the sort Int or Real. */
  isArithSort(value: unknown): value is ArithSort<Name> {
    return this.core.is(value, ArithSort);
  }

  /** Whether it is an Int term. */
  isInt(value: unknown): boolean {
    return this.isArith(value) && value.sort.isInt;
  }

  /** Whether it is an integer literal. */
  isIntVal(value: unknown): value is IntNum<Name> {
    return this.core.is(value, IntNum);
  }

  /** Whether it is the sort Int. */
  isIntSort(value: unknown): boolean {
    return this.isArithSort(value) && value.isInt;
  }

  /** Whether it is a Real term. */
  isReal(value: unknown): boolean {
    return this.isArith(value) && !value.sort.isInt;
  }

  /** Whether it is a rational literal. */
  isRealVal(value: unknown): value is RatNum<Name> {
    return this.core.is(value, RatNum);
  }

  /** Whether it is an irrational algebraic number. */
  isAlgebraicVal(value: unknown): value is AlgebraicNum<Name> {
    return this.core.is(value, AlgebraicNum);
  }

  /** Whether it is the sort Real. */
  isRealSort(value: unknown): boolean {
    return this.isArithSort(value) && !value.isInt;
  }
}
