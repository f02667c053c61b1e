import { type Entry, PUSH } from '../../journal/journal';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import { pace } from '../../lanes/pacing';
import type { Task } from '../../lanes/task';
import type { Ast, Core } from '../../terms';
import type { Applications } from '../integers/applications';
import { rangeOf } from '../integers/bounds';
import { boundByCases } from '../integers/disjunctions';
import { IntegerProblem } from '../integers/problem';
import {
  anyOf,
  type Domain,
  isBounded,
  type Literal,
  Refusal,
  refuse,
  type Sum,
  scaled,
  TRUE,
  type Variable,
} from '../integers/program';
import { type Plan, planOf, unboundedIn } from './plan';

export interface Request<in out Name extends string> {
  readonly core: Core<Name>;
  readonly terms: Applications;
  readonly changes: readonly Entry<Name>[];
  readonly assumptions: readonly Ast<Name>[];
  readonly cost?: Ast<Name>;
}

/** For the sums of a constraint and all domains together. CP-SAT adds two such numbers in 64 bits. */
const MAX_TOTAL = 2 ** 61;

/** The guess for a term whose unknowns have bounds, but which could be too large for one of its own. */
const WIDEST_GUESS = 2 ** 50;

/** Each takes in the bounds of the one before. */
const MAX_ROUNDS_OF_CASES = 20;

function requireRoom({ domains, variables, statements, cost }: Plan): void {
  const magnitudeOf = (variable: Variable): number => {
    const domain = domains[variable] as Domain;
    return isBounded(domain) ? Math.max(-domain.low, domain.high) : 0;
  };
  const reach = ({ terms, constant }: Sum): number =>
    terms.reduce((total, [variable, factor]) => total + Math.abs(factor) * magnitudeOf(variable), Math.abs(constant));
  const fits =
    variables.reduce((total, variable) => total + magnitudeOf(variable), 0) < MAX_TOTAL &&
    statements.every(({ kind, sums }) =>
      kind === 'product'
        ? reach(sums[1] as Sum) * reach(sums[2] as Sum) < MAX_TOTAL
        : sums.every((sum) => reach(sum) < MAX_TOTAL),
    );
  if (!fits) refuse('sums or products that could overflow 64 bits');
  // CP-SAT compares costs as doubles.
  if (cost && reach(cost) > 2 * WIDEST_GUESS) refuse('a cost of more than 51 bits');
}

/** One check as a program with all the bounds that can be proved. Scopes are plain assertions here. */
export class Formulation<in out Name extends string> {
  readonly problem: IntegerProblem<Name>;
  /** The assumptions and labels. */
  readonly suspects = new Map<Literal, Ast<Name>>();
  /** The numerator of the request's cost. */
  cost: Sum | undefined;
  denominator = 1;
  /** Undefined if the bounds alone show that there is no solution. */
  plan: Plan | undefined;
  private open: Literal[] = [];

  private constructor({ core, terms }: Request<Name>) {
    this.problem = new IntegerProblem(core, terms);
  }

  /** The suspects that are no facts become CP-SAT's assumptions. Undefined if the operation is stopped. */
  static *of<Name extends string>(
    request: Request<Name>,
    operation: Operation,
    isFact: (suspect: Ast<Name>) => boolean = () => true,
  ): Task<Formulation<Name> | undefined> {
    const formulation = new Formulation(request);
    const steps = formulation.read(request, isFact);
    do {
      if (!operation.blocks) yield* pace();
      yield* lanesOf(request.core).untilHomeIsIdle(operation);
      if (operation.stopped) return undefined;
    } while (!steps.next().done);
    return formulation;
  }

  get isBounded(): boolean {
    return !this.plan || unboundedIn(this.plan).length === 0;
  }

  /** What the bounds alone say of the cost. */
  get leastCost(): number {
    return this.cost ? rangeOf(this.problem.program.domains, this.cost).low : -Infinity;
  }

