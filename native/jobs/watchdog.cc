#include "jobs/watchdog.h"

#include <cstdio>
#include <cstdlib>
#include <unordered_set>

#include "jobs/job.h"

#ifdef __GLIBC__
#include <sys/syscall.h>
#include <unistd.h>
#endif

namespace bridge {
namespace {

constexpr auto kRepeatInterval = std::chrono::milliseconds(2);
constexpr auto kExitGrace = std::chrono::milliseconds(500);

struct Watchdog {
  // The caller holds the mutex.
  void wakeBy(Clock::time_point time) {
    if (time >= nextWake) return;
    if (!started) std::thread([this] { patrol(); }).detach();
    started = true;
    nextWake = time;
    changed.notify_one();
  }

  void patrol() {
    std::unique_lock lock(mutex);
    for (;;) {
      const auto now = Clock::now();
      nextWake = Clock::time_point::max();
      for (Job* job : jobs) {
        if (exiting) job->abandon();
        const bool stopping = job->enforce(now);
        nextWake = std::min(nextWake, stopping ? now + kRepeatInterval : job->deadline());
      }
      changed.wait_until(lock, std::min(nextWake, now + std::chrono::hours(1)));
    }
  }

  std::mutex mutex;
  std::condition_variable changed;
  std::unordered_set<Job*> jobs;
  Clock::time_point nextWake = Clock::time_point::max();
  bool started = false;
  bool exiting = false;
};

// Never destroyed: its thread runs until the process ends.
Watchdog& watchdog() {
  static Watchdog* instance = new Watchdog;
  return *instance;
}

// Jobs that start later are stopped too. The watchdog's thread does it: an interrupt may use the
// solver's thread-local data, which exit() has already destroyed on this thread.
bool stopForGood() {
  {
    std::lock_guard lock(watchdog().mutex);
    watchdog().exiting = true;
    if (!watchdog().jobs.empty()) watchdog().wakeBy(Clock::now());
  }
  return waitForTasks(kExitGrace);
}

#ifdef __GLIBC__
// A solver that ignores interrupts must neither delay the exit nor meet its own destructors.
void leave(int status, void*) {
  if (stopForGood()) return;
  std::fflush(nullptr);
  std::_Exit(status);
}
#endif

}  // namespace

Watch::Watch(Job& job) : job_(job) {
  std::lock_guard lock(watchdog().mutex);
  if (watchdog().exiting) job.abandon();
  watchdog().wakeBy(job.stopRequested() ? Clock::now() : job.deadline());
  watchdog().jobs.insert(&job);
}

Watch::~Watch() {
  std::lock_guard lock(watchdog().mutex);
  watchdog().jobs.erase(&job_);
}

void alertWatchdog() {
  std::lock_guard lock(watchdog().mutex);
  watchdog().wakeBy(Clock::now());
}

size_t executingJobs() {
  std::lock_guard lock(watchdog().mutex);
  return watchdog().jobs.size();
}

void stopAllJobs() {
  stopForGood();
  std::lock_guard lock(watchdog().mutex);
  watchdog().exiting = false;
}

void stopJobsAtExit() {
#ifdef __GLIBC__
  // Solvers also register destructors while they run. So the handler is added again as exit()
  // begins, which it does by destroying the main thread's variables.
  struct LastWord {
    ~LastWord() {
      if (syscall(SYS_gettid) == getpid()) on_exit(leave, nullptr);
    }
  };
  thread_local LastWord lastWord;
  on_exit(leave, nullptr);
#elif !defined(_WIN32)
  std::atexit([] { stopForGood(); });
#endif
}

}  // namespace bridge
