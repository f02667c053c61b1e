#include "solvers/yices/adapter.h"

#include "calls/enums.h"
#include "loading/imports.h"

namespace bridge::yices {
namespace {

// Copying the library takes milliseconds, so this many closed instances wait for their next use.
constexpr size_t kMaxSpares = 8;

struct Shared {
  std::string file;
  std::mutex mutex;
  std::vector<Instance*> spares;
};

// Never destroyed: an instance may close while the process exits.
Shared& shared() {
  static Shared* instance = new Shared;
  return *instance;
}

thread_local Instance* active = nullptr;

Instance& instanceOf(void* instance) { return *static_cast<Instance*>(instance); }

// Yices exits when this returns.
void onOutOfMemory() {
  if (active) active->broken = true;
  throw std::bad_alloc();
}

// Stands for abort() and exit(). Yices calls them on internal errors, as when an interrupt comes at
// the wrong moment of its simplex.
[[noreturn]] void onFatalError() {
  if (active) active->broken = true;
  throw Failure::solver("internal", "Yices met an internal error");
}

// Moves the members after `last` up by one, where a newer release has inserted one.
void insertAfter(const char* name, std::initializer_list<int32_t> lasts) {
  const Enum& type = enumNamed(library, name);
  renumber(type, -1, type.values.back() + 8, [&](int32_t number) -> std::string {
    for (size_t i = 0; i < type.values.size(); i++) {
      const int32_t value = type.values[i];
      const auto shift = std::ranges::count_if(lasts, [&](int32_t last) { return last < value; });
      if (value + shift == number) return type.members[i];
    }
    return "";
  });
}

void initialize() {
  void* symbol = lookUp(library, "version");
  const std::string version = *static_cast<const char**>(symbol);
  int major = 0, minor = 0, patch = 0;
  std::sscanf(version.c_str(), "%d.%d.%d", &major, &minor, &patch);
  if (major != 2 || minor < 6 || minor > 7 || (minor == 6 && patch < 4)) {
    throw Failure::solver("unsupported", "it is Yices " + version + ", not one from 2.6.4 to 2.7");
  }
  shared().file = fileOf(symbol);
  if (minor == 6) return;
  insertAfter("term_constructor_t", {YICES_ARITH_CONSTANT, YICES_ARITH_SUM});
  insertAfter("yval_tag_t", {YVAL_ALGEBRAIC});
}

const char* codeFor(int32_t error) {
  if (error >= CTX_FREE_VAR_IN_FORMULA && error < CTX_INVALID_OPERATION) return "unsupported";
  if (error == CTX_OPERATION_NOT_SUPPORTED || error == CTX_LOGIC_NOT_SUPPORTED ||
      error == MCSAT_ERROR_UNSUPPORTED_THEORY) {
    return "unsupported";
  }
  if (error >= INVALID_TOKEN && error < CTX_FREE_VAR_IN_FORMULA) return "parser-error";
  if (error == TYPE_MISMATCH || error == INCOMPATIBLE_TYPES) return "sort-error";
  return error == CTX_INVALID_OPERATION ? "invalid-usage" : "invalid-argument";
}

bool checksErrors(const Call& call) {
  return call.owner->context && !(call.function.flags & Function::kReadsError);
}

void before(Call& call) {
  active = static_cast<Instance*>(call.owner->context);
  if (checksErrors(call)) clear_error(active);
}

void after(Call& call) {
  if (!checksErrors(call)) return;
  void* instance = call.owner->context;
  const int32_t error = error_code(instance);
  if (error == NO_ERROR) return;
  const char* text = error_string(instance);
  const std::string message = std::string(call.function.name) + ": " + text;
  adapter.free(call, const_cast<char*>(text));
  reportFailure(Failure::solver(codeFor(error), message));
}

void freeString(Call& call, void* text) {
  instanceOf(call.owner->context).symbol<void(void*)>("yices_free_string")(text);
}

// Yices ignores this until its search has begun, but the watchdog asks again.
void stop(void* instance, void* searcher) {
  if (searcher && !instanceOf(instance).broken) stop_search(instance, searcher);
}

}  // namespace

const Adapter adapter{.initialize = initialize,
                      .interrupt = stop,
                      .before = before,
                      .after = after,
                      .free = freeString};

void* openInstance() {
  std::unique_ptr<Instance> instance;
  if (std::lock_guard lock(shared().mutex); !shared().spares.empty()) {
    instance.reset(shared().spares.back());
    shared().spares.pop_back();
  }
  if (!instance) {
    instance = std::make_unique<Instance>(library, shared().file);
    for (const char* name : {"abort", "exit", "__assert_fail"}) {
      redirectImport(instance->module(), name, reinterpret_cast<void*>(onFatalError));
    }
  }
  instance->symbol<void(void (*)())>("yices_set_out_of_mem_callback")(onOutOfMemory);
  instance->symbol<void()>("yices_init")();
  return instance.release();
}

void closeInstance(void* closed) {
  std::unique_ptr<Instance> instance(&instanceOf(closed));
  if (instance->broken) return;
  instance->symbol<void()>("yices_exit")();
  std::lock_guard lock(shared().mutex);
  if (shared().spares.size() < kMaxSpares) shared().spares.push_back(instance.release());
}

const char* describeBuild(void* instance, const char** arch, const char** mode, const char** date) {
  auto read = [&](const char* name) { return *instanceOf(instance).symbol<const char*>(name); };
  *arch = read("yices_build_arch");
  *mode = read("yices_build_mode");
  *date = read("yices_build_date");
  return read("yices_version");
}

// The printer skips a term without a value, except for those that it looks up by their value.
bool canPrintValues(void* instance, void* model, std::span<const int32_t> terms) {
  return std::ranges::all_of(terms, [&](int32_t term) {
    uint64_t value;
    const bool isLookedUp = term_is_scalar(instance, term) || term_is_function(instance, term);
    return !isLookedUp || get_value(instance, model, term, &value) == 0;
  });
}

int32_t tagOf(void*, uint64_t value) { return static_cast<int32_t>(value >> 32); }

int32_t reportError(void* instance, uint32_t* line, uint32_t* column, int64_t* badValue) {
  struct Report {
    int32_t code;
    uint32_t line, column;
    int32_t termsAndTypes[4];
    int64_t badValue;
  };
  const Report& report = *instanceOf(instance).symbol<Report*()>("yices_error_report")();
  *line = report.line;
  *column = report.column;
  *badValue = report.badValue;
  return report.code;
}

int32_t interpolate(void* instance, void* a, void* b, void* params, int32_t buildsModel,
                    int32_t* interpolant, void** model) {
  struct Problem {
    void *a, *b;
    int32_t interpolant;
    void* model;
  } problem{a, b, -1, nullptr};
  const int32_t status = instanceOf(instance).symbol<int32_t(Problem*, void*, int32_t)>(
      "yices_check_context_with_interpolation")(&problem, params, buildsModel);
  *interpolant = problem.interpolant;
  *model = problem.model;
  return status;
}

// All three kinds of vector are freed alike.
Vector::~Vector() { symbol<void(void*)>("yices_delete_term_vector")(&vector_); }

void Vector::finish() {
  const size_t bytes = vector_.size * sizeOf(call_.function.params[position_].type);
  void* copy = call_.reserve(position_, vector_.size);
  if (bytes > 0) std::memcpy(copy, vector_.data, bytes);
}

void Algebraic::finish() {
  if (call_.result.i32 != 0) return;
  char* text = symbol<char*(void*)>("lp_algebraic_number_to_string")(number_);
  setText(text);
  std::free(text);
  symbol<void(void*)>("lp_algebraic_number_destruct")(number_);
}

}  // namespace bridge::yices
