/**
 * Writes a program in linear arithmetic, with an integer from 0 to 1 for each Boolean that is counted. Z3's simplex
 * then sees the bounds that fractions give, of which a sum of `If` terms tells it nothing.
 */

import {
  anyOf,
  type Constraint,
  type Domain,
  type Literal,
  literalSum,
  type Program,
  refuse,
  type Sum,
  sizeOf,
  type Term,
  TRUE,
  type Variable,
  valuesOf,
} from '../integers/program';
import { simpleSolver } from '../z3/solver-calls';
import { type Bit, textOf } from './circuit';
import type { Assignment, Encoder, Form } from './encoder';

/** An integer with no more values gets an indicator for each, once one of them is counted. */
const MAX_INDICATORS = 64;

const numeral = (value: number): string => (value < 0 ? `(- ${-value})` : `${value}`);
const added = (parts: Iterable<string>): string => `(+ 0 ${[...parts].join(' ')})`;

class LinearEncoder implements Encoder {
  private text = '';
  private encoded = 0;
  /** The variables that occur in sums, or in clauses that are also written as sums. */
  private readonly counted = new Set<Variable>();
  private readonly integers = new Set<Variable>();
  private readonly bits = new Set<Variable>();
  /** By value: an integer that is 1 if the variable has that value, and otherwise 0. */
  private readonly indicators = new Map<Variable, Map<number, string>>();

  constructor(private readonly program: Program) {}

  *catchUp(costs: readonly Sum[]): Generator<void> {
    const constraints = this.program.constraints.slice(this.encoded);
    this.encoded += constraints.length;
    for (const variable of this.findCounted(constraints, costs)) yield void this.integer(variable);
    for (const constraint of constraints) yield this.encode(constraint);
  }

  bitOf(literal: Literal): Bit {
    const variable = Math.abs(literal);
    if (variable !== TRUE && !this.bits.has(variable)) {
      const meaning = this.meaningOf(variable);
      this.bits.add(variable);
      this.text += `(declare-const ${textOf(variable)} Bool)`;
      if (meaning) this.assert(`(= ${textOf(variable)} ${meaning})`);
    }
    return literal;
  }

  goals(costs: readonly Sum[]): string {
    return costs.map((cost) => `(minimize ${this.sum(cost)})`).join('');
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }

  read(variable: Variable, assignment: Assignment): number {
    const test = this.program.tests.get(variable);
    if (test) {
      const value = this.read(test.variable, assignment);
      return Number(test.relation === '=' ? value === test.value : value <= test.value);
    }
    if (this.integers.has(variable)) return assignment.integer(`x${variable}`);
    return this.bits.has(variable) ? Number(assignment.isTrue(variable)) : anyOf(this.domainOf(variable));
  }

  /** The new ones. A clause joins them if it has one, and its other members say nothing about sums or orders. */
  private findCounted(constraints: readonly Constraint[], costs: readonly Sum[]): Set<Variable> {
    const sums = [...costs];
    const conditions = new Set<Variable>();
    const clausesWith = new Map<Variable, (readonly Literal[])[]>();
    for (const constraint of constraints) {
      if (constraint.kind === 'linear') sums.push(constraint.sum);
      if (constraint.kind === 'linear' || constraint.kind === 'distinct') conditions.add(Math.abs(constraint.when));
      if (constraint.kind === 'choice' && isTable(constraint.cases))
        for (const [literal] of constraint.cases) sums.push(literalSum(literal));
      if (constraint.kind !== 'clause') continue;
      for (const variable of constraint.literals.map(Math.abs))
        if (!clausesWith.get(variable)?.push(constraint.literals)) clausesWith.set(variable, [constraint.literals]);
    }
    const found = new Set(sums.flatMap(({ terms }) => terms.map(([variable]) => variable)));
    const isFit = (variable: Variable): boolean =>
      found.has(variable) ||
      (!conditions.has(variable) && (!this.program.tests.has(variable) || this.isIndicator(variable)));
    const seen = new Set<readonly Literal[]>();
    for (const variable of found) {
      this.counted.add(variable);
      for (const clause of clausesWith.get(variable) ?? []) {
        if (!seen.has(clause) && clause.map(Math.abs).every(isFit))
          for (const each of clause) found.add(Math.abs(each));
        seen.add(clause);
      }
    }
    return found;
  }

  private encode(constraint: Constraint): void {
    switch (constraint.kind) {
      case 'clause': {
        const { literals } = constraint;
        this.assert(`(or false ${literals.map((literal) => this.formula(literal)).join(' ')})`);
        if (literals.length > 1 && literals.every((literal) => this.counted.has(Math.abs(literal))))
          this.assert(`(>= ${added(literals.map((literal) => this.sum(literalSum(literal))))} 1)`);
        return;
      }
      case 'test':
        return;
      case 'linear': {
        const { when, sum, relation } = constraint;
        this.assert(`(${relation === '!=' ? 'distinct' : relation} ${this.sum(sum)} 0)`, when);
        return;
      }
      case 'distinct':
        this.distinct(constraint.when, constraint.items);
        return;
      case 'choice': {
        const [target, { cases }] = [this.integer(constraint.target), constraint];
        if (isTable(cases)) {
          const taken = cases.map(([literal]) => this.sum(literalSum(literal)));
          this.assert(`(= 1 ${added(taken)})`);
          this.assert(`(= ${target} ${added(cases.map(([, sum], i) => `(* ${numeral(sum.constant)} ${taken[i]})`))})`);
        } else for (const [literal, sum] of cases) this.assert(`(= ${target} ${this.sum(sum)})`, literal);
        return;
      }
      case 'product':
        this.product(constraint.target, constraint.factors);
        return;
      default:
        refuse(`a constraint of the kind ${constraint.kind}`);
    }
  }

