import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { createContext, Rational, SetValue } from 'z3-native';
import { seeded } from '../support/random';
import { termBuilder } from '../support/random-terms';

const ctx = createContext();
const { Int, Real, Bool, BitVec, Float, ForAll } = ctx;
const int = Int.sort();
const [x, y] = Int.consts('x y');
const solve = (...formulas): Promise<any> => ctx.solve(...formulas);

test('values of terms in arrays and records, free unknowns included', async () => {
  const [r, b, p] = [Real.const('r'), BitVec.const('b', 70), Bool.const('p')];
  const model = await solve(x.eq(-(7n ** 40n)), r.mul(3).eq(1), b.eq(-1), p);
  expect(model.value({ x, nested: [r, { b }], p, sum: x.sub(x) })).toEqual({
    x: -(7n ** 40n),
    nested: [new Rational(1n, 3n), { b: 2n ** 70n - 1n }],
    p: true,
    sum: 0n,
  });
  expect([model.has(y), `${model.eval(y)}`]).toEqual([false, 'y']);
  expect(() => model.get(y)).toThrow(/leaves y free/);
  expect(model.value(y.add(1))).toBe(model.value(y) + 1n);
  for (const bad of [1, 'x', null, int, new Map([[1, x]])]) expect(() => model.value(bad)).toThrow(TypeError);
});

test('arrays and functions are tables where they can be', async () => {
  const array = ctx.Array.const('array', int, int);
  const grid = ctx.Array.const('grid', int, Bool.sort(), Real.sort());
  const [f, unused] = [ctx.Function.declare('f', int, int, int), ctx.Function.declare('unused', int, Bool.sort())];
  const model = await solve(
    array.eq(ctx.Array.K(int, Int.val(9)).store(1, 5)),
    grid.select(1, true).eq(0.5),
    grid.select(1, false).eq(2),
    f.call(1, 2).eq(3),
    f.call(2, 1).eq(4),
  );
  expect({ ...model.value(array) }).toEqual({ entries: [[1n, 5n]], default: 9n });
  expect([model.value(array).get(1), model.value(array).get(2n)]).toEqual([5n, 9n]);
  expect([model.value(grid).get([1, true]), model.value(grid).get([1, false])].map(String)).toEqual(['1/2', '2']);
  expect([model.value(f).get([1, 2]), model.value(f).get([2, 1]), model.value(f).formula]).toEqual([3n, 4n, undefined]);
  expect(model.value(unused).has(3)).toBe(model.value(unused.call(3)));
});

test('a function that is no table can still be applied', async () => {
  const successor = ctx.Function.declare('successor', int, int);
  const model = await solve(ForAll([x], successor.call(x).eq(x.add(1))));
  expect([model.value(successor).get(41), model.value(ctx.Lambda([x], x.mul(2))).get(21)]).toEqual([42n, 42n]);
  expect(model.value([ForAll([x], successor.call(x).gt(x)), ctx.Exists([x], successor.call(x).eq(x))])).toEqual([
    true,
    false,
  ]);
  expect(model.value(successor).formula).toContain('+');
});

test('sets, finite sets, sequences and uninterpreted sorts', async () => {
  const [set, finite, sequence] = [
    ctx.Set.const('set', int),
    ctx.FiniteSet.const('finite', int),
    ctx.Seq.const('sequence', int),
  ];
  const Thing = ctx.Sort.declare('Thing');
  const [a, b] = ctx.Consts('a b', Thing);
  const model = await solve(
    set.subsetOf(ctx.Set.val([1, 2], int)),
    set.contains(2),
    set.contains(1).not(),
    sequence.length().eq(2),
    sequence.nth(0).eq(7),
    sequence.nth(1).eq(8),
    a.neq(b),
  );
  expect(model.value(set)).toBeInstanceOf(SetValue);
  expect([model.value(set).members(), model.value(sequence)]).toEqual([[2n], [7n, 8n]]);
  expect(model.value([a, b]).sort()).toEqual([...model.get(Thing)].map(String).sort());
  const members = (await solve(finite.contains(3), finite.contains(4), finite.contains(5).not())).value(finite);
  expect([members.has(3n), members.has(4n), members.has(5n)]).toEqual([true, true, false]);
  const sized = await solve(finite.size().eq(3), finite.contains(3));
  expect(inspect(sized)).toContain('set.unique');
  expect(() => sized.value(finite)).toThrow(/only the size/);
});

