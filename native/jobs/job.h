#pragma once

#include <condition_variable>

#include "calls/call.h"
#include "handles/objects.h"
#include "jobs/threads.h"

namespace bridge {

enum class Stop : uint8_t { None, Timeout, Cancel };

// When a step of a job runs.
struct Condition {
  enum Phase : uint8_t {
    Main,      // in order, until one fails or the job is stopped
    IfAnswer,  // if the last main step returned `answer`
    Finally,   // if the last main step ran, even when it was stopped; never interrupted
  };
  Phase phase = Main;
  int32_t answer = 0;
};

struct Step {
  Call call;
  Condition condition;
  bool ran = false;
};

// Calls that run back to back on one context, which is busy meanwhile.
//
// The JavaScript thread fills a job, one thread executes it, and the JavaScript thread reads it
// again. Only the methods under "any thread" may overlap with execution.
class Job {
 public:
  void execute();

  // On the executing thread: has the JavaScript thread run `request`, and waits for it.
  void askJsThread(const std::function<void()>& request);
  static Job* executingOnThisThread();
  // For a library that polls a callback instead of taking interrupts.
  static int32_t shouldStop(void* unused);

  // On the JavaScript thread.
  void failWithoutExecuting(Failure reason);
  bool hasEnded() const { return ended_; }
  void serveRequest();
  // Returns true when the job has ended; false when it has a request or the time is up.
  bool waitForEnd(Clock::duration limit);

  // On any thread.
  void requestStop(Stop reason);
  void failFromForeignThread();
  // Stops the job, and makes it independent of a JavaScript thread that is going away.
  void abandon();
  // Applies the deadline and repeats the interrupt. Returns whether the job is being stopped.
  bool enforce(Clock::time_point now);
  bool stopRequested() const { return requested_ != Stop::None; }
  Clock::time_point deadline() const { return deadline_; }

  Owner* owner = nullptr;
  Arena arena;
  std::vector<Step> steps;
  uint32_t resultCount = 0;
  std::vector<Slot*> pins;
  std::vector<Release> releases;
  Clock::duration timeout = Clock::duration::max();
  // A lone low-level check starts even if already stopped, so that the solver records why.
  bool startsWhenStopped = false;
  std::function<void()> announceRequest;

  // The outcome.
  Stop stopped = Stop::None;
  std::unique_ptr<Failure> failure;

 private:
  void runInterruptibleSteps();
  void runStep(Step& step);
  void setSearcher(void* object);
  void stopLocked(Stop reason);

  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<Stop> requested_{Stop::None};
  std::atomic<bool> ended_{false};
  std::atomic<bool> foreignCallback_{false};
  std::atomic<const std::function<void()>*> request_{nullptr};
  Clock::time_point deadline_ = Clock::time_point::max();
  void* searcher_ = nullptr;
  void* interruptedSearcher_ = nullptr;
  bool interruptible_ = false;
  bool interrupted_ = false;
  bool abandoned_ = false;
  bool mainStepsRan_ = false;
};

}  // namespace bridge
