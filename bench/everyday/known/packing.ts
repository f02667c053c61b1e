import { at, grid, type Problems, pairsOf, Random, times, total, transposed } from '../problem';

export const packing: Problems = {
  'bin packing'({ Solver, Int, Or }) {
    const [solver, random, bins] = [new Solver(), new Random('bins'), 5];
    const sizes = times(17, () => random.between(15, 60));
    const capacity = Math.ceil(total(sizes) / bins) + 1;
    const placed = grid(sizes.length, bins, (item, bin) => Int.const(`in${item}_${bin}`));
    const sum = (terms: (typeof placed)[0]) => terms.reduce((all, term) => all.add(term));
    for (const flag of placed.flat()) solver.add(Or(flag.eq(0), flag.eq(1)));
    for (const item of placed) solver.add(sum(item).eq(1));
    for (const bin of transposed(placed)) solver.add(sum(bin.map((flag, i) => flag.mul(at(sizes, i)))).le(capacity));
    return solver;
  },

  'rectangles on a sheet'({ Solver, Real, And, Or }) {
    const [solver, random] = [new Solver(), new Random('rectangles')];
    const parts = times(18, (i) => {
      const [width, height] = [random.between(4, 18) / 2, random.between(4, 18) / 2];
      const [left, bottom] = [Real.const(`left${i}`), Real.const(`bottom${i}`)];
      return { left, bottom, right: left.add(width), top: bottom.add(height), area: width * height };
    });
    const side = Math.ceil(2 * Math.sqrt(1.1 * total(parts.map(({ area }) => area)))) / 2;
    for (const { left, bottom, right, top } of parts)
      solver.add(And(left.ge(0), bottom.ge(0), right.le(side), top.le(side)));
    for (const [a, b] of pairsOf(parts))
      solver.add(Or(b.left.ge(a.right), a.left.ge(b.right), b.bottom.ge(a.top), a.bottom.ge(b.top)));
    return solver;
  },

  'set cover'({ Optimize, Bool, Or }) {
    const [optimize, random, sites] = [new Optimize(), new Random('cover'), Bool.vector('open', 70)];
    times(160, () => optimize.add(Or(random.shuffled(sites).slice(0, random.between(3, 6)))));
    for (const site of sites) optimize.addSoft(site.not(), random.between(1, 9));
    return optimize;
  },

  'feed mix'({ Optimize, Real, Sum }) {
    const [optimize, random, amounts] = [new Optimize(), new Random('feed'), Real.vector('kilos', 20)];
    const content = () => Sum(amounts.map((amount) => amount.mul(random.between(0, 40) / 8)));
    optimize.add(amounts.map((amount) => amount.ge(0).and(amount.le(12.5))));
    times(12, () => optimize.add(content().ge(random.between(60, 120))));
    optimize.minimize(content());
    return optimize;
  },
};
