import { describe, expect, test } from 'vitest';
import { createContext } from 'z3-native';

import { type Random, seeded } from '../support/random';

const strategyOf = (solver: any) =>
  solver
    .statistics()
    .keys()
    .find((key: string) => key.startsWith('strategy '))
    ?.slice(9);

/** Random formulas with all that the encoding takes or, if `isPlain`, with what Z3 can turn into bits. */
function language(ctx: any, { below, pick }: Random, isPlain = false) {
  const { Int, Bool, If, And, Or } = ctx;
  const Suit = ctx.EnumSort('Suit', ['clubs', 'hearts', 'spades']);
  const [ints, bools, suits] = [
    Int.consts('a b c d'),
    Bool.consts('p q r'),
    ['s', 't'].map((name) => ctx.Const(name, Suit)),
  ];
  const [f, table] = [
    ctx.Function.declare('f', Int.sort(), Suit, Int.sort()),
    ctx.Array.const('table', Int.sort(), Int.sort()),
  ];
  const number = () => below(13) - 6;
  const some = (make: () => any, least = 2) => Array.from({ length: least + below(3) }, make);
  const member = () => Suit.constructorDecl(below(3)).call();
  const suit = (depth: number): any =>
    pick([() => pick(suits), member, () => (depth > 0 ? If(bool(depth - 1), pick(suits), member()) : pick(suits))])();
  const index = () => pick([() => Int.val(below(2)), () => pick<any>(ints).mod(2)])();
  const usesTables = !isPlain && below(3) === 0;
  const int = (depth: number): any => {
    const next = () => int(depth - 1);
    if (depth <= 0) return below(4) === 0 ? Int.val(number()) : pick(ints);
    if (isPlain) return pick([next, () => ctx.Sum(...some(next)), () => next().mul(number())])();
    return pick([
      next,
      () => ctx.Sum(...some(next)),
      () => next().sub(next()),
      () => next().neg(),
      () => next().mul(number()),
      () => next().mul(pick(ints)),
      () => next().div(number() || 2),
      () => next().mod(number() || 3),
      () => ctx.Abs(next()),
      () => If(bool(depth - 1), next(), next()),
      () => If(bool(depth - 1), number(), number()),
      () => some(number).reduce((rest, value) => If(ints[0].eq(value), number(), rest), next()),
      ...(usesTables
        ? [
            () => f.call(index(), suit(0)),
            () => table.select(index()),
            () => table.store(1, next()).select(index()),
            () => ctx.Array.K(Int.sort(), next()).store(number(), 4).select(pick(ints)),
          ]
        : []),
    ])();
  };
  const bool = (depth: number): any => {
    const [next, term] = [() => bool(depth - 1), () => int(depth - 1)];
    if (depth <= 0) return pick([() => pick(bools), () => pick<any>(ints)[pick(['le', 'eq', 'gt'])](number())])();
    const weighted = (make: any) => {
      const flags = some(next);
      return make(flags, flags.map(number), number());
    };
    return pick([
      ...['le', 'lt', 'ge', 'gt', 'eq', 'neq'].map((op) => () => term()[op](term())),
      ...['xor', 'implies', 'eq', 'neq'].map((op) => () => next()[op](next())),
      () => next().not(),
      () => And(...some(next)),
      () => Or(...some(next)),
      () => If(next(), next(), next()),
      () => ctx.Distinct(...some(term)),
      () => ctx.Distinct(...some(() => suit(depth - 1))),
      () => Suit.recognizer(below(3)).call(suit(depth - 1)),
      () => pick([ctx.AtMost, ctx.AtLeast])(some(next), below(3)),
      () => weighted(pick([ctx.PbLe, ctx.PbGe, ctx.PbEq])),
    ])();
  };
  const boundsOf = (x: any, most = 9) => {
    const [low, high] = [number(), below(most)];
    if (isPlain) return [x.ge(low), x.le(low + high)];
    return pick([
      () => And(x.ge(low), x.le(low + high)),
      () => And(Int.val(low).lt(x), x.gt(low + high + 1).not()),
      () => Or(...some(() => x.eq(number()))),
      () =>
        x
          .mul(2)
          .lt(2 * low)
          .or(x.mul(-3).lt(-3 * (low + high)))
          .not(),
    ])();
  };
  const cells = [0, 1].flatMap((i) => [
    table.select(i),
    ...[0, 1, 2].map((k) => f.call(i, Suit.constructorDecl(k).call())),
  ]);
  const bounds = [
    ...ints.map((x: any, i: number) => boundsOf(x, i === 3 && below(4) === 0 ? 2000 : 9)),
    ...(usesTables ? cells.map((cell) => boundsOf(cell)) : []),
  ];
  return { bool, int, bounds: bounds.flat() };
}

