#include "calls/functions.h"

#include "calls/arguments.h"
#include "calls/callbacks.h"
#include "calls/plain-calls.h"
#include "calls/results.h"
#include "jobs/scheduler.h"

namespace bridge {
namespace {

constexpr size_t kMaxArguments = 12;

using Arguments = std::span<const napi_value>;

template <napi_value (*body)(const Binding&, Arguments)>
napi_value entry(napi_env env, napi_callback_info info) {
  napi_value values[kMaxArguments];
  size_t count = kMaxArguments;
  void* data;
  napi_get_cb_info(env, info, &count, values, nullptr, &data);
  const Binding& binding = *static_cast<Binding*>(data);
  try {
    if (count > kMaxArguments && binding.mode >= Mode::Internal) {
      throw Failure::range("too many arguments: pass an array");
    }
    return body(binding, {values, std::min(count, kMaxArguments)});
  } catch (...) {
    return binding.environment.throwCurrentException();
  }
}

// A callback may use its context, but not objects like the one that is calling it.
void requireAvailable(const Call& call, const Owner& owner) {
  if (!owner.busy()) return;
  const bool touchesCaller = &owner == call.owner && call.subject->object != owner.context &&
                             call.subject->kind == owner.callbackKind &&
                             !(call.function.flags & Function::kReentrant);
  const bool refused = touchesCaller || call.function.flags & Function::kNotInCallback;
  if (owner.callbackDepth == 0 || refused) requireIdle(owner, call.function.name);
}

// Reads the arguments into a job of one step. The job holds them until it is dismissed.
std::shared_ptr<Job> singleCallJob(const Binding& binding, Arguments values) {
  auto job = std::make_shared<Job>();
  Call& call = job->steps.emplace_back(Call(binding.library, binding.function), Condition{}).call;
  try {
    readArguments(binding, values, call, job->arena, &job->pins);
    if (call.function.flags & Function::kHasCallbacks) {
      // The object has one callback of each kind, which a queued call would take from a running
      // one.
      requireIdle(*call.owner, call.function.name);
      attachCallbacks(binding, call);
    }
  } catch (...) {
    dismiss(binding.environment, *job);
    throw;
  }
  job->owner = call.owner;
  job->startsWhenStopped = binding.function.flags & Function::kAnswersWhenInterrupted;
  return job;
}

napi_value callNow(const Binding& binding, Arguments values) {
  Arena arena;
  Call call(binding.library, binding.function);
  readArguments(binding, values, call, arena, nullptr);
  requireAvailable(call, *call.owner);
  requireAvailable(call, *call.resultOwner);
  if (call.function.flags & Function::kHasCallbacks) attachCallbacks(binding, call);
  const Settling settling(binding.environment, *call.owner);
  call.invoke();
  rethrowCallbackError(*call.owner);
  return writeResults(binding.environment, binding.mode, call);
}

// Waiting here for an exclusive call that needs this thread for a callback would never end.
void refuseToWaitForExclusive(const Binding& binding) {
  for (const auto& [job, completion] : binding.environment.completions) {
    if (job->steps.empty() || !(job->steps[0].call.function.flags & Function::kExclusive)) continue;
    throw Failure::solver("busy", std::string(binding.function.name) +
                                      ": another such call is in progress; wait for it first");
  }
}

napi_value callBlocking(const Binding& binding, Arguments values) {
  const auto job = singleCallJob(binding, values);
  const uint16_t flags = binding.function.flags;
  if (job->owner->busy() && !(flags & Function::kLong)) {
    dismiss(binding.environment, *job);
    return callNow(binding, values);  // allowed inside a callback
  }
  try {
    requireIdle(*job->owner, binding.function.name);
    if (flags & Function::kExclusive) refuseToWaitForExclusive(binding);
  } catch (...) {
    dismiss(binding.environment, *job);
    throw;
  }
  return runJob(binding.environment, job, binding.mode, flags & Function::kDeep);
}

napi_value callOnThread(const Binding& binding, Arguments values) {
  Environment& environment = binding.environment;
  napi_deferred deferred;
  napi_value promise;
  check(napi_create_promise(environment.env, &deferred, &promise));
  try {
    startJob(environment, {singleCallJob(binding, values), binding.mode, 0, deferred, {}});
  } catch (...) {
    napi_value error;
    environment.throwCurrentException();
    check(napi_get_and_clear_last_exception(environment.env, &error));
    check(napi_reject_deferred(environment.env, deferred, error));
  }
  return promise;
}

napi_value record(const Binding& binding, Arguments values) {
  Environment& environment = binding.environment;
  if (!environment.recording) throw Failure::type("no job is being recorded");
  Job& job = *environment.recording;
  Call call(binding.library, binding.function);
  readArguments(binding, values, call, job.arena, &job.pins);
  if (!job.owner) job.owner = call.owner;
  if (call.owner != job.owner || call.resultOwner != job.owner) {
    throw Failure::type("the steps of a job must use one context");
  }
  if (call.function.flags & Function::kHasCallbacks) attachCallbacks(binding, call);
  job.steps.emplace_back(std::move(call), environment.recordingCondition);
  if (!binding.function.hasResult()) return nullptr;
  return Napi::Number::New(environment.env, ++job.resultCount);  // its place in the outcome
}

// Lifetime, interrupt and error functions. All but the last work while the context is busy.
napi_value perform(const Binding& binding, Arguments values) {
  Environment& environment = binding.environment;
  Arena arena;
  Call call(binding.library, binding.function);
  readArguments(binding, values, call, arena, nullptr);
  Owner& owner = *call.owner;
  const bool onContext = call.subject->object == owner.context;
  switch (binding.function.action) {
    case Action::Retain:
      if (onContext) return nullptr;
      if (!isHandle(binding.function.result.type)) {
        environment.objects.incRef(*call.subject);
        return nullptr;
      }
      // A `copy` function: the object comes back, with one more reference.
      environment.objects.countReturn(*call.subject, Receiver::LowLevel);
      return Napi::Number::New(environment.env, call.subject->handle);
    case Action::Release:
      if (!onContext) environment.objects.decRef(*call.subject);
      return nullptr;
    case Action::Destroy:
      if (!onContext) return environment.objects.decRef(*call.subject), nullptr;
      owner.closing = true;
      cancelJobs(owner, [](Job&) { return true; });
      settle(environment, owner);
      return nullptr;
    case Action::Interrupt:
      cancelJobs(owner, [&](Job& job) {
        return onContext || std::count(job.pins.begin(), job.pins.end(), call.subject) > 0;
      });
      return nullptr;
    case Action::ErrorCode:
      return Napi::Number::New(environment.env, owner.errorNumber);
    default:
      if (owner.errorNumber != 0 && call.args[1].i32 == owner.errorNumber) {
        return Napi::String::New(environment.env, owner.errorMessage);
      }
      requireAvailable(call, owner);
      call.invoke();
      return writeResults(environment, Mode::Internal, call);
  }
}

napi_callback entryFor(const Library& library, const Function& function, Mode mode) {
  if (function.action != Action::Call) return entry<perform>;
  if (mode == Mode::Recording) return entry<record>;
  if (function.flags & Function::kLong) return entry<callOnThread>;
  if (function.flags & Function::kDeep) return entry<callBlocking>;
  const napi_callback plain = plainEntryFor(library, function);
  return plain ? plain : generalEntry;
}

}  // namespace

[[gnu::noinline]] napi_value generalEntry(napi_env env, napi_callback_info info) {
  return entry<callNow>(env, info);
}

Napi::Object createFunctions(Environment& environment, const Library& library, Mode mode) {
  Napi::Object table = Napi::Object::New(environment.env);
  for (const Function& function : library.functions) {
    Binding& binding = environment.bindings.emplace_back(environment, library, function, mode);
    auto define = [&](const std::string& name, napi_callback callback) {
      napi_value value;
      check(napi_create_function(environment.env, name.data(), name.size(), callback, &binding,
                                 &value));
      table.Set(name, value);
    };
    define(function.name, entryFor(library, function, mode));
    if (function.flags & Function::kLong && mode != Mode::Recording) {
      define(function.name + std::string("Sync"), entry<callBlocking>);
    }
  }
  return table;
}

}  // namespace bridge
