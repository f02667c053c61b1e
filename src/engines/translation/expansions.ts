/** SMT-LIB's definitions of some operators by others, for a backend that lacks them. */
import { times } from '../../terms/guards/checks';
import type { Builder } from './builder';
import type { Node } from './nodes';

type Expansion = (build: Builder, x: Node, y: Node, node: Node) => Node;

const swapped =
  (op: string): Expansion =>
  (build, x, y) =>
    build.test(op, y, x);
const negated =
  (op: string): Expansion =>
  (build, x, y) =>
    build.not(build.test(op, y, x));
const inverted =
  (op: string): Expansion =>
  (build, x, y) =>
    build.same('bvnot', build.same(op, x, y));

const signOf = (build: Builder, bits: Node): Node => build.isSet(bits, bits.width - 1);

function weighBits(build: Builder, bits: Node, signed: boolean): Node {
  const { int } = build.types;
  const terms = times(bits.width, (i) => {
    const weight = (signed && i === bits.width - 1 ? -1n : 1n) << BigInt(i);
    return build.ite(build.isSet(bits, i), build.numeral(int, weight), build.numeral(int, 0));
  });
  return build.node('+', int, [build.numeral(int, 0), ...terms]);
}

/** The remainder is never negative, so a negative divisor rounds the quotient up. */
function quotient(build: Builder, x: Node, y: Node): Node {
  const floorOf = (divisor: Node): Node =>
    build.node('to_int', x.type, [build.node('/', build.types.real, [x, divisor])]);
  if (y.op === 'numeral') {
    const floor = floorOf(build.numeral(y.type, y.text.replace('-', '')));
    return y.text.startsWith('-') ? build.same('neg', floor) : floor;
  }
  const isNegative = build.test('<', y, build.numeral(y.type, 0));
  return build.ite(isNegative, build.same('neg', floorOf(build.same('neg', y))), floorOf(y));
}

/** An array with several indices is one of rows. */
export function byRows(build: Builder, { op, type, args }: Node): Node | undefined {
  if (op === 'const') {
    const [row, value] = [build.types.rowOf(type), args[0] as Node];
    return value.type === row ? undefined : build.node(op, type, [build.node(op, row, args)]);
  }
  if (!((op === 'select' && args.length > 2) || (op === 'store' && args.length > 3))) return undefined;
  const [array, first, ...rest] = args as [Node, Node, ...Node[]];
  const row = build.node('select', build.types.rowOf(array.type), [array, first]);
  return op === 'select'
    ? build.node(op, type, [row, ...rest])
    : build.same(op, array, first, build.same(op, row, ...rest));
}

export const expansions: Readonly<Record<string, Expansion | undefined>> = {
  xor: (build, x, y) => build.not(build.test('=', x, y)),
  distinct(build, _x, _y, { args }) {
    return build.all(args.flatMap((a, i) => args.slice(0, i).map((b) => build.not(build.test('=', a, b)))));
  },
  '<': negated('<='),
  '>': swapped('<'),
  '>=': swapped('<='),
  neg: (build, x) => build.same('*', build.numeral(x.type, -1), x),
  '-': (build, x, y) => build.same('+', x, build.same('neg', y)),
  abs: (build, x) => build.ite(build.test('<', x, build.numeral(x.type, 0)), build.same('neg', x), x),
  div: quotient,
  mod: (build, x, y) => build.same('-', x, build.same('*', y, quotient(build, x, y))),
  is_int: (build, x) => build.test('=', x, build.node('to_real', x.type, [build.node('to_int', build.types.int, [x])])),
  bvugt: swapped('bvult'),
  bvuge: swapped('bvule'),
  bvsgt: swapped('bvslt'),
  bvsge: swapped('bvsle'),
  bvnand: inverted('bvand'),
  bvnor: inverted('bvor'),
  bvxnor: inverted('bvxor'),
  bvredor: (build, x) => build.bit(build.not(build.test('=', x, build.numeral(x.type, 0)))),
  bvredand: (build, x) => build.bit(build.test('=', build.same('bvnot', x), build.numeral(x.type, 0))),
  repeat: (build, x, _, node) => build.concat(Array(node.param(0)).fill(x)),
  bvsmod(build, x, y) {
    const rest = build.same('bvsrem', x, y);
    const isDone = build.test(
      'or',
      build.test('=', rest, build.numeral(x.type, 0)),
      build.test('=', signOf(build, x), signOf(build, y)),
    );
    return build.ite(isDone, rest, build.same('bvadd', rest, y));
  },
  ubv_to_int: (build, x) => weighBits(build, x, false),
  sbv_to_int: (build, x) => weighBits(build, x, true),
  int_to_bv(build, x, _, { width }) {
    const [two, bits] = [build.numeral(x.type, 2), [] as Node[]];
    for (let rest = x; bits.length < width; ) {
      const half = build.same('div', rest, two);
      bits.push(build.bit(build.not(build.test('=', rest, build.same('*', two, half)))));
      rest = half;
    }
    return build.concat(bits.reverse());
  },
  'fp.gt': swapped('fp.lt'),
  'fp.geq': swapped('fp.leq'),
  test: (build, x, _, { params }) =>
    x.type.constructors.length === 1
      ? build.test('true')
      : build.test('=', x, build.node('construct', x.type, [], params)),
};
