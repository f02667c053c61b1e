#include "environment.h"

#include "jobs/scheduler.h"
#include "jobs/script-line.h"
#include "jobs/watchdog.h"

namespace bridge {

Environment& Environment::create(Napi::Env env) {
  auto* holder = new std::shared_ptr<Environment>(std::make_shared<Environment>());
  Environment& self = **holder;
  self.env = env;
  env.SetInstanceData(holder);
  auto receive = [](napi_env alive, napi_value, void* context, void*) {
    if (alive) static_cast<Environment*>(context)->receive();
  };
  // Leak detectors, such as Jest's, ask an async resource whether it keeps the process alive.
  auto hasRef = [&self](const Napi::CallbackInfo& call) {
    return Napi::Boolean::New(call.Env(), self.awaited_ != 0);
  };
  auto resource = Napi::Object::New(env);
  resource.Set("hasRef", Napi::Function::New(env, hasRef));
  check(napi_create_threadsafe_function(env, nullptr, resource, Napi::String::New(env, "z3-native"),
                                        0, 1, nullptr, nullptr, &self, receive, &self.wakeUp));
  check(napi_unref_threadsafe_function(env, self.wakeUp));
  // Added after wakeUp was made, so it runs before wakeUp is torn down.
  env.AddCleanupHook([&self] { self.close(); });
  return self;
}

Environment::~Environment() { objects.destroyAll(); }

void Environment::close() {
  leaveLineForGood(this);
  {
    std::lock_guard lock(inboxMutex_);
    closed_ = true;
  }
  for (auto& [owner, _] : objects.owners) {
    if (owner->running) owner->running->abandon();
  }
  for (auto& [job, completion] : completions) completion.callback.Reset();
  objects.dropJsValues();
  createError.Reset();
  warn.Reset();
  resumeSoon.Reset();
  if (!completions.empty()) alertWatchdog();
  if (!isMainThread && !waitForTasks({})) stopJobsAtExit();
  if (isMainThread) {
    // The process is ending: freeing contexts one by one would only delay that.
    static auto* survivor = new std::shared_ptr<Environment>;
    *survivor = shared_from_this();
  }
}

void Environment::post(std::shared_ptr<Job> job) {
  std::lock_guard lock(inboxMutex_);
  if (closed_) return;
  inbox_.push_back(std::move(job));
  if (yielding_) {
    withheld_++;
  } else {
    napi_call_threadsafe_function(wakeUp, nullptr, napi_tsfn_nonblocking);
  }
}

void Environment::countAwaited(int change) {
  if (awaited_ == 0) napi_ref_threadsafe_function(env, wakeUp);
  if ((awaited_ += change) == 0) napi_unref_threadsafe_function(env, wakeUp);
}

void Environment::resume() {
  std::lock_guard lock(inboxMutex_);
  yielding_ = false;
  sliceEnd_ = Clock::now() + std::chrono::milliseconds(2);
  for (; withheld_ > 0; withheld_--) {
    napi_call_threadsafe_function(wakeUp, nullptr, napi_tsfn_nonblocking);
  }
}

void Environment::receive() {
  std::unique_lock lock(inboxMutex_);
  if (closed_ || inbox_.empty()) return;
  auto job = std::move(inbox_.front());
  inbox_.pop_front();
  const bool yields = Clock::now() > sliceEnd_ && !std::exchange(yielding_, true);
  lock.unlock();
  try {
    if (yields) resumeSoon.Call({});
    attend(*this, *job);
  } catch (...) {
    throwCurrentException();
  }
}

napi_value Environment::toError(const Failure& failure) const {
  napi_value message;
  napi_value error;
  check(napi_create_string_utf8(env, failure.message.data(), failure.message.size(), &message));
  switch (failure.errorClass) {
    case Failure::Class::Type:
      check(napi_create_type_error(env, nullptr, message, &error));
      return error;
    case Failure::Class::Range:
      check(napi_create_range_error(env, nullptr, message, &error));
      return error;
    case Failure::Class::Solver:
      return createError.Call({Napi::String::New(env, failure.code), message});
    default:
      check(napi_get_and_clear_last_exception(env, &error));
      return error;
  }
}

napi_value Environment::throwCurrentException() const {
  try {
    try {
      throw;
    } catch (const Napi::Error& error) {
      napi_throw(env, error.Value());
    } catch (...) {
      napi_throw(env, toError(Failure::fromCurrentException()));
    }
  } catch (...) {
    // No error can be made: the thread is being terminated, or its stack is exhausted.
    napi_throw_range_error(env, nullptr, "the solver's error could not be reported");
  }
  return nullptr;
}

}  // namespace bridge
