/** Z3's operators on floats, with every result that SMT-LIB leaves open as free as Z3 leaves it. */
import type { Z3_ast, Z3_context } from '../../low-level/generated/z3-types';
import { hold } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import { Feature, Theory, Z3_ONLY } from '../theories';
import type { Builder } from './builder';
import type { Rule } from './lowering';
import type { Node, OpenOperator, Type, Unknown } from './nodes';

export const roundingModes = {
  roundNearestTiesToEven: (context: Z3_context) => Z3.mk_fpa_rne(context),
  roundNearestTiesToAway: (context: Z3_context) => Z3.mk_fpa_rna(context),
  roundTowardPositive: (context: Z3_context) => Z3.mk_fpa_rtp(context),
  roundTowardNegative: (context: Z3_context) => Z3.mk_fpa_rtn(context),
  roundTowardZero: (context: Z3_context) => Z3.mk_fpa_rtz(context),
};

export type Mode = keyof typeof roundingModes;

export const modes = Object.keys(roundingModes) as Mode[];

export const isMode = (op: string): op is Mode => Object.hasOwn(roundingModes, op);

export const modeNode = (build: Builder, mode: Mode): Node => build.node(mode, build.types.rounding, []);

/** The case for the mode that a term has. */
export function byMode(build: Builder, mode: Node, make: (mode: Mode) => Node): Node {
  if (isMode(mode.op)) return make(mode.op);
  const [first, ...others] = modes as [Mode, ...Mode[]];
  return others.reduce(
    (rest, op) => build.ite(build.test('=', mode, modeNode(build, op)), make(op), rest),
    make(first),
  );
}

export const sizesOf = ({ sizes }: Type): [exponent: number, significand: number] => sizes as [number, number];

export const cast = (build: Builder, x: Node, type: Type, mode = modeNode(build, 'roundNearestTiesToEven')): Node =>
  x.type === type ? x : build.node('fp.from_fp', type, [mode, x]);

export function zero(build: Builder, type: Type, isNegative = false): Node {
  const [exponent, significand] = sizesOf(type);
  return build.float(type, isNegative ? 1n << BigInt(exponent + significand - 1) : 0n);
}

/**
 * A format that holds the type's floats, each of them rounded to an integer, and 2 to the `power`.
 * cvc5 and Bitwuzla fail to round one whose significand is hardly wider than its exponent.
 */
function roomFor(build: Builder, type: Type, power = 0): Type {
  let [exponent, significand] = sizesOf(type);
  for (; ; exponent++) {
    significand = Math.max(significand, exponent + 3);
    if (2 ** (exponent - 1) >= Math.max(significand, power) + 1) return build.types.float(exponent, significand);
  }
}

/** Where each operator is open, as a Z3 formula over its arguments. */
function openness(build: Builder, op: string, domain: Type[], range: Type): Z3_ast {
  const { context } = build.types;
  const [x, y] = domain.map(({ sort }, i) => Z3.mk_bound(context, i, sort)) as [Z3_ast, Z3_ast];
  if (op === 'fp.to_ieee_bv') return Z3.mk_fpa_is_nan(context, x);
  if (op === 'fp.to_real') return Z3.mk_or(context, [Z3.mk_fpa_is_nan(context, x), Z3.mk_fpa_is_infinite(context, x)]);
  if (op === 'fp.min' || op === 'fp.max')
    return Z3.mk_and(context, [Z3.mk_fpa_eq(context, x, y), Z3.mk_not(context, Z3.mk_eq(context, x, y))]);
  const isSigned = op === 'fp.to_sbv';
  const power = (range.sizes[0] as number) - Number(isSigned);
  const [wide, nearest] = [roomFor(build, domain[1] as Type, power), Z3.mk_fpa_rne(context)];
  const exact = wide === domain[1] ? y : Z3.mk_fpa_to_fp_float(context, nearest, y, wide.sort);
  const rounded = Z3.mk_fpa_round_to_integral(context, x, exact);
  const bound = (value: bigint): Z3_ast =>
    Z3.mk_fpa_to_fp_real(context, nearest, Z3.mk_numeral(context, `${value}`, build.types.real.sort), wide.sort);
  const limit = 1n << BigInt(power);
  const isInside = [
    Z3.mk_fpa_leq(context, bound(isSigned ? -limit : 0n), rounded),
    Z3.mk_fpa_lt(context, rounded, bound(limit)),
  ];
  return Z3.mk_not(context, Z3.mk_and(context, isInside));
}

