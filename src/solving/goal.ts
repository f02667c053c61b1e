import type { Z3_goal, Z3_goal_prec } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Bool } from '../terms/bool';
import { requireIndex, times } from '../terms/checks';
import type { Context } from '../terms/context';
import type { Core } from '../terms/core';
import { type Formulas, flattenFormulas } from '../terms/logic-api';
import { Resource } from '../terms/resource';
import { translationTarget } from '../terms/translate';
import { Model } from './model';
import type { RunOptions } from './operation';
import type { ParamsLike } from './params';

/** The `Goal` constructor of a context. */
export interface GoalCtor<in out Name extends string> {
  /** An empty goal that keeps track of what the flags say, or the one behind a low-level handle. */
  new (models?: boolean | Z3_goal, unsatCores?: boolean, proofs?: boolean): Goal<Name>;
}

/** Formulas for tactics to transform. */
export class Goal<in out Name extends string = 'main'> extends Resource<Name, Z3_goal> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Goal';

  /** Adds formulas. A conjunction is split into its parts. */
  add(...formulas: Formulas<Name>[]): void {
    for (const formula of flattenFormulas(this.core, formulas)) Z3.goal_assert(this.core.ptr, this.ptr, formula.ptr);
  }

  /** How many formulas it has. */
  size(): number {
    return Z3.goal_size(this.core.ptr, this.ptr);
  }

  /** One formula. */
  get(i: number): Bool<Name> {
    return this.core.term(Z3.goal_formula(this.core.ptr, this.ptr, requireIndex(i, this.size())));
  }

  /** How many tactics have been applied to it. */
  depth(): number {
    return Z3.goal_depth(this.core.ptr, this.ptr);
  }

  /** Whether it contains `false`. */
  inconsistent(): boolean {
    return Z3.goal_inconsistent(this.core.ptr, this.ptr);
  }

  /** Whether tactics have approximated it, and in which direction. */
  precision(): Z3_goal_prec {
    return Z3.goal_precision(this.core.ptr, this.ptr);
  }

  /** Removes all formulas. */
  reset(): void {
    Z3.goal_reset(this.core.ptr, this.ptr);
  }

  /** How many subterms it has. */
  numExprs(): number {
    return Z3.goal_num_exprs(this.core.ptr, this.ptr);
  }

  /** Whether it is empty, and so shows the original satisfiable. */
  isDecidedSat(): boolean {
    return Z3.goal_is_decided_sat(this.core.ptr, this.ptr);
  }

  /** Whether it contains `false`, and so shows the original unsatisfiable. */
  isDecidedUnsat(): boolean {
    return Z3.goal_is_decided_unsat(this.core.ptr, this.ptr);
  }

  /** Turns a model of this goal into one of the goal that it came from. */
  convertModel(model: Model<Name>): Model<Name> {
    const { core } = this;
    return new Model(core, Z3.goal_convert_model(core.ptr, this.ptr, core.require(model, Model, 'a Model').ptr));
  }

  /** The conjunction of its formulas. */
  asExpr(): Bool<Name> {
    return this.size() === 1 ? this.get(0) : this.ctx.And(times(this.size(), (i) => this.get(i)));
  }

  /** The goal after the `simplify` tactic. */
  async simplify(params: ParamsLike<Name> = {}, options: RunOptions = {}): Promise<Goal<Name>> {
    return (await this.ctx.With('simplify', params).apply(this, options)).getSubgoal(0);
  }

  /** A copy in another context, or in the same one. */
  translate<Target extends string>(target: Context<Target>): Goal<Target> {
    const core = translationTarget(this.core, target);
    return new Goal(core, Z3.goal_translate(this.core.ptr, this.ptr, core.ptr));
  }

  /** The formulas in DIMACS form. They must be clauses. */
  dimacs(includeNames = true): string {
    return Z3.goal_to_dimacs_string(this.core.ptr, this.ptr, includeNames);
  }

  override toString(): string {
    return Z3.goal_to_string(this.core.ptr, this.ptr);
  }
}

/** @internal */
export function toGoal<Name extends string>(core: Core<Name>, value: Goal<Name> | Bool<Name>): Goal<Name> {
  if (value instanceof Goal) return core.own(value);
  const goal = new core.ctx.Goal();
  goal.add(value);
  return goal;
}