const seed = Number(process.env.SEED ?? 1);
const ROUNDS = Number(process.env.ROUNDS ?? 120);

describe.each(['finite-domain', 'linear', 'bit-blast'])('the strategy %s', (strategy) => {
  test("gives the default's answers through scopes, labels and assumptions", async () => {
    const answers: Record<string, number> = {};
    for (let round = 0; round < ROUNDS; round++) {
      using ctx: any = createContext();
      const random = seeded(seed + round);
      const { bool, bounds } = language(ctx, random, strategy === 'bit-blast' && round % 3 > 0);
      const both = [new ctx.Solver({ strategy }), new ctx.Solver({ strategy: 'default' })];
      const [ours, theirs] = both;
      const isIncremental = strategy === 'finite-domain' || round % 4 === 0;
      const place = isIncremental ? random.pick(['base', 'base', 'scope', 'labels', 'assumed']) : 'base';
      for (const solver of both) {
        if (place === 'scope') solver.push();
        if (place === 'labels') bounds.forEach((bound, i) => void solver.addAndTrack(bound, `bound${i}`));
        else if (place !== 'assumed') solver.add(bounds);
      }
      for (let step = 0; step < 6; step++) {
        const [formula, action] = [bool(2), isIncremental ? random.below(5) : 0];
        for (const solver of both) {
          if (action === 1) solver.push();
          if (action === 2 && solver.numScopes() > Number(place === 'scope')) solver.pop();
          if (action === 3) solver.addAndTrack(formula, `label${step}`);
          else if (action !== 4) solver.add(formula);
        }
        const assumed = [...(place === 'assumed' ? bounds : []), ...(action === 4 ? [formula, bool(0)] : [])];
        const where = `round ${round}, step ${step}`;
        const answer = await ours.check(assumed);
        const expected = theirs.checkSync(assumed, { timeout: 2000 });
        if (expected !== 'unknown') expect(answer, where).toBe(expected);
        const key = `${strategyOf(ours)} ${answer}`;
        answers[key] = (answers[key] ?? 0) + 1;
        if (answer === 'sat') expect(ours.model().value(ctx.And(...ours.assertions(), ...assumed)), where).toBe(true);
        if (answer !== 'unsat') continue;
        const plain = new ctx.Solver({ strategy: 'default' });
        plain.add(ours.assertions(), ours.unsatCore());
        expect(plain.checkSync({ timeout: 2000 }), where).not.toBe('sat');
      }
    }
    // A model that fails verification would leave the answer to the default.
    const share = (answer: string) =>
      answers[`${strategy} ${answer}`] / (answers[`${strategy} ${answer}`] + (answers[`default ${answer}`] ?? 0));
    for (const answer of ['sat', 'unsat'])
      expect(share(answer), JSON.stringify(answers)).toBeGreaterThan(strategy === 'finite-domain' ? 0.9 : 0.1);
  });
});

test.each(['finite-domain', 'linear', 'descent'])("the strategy %s finds the default's optima", async (strategy) => {
  let own = 0;
  for (let round = 0; round < ROUNDS; round++) {
    using ctx: any = createContext();
    const random = seeded(seed + round);
    const { bool, int, bounds } = language(ctx, random);
    const [ours, plain] = [new ctx.Optimize({ strategy }), new ctx.Solver({ strategy: 'default' })];
    const [formula, assumed] = [ctx.Or(bool(2), bool(1)), random.below(3) === 0 ? [bool(1)] : []];
    ours.add(bounds, formula);
    plain.add(bounds, formula, assumed);
    let count = 0;
    for (let i = random.below(4); i >= 0; i--) {
      const index = random.pick([
        () => ours.minimize(int(2)),
        () => ours.maximize(int(2)),
        () => ours.addSoft(bool(1), 1 + random.below(5), random.below(2)),
      ])();
      count = Math.max(count, index + 1);
    }
    const answer = await ours.check(assumed, { timeout: 5000 });
    if (strategyOf(ours) !== strategy || answer === 'unknown') continue;
    own++;
    expect(plain.checkSync({ timeout: 2000 }), `round ${round}`).not.toBe(answer === 'sat' ? 'unsat' : 'sat');
    for (let i = 0; answer === 'sat' && i < count; i++) {
      const objective = ours.objective(i);
      const [{ term, direction }, best] = [objective, ours.model().eval(objective.term, true)];
      expect([objective.lower(), objective.upper()].map(({ value }) => `${value}`)).toEqual(
        Array(2).fill(`${ours.model().value(term)}`),
      );
      expect(
        plain.checkSync(direction === 'minimize' ? term.lt(best) : term.gt(best), { timeout: 2000 }),
        `round ${round}`,
      ).not.toBe('sat');
      plain.add(term.eq(best));
    }
  }
  expect(own).toBeGreaterThan(0.85 * ROUNDS);
});
