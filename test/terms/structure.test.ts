import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { createContext, defaultContext, Z3AssertionError } from 'z3-native';

const ctx = createContext();
const { Int, Bool, BitVec, If, ForAll, Exists, Lambda, Datatype, solve, prove } = ctx;
const [int, bool] = [Int.sort(), Bool.sort()];
const [x, y] = Int.consts('x y');
const p = Bool.const('p');
const value = (term) => new ctx.Model().value(term);

test('a term has the class of its sort, however it was made', async () => {
  const sorts: [any, string][] = [
    ...([
      [bool, 'implies'],
      [int, 'mod'],
      [BitVec.sort(8), 'udiv'],
      [ctx.Float.sort32(), 'fma'],
      [ctx.String.sort(), 'concat'],
    ] as any),
    ...([
      [ctx.Set.sort(int), 'contains'],
      [ctx.Array.sort(int, int), 'store'],
      [ctx.FiniteSet.sort(int), 'filter'],
      [ctx.Char.sort(), 'isDigit'],
    ] as any),
  ];
  for (const [sort, method] of sorts) {
    const term = ctx.Const('k', sort);
    const vector = new ctx.AstVector();
    vector.push(term);
    const made = [
      ...[
        If(p, term, term),
        ctx.Function.declare('f', int, sort).call(1),
        ctx.Array.K(int, term).select(1),
        term.eq(term).arg(0),
      ],
      ...[
        vector.get(0),
        ctx.substitute(term),
        await ctx.simplify(term),
        ctx.Var(0, sort),
        ctx.FreshConst(sort),
        ctx.wrap(term.ast),
        ctx.Seq.unit(term).nth(0),
      ],
    ];
    for (const each of made)
      expect([each.sort === sort, typeof each[method]], `${sort} ${each}`).toEqual([true, 'function']);
  }
  const evens = Lambda([x], x.mod(2).eq(0));
  expect([evens.is_lambda(), value(evens.contains(4)), value(evens.select(3)), ctx.isArray(evens)]).toEqual([
    true,
    true,
    false,
    true,
  ]);
  expect(ForAll([x], x.gt(0)).not().arg(0).num_vars()).toBe(1);
});

test('connectives and counting constraints follow their truth tables', () => {
  for (let bits = 0; bits < 8; bits++) {
    const truths = [1, 2, 4].map((bit) => (bits & bit) > 0);
    const [a, b, c] = truths;
    const terms = truths.map(Bool.val);
    const [count, weight] = [+a + +b + +c, 2 * +a - +b + 3 * +c];
    expect(
      value([
        ctx.And(terms),
        ctx.Or(...terms),
        ctx.Xor(a, b),
        ctx.Implies(a, b),
        ctx.Iff(a, b),
        ctx.Not(a),
        If(a, b, c),
      ]),
    ).toEqual([a && b && c, a || b || c, a !== b, !a || b, a === b, !a, a ? b : c]);
    expect(
      value([
        ctx.AtMost(terms, 1),
        ctx.AtLeast(terms, 2),
        ...[ctx.PbEq, ctx.PbLe, ctx.PbGe].map((make) => make(terms, [2, -1, 3], 2)),
      ]),
    ).toEqual([count <= 1, count >= 2, weight === 2, weight <= 2, weight >= 2]);
  }
  expect([ctx.And(), ctx.Or()].map(String)).toEqual(['true', 'false']);
});

test('sets agree with JavaScript sets', async () => {
  const [a, b] = [
    [1, 2, 3],
    [3, 4],
  ].map((members) => ctx.Set.val(members, int));
  const members = (set) => value(set).members().map(Number).sort();
  expect([a.union(b), a.intersect(b), a.diff(b), a.add(9).del(1)].map(members)).toEqual([
    [1, 2, 3, 4],
    [3],
    [1, 2],
    [2, 3, 9],
  ]);
  expect([value(a.complement()).has(1), value(a.complement()).has(7), value(ctx.isMember(2, a))]).toEqual([
    false,
    true,
    true,
  ]);
  expect([(await prove(a.intersect(b).subsetOf(b))).status, (await prove(a.subsetOf(b))).status]).toEqual([
    'valid',
    'invalid',
  ]);
  const range = ctx.FiniteSet.range(1, 3);
  expect(
    value([range.union(ctx.FiniteSet.singleton(7)), range.diff(ctx.FiniteSet.range(2, 9)), ctx.FiniteSet.empty(int)]),
  ).toEqual([new Set([1n, 2n, 3n, 7n]), new Set([1n]), new Set()]);
  expect(value([range.map(Lambda([x], x.mod(2))), range.filter(Lambda([x], x.gt(2)))])).toEqual([
    new Set([0n, 1n]),
    new Set([3n]),
  ]);
  const double = ctx.Function.declare('double', int, int);
  const array = ctx.Array.const('array', int, int);
  expect(
    (
      await prove(
        ctx.Array.map(double, array)
          .select(x)
          .eq(double.call(array.select(x))),
      )
    ).status,
  ).toBe('valid');
});

