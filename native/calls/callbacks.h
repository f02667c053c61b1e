// Calls from a library into JavaScript.
//
// A callback runs on the JavaScript thread while the library's thread waits, so the context is
// still used by one thread at a time. The library's user data is an id, not a pointer: a callback
// that outlives its object finds nothing and returns.
#pragma once

#include "api.h"

namespace bridge {

struct Binding;
struct Call;

// Stores the call's JavaScript functions with its subject, and passes trampolines instead.
void attachCallbacks(const Binding& binding, Call& call);

void removeCallbacks(uintptr_t id);

// For trampolines.
Value dispatchCallback(size_t callback, void* userData, const Value* args);

// Inside a callback: the state that Adapter::observe keeps for it. Otherwise null.
const std::any* currentCallbackState();

// User data for a solver's internal copy of an object. Its callbacks are not delivered.
void* silentCopyOf(void* userData);

}  // namespace bridge
