import { at, type Problems, Random, times, total } from '../problem';
import { intIn, weighted } from './habits';

export const choices: Problems = {
  knapsack(ctx) {
    const [optimize, random, packed] = [new ctx.Optimize(), new Random('knapsack'), ctx.Bool.vector('packed', 40)];
    const sizes = packed.map(() => random.between(20, 99));
    optimize.add(weighted(ctx, packed, (i) => at(sizes, i)).le(1100));
    optimize.maximize(weighted(ctx, packed, (i) => at(sizes, i) + random.between(-15, 15)));
    return optimize;
  },

  assignment({ Optimize, Distinct, Sum, If }) {
    const [optimize, random] = [new Optimize(), new Random('assignment')];
    const jobs = times(15, (worker) => intIn(optimize, `job_${worker}`, 1, 15));
    optimize.add(Distinct(jobs));
    optimize.minimize(Sum(jobs.flatMap((job) => times(15, (k) => If(job.eq(k + 1), random.between(1, 99), 0)))));
    return optimize;
  },

  'fewest button presses'({ Optimize, Int, Sum }) {
    const [optimize, random] = [new Optimize(), new Random('buttons')];
    const buttons = Int.vector('presses', 13).map((presses) => ({ presses, planted: random.between(0, 40) }));
    optimize.add(buttons.map(({ presses }) => presses.ge(0)));
    times(10, (counter) => {
      const raising = buttons.filter((_, i) => random.chance(50) || i === counter);
      optimize.add(Sum(raising.map(({ presses }) => presses)).eq(total(raising.map(({ planted }) => planted))));
    });
    optimize.minimize(Sum(buttons.map(({ presses }) => presses)));
    return optimize;
  },
};
