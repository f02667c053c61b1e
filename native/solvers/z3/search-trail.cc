#include "solvers/z3/search-trail.h"

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "calls/callbacks.h"

namespace bridge::z3 {
namespace {

struct Trail {
  struct Level {
    std::vector<void*> fixed;
    std::vector<void*> linked;
  };

  // The root of a term's class, and its distance from there.
  std::pair<void*, size_t> rootOf(void* term) const {
    size_t distance = 0;
    for (auto link = links.find(term); link != links.end(); link = links.find(term), distance++) {
      term = link->second;
    }
    return {term, distance};
  }

  void merge(void* a, void* b) {
    auto [near, far] = std::pair(rootOf(a), rootOf(b));
    if (near.first == far.first) return;
    if (near.second > far.second) std::swap(near, far);
    links[near.first] = far.first;
    levels.back().linked.push_back(near.first);
  }

  void pop(uint32_t count) {
    for (; count > 0 && levels.size() > 1; count--, levels.pop_back()) {
      for (void* term : levels.back().fixed) fixed.erase(term);
      for (void* term : levels.back().linked) links.erase(term);
    }
  }

  void* search;
  std::vector<Level> levels{1};
  std::unordered_set<void*> fixed{};
  std::unordered_map<void*, void*> links{};
};

const Trail* trailOf(void* search) {
  const Trail* trail = std::any_cast<Trail>(currentCallbackState());
  return trail && trail->search == search ? trail : nullptr;
}

}  // namespace

void followSearch(std::any& state, const Callback& callback, const Value* args) {
  const std::string_view function = callback.registeredBy;
  if (!function.starts_with("solver_propagate_")) return;
  Trail* trail = std::any_cast<Trail>(&state);
  if (!trail || trail->search != args[1].pointer)
    trail = &state.emplace<Trail>(Trail{args[1].pointer});
  const std::string_view name = callback.name;
  if (name == "push_eh") trail->levels.emplace_back();
  if (name == "pop_eh") trail->pop(args[2].u32);
  if (function == "solver_propagate_eq") trail->merge(args[2].pointer, args[3].pointer);
  if (name == "fixed_eh" && trail->fixed.insert(args[2].pointer).second) {
    trail->levels.back().fixed.push_back(args[2].pointer);
  }
}

bool areFixed(void* search, std::span<void* const> terms) {
  const Trail* trail = trailOf(search);
  return std::ranges::all_of(terms,
                             [&](void* term) { return trail && trail->fixed.contains(term); });
}

bool areEqual(void* search, std::span<void* const> left, std::span<void* const> right) {
  const Trail* trail = trailOf(search);
  return std::ranges::equal(left, right, [&](void* a, void* b) {
    return trail && trail->rootOf(a).first == trail->rootOf(b).first;
  });
}

}  // namespace bridge::z3
