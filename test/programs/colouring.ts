/** Colours a map: an enumeration, and terms in a record. */
import assert from 'node:assert/strict';
import { createContext } from 'z3-native';

const { EnumSort, Const, Distinct, Function: Func, If, Int, Sum, solve } = createContext();
const Colour = EnumSort('Colour', ['red', 'green', 'blue']);
const price = Func.declare('price', Colour, Int.sort());
const states = { west: Const('west', Colour), north: Const('north', Colour), south: Const('south', Colour) };
const all = Object.values(states);

export async function main(): Promise<void> {
  const reds = Sum(...all.map((state) => If(state.eq(Colour.red), 1, 0)));
  const model = await solve(
    Distinct(...all),
    states.west.eq('blue'),
    Colour.is_green.call(states.north),
    price.call(Colour.red).eq(5),
    price.call('green').gt(price.call(states.south)),
  );
  assert.ok(typeof model !== 'string');
  const south: 'red' | 'green' | 'blue' = model.value(states).south;
  const cost: bigint = model.value(price).get(south);
  assert.deepEqual([south, cost, model.value(reds) + 1n], ['red', 5n, 2n]);
}
