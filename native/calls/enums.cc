#include "calls/enums.h"

#include "failure.h"

namespace bridge {

int32_t translateMember(const Enum& type, int32_t value, bool towardsLibrary) {
  const auto& table = towardsLibrary ? type.loaded.toLibrary : type.loaded.fromLibrary;
  if (const auto found = table.find(value); found != table.end()) return found->second;
  if (!towardsLibrary) {
    throw Failure::solver("unsupported", std::string("the loaded library returned a ") + type.name +
                                             " that these bindings do not know");
  }
  const char* member = type.members[std::ranges::find(type.values, value) - type.values.begin()];
  throw Failure::solver("unsupported", std::string("the loaded library has no ") + member);
}

const Enum& enumNamed(const Library& library, std::string_view name) {
  return *std::ranges::find(library.enums, name, &Enum::name);
}

void renumber(const Enum& type, int32_t first, int32_t last,
              const std::function<std::string(int32_t)>& nameOf) {
  std::unordered_map<std::string_view, int32_t> described;
  for (size_t i = 0; i < type.values.size(); i++) described[type.members[i]] = type.values[i];
  type.loaded = {.differs = true, .toLibrary = {}, .fromLibrary = {}};
  for (int32_t number = first; number <= last; number++) {
    const auto member = described.find(nameOf(number));
    if (member == described.end()) continue;
    type.loaded.toLibrary.emplace(member->second, number);
    type.loaded.fromLibrary.emplace(number, member->second);
  }
}

}  // namespace bridge