  private product(target: Variable, factors: readonly Variable[]): void {
    const [small, large] = factors.toSorted((a, b) => sizeOf(this.domainOf(a)) - sizeOf(this.domainOf(b))) as [
      Variable,
      Variable,
    ];
    if (sizeOf(this.domainOf(small)) > MAX_INDICATORS) refuse('products of large integers');
    const [whole, factor] = [this.integer(target), this.integer(large)];
    for (const [value, name] of this.indicatorsOf(small))
      this.assert(`(=> (>= ${name} 1) (= ${whole} (* ${numeral(value)} ${factor})))`);
  }

  private distinct(when: Literal, items: readonly Sum[]): void {
    if (!items.every(({ terms: [term] }) => term && this.indicators.has(term[0]))) {
      if (items.length > 1) this.assert(`(distinct ${items.map((item) => this.sum(item)).join(' ')})`, when);
      return;
    }
    const takers = new Map<number, string[]>();
    for (const { terms, constant } of items) {
      const [variable, factor] = terms[0] as Term;
      for (const [value, name] of this.indicatorsOf(variable))
        if (!takers.get(factor * value + constant)?.push(name)) takers.set(factor * value + constant, [name]);
    }
    // In a permutation each value is taken.
    for (const names of takers.values())
      this.assert(`(${takers.size === items.length ? '=' : '<='} ${added(names)} 1)`, when);
  }

  private formula(literal: Literal): string {
    const variable = Math.abs(literal);
    const atom = (!this.bits.has(variable) && this.meaningOf(variable)) || textOf(this.bitOf(variable));
    return literal > 0 ? atom : `(not ${atom})`;
  }

  /** The formula that a Boolean stands for, unless it needs a constant of its own. */
  private meaningOf(variable: Variable): string | undefined {
    const [test, { low, high }] = [this.program.tests.get(variable), this.domainOf(variable)];
    if (this.integers.has(variable) || (this.isIndicator(variable) && this.indicators.has(test?.variable as Variable)))
      return `(>= ${this.integer(variable)} 1)`;
    if (test) return `(${test.relation} ${this.integer(test.variable)} ${numeral(test.value)})`;
    return low === high ? `${low === 1}` : undefined;
  }

  private sum({ terms, constant }: Sum): string {
    return added([
      numeral(constant),
      ...terms.map(([variable, factor]) => `(* ${numeral(factor)} ${this.integer(variable)})`),
    ]);
  }

  /** Bounds narrow later, by the constraints. So a number stands only for what has no name yet, and is no test. */
  private integer(variable: Variable): string {
    const [name, test, domain] = [`x${variable}`, this.program.tests.get(variable), this.domainOf(variable)];
    if (this.integers.has(variable)) return name;
    if (test && this.isIndicator(variable)) return this.indicatorsOf(test.variable).get(test.value) ?? '0';
    if (sizeOf(domain) === Infinity) refuse('integers without bounds');
    const meaning = this.bits.has(variable) ? textOf(variable) : test && this.meaningOf(variable);
    if (!meaning && domain.low === domain.high) return numeral(domain.low);
    this.integers.add(variable);
    this.declare(name, meaning ? { low: 0, high: 1 } : domain);
    if (meaning) this.assert(`(= (>= ${name} 1) ${meaning})`);
    return name;
  }

  private isIndicator(variable: Variable): boolean {
    const test = this.program.tests.get(variable);
    return test?.relation === '=' && sizeOf(this.domainOf(test.variable)) <= MAX_INDICATORS;
  }

  private indicatorsOf(variable: Variable): Map<number, string> {
    let names = this.indicators.get(variable);
    if (names) return names;
    const whole = this.integer(variable);
    names = new Map(valuesOf(this.domainOf(variable)).map((value, i) => [value, `x${variable}_${i}`]));
    this.indicators.set(variable, names);
    for (const name of names.values()) this.declare(name, { low: 0, high: 1 });
    this.assert(`(= 1 ${added(names.values())})`);
    this.assert(`(= ${whole} ${added(Array.from(names, ([value, name]) => `(* ${numeral(value)} ${name})`))})`);
    return names;
  }

  private domainOf(variable: Variable): Domain {
    return this.program.domains[variable] as Domain;
  }

  private declare(name: string, { low, high }: Domain): void {
    this.text += `(declare-const ${name} Int)(assert (<= ${numeral(low)} ${name} ${numeral(high)}))`;
  }

  private assert(formula: string, when = TRUE): void {
    const whole = when === TRUE ? formula : `(=> ${this.formula(when)} ${formula})`;
    this.text += `(assert ${whole})`;
  }
}

const isTable = (cases: readonly (readonly [Literal, Sum])[]): boolean =>
  cases.every(([, { terms }]) => terms.length === 0);

const plainSimplex = Object.entries({
  'smt.auto_config': false,
  'smt.relevancy': 0,
  'smt.arith.propagate_eqs': false,
  'smt.arith.enable_hnf': false,
}).map(([name, value]) => ({ name, value, isDouble: false }));

export const linearForm: Form = {
  encoder: (program) => new LinearEncoder(program),
  solver: () => simpleSolver,
  // The optimizer would turn the integers from 0 to 1 back into Booleans.
  parameters: { solver: plainSimplex, optimize: [...plainSimplex, { name: 'elim_01', value: false, isDouble: false }] },
};
