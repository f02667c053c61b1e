/** A program in CP-SAT's own constraints, as plain data. */

import { has, rangeOf, variablesOf } from '../integers/bounds';
import {
  type Constraint,
  combined,
  constantSum,
  type Domain,
  difference,
  exact,
  isBit,
  isBounded,
  type Literal,
  literalSum,
  type Program,
  type Relation,
  type Sum,
  scaled,
  sizeOf,
  type Test,
  TRUE,
  type Variable,
  variableSum,
} from '../integers/program';
import { allDifferentIn } from '../integers/structure/differences';
import { disjointIn, type Shape } from '../integers/structure/overlaps';
import { tourIn } from '../integers/structure/tours';

/**
 * | kind | literals | sums |
 * | a relation | its condition, if any | what is compared with zero |
 * | `max`, `product` | | the target, then the operands |
 * | `element` | | the index, the target, then the items |
 * | `circuit` | the flag of each leg | the numbers of its two places |
 * | `disjoint` | the condition of each shape | start, end and size for each of its dimensions |
 */
export interface Statement {
  readonly kind:
    | Relation
    | 'or'
    | 'atMostOne'
    | 'exactlyOne'
    | 'allDifferent'
    | 'max'
    | 'product'
    | 'element'
    | 'circuit'
    | 'disjoint';
  readonly literals: readonly Literal[];
  readonly sums: readonly Sum[];
}

export interface Plan {
  readonly domains: readonly Domain[];
  /** All that it mentions. The others can have any value of their domains. */
  readonly variables: readonly Variable[];
  readonly statements: readonly Statement[];
  readonly assumptions: readonly Literal[];
  readonly cost: Sum | undefined;
}

export const unboundedIn = ({ domains, variables }: Plan): Variable[] =>
  variables.filter((variable) => !isBounded(domains[variable] as Domain));

/** Without its cost and whatever mentions an integer that lacks a bound. If this has no solution, nor has the whole. */
export function relaxed(plan: Plan): Plan {
  const isKept = (variable: Variable): boolean => isBounded(plan.domains[variable] as Domain);
  const statements = plan.statements.filter(({ sums }) =>
    sums.every(({ terms }) => terms.every(([each]) => isKept(each))),
  );
  return { ...plan, variables: plan.variables.filter(isKept), statements, cost: undefined };
}

type Of<Kind> = Extract<Constraint, { kind: Kind }>;

/** An element's list has an item for each value of the index, so most of them should be cases of their own. */
const MAX_ITEMS_PER_CASE = 8;

/** Larger ones could add up to a cost that is refused. */
const MAX_PRICE = 2 ** 30;

/** Leaves out what the domains settle, and the definitions of literals that nothing needs. */
class Planner {
  readonly domains: Domain[];
  readonly variables = new Set<Variable>();
  readonly statements: Statement[] = [];
  /** By their targets: those that only serve another of the same sign, as in a fold. */
  private readonly innerExtrema = new Map<Variable, Of<'extremum'>>();

  private uses: Map<Variable, number> | undefined;

  constructor(
    private readonly program: Program,
    private readonly observed: readonly Variable[],
  ) {
    this.domains = program.domains.slice();
  }

