import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createContext, Rational } from 'z3-native';

const ctx = createContext();
const { Float, FloatRM, BitVec, Real } = ctx;
const [single, double] = [Float.sort32(), Float.sort64()];
const value = (term) => new ctx.Model().value(term);
const modes = ['RNE', 'RNA', 'RTP', 'RTN', 'RTZ'] as const;

test('every double goes in and comes out unchanged, and rounds to single as Math.fround does', () => {
  const edges = [
    0,
    -0,
    5e-324,
    -5e-324,
    1e-40,
    1e39,
    Number.MAX_VALUE,
    3.4028235677973366e38,
    7.006492321624085e-46,
    Number.NaN,
  ];
  fc.assert(
    fc.property(fc.double(), (n) => {
      expect(Float.val(n, double).value()).toBe(n);
      expect(Float.val(n, Float.sort128()).value()).toBe(n);
      expect(Float.val(n, single).value()).toBe(Math.fround(n));
    }),
    { numRuns: 500, examples: edges.map((n) => [n]) },
  );
});

test('operators agree with JavaScript', () => {
  const operand = fc.oneof(fc.double(), fc.double({ min: -10, max: 10 }));
  fc.assert(
    fc.property(operand, operand, (a, b) => {
      const x = Float.val(a, double);
      expect(value([x.add(b), x.sub(b), x.mul(b), x.div(FloatRM.RNE(), b), x.neg(), x.abs(), x.sqrt()])).toEqual([
        a + b,
        a - b,
        a * b,
        a / b,
        -a,
        Math.abs(a),
        Math.sqrt(a),
      ]);
      expect(value([x.lt(b), x.le(b), x.gt(b), x.ge(b), x.ieeeEq(b), x.eq(b)])).toEqual([
        a < b,
        a <= b,
        a > b,
        a >= b,
        a === b,
        Object.is(a, b),
      ]);
      expect(value((['RTZ', 'RTP', 'RTN'] as const).map((mode) => x.roundToIntegral(mode)))).toEqual([
        Math.trunc(a),
        Math.ceil(a),
        Math.floor(a),
      ]);
      const tiny = a !== 0 && Math.abs(a) < 2 ** -1022;
      expect(value([x.isNaN(), x.isInf(), x.isZero(), x.isSubnormal(), x.isNormal()])).toEqual([
        Number.isNaN(a),
        Math.abs(a) === Infinity,
        a === 0,
        tiny,
        Number.isFinite(a) && a !== 0 && !tiny,
      ]);
      expect(value([x.isNegative(), x.isPositive(), x.toFloat(single)])).toEqual([
        a < 0 || Object.is(a, -0),
        a > 0 || Object.is(a, 0),
        Math.fround(a),
      ]);
      if (a !== b && !Number.isNaN(a + b))
        expect(value([x.min(b), x.max(b)])).toEqual([Math.min(a, b), Math.max(a, b)]);
    }),
    { numRuns: 300 },
  );
  const x = Float.val(0.1, double);
  expect(value([x.fma(10, -1), Float.val(5, double).rem(3), Float.val(7, double).rem(2)])).toEqual([2 ** -54, -1, -1]);
});

test('a literal is the nearest float in the direction of its mode, in every format', () => {
  const formats = fc.tuple(fc.integer({ min: 2, max: 5 }), fc.integer({ min: 3, max: 5 }));
  fc.assert(
    fc.property(
      formats,
      fc.integer({ min: -5000, max: 5000 }),
      fc.constantFrom(1, 3, 64, 1024, 2 ** 20),
      fc.constantFrom(...modes),
      ([ebits, sbits], top, bottom, mode) => {
        // All non-negative floats in order, and then the power of two that stands for overflow.
        const [bias, hidden] = [2 ** (ebits - 1) - 1, 2 ** (sbits - 1)];
        const ladder = Array.from({ length: (2 ** ebits - 1) * hidden + 1 }, (_, bits) => {
          const exponent = Math.floor(bits / hidden);
          return ((bits % hidden) + (exponent ? hidden : 0)) * 2 ** (Math.max(exponent, 1) - bias - sbits + 1);
        });
        const exact = Math.abs(top / bottom);
        const below = Math.min(
          ladder.findLastIndex((step) => step <= exact),
          ladder.length - 2,
        );
        const [down, up] = [exact - ladder[below], ladder[below + 1] - exact];
        const goesUp = {
          RNE: up < down || (up === down && below % 2 === 1),
          RNA: up <= down,
          RTZ: false,
          RTP: top > 0 && down > 0,
          RTN: top < 0 && down > 0,
        }[mode];
        const magnitude = goesUp && below === ladder.length - 2 ? Infinity : ladder[below + Number(goesUp)];
        expect(Float.val({ numerator: top, denominator: bottom }, Float.sort(ebits, sbits), mode).value()).toBe(
          top < 0 ? -magnitude : magnitude,
        );
      },
    ),
    { numRuns: 1500 },
  );
});

test('a float that no number holds comes out as a fraction or is refused', () => {
  const third = Float.val('1/3', Float.sort128());
  const exact = new Rational(((1n << 114n) - 1n) / 3n, 1n << 114n);
  expect([value(third), third.asRational(), third.asNumber()]).toEqual([exact, exact, 1 / 3]);
  expect(() => third.value()).toThrow(/asRational/);
  expect(() => Float.inf(double).asRational()).toThrow(RangeError);
  expect([Float.val('-0.0', single).value(), Float.val(2n ** 24n + 1n, single).value()]).toEqual([-0, 2 ** 24]);
});

test('conversions and fields', () => {
  const x = Float.val(-1.5, single);
  expect([x.sign(), x.exponent(), x.significand()]).toEqual([true, 127n, 1n << 22n]);
  expect(value([x.toIEEEBV(), x.toSBV(8, 'RTZ'), x.neg().toUBV(8, 'RNA'), x.toReal()])).toEqual([
    0xbfc00000n,
    255n,
    2n,
    new Rational(-3n, 2n),
  ]);
  const bits = BitVec.val(-3, 8);
  expect(
    value([
      ...[
        Float.fromIEEEBV(0xbfc00000, single),
        Float.fromParts(BitVec.val(1, 1), BitVec.val(127, 8), BitVec.val(1 << 22, 23)),
      ],
      ...[
        Float.fromReal(Real.val('1/3'), single),
        Float.fromSigned(bits, single),
        Float.fromUnsigned(bits, single),
        Float.fromScaledReal(1.5, 3, single),
      ],
    ]),
  ).toEqual([-1.5, -1.5, Math.fround(1 / 3), -3, 253, 12]);
});

test('the default rounding mode applies to operators that are given none', () => {
  const other = createContext('other');
  const sum = () => new other.Model().value(other.Float.val(1, other.Float.sort64()).add(1e-30));
  expect(sum()).toBe(1);
  other.FloatRM.setDefault('RTP');
  expect([sum(), new other.Model().value(other.FloatRM.getDefault())]).toEqual([1 + 2 ** -52, 'RTP']);
});

test('the solver finds floats, and rounding modes', async () => {
  const [x, mode] = [Float.const('x', single), FloatRM.const('mode')];
  const model: any = await ctx.solve(
    x.add(1).eq(x),
    x.isNormal(),
    x.gt(0),
    x.lt(2 ** 24 + 2),
    Float.val(2.5, single).roundToIntegral(mode).eq(3),
    Float.val(-2.5, single).roundToIntegral(mode).eq(-3),
  );
  expect(model.value([x, mode])).toEqual([2 ** 24, 'RNA']);
});