  /** From now on only cheaper solutions count, which may give more bounds. */
  requireCostBelow(limit: number): void {
    this.problem.program.linear(TRUE, scaled(this.cost as Sum, 1, 1 - limit), '<=');
    this.settle();
    this.replan();
  }

  /** How far from their known bounds to look for the integers that lack one: nearby first. */
  radii(): number[] {
    let total = 0;
    for (const each of this.problem.program.constraints)
      total += Math.abs(each.kind === 'test' ? each.value : each.kind === 'linear' ? each.sum.constant : 0);
    const near = Math.min(100 + 2 * total, 2 ** 40);
    return [near, Math.max(2 ** 8 * near, 2 ** 30)];
  }

  /** With guesses for the missing bounds. Undefined if it is plain that no solution keeps them, or they are too wide. */
  guessed(radius: number): Plan | undefined {
    const { bounds, program, flattener } = this.problem;
    const { unknowns } = flattener;
    const guess = (variables: readonly Variable[], reach: number): void => {
      for (const variable of variables) {
        const domain = program.domains[variable] as Domain;
        if (isBounded(domain)) continue;
        const [middle, { low, high }] = [anyOf(domain), domain];
        bounds.narrow(variable, {
          low: low > -Infinity ? low : Math.max(middle - reach, -2 * WIDEST_GUESS),
          high: high < Infinity ? high : Math.min(middle + reach, 2 * WIDEST_GUESS),
        });
      }
      bounds.settle();
    };
    return bounds.tentatively(() => {
      const loose = [...unknowns.looseCells.values()].flat().map(({ variable }) => variable);
      guess([...unknowns.variables(), ...loose], radius);
      guess([...program.domains.keys()].slice(1), WIDEST_GUESS);
      try {
        const plan = this.planned();
        return plan && unboundedIn(plan).length === 0 ? plan : undefined;
      } catch (error) {
        if (error instanceof Refusal) return undefined;
        throw error;
      }
    });
  }

  /** It pauses often. */
  private *read(
    { changes, assumptions, cost }: Request<Name>,
    isFact: (suspect: Ast<Name>) => boolean,
  ): Generator<void> {
    const { problem, suspects } = this;
    const { flattener, bounds } = problem;
    yield* problem.follow(
      0,
      changes.filter(({ kind }) => kind !== PUSH),
    );
    for (const [literal, suspect] of problem.assumed(assumptions)) if (suspect) suspects.set(literal, suspect);
    if (cost) [this.cost, this.denominator] = [flattener.sumOf(cost.ast), flattener.denominators.of(cost.ast)];
    const facts: Literal[] = [];
    for (const [literal, suspect] of suspects) (isFact(suspect) ? facts : this.open).push(literal);
    bounds.settle(facts);
    do {
      yield;
      this.settle();
    } while (!bounds.isEmpty && (flattener.unknowns.expandLookups() || flattener.unknowns.loosenLookups()));
    if (!bounds.isEmpty) flattener.unknowns.tieLooseCells();
    bounds.settle();
    yield;
    this.replan();
  }

  private settle(): void {
    const { program, bounds } = this.problem;
    const lacksBounds = (): boolean => program.domains.some((domain, variable) => variable > 0 && !isBounded(domain));
    bounds.settle();
    for (let round = 0; round < MAX_ROUNDS_OF_CASES && !bounds.isEmpty && lacksBounds(); round++) {
      const hasGained = boundByCases(program, bounds);
      bounds.settle();
      if (!hasGained) return;
    }
  }

  private replan(): void {
    this.plan = this.planned();
  }

  private planned(): Plan | undefined {
    if (this.problem.isContradictory) return undefined;
    const { program, flattener } = this.problem;
    const indices = [...flattener.unknowns.looseCells.values()].flat().flatMap((cell) => cell.indices);
    const observed = indices.flatMap(({ terms }) => terms.map(([variable]) => variable));
    const plan = planOf(program, this.open, this.cost, observed);
    requireRoom(plan);
    return plan;
  }
}
