#include "solvers/bitwuzla/adapter.h"

#include "calls/enums.h"
#include "handles/side-table.h"
#include "jobs/job.h"

namespace bridge::bitwuzla {
namespace {

using Terminator = void(void*, decltype(&Job::shouldStop), void*);

// The head of BitwuzlaOptionInfo, with room for the rest.
struct OptionInfo {
  int32_t option;
  const char *shortName, *longName, *description;
  char rest[256];
};

// A parser goes on using its options, from whichever thread runs it, so it gets a copy.
auto& parserOptions = SideTable<void*>::make();

int32_t optionCount = 0;

// Called from a destructor, so it must return.
void onAbort(const char* message) {
  std::string_view text = message;
  if (const size_t end = text.find("', "); text.find("invalid call to") < end && end != text.npos) {
    text.remove_prefix(end + 3);
  }
  reportFailure(Failure::solver("invalid-argument", std::string(text)));
}

// Bitwuzla exits unless this thread has set the callback.
void catchErrors() {
  static const auto setCallback = original<void(decltype(&onAbort))>(library, "set_abort_callback");
  setCallback(onAbort);
}

OptionInfo infoOf(void* options, int32_t option) {
  OptionInfo info{};
  original<void(void*, int32_t, OptionInfo*)>(library, "get_option_info")(options, option, &info);
  return info;
}

std::string upperCased(std::string name) {
  for (char& c : name) c = c == '-' ? '_' : static_cast<char>(std::toupper(c));
  return name;
}

// Options are known by their long names, most of which spell the member. The rest are numbered as
// in the described release only if that is the one loaded.
void learnOptions(bool isDescribed) {
  void* options = options_new();
  std::vector<std::string> names;
  for (;; optionCount++) {
    const OptionInfo info = infoOf(options, optionCount);
    if (takeReportedFailure() || !info.longName) break;
    names.push_back("BITWUZLA_OPT_" + upperCased(info.longName));
  }
  options_delete(options);
  if (isDescribed) return;
  renumber(enumNamed(library, "BitwuzlaOption"), 0, optionCount - 1,
           [&](int32_t number) { return names[number]; });
}

void initialize() {
  if (!findSymbol(library.state.module, "bitwuzla_term_manager_release")) {
    throw Failure::solver("unsupported", "it is not Bitwuzla 0.7 or later");
  }
  catchErrors();
  const Enum& kinds = enumNamed(library, "BitwuzlaKind");
  renumber(kinds, 0, kinds.values.back() + 64, [](int32_t number) -> std::string {
    const char* name = kind_to_string(number);
    if (takeReportedFailure() || !name) return "";
    // It prints a few kinds shorter than its header names them.
    const std::string bare = name + std::strlen("BITWUZLA_KIND_");
    if (bare == "SELECT" || bare == "STORE") return "BITWUZLA_KIND_ARRAY_" + bare;
    if (!bare.starts_with("BV_") || !bare.ends_with("O")) return name;
    return std::string(name, std::strlen(name) - 1) + "_OVERFLOW";
  });
  learnOptions(version() == kDescribedVersion);
}

void* stoppable(void* solver) {
  static const auto setTerminator = original<Terminator>(library, "set_termination_callback");
  if (!solver) return nullptr;
  setTerminator(solver, Job::shouldStop, nullptr);
  takeReportedFailure();  // some SAT solvers cannot be stopped, but work
  return solver;
}

void* copyOf(void* options) {
  void* copy = options_new();
  for (int32_t option = 0; option < optionCount; option++) {
    if (!option_is_mode(options, option) && !option_is_string(options, option) &&
        get_option(options, option) != get_option(copy, option)) {
      set_option(copy, option, get_option(options, option));
    } else if (option_is_mode(options, option)) {
      const std::string mode = get_option_mode(options, option);
      if (mode != get_option_mode(copy, option)) set_option_mode(copy, option, mode.c_str());
    }
  }
  return copy;
}

}  // namespace

const Adapter adapter{
    .initialize = initialize, .before = [](Call&) { catchErrors(); }, .after = [](Call&) {}};

// That pass runs a SAT solver to its end, whatever the terminator says.
void* makeOptions() {
  void* options = options_new();
  set_option(options,
             toLibrary(enumNamed(library, "BitwuzlaOption"), BITWUZLA_OPT_PP_SKELETON_PREPROC), 0);
  return options;
}

void* makeSolver(void* manager, void* options) {
  const std::unique_ptr<void, decltype(&options_delete)> own(options ? nullptr : makeOptions(),
                                                             options_delete);
  return stoppable(new_(manager, options ? options : own.get()));
}

// The parser's functions ignore the abort callback, so what would make them exit is kept from them.
void* makeParser(void* manager, void* options, const char* language, uint8_t base,
                 const char* output) {
  std::unique_ptr<void, decltype(&options_delete)> copy(copyOf(options), options_delete);
  void* solver = new_(manager, copy.get());
  if (!solver) return nullptr;
  delete_(solver);
  void* parser = parser_new(manager, copy.get(), language, base, output);
  if (void* setTerminator =
          findSymbol(library.state.module, "bitwuzla_parser_set_termination_callback")) {
    reinterpret_cast<Terminator*>(setTerminator)(parser, Job::shouldStop, nullptr);
  }
  parserOptions.set(parser, copy.release());
  return parser;
}

// Bitwuzla would count the level that holds the last check's assumptions. Any push removes that.
void popLevels(void* solver, uint64_t levels) {
  push(solver, 0);
  pop(solver, levels);
}

void deleteParser(void* parser) {
  void* options = parserOptions.take(parser);
  parser_delete(parser);
  options_delete(options);
}

// A bare numeral makes the parser look for the term around it.
void* parseTerm(void* parser, const char* input, void* message) {
  if (std::isdigit(static_cast<uint8_t>(input[std::strspn(input, " \t\r\n")]))) {
    throw Failure::solver("parser-error", "Bitwuzla has no terms that are plain numbers");
  }
  return parser_parse_term(parser, input, message);
}

void* parseSort(void* parser, const char* input, void* message) {
  if (!*input) throw Failure::range("parser_parse_sort: input must not be empty");
  return parser_parse_sort(parser, input, message);
}

// The parser makes its solver on the first command that needs one.
void* solverOfParser(void* parser) {
  const char* message = nullptr;
  parser_parse(parser, "(push 0)", true, false, &message);
  if (message) throw Failure::solver("parser-error", message);
  return parser_get_bitwuzla(parser);
}

void describeOption(void* options, int32_t option, const char** shortName, const char** longName,
                    const char** description) {
  const OptionInfo info = infoOf(options, option);
  *shortName = info.shortName;
  *longName = info.longName;
  *description = info.description;
}

}  // namespace bridge::bitwuzla
