#include "solvers/z3/requirements.h"

#include <map>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace bridge::z3 {
namespace {

// For each constructor or list: how many datatypes its references need. An entry is overwritten
// when its address is used again. These calls are all synchronous, so they stay on one thread.
thread_local std::unordered_map<void*, uint64_t> neededDatatypes;

uint64_t neededBy(Handles objects) {
  uint64_t needed = 0;
  for (void* object : objects) needed = std::max(needed, neededDatatypes[object]);
  return needed;
}

using ModelAndFunction = std::pair<void*, void*>;

struct Origin {
  ModelAndFunction source;
  uint64_t seenAt;
};

// Time is counted in replacements. Like the table above, these outlive their objects harmlessly.
thread_local uint64_t now = 0;
thread_local std::map<ModelAndFunction, uint64_t> replacedAt;
thread_local std::unordered_map<void*, Origin> origins;

void* withOrigin(void* view, ModelAndFunction source) {
  if (view) origins[view] = {source, now};
  return view;
}

}  // namespace

bool isCurrent(void*, void* interpretationOrEntry) {
  const Origin& origin = origins[interpretationOrEntry];
  const auto replaced = replacedAt.find(origin.source);
  return replaced == replacedAt.end() || replaced->second <= origin.seenAt;
}

void* addInterpretation(void* c, void* model, void* function, void* otherwise) {
  if (model_has_interp(c, model, function)) replacedAt[{model, function}] = ++now;
  return withOrigin(add_func_interp(c, model, function, otherwise), {model, function});
}

void* getInterpretation(void* c, void* model, void* function) {
  return withOrigin(model_get_func_interp(c, model, function), {model, function});
}

void* getEntry(void* c, void* interpretation, uint32_t index) {
  return withOrigin(func_interp_get_entry(c, interpretation, index),
                    origins[interpretation].source);
}

bool isNumeralText(const char* text) {
  std::string_view rest = text;
  auto take = [&](const char* characters, size_t most = std::string_view::npos) {
    rest.remove_prefix(std::min(rest.find_first_not_of(" \n"), rest.size()));
    const size_t count = std::min({rest.find_first_not_of(characters), rest.size(), most});
    rest.remove_prefix(count);
    return count;
  };
  constexpr const char* kDigits = "0123456789";
  take("+-", 1);
  size_t digits = take(kDigits);
  if (take("/", 1)) return digits > 0 && take(kDigits) > 0 && !take("") && rest.empty();
  if (take(".", 1)) digits += take(kDigits);
  if (take("eEpP", 1)) {
    take("+-", 1);
    if (!take(kDigits, 5)) return false;
  }
  return digits > 0 && !take("") && rest.empty();
}

bool isShallow(void* c, void* sort) {
  std::unordered_set<void*> level{sort};
  for (int depth = 0; depth < kMaxSortDepth && !level.empty(); depth++) {
    for (void* outer : std::exchange(level, {})) {
      const int32_t sortKind = get_sort_kind(c, outer);
      if (sortKind == Z3_SEQ_SORT) level.insert(get_seq_sort_basis(c, outer));
      if (sortKind == Z3_RE_SORT) level.insert(get_re_sort_basis(c, outer));
      if (is_finite_set_sort(c, outer)) level.insert(get_finite_set_sort_basis(c, outer));
      if (sortKind != Z3_ARRAY_SORT) continue;
      level.insert(get_array_sort_range(c, outer));
      for (uint32_t i = 0; i < get_array_arity(c, outer); i++) {
        level.insert(get_array_sort_domain_n(c, outer, i));
      }
    }
  }
  return level.empty();
}

// Unlike on_binding, `created` is refused without a propagator. Registering it again is harmless:
// its trampoline does nothing until it is given a function.
bool hasPropagator(void* c, void* solver) {
  for (const Callback& callback : library.callbacks) {
    if (std::string_view(callback.name) != "created_eh") continue;
    solver_propagate_created(c, solver, callback.trampoline);
  }
  return get_error_code(c) == Z3_OK;
}

bool areDistinct(Handles items) {
  return std::unordered_set<void*>(items.begin(), items.end()).size() == items.size();
}

bool refersWithin(Handles constructors, size_t count) { return neededBy(constructors) <= count; }

bool listsReferWithin(Handles lists) { return neededBy(lists) <= lists.size(); }

void* makeConstructor(void* c, void* name, void* recognizer, uint32_t count, void* const* names,
                      void* const* sorts, const uint32_t* references) {
  void* constructor = mk_constructor(c, name, recognizer, count, names, sorts, references);
  uint64_t& needed = neededDatatypes[constructor] = 0;
  for (uint32_t i = 0; i < count; i++) {
    if (!sorts[i]) needed = std::max(needed, uint64_t{references[i]} + 1);
  }
  return constructor;
}

void* makeConstructorList(void* c, uint32_t count, void* const* constructors) {
  void* list = mk_constructor_list(c, count, constructors);
  neededDatatypes[list] = neededBy({constructors, count});
  return list;
}

}  // namespace bridge::z3
