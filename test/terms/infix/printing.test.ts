import { describe, expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { type Random, seeded } from '../../support/random';
import { termBuilder } from '../../support/random-terms';

const ctx: any = createContext();
const { Int, Real, Bool, BitVec, Float, String: Str, And, If, ForAll, Exists, Sum, term } = ctx;
const [x, y] = Int.consts('x y');
const r = Real.const('r');
const [p, q] = Bool.consts('p q');
const [a, b] = BitVec.consts('a b', 8);
const f = Float.const('f', Float.sort16());
const s = Str.const('s');
const m = ctx.Array.const('m', x.sort, a.sort);
const u = ctx.Set.const('u', x.sort);
const g = ctx.Function.declare('g', r.sort, a.sort, x.sort);
const symbols = { x, y, r, p, q, a, b, f, s, m, u, g };

/** Reads a print back: the constants are put in, and each definition is evaluated in its turn. */
function readBack(text: string) {
  const known: Record<string, unknown> = { ...symbols };
  const evaluate = (expression: string) => {
    const pieces = expression.split(/(?<![\w"\\{])(t\d+|[a-z])(?![\w"])/);
    const [parts, names] = [pieces.filter((_, i) => i % 2 === 0), pieces.filter((_, i) => i % 2 === 1)];
    return term(parts, ...names.map((name) => known[name]));
  };
  const statements = text.split(';');
  for (const definition of statements.slice(0, -1)) {
    const [, name, expression] = /const\s+(\w+)\s+=(.*)/s.exec(definition) as string[];
    known[name] = evaluate(expression);
  }
  return evaluate(statements.at(-1) as string);
}

/** Terms made by the methods that the tags have operators for. Unless `folds`, no operator has only literals. */
function randomTerm({ below, pick }: Random, folds: boolean) {
  const method = (names: string, subject: any, ...args: any[]) => subject[pick(names.split(' '))](...args);
  const literals: Record<string, () => any> = {
    bool: () => Bool.val(below(2) === 0),
    int: () => Int.val(pick([0, 1, 2, 7, -3, ...(folds ? [] : [10n ** 20n])])),
    real: () => Real.val(pick(['0', '2', '-1', '0.25', '-1/3', '22/7'])),
    bits: () => BitVec.val(pick([0, 1, 100, 128, 255]), 8),
    float: () => Float.val(pick([0, -0, 0.1, -2.5, 65504, 6e-8, Infinity, -Infinity, Number.NaN]), f.sort),
    text: () => Str.val(pick(['', 'A"\\', '\n😀'])),
  };
  const made: Record<string, any[]> = {};
  const grow = (sort: string, depth: number): any => {
    const mayFold = folds && (sort === 'int' || sort === 'real');
    const t = (kind = sort) => grow(kind, depth - 1 - below(2));
    const pair = (kind = sort): [any, any] => {
      const sides: [any, any] = [t(kind), kind in literals && below(3) === 0 ? literals[kind]() : t(kind)];
      return below(2) ? sides : [sides[1], sides[0]];
    };
    const leaves = { bool: [p, q], int: [x, y], real: [r], bits: [a, b], float: [f], text: [s], set: [u] }[
      sort
    ] as any[];
    if (depth <= 0) return mayFold && below(3) > 0 ? literals[sort]() : pick(leaves);
    made[sort] ??= [];
    if (made[sort].length > 0 && below(4) === 0) return pick(made[sort]);
    const grammar: Record<string, (() => any)[]> = {
      bool: [
        () => method('and or xor eq neq', ...pair()),
        () => t().not(),
        () => method('lt le gt ge eq neq', ...pair(pick(['int', 'real', 'float']))),
        () => method('lt eq', t('int'), t('real')),
        () => method('slt sle sgt sge eq', ...pair('bits')),
        () => method('lt le eq', ...pair('text')),
        () => t('set').subsetOf(t('set')),
        () => t('set').contains(t('int')),
      ],
      int: [
        () => method('add sub mul div mod', ...pair()),
        () => t().pow(pick([-1, 0, 2])),
        () => t().neg(),
        () => t().add(t('bool')),
        () => g.call(pair('real')[0], pair('bits')[0]),
      ],
      real: [
        () => method('add sub mul div', ...pair()),
        () => method('add mul div', t('int'), pair()[0]),
        () => t().neg(),
      ],
      bits: [
        () => method('add sub mul sdiv smod and or xor shl shr lshr', ...pair()),
        () => method('neg not', t()),
        () => t().add(If(t('bool'), literals.bits(), literals.bits())),
        () => m.select(pair('int')[0]),
      ],
      float: [() => method('add sub mul div rem', ...pair()), () => t().neg()],
      text: [() => method('concat', ...pair()), () => t().at(t('int'))],
      set: [() => method('union intersect diff', ...pair()), () => t().complement()],
    };
    const result = pick([...grammar[sort], () => If(t('bool'), ...pair())])();
    made[sort].push(result);
    return result;
  };
  return grow(folds ? pick(['int', 'real']) : pick(['bool', 'bool', ...Object.keys(literals)]), folds ? 3 : 6);
}

describe("a term of the tags' operators reads back", () => {
  test('as the very same term, at any width', () => {
    let withDefinitions = 0;
    for (let seed = 0; seed < 1500; seed++) {
      const random = seeded(seed);
      const [original, width] = [randomTerm(random, false), random.pick([30, 80, Infinity])];
      const text = original.toInfix({ width });
      if (!readBack(text).eqIdentity(original)) expect.fail(`${original}\nwas printed as\n${text}`);
      expect(text.split('\n').filter((line: string) => line.length > width)).toEqual([]);
      withDefinitions += Number(text.includes('const '));
    }
    expect(withDefinitions).toBeGreaterThan(50);
  });

  test('as an equal term where the tags work out arithmetic on literals', () => {
    const values = [x, y, r].map((constant, i) => [constant, constant.sort.cast(i * 4 - 3)]);
    const reduced = (each: any) => `${each.sort} ${ctx.simplifySync(ctx.substitute(each, ...values))}`;
    for (let seed = 0; seed < 1000; seed++) {
      const original = randomTerm(seeded(seed), true);
      expect(reduced(readBack(original.toInfix())), original.toInfix()).toBe(reduced(original));
    }
  });
});

test('terms of every theory print within the width', () => {
  const build = termBuilder(ctx, seeded(0));
  const lines = Array.from({ length: 1000 }, () => build('bool', 3).toInfix({ width: 60 }).split('\n')).flat();
  expect(lines.filter((line) => line.length > 60 || /undefined|\[object/.test(line))).toEqual([]);
  expect(lines.length).toBeGreaterThan(2000);
});

test.each([
  [x.add(y.mul(2)).le(10), 'x + y * 2 <= 10'],
  [Sum(x, y, 1).mul(x.neg().neg()), '(x + y + 1) * -(-x)'],
  [And(p, ctx.Or(q), ctx.Implies(p, q)), 'p && q && implies(p, q)'],
  [x.lt(y).eq(p), '(x < y) == p'],
  [ctx.ToReal(x).div(ctx.ToReal(y)), 'to_real(x) / to_real(y)'],
  [Int.val(7).div(2), '7n / 2n'],
  [Real.val(2), '2.0'],
  [a.ult(200).and(a.slt(200)), 'bvult(a, 200) && a < -56'],
  [BitVec.val(255, 8).slt(1), 'bv(255, 8) < bv(1, 8)'],
  [a.and(240).extract(7, 4), 'extract(7, 4, a & 0xf0)'],
  [f.add('RTZ', 0.1), 'fp.add("RTZ", f, 0.1)'],
  [Float.val(0.5, Float.sort128()), 'fp(0.5, 15, 113)'],
  [Float.val(-0, Float.sort32()), 'fp(-0, 8, 24)'],
  [BitVec.val(255, 8), 'bv(255, 8)'],
  [Int.val(2), '2'],
  [ctx.Distinct(x, y, 3), 'distinct(x, y, 3)'],
  [ctx.AtMost([p, q], 1), 'at_most(1, p, q)'],
  [m.store(1, 2).select(x), 'store(m, 1, bv(2, 8))[x]'],
  [ctx.InRe(s, ctx.Re.toRe('a').star().union('b')), 'str.in_re(s, re.star(str.to_re("a")) | "b")'],
  [ForAll([x, y], Exists([r], r.lt(x.sub(y)))), 'forall((x: Int, y: Int) => exists((r: Real) => r < x - y))'],
  [And(x.gt(0), ForAll([x], x.gt(y))), 'x > 0 && forall((x#2: Int) => x#2 > y)'],
  [ForAll([x, y], x.lt(y)).body(), 'bound(1) < bound(0)'],
])('%s prints as %s', (each, text) => expect(each.toInfix()).toBe(text));

test('no name looks like syntax, or like another', () => {
  const names = ['x + 1', '1', 'true', 'a`\\', '\x1b[2J', 'x\u200d', 'x\n', 'größe', 'c!1'];
  expect(names.map((name) => Int.const(name).toInfix())).toEqual([
    ...['`x + 1`', '`1`', '`true`', '`a\\`\\\\`', '`\\u{1b}[2J`', '`x\\u{200d}`', '`x\\n`', 'größe', '`c!1`'],
  ]);
  const abs = ctx.Function.declare('abs', x.sort, x.sort);
  expect(And(Bool.const('x'), abs.call(x).eq(x.abs())).toInfix()).toBe('x && `abs`(x#2) == abs(x#2)');
});

test('large shared subterms are named, inside the binders of their variables', () => {
  const closed = Sum(Int.vector('summand', 6)).add(Int.const('t1'));
  const wide = Sum(Int.vector('summand', 5)).add(x);
  expect(ForAll([x], wide.mul(wide).gt(closed.mul(closed))).toInfix({ width: 120 })).toBe(
    [
      'const t3 = summand__0 + summand__1 + summand__2 + summand__3 + summand__4 + summand__5 + t1;',
      'forall((x: Int) => {',
      '  const t2 = summand__0 + summand__1 + summand__2 + summand__3 + summand__4 + x;',
      '  return t2 * t2 > t3 * t3;',
      '})',
    ].join('\n'),
  );
  let [doubled, nested] = [x, x.gt(0)];
  for (let i = 0; i < 200; i++) doubled = doubled.mul(doubled);
  for (let i = 0; i < 12; i++) nested = And(ForAll([y], nested.or(y.gt(i))), Exists([y], nested.or(y.lt(i))));
  expect(doubled.toInfix().length).toBeLessThan(20_000);
  expect(nested.toInfix().length).toBeLessThan(5000);
});

test('a term of any depth prints, in linear space', () => {
  let [deep, quantified] = [x, p];
  for (let i = 0; i < 30_000; i++) deep = i % 2 ? deep.abs() : y.sub(deep);
  for (let i = 0; i < 500; i++) quantified = ForAll([x], x.gt(i).or(quantified));
  for (const text of [deep.toInfix(), quantified.toInfix()]) {
    expect(text.length).toBeLessThan(3e6);
    expect(text.split('\n').every((line: string) => line.length <= 80)).toBe(true);
  }
});

test('bad options are refused', () => {
  for (const options of [80, { width: '80' }, { wide: 80 }]) expect(() => x.toInfix(options)).toThrow(TypeError);
  for (const width of [0, Number.NaN]) expect(() => x.toInfix({ width })).toThrow(RangeError);
});
