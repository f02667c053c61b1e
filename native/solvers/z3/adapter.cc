#include "solvers/z3/adapter.h"

#include <algorithm>
#include <cmath>

#include "calls/callbacks.h"
#include "failure.h"
#include "solvers/z3/search-trail.h"
#include "solvers/z3/type-variables.h"
#include "solvers/z3/versions.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace bridge::z3 {
namespace {

struct ErrorName {
  int32_t number;
  const char* code;
  const char* text;
};

constexpr ErrorName kErrors[] = {
    {Z3_EXCEPTION, "exception", "Z3 exception"},
    {Z3_OK, "ok", "ok"},
    {Z3_SORT_ERROR, "sort-error", "type error"},
    {Z3_IOB, "index-out-of-bounds", "index out of bounds"},
    {Z3_INVALID_ARG, "invalid-argument", "invalid argument"},
    {Z3_PARSER_ERROR, "parser-error", "parser error"},
    {Z3_NO_PARSER, "no-parser", "parser (data) is not available"},
    {Z3_INVALID_PATTERN, "invalid-pattern", "invalid pattern"},
    {Z3_MEMOUT_FAIL, "out-of-memory", "out of memory"},
    {Z3_FILE_ACCESS_ERROR, "file-access", "file access error"},
    {Z3_INTERNAL_FATAL, "internal", "internal error"},
    {Z3_INVALID_USAGE, "invalid-usage", "invalid usage"},
    {Z3_DEC_REF_ERROR, "dec-ref", "invalid dec_ref command"},
};

// Without their modules, since an object takes them with or without.
constexpr const char* kFatal[] = {"memory_max_alloc_count", "ctrl_c", "print_aig",
                                  "generate_explanations", "known_sat_assignment_file_name"};

const ErrorName& errorNamed(int32_t number) {
  const auto* found = std::find_if(std::begin(kErrors), std::end(kErrors),
                                   [&](const ErrorName& error) { return error.number == number; });
  return found == std::end(kErrors) ? kErrors[0] : *found;
}

void report(int32_t number, std::string message) {
  reportFailure(Failure::solver(errorNamed(number).code, std::move(message), number));
}

// Z3's default handler exits. Ours also spares polling, and sees errors that a nested call clears.
void onError(void* context, int32_t number) { report(number, get_error_msg(context, number)); }

void applyDefaults() {
  // Warnings go to one global stream, which eval_smtlib2_string points at a buffer of its own.
  global_param_set("warning", "false");
  // Otherwise every check replaces the process's SIGINT handler.
  global_param_set("ctrl_c", "false");
}

void initialize() {
  adaptToLoadedVersion();
  applyDefaults();
}

// Checks zero the cancel flag. Left set, it makes Z3 drop assertions without a word.
void recover(void* context, void*) {
  void* tactic = tactic_skip(context);
  if (!tactic) return;
  tactic_inc_ref(context, tactic);
  if (void* solver = mk_solver_from_tactic(context, tactic)) {
    solver_inc_ref(context, solver);
    solver_check(context, solver);
    solver_dec_ref(context, solver);
  }
  tactic_dec_ref(context, tactic);
}

uint8_t classify(void* context, void* ast) {
  const int32_t astKind = get_ast_kind(context, ast);
  if (astKind == Z3_SORT_AST) return kind::Z3_sort;
  return astKind == Z3_FUNC_DECL_AST ? kind::Z3_func_decl : kind::expression;
}

std::string normalized(std::string name) {
  if (name.starts_with(':')) name.erase(0, 1);
  for (char& c : name)
    c = c == '-' ? '_' : static_cast<char>(std::tolower(static_cast<uint8_t>(c)));
  return name;
}

bool isFatal(const std::string& name) {
  const std::string key = normalized(name.substr(name.rfind('.') + 1));
  return std::find(std::begin(kFatal), std::end(kFatal), key) != std::end(kFatal);
}

// Of Z3's engines for Horn clauses, tab crashes and clp answers wrongly. The logic SMTFD crashes.
void refuseFaultyChoice(const std::string& name, const std::string& value) {
  const std::string key = normalized(name.substr(name.rfind('.') + 1));
  const bool isFaulty =
      key == "engine" ? value == "tab" || value == "clp" : key == "logic" && value == "SMTFD";
  if (isFaulty)
    throw Failure::solver("unsupported", "The " + key + " " + value +
                                             " crashes or answers wrongly, so it is not allowed");
}

bool isUnsigned(const std::string& text) {
  return !text.empty() && text.size() <= 10 && text.find_first_not_of("0123456789") == text.npos &&
         std::stoull(text) <= UINT32_MAX;
}

// Z3 only prints a warning for a bad parameter, so its value is checked against the current one.
bool accepts(const char* name, const std::string& value) {
  const char* found = nullptr;
  if (!global_param_get(name, &found)) {
    report(Z3_INVALID_ARG, std::string("unknown parameter '") + name + "'");
    return false;
  }
  const std::string current = found;
  const bool isBoolean = current == "true" || current == "false";
  char* end = nullptr;
  const bool isNumber = std::strtod(value.c_str(), &end) >= 0 && !value.empty() && !*end;
  if (isBoolean ? value == "true" || value == "false" : isNumber || !isUnsigned(current))
    return true;
  report(Z3_INVALID_ARG, "invalid value '" + value + "' for parameter '" + name + "'");
  return false;
}

// At its hard cap Z3's parser ends the process. At the soft one, checks answer unknown.
const char* softened(const char* name) {
  return normalized(name) == "memory_max_size" ? "memory_high_watermark_mb" : name;
}

// Z3 returns global parameters in one buffer for all threads.
std::mutex& parameterMutex() {
  static std::mutex* mutex = new std::mutex;
  return *mutex;
}

bool acceptsForContext(const char* name, const char* value) {
  static constexpr const char* kNames[] = {
      "timeout",        "rlimit",          "type_check",      "well_sorted_check",
      "auto_config",    "proof",           "model",           "stats",
      "model_validate", "dump_models",     "trace",           "dot_proof_file",
      "unsat_core",     "trace_file_name", "debug_ref_count", "smtlib2_compliant",
      "encoding"};
  const std::string key = normalized(name);
  if (std::find(std::begin(kNames), std::end(kNames), key) == std::end(kNames)) {
    report(Z3_INVALID_ARG, std::string("unknown context parameter '") + name + "'");
    return false;
  }
  if ((key == "timeout" || key == "rlimit") && !isUnsigned(value)) {
    report(Z3_INVALID_ARG,
           std::string("invalid value '") + value + "' for parameter '" + name + "'");
    return false;
  }
  std::lock_guard lock(parameterMutex());
  return accepts(name, value);
}

}  // namespace

