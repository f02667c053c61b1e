#include "solvers/z3/misread-sets.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "solvers/z3/adapter.h"

namespace bridge::z3 {
namespace {

using Terms = std::vector<void*>;

// Z3 has reported why already.
struct CallFailed {};

// For each subterm, how many binders it needs around it. A closed one needs none.
using Openness = std::unordered_map<void*, uint32_t>;

class Repair {
 public:
  Repair(void* context, void* model, bool completes)
      : c(context), model_(model), completes_(completes) {}
  Repair(const Repair&) = delete;
  ~Repair() {
    for (void* term : kept_) dec_ref(c, term);
  }

  // An equal term under the model, with stores in place of each set that Z3 would misread.
  void* of(void* root) {
    walk(root, [&](void* term, const Openness& openness) {
      if (!is_app(c, term)) return;
      for (uint32_t i = 0, count = get_app_num_args(c, term); i < count; i++) {
        void* operand = get_app_arg(c, term, i);
        if (holdsSets(get_sort(c, operand)) && !openness.at(operand) && mayCompare(term, i)) {
          mend(operand);
        }
      }
      if (!seen_.empty() && is(term, Z3_OP_SET_SUBSET) && !openness.at(term)) mendSubset(term);
    });
    void* sort = get_sort(c, root);
    if (!sort) throw CallFailed{};
    if (isSet(sort)) mend(root);
    return mended(root);
  }

 private:
  void* keep(void* term) {
    if (!term) throw CallFailed{};
    inc_ref(c, term);
    return kept_.emplace_back(term);
  }

  int32_t operatorAt(void* term) {
    return is_app(c, term) ? operatorOf(c, get_app_decl(c, term)) : Z3_OP_INTERNAL;
  }

  bool is(void* term, int32_t op) { return operatorAt(term) == op; }

  Terms operandsOf(void* application) {
    Terms operands(get_app_num_args(c, application));
    for (uint32_t i = 0; i < operands.size(); i++) operands[i] = get_app_arg(c, application, i);
    return operands;
  }

  void* replaced(void* term, const Terms& from, const Terms& to) {
    if (from.empty()) return term;
    return keep(substitute(c, term, static_cast<uint32_t>(from.size()), from.data(), to.data()));
  }

  // Visits each subterm but the constants and variables once, after its own subterms.
  template <typename Visit>
  void walk(void* root, Visit visit) {
    Openness openness;
    for (std::vector<std::pair<void*, uint32_t>> path{{root, 0}}; !path.empty();) {
      auto& [term, next] = path.back();
      const int32_t kind = is_app(c, term) ? Z3_APP_AST : get_ast_kind(c, term);
      const bool binds = kind == Z3_QUANTIFIER_AST;
      const uint32_t count = binds ? 1 : kind == Z3_APP_AST ? get_app_num_args(c, term) : 0;
      auto part = [&, whole = term](uint32_t i) {
        return binds ? get_quantifier_body(c, whole) : get_app_arg(c, whole, i);
      };
      if (next < count) {
        if (void* below = part(next++); !openness.contains(below)) path.emplace_back(below, 0);
        continue;
      }
      uint32_t needed = kind == Z3_VAR_AST ? get_index_value(c, term) + 1 : 0;
      hasVariables_ |= needed > 0;
      for (uint32_t i = 0; hasVariables_ && i < count; i++) {
        needed = std::max(needed, openness[part(i)]);
      }
      if (binds) needed -= std::min(needed, get_quantifier_num_bound(c, term));
      openness[term] = needed;
      if (count > 0) visit(term, openness);
      path.pop_back();
    }
  }

  bool isSet(void* sort) {
    return get_sort_kind(c, sort) == Z3_ARRAY_SORT &&
           get_sort_kind(c, get_array_sort_range(c, sort)) == Z3_BOOL_SORT;
  }

  Terms partsOf(void* sort) {
    const int32_t kind = get_sort_kind(c, sort);
    if (kind == Z3_ARRAY_SORT)
      return {get_array_sort_domain(c, sort), get_array_sort_range(c, sort)};
    if (kind == Z3_SEQ_SORT && !is_string_sort(c, sort)) return {get_seq_sort_basis(c, sort)};
    Terms parts;
    const uint32_t count =
        kind == Z3_DATATYPE_SORT ? get_datatype_sort_num_constructors(c, sort) : 0;
    for (uint32_t i = 0; i < count; i++) {
      void* make = get_datatype_sort_constructor(c, sort, i);
      if (!make) throw CallFailed{};
      for (uint32_t k = 0; k < get_arity(c, make); k++) parts.push_back(get_domain(c, make, k));
    }
    return parts;
  }

  bool holdsSets(void* sort) {
    const auto [known, isNew] = holdsSets_.try_emplace(sort, false);
    if (!isNew) return known->second;
    Terms sorts{sort};
    for (size_t i = 0; i < sorts.size(); i++) {
      if (isSet(sorts[i])) return known->second = true;
      for (void* part : partsOf(sorts[i])) {
        if (std::ranges::find(sorts, part) == sorts.end()) sorts.push_back(part);
      }
    }
    return false;
  }

