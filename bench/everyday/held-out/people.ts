import { at, cell, grid, type Problems, pairsOf, Random, times, transposed, windows } from '../problem';

export const people: Problems = {
  'wedding seating'({ Optimize, EnumSort, Const, PbLe }) {
    const [optimize, random, parties] = [new Optimize(), new Random('wedding'), 17];
    const tables = ['rose', 'lily', 'iris', 'tulip', 'daisy'];
    const sort = EnumSort('Table', tables);
    const seats = times(parties, (party) => Const(`table_${party}`, sort));
    const sizes = seats.map(() => random.between(1, 3));
    for (const table of tables) {
      const seated = seats.map((seat) => seat.eq(table));
      optimize.add(PbLe(seated, sizes, 8));
    }
    for (const [a, b] of pairsOf(seats)) {
      if (random.chance(5)) optimize.add(a.neq(b));
      else if (random.chance(20)) optimize.addSoft(a.eq(b), random.between(1, 5));
    }
    return optimize;
  },

  'league fixtures'({ Optimize, Int, Bool, And, Implies, Distinct, If, Sum }) {
    const [optimize, teams] = [new Optimize(), 6];
    const opponent = grid(teams, teams - 1, (team, round) => Int.const(`opponent_${team}_${round}`));
    const home = grid(teams, teams - 1, (team, round) => Bool.const(`home_${team}_${round}`));
    for (const [team, season] of opponent.entries()) {
      optimize.add(Distinct(season));
      for (const [round, rival] of season.entries()) {
        optimize.add(rival.ge(0), rival.lt(teams), rival.neq(team));
        for (let other = 0; other < teams; other++) {
          if (other === team) continue;
          const oneHost = cell(home, team, round).neq(cell(home, other, round));
          optimize.add(Implies(rival.eq(other), And(cell(opponent, other, round).eq(team), oneHost)));
        }
      }
    }
    const breaks = home.flatMap((season) => windows(season, 2).map((two) => If(at(two, 0).eq(at(two, 1)), 1, 0)));
    optimize.minimize(Sum(breaks));
    return optimize;
  },

  'auction of bundles'({ Optimize, Int, Sum }) {
    const [optimize, random, lots] = [new Optimize(), new Random('auction'), 30];
    const bids = Int.vector('accepted', 80).map((accepted) => {
      const bundle = random.shuffled(times(lots, (lot) => lot)).slice(0, random.between(2, 5));
      return { accepted, bundle, price: bundle.length * random.between(60, 140) };
    });
    for (const { accepted } of bids) optimize.add(accepted.ge(0), accepted.le(1));
    const claims = bids.map(({ accepted, bundle }) => times(lots, (lot) => accepted.mul(bundle.includes(lot) ? 1 : 0)));
    for (const onOneLot of transposed(claims)) optimize.add(Sum(onOneLot).le(1));
    optimize.maximize(Sum(bids.map(({ accepted, price }) => accepted.mul(price))));
    return optimize;
  },
};
