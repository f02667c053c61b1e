/** Turns a program whose variables have bounds into a circuit. */

import {
  anyOf,
  type Constraint,
  type Domain,
  difference,
  exact,
  FALSE,
  type Literal,
  type Program,
  type Relation,
  refuse,
  type Sum,
  scaled,
  sizeOf,
  type Variable,
  valuesOf,
  variableSum,
} from '../integers/program';
import { solverForLogic } from '../z3/solver-calls';
import { type Bit, Circuit, textOf, type Weighted } from './circuit';
import type { Assignment, Encoder, Form } from './encoder';
import { Binary, Unary } from './numbers';

/** An integer with more values is written in base two. */
export const MAX_UNARY = 300;

/** Clauses for one inequality. Beyond that it becomes a pseudo-Boolean constraint, which passes on less. */
const MAX_CLAUSES = 5000;

type Part<Integer = Unary | Binary> = readonly [integer: Integer, factor: number];

class CircuitEncoder implements Encoder {
  private readonly circuit = new Circuit();
  private readonly integers = new Map<Variable, Unary | Binary>();
  private encoded = 0;

  constructor(private readonly program: Program) {}

  *catchUp(costs: readonly Sum[]): Generator<void> {
    const { constraints } = this.program;
    while (this.encoded < constraints.length) {
      yield* this.encode(constraints[this.encoded++] as Constraint);
      yield;
    }
    // These may be in no constraint.
    for (const cost of costs) this.weightsOf(cost);
  }

  bitOf(literal: Literal): Bit {
    return Math.sign(literal) * (this.integerOf(Math.abs(literal)) as Unary).equals(1);
  }

  goals(costs: readonly Sum[]): string {
    const lineOf = ([bit, weight]: Weighted, group: number): string =>
      `(assert-soft ${textOf(weight > 0 ? -bit : bit)} :weight ${Math.abs(weight)} :id cost${group})`;
    return costs.flatMap((cost, i) => this.weightsOf(cost)[0].map((term) => lineOf(term, i))).join('');
  }

  take(): string {
    return this.circuit.take();
  }

  read(variable: Variable, { isTrue }: Assignment): number {
    return this.integers.get(variable)?.read(isTrue) ?? anyOf(this.program.domains[variable] as Domain);
  }

  /** The sum is the constant plus the weights of the bits that are true. */
  private weightsOf({ terms, constant }: Sum): [terms: Weighted[], constant: number] {
    return this.spread(
      terms.map(([variable, factor]) => [this.integerOf(variable), factor]),
      constant,
    );
  }

  private spread(parts: readonly Part[], constant: number): [terms: Weighted[], constant: number] {
    return [
      parts.flatMap(([integer, factor]) =>
        integer.weights().map(([bit, weight]): Weighted => [bit, exact(factor * weight)]),
      ),
      parts.reduce((sum, [{ low }, factor]) => exact(sum + exact(factor * low)), constant),
    ];
  }

  private integerOf(variable: Variable): Unary | Binary {
    let integer = this.integers.get(variable);
    if (integer) return integer;
    const [{ circuit, program }, domain] = [this, this.program.domains[variable] as Domain];
    if (sizeOf(domain) === Infinity) refuse('integers without bounds');
    const test = program.tests.get(variable);
    const subject = test && this.integerOf(test.variable);
    if (test && subject instanceof Unary)
      integer = new Unary(
        circuit,
        [0, 1],
        test.relation === '=' ? subject.equals(test.value) : subject.atMost(test.value),
      );
    else integer = sizeOf(domain) <= MAX_UNARY ? new Unary(circuit, valuesOf(domain)) : new Binary(circuit, domain);
    this.integers.set(variable, integer);
    return integer;
  }

