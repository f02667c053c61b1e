/** A table is read off its term, and must agree with evaluating it at each key. */
import { expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { seeded } from '../support/random';

const ctx = createContext();
const { Int, If, Lambda, Or, And } = ctx;
const [int, x] = [Int.sort(), Int.const('x')];
const range = (n: number) => Array.from({ length: n }, (_, i) => i);

test('stores over conditions give the values that evaluation gives', () => {
  const { below, pick } = seeded(1);
  const model = new ctx.Model();
  const isKey = () => x.eq(below(8));
  const many = <Item>(item: () => Item) => range(below(6)).map(item);
  const chain = (last: any, value: () => any) => many(isKey).reduce((rest, key) => If(key, value(), rest), last);
  const truth = () => ctx.Bool.val(below(2) === 0);
  for (let round = 0; round < 300; round++) {
    const value: () => any = round % 2 ? truth : () => Int.val(below(3));
    const tail =
      round % 2
        ? pick([Or(many(isKey)), And(many(isKey).map((key) => key.not())), Or(isKey().not(), isKey())])
        : value();
    const base: any = Lambda([x], chain(tail, value));
    const array = many(value).reduce((rest, item) => rest.store(below(8), item), base);
    const mapping: any = model.value(array);
    expect(range(9).map((i) => mapping.get(i))).toEqual(model.value(range(9).map((i) => array.select(i))));
  }
});

test('a large array has every entry, and the last store at a key counts', () => {
  const stored = range(6000).reduce((array, i) => array.store(i % 4000, i), ctx.Array.K(int, Int.val(7)));
  const { entries, default: otherwise } = new ctx.Model().value(stored);
  expect(otherwise).toBe(7n);
  expect(new Map(entries)).toEqual(new Map(range(4000).map((i) => [BigInt(i), BigInt(i < 2000 ? i + 4000 : i)])));
});

test('JSON has the names in natural order, with sorts where they repeat', () => {
  const model = new ctx.Model();
  for (const name of ['x10', 'x2', 'a']) model.updateValue(Int.const(name), Int.val(name.length));
  model.updateValue(ctx.Bool.const('a'), ctx.Bool.val(true));
  expect(JSON.stringify(model)).toBe('{"a: Bool":true,"a: Int":1,"x2":2,"x10":3}');
});