test('quantifiers take patterns and names', async () => {
  const f = ctx.Function.declare('f', int, int);
  const quantifier = ForAll([x, y], f.call(x).le(f.call(y)), {
    weight: 3,
    patterns: [ctx.MultiPattern(f.call(x), f.call(y))],
    qid: 'flat',
    skid: 'sk',
  });
  expect([
    quantifier.weight(),
    quantifier.qid(),
    quantifier.skid(),
    quantifier.var_name(1),
    quantifier.var_sort(0),
  ]).toEqual([3, 'flat', 'sk', 'y', int]);
  expect(quantifier.pattern(0).terms().map(String)).toEqual(['(f (:var 1))', '(f (:var 0))']);
  expect(await solve(quantifier, f.call(1).lt(f.call(2)))).toBe('unsat');
  expect(`${Exists([x], f.call(x).gt(0), { noPatterns: [f.call(x)] }).no_pattern(0)}`).toBe('(f (:var 0))');
  expect(() => ForAll([x.add(1)], p)).toThrow(/unknown constant/);
  expect(() => ForAll([], p)).toThrow(RangeError);
  expect(() => quantifier.pattern(1)).toThrow(RangeError);
});

test('terms can be taken apart, rebuilt and moved', () => {
  const sum = x.add(y.mul(2));
  expect([ctx.isAdd(sum), ctx.isMul(sum.arg(1)), ctx.isSelect(sum), ctx.isConst(x), sum.name(), sum.numArgs()]).toEqual(
    [true, true, false, true, '+', 2],
  );
  expect([sum.update(1, x), ctx.substitute(sum, [x, y], [y, 5])].map(String)).toEqual(['(+ 1 x)', '(+ y (* 5 2))']);
  expect([BitVec.const('b', 8).extract(3, 1).params(), inspect(sum), JSON.stringify({ sum })]).toEqual([
    [3, 1],
    '(+ x (* y 2))',
    '{"sum":"(+ x (* y 2))"}',
  ]);
  const other = createContext('other');
  expect(sum.translate(other).eqIdentity(other.Int.const('x').add(other.Int.const('y').mul(2)))).toBe(true);
  expect(defaultContext()).toBe(defaultContext());
});

test('mixing contexts and passing the wrong thing are clear errors', async () => {
  const [other, twin] = [createContext('other'), createContext()];
  expect(() => x.add(other.Int.const('x') as any)).toThrow(Z3AssertionError);
  expect(() => new ctx.Solver().add(twin.Bool.const('p'))).toThrow(/another context of that name/);
  expect(() => new ctx.Solver().add(x as any)).toThrow('Expected a term of sort Bool, got a term of sort Int');
  await expect(solve('(> n 1)' as any)).rejects.toThrow("Expected a term of sort Bool, got '(> n 1)'");
  for (const name of ['', 'a\0b', '\ud800']) expect(() => Int.const(name)).toThrow(RangeError);
  expect(() => (ctx.Function.declare('f', int, int) as any).call()).toThrow(/takes 1 arguments, got 0/);
  expect(await solve(x.gt(0), x.lt(0))).toBe('unsat');
});

test('vectors and maps', () => {
  const vector = new ctx.AstVector();
  for (const item of [x, int, x.decl()]) vector.push(item);
  expect([vector.get(-1).name(), vector.get(1), vector.get(0, 3).length, vector.has(x), vector.has(y)]).toEqual([
    'x',
    int,
    3,
    true,
    false,
  ]);
  vector.resize(4);
  expect(() => vector.get(3)).toThrow(/not been set/);
  expect(() => vector.sexpr()).toThrow(RangeError);
  const map = new ctx.AstMap();
  map.set(x, y);
  expect([[...map].join(), map.get(y), map.size]).toEqual(['x,y', undefined, 1]);
  map.delete(x);
  expect(map.size).toBe(0);
});

test('mutual datatypes', async () => {
  const [tree, forest] = [Datatype('Tree'), Datatype('Forest')];
  tree.declare('node', ['label', int], ['children', forest]);
  forest.declare('none').declare('more', ['first', tree], ['rest', forest]);
  const [Tree, Forest] = Datatype.createDatatypes(tree, forest) as any[];
  const t = ctx.Const('t', Tree);
  const model: any = await solve(t.eq(ctx.updateField(Tree.node.call(1, Forest.none), Tree.label, 2)));
  expect(model.value(t)).toEqual({ tag: 'node', fields: { label: 2n, children: { tag: 'none', fields: {} } } });
  expect(Tree.cast(model.value(t)).eqIdentity(model.eval(t))).toBe(true);

  const loop = Datatype('Loop');
  expect(() => loop.declare('again', ['next', loop]).create()).toThrow(/has no values/);
});