  private *encode(constraint: Constraint): Generator<void> {
    switch (constraint.kind) {
      case 'clause':
        this.circuit.any(constraint.literals.map((literal) => this.bitOf(literal)));
        return;
      case 'test': {
        const { literal, variable, relation, value } = constraint;
        if (this.integerOf(variable) instanceof Unary) return;
        const sum = scaled(variableSum(variable), 1, -value);
        this.linear(this.bitOf(literal), sum, relation);
        if (relation === '=') this.linear(-this.bitOf(literal), sum, '!=');
        else this.linear(-this.bitOf(literal), scaled(sum, -1, 1), '<=');
        return;
      }
      case 'linear':
        this.linear(this.bitOf(constraint.when), constraint.sum, constraint.relation);
        return;
      case 'distinct':
        yield* this.distinct(this.bitOf(constraint.when), constraint.items);
        return;
      case 'choice':
        yield* this.choice(
          constraint.target,
          constraint.cases.map(([literal, sum]) => [this.bitOf(literal), sum]),
        );
        return;
      case 'product': {
        const sizes = constraint.factors.map((factor) => sizeOf(this.program.domains[factor] as Domain)) as [
          number,
          number,
        ];
        const [small, large] =
          sizes[0] <= sizes[1] ? constraint.factors : (constraint.factors.toReversed() as [Variable, Variable]);
        const factor = this.integerOf(small);
        if (!(factor instanceof Unary)) refuse('products of large integers');
        yield* this.choice(
          constraint.target,
          factor.values.map((value) => [factor.equals(value), scaled(variableSum(large), value)]),
        );
        return;
      }
      case 'extremum':
        refuse('a program that was made for propagators');
    }
  }

  /** With the variables that have one value moved into the constant. */
  private partsOf({ terms, constant }: Sum): [parts: Part[], constant: number] {
    const parts: Part[] = [];
    for (const [variable, factor] of terms) {
      const integer = this.integerOf(variable);
      if (integer instanceof Unary && integer.values.length === 1)
        constant = exact(constant + exact(factor * integer.low));
      else parts.push([integer, factor]);
    }
    return [parts, constant];
  }

  private linear(when: Bit, sum: Sum, relation: Relation): void {
    if (when === FALSE) return;
    const { circuit } = this;
    const [parts, constant] = this.partsOf(sum);
    const opposite = parts.map(([integer, factor]): Part => [integer, -factor]);
    const isPair = parts.length <= 2 && parts.every(([integer]) => integer instanceof Unary);
    if (relation === '<=') {
      this.atMost(when, parts, -constant);
    } else if (
      relation === '=' &&
      !(isPair && (parts.length < 2 || parts.every(([integer]) => (integer as Unary).values.length === 2)))
    ) {
      this.atMost(when, parts, -constant);
      this.atMost(when, opposite, constant);
    } else if (!isPair) {
      const [below, above] = [circuit.bit(), circuit.bit()];
      circuit.clause(-when, below, above);
      this.atMost(below, parts, -constant - 1);
      this.atMost(above, opposite, constant - 1);
    }
    if (isPair && relation !== '<=') this.pair(when, parts as Part<Unary>[], constant, relation === '=');
  }

  /** Each value of one integer forces, or forbids, a value of the other. */
  private pair(when: Bit, parts: readonly Part<Unary>[], constant: number, isEqual: boolean): void {
    const zero: Part<Unary> = [new Unary(this.circuit, [0]), 1];
    const [first = zero, second = zero] = parts;
    const sides = [[second, first] as const, [first, second] as const];
    for (const [[x, a], [y, b]] of isEqual && parts.length === 2 ? sides : sides.slice(0, 1))
      for (const value of x.values) {
        const rest = -constant - exact(a * value);
        const other = rest % b === 0 ? y.equals(rest / b) : FALSE;
        if (isEqual || other !== FALSE) this.circuit.clause(-when, -x.equals(value), isEqual ? other : -other);
      }
  }

