/** Random terms of every theory, built only with what z3-solver declares. */
import type { Random } from './random';

export function termBuilder(ctx: any, { below, pick }: Random) {
  const { Int, Real, Bool, BitVec, Float, FloatRM, FiniteSet, String: Str, Seq, Re } = ctx;
  const [int, half] = [Int.sort(), Float.sort(3, 5)];
  const f = ctx.Function.declare('f', int, int);
  const draft = ctx.Datatype('Stack');
  const Stack = draft.declare('empty').declare('onto', ['top', int], ['below', draft]).create();
  const [bound, rounding] = [Int.const('k'), () => FloatRM[pick(['RNE', 'RNA', 'RTP', 'RTN', 'RTZ'])]()];
  const named = (prefix: string) => `${prefix}${below(2)}`;
  const method = (names: string, subject: any, ...args: any[]) => subject[pick(names.split(' '))](...args);

  /** For each kind: the leaves, then the operators. `t` builds an operand. */
  const grammar: Record<string, [(() => any)[], ((t: (kind: string) => any) => any)[]]> = {
    bool: [
      [() => Bool.const(named('p')), () => Bool.val(below(2) === 0)],
      [
        (t) => method('and or xor implies eq neq', t('bool'), t('bool')),
        (t) => method('And Or Xor Implies Iff Eq', ctx, t('bool'), t('bool')),
        (t) => ctx.Not(t('bool')),
        (t) => method('AtMost AtLeast', ctx, [t('bool'), t('bool')], 1),
        (t) => method('PbEq PbLe PbGe', ctx, [t('bool'), t('bool')], [1, 2], 2),
        (t) => method('lt le gt ge eq neq', t('int'), below(2) ? t('int') : below(5)),
        (t) => method('LT LE GT GE', ctx, t('real'), t('real')),
        (t) => ctx.Distinct(t('int'), t('int'), t('int')),
        (t) => ctx.IsInt(t('real')),
        (t) => method('ult ule ugt uge slt sle sgt sge eq', t('bits'), t('bits')),
        (t) => method('ULT ULE UGT UGE SLT SLE SGT SGE', ctx, t('bits'), below(16)),
        (t) => method('addNoOverflow subNoUnderflow mulNoOverflow', t('bits'), t('bits'), below(2) === 0),
        (t) => method('addNoUnderflow subNoOverflow sdivNoOverflow mulNoUnderflow', t('bits'), t('bits')),
        (t) => method('lt le gt ge eq', t('float'), t('float')),
        (t) => method('isNaN isInf isZero isNormal isSubnormal isNegative isPositive', t('float')),
        (t) => method('contains prefixOf suffixOf lt le eq', t('string'), t('string')),
        (t) => ctx.InRe(t('string'), t('regex')),
        (t) => method('contains eq', t('list'), t('list')),
        (t) => t('array').eq(t('array')),
        (t) => t('set').contains(t('int')),
        (t) => t('set').subsetOf(t('set')),
        (t) => t('finite').contains(t('int')),
        (t) => Stack.recognizer(below(2)).call(t('stack')),
        (t) => ctx.mkCharLe(ctx.mkChar(48 + below(20)), t('string').nth(0)),
        (t) => method('ForAll Exists', ctx, [bound], bound.gt(t('int')).or(Bool.const('p0'))),
      ],
    ],
    int: [
      [() => Int.const(named('i')), () => Int.val(below(9) - 3), () => Int.val(2n ** 70n)],
      [
        (t) => method('add sub', t('int'), t('int')),
        (t) => method('mul div mod', t('int'), 1 + below(4)),
        (t) => method('Sum Sub', ctx, t('int'), t('int'), t('int')),
        (t) => t('int').neg(),
        (t) => ctx.If(t('bool'), t('int'), t('int')),
        (t) => f.call(t('int')),
        (t) => ctx.ToInt(t('real')),
        (t) => ctx.BV2Int(t('bits'), below(2) === 0),
        (t) => method('length toInt toCode', t('string')),
        (t) => t('string').indexOf(t('string'), below(2)),
        (t) => t('array').select(t('int')),
        (t) => Stack.accessor(1, 0).call(t('stack')),
      ],
    ],
    real: [
      [() => Real.const(named('r')), () => Real.val({ numerator: below(9) - 4, denominator: 1 + below(3) })],
      [
        (t) => method('add sub', t('real'), t('real')),
        (t) => method('mul div', t('real'), Real.val(2.5)),
        (t) => ctx.ToReal(t('int')),
      ],
    ],
    bits: [
      [() => BitVec.const(named('b'), 8), () => BitVec.val(below(384) - 128, 8)],
      [
        (t) => method('add sub mul udiv sdiv urem srem and or xor nand xnor shl shr lshr', t('bits'), t('bits')),
        (t) => method('rotateLeft rotateRight', t('bits'), t('bits')),
        (t) => method('neg not', t('bits')),
        (t) => method('signExt zeroExt', t('bits').extract(5, 2), 4),
        (t) => ctx.Concat(ctx.Extract(6, 0, t('bits')), method('redAnd redOr', t('bits'))),
        (t) => t('bits').extract(1, 0).repeat(4),
        (t) => ctx.Int2BV(t('int'), 8),
      ],
    ],
    float: [
      [
        () => Float.const(named('z'), half),
        () => Float.val(pick([1, -1.5, 2.25, 8]), half),
        () => method('NaN inf zero', Float, half),
      ],
      [
        (t) => method('add sub mul div', t('float'), rounding(), t('float')),
        (t) => method('neg abs', t('float')),
        (t) => t('float').sqrt(rounding()),
        (t) => t('float').fma(rounding(), t('float'), t('float')),
      ],
    ],
    string: [
      [() => Str.const(named('s')), () => Str.val(pick(['', 'a', 'ab', '12', 'a"b']))],
      [
        (t) => t('string').concat(t('string')),
        (t) => t('string').at(below(3)),
        (t) => t('string').extract(below(2), below(3)),
        (t) => t('string').replace('a', t('string')),
        () => method('fromInt fromCode', Str, 60 + below(30)),
      ],
    ],
    regex: [
      [() => Re.toRe(pick(['a', 'b', ''])), () => ctx.Range('a', 'c')],
      [
        (t) => method('star plus option complement', t('regex')),
        (t) => method('union intersect concat diff', t('regex'), t('regex')),
        (t) => t('regex').loop(1, 2),
        (t) => t('regex').power(2),
      ],
    ],
    list: [
      [() => Seq.empty(int), () => ctx.Const(named('l'), Seq.sort(int))],
      [(t) => Seq.unit(t('int')), (t) => t('list').concat(t('list'))],
    ],
    array: [
      [() => ctx.Array.const(named('a'), int, int), () => ctx.Array.K(int, Int.val(below(3)))],
      [(t) => t('array').store(t('int'), t('int')), (t) => ctx.Store(t('array'), below(3), below(3))],
    ],
    set: [
      [() => ctx.Set.const(named('e'), int), () => ctx.Set.val([Int.val(below(3))], int), () => ctx.EmptySet(int)],
      [(t) => method('union intersect diff', t('set'), t('set')), (t) => method('add del', t('set'), t('int'))],
    ],
    finite: [
      [
        () => FiniteSet.empty(int),
        () => FiniteSet.singleton(Int.val(below(3))),
        () => FiniteSet.const(named('g'), int),
      ],
      [(t) => method('union intersect diff', t('finite'), t('finite'))],
    ],
    stack: [
      [() => ctx.Const(named('d'), Stack), () => Stack.constructorDecl(0).call()],
      [(t) => Stack.constructorDecl(1).call(t('int'), t('stack'))],
    ],
  };

  return function term(kind: string, depth: number): any {
    const [leaves, operators] = grammar[kind];
    return depth === 0 ? pick(leaves)() : pick(operators)((operand) => term(operand, below(3) ? depth - 1 : 0));
  };
}
