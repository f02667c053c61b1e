/**
 * The operators on floats that MathSAT lacks, by those that it has.
 *
 * It has four of the five rounding modes, so a mode is a number, and each operator has a case for each.
 */
import type { Builder } from '../translation/builder';
import { byMode, cast, type Mode, modeNode, sizesOf } from '../translation/float-rules';
import type { Node, Type } from '../translation/nodes';

/** A remainder takes a significand as wide as the range of exponents. */
const MAX_REMAINDER_EXPONENT = 8;

const own = (build: Builder, mode: Mode): Node => build.node(`own ${mode}`, build.types.rounding, []);

const rounded = (build: Builder, op: string, type: Type, mode: Mode, ...args: Node[]): Node =>
  build.node(op, type, [own(build, mode), ...args]);

const bitsOf = (build: Builder, x: Node): Node =>
  build.node('fp.bits', build.types.bitvec(x.type.sizes.reduce((sum, size) => sum + size)), [x]);

/** With one more bit, a result is exact if it needs no rounding or is a tie. Either way it may go away from zero. */
function tiesAway(build: Builder, { op, type }: Node, args: Node[]): Node {
  const [exponent, significand] = sizesOf(type);
  const finer = build.types.float(exponent, significand + 1);
  const operands = op.startsWith('fp.from') ? args : args.map((x) => cast(build, x, finer));
  const [up, down] = (['roundTowardPositive', 'roundTowardNegative'] as const).map((mode) =>
    rounded(build, op, finer, mode, ...operands),
  ) as [Node, Node];
  const away = build.ite(
    build.test('fp.isNegative', up),
    rounded(build, 'fp.from_fp', type, 'roundTowardNegative', up),
    rounded(build, 'fp.from_fp', type, 'roundTowardPositive', up),
  );
  return build.ite(build.test('fp.eq', up, down), away, rounded(build, op, type, 'roundNearestTiesToEven', ...args));
}

function powerOfTwo(build: Builder, type: Type, power: number): Node {
  const [exponent, significand] = sizesOf(type);
  return build.float(type, BigInt(2 ** (exponent - 1) - 1 + power) << BigInt(significand - 1));
}

/** Its own is wrong for some floats below 1. Beside the least float that has no fraction, a sum rounds to an integer. */
function toIntegral(build: Builder, mode: Node, x: Node): Node {
  const { type } = x;
  const [least, isNegative] = [powerOfTwo(build, type, sizesOf(type)[1] - 1), build.test('fp.isNegative', x)];
  const signed = (magnitude: Node): Node => build.ite(isNegative, build.same('fp.neg', magnitude), magnitude);
  const sum = build.node('fp.add', type, [mode, x, signed(least)]);
  const integral = signed(rounded(build, 'fp.sub', type, 'roundTowardPositive', build.same('fp.abs', sum), least));
  return build.ite(build.test('fp.lt', build.same('fp.abs', x), least), integral, x);
}

/** It works out the root of a known float below 1 wrongly, so that is scaled up first. */
function squareRoot(build: Builder, mode: Mode, x: Node): Node {
  const [exponent, significand] = sizesOf(x.type);
  const bias = 2 ** (exponent - 1) - 1;
  const half = Math.ceil((bias + significand) / 2);
  // A subnormal root is rounded twice, which is harmless after twice the digits. No other root is a tie.
  const wide = build.types.float(
    Math.ceil(Math.log2(bias + 2 * half + 2)) + 1,
    bias < significand ? 2 * significand + 2 : significand,
  );
  const scaled = (value: Node, power: number): Node =>
    rounded(build, 'fp.mul', wide, 'roundTowardZero', value, powerOfTwo(build, wide, power));
  const root = rounded(
    build,
    'fp.sqrt',
    wide,
    mode === 'roundNearestTiesToAway' ? 'roundNearestTiesToEven' : mode,
    scaled(cast(build, x, wide), 2 * half),
  );
  return cast(build, scaled(root, -half), x.type, modeNode(build, mode));
}

/** The product is exact in a wider format. The sum is rounded to odd there, after which a second rounding is right. */
function fusedMultiplyAdd(build: Builder, type: Type, mode: Mode, args: Node[]): Node {
  const [exponent, significand] = sizesOf(type);
  const wide = build.types.float(Math.ceil(Math.log2(2 ** exponent + 4 * significand)) + 2, 2 * significand + 2);
  const [x, y, z] = args.map((each) => cast(build, each, wide)) as [Node, Node, Node];
  const product = rounded(build, 'fp.mul', wide, 'roundTowardZero', x, y);
  const up = rounded(build, 'fp.add', wide, 'roundTowardPositive', product, z);
  const down = rounded(build, 'fp.add', wide, 'roundTowardNegative', product, z);
  // The sign of an exact zero depends on the mode.
  const [preferred, other] = mode === 'roundTowardNegative' ? [down, up] : [up, down];
  return cast(build, build.ite(build.isSet(bitsOf(build, other), 0), other, preferred), type, modeNode(build, mode));
}

