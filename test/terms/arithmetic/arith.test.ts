import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Algebraic, createContext, Rational } from 'z3-native';

const ctx = createContext();
const { Int, Real, Bool, If, Sum, Sub, Product, Div, Mod, Eq, Distinct, LT, ToInt, ToReal, IsInt, Sqrt, solve } = ctx;
const value = (term) => new ctx.Model().value(term);
const integer = fc.oneof(fc.bigInt(-9n, 9n), fc.bigInt());
const fraction = fc.tuple(integer, fc.bigInt(1n, 10n ** 20n)).map(([top, bottom]) => new Rational(top, bottom));
const abs = (n: bigint) => (n < 0n ? -n : n);
const euclid = (a: bigint, b: bigint) => ((a % b) + abs(b)) % abs(b);

test('integer operators agree with bigint arithmetic', () => {
  fc.assert(
    fc.property(integer, integer, (a, b) => {
      const x = Int.val(a);
      expect(value([x.add(b), x.sub(b), x.mul(b), x.neg(), x.abs()])).toEqual([a + b, a - b, a * b, -a, abs(a)]);
      expect(value([x.lt(b), x.le(b), x.gt(b), x.ge(b), x.eq(b), x.neq(b)])).toEqual([
        a < b,
        a <= b,
        a > b,
        a >= b,
        a === b,
        a !== b,
      ]);
      expect(value([Sum(x, b, 1), Sub(x, b, 1), Product(x, b, 2)])).toEqual([a + b + 1n, a - b - 1n, a * b * 2n]);
      expect([x.value(), x.asString(), x.asBinary()]).toEqual([a, `${a}`, a.toString(2)]);
      if (b === 0n) return;
      const rest = euclid(a, b);
      expect(value([x.mod(b), Mod(x, b), x.div(b), Div(x, b), x.rem(b)])).toEqual([
        rest,
        rest,
        (a - rest) / b,
        (a - rest) / b,
        b < 0n ? -rest : rest,
      ]);
    }),
  );
});

test('real operators agree with fractions', () => {
  fc.assert(
    fc.property(fraction, fraction, (a, b) => {
      const x = Real.val(a);
      const [left, right, both] = [
        a.numerator * b.denominator,
        b.numerator * a.denominator,
        a.denominator * b.denominator,
      ];
      expect(value([x.add(b), x.sub(b), x.mul(b)])).toEqual(
        [left + right, left - right, a.numerator * b.numerator].map((n) => new Rational(n, both)),
      );
      expect(value([x.lt(b), x.ge(b)])).toEqual([left < right, left >= right]);
      expect(value(ToInt(x))).toBe((a.numerator - euclid(a.numerator, a.denominator)) / a.denominator);
      expect(value(IsInt(x))).toBe(a.denominator === 1n);
      expect(x.value()).toStrictEqual({ numerator: a.numerator, denominator: a.denominator });
      if (right !== 0n) expect(value(x.div(b))).toEqual(new Rational(left, right));
    }),
  );
});

test('every finite number comes back from a Real unchanged', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (n) => Real.val(n).asNumber() === n),
    { numRuns: 500 },
  );
  expect([0.1, 1e-7, 6.02e23, 2 ** 63, '-1.5e2', '2/-4'].map((n) => Real.val(n).asString())).toEqual([
    '1/10',
    '1/10000000',
    `602${'0'.repeat(21)}`,
    `${2n ** 63n}`,
    '-150',
    '-1/2',
  ]);
});

test('a value that is not exact is refused', () => {
  for (const bad of [1.5, 2 ** 53, Number.NaN, '1/2', '', 'abc', '1e999999999'])
    expect(() => Int.val(bad), `${bad}`).toThrow(RangeError);
  for (const bad of [Number.NaN, Infinity, 'abc', '1/0', '1.2.3', { numerator: 1, denominator: 0 }])
    expect(() => Real.val(bad)).toThrow(RangeError);
  for (const bad of [true, null, undefined, {}, [1]]) expect(() => Int.val(bad as any)).toThrow(TypeError);
  expect(() => Int.const('x').add(2 ** 60)).toThrow(/bigint/);
  expect(() => Real.const('r').mod(2)).toThrow('Expected a term of sort Int, got a term of sort Real');
  expect(() => Int.sort().cast(Real.const('r'))).toThrow(TypeError);
});

test('Int mixes with Real, and literals coerce alike in every operator', () => {
  const [x, r, p] = [Int.const('x'), Real.const('r'), Bool.const('p')];
  const f = ctx.Function.declare('f', Real.sort(), Real.sort());
  const printed = (terms) => terms.map(String);
  expect(printed([x.add(r), r.add(x), x.add(0.5), x.lt('1/2'), x.div(2), r.div(2)])).toEqual([
    ...[
      '(+ (to_real x) r)',
      '(+ r (to_real x))',
      '(+ (to_real x) (/ 1.0 2.0))',
      '(< (to_real x) (/ 1.0 2.0))',
      '(div x 2)',
      '(/ r 2.0)',
    ],
  ]);
  expect(
    printed([r.eq(1), Eq(1, r), r.neq(1), Distinct(1, r), If(p, 1, r), LT(r, 1), f.call(1), f.call(x), Sum([1, r])]),
  ).toEqual([
    ...[
      '(= r 1.0)',
      '(= 1.0 r)',
      '(distinct r 1.0)',
      '(distinct 1.0 r)',
      '(ite p 1.0 r)',
      '(< r 1.0)',
      '(f 1.0)',
      '(f (to_real x))',
      '(+ 1.0 r)',
    ],
  ]);
  expect(value([Sum([Bool.val(true), Bool.val(true), 3]), Sum([]), Product([])])).toEqual([5n, 0n, 1n]);
  expect(ToReal(r)).toBe(r);
  expect(() => If(p, x, ctx.String.val('a'))).toThrow(TypeError);
});

test('an irrational value is exact, and its approximations are right', async () => {
  const r = Real.const('r');
  const model: any = await solve(r.mul(r).eq(2), r.lt(0));
  const root = model.eval(r);
  expect(ctx.isAlgebraicVal(root)).toBe(true);
  expect(model.value(r)).toEqual(new Algebraic([-2n, 0n, 1n], 1, -Math.SQRT2));
  expect(root.asDecimal(5)).toBe('-1.41421?');
  expect(root.approx(12).asNumber()).toBeCloseTo(-Math.SQRT2, 11);
  expect(value([Sqrt(9), ctx.Cbrt(Int.val(27))]).map(String)).toEqual(['3', '3']);
});

test('real closed fields are exact', () => {
  const { RCFNum } = ctx;
  const [minus, plus] = RCFNum.roots([RCFNum(-2), RCFNum(0), RCFNum(1)]);
  expect([minus.toDecimal(3), plus.mul(plus).toString(), RCFNum(0.5).toString()]).toEqual(['-1.414?', '2', '1/2']);
  expect([RCFNum(1).sub(RCFNum(1)).toString(), RCFNum('2/3').inv().power(2).neg().toString()]).toEqual(['0', '-9/4']);
  const tiny = RCFNum.infinitesimal();
  expect([tiny.gt(RCFNum(0)), tiny.lt(RCFNum('1e-50')), tiny.isInfinitesimal(), RCFNum.e().lt(RCFNum.pi())]).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect(() => RCFNum(1).div(RCFNum(0))).toThrow(/division by zero/);
});
