// The line in which the scripts of all JavaScript threads take turns at Z3's global parameters.
#pragma once

#include <cstdint>

namespace bridge {

// Returns a ticket. `thread` only tells JavaScript threads apart.
uint64_t joinLine(const void* thread, bool alone);

// One that must be alone has to be first. Any other must have no such one before it.
bool hasTurn(uint64_t ticket);

void leaveLine(uint64_t ticket);

// For a thread that ends while it has scripts.
void leaveLineForGood(const void* thread);

}  // namespace bridge