test('polymorphic datatypes and functions, which Z3 cannot translate', async () => {
  const own = createContext();
  const [n, flag, T] = [own.Int.const('n'), own.Bool.const('flag'), own.TypeVariable('T')];
  const Box: any = own.Datatype('Box').declare('box', ['content', T]).createPolymorphic([T]);
  const boxed: any = await own.solve(
    Box.content.call(Box.box.call(n)).eq(4),
    Box.box.call(flag).eq(Box.box.call(true)),
  );
  expect(boxed.value([Box.box.call(n), flag])).toEqual([{ tag: 'box', fields: { content: 4n } }, true]);

  const [identity, any] = [own.Function.declare('identity', T, T) as any, own.Const('any', T)];
  const axiom = own.ForAll([any], identity.call(any).eq(any));
  const solver = new own.Solver();
  solver.add(axiom, identity.call(n).neq(n));
  const possible = identity.call(n).eq(1);
  expect(await Promise.all([solver.check(), own.solve(possible)])).toEqual(['unsat', expect.anything()]);
  expect([solver.checkSync(), `${await own.simplify(n.add(0))}`]).toEqual(['unsat', 'n']);
  expect(() => identity.call(n).translate(createContext('other'))).toThrow(/has type variables/);

  const reader = new (createContext().Solver)();
  reader.fromString('(declare-type-var A) (declare-fun f (A) A) (assert (= (f 1) 2))');
  expect(await reader.check()).toBe('sat');
});

test('names of constructors and fields never break the sort', async () => {
  const names = [
    'name',
    'ptr',
    'ctx',
    'kind',
    'cast',
    'core',
    'constructor',
    '__proto__',
    'coerce',
    'wrap',
    'then',
    'isTuple',
    'constructors',
    'sexpr',
    'toString',
    'generic',
  ];
  const sort: any = Datatype('Clash')
    .declare('member', ...names.map((name): any => [name, int]))
    .create();
  const term = ctx.Const('clash', sort);
  const model: any = await solve(...names.map((name, i) => sort.member(name).call(term).eq(i)));
  expect(Object.entries(model.value(term).fields)).toEqual(names.map((name, i) => [name, BigInt(i)]));
  expect([sort.name(), `${sort}`, sort.ctx === ctx, model.value(sort.name.call(term))]).toEqual([
    'Clash',
    'Clash',
    true,
    0n,
  ]);
  expect(await Promise.resolve(sort)).toBe(sort);
});

test('a second definition of a name leaves the first as it was', async () => {
  const [first, again, second] = [
    ['a', 'b'],
    ['a', 'b'],
    ['a', 'b', 'c'],
  ].map((names) => ctx.EnumSort('Letter', names));
  expect([again === first, second === first]).toEqual([true, false]);
  const three = (sort) => ctx.Distinct(...ctx.Consts('u v w', sort));
  expect([await solve(three(first)), typeof (await solve(three(second)))]).toEqual(['unsat', 'object']);

  const [twice, thrice] = [2, 3].map((factor) => {
    const f = ctx.RecFunc.declare('times', int, int);
    ctx.RecFunc.addDefinition(f, [x], If(x.le(0), 0, (f.call(x.sub(1)) as any).add(factor)));
    return f;
  });
  expect(((await solve(x.eq(twice.call(4)), y.eq(thrice.call(4)))) as any).value([x, y])).toEqual([8n, 12n]);
});

test('a recursive function that is defined after a lane has seen it has its definition', async () => {
  const f = ctx.RecFunc.declare('late', int, int);
  const solver = new ctx.Solver();
  expect(await solver.check(x.mul(y).eq(6))).toBe('sat');
  ctx.RecFunc.addDefinition(f, [x], If(x.le(0), 1, x.mul(f.call(x.sub(1)) as any)));
  expect([await solver.check(f.call(3).eq(6)), await solver.check(f.call(3).eq(7))]).toEqual(['sat', 'unsat']);
});

test('enumerations, tuples, sums, lists, finite domains and orders', async () => {
  const Colour = ctx.EnumSort('Colour', ['red', 'green']);
  const Pair = ctx.TupleSort('Pair', [int, Colour]);
  const Either = ctx.DisjointSum('Either', [int, bool]);
  const List = ctx.ListSort('IntList', int);
  const Day = ctx.FiniteDomainSort('Day', 7);
  const [pair, either, list, day] = [Pair, Either, List, Day].map((sort, i) => ctx.Const(`v${i}`, sort as any));
  const model: any = await solve(
    ...[
      Pair.accessor(0, 0).call(pair).eq(3),
      Pair.accessor(0, 1).call(pair).neq('red'),
      either.eq(Either.member('inject1').call(true)),
    ],
    ...[list.eq(List.member('cons').call(5, 'nil')), day.eq(6)],
  );
  expect(model.value([pair, either, list, day])).toEqual([
    [3n, 'green'],
    { tag: 'inject1', fields: { project1: true } },
    { tag: 'cons', fields: { head: 5n, tail: { tag: 'nil', fields: {} } } },
    6n,
  ]);
  expect(() => Day.cast(7)).toThrow(RangeError);

  const Node = ctx.Sort.declare('Node');
  const [a, b, c] = ctx.Consts('a b c', Node);
  const before: any = ctx.mkPartialOrder(Node, 0);
  expect(await solve(before.call(a, b), before.call(b, c), before.call(a, c).not())).toBe('unsat');
});
