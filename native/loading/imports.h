// Changes what a loaded module calls.
#pragma once

#include <string_view>

namespace bridge {

// Points the module's own calls of an imported function at another. No other module is affected.
// It does nothing but on Linux with glibc.
void redirectImport(void* module, std::string_view name, void* replacement);

}  // namespace bridge
