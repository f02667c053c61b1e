/** Integers as bits. */

import { times } from '../../terms/guards/checks';
import { type Domain, FALSE, TRUE } from '../integers/program';
import type { Bit, Circuit, Weighted } from './circuit';

/**
 * One with few values. It has a bit for "at most this" at each, or for "exactly this", or both, as its constraints
 * ask for them. Clauses on such bits pass on all that is known.
 */
export class Unary {
  private orders: Bit[] | undefined;
  private equalities: (Bit | undefined)[] = [];

  /** `values` rise. One with two may have a bit already, which says that it has the greater. */
  constructor(
    private readonly circuit: Circuit,
    readonly values: readonly number[],
    given?: Bit,
  ) {
    if (values.length <= 2) this.orders = values.length === 2 ? [-(given ?? circuit.bit())] : [];
  }

  /** That it is one of the values up to a position. */
  upTo(position: number): Bit {
    if (position < 0 || position >= this.values.length - 1) return position < 0 ? FALSE : TRUE;
    if (!this.orders) {
      this.orders = times(this.values.length - 1, () => -this.circuit.bit());
      for (let i = 1; i < this.orders.length; i++) this.circuit.clause(-this.upTo(i - 1), this.upTo(i));
      for (const [i, bit] of this.equalities.entries()) this.link(bit as Bit, i);
    }
    return this.orders[position] as Bit;
  }

  atMost(value: number): Bit {
    return this.upTo(this.positionOf(value));
  }

  equals(value: number): Bit {
    const { circuit, values } = this;
    const position = this.positionOf(value);
    if (values[position] !== value) return FALSE;
    if (!this.orders && this.equalities.length === 0) {
      const bits = values.map(() => circuit.bit());
      circuit.any(bits);
      circuit.atMostOne(TRUE, bits);
      this.equalities = bits;
    }
    const known = this.equalities[position];
    if (known) return known;
    if (position === 0 || position === values.length - 1)
      return position === 0 ? this.upTo(0) : -this.upTo(position - 1);
    this.equalities[position] = this.link(circuit.bit(), position);
    return this.equalities[position];
  }

  /** It is `low` plus the weights of the bits that are true. */
  get low(): number {
    return this.values[0] as number;
  }

  weights(): Weighted[] {
    return this.values.slice(1).map((value, i) => [-this.upTo(i), value - (this.values[i] as number)]);
  }

  read(isTrue: (bit: Bit) => boolean): number {
    const { orders, equalities, values } = this;
    const position = orders
      ? firstWhere(values.length, (i) => isTrue(this.upTo(i)))
      : equalities.findIndex((bit) => isTrue(bit as Bit));
    return values[position] ?? this.low;
  }

  private link(equality: Bit, position: number): Bit {
    const [upper, lower] = [this.upTo(position), -this.upTo(position - 1)];
    this.circuit.clause(-equality, upper);
    this.circuit.clause(-equality, lower);
    this.circuit.clause(equality, -upper, -lower);
    return equality;
  }

  /** Of the greatest value that is no greater. */
  private positionOf(value: number): number {
    return firstWhere(this.values.length, (position) => (this.values[position] as number) > value) - 1;
  }
}

/** One with many values, in base two. Its gaps are left to the constraints that they follow from. */
export class Binary {
  private readonly bits: Weighted[];
  readonly low: number;

  constructor(circuit: Circuit, { low, high }: Domain) {
    this.low = low;
    this.bits = times((high - low).toString(2).length, (i) => [circuit.bit(), 2 ** i]);
    circuit.atMost(TRUE, this.bits, high - low);
  }

  weights(): Weighted[] {
    return this.bits;
  }

  read(isTrue: (bit: Bit) => boolean): number {
    return this.bits.reduce((sum, [bit, weight]) => (isTrue(bit) ? sum + weight : sum), this.low);
  }
}

/** The first position from which on the test holds, or `length`. */
function firstWhere(length: number, test: (position: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
