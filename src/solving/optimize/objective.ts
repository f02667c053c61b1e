import { boundIn, type Side } from '../../engines/bounds';
import { type Aim, aimAt, type SoftConstraint, termOf } from '../../journal/objectives';
import { Z3Error } from '../../low-level/errors';
import type { Bool, Expr } from '../../terms';
import { Rational } from '../../terms/values/rational';
import type { ArithValue } from '../../terms/values/values';
import { checkedAims, withoutBounds } from './bounds';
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

/** One goal of an Optimize. Its values are those of the last check, even one that was stopped, which must have had it. */
export class Objective<in out Name extends string = 'main'> {
  /** Its position among the objectives, which is also its lexicographic priority. */
  readonly index: number;
  /** A group of soft constraints minimizes its cost. */
  readonly direction: 'minimize' | 'maximize';
  /** @internal */
  private readonly owner: Optimize<Name>;
  /**
   * As it was last seen.
   * @internal
   */
  private aim: Aim<Name>;

  /** @internal */
  constructor(owner: Optimize<Name>, index: number, aim: Aim<Name>) {
    this.index = index;
    this.direction = aim.head.direction;
    this.owner = owner;
    this.aim = aim;
  }

  /** What is optimized. For soft constraints, the sum of the weights of those that fail. */
  get term(): Expr<Name> {
    return termOf(this.owner.ctx, this.current());
  }

  /** The soft constraints, if this is a group of them. */
  get constraints(): readonly SoftConstraint<Name>[] {
    return this.current().soft;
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
    if (this.aim.term) throw new Z3Error('This objective is no group of soft constraints', { code: 'invalid-usage' });
    return this.owner.model().value(termOf(this.owner.ctx, this.checked())) as Rational;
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
  private current(): Aim<Name> {
    const now = aimAt(this.owner.driver.state.journal, this.index);
    if (now?.head === this.aim.head) this.aim = now;
    return this.aim;
  }

  /**
   * As the last check had it.
   * @internal
   */
  private checked(): Aim<Name> {
    const then = checkedAims(this.owner.driver)[this.index];
    if (then?.head === this.aim.head) return then;
    const isGone = aimAt(this.owner.driver.snapshot().journal, this.index)?.head !== this.aim.head;
    const why = isGone ? 'its scope was popped before the last check' : 'no check has run since it was added';
    throw new Z3Error(`This objective has no value: ${why}`, { code: 'invalid-usage' });
  }

  /** @internal */
  private holding(wanted: boolean): Bool<Name>[] {
    const model = this.owner.model();
    return this.checked()
      .soft.map(({ formula }) => formula)
      .filter((formula) => model.value(formula) === wanted);
  }

  /** @internal */
  private bound(side: Side): Bound {
    const { ctx, driver } = this.owner;
    if (driver.results?.answer === 'unsat')
      throw new Z3Error('This objective has no bounds: the last check answered unsat', { code: 'invalid-usage' });
    const { term, head } = this.checked();
    const { infinity, value, epsilon } = boundIn(driver.results, side, this.index) ?? withoutBounds();
    const isInteger = term !== undefined && !ctx.isReal(term) && value instanceof Rational && value.denominator === 1n;
    return { value: isInteger ? value.numerator - head.offset : value, infinity, epsilon };
  }
}
