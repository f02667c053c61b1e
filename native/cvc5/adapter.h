// The part of cvc5's binding that no table can express.
#pragma once

#include <fstream>

#include "carriers.h"
#include "generated/cvc5.h"

namespace bridge::cvc5 {

extern const Adapter adapter;

// Replacements, named in scripts/generator/cvc5/overrides.ts.
void* makeSolver(void* manager);
void* makeString(void* manager, uint64_t size, const uint32_t* codePoints);
void* codePointsOf(void* term, uint64_t* size);
const char* describeOption(void* solver, const char* option);
void defineRecursively(void* solver, uint64_t count, void* const* functions,
                       const uint64_t* arities, uint64_t variableCount, void* const* variables,
                       void* const* bodies, bool global);

// For requirements.
bool isIndexed(void* manager, int32_t kind);
bool isOutdated(void* solver);
bool isSpoiled(void* solver);
bool hasTuples(void* sort);
// False if the kind applies a datatype's operator, and the first child is not one of that sort.
bool canApply(int32_t kind, std::span<void* const> children);
bool canInstantiate(void* constructor, void* sort);

}  // namespace bridge::cvc5
