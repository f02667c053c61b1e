import { Z3Error } from '../low-level/errors';
import { AlgebraicNum, type Arith, type RatNum } from '../terms/arith';
import type { Bool } from '../terms/bool';
import type { Expr } from '../terms/expr';
import { Rational, toRational } from '../terms/rational';
import type { ArithValue, RealValue } from '../terms/values';
import type { Optimize } from './optimize';

/** A value of an objective: `infinity × ∞ + value + epsilon × ε`. */
export interface Bound {
  /** The finite part: a bigint for Int and bit-vector objectives. */
  value: ArithValue;
  /** 1 or −1 if the objective is unbounded in that direction, and otherwise 0. */
  infinity: number;
  /** 1 or −1 if `value` is only approached, from above or from below, and otherwise 0. */
  epsilon: number;
}

/** A soft constraint, and what it costs to break. */
export interface SoftConstraint<in out Name extends string = 'main'> {
  /** What should hold. */
  formula: Bool<Name>;
  /** The cost if it does not. */
  weight: Rational;
}

/**
 * What an Optimize was asked for.
 * @internal
 */
export interface Aim<in out Name extends string> {
  readonly direction: 'minimize' | 'maximize';
  /** As the user gave it; none for a soft group. */
  readonly term?: Expr<Name>;
  /** Z3 optimizes a signed bit-vector as an unsigned one that is greater by this much. */
  readonly offset: bigint;
  readonly group?: string | number;
  readonly soft: SoftConstraint<Name>[];
}

/** One goal of an Optimize. Its values are those of the last check, even one that was stopped. */
export class Objective<in out Name extends string = 'main'> {
  /** Its position among the objectives, which is also its lexicographic priority. */
  readonly index: number;
  /** A group of soft constraints minimizes its cost. */
  readonly direction: 'minimize' | 'maximize';
  /** What is optimized. For soft constraints, the sum of the weights of those that fail. */
  readonly term: Expr<Name>;
  /** The soft constraints, if this is a group of them. */
  readonly constraints: readonly SoftConstraint<Name>[];
  /** @internal */
  readonly owner: Optimize<Name>;
  /** @internal */
  readonly offset: bigint;

  /** @internal */
  constructor(owner: Optimize<Name>, index: number, { direction, term, offset, soft }: Aim<Name>) {
    const { If, Real, Sum } = owner.ctx;
    this.index = index;
    this.direction = direction;
    this.term = term ?? Sum(soft.map(({ formula, weight }): Arith<Name> => If(formula, Real.val(0), Real.val(weight))));
    this.constraints = soft;
    this.owner = owner;
    this.offset = offset;
  }

  /** The best value found: the optimum if the check answered `sat`. */
  value(): Bound {
    return this.direction === 'maximize' ? this.lower() : this.upper();
  }

  /** The optimum is no smaller than this. */
  lower(): Bound {
    return this.bound('lower');
  }

  /** The optimum is no greater than this. */
  upper(): Bound {
    return this.bound('upper');
  }

  /** The sum of the weights of the soft constraints that fail in the model. */
  cost(): Rational {
    if (this.constraints.length === 0)
      throw new Z3Error('This objective is no group of soft constraints', { code: 'invalid-usage' });
    return this.owner.model().value(this.term) as Rational;
  }

  /** The soft constraints that hold in the model. */
  satisfied(): Bool<Name>[] {
    return this.holding(true);
  }

  /** The soft constraints that fail in the model. */
  violated(): Bool<Name>[] {
    return this.holding(false);
  }

  /** @internal */
  holding(wanted: boolean): Bool<Name>[] {
    const model = this.owner.model();
    return this.constraints.map(({ formula }) => formula).filter((formula) => model.value(formula) === wanted);
  }

  /** @internal */
  bound(side: 'lower' | 'upper'): Bound {
    const { ctx, engine } = this.owner;
    if (engine.findings?.answer === 'unsat')
      throw new Z3Error('This objective has no bounds: the last check answered unsat', { code: 'invalid-usage' });
    const [infinity, finite, epsilon] = Array.from(
      this.owner.found(`${side}_as_vector`, this.index, 'vector'),
      (part) => (part instanceof AlgebraicNum ? part.value() : toRational((part as RatNum<Name>).asString())),
    ) as [Rational, RealValue, Rational];
    const sign = ({ numerator }: Rational): number => Math.sign(Number(numerator));
    const isInteger = !ctx.isReal(this.term) && finite instanceof Rational && finite.denominator === 1n;
    return {
      value: isInteger ? finite.numerator - this.offset : finite,
      infinity: sign(infinity),
      epsilon: sign(epsilon),
    };
  }
}
