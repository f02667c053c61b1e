import type { Arith } from 'z3-native';
import { at, grid, type Problems, pairsOf, Random, times, windows } from '../problem';

export const routes: Problems = {
  'delivery round'({ Optimize, Int, Array: Arr, Distinct, And }) {
    const [optimize, random, count] = [new Optimize(), new Random('delivery'), 7];
    const minutes = Arr.const('minutes', Int.sort(), Int.sort());
    grid(count, count, (from, to) => optimize.add(minutes.select(from * count + to).eq(random.between(5, 60))));
    const stops = Int.vector('stop', count);
    optimize.add(And(stops.flatMap((stop) => [stop.gt(-1), stop.lt(count)])), Distinct(stops), at(stops, 0).eq(0));
    const legs = windows([...stops, at(stops, 0)], 2).map(
      (leg): Arith => minutes.select(at(leg, 0).mul(count).add(at(leg, 1))),
    );
    optimize.minimize(legs.reduce((sum, leg) => sum.add(leg)));
    return optimize;
  },

  'depots for customers'({ Optimize, Int, Bool, If, AtMost, Sum }) {
    const [optimize, random, open] = [new Optimize(), new Random('depots'), Bool.vector('depot', 16)];
    const costs = times(24, () => {
      const offers = open.map((depot) => ({ depot, cost: random.between(1, 50) })).sort((a, b) => b.cost - a.cost);
      return offers.reduce((dearer: Arith, { depot, cost }) => If(depot, cost, dearer), Int.val(100));
    });
    optimize.add(AtMost(open, 4));
    optimize.minimize(Sum(costs));
    return optimize;
  },

  'jugs, step by step'({ Solver, Int, And, Or, If }) {
    const [solver, capacities, steps] = [new Solver(), [24, 13, 11], 9];
    const states = grid(steps + 1, 3, (step, jug) => Int.const(`litres${step}_${jug}`));
    const moves = pairsOf([0, 1, 2]).flatMap(([a, b]) => [[a, b] as const, [b, a] as const]);
    solver.add(at(states, 0).map((litres, jug) => litres.eq(jug === 0 ? 24 : 0)));
    for (const two of windows(states, 2)) {
      const [now, next] = [at(two, 0), at(two, 1)];
      const pourings = moves.map(([from, to]) => {
        const room = Int.val(at(capacities, to)).sub(at(now, to));
        const poured = If(at(now, from).lt(room), at(now, from), room);
        const after = now.map((litres, jug) =>
          jug === from ? litres.sub(poured) : jug === to ? litres.add(poured) : litres,
        );
        return And(next.map((litres, jug) => litres.eq(at(after, jug))));
      });
      solver.add(Or(pourings));
    }
    return { solver, questions: states.map((state) => ({ adding: [at(state, 1).eq(7)] })) };
  },
};
