// What earlier calls have left a solver or a parser unfit for. cvc5 does not keep track of it.
#pragma once

#include "calls/call.h"

namespace bridge::cvc5 {

// After each call. `error` is cvc5's message, or null.
void noteOutcome(const Call& call, const char* error);
void noteFreshSolver(void* solver);

// It has nothing to explain an answer with, though it may still report its last one.
bool isOutdated(void* solver);
// It failed part of the way through its assertions, or met an internal error.
bool isSpoiled(void* solver);
// Whether the command does what such a solver is refused.
bool needsAssertions(void* command);

// Setting its input failed halfway.
bool hasLostInput(void* parser);

}  // namespace bridge::cvc5
