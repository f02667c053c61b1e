import { type Problems, pairsOf, Random, times, transposed } from '../problem';

export const traffic: Problems = {
  'aircraft landings'({ Optimize, Real, Or, If, Sum }) {
    const [optimize, random, count] = [new Optimize(), new Random('landings'), 12];
    const planes = Real.vector('lands', count).map((lands) => ({
      lands,
      due: random.between(20, 20 + 3 * count),
      wake: random.chance(35) ? 5 : 2.5,
      fine: random.between(1, 5),
    }));
    for (const { lands, due } of planes) optimize.add(lands.ge(due - 10), lands.le(due + 45));
    for (const [a, b] of pairsOf(planes))
      optimize.add(Or(b.lands.sub(a.lands).ge(a.wake), a.lands.sub(b.lands).ge(b.wake)));
    const fines = planes.map(({ lands, due, fine }) =>
      If(lands.gt(due), lands.sub(due).mul(2 * fine), lands.neg().add(due).mul(fine)),
    );
    optimize.minimize(Sum(fines));
    return optimize;
  },

  'circuits through a network'({ Optimize, Int, Bool, If, Sum }) {
    const [optimize, random, routers, busiest] = [new Optimize(), new Random('network'), 10, Int.const('busiest')];
    const links = times(routers, (from) => [1, 3, routers - 1].map((hop) => ({ from, to: (from + hop) % routers })));
    const circuits = times(14, (circuit) => {
      const [source, target] = random.shuffled(times(routers, (router) => router));
      const hops = links.flat().map((link, i) => ({ link, used: Bool.const(`uses_${circuit}_${i}`) }));
      for (let router = 0; router < routers; router++) {
        const through = (end: 'from' | 'to') =>
          Sum(hops.filter(({ link }) => link[end] === router).map(({ used }) => If(used, 1, 0)));
        const surplus = router === source ? 1 : router === target ? -1 : 0;
        optimize.add(through('from').sub(through('to')).eq(surplus));
      }
      const bandwidth = 5 * random.between(2, 12);
      return hops.map(({ used }) => If(used, bandwidth, 0));
    });
    for (const loads of transposed(circuits)) optimize.add(Sum(loads).le(busiest));
    optimize.minimize(busiest);
    return optimize;
  },
};
