import { expect, test } from 'vitest';
import { createContext, Z3AssertionError } from 'z3-native';
import { seeded } from '../../support/random';

const ctx: any = createContext();
const { Int, Real, Bool, BitVec, Float, Count, Min, Max, Element } = ctx;
const valueOf = (term: any) => new ctx.Model().value(term);

test('Count, Min, Max and Element agree with JavaScript', () => {
  const { below } = seeded(0);
  for (let length = 1; length < 20; length++) {
    const numbers = Array.from({ length }, () => below(21) - 10);
    const terms = numbers.map((number) => Int.val(number));
    const index = below(length);
    const found = [Count(terms.map((term) => term.gt(0))), Min(terms), Max(...numbers), Element(terms, Int.val(index))];
    const expected = [numbers.filter((n) => n > 0).length, Math.min(...numbers), Math.max(...numbers), numbers[index]];
    expect(valueOf(found)).toEqual(expected.map(BigInt));
  }
  expect(valueOf([Count(), Count(true, [false, true])])).toEqual([0n, 2n]);
  expect(`${valueOf(Min(Int.val(1), '1/2', [Real.val(3)]))}`).toBe('1/2');
});

test('Element takes items of any sort, and gives the last for an index out of range', () => {
  const bytes = [7, BitVec.val(8, 8), 9];
  expect(valueOf([-1, 1, 3].map((index) => Element(bytes, Int.val(index))))).toEqual([9n, 8n, 9n]);
  expect(valueOf([Element(['a', 'b'], BitVec.val(0, 1)), Element([true, false], 1n)])).toEqual(['a', false]);
});

test('Min and Max of a long list are shallow, and linear in size', () => {
  const depths = new Map<number, number>();
  const depthOf = (term: any): number => {
    if (!depths.has(term.ptr)) depths.set(term.ptr, 1 + Math.max(0, ...term.children().map(depthOf)));
    return depths.get(term.ptr) as number;
  };
  expect([depthOf(Max(Int.vector('v', 1024))), depths.size]).toEqual([21, 1024 + 2 * 1023]);
});

test('between includes both ends', () => {
  const inside = (make: (value: number) => any, low: number, high: number) =>
    [-3, -2, -1, 0, 1, 2, 3].filter((value) => valueOf(make(value).between(low, high)));
  for (const make of [Int.val, Real.val, (n: number) => Float.val(n, Float.sort16()), (n: number) => BitVec.val(n, 3)])
    expect([inside(make, -2, 1), inside(make, 1, 1), inside(make, 2, 0)]).toEqual([[-2, -1, 0, 1], [1], []]);
  expect(inside((n) => BitVec.val(n, 3), 3, 6)).toEqual([-3, -2, 3]);
});

test('a grid is named as a vector of vectors', () => {
  expect(`${Bool.grid('on', 2, 1, 2).flat(2)}`).toBe('on__0__0__0,on__0__0__1,on__1__0__0,on__1__0__1');
  expect(Int.grid('cell', 2, 3)[1][2].eqIdentity(Int.vector('cell__1', 3)[2])).toBe(true);
  expect(BitVec.grid('pixel', 2, 3, 8).map((row: any[]) => row.map((pixel) => pixel.size()))).toEqual([
    [8, 8, 8],
    [8, 8, 8],
  ]);
});

test('misuse is refused', () => {
  const [x, byte] = [Int.const('x'), BitVec.const('byte', 8)];
  const outOfRange = [
    ...[() => Min(), () => Element([], x), () => Element([1, 2], 2), () => Int.grid('g'), () => Int.grid('g', 2, -1)],
    () => byte.between(-1, 200),
  ];
  const mistyped = [
    () => Count(x),
    () => Max(byte, byte),
    () => Element([x], Real.const('r')),
    () => byte.between(byte, 1),
  ];
  for (const slip of outOfRange) expect(slip).toThrow(RangeError);
  for (const slip of mistyped) expect(slip).toThrow(TypeError);
  const foreign = createContext('other').Int.const('x');
  for (const slip of [() => Min(foreign), () => Element([x], foreign)]) expect(slip).toThrow(Z3AssertionError);
});
