/** Goals and tactics. */
import type { Context, Goal } from 'z3-native';
import { newContext, type Operations, on, times, whole } from './operation';

function goalOf({ Goal, Bool, Or }: Context, n: number): Goal {
  const goal = new Goal();
  for (let i = 0; i < n; i++) goal.add(Or(Bool.const(`a${i}`).and(Bool.const(`b${i}`)), Bool.const(`c${i}`)));
  return goal;
}

/** It has symbols that the tactic has made up. */
const inClauses = async (ctx: Context, n: number): Promise<Goal> =>
  (await ctx.With('tseitin-cnf', { distributivity: false }).apply(goalOf(ctx, n))).getSubgoal(0);

export const goals: Operations = {
  '`add`': [1000, whole(goalOf)],
  'a tactic': [300, whole(inClauses)],
  '`get` of each formula': [200, on(inClauses, (goal) => times(goal.size(), (i) => goal.get(i)))],
  '`add` and `get` in turn, after a tactic': [
    100,
    on(inClauses, (goal, { Bool }, n) => Bool.vector('q', n).map((q) => [goal.add(q), goal.get(goal.size() - 1)])),
  ],
  'printing, `dimacs`, `translate`': [
    200,
    on(inClauses, (goal) => [`${goal}`, goal.dimacs(), goal.translate(newContext())]),
  ],
  '`convertModel`': [200, on(inClauses, (goal, { Model }) => goal.convertModel(new Model()))],
  'many subgoals': [
    200,
    whole(async ({ Tactic, Or, Bool }, n) => {
      const result = await new Tactic('split-clause').apply(Or(Bool.vector('p', n)));
      return times(result.length(), (i) => result.getSubgoal(i).asExpr());
    }),
  ],
  'a long `AndThen`': [
    100,
    whole(({ AndThen, Bool }, n) => AndThen('skip', 'skip', ...times(n, () => 'skip')).apply(Bool.val(true))),
  ],
};
