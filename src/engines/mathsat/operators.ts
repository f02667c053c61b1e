import type { Functions } from '../../low-level/generated/mathsat-functions';
import type { msat_env, msat_term } from '../../low-level/generated/mathsat-types';
import { internalTables } from '../../low-level/libraries';
import { balanced, type Node } from '../translation/nodes';
import { descriptor } from './descriptor';

export const { direct: msat, steps, load } = internalTables<Functions>(descriptor);

type Terms = [msat_term, msat_term, msat_term];

type Operator = (env: msat_env, args: Terms, node: Node) => msat_term | undefined;

type Taking<Args extends unknown[]> = {
  [Name in keyof Functions]: Functions[Name] extends (env: msat_env, ...args: Args) => msat_term ? Name : never;
}[keyof Functions];

const fixed =
  (name: Taking<Terms>): Operator =>
  (env, args) =>
    (msat[name] as (env: msat_env, ...args: msat_term[]) => msat_term)(env, ...args);

const list =
  (name: Taking<[msat_term, msat_term]>): Operator =>
  (env, args) =>
    balanced(args, (x, y) => msat[name](env, x, y));

const extension =
  (name: 'make_bv_zext' | 'make_bv_sext'): Operator =>
  (env, [x], node) =>
    node.param(0) === 0 ? x : msat[name](env, node.param(0), x);

const rotation =
  (name: 'make_bv_rol' | 'make_bv_ror'): Operator =>
  (env, [x], node) =>
    node.param(0) % node.width === 0 ? x : msat[name](env, node.param(0) % node.width, x);

/** MathSAT can define division by zero itself, but then gives wrong models for arrays that it indexes. */
function division(
  name: Taking<[msat_term, msat_term]>,
  atZero: (env: msat_env, dividend: msat_term, zero: msat_term) => msat_term,
): Operator {
  return (env, [x, y], node) => {
    const zero = msat.make_bv_int_number(env, 0, node.width);
    if (y === zero) return atZero(env, x, zero);
    const result = msat[name](env, x, y);
    return node.arg(1).op === 'numeral'
      ? result
      : msat.make_term_ite(env, msat.make_eq(env, y, zero), atZero(env, x, zero), result);
  };
}

/**
 * One for each summand. Where summands cancel in a branch of an `ite`, and appear nowhere else,
 * MathSAT has no value for them and crashes as it makes the model.
 */
function tautologies(env: msat_env, branch: msat_term): msat_term[] {
  const summands: msat_term[] = [];
  let occurrences = 0;
  const terms = new Set([branch]);
  for (const term of terms) {
    if (!msat.term_is_plus(env, term) && !msat.term_is_times(env, term)) {
      summands.push(term);
      continue;
    }
    const parts = [0, 1].map((i) => msat.term_get_arg(term, i)).filter((part) => !msat.term_is_number(env, part));
    occurrences += parts.length - 1;
    for (const part of parts) terms.add(part);
  }
  if (occurrences < 1) return [];
  const zero = msat.make_int_number(env, 0);
  return summands.map((term) => msat.make_or(env, msat.make_leq(env, term, zero), msat.make_leq(env, zero, term)));
}

/** MathSAT does not count the significand's hidden bit. */
export const floatSizes = ([exponent = 0, significand = 0]: number[]): [number, number] => [exponent, significand - 1];

const toFloat =
  (name: 'make_fp_cast' | 'make_fp_from_sbv' | 'make_fp_from_ubv'): Operator =>
  (env, [mode, x], { type }) =>
    msat[name](env, ...floatSizes(type.sizes), mode, x);

