import type { Arith } from 'z3-native';
import { at, cell, grid, type Problems, pairsOf, Random, times, transposed, windows } from '../problem';
import { intIn, weighted } from './habits';

export const schedules: Problems = {
  'shift roster'(ctx) {
    const solver = new ctx.Solver();
    const nurses = times(14, (nurse) => grid(28, 3, (day, shift) => ctx.Bool.const(`on_${nurse}_${day}_${shift}`)));
    for (const candidates of transposed(nurses.map((days) => days.flat()))) solver.add(weighted(ctx, candidates).eq(3));
    for (const days of nurses) {
      solver.add(weighted(ctx, days.flat()).eq(18));
      for (const shifts of days) solver.add(weighted(ctx, shifts).le(1));
      for (const run of windows(days, 6)) solver.add(weighted(ctx, run.flat()).le(5));
      for (const two of windows(days, 2)) solver.add(ctx.Implies(cell(two, 0, 2), ctx.Not(cell(two, 1, 0))));
    }
    return solver;
  },

  'job shop'({ Optimize, Int, Or }) {
    const [optimize, random, makespan] = [new Optimize(), new Random('job shop'), Int.const('makespan')];
    const jobs = grid(10, 10, (job, machine) => {
      const begin = Int.const(`begin_${job}_${machine}`);
      return { begin, finish: begin.add(random.between(1, 99)) };
    });
    for (const tasks of jobs) {
      const route = random.shuffled(tasks);
      const begins: Arith[] = [...route.map(({ begin }) => begin), makespan];
      optimize.add(at(begins, 0).ge(0), ...route.map(({ finish }, i) => at(begins, i + 1).ge(finish)));
    }
    for (const tasks of transposed(jobs))
      for (const [a, b] of pairsOf(tasks)) optimize.add(Or(a.finish.le(b.begin), b.finish.le(a.begin)));
    optimize.add(makespan.le(10_000));
    optimize.minimize(makespan);
    return optimize;
  },

  'travelling salesman'(ctx) {
    const [optimize, random, count] = [new ctx.Optimize(), new Random('salesman'), 12];
    const towns = times(count, (id) => ({
      id,
      x: random.between(0, 99),
      y: random.between(0, 99),
      visit: intIn(optimize, `visit_${id}`, 0, count - 1),
    }));
    const roads = pairsOf(towns)
      .flatMap((pair) => [pair, [pair[1], pair[0]] as const])
      .map(([from, to]) => ({ from, to, used: ctx.Bool.const(`road_${from.id}_${to.id}`) }));
    const usedOf = (some: typeof roads) => some.map(({ used }) => used);
    for (const town of towns)
      for (const end of ['from', 'to'] as const)
        optimize.add(weighted(ctx, usedOf(roads.filter((road) => road[end] === town))).eq(1));
    for (const { from, to, used } of roads) if (to.id > 0) optimize.add(used.implies(to.visit.eq(from.visit.add(1))));
    optimize.add(at(towns, 0).visit.eq(0));
    const lengths = roads.map(({ from, to }) => Math.round(Math.hypot(from.x - to.x, from.y - to.y)));
    optimize.minimize(weighted(ctx, usedOf(roads), (i) => at(lengths, i)));
    return optimize;
  },
};
