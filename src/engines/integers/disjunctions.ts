/** Bounds that hold in every case of a disjunction, such as `x = 1 and y = 2 or x = 3 and y = x + 1`. */
import { type Bounds, boundTerms, hullOf } from './bounds';
import { type Constraint, type Domain, isBounded, type Literal, type Program, type Variable } from './program';

/** Only for variables that lack a bound. */
type Box = Map<Variable, Domain>;

/** Of disjunctions inside each other. */
const MAX_DEPTH = 1000;

class Cases {
  /** The constraints that each literal switches on. */
  readonly consequences = new Map<Literal, Constraint[]>();
  private readonly boxes = new Map<Literal, Box>();
  private depth = 0;

  constructor(private readonly program: Program) {
    for (const constraint of program.constraints) {
      const when =
        constraint.kind === 'clause' ? -(constraint.literals[0] ?? 0) : 'when' in constraint && constraint.when;
      if (when && !this.consequences.get(when)?.push(constraint)) this.consequences.set(when, [constraint]);
    }
  }

  /** What holds if one of the literals does. */
  anyOf(literals: readonly Literal[]): Box {
    let common: Box | undefined;
    for (const literal of literals) {
      if (this.program.holds(-literal)) continue;
      const [earlier, box] = [common, this.boxOf(literal)];
      common = earlier ? new Map() : box;
      for (const [variable, domain] of earlier ?? []) {
        const other = box.get(variable);
        if (other) common.set(variable, hullOf([domain, other]));
      }
      if (common.size === 0) break;
    }
    return common ?? new Map();
  }

  private boxOf(literal: Literal): Box {
    const { domains, tests } = this.program;
    const known = this.boxes.get(literal);
    if (known || this.depth > MAX_DEPTH) return known ?? new Map();
    // On a circle it is met half done, and all that it has by then is true.
    const box: Box = new Map();
    this.boxes.set(literal, box);
    const narrow = (variable: Variable, allowed: Domain): void => {
      const { low, high } = box.get(variable) ?? (domains[variable] as Domain);
      if (!isBounded(domains[variable] as Domain) && (allowed.low > low || allowed.high < high))
        box.set(variable, { low: Math.max(low, allowed.low), high: Math.min(high, allowed.high) });
    };
    const test = tests.get(Math.abs(literal));
    if (test && literal > 0)
      narrow(test.variable, { low: test.relation === '=' ? test.value : -Infinity, high: test.value });
    else if (test?.relation === '<=') narrow(test.variable, { low: test.value + 1, high: Infinity });
    this.depth++;
    for (const constraint of this.consequences.get(literal) ?? []) {
      if (constraint.kind === 'clause')
        for (const [variable, domain] of this.anyOf(constraint.literals.slice(1))) narrow(variable, domain);
      if (constraint.kind !== 'linear' || constraint.relation === '!=') continue;
      for (const sign of constraint.relation === '=' ? [1, -1] : [1]) boundTerms(domains, constraint.sum, sign, narrow);
    }
    this.depth--;
    return box;
  }
}

/** Says whether a variable has gained a bound that it lacked. */
export function boundByCases(program: Program, bounds: Bounds): boolean {
  const cases = new Cases(program);
  let hasGained = false;
  const split = (literals: readonly Literal[]): void => {
    for (const [variable, allowed] of [...cases.anyOf(literals)]) {
      const { low, high } = program.domains[variable] as Domain;
      hasGained ||= (low === -Infinity && allowed.low > low) || (high === Infinity && allowed.high < high);
      bounds.narrow(variable, allowed);
    }
  };
  for (const constraint of program.constraints) if (constraint.kind === 'clause') split(constraint.literals);
  for (const literal of cases.consequences.keys()) if (literal > 0) split([literal, -literal]);
  return hasGained;
}
