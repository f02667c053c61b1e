import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createContext } from 'z3-native';

const ctx = createContext();
const { BitVec, BV2Int, Int2BV, Concat } = ctx;
const model = new ctx.Model();

const operands = fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 130 })).chain((bits) => {
  const top = 1n << BigInt(bits);
  const operand = fc.oneof(
    fc.bigInt(0n, top - 1n),
    fc.constantFrom(0n, 1n, top - 1n, top / 2n, top / 2n - 1n, BigInt(bits) % top),
  );
  return fc.tuple(fc.constant(bits), operand, operand);
});

/** The definitions of SMT-LIB, on unsigned values `a`, `b` and their signed readings `s`, `t`. */
function definitions(bits: number, a: bigint, b: bigint) {
  const [s, t, n] = [BigInt.asIntN(bits, a), BigInt.asIntN(bits, b), BigInt(bits)];
  const shift = b < n ? b : n;
  const turn = b % n;
  const fits = (exact: bigint) => exact === BigInt.asIntN(bits, exact);
  const [min, max, top] = [-(1n << (n - 1n)), (1n << (n - 1n)) - 1n, 1n << n];
  return {
    ...{
      add: a + b,
      sub: a - b,
      mul: a * b,
      and: a & b,
      or: a | b,
      xor: a ^ b,
      nand: ~(a & b),
      nor: ~(a | b),
      xnor: ~(a ^ b),
    },
    ...{
      udiv: b ? a / b : -1n,
      urem: b ? a % b : a,
      sdiv: t ? s / t : s < 0n ? 1n : -1n,
      srem: t ? s % t : s,
      smod: t ? ((s % t) + t) % t : s,
    },
    ...{
      shl: a << shift,
      lshr: a >> shift,
      shr: s >> shift,
      rotateLeft: (a << turn) | (a >> (n - turn)),
      rotateRight: (a >> turn) | (a << (n - turn)),
    },
    ...{
      ult: a < b,
      ule: a <= b,
      ugt: a > b,
      uge: a >= b,
      slt: s < t,
      sle: s <= t,
      sgt: s > t,
      sge: s >= t,
      eq: a === b,
      neq: a !== b,
    },
    ...{ neg: -a, not: ~a, redAnd: BigInt(a === top - 1n), redOr: BigInt(a !== 0n), negNoOverflow: s !== min },
    ...{
      addNoUnderflow: s + t >= min,
      subNoOverflow: s - t <= max,
      mulNoUnderflow: s * t >= min,
      sdivNoOverflow: s !== min || t !== -1n,
    },
    ...{
      addNoOverflow: [a + b < top, s + t <= max],
      subNoUnderflow: [a >= b, s - t >= min],
      mulNoOverflow: [a * b < top, s * t <= max],
    },
    ...{
      addOverflows: [a + b >= top, !fits(s + t)],
      subOverflows: [a < b, !fits(s - t)],
      mulOverflows: [a * b >= top, !fits(s * t)],
    },
  };
}

function actual(read, x, y, name: string, expected: unknown) {
  return Array.isArray(expected)
    ? read([x[name](y, false), x[name](y, true)])
    : read(x[name](...[y].slice(0, x[name].length)));
}

const wrapped = (bits: number, expected: unknown) =>
  typeof expected === 'bigint' ? BigInt.asUintN(bits, expected) : expected;

test('every operator has its SMT-LIB meaning at every width', () => {
  fc.assert(
    fc.property(operands, ([bits, a, b]) => {
      const [x, y] = [BitVec.val(a, bits), BitVec.val(b, bits)];
      for (const [name, expected] of Object.entries(definitions(bits, a, b))) {
        expect(
          actual((term) => model.value(term), x, y, name, expected),
          name,
        ).toEqual(wrapped(bits, expected));
      }
      const signed = BigInt.asIntN(bits, a);
      expect(
        model.value([BV2Int(x, false), BV2Int(x, true), Int2BV(signed, bits), x.zeroExt(3), x.signExt(3)]),
      ).toEqual([a, signed, a, a, BigInt.asUintN(bits + 3, signed)]);
      expect(model.value([Concat(x, y), x.repeat(2), x.extract(bits - 1, bits >> 1)])).toEqual([
        (a << BigInt(bits)) | b,
        (a << BigInt(bits)) | a,
        a >> BigInt(bits >> 1),
      ]);
      expect([BitVec.val(signed, bits).value(), x.asSignedValue()]).toEqual([a, signed]);
    }),
    { numRuns: 300 },
  );
});

// The evaluator folds constants; the solver builds circuits, which could disagree with it.
test.each([1, 2, 3])('the solver gives the same meanings for all %i-bit operands', (bits) => {
  const [x, y] = BitVec.consts('x y', bits);
  const pairs = Array.from({ length: 4 ** bits }, (_, i) => [BigInt(i % 2 ** bits), BigInt(i >> bits)]);
  for (const name of Object.keys(definitions(bits, 0n, 0n))) {
    const solver = new ctx.Solver();
    const wrong = pairs.map(([a, b]) => {
      const expected = [wrapped(bits, definitions(bits, a, b)[name])].flat();
      const terms = [actual((term) => term, x, y, name, definitions(bits, a, b)[name])].flat();
      return ctx.And(x.eq(a), y.eq(b), ctx.Or(terms.map((term, i) => term.neq(expected[i]))));
    });
    solver.add(ctx.Or(wrong));
    expect(solver.checkSync(), name).toBe('unsat');
  }
});

test('a value that does not fit is refused', () => {
  const b = BitVec.const('b', 8);
  for (const bad of [256, -129, 1.5, 2 ** 63, 1n << 8n]) expect(() => BitVec.val(bad, 8)).toThrow(RangeError);
  expect(() => b.ult(256)).toThrow(/fits 8 bits/);
  expect(() => b.add(BitVec.const('w', 16) as any)).toThrow(
    'Expected a term of sort (_ BitVec 8), got a term of sort (_ BitVec 16)',
  );
  for (const bits of [0, -1, 1.5, 2 ** 31]) expect(() => BitVec.sort(bits)).toThrow(RangeError);
  expect(() => b.extract(8, 0)).toThrow(RangeError);
});

test('a rotation takes a count of any size or width', () => {
  const x = BitVec.val(0b001, 3);
  expect(
    model.value([x.rotateLeft(8), x.rotateLeft(-1), x.rotateLeft(BitVec.val(8, 8)), x.rotateRight(BitVec.val(1, 1))]),
  ).toEqual([4n, 4n, 4n, 4n]);
});

test('the free functions take bit-vectors', () => {
  const x = BitVec.val(-7, 8);
  const signed = (term) => model.eval(term).asSignedValue();
  expect(
    [
      ctx.Sum(x, 1, 2),
      ctx.Sub(x, 1, 2),
      ctx.Product(x, 2, 2),
      ctx.Div(x, 2),
      ctx.Mod(x, 3),
      ctx.Neg(x),
      ctx.BUDiv(x, 2),
    ].map(signed),
  ).toEqual([-4n, -10n, -28n, -3n, 2n, 7n, 124n]);
});