export const operators: ReadonlyMap<string, Operator> = new Map(
  Object.entries<Operator>({
    true: fixed('make_true'),
    false: fixed('make_false'),
    not: fixed('make_not'),
    and: list('make_and'),
    or: list('make_or'),
    '=': fixed('make_eq'),
    ite(env, [condition, x, y], { type }) {
      if (type.kind === 'bool')
        return msat.make_and(env, msat.make_or(env, msat.make_not(env, condition), x), msat.make_or(env, condition, y));
      const mentions =
        type.kind === 'int' || type.kind === 'real' ? [...tautologies(env, x), ...tautologies(env, y)] : [];
      return msat.make_term_ite(
        env,
        balanced([condition, ...mentions], (a, b) => msat.make_and(env, a, b)),
        x,
        y,
      );
    },
    numeral: (env, _, { type, text, width }) =>
      type.kind === 'bitvec' ? msat.make_bv_number(env, text, width, 10) : msat.make_number(env, text),
    '+': list('make_plus'),
    '*': list('make_times'),
    '/'(env, [x, y], node) {
      // Its own choice at zero, though never used, can spoil the model.
      const [zero, one] = [msat.make_int_number(env, 0), msat.make_int_number(env, 1)];
      return msat.make_divide(
        env,
        x,
        node.arg(1).op === 'numeral' ? y : msat.make_term_ite(env, msat.make_eq(env, y, zero), one, y),
      );
    },
    '<=': fixed('make_leq'),
    to_real: (_, [x]) => x,
    to_int: fixed('make_floor'),
    bvadd: list('make_bv_plus'),
    bvsub: fixed('make_bv_minus'),
    bvneg: fixed('make_bv_neg'),
    bvmul: list('make_bv_times'),
    bvudiv: division('make_bv_udiv', (env, _, zero) => msat.make_bv_not(env, zero)),
    bvsdiv: division('make_bv_sdiv', (env, x, zero) => {
      const ones = msat.make_bv_not(env, zero);
      return msat.make_term_ite(env, msat.make_bv_slt(env, x, zero), msat.make_bv_neg(env, ones), ones);
    }),
    bvurem: division('make_bv_urem', (_, x) => x),
    bvsrem: division('make_bv_srem', (_, x) => x),
    bvnot: fixed('make_bv_not'),
    bvand: list('make_bv_and'),
    bvor: list('make_bv_or'),
    bvxor: list('make_bv_xor'),
    bvshl: fixed('make_bv_lshl'),
    bvlshr: fixed('make_bv_lshr'),
    bvashr: fixed('make_bv_ashr'),
    bvcomp: fixed('make_bv_comp'),
    bvult: fixed('make_bv_ult'),
    bvule: fixed('make_bv_uleq'),
    bvslt: fixed('make_bv_slt'),
    bvsle: fixed('make_bv_sleq'),
    concat: list('make_bv_concat'),
    extract: (env, [x], node) => msat.make_bv_extract(env, node.param(0), node.param(1), x),
    zero_extend: extension('make_bv_zext'),
    sign_extend: extension('make_bv_sext'),
    rotate_left: rotation('make_bv_rol'),
    rotate_right: rotation('make_bv_ror'),
    ubv_to_int: fixed('make_int_from_ubv'),
    sbv_to_int: fixed('make_int_from_sbv'),
    int_to_bv: (env, [x], { width }) => msat.make_int_to_bv(env, width, x),
    'own roundNearestTiesToEven': fixed('make_fp_roundingmode_nearest_even'),
    'own roundTowardZero': fixed('make_fp_roundingmode_zero'),
    'own roundTowardPositive': fixed('make_fp_roundingmode_plus_inf'),
    'own roundTowardNegative': fixed('make_fp_roundingmode_minus_inf'),
    'fp.eq': fixed('make_fp_equal'),
    'fp.lt': fixed('make_fp_lt'),
    'fp.leq': fixed('make_fp_leq'),
    'fp.neg': fixed('make_fp_neg'),
    'fp.abs': fixed('make_fp_abs'),
    'fp.add': fixed('make_fp_plus'),
    'fp.sub': fixed('make_fp_minus'),
    'fp.mul': fixed('make_fp_times'),
    'fp.div': fixed('make_fp_div'),
    'fp.sqrt': fixed('make_fp_sqrt'),
    'fp.isNaN': fixed('make_fp_isnan'),
    'fp.isInfinite': fixed('make_fp_isinf'),
    'fp.isZero': fixed('make_fp_iszero'),
    'fp.isSubnormal': fixed('make_fp_issubnormal'),
    'fp.isNormal': fixed('make_fp_isnormal'),
    'fp.isNegative': fixed('make_fp_isneg'),
    'fp.isPositive': fixed('make_fp_ispos'),
    NaN: (env, _, { type }) => msat.make_fp_nan(env, ...floatSizes(type.sizes)),
    'own fp.from_bits': (env, [x], { type }) => msat.make_fp_from_ieeebv(env, ...floatSizes(type.sizes), x),
    'fp.bits': fixed('make_fp_as_ieeebv'),
    'fp.to_ubv': (env, [mode, x], { width }) => msat.make_fp_to_ubv(env, width, mode, x),
    'fp.to_sbv': (env, [mode, x], { width }) => msat.make_fp_to_sbv(env, width, mode, x),
    'fp.from_fp': toFloat('make_fp_cast'),
    'fp.from_sbv': toFloat('make_fp_from_sbv'),
    'fp.from_ubv': toFloat('make_fp_from_ubv'),
  }),
);

export type { Terms };
