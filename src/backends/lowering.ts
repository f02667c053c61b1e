/** Rewrites Z3's operators into SMT-LIB's, with the meaning that Z3 gives them. */
import type { Builder } from './builder';
import { balanced, type Node, type Type } from './nodes';
import { Theory, Z3_ONLY } from './theories';

export interface Application {
  readonly type: Type;
  readonly args: readonly Node[];
  readonly params: readonly number[];
}

type Rule = (build: Builder, application: Application) => Node;

const isNumeral = ({ op }: Node): boolean => op === 'numeral';

const pair = ({ args }: Application): [Node, Node] => args as [Node, Node];

/** Solvers disagree about zero: some refuse it, some fix a value. For Z3 the result is any function of the dividend. */
function divide(op: string, undefinedCase: string): Rule {
  return (build, { type, args }) =>
    args.reduce((x, y) => {
      if (isNumeral(y) && y.text !== '0') return build.node(op, type, [x, y]);
      const atZero = build.undefinedCase(undefinedCase, type, [x, y]);
      if (isNumeral(y)) return atZero;
      const isZero = build.test('=', y, build.numeral(type, 0));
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

function power(build: Builder, application: Application): Node {
  const [{ type, args }, [base, exponent]] = [application, pair(application)];
  const count = isNumeral(exponent) ? Number(exponent.text) : 0;
  if (!(count >= 1 && count <= MAX_EXPONENT)) return build.node('^', type, args, undefined, Z3_ONLY);
  const factor = base.type === type ? base : build.node('to_real', type, [base]);
  return multiply(build, { type, args: Array(count).fill(factor), params: [] });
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

function toFloat(build: Builder, { type, args }: Application): Node {
  const source = args.length === 1 ? 'bits' : args.length === 2 ? args[1]?.type.kind : undefined;
  const op = { bits: 'fp.from_bits', float: 'fp.from_fp', bitvec: 'fp.from_sbv', real: 'fp.from_real' }[
    source as string
  ];
  return op ? build.node(op, type, args) : build.node('to_fp', type, args, undefined, Z3_ONLY);
}

const orElse =
  (op: string, empty: string): Rule =>
  (build, { type, args }) =>
    args.length === 1 ? (args[0] as Node) : build.node(args.length === 0 ? empty : op, type, args);

/** `(< a b c)` and the like. */
const chain =
  (op: string): Rule =>
  (build, { type, args }) => {
    if (args.length === 2) return build.node(op, type, args);
    return build.node(
      'and',
      type,
      args.slice(1).map((right, i) => build.test(op, args[i] as Node, right)),
    );
  };

const leftToRight =
  (op: string): Rule =>
  (build, { args }) =>
    args.reduce((x, y) => build.same(op, x, y));

const rules: Record<string, Rule> = {
  and: orElse('and', 'true'),
  or: orElse('or', 'false'),
  distinct: (build, { type, args }) => (args.length < 2 ? build.test('true') : build.node('distinct', type, args)),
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
      (build, { type, args }) => build.undefinedCase(op, type, args),
    ]),
  ),
  is_int: (build, { type, args }) => build.node('is_int', type, args, undefined, Theory.integers),
  'at-most': weigh('bvule', false),
  'at-least': weigh('bvuge', false),
  pble: weigh('bvule', true),
  pbge: weigh('bvuge', true),
  pbeq: weigh('=', true),
  bvumul_noovfl: fits(false, 'bvult', (width) => 1n << width),
  bvsmul_noovfl: fits(true, 'bvslt', (width) => 1n << (width - 1n)),
  bvsmul_noudfl: fits(true, 'bvsge', (width) => -(1n << (width - 1n))),
  ext_rotate_left: rotate('bvshl', 'bvlshr'),
  ext_rotate_right: rotate('bvlshr', 'bvshl'),
  bit2bool: (build, { args, params }) => build.isSet(args[0] as Node, params[0] as number),
  mkbv: (build, { args }) => build.concat(args.map((bit) => build.bit(bit)).reverse()),
  fp: (build, { type, args }) => build.node('fp.from_bits', type, [build.concat(args)]),
  to_fp: toFloat,
  'fp.roundToIntegral'(build, { type, args }) {
    // If the largest float is no integer, rounding can overflow, and solvers disagree on the result.
    const [exponent = 0, significand = 0] = type.sizes;
    return build.node('fp.roundToIntegral', type, args, undefined, 2 ** (exponent - 1) < significand ? Z3_ONLY : 0);
  },
  'str.nth'(build, application) {
    const [items, index] = pair(application);
    const length = build.node('str.len', index.type, [items]);
    const isInside = build.test(
      'and',
      build.test('<=', build.numeral(index.type, 0), index),
      build.test('<', index, length),
    );
    const { type, args } = application;
    return build.ite(isInside, build.node('str.nth', type, args), build.undefinedCase('seq.nth_u', type, args));
  },
};

const renamed: Record<string, string> = {
  if: 'ite',
  iff: '=',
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