  plan(assumptions: readonly Literal[], whole: Sum | undefined): Plan {
    const { program, domains, variables, statements } = this;
    const optional = new Set<Constraint>();
    for (const [literal, meaning] of program.meanings) if (!program.holds(literal)) optional.add(meaning);
    for (const [literal, clauses] of program.conjunctions)
      if (sizeOf(domains[literal] as Domain) > 1) for (const clause of clauses) optional.add(clause);
    const needed = program.constraints.filter((each) =>
      each.kind === 'test' ? sizeOf(domains[each.literal] as Domain) === 1 : !optional.has(each),
    );
    const covered = new Set<Constraint>();
    const cost = whole && this.reduced(this.overCases(whole, covered));
    for (const [variable] of cost?.terms ?? []) variables.add(variable);
    for (const literal of assumptions) variables.add(Math.abs(literal));
    this.findInnerExtrema();
    for (const items of allDifferentIn(program, needed, covered)) this.distinct(TRUE, items);
    for (const shapes of disjointIn(program, needed, covered)) this.disjoint(shapes);
    for (const constraint of needed) if (!covered.has(constraint)) this.constraint(constraint);
    this.tour(needed);
    // It grows meanwhile.
    for (const variable of variables) {
      const test = program.tests.get(variable);
      if (test) this.constraint({ kind: 'test', literal: variable, ...test });
      const meanings = [program.meanings.get(variable), program.meanings.get(-variable)];
      for (const each of program.conjunctions.get(variable) ?? meanings)
        if (each && optional.has(each)) this.constraint(each);
    }
    return { domains, variables: [...variables], statements, assumptions, cost };
  }

  private state(kind: Statement['kind'], literals: readonly Literal[], sums: readonly Sum[] = []): void {
    for (const literal of literals) this.variables.add(Math.abs(literal));
    for (const { terms } of sums) for (const [variable] of terms) this.variables.add(variable);
    this.statements.push({ kind, literals, sums });
  }

  private constraint(constraint: Constraint): void {
    const { program } = this;
    switch (constraint.kind) {
      case 'clause': {
        const open = constraint.literals.filter((literal) => !program.holds(-literal));
        if (!open.some((literal) => program.holds(literal)) && !this.listsDomain(open)) this.state('or', open);
        return;
      }
      case 'test': {
        const { literal, variable, relation, value } = constraint;
        const sum: Sum = { terms: [[variable, 1]], constant: -value };
        this.linear(literal, sum, relation);
        if (relation === '=') this.linear(-literal, sum, '!=');
        else this.linear(-literal, { terms: [[variable, -1]], constant: value + 1 }, '<=');
        return;
      }
      case 'linear':
        this.linear(constraint.when, constraint.sum, constraint.relation);
        return;
      case 'distinct':
        this.distinct(constraint.when, constraint.items);
        return;
      case 'choice':
        this.choice(constraint);
        return;
      case 'product': {
        const operands = [constraint.target, ...constraint.factors];
        this.state(
          'product',
          [],
          operands.map((variable) => this.reduced(variableSum(variable))),
        );
        return;
      }
      case 'extremum':
        if (!this.innerExtrema.has(constraint.target)) this.extremum(constraint);
        return;
    }
  }

  /** Whether the literals test one variable for each of its values. */
  private listsDomain(literals: readonly Literal[]): boolean {
    const { tests } = this.program;
    const variable = tests.get(literals[0] as Literal)?.variable;
    if (variable === undefined) return false;
    const domain = this.domains[variable] as Domain;
    const isValue = (test?: Test): boolean =>
      test?.variable === variable && test.relation === '=' && has(domain, test.value);
    return new Set(literals.filter((literal) => isValue(tests.get(literal)))).size === sizeOf(domain);
  }

  /** With the variables that have one value moved into the constant. */
  private reduced(sum: Sum): Sum {
    const domainOf = (variable: Variable): Domain => this.domains[variable] as Domain;
    const terms = sum.terms.filter(([variable]) => sizeOf(domainOf(variable)) !== 1);
    if (terms.length === sum.terms.length) return sum;
    let { constant } = sum;
    for (const [variable, factor] of sum.terms)
      if (sizeOf(domainOf(variable)) === 1) constant = exact(constant + exact(factor * domainOf(variable).low));
    return { terms, constant };
  }

  /** With one variable at most, as most of CP-SAT's constraints want their operands. */
  private affine(whole: Sum): Sum {
    const sum = this.reduced(whole);
    if (sum.terms.length < 2) return sum;
    const named = variableSum(this.domains.push(rangeOf(this.domains, sum)) - 1);
    this.state('=', [], [difference(sum, named)]);
    return named;
  }