  // False where an operand is only passed on or taken apart. Long chains consist of those.
  bool mayCompare(void* application, uint32_t position) {
    switch (operatorAt(application)) {
      case Z3_OP_SELECT:
      case Z3_OP_STORE:
        return position > 0;
      case Z3_OP_ITE:
      case Z3_OP_SET_UNION:
      case Z3_OP_SET_INTERSECT:
      case Z3_OP_SET_DIFFERENCE:
      case Z3_OP_SET_COMPLEMENT:
      case Z3_OP_SEQ_CONCAT:
      case Z3_OP_DT_CONSTRUCTOR:
      case Z3_OP_DT_ACCESSOR:
        return false;
      case Z3_OP_ARRAY_MAP:
        return !isSet(get_sort(c, get_app_arg(c, application, position)));
      default:
        return true;
    }
  }

  // The evaluator leaves the form of an array inside another term alone.
  void* valueOf(void* term) {
    void* wrapped = keep(mk_seq_unit(c, mended(term)));
    void* value = nullptr;
    if (!model_eval(c, model_, wrapped, completes_, &value)) throw CallFailed{};
    return is(keep(value), Z3_OP_SEQ_UNIT) ? get_app_arg(c, value, 0) : term;
  }

  void mend(void* term) {
    if (!seen_.insert(term).second) return;
    void* value = valueOf(term);
    void* right = asStores(value);
    hasMisread_ |= right != value;
    note(term, right);
  }

  // Z3 compares the difference with the empty set, so two harmless sets can make a misread one.
  void mendSubset(void* subset) {
    const Terms sets = operandsOf(subset);
    void* difference = valueOf(keep(mk_set_difference(c, sets[0], sets[1])));
    void* right = asStores(difference);
    void* base = difference;
    while (is(base, Z3_OP_STORE)) base = get_app_arg(c, base, 0);
    if (right == difference || !isLambda(base)) return;
    hasMisread_ = true;
    note(subset, keep(mk_eq(c, right, constantLike(base, false))));
  }

  void note(void* term, void* value) {
    terms_.push_back(term);
    values_.push_back(value);
  }

  // Harmless operands are replaced too: with a part of it mended, one could take a misread form.
  void* mended(void* term) { return hasMisread_ ? replaced(term, terms_, values_) : term; }

  bool isLambda(void* term) {
    return get_ast_kind(c, term) == Z3_QUANTIFIER_AST && is_lambda(c, term);
  }

  void* constantLike(void* lambda, bool truth) {
    void* body = keep(truth ? mk_true(c) : mk_false(c));
    if (get_quantifier_num_bound(c, lambda) > 1) return keep(update_term(c, lambda, 1, &body));
    return keep(mk_const_array(c, get_quantifier_bound_sort(c, lambda, 0), body));
  }

  // The value with stores for every misread set in it.
  void* asStores(void* value) {
    Terms lambdas, stores;
    walk(value, [&](void* term, const Openness& openness) {
      if (!isLambda(term) || openness.at(term)) return;
      void* stored = storesFor(term, openness);
      if (!stored) return;
      stores.push_back(replaced(stored, lambdas, stores));
      lambdas.push_back(term);
    });
    return replaced(value, lambdas, stores);
  }

  // Null unless Z3 would misread the lambda.
  void* storesFor(void* lambda, const Openness& openness) {
    void* body = get_quantifier_body(c, lambda);
    const bool isAny = is(body, Z3_OP_OR);
    if (!isAny && !is(body, Z3_OP_AND)) return nullptr;
    bool isMisread = false;
    std::vector<Terms> keys;
    for (void* test : operandsOf(body)) {
      const bool isNegated = is(test, Z3_OP_NOT);
      isMisread |= isNegated == isAny;
      keys.push_back(keyOf(isNegated ? get_app_arg(c, test, 0) : test, lambda, openness));
      if (keys.back().empty()) return nullptr;
    }
    if (!isMisread) return nullptr;
    // Away from the keys, one negated test makes an `or` true, and one plain test an `and` false.
    void* array = constantLike(lambda, isAny);
    for (Terms& key : keys) {
      const auto arity = static_cast<uint32_t>(key.size());
      const Terms byIndex(key.rbegin(), key.rend());
      void* member = keep(substitute_vars(c, body, arity, byIndex.data()));
      array = keep(mk_store_n(c, array, arity, key.data(), member));
    }
    return array;
  }

  // The one argument list that passes the test. Empty if it is not a test of that form.
  Terms keyOf(void* test, void* lambda, const Openness& openness) {
    Terms key(get_quantifier_num_bound(c, lambda));
    for (Terms pending{test}; !pending.empty();) {
      void* part = pending.back();
      pending.pop_back();
      if (!is(part, Z3_OP_AND) && !is(part, Z3_OP_EQ)) return {};
      Terms operands = operandsOf(part);
      if (is(part, Z3_OP_AND)) {
        pending.insert(pending.end(), operands.begin(), operands.end());
        continue;
      }
      if (openness.at(operands[1])) std::swap(operands[0], operands[1]);
      if (get_ast_kind(c, operands[0]) != Z3_VAR_AST || openness.at(operands[1])) return {};
      key[key.size() - 1 - get_index_value(c, operands[0])] = operands[1];
    }
    return std::ranges::find(key, nullptr) == key.end() ? key : Terms{};
  }

  void* const c;
  void* const model_;
  const bool completes_;
  bool hasVariables_ = false;
  bool hasMisread_ = false;
  Terms kept_, terms_, values_;
  std::unordered_set<void*> seen_;
  std::unordered_map<void*, bool> holdsSets_;
};

}  // namespace

bool evaluateWithSets(void* c, void* model, void* term, bool completes, void** value) {
  try {
    Repair repair(c, model, completes);
    return model_eval(c, model, repair.of(term), completes, value);
  } catch (const CallFailed&) {
    return false;
  }
}

}  // namespace bridge::z3
