#include "calls/callbacks.h"

#include "calls/arguments.h"
#include "calls/results.h"

namespace bridge {
namespace {

constexpr uintptr_t kSilent = 1;

struct Target {
  const Binding* binding;
  Napi::FunctionReference function;
};

// The callbacks of one object.
struct CallbackSet {
  CallbackSet(Environment& environment, Owner& owner, uint8_t kind)
      : environment(environment), owner(owner), kind(kind) {}

  Environment& environment;
  Owner& owner;
  uint8_t kind;
  std::unordered_map<size_t, Target> targets;  // JavaScript thread only
  std::unique_ptr<Arena> lastResult;
  std::any observed;
};

thread_local const std::any* currentState = nullptr;

struct Registry {
  std::shared_ptr<CallbackSet> find(uintptr_t id) {
    std::lock_guard lock(mutex);
    auto entry = sets.find(id);
    return entry == sets.end() ? nullptr : entry->second;
  }

  std::mutex mutex;
  std::unordered_map<uintptr_t, std::shared_ptr<CallbackSet>> sets;
  uintptr_t lastId = 0;
};

// Never destroyed: a solver thread may call back while the process exits.
Registry& registry() {
  static Registry* instance = new Registry;
  return *instance;
}

// Lends the context to JavaScript for one callback.
class Invocation {
 public:
  explicit Invocation(CallbackSet& set)
      : set_(set),
        objects_(set.environment.objects),
        env_(set.environment.env),
        outerKind_(std::exchange(set.owner.callbackKind, set.kind)),
        outerState_(std::exchange(currentState, &set.observed)),
        outerFailure_(takeReportedFailure()) {
    set_.owner.callbackDepth++;
    set_.owner.unsettled = true;
  }

  ~Invocation() {
    for (Slot* slot : held_) objects_.unhold(*slot);
    set_.owner.callbackDepth--;
    set_.owner.callbackKind = outerKind_;
    currentState = outerState_;
    if (outerFailure_) reportFailure(*outerFailure_);
  }

  Value call(const Target& target, const Callback& callback, const Value* args) {
    const Binding& binding = *target.binding;
    std::vector<napi_value> values;
    for (size_t i = 0; i < callback.params.size(); i++) {
      const Param& param = callback.params[i];
      if (param.role == Role::In) values.push_back(write(binding, param, args[i]));
      if (param.role != Role::InArray) continue;
      Napi::Array array = Napi::Array::New(env_);
      for (uint32_t k = 0; k < args[param.length].u32; k++) {
        array.Set(k, write(binding, param, loadElement(param, args[i].pointer, k)));
      }
      values.push_back(array);
    }
    napi_value result;
    if (napi_call_function(env_, env_.Undefined(), target.function.Value(), values.size(),
                           values.data(), &result) != napi_ok) {
      throw Failure::alreadyThrown();
    }
    if (callback.result.type == Type::Void) return {};
    set_.lastResult = std::make_unique<Arena>();
    return readCallbackResult(binding, callback, result, set_.owner, *set_.lastResult);
  }

 private:
  // Terms count as returned. Other objects last for the callback, or a solver that reports every
  // clause would leave a vector behind for each.
  napi_value write(const Binding& binding, const Param& param, Value value) {
    if (param.type != Type::Handle) return writePlain(env_, param.type, value);
    if (!value.pointer) return env_.Null();
    Slot& slot = objects_.adopt(set_.owner, param, value.pointer, false);
    held_.push_back(&slot);
    slot.held++;
    if (set_.owner.kindOf(slot).flags & Kind::kOptionallyCounted) {
      objects_.countReturn(slot, receiverOf(binding.mode));
    }
    return Napi::Number::New(env_, slot.handle);
  }

  CallbackSet& set_;
  Objects& objects_;
  Napi::Env env_;
  uint8_t outerKind_;
  const std::any* outerState_;
  std::unique_ptr<Failure> outerFailure_;
  std::vector<Slot*> held_;
};

// Keeps the pending JavaScript exception for the call to throw when it ends, and ends it soon.
void failCall(CallbackSet& set) {
  if (set.owner.running) set.owner.running->requestStop(Stop::Cancel);
  const Napi::Env env = set.environment.env;
  napi_value thrown;
  check(napi_get_and_clear_last_exception(env, &thrown));
  Napi::Object box = Napi::Object::New(env);
  box.DefineProperty(Napi::PropertyDescriptor::Value("value", thrown));
  set.owner.thrown = Napi::Persistent(box);
}

// Never throws: the library's frames are below.
Value callJavaScript(CallbackSet& set, size_t index, const Value* args) {
  try {
    const Library& library = set.owner.library;
    if (library.adapter.observe)
      library.adapter.observe(set.observed, library.callbacks[index], args);
    auto target = set.targets.find(index);
    if (target == set.targets.end() || !set.owner.thrown.IsEmpty()) return {};
    Napi::HandleScope scope(set.environment.env);
    try {
      return Invocation(set).call(target->second, library.callbacks[index], args);
    } catch (...) {
      set.environment.throwCurrentException();
      failCall(set);
    }
  } catch (...) {
    // The thread is being terminated; its job has been asked to stop.
  }
  return {};
}

}  // namespace

void attachCallbacks(const Binding& binding, Call& call) {
  uintptr_t& id = binding.environment.objects.attachmentsOf(*call.subject).callbacks;
  if (!id) {
    std::lock_guard lock(registry().mutex);
    id = registry().lastId += 2;
    registry().sets[id] =
        std::make_shared<CallbackSet>(binding.environment, *call.owner, call.subject->kind);
  }
  const auto set = registry().find(id);
  for (size_t i = 0; i < call.function.params.size(); i++) {
    const Param& param = call.function.params[i];
    void*& argument = call.args[i].pointer;
    if (param.type == Type::UserData) argument = reinterpret_cast<void*>(id);
    if (param.type != Type::Callback || param.role != Role::In) continue;
    const Napi::Function function(binding.environment.env, static_cast<napi_value>(argument));
    set->targets[param.detail] = {&binding, Napi::Persistent(function)};
    argument = call.library.callbacks[param.detail].trampoline;
  }
}

void removeCallbacks(uintptr_t id) {
  std::lock_guard lock(registry().mutex);
  auto entry = registry().sets.extract(id);
  // Cleared here because a solver thread may hold the set last.
  if (entry) entry.mapped()->targets.clear();
}

Value dispatchCallback(size_t callback, void* userData, const Value* args) {
  const auto id = reinterpret_cast<uintptr_t>(userData);
  const auto set = registry().find(id & ~kSilent);
  if (!set) return {};
  const bool onJsThread = std::this_thread::get_id() == set->environment.thread;
  Job* job = Job::executingOnThisThread();
  if (!onJsThread && !job) {
    // One of the solver's own threads. Its siblings go on using the context, and ignoring the
    // callback could change the answer.
    if (set->owner.running) set->owner.running->failFromForeignThread();
    return {};
  }
  if (id & kSilent) return {};
  if (onJsThread) return callJavaScript(*set, callback, args);
  Value result{};
  job->askJsThread([&] { result = callJavaScript(*set, callback, args); });
  return result;
}

const std::any* currentCallbackState() { return currentState; }

void* silentCopyOf(void* userData) {
  return reinterpret_cast<void*>(reinterpret_cast<uintptr_t>(userData) | kSilent);
}

}  // namespace bridge