  private atMost(when: Bit, parts: readonly Part[], bound: number): void {
    const sizes = parts.map(([integer]) => (integer instanceof Unary ? integer.values.length : Infinity));
    const clauses = sizes
      .toSorted((a, b) => b - a)
      .slice(1)
      .reduce((count, size) => count * size, 1);
    if (parts.length <= 3 && !sizes.includes(Infinity) && clauses <= MAX_CLAUSES) {
      const ordered = (parts as Part<Unary>[]).toSorted(([x], [y]) => x.values.length - y.values.length);
      this.ordered([-when], ordered, bound);
    } else {
      const [terms, constant] = this.spread(parts, 0);
      this.circuit.atMost(when, terms, bound - constant);
    }
  }

  /** For each way in which all parts but the last are at least some values, a clause that bounds the last. */
  private ordered(unless: readonly Bit[], [part, ...rest]: readonly Part<Unary>[], bound: number): void {
    if (!part) {
      if (bound < 0) this.circuit.any(unless);
      return;
    }
    const [x, factor] = part;
    if (rest.length === 0) {
      this.circuit.any([
        ...unless,
        factor > 0 ? x.atMost(Math.floor(bound / factor)) : -x.atMost(Math.ceil(bound / factor) - 1),
      ]);
      return;
    }
    const extreme = (sign: number): number =>
      rest.reduce((sum, [y, b]) => exact(sum + exact(b * (y.values.at(b * sign > 0 ? -1 : 0) as number))), 0);
    const [least, most, count] = [extreme(-1), extreme(1), x.values.length];
    for (let i = 0; i < count; i++) {
      const position = factor > 0 ? i : count - 1 - i;
      const left = bound - exact(factor * (x.values[position] as number));
      const clause = [...unless, factor > 0 ? x.upTo(position - 1) : -x.upTo(position)];
      if (left < least) {
        this.circuit.any(clause);
        return;
      }
      if (left < most) this.ordered(clause, rest, left);
    }
  }

  private *distinct(when: Bit, items: readonly Sum[]): Generator<void> {
    const { circuit } = this;
    const takers = new Map<number, Bit[]>();
    const isUnary = items.map((item) => item.terms.every(([variable]) => this.integerOf(variable) instanceof Unary));
    for (const [i, item] of items.entries()) {
      for (const [k, other] of items.entries())
        if (!isUnary[i] && (k < i || (k > i && isUnary[k]))) yield this.linear(when, difference(item, other), '!=');
      const [[[x, factor] = [new Unary(circuit, [0]), 1]], constant] = this.partsOf(item);
      for (const value of x instanceof Unary ? x.values : []) {
        const [taken, bit] = [exact(factor * value) + constant, (x as Unary).equals(value)];
        if (!takers.get(taken)?.push(bit)) takers.set(taken, [bit]);
      }
      yield;
    }
    const count = isUnary.filter(Boolean).length;
    if (takers.size < count) {
      circuit.clause(-when);
      return;
    }
    for (const bits of takers.values()) {
      yield circuit.atMostOne(when, bits);
      // In a permutation each value is taken.
      if (takers.size === count) circuit.any([-when, ...bits]);
    }
  }

  private *choice(target: Variable, cases: readonly (readonly [Bit, Sum])[]): Generator<void> {
    const integer = this.integerOf(target);
    const open = cases.filter(([bit]) => bit !== FALSE);
    for (const [bit, sum] of open) yield this.linear(bit, difference(sum, variableSum(target)), '=');
    const values = open.map(([, sum]) => this.partsOf(sum));
    if (!(integer instanceof Unary) || values.some(([parts]) => parts.length > 0)) return;
    // For a table of numbers, each value also says which cases are left.
    const reasons = new Map(integer.values.map((value) => [value, [-integer.equals(value)]]));
    for (const [i, [bit]] of open.entries()) reasons.get(values[i]?.[1] as number)?.push(bit);
    for (const clause of reasons.values()) this.circuit.any(clause);
  }
}

export const circuitForm: Form = {
  encoder: (program) => new CircuitEncoder(program),
  solver: (home) => solverForLogic(home, 'QF_FD'),
  parameters: { solver: [], optimize: [] },
};
