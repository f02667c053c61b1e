/** The plain JavaScript values that `model.value` returns. */
import { fromFraction, type Numeric, numericValue, toPrimitive } from '../guards/primitives';
import type { Rational } from './rational';

/** An irrational number, given exactly as a root of a polynomial. */
export class Algebraic {
  constructor(
    /** Integer coefficients, constant term first. */
    readonly polynomial: bigint[],
    /** Which real root it is, counting from 1 in ascending order. */
    readonly index: number,
    /** The nearest JavaScript number. */
    readonly approximation: number,
  ) {}

  /** The nearest JavaScript number. */
  toNumber(): number {
    return this.approximation;
  }

  /** The approximation, followed by `?`. */
  toString(): string {
    return `${this.approximation}?`;
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string | Numeric {
    return toPrimitive(this, hint);
  }

  /** @internal */
  [numericValue](): Numeric {
    return fromFraction(this.approximation);
  }
}

/** The value of a Real. */
export type RealValue = Rational | Algebraic;

/** The value of an Int or a Real. */
export type ArithValue = bigint | RealValue;

/** The value of a float: a number, unless only a fraction can hold it exactly. */
export type FloatValue = number | Rational;

/** The value of a datatype that is neither an enumeration (a string) nor a tuple (an array). */
export interface DatatypeValue {
  /** The constructor's name. */
  tag: string;
  /** The constructor's arguments, by field name. */
  fields: Record<string, unknown>;
}

/** The value of an array or function. With several arguments, a key is an array of them. */
export class Mapping<Key = unknown, Value = unknown> {
  /** The keys whose value is not `default`. Empty if the mapping is given by `formula`. */
  readonly entries: [Key, Value][];
  /** The value at every other key; undefined if the mapping is given by `formula`. */
  readonly default: Value | undefined;
  /** The definition in SMT-LIB, where it is no finite table. `get` works all the same. */
  declare readonly formula?: string;
  readonly #lookUp: (key: Key) => Value;

  /** @internal */
  constructor(entries: [Key, Value][], otherwise: Value | undefined, lookUp: (key: Key) => Value, formula?: string) {
    this.entries = entries;
    this.default = otherwise;
    this.#lookUp = lookUp;
    if (formula !== undefined) this.formula = formula;
  }

  /** The value at a key. An integer key may be a number. */
  get(key: Key | number | (Key extends unknown[] ? unknown[] : never)): Value {
    return this.#lookUp(key as Key);
  }
}

/** The value of a set, which may have infinitely many members. */
export class SetValue<Member = unknown> extends Mapping<Member, boolean> {
  /** Whether the set has the member. */
  has(member: Member | number): boolean {
    return this.get(member);
  }

  /** The members. Throws if the model gives the set by what it lacks, or by a formula. */
  members(): Member[] {
    if (this.default !== false) throw new RangeError('This set is not given by a list of its members: use has()');
    return this.entries.map(([member]) => member);
  }
}
