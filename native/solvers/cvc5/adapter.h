// The part of cvc5's binding that no table can express.
#pragma once

#include "calls/carriers.h"
#include "solvers/cvc5/datatypes.h"
#include "solvers/cvc5/grammars.h"
#include "solvers/cvc5/terms.h"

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

}  // namespace bridge::cvc5
