// Solvers renumber their enums between releases. JavaScript sees one numbering, whatever is loaded.
#pragma once

#include <functional>
#include <string_view>

#include "api.h"

namespace bridge {

// Throws an "unsupported" Failure for a member that the other side does not have.
int32_t translateMember(const Enum& type, int32_t value, bool towardsLibrary);

inline int32_t toLibrary(const Enum& type, int32_t value) {
  return type.loaded.differs ? translateMember(type, value, true) : value;
}

inline int32_t fromLibrary(const Enum& type, int32_t value) {
  return type.loaded.differs ? translateMember(type, value, false) : value;
}

const Enum& enumNamed(const Library& library, std::string_view name);

// Learns the loaded numbering. `nameOf` gives the member that a number from `first` to `last`
// stands for, or "". Members that it never names cannot be used.
void renumber(const Enum& type, int32_t first, int32_t last,
              const std::function<std::string(int32_t)>& nameOf);

}  // namespace bridge
