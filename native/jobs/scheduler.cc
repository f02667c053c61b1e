#include "jobs/scheduler.h"

#include "calls/results.h"
#include "jobs/watchdog.h"

namespace bridge {
namespace {

constexpr auto kTerminationPoll = std::chrono::milliseconds(10);

// The outcome of a low-level call is that of its one step.
napi_value callOutcome(Environment& environment, Job& job, Mode mode) {
  Call& call = job.steps.front().call;
  if (job.stopped != Stop::None) {
    // An interrupted solver may have dropped part of its input, so its result is not to be trusted.
    discardResults(environment, call);
    if (!(call.function.flags & Function::kAnswersWhenInterrupted)) {
      throw Failure::solver("canceled", std::string(call.function.name) + " was canceled");
    }
    call.result.i32 = call.function.interruptedResult;
    call.failure.reset();
  }
  return writeResults(environment, mode, call);
}

// The outcome of a recorded job: [why it stopped, then a value for each step that has a result].
// A step that did not count gives undefined, and a follow-up that failed gives its error.
napi_value recordedOutcome(Environment& environment, Job& job) {
  Napi::Array outcome = Napi::Array::New(environment.env);
  outcome.Set(0u, static_cast<int>(job.stopped));
  uint32_t next = 1;
  for (auto& [call, condition, ran] : job.steps) {
    napi_value value = Napi::Env(environment.env).Undefined();
    if (ran && (job.stopped == Stop::None || condition.phase == Condition::Finally)) {
      const bool failedFollowUp = call.failure && condition.phase != Condition::Main;
      value = failedFollowUp ? environment.toError(*call.failure)
                             : writeResults(environment, Mode::Internal, call);
    }
    if (call.function.hasResult()) outcome.Set(next++, value);
  }
  return outcome;
}

napi_value outcomeOf(Environment& environment, Job& job, Mode mode) {
  struct Dismissal {
    Environment& environment;
    Job& job;
    ~Dismissal() { dismiss(environment, job); }
  } dismissal{environment, job};
  rethrowCallbackError(*job.owner);
  if (job.failure) throw *job.failure;
  if (job.owner->closing) throw Failure::solver("canceled", "the context was deleted");
  return mode == Mode::Recording ? recordedOutcome(environment, job)
                                 : callOutcome(environment, job, mode);
}

void occupy(const std::shared_ptr<Job>& job) {
  Owner& owner = *job->owner;
  if (!owner.context) return;
  owner.running = job;
  job->releases.swap(owner.deferred);
  job->releases.insert(job->releases.end(), owner.forNextJob.begin(), owner.forNextJob.end());
  owner.forNextJob.clear();
}

void vacate(Owner& owner) {
  owner.running = nullptr;
  owner.unsettled = true;
}

void launch(Environment& environment, const std::shared_ptr<Job>& job) {
  occupy(job);
  job->announceRequest = [&environment, weak = std::weak_ptr(job)] {
    environment.post(weak.lock());
  };
  try {
    runOnThread([shared = environment.shared_from_this(), job] {
      job->execute();
      shared->post(job);
    });
  } catch (...) {
    job->owner->deferred.swap(job->releases);
    job->failWithoutExecuting(Failure::fromCurrentException());
    environment.post(job);
  }
}

void finish(Environment& environment, Job& job) {
  const Napi::Env env = environment.env;
  const Completion completion = std::move(environment.completions.extract(&job).mapped());
  if (completion.awaited) environment.countAwaited(-1);
  vacate(*job.owner);
  const Settling settling(environment, *job.owner);
  bool failed = false;
  napi_value value;
  try {
    value = outcomeOf(environment, job, completion.mode);
  } catch (...) {
    failed = true;
    environment.throwCurrentException();
    check(napi_get_and_clear_last_exception(env, &value));
  }
  if (completion.promise) {
    check((failed ? napi_reject_deferred : napi_resolve_deferred)(env, completion.promise, value));
    return;
  }
  // The callback may delete the context, which must outlast `settling`.
  struct Finishing {
    int& count;
    ~Finishing() { count--; }
  } finishing{++job.owner->finishing};
  completion.callback.Call({Napi::Boolean::New(env, failed), value});
}

// worker.terminate() cannot break into native code, but it makes calls into JavaScript fail.
bool isTerminating(napi_env env) {
  Napi::HandleScope scope(env);
  napi_value ignored;
  return napi_coerce_to_bool(env, Napi::Env(env).Null(), &ignored) != napi_ok;
}

void executeOnThreadAndWait(Environment& environment, const std::shared_ptr<Job>& job) {
  runOnThread([shared = environment.shared_from_this(), job] { job->execute(); });
  while (!job->waitForEnd(kTerminationPoll)) {
    job->serveRequest();
    if (environment.isMainThread || !isTerminating(environment.env)) continue;
    job->abandon();
    alertWatchdog();
    throw Failure::alreadyThrown();  // the context stays busy: its job may still be running
  }
}

}  // namespace

void requireIdle(const Owner& owner, const char* caller) {
  if (!owner.busy()) return;
  throw Failure::solver(
      "busy", std::string(caller) + ": the context is busy with another call; wait for it first");
}

double startJob(Environment& environment, Completion completion) {
  const std::shared_ptr<Job> job = completion.job;
  const double id = completion.id = ++environment.lastJobId;
  environment.countAwaited(1);
  environment.completions.emplace(job.get(), std::move(completion));
  if (job->owner->busy() || !job->owner->queue.empty()) {
    job->owner->queue.push_back(job);
  } else {
    launch(environment, job);
  }
  return id;
}

napi_value runJob(Environment& environment, const std::shared_ptr<Job>& job, Mode mode,
                  bool largeStack) {
  occupy(job);
  // A worker has a small stack, and must notice when it is terminated.
  if (largeStack || !environment.isMainThread) {
    try {
      executeOnThreadAndWait(environment, job);
    } catch (const Failure& failure) {
      if (failure.errorClass == Failure::Class::AlreadyThrown) throw;
      job->owner->deferred.swap(job->releases);
      job->failWithoutExecuting(failure);
    }
  } else {
    job->execute();
  }
  vacate(*job->owner);
  const Settling settling(environment, *job->owner);
  return outcomeOf(environment, *job, mode);
}

void attend(Environment& environment, Job& job) {
  if (job.hasEnded()) {
    if (environment.completions.contains(&job)) finish(environment, job);
  } else {
    job.serveRequest();
  }
}

void cancelJobs(Owner& owner, const std::function<bool(Job&)>& matches) {
  if (owner.running && matches(*owner.running)) owner.running->requestStop(Stop::Cancel);
  for (const auto& job : owner.queue) {
    if (matches(*job)) job->requestStop(Stop::Cancel);
  }
}

void dismiss(Environment& environment, Job& job) {
  for (Step& step : job.steps) discardResults(environment, step.call);
  for (Slot* slot : std::exchange(job.pins, {})) environment.objects.unhold(*slot);
}

void settle(Environment& environment, Owner& owner) {
  if (owner.busy() || owner.finishing > 0) return;
  owner.unsettled = false;
  if (!owner.queue.empty()) {
    const auto next = std::move(owner.queue.front());
    owner.queue.pop_front();
    launch(environment, next);
  } else if (owner.closing) {
    environment.objects.destroy(owner);
  } else {
    releaseAll(owner.context, std::exchange(owner.deferred, {}));
  }
}

void rethrowCallbackError(Owner& owner) {
  if (owner.thrown.IsEmpty() || owner.callbackDepth > 0) return;
  const Napi::Value thrown = owner.thrown.Get("value");
  owner.thrown.Reset();
  napi_throw(thrown.Env(), thrown);
  throw Failure::alreadyThrown();
}

}  // namespace bridge
