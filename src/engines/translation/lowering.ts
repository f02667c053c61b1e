/** Rewrites Z3's operators into SMT-LIB's, with the meaning that Z3 gives them. */

import { Theory, Z3_ONLY } from '../theories';
import { arrayRules, compare } from './array-rules';
import type { Builder } from './builder';
import { floatRules } from './float-rules';
import { balanced, type Node, type Type } from './nodes';

export interface Application {
  readonly type: Type;
  readonly args: readonly Node[];
  readonly params: readonly number[];
}

export type Rule = (build: Builder, application: Application) => Node;

const isNumeral = ({ op }: Node): boolean => op === 'numeral';

const pair = ({ args }: Application): [Node, Node] => args as [Node, Node];

/** For an operator that Z3 has only to name the undefined cases of another. */
function undefinedCase(build: Builder, head: string, range: Type, args: readonly Node[], when?: Node): Node {
  const domain = args.map(({ type }) => type);
  return build.undefinedCase(build.openOperator(head, domain, range), args, when);
}

/** Solvers disagree about zero: some refuse it, some fix a value. For Z3 the result is any function of the dividend. */
function divide(op: string, atZeroName: string): Rule {
  return (build, { type, args }) =>
    args.reduce((x, y) => {
      if (isNumeral(y) && y.text !== '0') return build.node(op, type, [x, y]);
      const zero = build.numeral(type, 0);
      if (isNumeral(y)) return undefinedCase(build, atZeroName, type, [x, zero]);
      const isZero = build.test('=', y, zero);
      const atZero = undefinedCase(build, atZeroName, type, [x, zero], isZero);
      return build.ite(isZero, atZero, build.node(op, type, [x, y], undefined, Theory.nonlinear));
    });
}

const modulo = divide('mod', 'mod0');

function multiply(build: Builder, { type, args }: Application): Node {
  const isLinear = args.filter((factor) => !isNumeral(factor)).length <= 1;
  return args.length === 1
    ? (args[0] as Node)
    : build.node('*', type, args, undefined, isLinear ? 0 : Theory.nonlinear);
}

/** Solvers expand powers, so a huge one would fill the memory. */
const MAX_EXPONENT = 1000;

const raised = (build: Builder, base: Node, count: number): Node =>
  multiply(build, { type: base.type, args: Array(count).fill(base), params: [] });

/** An even root of a negative number is zero. */
function root(build: Builder, x: Node, degree: number): Node {
  const zero = build.numeral(x.type, 0);
  const radicand = degree % 2 === 0 ? build.ite(build.test('<', x, zero), zero, x) : x;
  return build.root(x.type, x.theories | Theory.nonlinear, (value) => {
    const isRoot = build.test('=', raised(build, value, degree), radicand);
    return degree % 2 === 0 ? build.test('and', isRoot, build.test('<=', zero, value)) : isRoot;
  });
}

/** Z3 leaves no power open: 0^0 is 1, and where there is no number of the base's sort the result is 0. */
function power(build: Builder, application: Application): Node {
  const [{ type, args }, [given, exponent]] = [application, pair(application)];
  const [count = NaN, degree = 1] = isNumeral(exponent) ? exponent.text.split('/').map(Number) : [];
  const isSmall = Math.abs(count) <= MAX_EXPONENT && degree <= MAX_EXPONENT;
  if (!isSmall || (degree > 1 && !given.isClosed)) return build.node('^', type, args, undefined, Z3_ONLY);
  const [zero, one] = [build.numeral(type, 0), build.numeral(type, 1)];
  if (count === 0) return one;
  const converted = given.type === type ? given : build.node('to_real', type, [given]);
  const base = degree > 1 ? root(build, converted, degree) : converted;
  if (count > 0) return raised(build, base, count);
  if (type.kind === 'int')
    return build.ite(build.test('=', build.same('abs', base), one), count % 2 === 0 ? one : base, zero);
  const inverse = build.node('/', type, [one, raised(build, base, -count)], undefined, Theory.nonlinear);
  return build.ite(build.test('=', base, zero), zero, inverse);
}

/** Whether the exact result, worked out in `extra` more bits, is not one of the operands' width. */
function overflows(op: string, signed: boolean, extra: (width: number) => number = () => 1): Rule {
  return (build, { args }) => {
    const { width } = args[0] as Node;
    const widened = (bits: Node): Node => build.extend(bits, extra(width), signed);
    const exact = build.same(op, ...args.map(widened));
    return build.not(build.test('=', exact, widened(build.extract(width - 1, 0, exact))));
  };
}