  private linear(when: Literal, whole: Sum, relation: Relation): void {
    const { program, domains } = this;
    if (program.holds(-when)) return;
    const sum = this.reduced(whole);
    const [{ low, high }, [term, other]] = [rangeOf(domains, sum), sum.terms];
    const missesZero =
      low > 0 || high < 0 || (term && !other && !has(domains[term[0]] as Domain, -sum.constant / term[1]));
    if (relation === '<=' ? high <= 0 : relation === '=' ? low === 0 && high === 0 : missesZero) return;
    const condition = program.holds(when) ? [] : [when];
    if (!term)
      this.state(
        'or',
        condition.map((literal) => -literal),
      );
    else if (condition.length > 0 || relation === '!=' || !this.isCountOfOne(sum, relation))
      this.state(relation, condition, [sum]);
  }

  /** States that at most or exactly one of some literals holds, if that is what the sum says. */
  private isCountOfOne({ terms, constant }: Sum, relation: '<=' | '='): boolean {
    if (!terms.every(([variable, factor]) => Math.abs(factor) === 1 && isBit(this.domains[variable] as Domain)))
      return false;
    for (const sign of relation === '=' ? [1, -1] : [1]) {
      const literals = terms.map(([variable, factor]) => sign * factor * variable);
      if (sign * constant - literals.filter((literal) => literal < 0).length !== -1) continue;
      this.state(relation === '=' ? 'exactlyOne' : 'atMostOne', literals);
      return true;
    }
    return false;
  }

  private distinct(when: Literal, items: readonly Sum[]): void {
    if (this.program.holds(when))
      this.state(
        'allDifferent',
        [],
        items.map((item) => this.reduced(item)),
      );
    else
      for (const [i, item] of items.entries())
        for (const other of items.slice(0, i)) this.linear(when, difference(item, other), '!=');
  }

  private choice(constraint: Of<'choice'>): void {
    const target = variableSum(constraint.target);
    const cases = this.openCasesOf(constraint);
    if (cases.length > 2 && this.isElement(target, cases)) return;
    if (cases.length !== 2 || cases[0]?.[0] !== -(cases[1]?.[0] as Literal))
      this.state(
        'exactlyOne',
        cases.map(([literal]) => literal),
      );
    if (cases.every(([, { terms }]) => terms.length === 0)) {
      const parts = cases.map(([literal, { constant }]) => [literalSum(literal), constant] as const);
      this.linear(TRUE, difference(combined(parts), target), '=');
    } else {
      for (const [literal, sum] of cases) this.linear(literal, difference(sum, target), '=');
    }
  }

  /** States an element, if all cases test one index for its values, but for a last that takes the rest. */
  private isElement(target: Sum, cases: Of<'choice'>['cases']): boolean {
    const tests = cases.map(([literal]) => this.program.tests.get(literal));
    const index = tests[0]?.variable ?? TRUE;
    const listed = new Map<number, Sum>();
    for (const [i, test] of tests.entries())
      if (test?.relation === '=' && test.variable === index) listed.set(test.value, cases[i]?.[1] as Sum);
      else if (i < cases.length - 1) return false;
    const domain = this.domains[index] as Domain;
    const length = domain.high - domain.low + 1;
    if (length > MAX_ITEMS_PER_CASE * cases.length) return false;
    const rest = listed.size < cases.length ? this.affine(cases.at(-1)?.[1] as Sum) : constantSum(0);
    const items = Array.from({ length }, (_, i) => this.affine(listed.get(domain.low + i) ?? rest));
    // Without a case for the rest, the index has none but the listed values.
    if (listed.size === cases.length && listed.size < sizeOf(domain))
      this.state(
        'or',
        cases.map(([literal]) => literal),
      );
    this.state('element', [], [scaled(variableSum(index), 1, -domain.low), this.reduced(target), ...items]);
    return true;
  }

