/** An objective as a cost to be minimized, and the formulas that limit it. */

import type { Aim } from '../../journal/objectives';
import { Z3Error } from '../../low-level/errors';
import type { Model } from '../../models/model';
import type { Arith, Bool, Context, Expr } from '../../terms';
import { BitVec } from '../../terms/bit-vectors/bitvec';
import { Rational } from '../../terms/values/rational';
import type { ArithValue } from '../../terms/values/values';
import type { Weighted } from './relaxation';

export const compare = (a: Rational, b: Rational): number =>
  Math.sign(Number(a.numerator * b.denominator - b.numerator * a.denominator));

/** The weights of a pseudo-Boolean constraint must add up to less. */
const MAX_WEIGHT = 2n ** 31n;

export abstract class Measure<in out Name extends string> {
  /** Its costs are fractions. All others are integers. */
  readonly isDense: boolean = false;
  /** The least and the greatest cost that it can have at all. */
  readonly range?: readonly [bigint, bigint];

  constructor(
    protected readonly ctx: Context<Name>,
    readonly aim: Aim<Name>,
  ) {}

  /** The terms that it is made of. */
  abstract readonly parts: readonly Expr<Name>[];
  /** The cost as a term, for an engine that minimizes by itself. */
  abstract term(): Expr<Name>;
  /** It throws if the model gives it no rational value. */
  abstract costIn(model: Model<Name>): Rational;
  abstract atMost(cost: Rational): Bool<Name>;
  /** What Z3 reports as the objective's bound for this cost. */
  abstract boundFor(cost: Rational): Rational;
  /** What the user's term is worth at this cost. */
  abstract valueFor(cost: Rational): ArithValue;

  below(cost: Rational): Bool<Name> {
    return this.atMost(new Rational(cost.numerator - 1n));
  }

  /** That the cost is less than in the model. */
  beats(model: Model<Name>): Bool<Name> {
    return this.below(this.costIn(model));
  }
}

/** An Int, Real or bit-vector term. */
class TermMeasure<in out Name extends string> extends Measure<Name> {
  override readonly isDense: boolean;
  override readonly range?: readonly [bigint, bigint];
  readonly parts: readonly [Expr<Name>];
  private readonly sign: bigint;

  constructor(ctx: Context<Name>, aim: Aim<Name>, term: Expr<Name>) {
    super(ctx, aim);
    const { direction, offset } = aim.head;
    this.sign = direction === 'maximize' ? -1n : 1n;
    this.isDense = ctx.isReal(term);
    this.parts = [term instanceof BitVec && offset > 0n ? term.xor(offset) : term];
    const most = term instanceof BitVec ? 2n ** BigInt(term.size()) - 1n : undefined;
    if (most) this.range = this.sign > 0n ? [0n, most] : [-most, 0n];
  }

  term(): Expr<Name> {
    const [part] = this.parts;
    const number = (part instanceof BitVec ? this.ctx.BV2Int(part, false) : part) as Arith<Name>;
    return this.sign > 0n ? number : number.neg();
  }

  costIn(model: Model<Name>): Rational {
    const value = model.value(this.parts[0]);
    if (typeof value === 'bigint') return new Rational(this.sign * value);
    if (value instanceof Rational) return this.boundFor(value);
    throw new Z3Error('The objective has an irrational value', { code: 'unknown' });
  }

  atMost(cost: Rational): Bool<Name> {
    const [[part], limit] = [this.parts, this.boundFor(cost)];
    if (!(part instanceof BitVec)) return this.compared(limit, this.sign > 0n ? 'le' : 'ge');
    if (cost.numerator < (this.range?.[0] as bigint)) return this.ctx.Bool.val(false);
    return part[this.sign > 0n ? 'ule' : 'uge'](limit.numerator);
  }

  override below(cost: Rational): Bool<Name> {
    return this.isDense ? this.compared(this.boundFor(cost), this.sign > 0n ? 'lt' : 'gt') : super.below(cost);
  }

  /** A Real may be irrational there. */
  override beats(model: Model<Name>): Bool<Name> {
    const part = this.parts[0] as Arith<Name>;
    return this.isDense ? part[this.sign > 0n ? 'lt' : 'gt'](model.literalOf(part) as never) : super.beats(model);
  }

  boundFor({ numerator, denominator }: Rational): Rational {
    return new Rational(this.sign * numerator, denominator);
  }

  valueFor(cost: Rational): ArithValue {
    return this.isDense ? this.boundFor(cost) : this.boundFor(cost).numerator - this.aim.head.offset;
  }

  private compared(limit: Rational, order: 'le' | 'ge' | 'lt' | 'gt'): Bool<Name> {
    return (this.parts[0] as Arith<Name>)[order](this.isDense ? limit : limit.numerator);
  }
}

/** A group of soft constraints. Its weights are scaled to integers, and made positive by negating formulas. */
export class SoftMeasure<in out Name extends string> extends Measure<Name> {
  override readonly range: readonly [bigint, bigint];
  readonly parts: readonly Bool<Name>[];
  readonly wishes: readonly Weighted<Name>[];
  private readonly scale: bigint;
  /** The sum of the negative weights, which a model gets if all wishes hold. */
  private readonly refund: bigint;

  constructor(ctx: Context<Name>, aim: Aim<Name>) {
    super(ctx, aim);
    this.scale = aim.soft.reduce(
      (scale, { weight }) => scale * new Rational(scale, weight.denominator).denominator,
      1n,
    );
    const scaled = aim.soft
      .map(({ formula, weight }) => [formula, (weight.numerator * this.scale) / weight.denominator] as const)
      .filter(([, weight]) => weight !== 0n);
    this.refund = scaled.reduce((sum, [, weight]) => (weight < 0n ? sum + weight : sum), 0n);
    this.wishes = scaled.map(([formula, weight]) => (weight < 0n ? [formula.not(), -weight] : [formula, weight]));
    this.parts = this.wishes.map(([formula]) => formula);
    this.range = [0n, this.wishes.reduce((sum, [, weight]) => sum + weight, 0n)];
  }

  term(): Arith<Name> {
    const { If, Int, Sum } = this.ctx;
    return Sum([Int.val(0), ...this.wishes.map(([formula, weight]) => If(formula, Int.val(0), Int.val(weight)))]);
  }

  costIn(model: Model<Name>): Rational {
    return new Rational(
      this.wishes.reduce((sum, [formula, weight]) => (model.value(formula) ? sum : sum + weight), 0n),
    );
  }

  /** Engines without integers take a pseudo-Boolean constraint too. */
  atMost({ numerator: cost }: Rational): Bool<Name> {
    const { ctx, range, wishes } = this;
    if (cost < 0n || cost >= range[1]) return ctx.Bool.val(cost >= 0n);
    if (range[1] >= MAX_WEIGHT) return this.term().le(cost);
    return ctx.PbLe(
      wishes.map(([formula]) => formula.not()),
      wishes.map(([, weight]) => Number(weight)),
      Number(cost),
    );
  }

  boundFor({ numerator }: Rational): Rational {
    return new Rational(numerator + this.refund, this.scale);
  }

  valueFor(cost: Rational): ArithValue {
    return this.boundFor(cost);
  }
}

export function measureOf<Name extends string>(ctx: Context<Name>, aim: Aim<Name>): Measure<Name> {
  return aim.term ? new TermMeasure(ctx, aim, aim.term) : new SoftMeasure(ctx, aim);
}
