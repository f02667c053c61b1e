// cvc5 shares a declaration's constructors with the sort that it makes of them, and goes on when it
// cannot resolve one. So these keep a record of declarations, and refuse what would not resolve.
#pragma once

#include "generated/cvc5.h"

namespace bridge::cvc5 {

// Replacements, named in scripts/generator/cvc5/overrides.ts.
void* makeConstructor(void* manager, const char* name);
void* makeDeclaration(void* manager, const char* name, bool isCodatatype);
void* makeParametricDeclaration(void* manager, const char* name, uint64_t size,
                                void* const* parameters, bool isCodatatype);
void addSelector(void* constructor, const char* name, void* sort);
void addConstructor(void* declaration, void* constructor);
void* makeDatatype(void* manager, void* declaration);
void* makeDatatypes(void* manager, uint64_t size, void* const* declarations);
void* declareDatatype(void* solver, const char* name, uint64_t size, void* const* constructors);

// For requirements.
bool isResolved(void* constructor);

}  // namespace bridge::cvc5
