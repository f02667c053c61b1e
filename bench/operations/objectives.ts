/** Optimize. */
import type { Context } from 'z3-native';
import { expectAnswer, newContext, type Operations, on, times } from './operation';

const empty = ({ Optimize, Bool, Int }: Context, n: number) => ({
  optimize: new Optimize(),
  ps: Bool.vector('p', n),
  xs: Int.vector('x', n),
});

function grouped(ctx: Context, n: number) {
  const { optimize, ps } = empty(ctx, n);
  for (const [i, p] of ps.entries()) optimize.addSoft(p, 1, i);
  return optimize;
}

async function checked(ctx: Context, n: number) {
  const optimize = grouped(ctx, n);
  await expectAnswer(optimize.check(), 'sat');
  return optimize;
}

export const objectives: Operations = {
  'objectives, and the handle of each': [
    500,
    on(empty, ({ optimize, xs }) => xs.map((x) => optimize.objective(optimize.minimize(x)).term)),
  ],
  'soft constraints between assertions': [
    1000,
    on(empty, ({ optimize, ps }) => ps.map((p) => [optimize.add(p), optimize.addSoft(p)])),
  ],
  'soft constraints, and the handle of each': [
    500,
    on(empty, ({ optimize, ps }) => ps.map((p) => optimize.objective(optimize.addSoft(p)))),
  ],
  'soft groups': [1000, (ctx, n) => () => grouped(ctx, n)],
  'a soft group in a scope, over many': [
    500,
    on(grouped, (optimize, _, n) =>
      times(n, () => [optimize.push(), optimize.objective(optimize.addSoft(true, 1, 'last')), optimize.pop()]),
    ),
  ],
  '`minmax`': [2000, on(empty, ({ optimize, xs }) => optimize.minmax(xs))],
  'a check with many soft constraints': [
    300,
    on(empty, async ({ optimize, ps }) => {
      for (const p of ps) optimize.addSoft(p);
      await expectAnswer(optimize.check(), 'sat');
      return [optimize.objective(0).cost(), optimize.objective(0).satisfied()];
    }),
  ],
  'a check with many groups': [
    30,
    on(grouped, (optimize) => expectAnswer(optimize.check(), 'sat')),
    'Z3 solves once for each group',
  ],
  'bounds and cost of each group': [
    50,
    on(checked, (optimize, _, n) =>
      times(n, (i) => [optimize.objective(i).value(), optimize.objective(i).cost(), optimize.getLower(i)]),
    ),
  ],
  '`toSmtlib2` and back, `translate`': [
    300,
    on(grouped, (optimize, { Optimize }) => [
      new Optimize().fromString(optimize.toSmtlib2()),
      optimize.translate(newContext()),
    ]),
  ],
  'printing, `objectives`': [300, on(grouped, (optimize) => [`${optimize}`, optimize.objectives()])],
};
