import type { Functions } from '../../low-level/generated/bitwuzla-functions';
import { BitwuzlaKind, BitwuzlaRoundingMode } from '../../low-level/generated/bitwuzla-types';
import { internalTables } from '../../low-level/libraries';
import { descriptor } from './descriptor';

export const { direct: bitwuzla, steps, load } = internalTables<Functions>(descriptor);

type KindName = keyof typeof BitwuzlaKind extends `BITWUZLA_KIND_${infer Name}` ? Name : never;

const names: Record<string, KindName> = {
  ...{ not: 'NOT', and: 'AND', or: 'OR', xor: 'XOR', '=': 'EQUAL', distinct: 'DISTINCT', ite: 'ITE' },
  ...{ forall: 'FORALL', exists: 'EXISTS', select: 'ARRAY_SELECT', store: 'ARRAY_STORE' },
  ...{ bvadd: 'BV_ADD', bvsub: 'BV_SUB', bvneg: 'BV_NEG', bvmul: 'BV_MUL', bvudiv: 'BV_UDIV', bvurem: 'BV_UREM' },
  ...{ bvsdiv: 'BV_SDIV', bvsrem: 'BV_SREM', bvsmod: 'BV_SMOD', bvnot: 'BV_NOT', bvand: 'BV_AND', bvor: 'BV_OR' },
  ...{ bvxor: 'BV_XOR', bvshl: 'BV_SHL', bvlshr: 'BV_SHR', bvashr: 'BV_ASHR', bvcomp: 'BV_COMP', concat: 'BV_CONCAT' },
  ...{ bvult: 'BV_ULT', bvule: 'BV_ULE', bvslt: 'BV_SLT', bvsle: 'BV_SLE' },
  ...{ 'fp.eq': 'FP_EQUAL', 'fp.lt': 'FP_LT', 'fp.leq': 'FP_LEQ', 'fp.neg': 'FP_NEG', 'fp.abs': 'FP_ABS' },
  ...{ 'fp.add': 'FP_ADD', 'fp.sub': 'FP_SUB', 'fp.mul': 'FP_MUL', 'fp.div': 'FP_DIV', 'fp.fma': 'FP_FMA' },
  ...{
    'fp.sqrt': 'FP_SQRT',
    'fp.rem': 'FP_REM',
    'fp.roundToIntegral': 'FP_RTI',
  },
  ...{
    'fp.isNaN': 'FP_IS_NAN',
    'fp.isInfinite': 'FP_IS_INF',
    'fp.isZero': 'FP_IS_ZERO',
    'fp.isNormal': 'FP_IS_NORMAL',
  },
  ...{ 'fp.isSubnormal': 'FP_IS_SUBNORMAL', 'fp.isNegative': 'FP_IS_NEG', 'fp.isPositive': 'FP_IS_POS' },
};

/** Indexed by the node's parameters. */
const indexedNames: Record<string, KindName> = {
  ...{ extract: 'BV_EXTRACT', zero_extend: 'BV_ZERO_EXTEND', sign_extend: 'BV_SIGN_EXTEND' },
  ...{ rotate_left: 'BV_ROLI', rotate_right: 'BV_RORI' },
};

/** Indexed by the sizes of the result. */
const conversionNames: Record<string, KindName> = {
  ...{ 'fp.to_ubv': 'FP_TO_UBV', 'fp.to_sbv': 'FP_TO_SBV', 'fp.from_bits': 'FP_TO_FP_FROM_BV' },
  ...{ 'fp.from_fp': 'FP_TO_FP_FROM_FP', 'fp.from_sbv': 'FP_TO_FP_FROM_SBV', 'fp.from_ubv': 'FP_TO_FP_FROM_UBV' },
};

const kindsOf = (table: Record<string, KindName>): ReadonlyMap<string, BitwuzlaKind> =>
  new Map(Object.entries(table).map(([op, name]) => [op, BitwuzlaKind[`BITWUZLA_KIND_${name}`]]));

export const kinds = kindsOf(names);
export const indexedKinds = kindsOf(indexedNames);
export const conversionKinds = kindsOf(conversionNames);

export const roundingModes: ReadonlyMap<string, BitwuzlaRoundingMode> = new Map([
  ['roundNearestTiesToEven', BitwuzlaRoundingMode.BITWUZLA_RM_RNE],
  ['roundNearestTiesToAway', BitwuzlaRoundingMode.BITWUZLA_RM_RNA],
  ['roundTowardPositive', BitwuzlaRoundingMode.BITWUZLA_RM_RTP],
  ['roundTowardNegative', BitwuzlaRoundingMode.BITWUZLA_RM_RTN],
  ['roundTowardZero', BitwuzlaRoundingMode.BITWUZLA_RM_RTZ],
]);
