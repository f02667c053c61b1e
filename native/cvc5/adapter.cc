#include "cvc5/adapter.h"

#include "enums.h"
#include "side-table.h"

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

// Solvers that have nothing to explain an answer with, though they may still report their last one.
auto& outdated = SideTable<bool>::make();

// Solvers that failed part of the way through their assertions.
auto& spoiled = SideTable<bool>::make();

void noteFailure(const Call& call, std::string_view message) {
  const std::string_view name = call.function.name;
  if (name != "push" && !name.starts_with("check_s")) return;
  // These come from checks of the arguments, before any work.
  for (const char* start : {"invalid", "Invalid", "expected", "Expected", "cannot", "Given"}) {
    if (message.starts_with(start)) return;
  }
  spoiled.set(call.args[0].pointer, true);
}

void noteAnswer(const Call& call) {
  const std::string_view name = call.function.name;
  if (name == "reset_assertions" || name.starts_with("get_timeout_core")) {
    outdated.set(call.args[0].pointer, true);
  } else if (name.starts_with("check_s")) {
    outdated.set(call.args[0].pointer, false);
  } else if (name == "cmd_invoke") {
    const std::string_view command = cmd_get_name(call.args[0].pointer);
    if (command.starts_with("check-s")) outdated.set(call.args[1].pointer, false);
  }
}

using Sort = std::unique_ptr<void, decltype(&sort_release)>;

Sort sortOf(void* term) { return {term_get_sort(term), sort_release}; }

bool isParametric(void* sort) {
  if (!sort_is_dt(sort)) return false;
  const std::unique_ptr<void, decltype(&dt_release)> datatype(sort_get_datatype(sort), dt_release);
  return dt_is_parametric(datatype.get());
}

const char* takeError() {
  static const auto hasError = original<bool()>(library, "has_error");
  static const auto message = original<const char*()>(library, "get_error_message");
  return hasError() ? message() : nullptr;
}

// cvc5 spells a member with or without its prefix, and a few in lower case with dashes.
void learnNumbering(const char* type, const std::string& prefix, const char* (*print)(int32_t)) {
  const Enum& described = enumNamed(library, type);
  renumber(described, described.values.front(), described.values.back() + 200, [&](int32_t number) {
    std::string name = print(number);
    if (takeError()) return std::string();
    for (char& c : name) c = c == '-' ? '_' : static_cast<char>(std::toupper(c));
    return name.starts_with(prefix) ? name : prefix + name;
  });
}

void initialize() {
  lookUp(library, "term_manager_new");
  if (!findSymbol(library.state.module, "cvc5_has_error")) {
    throw Failure::solver("unsupported",
                          "it is older than cvc5 1.4, and ends the process on errors");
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

void after(Call& call) {
  const char* message = takeError();
  if (!message) return noteAnswer(call);
  noteFailure(call, message);
  reportFailure(
      Failure::solver("invalid-argument", std::string(call.function.name) + ": " + message));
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
  outdated.set(solver, true);
  spoiled.set(solver, false);
  return solver;
}

bool isOutdated(void* solver) { return outdated.get(solver); }

bool isSpoiled(void* solver) { return spoiled.get(solver); }

bool hasTuples(void* sort) {
  const std::string_view text = sort_to_string(sort);
  return text.find("(Tuple ") != text.npos || text.find("(Nullable ") != text.npos;
}

bool canApply(int32_t kind, std::span<void* const> children) {
  const std::string_view name = kind_to_string(kind);
  const auto fits = name.ends_with("APPLY_CONSTRUCTOR") ? sort_is_dt_constructor
                    : name.ends_with("APPLY_SELECTOR")  ? sort_is_dt_selector
                    : name.ends_with("APPLY_TESTER")    ? sort_is_dt_tester
                    : name.ends_with("APPLY_UPDATER")   ? sort_is_dt_updater
                                                        : nullptr;
  return !fits || children.empty() || fits(sortOf(children[0]).get());
}

bool canInstantiate(void* constructor, void* sort) {
  const std::unique_ptr<void, decltype(&term_release)> term(dt_cons_get_term(constructor),
                                                            term_release);
  if (!term) return false;
  const Sort own(sort_dt_constructor_get_codomain(sortOf(term.get()).get()), sort_release);
  return sort_is_equal(own.get(), sort) || (isParametric(own.get()) && isParametric(sort));
}

bool isIndexed(void* manager, int32_t kind) {
  thread_local std::unordered_map<int32_t, bool> known;
  const auto [entry, isNew] = known.try_emplace(kind, true);
  if (!isNew) return entry->second;
  const uint32_t none = 0;
  void* op = mk_op(manager, kind, 0, &none);
  if (!op) return true;
  entry->second = op_is_indexed(op);
  op_release(op);
  return entry->second;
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
  *size = text && !takeError() ? std::char_traits<char32_t>::length(text) : 0;
  return text;
}

const char* describeOption(void* solver, const char* option) {
  alignas(16) char info[1024] = {};
  original<void(void*, const char*, void*)>(library, "get_option_info")(solver, option, info);
  return takeError() ? "" : original<const char*(void*)>(library, "option_info_to_string")(info);
}

void defineRecursively(void* solver, uint64_t count, void* const* functions,
                       const uint64_t* arities, uint64_t variableCount, void* const* variables,
                       void* const* bodies, bool global) {
  std::vector<void* const*> lists;
  uint64_t used = 0;
  for (uint64_t arity : std::span(arities, count)) {
    if (arity > variableCount - used) throw Failure::range("define_funs_rec: vars is too short");
    lists.push_back(variables + std::exchange(used, used + arity));
  }
  original<void(void*, uint64_t, const void*, const void*, const void*, const void*, bool)>(
      library, "define_funs_rec")(solver, count, functions, arities, lists.data(), bodies, global);
}

}  // namespace bridge::cvc5
