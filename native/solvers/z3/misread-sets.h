// Z3's evaluator turns a set into stores before it returns or compares it. It takes any `or` of
// tests for a list of members, and any `and` for a list of exceptions, even `x != 1 or x = 2`.
#pragma once

namespace bridge::z3 {

// Z3's model_eval, which gets the right stores in place of each such set.
bool evaluateWithSets(void* context, void* model, void* term, bool completes, void** value);

}  // namespace bridge::z3