/** Of two zeros it may be either: one choice for each order, so no function is needed. */
function extremum(build: Builder, operator: OpenOperator, [x, y]: [Node, Node], isOpen: Node): Node {
  const { bool } = build.types;
  const choices = build.choicesOf(operator, () => [0, 1].map(() => build.unknown(undefined, [], bool)));
  const chosen = (isNegative: boolean): Node => {
    const args: [Node, Node] = [zero(build, x.type, isNegative), zero(build, x.type, !isNegative)];
    const value = build.ite(build.apply(choices[Number(isNegative)] as Unknown, []), ...args);
    return build.recorded(value, { subject: operator, args, when: isOpen.isClosed ? isOpen : undefined });
  };
  const isSecond = operator.head === 'fp.min' ? build.test('fp.lt', y, x) : build.test('fp.lt', x, y);
  return build.ite(
    isOpen,
    build.ite(build.test('fp.isNegative', x), chosen(true), chosen(false)),
    build.ite(build.test('or', build.test('fp.isNaN', x), isSecond), y, x),
  );
}

/** Any bits that mean the float, which for NaN leaves a choice. */
function bitsOf(build: Builder, operator: OpenOperator, x: Node, isOpen: Node): Node {
  const bits = build.undefinedCase(operator, [x], isOpen, Feature.facts | (x.isClosed ? 0 : Theory.quantifiers));
  const means = (float: Node, its: Node): Node => build.test('=', build.node('fp.from_bits', x.type, [its]), float);
  bits.fact = x.isClosed
    ? means(x, bits)
    : build.forall([x.type], (each) => means(each, build.undefinedCase(operator, [each])));
  return bits;
}

/** Of a float in range. Bitwuzla fails to convert to a single bit. */
function toInteger(build: Builder, op: string, type: Type, mode: Node, x: Node): Node {
  const [wide, width] = [roomFor(build, x.type), type.sizes[0] as number];
  const integral = build.node('fp.roundToIntegral', wide, [mode, cast(build, x, wide)]);
  const bits = build.node(op, build.types.bitvec(Math.max(width, 2)), [modeNode(build, 'roundTowardZero'), integral]);
  return bits.type === type ? bits : build.extract(width - 1, 0, bits);
}

/** Z3's twins of these end in `_i` or `_I`. */
const partial = /^(fp\.(?:min|max|to_ubv|to_sbv|to_real|to_ieee_bv))(_i)?$/i;

/** The rule for an operator that is open at some arguments. `read` puts arguments for the variables of a Z3 term. */
export function partialRule(
  build: Builder,
  name: string,
  domain: Type[],
  range: Type,
  read: (term: Z3_ast, args: readonly Node[]) => Node,
): Rule | undefined {
  const op = partial.exec(name)?.[1];
  if (op === undefined) return undefined;
  const [isExtremum, isIndexed] = [range.kind === 'float', op === 'fp.to_ubv' || op === 'fp.to_sbv'];
  const headOf = (symbol: string): string => (isIndexed ? `(_ ${symbol} ${range.sizes[0]})` : symbol);
  const operator = build.openOperator(headOf(op), domain, range, () => ({
    isOpen: hold(openness(build, op, domain, range)),
    twin: headOf(`${op}${isExtremum ? '_i' : '_I'}`),
  }));
  return (_, { args }) => {
    const isOpen = read(operator.partial?.isOpen as Z3_ast, args);
    if (isExtremum) return extremum(build, operator, args as [Node, Node], isOpen);
    const x = args.at(-1) as Node;
    if (op === 'fp.to_ieee_bv') return bitsOf(build, operator, x, isOpen);
    // The backend never meets an open case, at which some crash.
    const safe = build.ite(isOpen, zero(build, x.type), x);
    const value = isIndexed ? toInteger(build, op, range, args[0] as Node, safe) : build.node(op, range, [safe]);
    return build.ite(isOpen, build.undefinedCase(operator, args, isOpen), value);
  };
}

const conversions: Partial<Record<Type['kind'], string>> = {
  float: 'fp.from_fp',
  bitvec: 'fp.from_sbv',
  real: 'fp.from_real',
};

export const floatRules: Record<string, Rule> = {
  fp: (build, { type, args }) => build.node('fp.from_bits', type, [build.concat(args)]),
  to_fp(build, { type, args }) {
    const [first, second] = args as [Node, Node?];
    if (!second) return build.node('fp.from_bits', type, args);
    const source = second.type.kind === 'int' ? build.node('to_real', build.types.real, [second]) : second;
    const op = args.length === 2 ? conversions[source.type.kind] : undefined;
    return op ? build.node(op, type, [first, source]) : build.node('to_fp', type, args, undefined, Z3_ONLY);
  },
  /** If the largest float is no integer, rounding can overflow, and solvers disagree on the result. */
  'fp.roundToIntegral'(build, { type, args }) {
    const [[mode, x], wide] = [args as [Node, Node], roomFor(build, type)];
    return cast(build, build.node('fp.roundToIntegral', wide, [mode, cast(build, x, wide)]), type);
  },
};
