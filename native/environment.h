#pragma once

#include "jobs/job.h"

namespace bridge {

// How a function table treats errors and results. The numbers are shared with addon.ts.
enum class Mode : uint8_t {
  Lenient,    // an error that the library reports is left for get_error_code
  Strict,     // it is thrown
  Internal,   // as Strict, for the high level
  Recording,  // as Internal, but a call only becomes a step of the job being recorded
};

inline Receiver receiverOf(Mode mode) {
  return mode <= Mode::Strict ? Receiver::LowLevel : Receiver::HighLevel;
}

struct Environment;

// The data of one JavaScript function.
struct Binding {
  Environment& environment;
  const Library& library;
  const Function& function;
  Mode mode;
};

// How an asynchronous job reports its end.
struct Completion {
  std::shared_ptr<Job> job;
  Mode mode;
  double id;
  napi_deferred promise = nullptr;
  Napi::FunctionReference callback;
  bool awaited = true;  // it keeps the process alive
};

// The addon's state for one JavaScript thread. Executing jobs share ownership of it, so a
// terminated worker never waits for a solver: the last job to end frees its contexts.
struct Environment : std::enable_shared_from_this<Environment> {
  static Environment& create(Napi::Env env);
  ~Environment();

  // From a job's thread: has the JavaScript thread serve the job's request or finish the job.
  void post(std::shared_ptr<Job> job);

  // The event loop has had its turn.
  void resume();

  // Array getters can run JavaScript in the middle of a call, which must not call us back.
  void refuseReentry() const {
    if (converting) throw Failure::type("the solver cannot be called while arguments are read");
  }

  void countAwaited(int change);

  napi_value toError(const Failure& failure) const;
  // Turns the C++ exception being handled into a JavaScript one. Returns null.
  napi_value throwCurrentException() const;

  napi_env env = nullptr;
  const std::thread::id thread = std::this_thread::get_id();
  bool isMainThread = true;
  bool converting = false;
  Napi::FunctionReference createError;
  Napi::FunctionReference warn;
  Napi::FunctionReference resumeSoon;

  Objects objects;
  std::deque<Binding> bindings;
  std::unordered_map<Job*, Completion> completions;
  double lastJobId = 0;
  std::shared_ptr<Job> recording;
  Condition recordingCondition;
  int64_t reportedMemory = 0;

  // Referenced only while jobs are awaited, so that an idle process can exit.
  napi_threadsafe_function wakeUp = nullptr;

 private:
  void receive();
  void close();

  std::mutex inboxMutex_;
  std::deque<std::shared_ptr<Job>> inbox_;
  int awaited_ = 0;
  bool closed_ = false;
  // Node would take up to 1,000 posts in a row, and under load starve timers, I/O and finalizers.
  // So when a slice of time is over, posts are withheld until the event loop has turned.
  Clock::time_point sliceEnd_;
  bool yielding_ = false;
  size_t withheld_ = 0;
};

}  // namespace bridge
