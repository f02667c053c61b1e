#include "solvers/cvc5/adapter.h"

#include <stdexcept>

#include "calls/enums.h"
#include "loading/imports.h"
#include "solvers/cvc5/errors.h"
#include "solvers/cvc5/history.h"
#include "solvers/cvc5/sorts.h"

namespace bridge::cvc5 {
namespace {

// cvc5 has no interrupt. But it reads this limit at every step, and lets it change at any time.
constexpr const char* kStepLimit = "reproducible-resource-limit";
// Without some limit from the start, its SAT solver would never look.
constexpr const char* kNoLimit = "4611686018427387904";

// The limits of interrupted solvers, to be put back.
struct Interrupted {
  std::mutex mutex;
  std::unordered_map<void*, std::string> limits;
};

Interrupted& interrupted() {
  static Interrupted* instance = new Interrupted;
  return *instance;
}

// cvc5 spells a member with or without its prefix, and a few in lower case with dashes.
void learnNumbering(const char* type, const std::string& prefix, const char* (*print)(int32_t)) {
  const Enum& described = enumNamed(library, type);
  renumber(described, described.values.front(), described.values.back() + 200, [&](int32_t number) {
    std::string name = print(number);
    if (lastError()) return std::string();
    for (char& c : name) c = c == '-' ? '_' : static_cast<char>(std::toupper(c));
    return name.starts_with(prefix) ? name : prefix + name;
  });
}

// Stands for the constructor of the stream that aborts when it has printed an internal error.
[[noreturn]] void onFatalError(void*, const char* function, const char*, int) {
  throw std::runtime_error(std::string(kInternalError) + function);
}

void initialize() {
  void* symbol = lookUp(library, "term_manager_new");
  if (!findSymbol(library.state.module, "cvc5_has_error")) {
    throw Failure::solver("unsupported",
                          "it is older than cvc5 1.4, and ends the process on errors");
  }
  for (void* module : {library.state.module, openModule(fileOf(symbol))}) {
    redirectImport(module, "_ZN4cvc58internal11FatalStreamC1EPKcS3_i",
                   reinterpret_cast<void*>(onFatalError));
  }
  learnNumbering("Cvc5Kind", "CVC5_KIND_", kind_to_string);
  learnNumbering("Cvc5SortKind", "CVC5_SORT_KIND_", sort_kind_to_string);
  learnNumbering("Cvc5SkolemId", "CVC5_SKOLEM_ID_", skolem_id_to_string);
  learnNumbering("Cvc5ProofRule", "CVC5_PROOF_RULE_", proof_rule_to_string);
  learnNumbering("Cvc5ProofRewriteRule", "CVC5_PROOF_REWRITE_RULE_", proof_rewrite_rule_to_string);
  learnNumbering("Cvc5ProofFormat", "CVC5_PROOF_FORMAT_", modes_proof_format_to_string);
  learnNumbering("Cvc5UnknownExplanation", "CVC5_UNKNOWN_EXPLANATION_",
                 unknown_explanation_to_string);
}

void before(Call&) {
  static const auto reset = original<void()>(library, "reset_error");
  reset();
}

bool substitutesSorts(const Function& function) {
  if (function.result.type != Type::Handle || function.result.detail != kind::Cvc5Sort)
    return false;
  const std::string_view name = function.name;
  return name == "sort_instantiate" || name.starts_with("sort_substitute");
}

void after(Call& call) {
  if (const char* message = lastError()) {
    reportFailure(*failureOf(call.function.name));
    noteOutcome(call, std::string(message).c_str());
  } else {
    noteOutcome(call, nullptr);
    if (substitutesSorts(call.function)) completeSort(call.owner->context, call.result.pointer);
  }
}

void stop(void*, void* solver) {
  if (!solver) return;
  std::lock_guard lock(interrupted().mutex);
  if (!interrupted().limits.contains(solver)) {
    interrupted().limits[solver] = get_option(solver, kStepLimit);
  }
  set_option(solver, kStepLimit, "1");
}

void recover(void*, void* solver) {
  std::lock_guard lock(interrupted().mutex);
  if (auto entry = interrupted().limits.extract(solver)) {
    set_option(solver, kStepLimit, entry.mapped().c_str());
  }
}

}  // namespace

const Adapter adapter{.initialize = initialize,
                      .interrupt = stop,
                      .recover = recover,
                      .before = before,
                      .after = after};

void* makeSolver(void* manager) {
  void* solver = new_(manager);
  if (solver) set_option(solver, kStepLimit, kNoLimit);
  noteFreshSolver(solver);
  return solver;
}

// Through escapes, because cvc5's own function ends the string at a NUL.
void* makeString(void* manager, uint64_t size, const uint32_t* codePoints) {
  std::string text;
  for (uint32_t codePoint : std::span(codePoints, size)) {
    if (codePoint > 0x2ffff) throw Failure::range("cvc5's characters end at U+2FFFF");
    char escape[16];
    text.append(escape, std::snprintf(escape, sizeof escape, "\\u{%x}", codePoint));
  }
  return mk_string(manager, text.c_str(), true);
}

void* codePointsOf(void* term, uint64_t* size) {
  auto* text = original<char32_t*(void*)>(library, "term_get_u32string_value")(term);
  *size = text && !lastError() ? std::char_traits<char32_t>::length(text) : 0;
  return text;
}

const char* describeOption(void* solver, const char* option) {
  alignas(16) char info[1024] = {};
  original<void(void*, const char*, void*)>(library, "get_option_info")(solver, option, info);
  return lastError() ? "" : original<const char*(void*)>(library, "option_info_to_string")(info);
}

void defineRecursively(void* solver, uint64_t count, void* const* functions,
                       const uint64_t* arities, uint64_t variableCount, void* const* variables,
                       void* const* bodies, bool global) {
  std::vector<void* const*> lists;
  uint64_t used = 0;
  for (uint64_t arity : std::span(arities, count)) {
    if (arity > variableCount - used) throw Failure::range("define_funs_rec: vars is too short");
    lists.push_back(variables + std::exchange(used, used + arity));
    if (!isClosedBy({lists.back(), arity}, bodies[lists.size() - 1])) {
      throw Failure::range("define_funs_rec: each free variable of a body must be among its vars");
    }
  }
  original<void(void*, uint64_t, const void*, const void*, const void*, const void*, bool)>(
      library, "define_funs_rec")(solver, count, functions, arities, lists.data(), bodies, global);
}

}  // namespace bridge::cvc5
