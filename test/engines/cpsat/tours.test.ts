import { expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { seeded } from '../../support/random';
import { minimize } from './goals';

const { Bool, If, Int, Solver, Sum } = createContext();
const places = [0, 1, 2, 3, 4];
const othersOf = (place: number) => places.filter((other) => other !== place);
const ranks = Int.vector('rank', places.length);
const count = (terms: any[]) => Sum(Int.val(0), ...terms);

test('a round trip is recognized, and what also allows several is not taken for one', async () => {
  for (let seed = 1; seed <= 100; seed++) {
    const { below, pick } = seeded(seed);
    const [isBoolean, style, flaw] = [
      below(2) === 0,
      below(3),
      pick(['', '', '', 'gap', 'flat', 'reversed', 'starts']),
    ];
    const flagOf = (i: number, j: number) => (isBoolean ? Bool.const(`leg${i}${j}`) : Int.const(`leg${i}${j}`).eq(1));
    const bitOf = (i: number, j: number): any => (isBoolean ? If(flagOf(i, j), 1, 0) : Int.const(`leg${i}${j}`));
    const formulas: any[] = ranks.flatMap((rank) => [rank.ge(0), rank.le(4)]);
    const lengths: any[] = [];
    for (const i of places) {
      for (const bits of [othersOf(i).map((j) => bitOf(i, j)), othersOf(i).map((j) => bitOf(j, i))])
        formulas.push(flaw === 'starts' && i === 0 ? count(bits).le(2) : count(bits).eq(1));
      for (const j of othersOf(i)) {
        // Two short cycles are cheapest, wherever they are allowed.
        const isShort = i + j === 3 && i * j === 2;
        lengths.push(bitOf(i, j).mul(isShort ? 0 : flaw === 'starts' && i * j === 0 ? 1 : 5 + below(20)));
        formulas.push(bitOf(i, j).ge(0), bitOf(i, j).le(1));
        if (j === 0 || (i === 0 && style === 2) || (isShort && i === 1 && flaw === 'gap')) continue;
        const [from, to] = isShort && i === 1 && flaw === 'reversed' ? [ranks[j], ranks[i]] : [ranks[i], ranks[j]];
        const step = isShort && flaw === 'flat' ? 0 : 1;
        const rule = style === 0 ? to.eq(from.add(step)) : to.ge(from.add(step));
        formulas.push(
          style === 2
            ? from
                .sub(to)
                .add(bitOf(i, j).mul(5))
                .le(5 - step)
            : flagOf(i, j).implies(rule),
        );
      }
    }
    using solver = new Solver({ backend: 'cpsat' });
    using reference = new Solver();
    solver.add(formulas);
    const { least } = await minimize(solver, count(lengths));
    reference.add(formulas, count(lengths).lt(least as bigint));
    expect(reference.checkSync(), `seed ${seed}`).toBe('unsat');
    expect(solver.statistics().get('circuit constraints'), `seed ${seed}`).toBe(flaw ? 0 : 1);
  }
});