const Adapter adapter{.initialize = initialize,
                      .interrupt = [](void* context, void*) { interrupt(context); },
                      .recover = recover,
                      .classify = classify,
                      .observe = followSearch};

// Always a counting context: scopes can then free terms, and Z3 throws where it would exit.
void* makeContext(void* config) {
  void* context = mk_context_rc(config);
  if (!context) throw std::bad_alloc();
  forgetTypeVariables(context);
  static const auto setHandler =
      original<void(void*, decltype(&onError))>(library, "set_error_handler");
  setHandler(context, onError);
  return context;
}

bool getGlobalParameter(const char* name, const char** value) {
  thread_local std::string copy;
  std::lock_guard lock(parameterMutex());
  if (!global_param_get(softened(name), value)) return false;
  *value = (copy = *value).c_str();
  return true;
}

void setGlobalParameter(const char* name, const char* value) {
  const std::string key = normalized(name);
  const std::string text = value;
  const bool isOff = text.empty() || text == "0" || text == "false";
  if (!isOff && isFatal(key))
    throw Failure::range(key + " could end the process, so it is not allowed");
  refuseFaultyChoice(key, text);
  name = softened(name);
  std::lock_guard lock(parameterMutex());
  if (!accepts(name, value)) return;
  global_param_set(name, value);
  const char* stored = nullptr;
  const bool isNumber = std::isdigit(static_cast<uint8_t>(*value));
  if (isNumber && global_param_get(name, &stored) && std::atof(stored) != std::atof(value)) {
    report(Z3_INVALID_ARG,
           std::string("invalid value '") + value + "' for parameter '" + name + "'");
  }
}

