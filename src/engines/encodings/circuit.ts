/** Clauses and pseudo-Boolean constraints, as SMT-LIB text, which a lane's thread can read. */
import { FALSE, refuse, TRUE } from '../integers/program';

/** A literal of the circuit. As in a program, `TRUE` and `FALSE` are constants. */
export type Bit = number;

export type Weighted = readonly [bit: Bit, weight: number];

/** Literals in all. Z3 takes a second or so to read this many, and writing them holds up the event loop. */
const MAX_SIZE = 1_500_000;

/** Among more bits than this, Z3's own constraint beats a clause for each pair. */
const MAX_PAIRWISE = 6;

/** Z3 adds weights in machine integers. */
const MAX_WEIGHT = 2 ** 30;

export const textOf = (bit: Bit): string =>
  Math.abs(bit) === TRUE ? `${bit === TRUE}` : bit > 0 ? `b${bit}` : `(not b${-bit})`;

export class Circuit {
  /** How many literals it has. */
  size = 0;
  private bits = TRUE;
  private text = '';

  bit(): Bit {
    this.text += `(declare-const b${++this.bits} Bool)`;
    return this.bits;
  }

  clause(...bits: Bit[]): void {
    this.any(bits);
  }

  any(bits: readonly Bit[]): void {
    let text = '';
    for (const bit of bits) {
      if (bit === TRUE) return;
      if (bit !== FALSE) text += bit > 0 ? ` b${bit}` : ` (not b${-bit})`;
    }
    this.assert(text ? `(or${text})` : 'false', bits.length);
  }

  atMostOne(when: Bit, bits: readonly Bit[]): void {
    if (bits.length > MAX_PAIRWISE)
      this.atMost(
        when,
        bits.map((bit) => [bit, 1]),
        1,
      );
    else
      for (const [i, bit] of bits.entries()) for (const earlier of bits.slice(0, i)) this.clause(-when, -bit, -earlier);
  }

  /** If `when` holds, the weights of the true bits add up to no more than the bound. */
  atMost(when: Bit, terms: readonly Weighted[], bound: number): void {
    const weights = new Map<Bit, number>();
    for (const [bit, weight] of terms) {
      if (bit < 0) bound -= weight;
      weights.set(Math.abs(bit), (weights.get(Math.abs(bit)) ?? 0) + Math.sign(bit) * weight);
    }
    bound -= weights.get(TRUE) ?? 0;
    weights.delete(TRUE);
    const all = Array.from(weights, ([bit, weight]): Weighted => (weight < 0 ? [-bit, -weight] : [bit, weight]));
    for (const weight of weights.values()) bound -= Math.min(weight, 0);
    if (bound < 0) {
      this.clause(-when);
      return;
    }
    for (const [bit, weight] of all) if (weight > bound) this.clause(-when, -bit);
    const open = all.filter(([, weight]) => weight > 0 && weight <= bound);
    const total = open.reduce((sum, [, weight]) => sum + weight, 0);
    const least = open.reduce((sum, [, weight]) => Math.min(sum, weight), Infinity);
    if (total <= bound || when === FALSE) return;
    if (total - least <= bound) {
      this.any([-when, ...open.map(([bit]) => -bit)]);
      return;
    }
    if (total > MAX_WEIGHT) refuse('sums of more than 30 bits');
    const head =
      total === least * open.length
        ? `at-most ${Math.floor(bound / least)}`
        : `pble ${bound} ${open.map(([, weight]) => weight).join(' ')}`;
    const constraint = `((_ ${head}) ${open.map(([bit]) => textOf(bit)).join(' ')})`;
    this.assert(when === TRUE ? constraint : `(or ${textOf(-when)} ${constraint})`, open.length);
  }

  /** What has been added since the last call. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }

  private assert(formula: string, size: number): void {
    this.size += size;
    if (this.size > MAX_SIZE) refuse('a problem of this size');
    this.text += `(assert ${formula})`;
  }
}
