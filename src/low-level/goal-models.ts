/** Lets `goal_convert_model` take a model of a goal's formulas as the high level shows them. */
import type { Z3_goal, Z3_model } from './generated/z3-types';

export interface Renaming {
  hideInModel(model: Z3_model): Z3_model;
}

const renamings = new Map<Z3_goal, WeakRef<Renaming>>();
const abandoned = new FinalizationRegistry<Z3_goal>((goal) => renamings.delete(goal));

/** It lasts as long as `renaming`. */
export function noteRenaming(goal: Z3_goal, renaming: Renaming): void {
  renamings.set(goal, new WeakRef(renaming));
  abandoned.register(renaming, goal);
}

export function modelForGoal(goal: Z3_goal, model: Z3_model): Z3_model {
  return renamings.get(goal)?.deref()?.hideInModel(model) ?? model;
}
