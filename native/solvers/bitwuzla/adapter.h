// The part of Bitwuzla's binding that no table can express.
#pragma once

#include "calls/carriers.h"
#include "generated/bitwuzla.h"

namespace bridge::bitwuzla {

extern const Adapter adapter;

// Replacements, named in scripts/generator/bitwuzla/overrides.ts.
void* makeOptions();
void* makeSolver(void* manager, void* options);
void popLevels(void* solver, uint64_t levels);
void* makeParser(void* manager, void* options, const char* language, uint8_t base,
                 const char* output);
void deleteParser(void* parser);
void* parseTerm(void* parser, const char* input, void* message);
void* parseSort(void* parser, const char* input, void* message);
void* solverOfParser(void* parser);
void describeOption(void* options, int32_t option, const char** shortName, const char** longName,
                    const char** description);

}  // namespace bridge::bitwuzla
