/**
 * The operators on floats that MathSAT lacks, by those that it has.
 *
 * It has four of the five rounding modes, so a mode is a member of an enumeration, and each operator has a case for each.
 */
import type { Builder } from '../builder';
import { byMode, cast, type Mode, modeNode, sizesOf } from '../float-rules';
import type { Node, Type } from '../nodes';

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

function integralTiesAway(build: Builder, x: Node): Node {
  const [up, down, nearest] = (['roundTowardPositive', 'roundTowardNegative', 'roundNearestTiesToEven'] as const).map(
    (mode) => rounded(build, 'fp.roundToIntegral', x.type, mode, x),
  ) as [Node, Node, Node];
  // The lesser distance is exact, so the two are equal only at a tie or an integer.
  const above = rounded(build, 'fp.sub', x.type, 'roundTowardPositive', up, x);
  const below = rounded(build, 'fp.sub', x.type, 'roundTowardPositive', x, down);
  return build.ite(build.test('fp.eq', above, below), build.ite(build.test('fp.isNegative', x), down, up), nearest);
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
    nearest('fp.sub', x, nearest('fp.mul', nearest('fp.roundToIntegral', nearest('fp.div', x, y)), y)),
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

export function floatSubstitute(build: Builder, node: Node): Node | undefined {
  const { op, type } = node;
  if (!op.startsWith('fp.') || op === 'fp.from_real') return undefined;
  if (op === 'fp.rem') return remainder(build, node);
  if (op === 'fp.to_real') return toReal(build, node);
  const [given, ...args] = node.args as [Node, ...Node[]];
  if (given.type.kind !== 'rounding' || given.op.startsWith('own ')) return undefined;
  return byMode(build, given, (mode) => {
    if (op === 'fp.fma') return fusedMultiplyAdd(build, type, mode, args);
    if (mode !== 'roundNearestTiesToAway') return rounded(build, op, type, mode, ...args);
    return op === 'fp.roundToIntegral' ? integralTiesAway(build, args[0] as Node) : tiesAway(build, node, args);
  });
}