/** As a sum of bit-vectors, which every backend has. */
function weigh(comparison: string, isWeighted: boolean): Rule {
  return (build, { args, params }) => {
    const weights = args.map((_, i) => BigInt(isWeighted ? (params[i + 1] as number) : 1));
    const size = (weight: bigint): bigint => (weight < 0n ? -weight : weight);
    // A negative weight counts when its formula is false.
    const bound = weights.reduce((sum, weight) => (weight < 0n ? sum - weight : sum), BigInt(params[0] as number));
    if (bound < 0n) return build.test(`${comparison === 'bvuge'}`);
    const type = build.types.bitvec(weights.reduce((sum, weight) => sum + size(weight), bound).toString(2).length);
    const zero = build.numeral(type, 0);
    const terms = weights.map((weight, i) => {
      const [formula, amount] = [args[i] as Node, build.numeral(type, size(weight))];
      return weight < 0n ? build.ite(formula, zero, amount) : build.ite(formula, amount, zero);
    });
    const sum = balanced([zero, ...terms], (a, b) => build.same('bvadd', a, b));
    return build.test(comparison, sum, build.numeral(type, bound));
  };
}

/** Z3 names the three overflow tests of multiplication by their absence. */
function fits(signed: boolean, comparison: string, limit: (width: bigint) => bigint): Rule {
  return (build, application) => {
    const [x, y] = pair(application);
    const product = build.same('bvmul', build.extend(x, x.width, signed), build.extend(y, y.width, signed));
    return build.test(
      comparison,
      product,
      build.numeral(product.type, BigInt.asUintN(product.width, limit(BigInt(x.width)))),
    );
  };
}

function rotate(towards: string, back: string): Rule {
  return (build, application) => {
    const [x, amount] = pair(application);
    const width = build.numeral(x.type, x.width);
    const by = build.same('bvurem', amount, width);
    return build.same('bvor', build.same(towards, x, by), build.same(back, x, build.same('bvsub', width, by)));
  };
}

const orElse =
  (op: string, empty: string): Rule =>
  (build, { type, args }) =>
    args.length === 1 ? (args[0] as Node) : build.node(args.length === 0 ? empty : op, type, args);

/** `(< a b c)` and the like. */
const chain =
  (op: string): Rule =>
  (build, { type, args }) => {
    const link = (left: Node, right: Node): Node =>
      op === '=' ? compare(build, left, right) : build.test(op, left, right);
    if (args.length === 2) return link(...(args as [Node, Node]));
    return build.node(
      'and',
      type,
      args.slice(1).map((right, i) => link(args[i] as Node, right)),
    );
  };

const leftToRight =
  (op: string): Rule =>
  (build, { args }) =>
    args.reduce((x, y) => build.same(op, x, y));

