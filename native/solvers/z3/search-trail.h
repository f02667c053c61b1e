// Z3 trusts a propagator to justify its consequences with what the search has reported, and
// crashes otherwise. So the reports are followed here, level by level.
#pragma once

#include <any>

#include "api.h"

namespace bridge::z3 {

// For Adapter::observe.
void followSearch(std::any& state, const Callback& callback, const Value* args);

// Whether `fixed` has reported these terms on the current branch of that search.
bool areFixed(void* search, std::span<void* const> terms);

// Whether the pairs follow from what `eq` has reported on the current branch of that search.
bool areEqual(void* search, std::span<void* const> left, std::span<void* const> right);

}  // namespace bridge::z3
