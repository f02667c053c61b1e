// CP-SAT's binding. Its messages are protobufs, which travel as hexadecimal text.
#pragma once

#include "generated/cpsat.h"

namespace bridge::cpsat {

extern const Adapter adapter;

// Replacements, named in scripts/generator/cpsat/overrides.ts.
const char* version();
void* makeSearch();
void deleteSearch(void* search);
// The process aborts if a message does not parse. On Linux its threads are that much nicer.
void solve(void* search, const char* model, const char* parameters, int32_t niceness);
// A call of its own, since that of a stopped search still has the best solution.
const char* response(void* search);

}  // namespace bridge::cpsat
