#pragma once

#include "environment.h"

namespace bridge {

// A JavaScript function for each function of the library.
Napi::Object createFunctions(Environment& environment, const Library& library, Mode mode);

}  // namespace bridge
