// Z3 renumbers Z3_decl_kind between releases. JavaScript sees the described release's numbers.
#pragma once

#include <cstdint>

namespace bridge::z3 {

// Call once if another release is loaded: its operators are then told apart by name.
void learnOperators();

// Replaces get_decl_kind. An operator that the described release lacks is Z3_OP_INTERNAL.
int32_t operatorOf(void* context, void* declaration);

}  // namespace bridge::z3
