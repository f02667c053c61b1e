#include "solvers/z3/operators.h"

#include <string_view>

#include "solvers/z3/adapter.h"

namespace bridge::z3 {
namespace {

// clang-format off
constexpr std::pair<std::string_view, int32_t> kOperators[] = {
    {"true", Z3_OP_TRUE}, {"false", Z3_OP_FALSE}, {"=", Z3_OP_EQ}, {"distinct", Z3_OP_DISTINCT},
    {"if", Z3_OP_ITE}, {"ite", Z3_OP_ITE}, {"and", Z3_OP_AND}, {"or", Z3_OP_OR}, {"iff", Z3_OP_IFF},
    {"xor", Z3_OP_XOR}, {"not", Z3_OP_NOT}, {"=>", Z3_OP_IMPLIES}, {"~", Z3_OP_OEQ},

    {"Int", Z3_OP_ANUM}, {"Real", Z3_OP_ANUM}, {"RootObject", Z3_OP_AGNUM}, {"<=", Z3_OP_LE},
    {">=", Z3_OP_GE}, {"<", Z3_OP_LT}, {">", Z3_OP_GT}, {"+", Z3_OP_ADD}, {"-", Z3_OP_SUB},
    {"*", Z3_OP_MUL}, {"/", Z3_OP_DIV}, {"div", Z3_OP_IDIV}, {"rem", Z3_OP_REM}, {"mod", Z3_OP_MOD},
    {"to_real", Z3_OP_TO_REAL}, {"to_int", Z3_OP_TO_INT}, {"is_int", Z3_OP_IS_INT},
    {"^", Z3_OP_POWER}, {"abs", Z3_OP_ABS}, {"complex.make", Z3_OP_COMPLEX},
    {"complex.real", Z3_OP_REAL_PART}, {"complex.imag", Z3_OP_IMAG_PART},

    {"store", Z3_OP_STORE}, {"select", Z3_OP_SELECT}, {"const", Z3_OP_CONST_ARRAY},
    {"map", Z3_OP_ARRAY_MAP}, {"default", Z3_OP_ARRAY_DEFAULT}, {"union", Z3_OP_SET_UNION},
    {"intersection", Z3_OP_SET_INTERSECT}, {"setminus", Z3_OP_SET_DIFFERENCE},
    {"complement", Z3_OP_SET_COMPLEMENT}, {"subset", Z3_OP_SET_SUBSET},
    {"as-array", Z3_OP_AS_ARRAY}, {"array-ext", Z3_OP_ARRAY_EXT},

    {"bv", Z3_OP_BNUM}, {"bit1", Z3_OP_BIT1}, {"bit0", Z3_OP_BIT0}, {"bvneg", Z3_OP_BNEG},
    {"bvadd", Z3_OP_BADD}, {"bvsub", Z3_OP_BSUB}, {"bvmul", Z3_OP_BMUL}, {"bvsdiv", Z3_OP_BSDIV},
    {"bvudiv", Z3_OP_BUDIV}, {"bvsrem", Z3_OP_BSREM}, {"bvurem", Z3_OP_BUREM},
    {"bvsmod", Z3_OP_BSMOD}, {"bvsdiv0", Z3_OP_BSDIV0}, {"bvudiv0", Z3_OP_BUDIV0},
    {"bvsrem0", Z3_OP_BSREM0}, {"bvurem0", Z3_OP_BUREM0}, {"bvsmod0", Z3_OP_BSMOD0},
    {"bvule", Z3_OP_ULEQ}, {"bvsle", Z3_OP_SLEQ}, {"bvuge", Z3_OP_UGEQ}, {"bvsge", Z3_OP_SGEQ},
    {"bvult", Z3_OP_ULT}, {"bvslt", Z3_OP_SLT}, {"bvugt", Z3_OP_UGT}, {"bvsgt", Z3_OP_SGT},
    {"bvand", Z3_OP_BAND}, {"bvor", Z3_OP_BOR}, {"bvnot", Z3_OP_BNOT}, {"bvxor", Z3_OP_BXOR},
    {"bvnand", Z3_OP_BNAND}, {"bvnor", Z3_OP_BNOR}, {"bvxnor", Z3_OP_BXNOR},
    {"concat", Z3_OP_CONCAT}, {"sign_extend", Z3_OP_SIGN_EXT}, {"zero_extend", Z3_OP_ZERO_EXT},
    {"extract", Z3_OP_EXTRACT}, {"repeat", Z3_OP_REPEAT}, {"bvredor", Z3_OP_BREDOR},
    {"bvredand", Z3_OP_BREDAND}, {"bvcomp", Z3_OP_BCOMP}, {"bvshl", Z3_OP_BSHL},
    {"bvlshr", Z3_OP_BLSHR}, {"bvashr", Z3_OP_BASHR}, {"rotate_left", Z3_OP_ROTATE_LEFT},
    {"rotate_right", Z3_OP_ROTATE_RIGHT}, {"ext_rotate_left", Z3_OP_EXT_ROTATE_LEFT},
    {"ext_rotate_right", Z3_OP_EXT_ROTATE_RIGHT}, {"bit2bool", Z3_OP_BIT2BOOL},
    {"int2bv", Z3_OP_INT2BV}, {"int_to_bv", Z3_OP_INT2BV}, {"bv2int", Z3_OP_BV2INT},
    {"ubv_to_int", Z3_OP_BV2INT}, {"sbv_to_int", Z3_OP_SBV2INT}, {"carry", Z3_OP_CARRY},
    {"xor3", Z3_OP_XOR3}, {"bvsmul_noovfl", Z3_OP_BSMUL_NO_OVFL},
    {"bvumul_noovfl", Z3_OP_BUMUL_NO_OVFL}, {"bvsmul_noudfl", Z3_OP_BSMUL_NO_UDFL},
    {"bvsdiv_i", Z3_OP_BSDIV_I}, {"bvudiv_i", Z3_OP_BUDIV_I}, {"bvsrem_i", Z3_OP_BSREM_I},
    {"bvurem_i", Z3_OP_BUREM_I}, {"bvsmod_i", Z3_OP_BSMOD_I}, {"mkbv", Z3_OP_MKBV},

    {"seq.unit", Z3_OP_SEQ_UNIT}, {"seq.empty", Z3_OP_SEQ_EMPTY}, {"seq.++", Z3_OP_SEQ_CONCAT},
    {"str.++", Z3_OP_SEQ_CONCAT}, {"seq.prefixof", Z3_OP_SEQ_PREFIX},
    {"str.prefixof", Z3_OP_SEQ_PREFIX}, {"seq.suffixof", Z3_OP_SEQ_SUFFIX},
    {"str.suffixof", Z3_OP_SEQ_SUFFIX}, {"seq.contains", Z3_OP_SEQ_CONTAINS},
    {"str.contains", Z3_OP_SEQ_CONTAINS}, {"seq.extract", Z3_OP_SEQ_EXTRACT},
    {"str.substr", Z3_OP_SEQ_EXTRACT}, {"seq.replace", Z3_OP_SEQ_REPLACE},
    {"str.replace", Z3_OP_SEQ_REPLACE}, {"str.replace_re", Z3_OP_SEQ_REPLACE_RE},
    {"str.replace_re_all", Z3_OP_SEQ_REPLACE_RE_ALL}, {"str.replace_all", Z3_OP_SEQ_REPLACE_ALL},
    {"seq.at", Z3_OP_SEQ_AT}, {"str.at", Z3_OP_SEQ_AT}, {"seq.nth", Z3_OP_SEQ_NTH},
    {"seq.len", Z3_OP_SEQ_LENGTH}, {"str.len", Z3_OP_SEQ_LENGTH}, {"seq.indexof", Z3_OP_SEQ_INDEX},
    {"str.indexof", Z3_OP_SEQ_INDEX}, {"seq.to.re", Z3_OP_SEQ_TO_RE},
    {"str.to.re", Z3_OP_SEQ_TO_RE}, {"str.to_re", Z3_OP_SEQ_TO_RE}, {"seq.in.re", Z3_OP_SEQ_IN_RE},
    {"str.in.re", Z3_OP_SEQ_IN_RE}, {"str.in_re", Z3_OP_SEQ_IN_RE}, {"seq.map", Z3_OP_SEQ_MAP},
    {"seq.mapi", Z3_OP_SEQ_MAPI}, {"seq.fold_left", Z3_OP_SEQ_FOLDL},
    {"seq.fold_lefti", Z3_OP_SEQ_FOLDLI}, {"seq.power", Z3_OP_SEQ_POWER},
    {"str.power", Z3_OP_SEQ_POWER}, {"str.to.int", Z3_OP_STR_TO_INT},
    {"str.to_int", Z3_OP_STR_TO_INT}, {"int.to.str", Z3_OP_INT_TO_STR},
    {"str.from_int", Z3_OP_INT_TO_STR}, {"str.from_ubv", Z3_OP_UBV_TO_STR},
    {"str.from_sbv", Z3_OP_SBV_TO_STR}, {"str.to_code", Z3_OP_STR_TO_CODE},
    {"str.from_code", Z3_OP_STR_FROM_CODE}, {"str.<", Z3_OP_STRING_LT}, {"str.<=", Z3_OP_STRING_LE},

    {"re.+", Z3_OP_RE_PLUS}, {"re.*", Z3_OP_RE_STAR}, {"re.opt", Z3_OP_RE_OPTION},
    {"re.++", Z3_OP_RE_CONCAT}, {"re.union", Z3_OP_RE_UNION}, {"re.range", Z3_OP_RE_RANGE},
    {"re.diff", Z3_OP_RE_DIFF}, {"re.inter", Z3_OP_RE_INTERSECT}, {"re.loop", Z3_OP_RE_LOOP},
    {"re.^", Z3_OP_RE_POWER}, {"re.comp", Z3_OP_RE_COMPLEMENT},
    {"re.complement", Z3_OP_RE_COMPLEMENT}, {"re.empty", Z3_OP_RE_EMPTY_SET},
    {"re.none", Z3_OP_RE_EMPTY_SET}, {"re.nostr", Z3_OP_RE_EMPTY_SET},
    {"re.all", Z3_OP_RE_FULL_SET}, {"re.allchar", Z3_OP_RE_FULL_CHAR_SET},
    {"re.of.pred", Z3_OP_RE_OF_PRED}, {"re.reverse", Z3_OP_RE_REVERSE},
    {"re.derivative", Z3_OP_RE_DERIVATIVE}, {"Char", Z3_OP_CHAR_CONST}, {"char.<=", Z3_OP_CHAR_LE},
    {"char.to_int", Z3_OP_CHAR_TO_INT}, {"char.to_bv", Z3_OP_CHAR_TO_BV},
    {"char.from_bv", Z3_OP_CHAR_FROM_BV}, {"char.is_digit", Z3_OP_CHAR_IS_DIGIT},

    {"at-most", Z3_OP_PB_AT_MOST}, {"at-least", Z3_OP_PB_AT_LEAST}, {"pble", Z3_OP_PB_LE},
    {"pbge", Z3_OP_PB_GE}, {"pbeq", Z3_OP_PB_EQ},

    {"roundNearestTiesToEven", Z3_OP_FPA_RM_NEAREST_TIES_TO_EVEN},
    {"roundNearestTiesToAway", Z3_OP_FPA_RM_NEAREST_TIES_TO_AWAY},
    {"roundTowardPositive", Z3_OP_FPA_RM_TOWARD_POSITIVE},
    {"roundTowardNegative", Z3_OP_FPA_RM_TOWARD_NEGATIVE},
    {"roundTowardZero", Z3_OP_FPA_RM_TOWARD_ZERO}, {"fp.numeral", Z3_OP_FPA_NUM},
    {"+oo", Z3_OP_FPA_PLUS_INF}, {"-oo", Z3_OP_FPA_MINUS_INF}, {"NaN", Z3_OP_FPA_NAN},
    {"+zero", Z3_OP_FPA_PLUS_ZERO}, {"-zero", Z3_OP_FPA_MINUS_ZERO}, {"fp.add", Z3_OP_FPA_ADD},
    {"fp.sub", Z3_OP_FPA_SUB}, {"fp.neg", Z3_OP_FPA_NEG}, {"fp.mul", Z3_OP_FPA_MUL},
    {"fp.div", Z3_OP_FPA_DIV}, {"fp.rem", Z3_OP_FPA_REM}, {"fp.abs", Z3_OP_FPA_ABS},
    {"fp.min", Z3_OP_FPA_MIN}, {"fp.max", Z3_OP_FPA_MAX}, {"fp.fma", Z3_OP_FPA_FMA},
    {"fp.sqrt", Z3_OP_FPA_SQRT}, {"fp.roundToIntegral", Z3_OP_FPA_ROUND_TO_INTEGRAL},
    {"fp.eq", Z3_OP_FPA_EQ}, {"fp.lt", Z3_OP_FPA_LT}, {"fp.gt", Z3_OP_FPA_GT},
    {"fp.leq", Z3_OP_FPA_LE}, {"fp.geq", Z3_OP_FPA_GE}, {"fp.isNaN", Z3_OP_FPA_IS_NAN},
    {"fp.isInfinite", Z3_OP_FPA_IS_INF}, {"fp.isZero", Z3_OP_FPA_IS_ZERO},
    {"fp.isNormal", Z3_OP_FPA_IS_NORMAL}, {"fp.isSubnormal", Z3_OP_FPA_IS_SUBNORMAL},
    {"fp.isNegative", Z3_OP_FPA_IS_NEGATIVE}, {"fp.isPositive", Z3_OP_FPA_IS_POSITIVE},
    {"fp", Z3_OP_FPA_FP}, {"to_fp", Z3_OP_FPA_TO_FP}, {"to_fp_unsigned", Z3_OP_FPA_TO_FP_UNSIGNED},
    {"fp.to_ubv", Z3_OP_FPA_TO_UBV}, {"fp.to_sbv", Z3_OP_FPA_TO_SBV},
    {"fp.to_real", Z3_OP_FPA_TO_REAL}, {"fp.to_ieee_bv", Z3_OP_FPA_TO_IEEE_BV},
    {"bv_wrap", Z3_OP_FPA_BVWRAP}, {"rm", Z3_OP_FPA_BV2RM},

    {"set.empty", Z3_OP_FINITE_SET_EMPTY}, {"set.singleton", Z3_OP_FINITE_SET_SINGLETON},
    {"set.union", Z3_OP_FINITE_SET_UNION}, {"set.intersect", Z3_OP_FINITE_SET_INTERSECT},
    {"set.difference", Z3_OP_FINITE_SET_DIFFERENCE}, {"set.in", Z3_OP_FINITE_SET_IN},
    {"set.size", Z3_OP_FINITE_SET_SIZE}, {"set.subset", Z3_OP_FINITE_SET_SUBSET},
    {"set.map", Z3_OP_FINITE_SET_MAP}, {"set.filter", Z3_OP_FINITE_SET_FILTER},
    {"set.range", Z3_OP_FINITE_SET_RANGE}, {"set.diff", Z3_OP_FINITE_SET_EXT},
    {"set.map.inverse", Z3_OP_FINITE_SET_MAP_INVERSE}, {"ff", Z3_OP_FF_NUM},
    {"ff.add", Z3_OP_FF_ADD}, {"ff.mul", Z3_OP_FF_MUL}, {"ff.neg", Z3_OP_FF_NEG},
    {"ff.bitsum", Z3_OP_FF_BITSUM},
};
// clang-format on

// Operators that users name, or that share names with others. No release has moved these.
bool keepsItsNumber(int32_t number) {
  auto within = [&](int32_t first, int32_t last) { return first <= number && number <= last; };
  return within(Z3_OP_PR_UNDEF, Z3_OP_PR_TH_LEMMA_ADD) || within(Z3_OP_RA_STORE, Z3_OP_FD_LT) ||
         within(Z3_OP_LABEL, Z3_OP_LABEL_LIT) ||
         within(Z3_OP_DT_CONSTRUCTOR, Z3_OP_DT_UPDATE_FIELD) ||
         within(Z3_OP_SPECIAL_RELATION_LO, Z3_OP_SPECIAL_RELATION_TRC);
}

struct Learnt {
  int32_t uninterpreted;
  int32_t recursive;
  std::unordered_map<std::string_view, int32_t> byName{std::begin(kOperators),
                                                       std::end(kOperators)};
};

// Null while the described release is loaded. Never destroyed: threads read it until the end.
const Learnt* learnt = nullptr;

}  // namespace

void learnOperators() {
  void* c = makeContext(nullptr);
  void* name = mk_string_symbol(c, "f");
  void* sort = mk_bool_sort(c);
  learnt = new Learnt{get_decl_kind(c, mk_func_decl(c, name, 0, nullptr, sort)),
                      get_decl_kind(c, mk_rec_func_decl(c, name, 1, &sort, sort))};
  del_context(c);
}

int32_t operatorOf(void* c, void* declaration) {
  const int32_t number = get_decl_kind(c, declaration);
  if (!learnt || keepsItsNumber(number)) return number;
  if (number == learnt->uninterpreted) return Z3_OP_UNINTERPRETED;
  if (number == learnt->recursive) return Z3_OP_RECURSIVE;
  const auto found = learnt->byName.find(get_symbol_string(c, get_decl_name(c, declaration)));
  if (found == learnt->byName.end()) return Z3_OP_INTERNAL;
  const bool negates = found->second == Z3_OP_SUB && get_arity(c, declaration) == 1;
  return negates ? Z3_OP_UMINUS : found->second;
}

}  // namespace bridge::z3
