/** Chains are built link by link in another way than Z3's own functions would, and must come out the same. */
import { expect, test } from 'vitest';
import { createContext } from 'z3-native';

const ctx = createContext();
const { Int, Real, Bool, Re, Seq } = ctx;
const [int, range] = [Int.sort(), (n: number) => Array.from({ length: n }, (_, i) => i)];

test.each<[string, string, (name: string) => any]>([
  ['sub', '-', (name) => Int.const(name)],
  ['sub', '-', (name) => Real.const(name)],
  ['div', 'div', (name) => Int.const(name)],
  ['div', '/', (name) => Real.const(name)],
  ['xor', 'xor', (name) => Bool.const(name)],
  ['implies', '=>', (name) => Bool.const(name)],
  ['concat', 'str.++', (name) => ctx.String.const(name)],
  ['concat', 'seq.++', (name) => Seq.const(name, int)],
  ['concat', 're.++', (name) => Re.toRe(ctx.String.const(name))],
  ['union', 're.union', (name) => Re.toRe(ctx.String.const(name))],
  ['intersect', 're.inter', (name) => Re.toRe(ctx.String.const(name))],
  ['diff', 're.diff', (name) => Re.toRe(ctx.String.const(name))],
  ['union', 'union', (name) => ctx.Set.const(name, int)],
  ['intersect', 'intersection', (name) => ctx.Set.const(name, int)],
])('%s gives %s, with its operands in order', (method, operator, make) => {
  const [a, b, c] = ['a', 'b', 'c'].map(make);
  const inner = a[method](b);
  const outer = inner[method](c);
  expect([outer.name(), outer.sort === a.sort, outer.isGround()]).toEqual([operator, true, true]);
  expect([...inner.children(), ...outer.children()].map(({ ptr }) => ptr)).toEqual(
    [a, b, inner, c].map(({ ptr }) => ptr),
  );
});

test('long chains have their values', () => {
  const model = new ctx.Model();
  expect(model.value(range(20_000).reduce((rest, i) => rest.sub(i), Int.val(0).add(0)))).toBe(-199_990_000n);
  expect(model.value(ctx.Sub(Int.val(0), ...range(20_000)))).toBe(-199_990_000n);
  expect(`${model.value(ctx.Sub(Int.val(1), 0.5, Int.val(2)))}`).toBe('-3/2');
  expect(model.value(Seq.val(range(5000), int))).toEqual(range(5000).map(BigInt));
});

test('a large enumeration finds each member by name', () => {
  const names = range(3000).map((i) => `member${i}`);
  const sort = ctx.EnumSort('Large', names);
  expect(new ctx.Model().value(names.map((name) => sort.cast(name)))).toEqual(names);
  expect(names.every((name, i) => sort.member(`is_${name}`).ptr === sort.recognizer(i).ptr)).toBe(true);
  expect(() => ctx.EnumSort('Twice', [...names, 'member7'])).toThrow(/already has a constructor 'member7'/);
});

test('datatypes that are created together have values only if some constructor ends', () => {
  const ring = (ends: boolean) => {
    const drafts = range(12).map((i) => ctx.Datatype(`Ring${ends}${i}`));
    for (const [i, draft] of drafts.entries())
      draft.declare(`link${i}`, [`left${i}`, drafts[(i + 1) % 12]], [`right${i}`, drafts[11]]);
    if (ends) drafts[11].declare('end');
    return ctx.Datatype.createDatatypes(...drafts);
  };
  expect(ring(true)).toHaveLength(12);
  expect(() => ring(false)).toThrow(/Ringfalse0 has no values/);
});
