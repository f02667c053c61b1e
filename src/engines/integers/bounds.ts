/** Narrows the domains of a program's variables to what its constraints allow. */
import {
  type Constraint,
  type Domain,
  difference,
  FALSE,
  type Literal,
  MAX_MAGNITUDE,
  type Program,
  type Sum,
  scaled,
  sizeOf,
  type Test,
  TRUE,
  type Variable,
  valuesOf,
  variableSum,
} from './program';

/** Visits of constraints, for each that there is. Bounds that chase each other can creep on for ever. */
const PATIENCE = 40;

/** The most values that are listed for a domain with gaps. */
const MAX_LISTED = 4096;

export function variablesOf(constraint: Constraint): number[] {
  const inSum = ({ terms }: Sum): Variable[] => terms.map(([variable]) => variable);
  switch (constraint.kind) {
    case 'clause':
      return constraint.literals.map(Math.abs);
    case 'test':
      return [constraint.literal, constraint.variable];
    case 'linear':
      return [Math.abs(constraint.when), ...inSum(constraint.sum)];
    case 'distinct':
      return [Math.abs(constraint.when), ...constraint.items.flatMap(inSum)];
    case 'choice':
      return [constraint.target, ...constraint.cases.flatMap(([literal, sum]) => [Math.abs(literal), ...inSum(sum)])];
    case 'product':
      return [constraint.target, ...constraint.factors];
    case 'extremum':
      return [constraint.target, ...constraint.items.flatMap(inSum)];
  }
}

export function listed(values: Iterable<number>): Domain {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const [low = 1, high = 0] = [sorted[0], sorted.at(-1)];
  return high - low + 1 === sorted.length ? { low, high } : { low, high, values: sorted };
}

export const has = ({ low, high, values }: Domain, value: number): boolean =>
  low <= value && value <= high && (values?.includes(value) ?? true);

/** A bound that is too large to be exact counts as none. */
const lowerBound = (value: number): number => (Math.abs(value) <= MAX_MAGNITUDE ? value + 0 : -Infinity);
const upperBound = (value: number): number => (Math.abs(value) <= MAX_MAGNITUDE ? value + 0 : Infinity);

export function rangeOf(domains: readonly Domain[], { terms, constant }: Sum): Domain {
  let [low, high] = [constant, constant];
  for (const [variable, factor] of terms) {
    const domain = domains[variable] as Domain;
    low = lowerBound(low + lowerBound(factor * (factor > 0 ? domain.low : domain.high)));
    high = upperBound(high + upperBound(factor * (factor > 0 ? domain.high : domain.low)));
  }
  return { low, high };
}

/** Tells of the bounds that each variable must keep, for the sum times the sign to be at most zero. */
export function boundTerms(
  domains: readonly Domain[],
  { terms, constant }: Sum,
  sign: number,
  narrow: (variable: Variable, allowed: Domain) => void,
): void {
  const least = terms.map(([variable, factor]) => {
    const { low, high } = domains[variable] as Domain;
    return lowerBound(sign * factor * (sign * factor > 0 ? low : high));
  });
  const unbounded = least.filter((each) => each === -Infinity).length;
  const total = least.reduce((sum, each) => (each === -Infinity ? sum : lowerBound(sum + each)), sign * constant);
  if (unbounded > 1 || total === -Infinity) return;
  for (const [i, [variable, own]] of terms.entries()) {
    if (unbounded > 0 && least[i] !== -Infinity) continue;
    const [room, factor] = [(unbounded > 0 ? 0 : (least[i] as number)) - total, sign * own];
    if (factor > 0) narrow(variable, { low: -Infinity, high: upperBound(Math.floor(room / factor)) });
    else narrow(variable, { low: lowerBound(Math.ceil(room / factor)), high: Infinity });
  }
}

function isOpposite([first, second]: readonly Sum[]): boolean {
  if (!first || !second) return false;
  const { terms, constant } = difference(first, scaled(second, -1));
  return terms.length === 0 && constant === 0;
}

export const hullOf = (parts: readonly Domain[]): Domain => ({
  low: parts.reduce((a, b) => Math.min(a, b.low), Infinity),
  high: parts.reduce((a, b) => Math.max(a, b.high), -Infinity),
});

export class Bounds {
  /** Whether the constraints cannot hold. The domains then mean nothing. */
  isEmpty = false;
  private readonly watchers = new Map<Variable, Constraint[]>();
  private readonly queue = new Set<Constraint>();
  private watched = 0;

  constructor(private readonly program: Program) {}

  /** Takes in the new constraints, and that the literals hold from now on. */
  settle(facts: readonly Literal[] = []): void {
    const { constraints } = this.program;
    const added = constraints.slice(this.watched);
    this.watched = constraints.length;
    for (const constraint of added) {
      this.queue.add(constraint);
      for (const variable of variablesOf(constraint))
        if (variable !== TRUE && !this.watchers.get(variable)?.push(constraint))
          this.watchers.set(variable, [constraint]);
    }
    for (const fact of facts) this.assign(fact);
    let visits = PATIENCE * (this.queue.size + facts.length) + constraints.length;
    for (const constraint of this.queue) {
      if (this.isEmpty || visits-- === 0) break;
      this.queue.delete(constraint);
      this.visit(constraint);
    }
    this.queue.clear();
  }

  /** Whatever is narrowed meanwhile is forgotten afterwards. */
  tentatively<Result>(work: () => Result): Result {
    const [{ domains }, { isEmpty }] = [this.program, this];
    const saved = domains.slice();
    try {
      return work();
    } finally {
      for (const [variable, domain] of saved.entries()) domains[variable] = domain;
      this.isEmpty = isEmpty;
    }
  }

  private domainOf(variable: Variable): Domain {
    return this.program.domains[variable] as Domain;
  }