  /** The constraints that mention it, and one more if a model needs its value. */
  private usesOf(variable: Variable): number {
    if (!this.uses) {
      this.uses = new Map(this.observed.map((each) => [each, 1]));
      for (const constraint of this.program.constraints)
        for (const each of variablesOf(constraint)) this.uses.set(each, (this.uses.get(each) ?? 0) + 1);
    }
    return this.uses.get(variable) ?? 0;
  }

  /**
   * Puts the cases of tables of numbers in the place of their results, which gives the relaxation and the search by
   * cores more to go by. A table that serves nothing else joins `covered`.
   */
  private overCases(cost: Sum, covered: Set<Constraint>): Sum {
    const factors = new Map(cost.terms);
    const parts: [Sum, number][] = [];
    for (const table of this.program.constraints) {
      const factor = table.kind === 'choice' && factors.get(table.target);
      if (!factor) continue;
      const cases = this.openCasesOf(table);
      if (!cases.every(([, { terms, constant }]) => terms.length === 0 && Math.abs(constant * factor) < MAX_PRICE))
        continue;
      factors.delete(table.target);
      for (const [literal, { constant }] of cases) parts.push([literalSum(literal), constant * factor]);
      if (this.usesOf(table.target) > 1) continue;
      covered.add(table);
      this.state(
        'exactlyOne',
        cases.map(([literal]) => literal),
      );
    }
    return combined([[{ terms: [...factors], constant: cost.constant }, 1], ...parts]);
  }

  private openCasesOf({ cases }: Of<'choice'>): Of<'choice'>['cases'] {
    return cases
      .filter(([literal]) => !this.program.holds(-literal))
      .map(([literal, sum]) => [literal, this.reduced(sum)]);
  }

  private findInnerExtrema(): void {
    const { constraints } = this.program;
    const extrema = new Map<Variable, Of<'extremum'>>();
    for (const each of constraints) if (each.kind === 'extremum') extrema.set(each.target, each);
    if (extrema.size < 2) return;
    for (const { sign, items } of extrema.values())
      for (const variable of items.map(loneVariableOf)) {
        const inner = extrema.get(variable);
        if (inner?.sign === sign && this.usesOf(variable) === 2 && !this.variables.has(variable))
          this.innerExtrema.set(variable, inner);
      }
  }

  private extremum({ target, sign, items }: Of<'extremum'>): void {
    const [all, operands] = [[...items], [variableSum(target)]];
    for (const item of all) {
      const inner = this.innerExtrema.get(loneVariableOf(item));
      if (inner) all.push(...inner.items);
      else operands.push(item);
    }
    this.state(
      'max',
      [],
      operands.map((operand) => scaled(this.reduced(operand), sign)),
    );
  }

  /** It follows from the rest, but is far easier to search by. */
  private tour(constraints: readonly Constraint[]): void {
    const groups = this.statements.flatMap(({ kind, literals }) => (kind === 'exactlyOne' ? [literals] : []));
    const legs = tourIn(this.program, constraints, groups);
    if (legs)
      this.state(
        'circuit',
        legs.map(([flag]) => flag),
        legs.flatMap(([, ...places]) => places.map(constantSum)),
      );
  }

  private disjoint(shapes: readonly Shape[]): void {
    const sums = shapes.flatMap(({ extents }) =>
      extents.flatMap(({ start, end, size }) => [variableSum(start), end, size].map((sum) => this.affine(sum))),
    );
    this.state(
      'disjoint',
      shapes.map(({ when }) => when),
      sums,
    );
  }
}

/** Zero, which is no variable, for any other sum. */
const loneVariableOf = ({ terms: [term, other], constant }: Sum): Variable =>
  term?.[1] === 1 && !other && constant === 0 ? term[0] : 0;

/** A model is read from the unknowns and from the `observed` variables, so those keep their definitions. */
export const planOf = (
  program: Program,
  assumptions: readonly Literal[],
  cost: Sum | undefined,
  observed: readonly Variable[],
): Plan => new Planner(program, observed).plan(assumptions, cost);
