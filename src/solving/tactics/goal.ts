import type { RunOptions } from '../../lanes/operation';
import { Z3Error } from '../../low-level/errors';
import type { Z3_ast, Z3_context, Z3_goal, Z3_goal_prec } from '../../low-level/generated/z3-types';
import { modelForGoal, noteRenaming } from '../../low-level/goal-models';
import { Z3 } from '../../low-level/z3';
import { completeDatatypes } from '../../models/completion';
import { Model } from '../../models/model';
import { toDimacs } from '../../smtlib/writing/dimacs';
import type { Bool, Context, Core } from '../../terms';
import type { ParamsLike } from '../../terms/core/params';
import { Resource } from '../../terms/core/resource';
import { translateGoal } from '../../terms/core/translate-objects';
import { requireIndex, times } from '../../terms/guards/checks';
import { type Formulas, flattenFormulas } from '../../terms/logic/logic-api';
import { Auxiliaries } from './auxiliaries';

/** The `Goal` constructor of a context. */
export interface GoalCtor<in out Name extends string> {
  /** An empty goal that keeps track of what the flags say, or the one behind a low-level handle. */
  new (models?: boolean | Z3_goal, unsatCores?: boolean, proofs?: boolean): Goal<Name>;
}

/**
 * What a goal that tactics have made must know of its past.
 * @internal
 */
export interface Descent<in out Name extends string> {
  readonly auxiliaries: Auxiliaries<Name>;
  /** What a converted model must satisfy. */
  readonly original: Bool<Name> | undefined;
  /** In a deterministic context, where its lane's count of fresh symbols ended. Otherwise 0. */
  readonly freshCounter: number;
}

/** Formulas for tactics to transform. */
export class Goal<in out Name extends string = 'main'> extends Resource<Name, Z3_goal> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Goal';
  /** @internal */
  descent: Descent<Name>;
  /**
   * Its formulas as users see them, and the originals, which this keeps alive.
   * @internal
   */
  readonly shown = new Map<Z3_ast, [shown: Bool<Name>, held: Bool<Name>]>();

  /** @internal */
  constructor(core: Core<Name>, handle: Z3_goal, descent?: Descent<Name>) {
    super(core, handle);
    this.descent = descent ?? { auxiliaries: new Auxiliaries(core), original: undefined, freshCounter: 0 };
    if (!this.descent.auxiliaries.isEmpty) noteRenaming(handle, this.descent.auxiliaries);
  }

  /** Adds formulas. A conjunction is split into its parts. */
  add(...formulas: Formulas<Name>[]): void {
    const handles = flattenFormulas(this.core, formulas).map(({ ptr }) => ptr);
    for (const handle of this.descent.auxiliaries.hide(handles)) Z3.goal_assert(this.core.ptr, this.ptr, handle);
  }

  /** How many formulas it has. */
  size(): number {
    return Z3.goal_size(this.core.ptr, this.ptr);
  }

  /** One formula. */
  get(i: number): Bool<Name> {
    const { core, descent, shown } = this;
    const handle = Z3.goal_formula(core.ptr, this.ptr, requireIndex(i, this.size()));
    if (descent.auxiliaries.isEmpty) return core.term(handle);
    if (!shown.has(handle)) {
      // Formulas share subterms, so this one's unseen neighbours are rebuilt with it.
      const unseen = [handle];
      for (const step of [-1, 1]) {
        for (let k = i + step; k >= 0 && k < this.size(); k += step) {
          const formula = Z3.goal_formula(core.ptr, this.ptr, k);
          if (shown.has(formula)) break;
          unseen.push(formula);
        }
      }
      for (const [k, formula] of descent.auxiliaries.show(unseen).entries())
        shown.set(unseen[k] as Z3_ast, [core.term(formula), core.term(unseen[k] as Z3_ast)]);
    }
    return shown.get(handle)?.[0] as Bool<Name>;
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
    this.descent = { ...this.descent, original: undefined };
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

  /** Turns a model of this goal into one of the goal that it came from. It throws if Z3 cannot. */
  convertModel(model: Model<Name>): Model<Name> {
    const { core } = this;
    const given = core.require(model, Model, 'a Model').translate(core.ctx);
    const { original } = this.descent;
    if (original) completeDatatypes(core, given.ptr, original.ptr);
    const converted = new Model(core, Z3.goal_convert_model(core.ptr, this.ptr, modelForGoal(this.ptr, given.ptr)));
    const { isTrue, isFalse } = core.ctx;
    if (original && isFalse(converted.eval(original)) && isTrue(given.eval(this.asExpr(), true)))
      throw new Z3Error('Z3 cannot turn this model into one of the original goal', { code: 'unsupported' });
    return converted;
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
    const [core, handle] = translateGoal(this.core, this.ptr, target);
    const { auxiliaries, original, freshCounter } = this.descent;
    return new Goal(core, handle, {
      auxiliaries: auxiliaries.translate(target),
      original: original?.translate(target) as Bool<Target> | undefined,
      freshCounter,
    });
  }

  /** The formulas in DIMACS form. They must be clauses of Boolean constants. */
  dimacs(includeNames = true): string {
    return toDimacs([this.asExpr()], includeNames);
  }

  override toString(): string {
    const { ptr } = this.core;
    if (this.descent.auxiliaries.isEmpty) return Z3.goal_to_string(ptr, this.ptr);
    const copy = Z3.goal_translate(ptr, this.ptr, ptr);
    Z3.goal_reset(ptr, copy);
    Z3.goal_assert(ptr, copy, this.asExpr().ptr);
    return Z3.goal_to_string(ptr, copy);
  }
}

/**
 * The formulas as Z3 has them.
 * @internal
 */
export function formulasOfGoal(context: Z3_context, goal: Z3_goal): Z3_ast[] {
  return times(Z3.goal_size(context, goal), (i) => Z3.goal_formula(context, goal, i));
}

/** @internal */
export function toGoal<Name extends string>(core: Core<Name>, value: Goal<Name> | Bool<Name>): Goal<Name> {
  if (value instanceof Goal) return core.own(value);
  const goal = new core.ctx.Goal();
  goal.add(value);
  return goal;
}
