// Helpers for the conditions in scripts/generator/z3/requirements.ts.
#pragma once

#include <algorithm>

#include "generated/z3.h"
#include "watchdog.h"

namespace bridge::z3 {

using Handles = std::span<void* const>;

inline int32_t sortKindOf(void* c, void* term) { return get_sort_kind(c, get_sort(c, term)); }

inline bool isExpression(void* c, void* ast) {
  const int32_t astKind = get_ast_kind(c, ast);
  return astKind <= Z3_QUANTIFIER_AST;
}

inline bool isFormula(void* c, void* ast) {
  return isExpression(c, ast) && sortKindOf(c, ast) == Z3_BOOL_SORT;
}

template <typename Test>
bool all(void* c, Handles items, Test test) {
  return std::all_of(items.begin(), items.end(), [&](void* item) { return test(c, item); });
}

template <typename Test>
bool allInVector(void* c, void* vector, Test test) {
  for (uint32_t i = 0, size = ast_vector_size(c, vector); i < size; i++) {
    void* item = ast_vector_get(c, vector, i);
    if (!item || !test(c, item)) return false;
  }
  return true;
}

// Z3 builds a solver on first use, but some functions assume that it exists.
inline bool isBuilt(void* c, void* solver) {
  solver_get_num_scopes(c, solver);
  return get_error_code(c) == Z3_OK;
}

}  // namespace bridge::z3
