import type { Arith } from 'z3-native';
import { at, grid, type Problems, Random, times, total, transposed, windows } from '../problem';

export const factory: Problems = {
  'car sequencing'({ Solver, Int, Bool, Function: Fun, Or, If, Sum, AtMost }) {
    const [solver, random, cars] = [new Solver(), new Random('cars'), 35];
    const stations = [
      { name: 'sunroof', most: 1, among: 2 },
      { name: 'radio', most: 2, among: 3 },
      { name: 'towbar', most: 1, among: 3 },
      { name: 'leather', most: 2, among: 5 },
      { name: 'camera', most: 1, among: 5 },
    ];
    // The orders come from a sequence that the stations can keep up with.
    const orders = transposed(
      stations.map(({ most, among }) => {
        const fitted: number[] = [];
        while (fitted.length < cars) fitted.push(total(fitted.slice(1 - among)) < most && random.chance(75) ? 1 : 0);
        return fitted;
      }),
    ).map((options) => options.join(''));
    const [models, line] = [[...new Set(orders)].sort(), Int.vector('car', cars)];
    for (const car of line) solver.add(Or(models.map((_, model) => car.eq(model))));
    for (const [model, options] of models.entries()) {
      const ordered = orders.filter((order) => order === options).length;
      solver.add(Sum(line.map((car) => If(car.eq(model), 1, 0))).eq(ordered));
    }
    for (const [i, { name, most, among }] of stations.entries()) {
      const has = Fun.declare(name, Int.sort(), Bool.sort());
      solver.add(models.map((options, model) => has.call(model).eq(options[i] === '1')));
      const busy = line.map((car) => has.call(car));
      for (const run of windows(busy, among)) solver.add(AtMost(run, most));
    }
    return solver;
  },

  'production lots'({ Optimize, Int, If, Sum }) {
    const [optimize, random, products, months] = [new Optimize(), new Random('lots'), 3, 8];
    const made = grid(products, months, (product, month) => Int.const(`made_${product}_${month}`));
    const costs: Arith[] = [];
    for (const [product, batches] of made.entries()) {
      const [setup, storage] = [10 * random.between(10, 30), random.between(1, 4)];
      let carried: Arith = Int.val(0);
      for (const [month, batch] of batches.entries()) {
        const stock = Int.const(`stock_${product}_${month}`);
        optimize.add(batch.ge(0), stock.ge(0), stock.eq(carried.add(batch).sub(random.between(10, 50))));
        costs.push(If(batch.gt(0), setup, 0), stock.mul(storage));
        carried = stock;
      }
    }
    for (const batches of transposed(made)) optimize.add(Sum(batches).le(50 * products));
    optimize.minimize(Sum(costs));
    return optimize;
  },

  'cutting stock'({ Optimize, Int, Sum }) {
    const [optimize, random, roll] = [new Optimize(), new Random('rolls'), 250];
    const widths = times(6, () => random.between(40, 120));
    const patternsFrom = (i: number, room: number): number[][] => {
      if (i === widths.length) return room < Math.min(...widths) ? [[]] : [];
      return times(Math.floor(room / at(widths, i)) + 1, (pieces) =>
        patternsFrom(i + 1, room - pieces * at(widths, i)).map((rest) => [pieces, ...rest]),
      ).flat();
    };
    const patterns = patternsFrom(0, roll);
    const rolls = Int.vector('rolls', patterns.length);
    for (const count of rolls) optimize.add(count.ge(0));
    for (const pieces of transposed(patterns))
      optimize.add(Sum(rolls.map((count, i) => count.mul(at(pieces, i)))).ge(random.between(20, 120)));
    optimize.minimize(Sum(rolls));
    return optimize;
  },
};
