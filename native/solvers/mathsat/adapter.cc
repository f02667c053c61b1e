#include "solvers/mathsat/adapter.h"

#include "calls/enums.h"
#include "handles/side-table.h"
#include "jobs/job.h"

namespace bridge::mathsat {
namespace {

// MathSAT reports it as an error when a callback ends an enumeration.
constexpr const char* kEndedByCallback = "hook returned false";

struct Source {
  void* model;
  bool endsWithIterator;
  bool operator==(const Source&) const = default;
};

// What each iterator reads. One that is lent to a callback has no entry.
auto& sources = SideTable<Source>::make();

// Environments whose search ended in an error. MathSAT then drops the assertions that it was
// reading.
auto& spoiled = SideTable<bool>::make();

// The environment of each model and proof manager. They point into what a reset frees.
auto& origins = SideTable<void*>::make();

void freeBuffer(Call&, void* buffer) {
  static const auto free = original<void(void*)>(library, "free");
  free(buffer);
}

void initialize() {
  char* text = const_cast<char*>(get_version());
  int minor = 0, patch = 0;
  std::sscanf(text, "MathSAT5 version 5.%d.%d", &minor, &patch);
  const std::string version = text;
  original<void(void*)>(library, "free")(text);
  if (minor != 6 || patch < 8) {
    throw Failure::solver("unsupported", "it is " + version + ", not a 5.6 from 5.6.8 on");
  }
  // Later releases add tags in the middle, and MathSAT cannot be asked for their names.
  if (patch > 11) enumNamed(library, "msat_symbol_tag").loaded.differs = true;
}

bool hasFailed(const Call& call) {
  const Param& result = call.function.result;
  if (result.type == Type::Status) return call.result.i32 != 0;
  if (result.role == Role::OutList || result.type == Type::Handle || result.type == Type::String) {
    return !call.result.pointer && !(result.flags & Param::kNullable);
  }
  return result.type == Type::Int32 && call.result.i32 == -1;
}

void noteSearch(const Call& call) {
  const std::string_view name = call.function.name;
  void* environment = call.args[0].pointer;
  if (!name.starts_with("solve") && !name.starts_with("all_sat")) return;
  if (call.result.i32 != -1 || Job::shouldStop(nullptr)) return;
  const char* reason = last_error_message(environment);
  if (reason && *reason && !std::strstr(reason, kEndedByCallback)) spoiled.set(environment, true);
}

void after(Call& call) {
  if (call.function.flags & Function::kLong) noteSearch(call);
  if (!hasFailed(call)) return;
  const Param* first = call.function.params.data();
  const bool takesEnvironment =
      first && first->type == Type::Handle && first->detail == kind::msat_env;
  const char* reason = takesEnvironment ? last_error_message(call.args[0].pointer) : nullptr;
  if (reason && std::strstr(reason, kEndedByCallback) &&
      call.function.flags & Function::kHasCallbacks)
    return;
  const std::string name = call.function.name;
  const bool parses = name.find("from_s") != name.npos && name.find("smtlib") != name.npos;
  reportFailure(Failure::solver(parses ? "parser-error" : "invalid-argument",
                                name + ": " + (reason && *reason ? reason : "MathSAT refused it")));
}

void* prepared(void* environment) {
  static const auto setTest =
      original<int(void*, decltype(&Job::shouldStop), void*)>(library, "set_termination_test");
  if (environment) setTest(environment, Job::shouldStop, nullptr);
  spoiled.set(environment, false);
  return environment;
}

void* madeBy(void* environment, void* object) {
  if (object) origins.set(object, environment);
  return object;
}

void* iteratorOver(Source source) {
  void* iterator = model_create_iterator(source.model);
  if (iterator) sources.set(iterator, source);
  return iterator;
}

}  // namespace

const Adapter adapter{.initialize = initialize, .after = after, .free = freeBuffer};

void* createEnvironment(void* config) { return prepared(create_env(config)); }

void* createSharedEnvironment(void* config, void* sibling) {
  return prepared(create_shared_env(config, sibling));
}

int32_t resetEnvironment(void* environment) {
  spoiled.set(environment, false);
  origins.forgetAllWith(environment);
  return reset_env(environment);
}

void* makeModel(void* environment) { return madeBy(environment, get_model(environment)); }

void destroyModel(void* model) {
  origins.take(model);
  destroy_model(model);
}

void* makeProofManager(void* environment) {
  return madeBy(environment, get_proof_manager(environment));
}

void destroyProofManager(void* manager) {
  origins.take(manager);
  destroy_proof_manager(manager);
}

bool hasOutlivedReset(void* object) { return !origins.get(object); }

bool readsEndedModel(void* iterator) {
  void* model = sources.get(iterator).model;
  return model && hasOutlivedReset(model);
}

bool isSpoiled(void* environment) { return spoiled.get(environment); }

bool isFloatFormat(const Call& call) {
  const auto params = call.function.params;
  const Value* sizes =
      call.args + (std::ranges::find(params, Type::Size, &Param::type) - params.begin());
  return sizes[0].u64 >= 2 && sizes[0].u64 <= 30 && sizes[1].u64 >= 1;
}

uint64_t widthOf(void* environment, void* term) {
  uint64_t width = 0;
  return is_bv_type(environment, term_get_type(term), &width) ? width : 0;
}

void* iterateOverModel(void* model) { return iteratorOver({model, false}); }

// MathSAT's own iterator reads the environment's current model, which the next call may free.
void* iterateOverEnvironment(void* environment) {
  void* model = makeModel(environment);
  if (!model) return nullptr;
  void* iterator = iteratorOver({model, true});
  if (!iterator) destroyModel(model);
  return iterator;
}

void destroyIterator(void* iterator) {
  const Source source = sources.take(iterator);
  destroy_model_iterator(iterator);
  if (source.endsWithIterator) destroyModel(source.model);
}

}  // namespace bridge::mathsat
