#include "solvers/cvc5/history.h"

#include "handles/side-table.h"
#include "solvers/cvc5/errors.h"

namespace bridge::cvc5 {
namespace {

auto& outdated = SideTable<bool>::make();
auto& spoiled = SideTable<bool>::make();
auto& withoutInput = SideTable<bool>::make();

bool startsWithAny(std::string_view text, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](auto start) { return text.starts_with(start); });
}

// Spelled like the function that does the same.
std::string nameOf(void* command) {
  std::string name = cmd_get_name(command);
  std::ranges::replace(name, '-', '_');
  return name;
}

bool readsAssertions(std::string_view name) {
  return !name.ends_with("_next") &&
         startsWithAny(name, {"check_s", "push", "simplify", "get_quantifier_elim", "get_qe",
                              "get_interpol", "get_abduct"});
}

// These come from checks before any work, or from a solver that cvc5 made on the side.
bool isHarmless(std::string_view error) {
  return startsWithAny(error, {"invalid", "Invalid", "expected", "Expect", "cannot", "Cannot get",
                               "Given", "Maximum term size"});
}

void noteSolver(void* solver, std::string_view name, const char* error) {
  if (error) {
    const bool isInternal = std::string_view(error).starts_with(kInternalError);
    if (isInternal) outdated.set(solver, true);
    if (isInternal || (readsAssertions(name) && !isHarmless(error))) spoiled.set(solver, true);
  } else if (name == "reset") {
    noteFreshSolver(solver);
  } else if (name == "reset_assertions" || name.starts_with("get_timeout_core")) {
    outdated.set(solver, true);
  } else if (name.starts_with("check_s")) {
    outdated.set(solver, false);
  }
}

// A command prints its error instead of reporting it.
void noteCommand(void* command, void* solver, const char* output) {
  constexpr std::string_view kErrorStart = "(error \"";
  const bool failed = std::string_view(output).starts_with(kErrorStart);
  noteSolver(solver, nameOf(command), failed ? output + kErrorStart.size() : nullptr);
}

void noteParser(void* parser, std::string_view name, const char* error) {
  if (name.starts_with("parser_set_")) {
    withoutInput.set(parser, error);
  } else if (name.starts_with("parser_append_") && error && std::strstr(error, "mismatch")) {
    withoutInput.set(parser, true);
  }
}

}  // namespace

void noteOutcome(const Call& call, const char* error) {
  const auto params = call.function.params;
  if (params.empty() || params[0].type != Type::Handle) return;
  void* first = call.args[0].pointer;
  if (params[0].detail == kind::Cvc5) {
    const std::string_view name = call.function.name;
    if (name == "parser_new") withoutInput.set(call.result.pointer, false);
    noteSolver(first, name, error);
  } else if (params[0].detail == kind::Cvc5InputParser) {
    noteParser(first, call.function.name, error);
  } else if (params[0].detail == kind::Cvc5Command && params.size() > 1 && !error) {
    noteCommand(first, call.args[1].pointer, call.result.string);
  }
}

void noteFreshSolver(void* solver) {
  outdated.set(solver, true);
  spoiled.set(solver, false);
}

bool isOutdated(void* solver) { return outdated.get(solver); }

bool isSpoiled(void* solver) { return spoiled.get(solver); }

bool needsAssertions(void* command) {
  const std::string name = nameOf(command);
  return name == "pop" || readsAssertions(name);
}

bool hasLostInput(void* parser) { return withoutInput.get(parser); }

}  // namespace bridge::cvc5
