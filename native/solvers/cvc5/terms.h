// What the binding needs to know of the structure of cvc5's terms.
#pragma once

#include <set>

#include "solvers/cvc5/owned.h"

namespace bridge::cvc5 {

using Terms = std::span<void* const>;
using TermIds = std::set<uint64_t>;

TermIds freeVariablesOf(void* term);

// Replacements, named in scripts/generator/cvc5/overrides.ts.
void* makeTerm(void* manager, int32_t kind, uint64_t size, void* const* children);
void* makeTermFromOp(void* manager, void* op, uint64_t size, void* const* children);

// For requirements.
bool isIndexed(void* manager, int32_t kind);
// False if the kind applies a datatype's operator, and the first child is not one of that sort.
bool canApply(int32_t kind, Terms children);
bool isClosedBy(Terms variables, void* body);
bool haveConcreteSorts(Terms terms);
bool haveSort(Terms terms, void* sort);

}  // namespace bridge::cvc5
