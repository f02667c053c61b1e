// Helpers for the conditions in scripts/generator/z3/requirements.ts.
#pragma once

#include <algorithm>

#include "generated/z3.h"
#include "jobs/watchdog.h"
#include "solvers/z3/operators.h"
#include "solvers/z3/search-trail.h"
#include "solvers/z3/type-variables.h"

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

inline bool isBitVector(void* c, void* term) { return sortKindOf(c, term) == Z3_BV_SORT; }

inline uint64_t widthOf(void* c, void* term) { return get_bv_sort_size(c, get_sort(c, term)); }

inline bool isUnknown(void* c, void* ast) {
  return is_app(c, ast) && get_app_num_args(c, ast) == 0 &&
         operatorOf(c, get_app_decl(c, ast)) == Z3_OP_UNINTERPRETED &&
         get_decl_name(c, get_app_decl(c, ast));
}

inline bool isPresent(void*, void* symbol) { return symbol; }

inline bool isNamed(void* c, void* symbol) {
  return symbol && get_symbol_kind(c, symbol) == Z3_STRING_SYMBOL;
}

inline bool isCharacter(uint32_t point) { return point <= 0x2ffff; }

// Z3 makes some number of any text, and expands any exponent.
bool isNumeralText(const char* text);

// Z3 recurses over sorts, on whatever thread it is called.
constexpr int kMaxSortDepth = 1000;
bool isShallow(void* c, void* sort);

bool hasPropagator(void* c, void* solver);

bool areDistinct(Handles items);

// Whether the constructors' fields refer only to the first `count` datatypes being defined.
bool refersWithin(Handles constructors, size_t count);
bool listsReferWithin(Handles lists);

// Replacements that remember what the two functions above must know: Z3 does not show it.
void* makeConstructor(void* c, void* name, void* recognizer, uint32_t count, void* const* names,
                      void* const* sorts, const uint32_t* references);
void* makeConstructorList(void* c, uint32_t count, void* const* constructors);

// Replacing a function's interpretation frees the old one, and its entries, under their handles.
bool isCurrent(void* c, void* interpretationOrEntry);
void* addInterpretation(void* c, void* model, void* function, void* otherwise);
void* getInterpretation(void* c, void* model, void* function);
void* getEntry(void* c, void* interpretation, uint32_t index);

inline bool isAnything(void*, void*) { return true; }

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
