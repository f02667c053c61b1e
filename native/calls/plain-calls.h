// A short way for the commonest calls: a context, then a few handles and counts.
#pragma once

#include "environment.h"

namespace bridge {

// Null if the function has other parameters. The entry only ever accepts: arguments that are
// wrong, or a context that is busy, go to `generalEntry`, which says why.
napi_callback plainEntryFor(const Library& library, const Function& function);

// The general way, in functions.cc.
napi_value generalEntry(napi_env env, napi_callback_info info);

}  // namespace bridge
