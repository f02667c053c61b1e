/** A problem over Booleans and integers, without nesting: variables, and constraints on them. */
import { UnsupportedError } from '../../low-level/errors';

/** A Boolean is a variable from 0 to 1, and a member of an enumeration is its position. */
export type Variable = number;

/** A Boolean variable, or the negative of one for its negation. */
export type Literal = number;

export const TRUE: Literal = 1;
export const FALSE: Literal = -1;

export interface Domain {
  readonly low: number;
  readonly high: number;
  /** In rising order, if it has gaps. */
  readonly values?: readonly number[];
}

export const UNBOUNDED: Domain = { low: -Infinity, high: Infinity };

export type Term = readonly [variable: Variable, factor: number];

/** No variable occurs twice, and no factor is zero. */
export interface Sum {
  readonly terms: readonly Term[];
  readonly constant: number;
}

export type Relation = '<=' | '=' | '!=';

/** The literal is true exactly if the variable has that relation to the value. */
export interface Test {
  readonly variable: Variable;
  readonly relation: '<=' | '=';
  readonly value: number;
}

export type Constraint =
  | { readonly kind: 'clause'; readonly literals: readonly Literal[] }
  | ({ readonly kind: 'test'; readonly literal: Literal } & Test)
  /** If `when` holds, the sum has that relation to zero. */
  | { readonly kind: 'linear'; readonly when: Literal; readonly sum: Sum; readonly relation: Relation }
  /** Each item has one variable at most. */
  | { readonly kind: 'distinct'; readonly when: Literal; readonly items: readonly Sum[] }
  /** Exactly one of the literals holds, and the target is the sum beside it. */
  | { readonly kind: 'choice'; readonly target: Variable; readonly cases: readonly (readonly [Literal, Sum])[] }
  | { readonly kind: 'product'; readonly target: Variable; readonly factors: readonly [Variable, Variable] }
  /** The target is the greatest of the items or, with the sign -1, the least. Only for propagators. */
  | { readonly kind: 'extremum'; readonly target: Variable; readonly sign: number; readonly items: readonly Sum[] };

/** Numbers stay below this, so that adding two of them is exact. */
export const MAX_MAGNITUDE = 2 ** 51;

export class Refusal extends UnsupportedError {
  constructor(readonly what: string) {
    super(`A search over finite domains cannot express ${what}`);
  }
}

export function refuse(what: string): never {
  throw new Refusal(what);
}

export function exact(value: number): number {
  return Math.abs(value) <= MAX_MAGNITUDE ? value + 0 : refuse('numbers of more than 51 bits');
}

export const constantSum = (constant: number): Sum => ({ terms: [], constant });
export const variableSum = (variable: Variable): Sum => ({ terms: [[variable, 1]], constant: 0 });

/** 1 if the literal holds, and otherwise 0. */
export function literalSum(literal: Literal): Sum {
  if (Math.abs(literal) === TRUE) return constantSum(Number(literal === TRUE));
  return literal > 0 ? variableSum(literal) : { terms: [[-literal, -1]], constant: 1 };
}

export function combined(parts: readonly (readonly [Sum, factor: number])[], constant = 0): Sum {
  const factors = new Map<Variable, number>();
  for (const [sum, factor] of parts) {
    constant = exact(constant + exact(sum.constant * factor));
    for (const [variable, own] of sum.terms)
      factors.set(variable, exact((factors.get(variable) ?? 0) + exact(own * factor)));
  }
  return { terms: [...factors].filter(([, factor]) => factor !== 0), constant };
}

export const scaled = (sum: Sum, factor: number, constant = 0): Sum => combined([[sum, factor]], constant);

export const difference = (left: Sum, right: Sum, constant = 0): Sum =>
  combined(
    [
      [left, 1],
      [right, -1],
    ],
    constant,
  );

export function gcd(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return Math.abs(a);
}

export const isBit = ({ low, high }: Domain): boolean => low === 0 && high === 1;

export const isBounded = ({ low, high }: Domain): boolean => high - low < Infinity;

/** The value for a variable that nothing constrains. */
export const anyOf = ({ low, high, values }: Domain): number => values?.[0] ?? Math.min(Math.max(0, low), high);

export const valueOfSum = ({ terms, constant }: Sum, valueAt: (variable: Variable) => number): number =>
  terms.reduce((sum, [variable, factor]) => exact(sum + exact(factor * valueAt(variable))), constant);

export const sizeOf = ({ low, high, values }: Domain): number => values?.length ?? Math.max(0, high - low + 1);