test('long strings and sequences, which Z3 abbreviates, are spelled out', async () => {
  const [text, list] = [ctx.String.const('text'), ctx.Seq.const('list', int)];
  const model = await solve(text.length().eq(5000), text.at(0).eq('x'), list.length().eq(300));
  expect([model.value(text)[0], [...model.value(text)].length, model.value(list).length]).toEqual(['x', 5000, 300]);
  expect([model.get(text).asString(), model.eval(text).asString()]).toEqual(model.value([text, text]));
});

test('whatever form Z3 gives a model, its values are plain, and put back they satisfy the problem', async () => {
  const term = termBuilder(ctx, seeded(Number(process.env.SEED ?? 1)));
  let restored = 0;
  for (let round = 0; round < 400; round++) {
    const formulas = [term('bool', 2), term('bool', 2), term('bool', 3)];
    const solver = new ctx.Solver();
    solver.set('timeout', 300);
    solver.add(formulas);
    if ((await solver.check()) !== 'sat') continue;
    const model = solver.model();
    // Too long to write out.
    if (/power .* \d{7}/s.test(`${model}`)) continue;
    expect(() => JSON.stringify(model), `${model}`).not.toThrow();
    for (const decl of model.decls().filter((each) => each.arity() === 0)) {
      const [constant, value]: any[] = [decl.call(), model.value(decl)];
      if (!ctx.isArray(constant) && !ctx.isFiniteSet(constant))
        solver.add(constant.eq(Array.isArray(value) ? ctx.Seq.val(value, int) : value));
    }
    expect(await solver.check(), `${solver}`).not.toBe('unsat');
    restored++;
  }
  expect(restored).toBeGreaterThan(150);
});

test('models print and convert to JSON', async () => {
  const f = ctx.Function.declare('f', int, int);
  const model = await solve(
    x.eq(3),
    y.eq(2n ** 70n),
    Real.const('__proto__').eq(0.5),
    Float.const('z', Float.sort32()).eq(-0),
    f.call(1).eq(2),
    Bool.const('x'),
  );
  expect(JSON.stringify(model)).toBe(
    '{"__proto__":"1/2","f":{"entries":[],"default":2},"x: Bool":true,"x: Int":3,"y":"1180591620717411303424","z":"-0"}',
  );
  expect(inspect(await solve(x.eq(3), Real.const('r').eq(0.5)))).toBe('Model { r: 1/2, x: 3n }');
  expect(`${await solve(x.eq(3))}`).toBe('(define-fun x () Int\n  3)');
});

test('a model can be built, changed and moved', () => {
  const model = new ctx.Model();
  const [f, g] = ['f', 'g'].map((name) => ctx.Function.declare(name, int, int));
  model.updateValue(x, Int.val(1));
  const table = model.addFuncInterp(f, 0);
  table.addEntry([1], 10);
  model.updateValue(g, table);
  expect([model.value([f.call(x), g.call(x), g.call(2)]), `${table}`, model.length()]).toEqual([
    [10n, 10n, 0n],
    '[1 -> 10, else -> 0]',
    3,
  ]);
  expect(() => model.updateValue(x, Bool.val(true) as any)).not.toThrow();
  expect(() => model.updateValue(x, Real.val(0.5))).toThrow(TypeError);

  // Z3 frees an interpretation that is replaced, under the feet of those who hold it.
  const row = table.entry(0);
  model.updateValue(f, model.addFuncInterp(ctx.Function.declare('h', int, int), 7));
  expect([model.value(f.call(1)), `${model.get(g)}`]).toEqual([7n, '[1 -> 10, else -> 0]']);
  for (const read of [() => table.elseValue(), () => row.value()]) expect(read).toThrow(/has been replaced/);

  const other = createContext('other');
  expect(model.translate(other).value(other.Int.const('x'))).toBe(1n);
  model.release();
  expect(() => model.length()).toThrow('This Model has been released');
});

test('projection eliminates variables', async () => {
  const z = Int.const('z');
  const formula = x.lt(y).and(y.lt(z));
  const model = await solve(formula);
  const [projected, witnesses] = model.projectWithWitness([y], formula);
  for (const result of [model.project([y], formula), projected]) {
    expect([
      `${result}`.includes('y'),
      model.value(result),
      (await ctx.prove(result.implies(x.add(1).lt(z)))).status,
    ]).toEqual([false, true, 'valid']);
  }
  expect((await ctx.prove(projected.implies(ctx.substitute(formula, [y, witnesses.get(y)])))).status).toBe('valid');
});

