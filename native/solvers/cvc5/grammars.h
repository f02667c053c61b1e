// cvc5 neither shows a grammar's rules nor checks that they fit together. So these keep a record.
#pragma once

#include "generated/cvc5.h"

namespace bridge::cvc5 {

// Replacements, named in scripts/generator/cvc5/overrides.ts.
void* makeGrammar(void* solver, uint64_t variableCount, void* const* variables,
                  uint64_t symbolCount, void* const* symbols);
void addRule(void* grammar, void* symbol, void* rule);
void addRules(void* grammar, void* symbol, uint64_t size, void* const* rules);
void addAnyConstant(void* grammar, void* symbol);
void addAnyVariable(void* grammar, void* symbol);

// For requirements.
// Whether each symbol that the first one leads to derives a finite term.
bool isWellFounded(void* grammar);
bool fitsFunction(void* grammar, std::span<void* const> variables, void* sort);

}  // namespace bridge::cvc5