export function valuesOf({ low, high, values }: Domain): readonly number[] {
  return values ?? Array.from({ length: Math.max(0, high - low + 1) }, (_, i) => low + i);
}

/** It only grows, so that whoever encodes it can go on from where they stopped. */
export class Program {
  /** By variable. Narrowing them is the business of `Bounds`. */
  readonly domains: Domain[] = [UNBOUNDED, { low: 1, high: 1 }];
  readonly constraints: Constraint[] = [];
  /** What the literals of tests stand for. */
  readonly tests = new Map<Literal, Test>();
  /** For a literal that stands for a formula: the one constraint, if it takes no more, by which it implies that. */
  readonly meanings = new Map<Literal, Constraint>();
  /** The clauses that define each literal from `all`. */
  readonly conjunctions = new Map<Literal, readonly Constraint[]>();
  private readonly literalsOfTests = new Map<string, Literal>();

  /** A program for a solver with propagators keeps more structure than one for a circuit, and takes more operators. */
  constructor(readonly isForPropagators = false) {}

  holds(literal: Literal): boolean {
    const { low, high } = this.domains[Math.abs(literal)] as Domain;
    return literal > 0 ? low === 1 : high === 0;
  }

  add(constraint: Constraint): Constraint {
    this.constraints.push(constraint);
    return constraint;
  }

  mean(literal: Literal, constraint: Constraint | undefined): void {
    if (constraint && this.isForPropagators) this.meanings.set(literal, constraint);
  }

  variable(domain = UNBOUNDED): Variable {
    return this.domains.push(domain) - 1;
  }

  boolean(): Literal {
    return this.variable({ low: 0, high: 1 });
  }

  clause(literals: readonly Literal[]): Constraint | undefined {
    if (literals.includes(TRUE)) return undefined;
    return this.add({ kind: 'clause', literals: literals.filter((each) => each !== FALSE) });
  }

  /** A literal that is true exactly if all of these are. */
  all(literals: readonly Literal[]): Literal {
    const open = literals.filter((literal) => literal !== TRUE);
    if (open.length < 2 || open.includes(FALSE)) return open.includes(FALSE) ? FALSE : (open[0] ?? TRUE);
    const whole = this.boolean();
    const first = this.constraints.length;
    for (const literal of open) this.clause([-whole, literal]);
    this.clause([whole, ...open.map((literal) => -literal)]);
    if (this.isForPropagators) this.conjunctions.set(whole, this.constraints.slice(first));
    return whole;
  }

  /** The literal for a relation to zero of a sum with one variable at most. */
  test({ terms: [term], constant }: Sum, relation: Relation): Literal {
    if (relation === '!=') return -this.test({ terms: term ? [term] : [], constant }, '=');
    if (!term) return (relation === '=' ? constant === 0 : constant <= 0) ? TRUE : FALSE;
    const [variable, factor] = term;
    if (relation === '=')
      return constant % factor === 0 ? this.literalOf({ variable, relation, value: -constant / factor }) : FALSE;
    return factor > 0
      ? this.literalOf({ variable, relation, value: Math.floor(-constant / factor) })
      : -this.literalOf({ variable, relation, value: Math.ceil(-constant / factor) - 1 });
  }

  linear(when: Literal, sum: Sum, relation: Relation): Constraint | undefined {
    if (sum.terms.length < 2) return this.clause([-when, this.test(sum, relation)]);
    return when === FALSE ? undefined : this.add({ kind: 'linear', when, sum, relation });
  }

  /** A literal that is true exactly if the sum is zero. */
  isZero(sum: Sum): Literal {
    if (sum.terms.length < 2) return this.test(sum, '=');
    const literal = this.boolean();
    this.mean(literal, this.linear(literal, sum, '='));
    this.mean(-literal, this.linear(-literal, sum, '!='));
    return literal;
  }

  /** A variable that equals the sum. */
  named(sum: Sum): Variable {
    const [term, other] = sum.terms;
    if (term?.[1] === 1 && !other && sum.constant === 0) return term[0];
    const variable = this.variable();
    this.linear(TRUE, difference(sum, variableSum(variable)), '=');
    return variable;
  }

  private literalOf(test: Test): Literal {
    const key = `${test.variable}${test.relation}${test.value}`;
    let literal = this.literalsOfTests.get(key);
    if (!literal) {
      literal = this.boolean();
      this.literalsOfTests.set(key, literal);
      this.tests.set(literal, test);
      this.constraints.push({ kind: 'test', literal, ...test });
    }
    return literal;
  }
}