function remainder(build: Builder, { type, args }: Node): Node | undefined {
  const [exponent, significand] = sizesOf(type);
  if (exponent > MAX_REMAINDER_EXPONENT) return undefined;
  const digits = 2 ** exponent + 2 * significand + 2;
  const wide = build.types.float(Math.ceil(Math.log2(digits)) + 2, digits);
  const nearest = (op: string, ...operands: Node[]): Node =>
    rounded(build, op, wide, 'roundNearestTiesToEven', ...operands);
  const [dividend, divisor] = args as [Node, Node];
  const [x, y] = [cast(build, dividend, wide), cast(build, divisor, wide)];
  const rest = cast(
    build,
    nearest(
      'fp.sub',
      x,
      nearest('fp.mul', toIntegral(build, modeNode(build, 'roundNearestTiesToEven'), nearest('fp.div', x, y)), y),
    ),
    type,
  );
  const signed = build.ite(
    build.test('and', build.test('fp.isZero', rest), build.test('fp.isNegative', dividend)),
    build.same('fp.neg', rest),
    rest,
  );
  const isKept = build.test(
    'and',
    build.test('fp.isInfinite', divisor),
    build.not(build.test('fp.isInfinite', dividend)),
  );
  return build.ite(isKept, dividend, signed);
}

/** Of a finite float: its significand, scaled by each bit of its exponent. */
function toReal(build: Builder, { type: real, args }: Node): Node | undefined {
  const x = args[0] as Node;
  const [exponent, significand] = sizesOf(x.type);
  if (exponent > 16) return undefined;
  const [bits, number] = [bitsOf(build, x), (text: bigint | string) => build.numeral(real, text)];
  const isNormal = build.test('fp.isNormal', x);
  const digits = Array.from({ length: significand }, (_, i) =>
    build.ite(i === significand - 1 ? isNormal : build.isSet(bits, i), number(1n << BigInt(i)), number(0n)),
  );
  let value = build.same(
    '*',
    number(`1/${1n << BigInt(2 ** (exponent - 1) + significand - 2)}`),
    build.node('+', real, digits),
  );
  for (let i = 0; i < exponent; i++) {
    const isSet = build.isSet(bits, significand - 1 + i);
    // A subnormal float has the exponent of the least normal one.
    const counts = i === 0 ? build.test('or', isSet, build.not(isNormal)) : isSet;
    value = build.ite(counts, build.same('*', number(1n << BigInt(2 ** i)), value), value);
  }
  return build.ite(build.test('fp.isNegative', x), build.same('neg', value), value);
}

/** It takes only one pattern of bits for NaN, and rules the others out. */
function fromBits(build: Builder, { type, args }: Node): Node {
  const [bits, [exponent, significand]] = [args[0] as Node, sizesOf(type)];
  const infinity = ((1n << BigInt(exponent)) - 1n) << BigInt(significand - 1);
  const float = (pattern: Node): Node => build.node('own fp.from_bits', type, [pattern]);
  const notNumber = build.node('NaN', type, []);
  if (bits.op === 'numeral')
    return BigInt.asUintN(bits.width - 1, BigInt(bits.text)) > infinity ? notNumber : float(bits);
  const magnitude = build.extract(bits.width - 2, 0, bits);
  const isNotNumber = build.test('bvult', build.numeral(magnitude.type, infinity), magnitude);
  return build.ite(isNotNumber, notNumber, float(build.ite(isNotNumber, build.numeral(bits.type, 0), bits)));
}

/** It misses an overflow, so an integer that might have one goes through a format that holds it exactly. */
function fromInteger(build: Builder, { op, type, args }: Node): Node | undefined {
  const [mode, bits] = args as [Node, Node];
  if (bits.width < 2 ** (sizesOf(type)[0] - 1)) return undefined;
  const wide = build.types.float(Math.ceil(Math.log2(bits.width + 1)) + 2, bits.width + 2);
  return cast(build, rounded(build, op, wide, 'roundTowardZero', bits), type, mode);
}

export function floatSubstitute(build: Builder, node: Node): Node | undefined {
  const { op, type } = node;
  if (!op.startsWith('fp.') || op === 'fp.from_real') return undefined;
  if (op === 'fp.from_bits') return fromBits(build, node);
  if (op === 'fp.rem') return remainder(build, node);
  if (op === 'fp.to_real') return toReal(build, node);
  const [given, ...args] = node.args as [Node, ...Node[]];
  if (given.type.kind !== 'rounding' || given.op.startsWith('own ')) return undefined;
  if (op === 'fp.roundToIntegral') return toIntegral(build, given, args[0] as Node);
  const exact = op === 'fp.from_ubv' || op === 'fp.from_sbv' ? fromInteger(build, node) : undefined;
  return (
    exact ??
    byMode(build, given, (mode) => {
      if (op === 'fp.fma') return fusedMultiplyAdd(build, type, mode, args);
      if (op === 'fp.sqrt') return squareRoot(build, mode, args[0] as Node);
      return mode === 'roundNearestTiesToAway' ? tiesAway(build, node, args) : rounded(build, op, type, mode, ...args);
    })
  );
}
