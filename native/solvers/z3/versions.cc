#include "solvers/z3/versions.h"

#include <array>

#include "failure.h"
#include "solvers/z3/adapter.h"
#include "solvers/z3/operators.h"

namespace bridge::z3 {
namespace {

using Version = std::array<uint32_t, 3>;

constexpr Version kOldest = {4, 8, 8};

// Functions that had other parameters, or other callbacks, before the given release.
constexpr std::pair<const char*, Version> kChanged[] = {
    {"solver_propagate_init", {4, 12, 3}},
    {"solver_register_on_clause", {4, 12, 3}},
    {"mk_datatype_sort", {4, 15, 4}},
};

std::string textOf(Version version) {
  return std::to_string(version[0]) + '.' + std::to_string(version[1]) + '.' +
         std::to_string(version[2]);
}

}  // namespace

void adaptToLoadedVersion() {
  Version loaded;
  uint32_t revision;
  get_version(&loaded[0], &loaded[1], &loaded[2], &revision);
  if (loaded < kOldest) {
    throw Failure::solver("unsupported",
                          "it is Z3 " + textOf(loaded) + ", older than " + textOf(kOldest));
  }
  for (const auto& [function, since] : kChanged) {
    if (loaded < since) library.state.withheld.push_back(function);
  }
  if (!kDescribedVersion.starts_with(textOf(loaded) + '.')) learnOperators();
}

}  // namespace bridge::z3