test('integers are exact on both sides of the largest safe one', async () => {
  const { BitVec, Int, Solver } = createContext();
  const numbers = [0n, 1n, 2n ** 53n - 1n, 2n ** 53n, 2n ** 53n + 1n, 2n ** 63n - 1n, 2n ** 63n, 2n ** 64n - 1n];
  const cases = numbers.flatMap((n, i): [any, bigint][] => [
    [Int.const(`p${i}`), n],
    [Int.const(`n${i}`), -n],
    [BitVec.const(`b${i}`, 64), n],
  ]);
  const solver = new Solver();
  for (const [unknown, value] of cases) solver.add(unknown.eq(value));
  expect(await solver.check()).toBe('sat');
  expect(cases.map(([unknown]) => solver.model().value(unknown))).toEqual(cases.map(([, value]) => value));
});

test("quantifiers range over the model's elements, which its mappings take back", async () => {
  const own = createContext();
  const Room = own.Sort.declare('Room');
  const [hall, attic, any] = own.Consts('hall attic any', Room);
  const Visit = own.TupleSort('Visit', [Room, own.Int.sort()]);
  const visit = own.Const('visit', Visit);
  const length = own.Function.declare('length', Visit, own.Int.sort());
  const onlyTwo = own.ForAll([any], any.eq(hall).or(any.eq(attic)));
  const model: any = await own.solve(
    onlyTwo,
    hall.neq(attic),
    own.ForAll([visit], length.call(visit).eq(Visit.accessor(0, 1).call(visit))),
  );
  expect(model.value([onlyTwo, own.ForAll([any], any.eq(hall)), own.Exists([any], any.neq(attic))])).toEqual([
    true,
    false,
    true,
  ]);
  expect(model.value(length).get([model.value(attic), 7n])).toBe(7n);
  expect(() => model.value(length).get(['cellar', 7n])).toThrow(TypeError);
});

test('a result that SMT-LIB leaves open gets one value, and keeps it', async () => {
  const own = createContext();
  const zero = own.Float.const('zero', own.Float.sort32());
  const most = zero.max(zero.neg());
  const solver = new own.Solver();
  solver.add(zero.isZero());
  await solver.check();
  const isNegative = solver.model().value(most.isNegative());
  expect(solver.model().value([most, most.neg()])).toEqual(isNegative ? [-0, 0] : [0, -0]);
  const values: unknown[] = [];
  for await (const model of solver.solutions([most])) values.push(model.value(most));
  expect([values.length, values]).toEqual([2, expect.arrayContaining([0, -0])]);
});

test('reading a free function adds nothing else to the model', () => {
  const own = createContext();
  const model = new own.Model();
  model.value(own.Function.declare('free', own.Int.sort(), own.Int.sort()));
  expect(Object.keys(model.toJSON())).toEqual(['free']);
});

test("terms have values though Z3's evaluator stops at a part of them", async () => {
  const own = createContext();
  const [root, k, bit] = [own.Real.const('root'), own.Int.const('k'), own.BitVec.sort(1)];
  const model: any = await own.solve(root.mul(root).eq(2), root.lt(0));
  expect(model.value([own.ToInt(root), own.ToInt(root.neg()), own.If(own.ForAll([k], k.gt(0)), 1, 2)])).toEqual([
    -2n,
    1n,
    2n,
  ]);
  const apart = own.Distinct(...[...'abcd'].map((name) => own.Array.const(name, bit, bit)));
  expect(((await own.solve(apart)) as any).value([apart, own.If(apart, 1, 2)])).toEqual([true, 1n]);
});

test('functions of floats and strings, and membership in a mapped set, have values', async () => {
  const own = createContext();
  const k = own.Int.const('k');
  const [f, g] = [own.Float.sort16(), own.String.sort()].map((sort) => own.Function.declare('f', sort, k.sort));
  const [a, b] = own.String.consts('a b');
  const model: any = await own.solve(
    ...[0, -0, 2].map((key, i) => f.call(key).eq(i)),
    g.call(a).eq(1),
    g.call(b).eq(2),
  );
  expect([0, -0, 2].map((key) => model.value(f).get(key))).toEqual([0n, 1n, 2n]);
  expect([a, b].map((key) => model.value(g).get(model.value(key)))).toEqual([1n, 2n]);
  const shifted = own.FiniteSet.range(own.Int.val(1), own.Int.val(3)).map(own.Lambda([k], k.add(1)));
  expect(model.value([1, 4].map((member) => shifted.contains(own.Int.val(member))))).toEqual([false, true]);
});
