/** Chooses investments: sums over Ints and Reals, and an optimum. */
import assert from 'node:assert/strict';
import { createContext } from 'z3-native';

const { Int, Real, Bool, If, Sum, Sub, Div, Abs, Optimize } = createContext();
const offers = [
  { name: 'mill', cost: 4n, rate: 0.25 },
  { name: 'mine', cost: 6n, rate: 0.5 },
  { name: 'farm', cost: 5n, rate: 0.125 },
].map((offer) => ({ ...offer, taken: Bool.const(offer.name) }));

export async function main(): Promise<void> {
  const spent = Sum(...offers.map(({ taken, cost }) => If(taken, cost, 0)));
  const gain = Sum(offers.map(({ taken, rate }) => If(taken, Real.val(rate), 0)));
  let chosen = If(false, 1, 0);
  for (const { taken } of offers) chosen = chosen.add(If(taken, 1, 0));

  const optimize = new Optimize();
  optimize.add(spent.le(10));
  optimize.maximize(gain);
  assert.equal(await optimize.check(), 'sat');
  const values = optimize.model().value({ gain, chosen, rest: [Abs(Sub(spent, Int.val(12))), Div(spent, 2)] });
  const [left, half]: [bigint, bigint] = values.rest;
  assert.deepEqual([values.gain.toNumber(), values.chosen * 2n, left, half], [0.75, 4n, 2n, 5n]);
}
