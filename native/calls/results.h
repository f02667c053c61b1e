// C to JavaScript.
#pragma once

#include "environment.h"

namespace bridge {

// What the call returns to JavaScript. Throws its failure, unless the mode leaves that for
// get_error_code.
napi_value writeResults(Environment& environment, Mode mode, Call& call);

// The same, for a function with no flags and no out-parameters.
napi_value writeOnlyResult(Environment& environment, Mode mode, Call& call);

// Gives back the references of secured results that nobody will see.
void discardResults(Environment& environment, Call& call);

// Converts anything but a handle.
napi_value writePlain(napi_env env, Type type, Value value);

}  // namespace bridge
