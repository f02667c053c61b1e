import type { Functions } from '../../low-level/generated/cvc5-functions';
import { Cvc5Kind, Cvc5RoundingMode } from '../../low-level/generated/cvc5-types';
import { internalTables } from '../../low-level/libraries';
import { descriptor } from './descriptor';

export const { direct: cvc5, steps, load } = internalTables<Functions>(descriptor);

type KindName = keyof typeof Cvc5Kind extends `CVC5_KIND_${infer Name}` ? Name : never;

const names: Record<string, KindName> = {
  ...{ not: 'NOT', and: 'AND', or: 'OR', xor: 'XOR', '=': 'EQUAL', distinct: 'DISTINCT', ite: 'ITE' },
  ...{ '+': 'ADD', '-': 'SUB', neg: 'NEG', '*': 'MULT', abs: 'ABS', '<': 'LT', '<=': 'LEQ', '>': 'GT', '>=': 'GEQ' },
  ...{ '/': 'DIVISION_TOTAL', div: 'INTS_DIVISION_TOTAL', mod: 'INTS_MODULUS_TOTAL' },
  ...{ to_real: 'TO_REAL', to_int: 'TO_INTEGER', is_int: 'IS_INTEGER', select: 'SELECT', store: 'STORE' },
  ...{ bvadd: 'BITVECTOR_ADD', bvsub: 'BITVECTOR_SUB', bvneg: 'BITVECTOR_NEG', bvmul: 'BITVECTOR_MULT' },
  ...{ bvudiv: 'BITVECTOR_UDIV', bvurem: 'BITVECTOR_UREM', bvsdiv: 'BITVECTOR_SDIV', bvsrem: 'BITVECTOR_SREM' },
  ...{ bvsmod: 'BITVECTOR_SMOD', bvnot: 'BITVECTOR_NOT', bvand: 'BITVECTOR_AND', bvor: 'BITVECTOR_OR' },
  ...{ bvxor: 'BITVECTOR_XOR', bvshl: 'BITVECTOR_SHL', bvlshr: 'BITVECTOR_LSHR', bvashr: 'BITVECTOR_ASHR' },
  ...{ bvult: 'BITVECTOR_ULT', bvule: 'BITVECTOR_ULE', bvslt: 'BITVECTOR_SLT', bvsle: 'BITVECTOR_SLE' },
  ...{ bvcomp: 'BITVECTOR_COMP', concat: 'BITVECTOR_CONCAT' },
  ...{ ubv_to_int: 'BITVECTOR_UBV_TO_INT', sbv_to_int: 'BITVECTOR_SBV_TO_INT' },
  ...{ 'fp.eq': 'FLOATINGPOINT_EQ', 'fp.lt': 'FLOATINGPOINT_LT', 'fp.leq': 'FLOATINGPOINT_LEQ' },
  ...{ 'fp.neg': 'FLOATINGPOINT_NEG', 'fp.abs': 'FLOATINGPOINT_ABS', 'fp.add': 'FLOATINGPOINT_ADD' },
  ...{ 'fp.sub': 'FLOATINGPOINT_SUB', 'fp.mul': 'FLOATINGPOINT_MULT', 'fp.div': 'FLOATINGPOINT_DIV' },
  ...{ 'fp.fma': 'FLOATINGPOINT_FMA', 'fp.sqrt': 'FLOATINGPOINT_SQRT', 'fp.rem': 'FLOATINGPOINT_REM' },
  ...{ 'fp.roundToIntegral': 'FLOATINGPOINT_RTI' },
  ...{
    'fp.isNaN': 'FLOATINGPOINT_IS_NAN',
    'fp.isInfinite': 'FLOATINGPOINT_IS_INF',
    'fp.isZero': 'FLOATINGPOINT_IS_ZERO',
  },
  ...{ 'fp.isNormal': 'FLOATINGPOINT_IS_NORMAL', 'fp.isSubnormal': 'FLOATINGPOINT_IS_SUBNORMAL' },
  ...{
    'fp.isNegative': 'FLOATINGPOINT_IS_NEG',
    'fp.isPositive': 'FLOATINGPOINT_IS_POS',
    'fp.to_real': 'FLOATINGPOINT_TO_REAL',
  },
  // The operators on strings serve sequences too.
  ...{
    'str.++': 'STRING_CONCAT',
    'str.len': 'STRING_LENGTH',
    'str.substr': 'STRING_SUBSTR',
    'str.at': 'STRING_CHARAT',
  },
  ...{ 'str.contains': 'STRING_CONTAINS', 'str.prefixof': 'STRING_PREFIX', 'str.suffixof': 'STRING_SUFFIX' },
  ...{ 'str.indexof': 'STRING_INDEXOF', 'str.replace': 'STRING_REPLACE', 'str.replace_all': 'STRING_REPLACE_ALL' },
  ...{ 'str.replace_re': 'STRING_REPLACE_RE', 'str.replace_re_all': 'STRING_REPLACE_RE_ALL' },
  ...{ 'str.<': 'STRING_LT', 'str.<=': 'STRING_LEQ', 'str.is_digit': 'STRING_IS_DIGIT', 'str.unit': 'SEQ_UNIT' },
  ...{ 'str.to_int': 'STRING_TO_INT', 'str.from_int': 'STRING_FROM_INT', 'str.nth': 'SEQ_NTH' },
  ...{ 'str.to_code': 'STRING_TO_CODE', 'str.from_code': 'STRING_FROM_CODE' },
  ...{ 'str.to_re': 'STRING_TO_REGEXP', 'str.in_re': 'STRING_IN_REGEXP', 're.range': 'REGEXP_RANGE' },
  ...{ 're.++': 'REGEXP_CONCAT', 're.union': 'REGEXP_UNION', 're.inter': 'REGEXP_INTER', 're.diff': 'REGEXP_DIFF' },
  ...{ 're.*': 'REGEXP_STAR', 're.+': 'REGEXP_PLUS', 're.opt': 'REGEXP_OPT', 're.comp': 'REGEXP_COMPLEMENT' },
  ...{ 're.none': 'REGEXP_NONE', 're.all': 'REGEXP_ALL', 're.allchar': 'REGEXP_ALLCHAR' },
  ...{ 'set.singleton': 'SET_SINGLETON', 'set.union': 'SET_UNION', 'set.intersect': 'SET_INTER' },
  ...{ 'set.difference': 'SET_MINUS', 'set.in': 'SET_MEMBER', 'set.subset': 'SET_SUBSET', 'set.size': 'SET_CARD' },
};

