#include "jobs/job.h"

#include "jobs/watchdog.h"

namespace bridge {
namespace {

thread_local Job* executing = nullptr;

}  // namespace

Job* Job::executingOnThisThread() { return executing; }

int32_t Job::shouldStop(void*) { return executing && executing->stopRequested(); }

void Job::execute() {
  Job* outer = std::exchange(executing, this);
  if (timeout != Clock::duration::max()) deadline_ = Clock::now() + timeout;
  try {
    Watch watch(*this);
    releaseAll(owner->context, releases);
    runInterruptibleSteps();
  } catch (...) {
    failure = std::make_unique<Failure>(Failure::fromCurrentException());
  }
  {
    // After this no interrupt reaches the context, so a late cancel changes nothing.
    std::lock_guard lock(mutex_);
    interruptible_ = false;
    stopped = requested_;
  }
  try {
    const auto recover = owner->library.adapter.recover;
    if (interrupted_ && recover) recover(owner->context, interruptedSearcher_);
    takeReportedFailure();
    for (Step& step : steps) {
      if (step.condition.phase == Condition::Finally && mainStepsRan_) runStep(step);
    }
  } catch (...) {
    failure = std::make_unique<Failure>(Failure::fromCurrentException());
  }
  if (foreignCallback_) {
    failure = std::make_unique<Failure>(
        Failure::solver("unsupported", "callbacks do not work with the solver's parallel modes"));
  }
  executing = outer;
  std::lock_guard lock(mutex_);
  ended_ = true;
  changed_.notify_all();
}

void Job::runInterruptibleSteps() {
  {
    std::lock_guard lock(mutex_);
    interruptible_ = owner->context != nullptr;
  }
  int32_t answer = 0;
  for (Step& step : steps) {
    if (step.condition.phase != Condition::Main) continue;
    if (stopRequested() && !startsWhenStopped) return;
    runStep(step);
    if (step.call.failure && !stopRequested()) return;
    answer = step.call.result.i32;
  }
  mainStepsRan_ = true;
  for (Step& step : steps) {
    const auto [phase, wanted] = step.condition;
    if (phase == Condition::IfAnswer && wanted == answer && !stopRequested()) runStep(step);
  }
}

void Job::runStep(Step& step) {
  std::unique_lock exclusive(owner->library.state.exclusiveCall, std::defer_lock);
  if (step.call.function.flags & Function::kExclusive) {
    while (!exclusive.try_lock_for(std::chrono::milliseconds(2))) {
      if (stopRequested()) return;
    }
  }
  const bool stoppable = step.call.function.flags & Function::kStoppable;
  if (stoppable) setSearcher(step.call.subject->object);
  step.call.invoke();
  if (stoppable) setSearcher(nullptr);
  step.call.secureResults();
  step.ran = true;
}

void Job::setSearcher(void* object) {
  std::lock_guard lock(mutex_);
  searcher_ = object;
}

void Job::askJsThread(const std::function<void()>& request) {
  {
    std::lock_guard lock(mutex_);
    if (abandoned_) return;
    request_ = &request;
    changed_.notify_all();
  }
  if (announceRequest) announceRequest();
  spinUntil([&] { return !request_; });
  std::unique_lock lock(mutex_);
  // A job is abandoned only by a JavaScript thread that will not go on with the request.
  changed_.wait(lock, [&] { return !request_ || abandoned_; });
  request_ = nullptr;
}

void Job::failWithoutExecuting(Failure reason) {
  failure = std::make_unique<Failure>(std::move(reason));
  ended_ = true;
}

void Job::serveRequest() {
  std::unique_lock lock(mutex_);
  const auto* request = request_.load();
  if (!request || abandoned_) return;
  lock.unlock();
  (*request)();
  lock.lock();
  request_ = nullptr;
  changed_.notify_all();
}

bool Job::waitForEnd(Clock::duration limit) {
  auto news = [&] { return ended_ || request_; };
  spinUntil(news);
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, limit, news);
  return ended_;
}

void Job::stopLocked(Stop reason) {
  if (!stopRequested()) requested_ = reason;
  if (!interruptible_) return;
  interrupted_ = true;
  if (searcher_) interruptedSearcher_ = searcher_;
  if (auto interrupt = owner->library.adapter.interrupt) interrupt(owner->context, searcher_);
}

void Job::requestStop(Stop reason) {
  std::unique_lock lock(mutex_);
  stopLocked(reason);
  lock.unlock();
  alertWatchdog();
}

void Job::failFromForeignThread() {
  if (!foreignCallback_.exchange(true)) requestStop(Stop::Cancel);
}

void Job::abandon() {
  std::lock_guard lock(mutex_);
  stopLocked(Stop::Cancel);
  abandoned_ = true;
  changed_.notify_all();
}

bool Job::enforce(Clock::time_point now) {
  if (!stopRequested() && now < deadline_) return false;
  std::lock_guard lock(mutex_);
  stopLocked(Stop::Timeout);
  return true;
}

}  // namespace bridge
