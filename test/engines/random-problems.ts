/** Random formulas within chosen theories, rich in the cases where solvers' meanings differ. */
import type { Random } from '../support/random';

export type Kind =
  | 'int'
  | 'small'
  | 'real'
  | 'nonlinear'
  | 'bits'
  | 'mixed'
  | 'float'
  | 'rounded'
  | 'array'
  | 'bitArray'
  | 'constantArray'
  | 'table'
  | 'element'
  | 'colour'
  | 'point'
  | 'stack'
  | 'string';

export function formulaBuilder(ctx: any, { below, pick }: Random, kinds: readonly Kind[]) {
  const { Int, Real, Bool, BitVec, Float, FloatRM, String: Str, Re } = ctx;
  const [int, bool, nibble, half, U] = [
    Int.sort(),
    Bool.sort(),
    BitVec.sort(4),
    Float.sort(4, 7),
    ctx.Sort.declare('U'),
  ];
  const Colour = ctx.Datatype('Colour').declare('red').declare('green').declare('blue').create();
  const Point = ctx.Datatype('Point').declare('point', ['px', int], ['seen', bool]).create();
  const draft = ctx.Datatype('Stack');
  const Stack = draft.declare('empty').declare('onto', ['top', int], ['below', draft]).create();
  const named = (prefix: string) => `${prefix}${below(3)}`;
  const method = (names: string, subject: any, ...args: any[]) => subject[pick(names.split(' '))](...args);
  const call = (name: string, ...signature: any[]) => ctx.Function.declare(name, ...signature);
  const mode = () => FloatRM[pick(['RNE', 'RTP', 'RTN', 'RTZ'])]();
  const small = () => below(9) - 4;

  type Make = (t: (sort: string) => any) => any;
  const leaves: Record<string, () => any> = {
    bool: () => Bool.const(named('p')),
    int: () => (below(3) ? Int.const(named('i')) : Int.val(below(20) || kinds.includes('small') ? small() : 2n ** 70n)),
    real: () => (below(3) ? Real.const(named('r')) : Real.val({ numerator: small(), denominator: 1 + below(3) })),
    bits: () => (below(3) ? BitVec.const(named('b'), 4) : BitVec.val(pick([0, 0, 1, 3, 4, 8, 15]), 4)),
    float: () =>
      pick([
        () => Float.const(named('z'), half),
        () => Float.val(pick([1, -1.5, 0, -0, 8]), half),
        () => method('NaN inf', Float, half),
      ])(),
    array: () => ctx.Array.const(named('a'), int, int),
    bitArray: () => ctx.Array.const(named('m'), nibble, bool),
    table: () => ctx.Array.const(named('t'), BitVec.sort(2), bool),
    element: () => ctx.Const(named('u'), U),
    colour: () => (below(2) ? ctx.Const(named('c'), Colour) : Colour.constructorDecl(below(3)).call()),
    point: () => ctx.Const(named('q'), Point),
    stack: () => (below(3) ? ctx.Const(named('d'), Stack) : Stack.constructorDecl(0).call()),
    string: () => (below(2) ? Str.const(named('s')) : Str.val(pick(['', 'a', 'ab', '12', 'a"\u{1F600}\0']))),
  };
  /** For each kind, the operators that it adds to each sort. */
  const operators: Record<Kind | 'core', Record<string, Make[]>> = {
    core: {
      bool: [
        (t) => method('and or xor implies eq', t('bool'), t('bool')),
        (t) => t('bool').not(),
        (t) => ctx.If(t('bool'), t('bool'), t('bool')),
      ],
    },
    int: {
      bool: [
        (t) => method('lt le gt ge eq neq', t('int'), t('int')),
        (t) => ctx.Distinct(t('int'), t('int'), t('int')),
      ],
      int: [
        (t) => method('add sub', t('int'), t('int')),
        (t) => method('mul div mod', t('int'), small()),
        (t) => method('neg abs', t('int')),
        (t) => call('f', int, bool, int).call(t('int'), t('bool')),
      ],
    },
    /** It keeps the numerals small. */
    small: {},
    real: {
      bool: [(t) => method('lt le gt ge eq neq', t('real'), t('real')), (t) => ctx.IsInt(t('real'))],
      real: [
        (t) => method('add sub', t('real'), t('real')),
        (t) => method('mul div', t('real'), small()),
        (t) => ctx.ToReal(t('int')),
      ],
      int: [(t) => ctx.ToInt(t('real'))],
    },
    nonlinear: {
      bool: [(t) => method('lt le eq', t('int'), t('int')), (t) => method('lt le eq', t('real'), t('real'))],
      int: [(t) => method('mul div mod add', t('int'), t('int'))],
      real: [(t) => method('mul div add', t('real'), t('real')), (t) => t('real').pow(2)],
    },
    bits: {
      bool: [
        (t) => method('ult ule ugt uge slt sle sgt sge eq', t('bits'), t('bits')),
        (t) => method('addNoOverflow subNoUnderflow mulNoOverflow', t('bits'), t('bits'), below(2) === 0),
        (t) => method('addNoUnderflow subNoOverflow sdivNoOverflow mulNoUnderflow', t('bits'), t('bits')),
        (t) => method('AtMost AtLeast', ctx, [t('bool'), t('bool'), t('bool')], below(4)),
        (t) => method('PbEq PbLe PbGe', ctx, [t('bool'), t('bool')], [small(), small()], small()),
      ],
      bits: [
        (t) => method('add sub mul and or xor nand xnor', t('bits'), t('bits')),
        (t) => method('udiv sdiv urem srem smod', t('bits'), t('bits')),
        (t) => method('shl shr lshr rotateLeft rotateRight', t('bits'), t('bits')),
        (t) => method('neg not', t('bits')),
        (t) => method('signExt zeroExt repeat', t('bits').extract(2, 1), 2),
        (t) => ctx.Concat(t('bits').extract(2, 0), method('redAnd redOr', t('bits'))),
        (t) => call('g', nibble, nibble).call(t('bits')),
      ],
    },
    mixed: { int: [(t) => ctx.BV2Int(t('bits'), below(2) === 0)], bits: [(t) => ctx.Int2BV(t('int'), 4)] },
    float: {
      bool: [
        (t) => method('lt le gt ge eq', t('float'), t('float')),
        (t) => ctx.Distinct(t('float'), t('float')).not(),
        (t) => method('isNaN isInf isZero isNormal isSubnormal isNegative isPositive', t('float')),
      ],
      float: [
        (t) => method('add sub mul div', t('float'), mode(), t('float')),
        (t) => method('neg abs', t('float')),
        (t) => method('min max', t('float'), t('float')),
        (t) => method('sqrt roundToIntegral', t('float'), mode()),
      ],
    },
    rounded: { bits: [(t) => method('toSBV toUBV', t('float'), 4, mode())] },
    array: {
      bool: [(t) => t('array').eq(t('array'))],
      int: [(t) => t('array').select(t('int'))],
      array: [(t) => t('array').store(t('int'), t('int'))],
    },
    bitArray: {
      bool: [(t) => t('bitArray').eq(t('bitArray')), (t) => t('bitArray').select(t('bits'))],
      bitArray: [(t) => t('bitArray').store(t('bits'), t('bool'))],
    },
    constantArray: { array: [(t) => ctx.Array.K(int, t('int'))] },
    // So small that writes cover it, and that there are few of them.
    table: {
      bool: [
        (t) => t('table').eq(t('table')),
        (t) => t('table').neq(t('table')),
        (t) => t('table').select(t('bits').extract(1, 0)),
        (t) =>
          method('SetUnion SetIntersect SetDifference', ctx, t('table'), t('table')).select(t('bits').extract(1, 0)),
      ],
      bits: [(t) => call('k', ctx.Array.sort(BitVec.sort(2), bool), nibble).call(t('table'))],
      table: [
        (t) => t('table').store(t('bits').extract(1, 0), t('bool')),
        (t) => ctx.Array.K(BitVec.sort(2), t('bool')),
      ],
    },
    element: {
      bool: [(t) => t('element').eq(t('element')), (t) => call('R', U, U, bool).call(t('element'), t('element'))],
      element: [(t) => call('h', U, U).call(t('element'))],
    },
    colour: { bool: [(t) => t('colour').eq(t('colour')), (t) => Colour.recognizer(below(3)).call(t('colour'))] },
    point: {
      bool: [(t) => t('point').eq(t('point')), (t) => Point.accessor(0, 1).call(t('point'))],
      int: [(t) => Point.accessor(0, 0).call(t('point'))],
      point: [(t) => Point.constructorDecl(0).call(t('int'), t('bool'))],
    },
    stack: {
      bool: [(t) => t('stack').eq(t('stack')), (t) => Stack.recognizer(below(2)).call(t('stack'))],
      int: [(t) => Stack.accessor(1, 0).call(t('stack'))],
      stack: [(t) => Stack.constructorDecl(1).call(t('int'), t('stack')), (t) => Stack.accessor(1, 1).call(t('stack'))],
    },
    string: {
      bool: [
        (t) => method('contains prefixOf suffixOf lt le eq', t('string'), t('string')),
        (t) => ctx.InRe(t('string'), method('star plus option complement', Re.toRe('a').union(ctx.Range('0', '9')))),
        (t) => ctx.InRe(t('string'), Re.toRe('a').loop(1, 2)),
      ],
      int: [(t) => method('length toInt toCode', t('string')), (t) => t('string').indexOf(t('string'), small())],
      string: [
        (t) => t('string').concat(t('string')),
        (t) => t('string').extract(small(), small()),
        (t) => t('string').replace('a', t('string')),
      ],
    },
  };

  const term = (sort: string, depth: number): any => {
    const choices = ['core' as const, ...kinds].flatMap((kind) => operators[kind][sort] ?? []);
    if (depth <= 0 || choices.length === 0) return leaves[sort]();
    const t = (operand: string) => term(operand, below(3) ? depth - 1 : 0);
    return sort !== 'bool' && below(8) === 0 ? ctx.If(t('bool'), t(sort), t(sort)) : pick(choices)(t);
  };
  return (depth = 3) => term('bool', depth);
}
