// The part of MathSAT's binding that no table can express.
#pragma once

#include "calls/carriers.h"
#include "generated/mathsat.h"

namespace bridge::mathsat {

extern const Adapter adapter;

// Replacements, named in scripts/generator/mathsat/overrides.ts.
void* createEnvironment(void* config);
void* createSharedEnvironment(void* config, void* sibling);
int32_t resetEnvironment(void* environment);
void* makeModel(void* environment);
void destroyModel(void* model);
void* makeProofManager(void* environment);
void destroyProofManager(void* manager);
void* iterateOverModel(void* model);
void* iterateOverEnvironment(void* environment);
void destroyIterator(void* iterator);

// For requirements.
bool isSpoiled(void* environment);
// Of a model or a proof manager.
bool hasOutlivedReset(void* object);
bool readsEndedModel(void* iterator);
// Whether the call's first two sizes are those of a float.
bool isFloatFormat(const Call& call);
// Zero unless the term is a bit-vector.
uint64_t widthOf(void* environment, void* term);

}  // namespace bridge::mathsat
