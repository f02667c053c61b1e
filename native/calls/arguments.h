// JavaScript to C. Nothing reaches a library that has not passed through here.
#pragma once

#include "environment.h"

namespace bridge {

// Fills the call's arguments and finds its owner. With `pins`, every object is held until the
// job that owns the list has ended.
void readArguments(const Binding& binding, std::span<const napi_value> values, Call& call,
                   Arena& arena, std::vector<Slot*>* pins);

// Converts what a callback returned.
Value readCallbackResult(const Binding& binding, const Callback& callback, napi_value value,
                         Owner& owner, Arena& arena);

// The live context that a handle stands for.
Owner& readContext(Environment& environment, napi_value value);

}  // namespace bridge