  private holds(literal: Literal): boolean {
    return this.program.holds(literal);
  }

  private assign(literal: Literal): void {
    const value = Number(literal > 0);
    this.narrow(Math.abs(literal), { low: value, high: value });
  }

  /** The next `settle` draws the consequences. */
  narrow = (variable: Variable, allowed: Domain): void => {
    const old = this.domainOf(variable);
    const [low, high] = [Math.max(old.low, allowed.low), Math.min(old.high, allowed.high)];
    if (low === old.low && high === old.high && !allowed.values) return;
    const others = allowed.values && old.values && new Set(old.values);
    const values = (allowed.values ?? old.values)?.filter(
      (each) => low <= each && each <= high && (others?.has(each) ?? true),
    );
    const domain = values ? listed(values) : { low, high };
    if (sizeOf(domain) === 0) this.isEmpty = true;
    if (this.isEmpty || (values && sizeOf(domain) === sizeOf(old))) return;
    this.program.domains[variable] = domain;
    for (const constraint of this.watchers.get(variable) ?? []) this.queue.add(constraint);
  };

  private exclude(variable: Variable, value: number): void {
    const domain = this.domainOf(variable);
    if (!has(domain, value)) return;
    if (value === domain.low) this.narrow(variable, { low: value + 1, high: Infinity });
    else if (value === domain.high) this.narrow(variable, { low: -Infinity, high: value - 1 });
    else if (sizeOf(domain) <= 256)
      this.narrow(variable, { ...domain, values: valuesOf(domain).filter((each) => each !== value) });
  }

  private visit(constraint: Constraint): void {
    switch (constraint.kind) {
      case 'clause':
        this.visitClause(constraint.literals);
        return;
      case 'test':
        this.visitTest(constraint.literal, constraint);
        return;
      case 'linear':
        if (!this.holds(constraint.when) || constraint.relation === '!=') return;
        this.visitInequality(constraint.sum, 1);
        if (constraint.relation === '=') this.visitInequality(constraint.sum, -1);
        return;
      case 'distinct':
        return;
      case 'choice': {
        const open = constraint.cases.filter(([literal]) => !this.holds(-literal));
        this.narrowToUnion(
          constraint.target,
          open.map(([, sum]) => rangeOf(this.program.domains, sum)),
        );
        const [, taken] = open.find(([literal]) => this.holds(literal)) ?? [];
        if (taken)
          for (const sign of [1, -1]) this.visitInequality(difference(taken, variableSum(constraint.target)), sign);
        return;
      }
      case 'product':
        this.visitProduct(constraint.target, ...constraint.factors);
        return;
      case 'extremum': {
        const { target, sign, items } = constraint;
        this.narrow(target, hullOf(items.map((item) => rangeOf(this.program.domains, item))));
        for (const item of items) this.visitInequality(difference(item, variableSum(target)), sign);
        // An absolute value.
        if (isOpposite(items)) this.visitInequality(variableSum(target), -sign);
        return;
      }
    }
  }

  private narrowToUnion(variable: Variable, parts: readonly Domain[]): void {
    const isFew = parts.reduce((count, part) => count + sizeOf(part), 0) <= MAX_LISTED;
    this.narrow(variable, isFew ? listed(parts.flatMap(valuesOf)) : hullOf(parts));
  }

  /** Also for `x = 1 or x = 2`, which is how many write a domain. */
  private visitClause(literals: readonly Literal[]): void {
    if (literals.some((literal) => this.holds(literal))) return;
    const open = literals.filter((literal) => !this.holds(-literal));
    const tests = open.map((literal) => this.program.tests.get(literal));
    const [first] = tests;
    if (open.length < 2) this.assign(open[0] ?? FALSE);
    else if (first && tests.every((test) => test?.relation === '=' && test.variable === first.variable))
      this.narrow(first.variable, listed(tests.map((test) => test?.value as number)));
  }

  private visitTest(literal: Literal, { variable, relation, value }: Test): void {
    const domain = this.domainOf(variable);
    if (this.holds(literal)) this.narrow(variable, { low: relation === '=' ? value : -Infinity, high: value });
    else if (this.holds(-literal) && relation === '=') this.exclude(variable, value);
    else if (this.holds(-literal)) this.narrow(variable, { low: value + 1, high: Infinity });
    else if (relation === '=' ? !has(domain, value) : domain.low > value) this.assign(-literal);
    else if (domain.high <= value && (relation === '<=' || domain.low === value)) this.assign(literal);
  }

  /** The sum times the sign is at most zero. */
  private visitInequality(sum: Sum, sign: number): void {
    boundTerms(this.program.domains, sum, sign, this.narrow);
  }

  private visitProduct(target: Variable, left: Variable, right: Variable): void {
    const [a, b, product] = [this.domainOf(left), this.domainOf(right), this.domainOf(target)];
    const corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high].map((each) => each || 0);
    const range = { low: lowerBound(Math.min(...corners)), high: upperBound(Math.max(...corners)) };
    if (left === right) range.low = Math.max(0, range.low);
    const isSmall = sizeOf(a) * sizeOf(b) <= MAX_LISTED && sizeOf(range) < Infinity;
    const timesEach = (x: number): number[] => (left === right ? [x] : valuesOf(b)).map((y) => x * y + 0);
    this.narrow(target, isSmall ? listed(valuesOf(a).flatMap(timesEach)) : range);
    // Neither factor of a product other than zero is larger than it.
    const largest = Math.max(-product.low, product.high);
    const most = left === right ? Math.ceil(Math.sqrt(largest)) : has(product, 0) ? Infinity : largest;
    for (const factor of [left, right]) this.narrow(factor, { low: -most + 0, high: most });
  }
}