void setBooleanParameter(void* c, void* params, void* name, bool value) {
  const std::string key = get_symbol_string(c, name);
  // Programs ported from C ask for Z3's SIGINT handler, which only displaces Node's during a check.
  if (value && key != "ctrl_c" && isFatal(key))
    throw Failure::range(key + " could end the process, so it is not allowed");
  params_set_bool(c, params, name, value);
}

void setSymbolParameter(void* c, void* params, void* name, void* value) {
  const std::string key = get_symbol_string(c, name);
  if (value) refuseFaultyChoice(key, get_symbol_string(c, value));
  params_set_symbol(c, params, name, value);
}

void resetGlobalParameters() {
  std::lock_guard lock(parameterMutex());
  global_param_reset_all();
  applyDefaults();
}

// A script's errors are part of its output.
const char* runCommands(void* context, const char* text, bool* failed) {
  const char* output = eval_smtlib2_string(context, text);
  *failed = takeReportedFailure() != nullptr;
  return output;
}

// Most values in one call. NaN unless the term is a constant whose value is a safe integer, or a
// truth value, which gives 0 or 1.
double getSmallValue(void* c, void* model, void* term) {
  if (!is_app(c, term) || get_app_num_args(c, term) > 0) return NAN;
  void* value = model_get_const_interp(c, model, get_app_decl(c, term));
  if (!value) return NAN;
  if (const int32_t truth = get_bool_value(c, value)) return truth == Z3_L_TRUE;
  int64_t number;
  const int64_t limit = int64_t{1} << 53;
  const bool fits = is_numeral_ast(c, value) && get_numeral_int64(c, value, &number);
  return fits && -limit < number && number < limit ? static_cast<double>(number) : NAN;
}

void setConfigParameter(void* config, const char* name, const char* value) {
  if (acceptsForContext(name, value)) set_param_value(config, name, value);
}

void updateContextParameter(void* context, const char* name, const char* value) {
  if (acceptsForContext(name, value)) update_param_value(context, name, value);
}

// Z3 itself returns its last stored message, whatever the number.
const char* describeError(void*, int32_t number) { return errorNamed(number).text; }

// Z3's own version crashes whenever one of its checks answers unknown.
int32_t findImpliedEqualities(void* c, void* solver, uint32_t count, void* const* terms,
                              uint32_t* classes) {
  for (uint32_t i = 0; i < count; i++) classes[i] = i;
  int32_t answer = solver_check(c, solver);
  for (uint32_t i = 1; i < count && answer == Z3_L_TRUE; i++) {
    for (uint32_t first = 0; first < i && classes[i] == i; first++) {
      if (classes[first] != first || get_sort(c, terms[first]) != get_sort(c, terms[i])) continue;
      void* pair[] = {terms[first], terms[i]};
      solver_push(c, solver);
      if (void* differ = mk_distinct(c, 2, pair)) solver_assert(c, solver, differ);
      const int32_t canDiffer = solver_check(c, solver);
      solver_pop(c, solver, 1);
      if (canDiffer == Z3_L_FALSE) classes[i] = first;
      if (canDiffer == Z3_L_UNDEF) answer = Z3_L_UNDEF;
    }
  }
  return answer;
}

// Z3's own reset frees symbols and locks that other contexts and threads still use.
void trimMemory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

// The runtime already holds releases back while a context is busy.
void keepReleasesDeferred(void*) {}

// Z3 copies a propagator into the helper solvers of quantifier instantiation, where leaving it
// out is sound, and of its parallel mode, which dispatchCallback refuses.
void* copyPropagator(void* userData, void*) { return silentCopyOf(userData); }

}  // namespace bridge::z3
