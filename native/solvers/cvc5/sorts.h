// What the binding needs to know of the structure of cvc5's sorts.
#pragma once

#include <functional>

#include "solvers/cvc5/owned.h"

namespace bridge::cvc5 {

using Sorts = std::span<void* const>;

// Visits the sorts that a sort is built from, each once and after its own parts, and then itself.
void forEachPart(void* sort, const std::function<void(void*)>& visit);

// A tuple or nullable sort that comes of a substitution lacks its datatype until it has also been
// made directly. This makes all that a new sort leads to, and throws if that cannot be done.
void completeSort(void* manager, void* sort);

// For requirements.
// Whether no part of it is abstract.
bool isConcrete(void* sort);
bool areParameters(Sorts sorts);
bool canReplace(Sorts sorts, Sorts replacements);
bool canInstantiate(void* constructor, void* sort);

}  // namespace bridge::cvc5
