import { type Entry, type Journal, PUSH } from '../../journal/journal';
import { aimsOf } from '../../journal/objectives';
import type { Z3_optimize } from '../../low-level/generated/z3-types';
import type { Ast, Core } from '../../terms';
import { Applications } from './applications';
import { Bounds, variablesOf } from './bounds';
import { Flattener } from './flattening';
import {
  type Constraint,
  combined,
  type Domain,
  exact,
  type Literal,
  Program,
  refuse,
  type Sum,
  scaled,
  sizeOf,
  TRUE,
  type Variable,
} from './program';

/** A solver's journal as a program, kept up to date from check to check. */
export class IntegerProblem<in out Name extends string> {
  readonly program: Program;
  readonly flattener: Flattener;
  readonly bounds: Bounds;
  /** For each open scope, the literal that switches its assertions on, and its labels. */
  private readonly scopes: { readonly guard: Literal; readonly labels: [Literal, Ast<Name>][] }[] = [
    { guard: TRUE, labels: [] },
  ];
  /** Assumed literals from which bounds were drawn. The program holds only while they are assumed. */
  premises: readonly Literal[] = [];
  private checked = 0;

  constructor(core: Core<Name>, terms = new Applications(core.ptr)) {
    this.program = new Program(terms.isForPropagators);
    this.bounds = new Bounds(this.program);
    this.flattener = new Flattener(terms, this.program);
  }

  get isContradictory(): boolean {
    return this.bounds.isEmpty;
  }

  /** Other changes, such as hints and objectives, say nothing about what can hold. It pauses after each assertion. */
  *follow(pops: number, changes: readonly Entry<Name>[]): Generator<void> {
    const { program, flattener, scopes } = this;
    for (const { guard } of scopes.splice(scopes.length - pops)) program.clause([-guard]);
    for (const { kind, asts } of changes) {
      const [{ guard, labels }, [formula, label]] = [scopes.at(-1) as (typeof scopes)[0], asts];
      if (kind === PUSH) scopes.push({ guard: program.boolean(), labels: [] });
      if (kind === 'assert') for (const { ast } of asts) yield flattener.assert(ast, guard);
      if (kind !== 'track' || !formula || !label) continue;
      const literal = flattener.assumption(label.ast);
      flattener.assert(formula.ast, program.all([guard, literal]));
      labels.push([literal, label]);
    }
  }

  /** Each objective as a sum to be minimized. */
  costsOf(journal: object): Sum[] {
    const { flattener } = this;
    return aimsOf(journal as Journal<Name, Z3_optimize>).map(({ term, soft, head }) => {
      if (term) return scaled(flattener.sumOf(term.ast), head.direction === 'maximize' ? -1 : 1);
      return combined(
        soft.map(({ formula, weight }) => {
          if (weight.denominator !== 1n) refuse('weights that are fractions');
          return [scaled(flattener.sumOf(formula.ast), -1, 1), exact(Number(weight.numerator))];
        }),
      );
    });
  }

  /** The literals that a check must assume, each with what stands for it in a core. */
  assumed(assumptions: readonly Ast<Name>[]): Map<Literal, Ast<Name> | undefined> {
    return new Map([
      ...this.scopes.map(({ guard }) => [guard, undefined] as const),
      ...this.scopes.flatMap(({ labels }) => labels),
      ...assumptions.map((each) => [this.flattener.assumption(each.ast), each] as const),
    ]);
  }

  /** Finds bounds for all new variables, if need be from what is assumed. It throws if some have none. */
  bound(assumed: readonly Literal[]): void {
    if (this.settle([])) return;
    this.premises = assumed;
    if (!this.settle(assumed)) refuse('integers without bounds');
  }

  private settle(facts: readonly Literal[]): boolean {
    const { bounds, program, flattener } = this;
    bounds.settle(facts);
    while (!bounds.isEmpty && flattener.unknowns.expandLookups()) bounds.settle();
    if (bounds.isEmpty) return true;
    const isBounded = (variable: Variable): boolean => sizeOf(program.domains[variable] as Domain) < Infinity;
    for (; this.checked < program.constraints.length; this.checked++)
      if (!variablesOf(program.constraints[this.checked] as Constraint).every(isBounded)) return false;
    return flattener.unknowns.isComplete;
  }
}