const rules: Record<string, Rule> = {
  ...arrayRules,
  ...floatRules,
  and: orElse('and', 'true'),
  or: orElse('or', 'false'),
  distinct(build, { type, args }) {
    if (args.length < 2) return build.test('true');
    if (!((args[0] as Node).type.theories & Theory.arrays)) return build.node('distinct', type, args);
    return build.all(args.flatMap((a, i) => args.slice(0, i).map((b) => build.not(compare(build, a, b)))));
  },
  '=>': (build, { args }) => args.reduceRight((then, given) => build.test('or', build.not(given), then)),
  ...Object.fromEntries(['=', '<', '<=', '>', '>='].map((op) => [op, chain(op)])),
  ...Object.fromEntries(['xor', 'bvsub', 'bvxnor'].map((op) => [op, leftToRight(op)])),
  '-': (build, application) =>
    application.args.length === 1 ? build.same('neg', ...application.args) : leftToRight('-')(build, application),
  '*': multiply,
  '^': power,
  '/': divide('/', '/0'),
  div: divide('div', 'div0'),
  mod: modulo,
  rem(build, application) {
    const [rest, divisor] = [modulo(build, application), pair(application)[1]];
    return build.ite(build.test('<', divisor, build.numeral(divisor.type, 0)), build.same('neg', rest), rest);
  },
  ...Object.fromEntries(
    ['/0', 'div0', 'mod0'].map((op): [string, Rule] => [
      op,
      (build, { type, args }) => undefinedCase(build, op, type, args),
    ]),
  ),
  divisible(build, { args, params }) {
    const x = args[0] as Node;
    const rest = modulo(build, { type: x.type, args: [x, build.numeral(x.type, params[0] as number)], params });
    return build.test('=', rest, build.numeral(x.type, 0));
  },
  is_int: (build, { type, args }) => build.node('is_int', type, args, undefined, Theory.integers),
  'at-most': weigh('bvule', false),
  'at-least': weigh('bvuge', false),
  pble: weigh('bvule', true),
  pbge: weigh('bvuge', true),
  pbeq: weigh('=', true),
  bvumul_noovfl: fits(false, 'bvult', (width) => 1n << width),
  bvsmul_noovfl: fits(true, 'bvslt', (width) => 1n << (width - 1n)),
  bvsmul_noudfl: fits(true, 'bvsge', (width) => -(1n << (width - 1n))),
  bvuaddo: overflows('bvadd', false),
  bvsaddo: overflows('bvadd', true),
  bvusubo: overflows('bvsub', false),
  bvssubo: overflows('bvsub', true),
  bvumulo: overflows('bvmul', false, (width) => width),
  bvsmulo: overflows('bvmul', true, (width) => width),
  bvnego: overflows('bvneg', true),
  bvsdivo(build, application) {
    const [x, y] = pair(application);
    const width = BigInt(x.width);
    return build.alike([x, y], [build.numeral(x.type, 1n << (width - 1n)), build.numeral(x.type, (1n << width) - 1n)]);
  },
  ...Object.fromEntries(['lblpos', 'lblneg'].map((op): [string, Rule] => [op, (_, { args }) => args[0] as Node])),
  bit0: (build, { type }) => build.numeral(type, 0),
  bit1: (build, { type }) => build.numeral(type, 1),
  ext_rotate_left: rotate('bvshl', 'bvlshr'),
  ext_rotate_right: rotate('bvlshr', 'bvshl'),
  bit2bool: (build, { args, params }) => build.isSet(args[0] as Node, params[0] as number),
  mkbv: (build, { args }) => build.concat(args.map((bit) => build.bit(bit)).reverse()),
  'str.nth'(build, application) {
    const [items, index] = pair(application);
    const length = build.node('str.len', index.type, [items]);
    const isInside = build.test(
      'and',
      build.test('<=', build.numeral(index.type, 0), index),
      build.test('<', index, length),
    );
    const { type, args } = application;
    const outside = undefinedCase(build, 'seq.nth_u', type, args, build.not(isInside));
    return build.ite(isInside, build.node('str.nth', type, args), outside);
  },
  'str.nth_i': (build, { type, args }) => build.node('str.nth', type, args),
  'str.nth_u': (build, { type, args }) => undefinedCase(build, 'seq.nth_u', type, args),
  're.range'(build, { type, args }) {
    if (args.some(({ op }) => op !== 'string')) return build.node('re.range', type, args, undefined, Z3_ONLY);
    return args.every(({ params }) => params.length === 1)
      ? build.node('re.range', type, args)
      : build.node('re.none', type, []);
  },
  're.xor': (build, { args }) =>
    args.reduce((x, y) => build.same('re.union', build.same('re.diff', x, y), build.same('re.diff', y, x))),
};

const renamed: Record<string, string> = {
  if: 'ite',
  iff: '=',
  '**': '^',
  '~': '-',
  bv2int: 'ubv_to_int',
  bv2nat: 'ubv_to_int',
  int2bv: 'int_to_bv',
  to_fp_unsigned: 'fp.from_ubv',
  'seq.extract': 'str.substr',
  'seq.to.re': 'str.to_re',
  'seq.in.re': 'str.in_re',
  're.empty': 're.none',
};

/** They take any number of arguments, and one alone is the result. */
const variadic = /^(\+|bv(add|mul|and|or|xor)|concat|str\.\+\+|re\.(\+\+|union|inter))$/;

/** How to make the node for an application of one of Z3's operators. */
export function ruleFor(name: string): Rule {
  // The simplifier marks a division whose divisor is not zero with `_i`.
  const op = renamed[name] ?? name.replace(/^seq\./, 'str.').replace(/^(bv\w+)_i$/, '$1');
  if (Object.hasOwn(rules, op)) return rules[op] as Rule;
  if (variadic.test(op)) return orElse(op, op);
  return (build, { type, args, params }) => build.node(op, type, args, params);
}
