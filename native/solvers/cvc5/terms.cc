#include "solvers/cvc5/terms.h"

#include "calls/enums.h"
#include "solvers/cvc5/sorts.h"

namespace bridge::cvc5 {
namespace {

template <int32_t described>
bool is(int32_t kind) {
  static const int32_t loaded = toLibrary(enumNamed(library, "Cvc5Kind"), described);
  return kind == loaded;
}

std::vector<Term> childrenOf(void* term) {
  std::vector<Term> children;
  const uint64_t count = term_get_num_children(term);
  for (uint64_t i = 0; i < count; i++) children.emplace_back(term_get_child(term, i));
  return children;
}

// A constructor of a parametric datatype makes an instance of it.
void* completed(void* manager, int32_t kind, void* term) {
  if (!term || !is<CVC5_KIND_APPLY_CONSTRUCTOR>(kind)) return term;
  const Sort sort(term_get_sort(term));
  if (sort_dt_get_arity(sort) > 0) completeSort(manager, sort);
  return term;
}

}  // namespace

TermIds freeVariablesOf(void* root) {
  std::unordered_map<uint64_t, TermIds> known;
  std::vector<Term> pending;
  pending.emplace_back(term_copy(root));
  while (!pending.empty()) {
    void* term = pending.back();
    const uint64_t id = term_get_id(term);
    if (known.contains(id)) {
      pending.pop_back();
      continue;
    }
    const std::vector<Term> children = childrenOf(term);
    const size_t waiting = pending.size();
    for (const Term& child : children) {
      if (!known.contains(term_get_id(child))) pending.emplace_back(term_copy(child));
    }
    if (pending.size() > waiting) continue;
    TermIds& free = known[id];
    if (is<CVC5_KIND_VARIABLE>(term_get_kind(term))) free.insert(id);
    for (const Term& child : children) free.merge(TermIds(known[term_get_id(child)]));
    if (!children.empty() && is<CVC5_KIND_VARIABLE_LIST>(term_get_kind(children[0]))) {
      for (uint64_t bound : known[term_get_id(children[0])]) free.erase(bound);
    }
  }
  return known[term_get_id(root)];
}

void* makeTerm(void* manager, int32_t kind, uint64_t size, void* const* children) {
  return completed(manager, kind, mk_term(manager, kind, size, children));
}

void* makeTermFromOp(void* manager, void* op, uint64_t size, void* const* children) {
  const int32_t kind = op_get_kind(op);
  return completed(manager, kind, mk_term_from_op(manager, op, size, children));
}

bool isIndexed(void* manager, int32_t kind) {
  thread_local std::unordered_map<int32_t, bool> known;
  const auto [entry, isNew] = known.try_emplace(kind, true);
  if (!isNew) return entry->second;
  const uint32_t none = 0;
  void* op = mk_op(manager, kind, 0, &none);
  if (!op) return true;
  entry->second = op_is_indexed(op);
  op_release(op);
  return entry->second;
}

bool canApply(int32_t kind, Terms children) {
  const auto fits = is<CVC5_KIND_APPLY_CONSTRUCTOR>(kind) ? sort_is_dt_constructor
                    : is<CVC5_KIND_APPLY_SELECTOR>(kind)  ? sort_is_dt_selector
                    : is<CVC5_KIND_APPLY_TESTER>(kind)    ? sort_is_dt_tester
                    : is<CVC5_KIND_APPLY_UPDATER>(kind)   ? sort_is_dt_updater
                                                          : nullptr;
  return !fits || children.empty() || fits(Sort(term_get_sort(children[0])));
}

bool isClosedBy(Terms variables, void* body) {
  TermIds free = freeVariablesOf(body);
  for (void* variable : variables) free.erase(term_get_id(variable));
  return free.empty();
}

bool haveConcreteSorts(Terms terms) {
  return std::ranges::all_of(terms,
                             [](void* term) { return isConcrete(Sort(term_get_sort(term))); });
}

bool haveSort(Terms terms, void* sort) {
  return std::ranges::all_of(terms, [&](void* term) { return Sort(term_get_sort(term)) == sort; });
}

}  // namespace bridge::cvc5
