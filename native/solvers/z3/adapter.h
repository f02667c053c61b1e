// The part of Z3's binding that no table can express.
#pragma once

#include "generated/z3.h"
#include "solvers/z3/operators.h"

namespace bridge::z3 {

extern const Adapter adapter;

// Replacements, named in scripts/generator/z3/overrides.ts.
void* makeContext(void* config);
bool getGlobalParameter(const char* name, const char** value);
void setGlobalParameter(const char* name, const char* value);
void setBooleanParameter(void* context, void* params, void* name, bool value);
void setSymbolParameter(void* context, void* params, void* name, void* value);
void resetGlobalParameters();
void setConfigParameter(void* config, const char* name, const char* value);
void updateContextParameter(void* context, const char* name, const char* value);
const char* describeError(void* context, int32_t number);
int32_t findImpliedEqualities(void* context, void* solver, uint32_t count, void* const* terms,
                              uint32_t* classes);
bool evaluate(void* context, void* model, void* term, bool completes, void** value);
void* getConstant(void* context, void* model, void* constant);
double getSmallValue(void* context, void* model, void* term);
const char* runCommands(void* context, const char* text, bool* failed);
bool findStepCounter(void* context, double expected);
double stepsTaken(void* context);
uint32_t getFreshCounter(void* context);
void setFreshCounter(void* context, uint32_t value);
void* makeSolver(void* context);
void* makeSimpleSolver(void* context);
void* makeSolverFromTactic(void* context, void* tactic);
void* makeSolverForLogic(void* context, void* logic);
void* translateSolver(void* context, void* solver, void* target);
void* addSimplifier(void* context, void* solver, void* simplifier);
void assertAndTrack(void* context, void* solver, void* formula, void* label);
int32_t findConsequences(void* context, void* solver, void* assumptions, void* variables,
                         void* found);
void* nextCube(void* context, void* solver, void* variables, uint32_t backtrackLevel);
void* makeSimplifier(void* context, const char* name);
void* makeTactic(void* context, const char* name);
void trimMemory();
void keepReleasesDeferred(void* context);
void* copyPropagator(void* userData, void* newContext);

}  // namespace bridge::z3