/** Indexed by the node's parameters. */
const indexedNames: Record<string, KindName> = {
  ...{ extract: 'BITVECTOR_EXTRACT', zero_extend: 'BITVECTOR_ZERO_EXTEND', sign_extend: 'BITVECTOR_SIGN_EXTEND' },
  ...{ rotate_left: 'BITVECTOR_ROTATE_LEFT', rotate_right: 'BITVECTOR_ROTATE_RIGHT' },
  ...{ 're.loop': 'REGEXP_LOOP', 're.^': 'REGEXP_REPEAT' },
};

/** Indexed by the sizes of the result. */
const conversionNames: Record<string, KindName> = {
  ...{ int_to_bv: 'INT_TO_BITVECTOR', 'fp.to_ubv': 'FLOATINGPOINT_TO_UBV', 'fp.to_sbv': 'FLOATINGPOINT_TO_SBV' },
  ...{ 'fp.from_bits': 'FLOATINGPOINT_TO_FP_FROM_IEEE_BV', 'fp.from_fp': 'FLOATINGPOINT_TO_FP_FROM_FP' },
  ...{ 'fp.from_sbv': 'FLOATINGPOINT_TO_FP_FROM_SBV', 'fp.from_ubv': 'FLOATINGPOINT_TO_FP_FROM_UBV' },
  'fp.from_real': 'FLOATINGPOINT_TO_FP_FROM_REAL',
};

const kindsOf = (table: Record<string, KindName>): ReadonlyMap<string, Cvc5Kind> =>
  new Map(Object.entries(table).map(([op, name]) => [op, Cvc5Kind[`CVC5_KIND_${name}`]]));

export const kinds = kindsOf(names);
export const indexedKinds = kindsOf(indexedNames);
export const conversionKinds = kindsOf(conversionNames);

export const roundingModes: ReadonlyMap<string, Cvc5RoundingMode> = new Map([
  ['roundNearestTiesToEven', Cvc5RoundingMode.CVC5_RM_ROUND_NEAREST_TIES_TO_EVEN],
  ['roundNearestTiesToAway', Cvc5RoundingMode.CVC5_RM_ROUND_NEAREST_TIES_TO_AWAY],
  ['roundTowardPositive', Cvc5RoundingMode.CVC5_RM_ROUND_TOWARD_POSITIVE],
  ['roundTowardNegative', Cvc5RoundingMode.CVC5_RM_ROUND_TOWARD_NEGATIVE],
  ['roundTowardZero', Cvc5RoundingMode.CVC5_RM_ROUND_TOWARD_ZERO],
]);
