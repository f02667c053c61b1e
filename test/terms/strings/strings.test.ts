import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createContext } from 'z3-native';

const ctx = createContext();
const { String: Str, Seq, Int, Re, Char, InRe, Lambda } = ctx;
const value = (term) => new ctx.Model().value(term);
const text = fc
  .array(
    fc.oneof(
      fc.integer({ min: 0, max: 0xd7ff }),
      fc.integer({ min: 0xe000, max: 0x2ffff }),
      fc.constantFrom(0, 34, 92, 117, 123),
    ),
  )
  .map((points) => String.fromCodePoint(...points));
const short = fc.string({ unit: fc.constantFrom('a', 'b', '😀'), maxLength: 5 });

test('strings go in and come out as code points', async () => {
  fc.assert(
    fc.property(text, (s) => {
      expect([Str.val(s).asString(), value(Str.val(s).length())]).toEqual([s, BigInt([...s].length)]);
    }),
    { examples: [['\\u{41}'], ['\\u0041'], ['\ud800'], ['']] },
  );
  const x = Str.const('x');
  const model: any = await ctx.solve(x.concat('\0').eq('日本\\u{41}😀\0'));
  expect(model.value(x)).toBe('日本\\u{41}😀');
});

test('what has no exact counterpart is refused', () => {
  expect(() => Str.val('\u{e0001}')).toThrow(/U\+2FFFF/);
  const halves = new ctx.Model().eval(Str.val('\ud83d').concat('\ude00'));
  expect(halves.codePoints()).toEqual([0xd83d, 0xde00]);
  expect(() => halves.asString()).toThrow(RangeError);
  expect(() => Str.const('x').asString()).toThrow(TypeError);
  expect(() => Str.val(1 as any)).toThrow(TypeError);
});

test('operators agree with JavaScript on code points', () => {
  fc.assert(
    fc.property(short, short, fc.integer({ min: -1, max: 6 }), fc.integer({ min: -1, max: 6 }), (a, b, i, n) => {
      const [x, points] = [Str.val(a), [...a]];
      const position = (offset: number) => BigInt(offset < 0 ? -1 : [...a.slice(0, offset)].length);
      expect(value([x.concat(b), x.contains(b), x.prefixOf(b), x.suffixOf(b), x.lt(b), x.le(b)])).toEqual([
        a + b,
        a.includes(b),
        b.startsWith(a),
        b.endsWith(a),
        a < b,
        a <= b,
      ]);
      expect(value([x.at(i), x.extract(i, n), x.replace(b, 'c'), x.replaceAll(b, 'c')])).toEqual([
        points[i] ?? '',
        i < 0 || n < 0 ? '' : points.slice(i, i + n).join(''),
        a.replace(b, 'c'),
        b ? a.replaceAll(b, 'c') : a,
      ]);
      const from = i < 0 || i > points.length ? -1 : a.indexOf(b, points.slice(0, i).join('').length);
      expect(value([x.indexOf(b), x.indexOf(b, i), x.lastIndexOf(b)])).toEqual([
        position(a.indexOf(b)),
        position(from),
        position(a.lastIndexOf(b)),
      ]);
    }),
    { numRuns: 400 },
  );
  expect(
    value([
      Str.val('042').toInt(),
      Str.val('-1').toInt(),
      Str.val('😀').toCode(),
      Str.fromCode(233),
      Str.fromInt(12),
      Str.fromInt(-1),
    ]),
  ).toEqual([42n, -1n, 0x1f600n, 'é', '12', '']);
});

test('regular expressions agree with RegExp', () => {
  const { regex } = fc.letrec<{ regex: [any, string] }>((tie) => ({
    regex: fc.oneof(
      { maxDepth: 3 },
      short.map((s): [any, string] => [Re.toRe(s), s]),
      fc.constant<[any, string]>([ctx.Range('a', 'b'), '[ab]']),
      fc
        .tuple(
          tie('regex'),
          fc.constantFrom(
            ['star', '*'],
            ['plus', '+'],
            ['option', '?'],
            ['loop', '{1,2}', 1, 2],
            ['loop', '{2,}', 2],
            ['power', '{2}', 2],
          ),
        )
        .map(([[r, source], [method, suffix, ...args]]): [any, string] => [
          r[method](...args),
          `(?:${source})${suffix}`,
        ]),
      fc
        .tuple(tie('regex'), tie('regex'), fc.constantFrom(['union', '|'], ['concat', '']))
        .map(([[a, left], [b, right], [method, infix]]): [any, string] => [
          a[method](b),
          `(?:${left})${infix}(?:${right})`,
        ]),
    ),
  }));
  const solver = new ctx.Solver();
  fc.assert(
    fc.property(regex, regex, short, ([a, left], [b, right], s) => {
      const [inA, inB] = [left, right].map((source) => new RegExp(`^(?:${source})$`, 'u').test(s));
      const claims = [
        [a, inA],
        [a.complement(), !inA],
        [a.intersect(b), inA && inB],
        [a.diff(b), inA && !inB],
      ];
      expect(solver.checkSync(ctx.Or(claims.map(([r, expected]) => InRe(s, r).neq(expected))))).toBe('unsat');
    }),
  );
});

test('sequences and characters', () => {
  const [a, b] = Int.consts('a b');
  const numbers = Seq.val([1, 2, 3], Int.sort());
  expect(
    value([
      numbers,
      numbers.nth(1),
      numbers.map(Lambda([a], a.mul(2))),
      numbers.foldl(Lambda([a, b], a.mul(10).add(b)), 0),
      Seq.val([], Int.sort()),
    ]),
  ).toEqual([[1n, 2n, 3n], 2n, [2n, 4n, 6n], 123n, []]);
  expect(value(numbers.mapi(Lambda([a, b], a.mul(b)), 1))).toEqual([1n, 4n, 9n]);
  const c = Char.val('7');
  expect(
    value([
      c,
      c.toInt(),
      c.isDigit(),
      c.le('6'),
      c.toBV(),
      Char.fromBV(ctx.BitVec.val(0x1f600, 18)),
      Str.val('xy').nth(1),
    ]),
  ).toEqual(['7', 55n, true, false, 55n, '😀', 'y']);
  expect(() => Char.val('ab')).toThrow(RangeError);
});
