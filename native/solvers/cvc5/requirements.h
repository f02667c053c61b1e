// The conditions that scripts/generator/cvc5/overrides.ts names.
#pragma once

#include <fstream>

#include "solvers/cvc5/history.h"
#include "solvers/cvc5/sorts.h"

namespace bridge::cvc5 {

// False if the format is for whole proofs, and this is a part of one.
bool canPrint(void* solver, void* proof, int32_t format);

}  // namespace bridge::cvc5
