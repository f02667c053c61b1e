import { solverStrategy } from '../../engines/z3/solver-calls';
import { parallelTactics, refuseIfDeterministic } from '../../lanes/determinism';
import { lanesOf } from '../../lanes/lanes';
import type { RunOptions } from '../../lanes/operation';
import type { Z3_apply_result, Z3_tactic } from '../../low-level/generated/z3-types';
import { Held } from '../../low-level/lifetime';
import { steps, Z3 } from '../../low-level/z3';
import type { Bool, Context, Core } from '../../terms';
import { ParamDescrs, type ParamsLike } from '../../terms/core/params';
import { inspection } from '../../terms/core/resource';
import { requireIndex, times } from '../../terms/guards/checks';
import type { Solver } from '../solver/solver';
import { formulasOfGoal, Goal, toGoal } from './goal';
import { combine, paramsPart, Rebuildable } from './rebuildable';

/** The `Tactic` constructor of a context. */
export interface TacticCtor<in out Name extends string> {
  /** One of `tactics()`, or the one behind a low-level handle. */
  new (name: string | Z3_tactic): Tactic<Name>;
}

/** A transformation of a goal into subgoals, one of which is satisfiable exactly if the goal is. */
export class Tactic<in out Name extends string = 'main'> extends Rebuildable<Name, Z3_tactic> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Tactic';

  /** Applies the tactic on a thread. It rejects if the tactic fails or is stopped. */
  async apply(goal: Goal<Name> | Bool<Name>, options: RunOptions = {}): Promise<ApplyResult<Name>> {
    const { core, factory } = this;
    const tactic = new Held(this.ptr);
    // A copy: the goal may change while this waits for a lane.
    const input = toGoal(core, goal).translate(core.ctx);
    const { auxiliaries, original = input.asExpr(), freshCounter } = input.descent;
    // Taken now, so that names do not depend on which of several applications ends first.
    const suffix = core.freshNames.next('');
    return lanesOf(core).run(options, factory ? 'lane' : 'home', (lane) => {
      const { context } = lane;
      lane.countFreshFrom(freshCounter);
      const result = steps.tactic_apply(
        context,
        factory?.(context) ?? tactic.ptr,
        Z3.goal_translate(core.ptr, input.ptr, context),
      );
      return (outcome) => {
        const handles = times(Z3.apply_result_get_num_subgoals(context, outcome.get(result)), (i) =>
          lane.export(Z3.goal_translate, Z3.apply_result_get_subgoal(context, outcome.get(result), i)),
        );
        const made = handles.flatMap((handle) => formulasOfGoal(core.ptr, handle));
        const descent = {
          auxiliaries: auxiliaries.extended(formulasOfGoal(core.ptr, input.ptr), made, suffix),
          original,
          freshCounter: lane.shieldedFreshCounter(),
        };
        const subgoals = handles.map((handle) => new Goal(core, handle, descent));
        return new ApplyResult(core, subgoals, () => Z3.tactic_applySync(core.ptr, tactic.ptr, input.ptr));
      };
    });
  }

  /** A solver that runs this tactic at each check. */
  solver(): Solver<Name> {
    const { core, factory } = this;
    if (!factory) return new core.ctx.Solver(Z3.mk_solver_from_tactic(core.ptr, this.ptr));
    const solver = new core.ctx.Solver({ backend: 'z3' });
    const strategy = solverStrategy((context) => Z3.mk_solver_from_tactic(context, factory(context)));
    solver.driver.setStrategy({ ...strategy, lacksCores: true });
    return solver;
  }

  /** Describes its parameters. */
  help(): string {
    return Z3.tactic_get_help(this.core.ptr, this.ptr);
  }

  /** Its parameters. */
  paramDescrs(): ParamDescrs<Name> {
    return new ParamDescrs(this.core, Z3.tactic_get_param_descrs(this.core.ptr, this.ptr));
  }

  /** This tactic with parameters. */
  usingParams(params: ParamsLike<Name>): Tactic<Name> {
    const { core } = this;
    return combine(
      Tactic<Name>,
      core,
      [this, paramsPart(core, params, this.paramDescrs().ptr)],
      Z3.tactic_using_params,
    );
  }
}

/** The subgoals that a tactic has made. `result[i]` is `result.getSubgoal(i)`. */
export class ApplyResult<in out Name extends string = 'main'> implements Iterable<Goal<Name>> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'ApplyResult';
  /** One subgoal. */
  [index: number]: Goal<Name>;
  /** @internal */
  atHome: Held<Z3_apply_result> | undefined;

  /** @internal */
  constructor(
    /** @internal */ readonly core: Core<Name>,
    /** @internal */ readonly subgoals: readonly Goal<Name>[],
    /** @internal */ readonly applyAtHome: () => Z3_apply_result,
  ) {
    Object.assign(this, subgoals);
  }

  /** The context that it belongs to. */
  get ctx(): Context<Name> {
    return this.core.ctx;
  }

  /** The handle, for the low-level API. Z3 cannot copy a result, so the first read applies the tactic again, blocking. */
  get ptr(): Z3_apply_result {
    this.atHome ??= new Held(this.applyAtHome());
    return this.atHome.ptr;
  }

  /** How many subgoals there are. */
  length(): number {
    return this.subgoals.length;
  }

  /** One subgoal. */
  getSubgoal(i: number): Goal<Name> {
    return this.subgoals[requireIndex(i, this.length())] as Goal<Name>;
  }

  /** The subgoals. */
  [Symbol.iterator](): Iterator<Goal<Name>> {
    return this.subgoals[Symbol.iterator]();
  }

  /** The disjunction of the subgoals. */
  asExpr(): Bool<Name> {
    return this.length() === 1 ? this.getSubgoal(0).asExpr() : this.ctx.Or(this.subgoals.map((goal) => goal.asExpr()));
  }

  /** The subgoals as an s-expression. */
  toString(): string {
    return `(goals\n${this.subgoals.map((goal) => `${goal}\n`).join('')})`;
  }

  /** @internal */
  [inspection](): string {
    return this.toString();
  }
}

/** @internal */
export function toTactic<Name extends string>(core: Core<Name>, value: unknown): Tactic<Name> {
  if (parallelTactics.has(value as string)) refuseIfDeterministic(core, `the tactic '${value}'`);
  if (typeof value === 'string') return combine(Tactic<Name>, core, [], (context) => Z3.mk_tactic(context, value));
  return core.require(value, Tactic, 'a Tactic or the name of one') as Tactic<Name>;
}
