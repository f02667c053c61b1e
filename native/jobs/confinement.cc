#include "jobs/confinement.h"

#include <atomic>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <thread>

#ifdef _WIN32
#include <windows.h>
// After windows.h, which it needs.
#include <psapi.h>
#else
#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>
#endif
#ifdef __APPLE__
#include <mach/mach.h>
#endif

namespace bridge {
namespace {

constexpr auto kPollInterval = std::chrono::milliseconds(4);
// A watch that has just ended is likely to start again, and waking the thread would slow that job.
constexpr int kIdlePolls = 50;

struct Guard {
  uint64_t residentBytes() const {
#if defined(_WIN32)
    PROCESS_MEMORY_COUNTERS counters{};
    K32GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
    return counters.WorkingSetSize;
#elif defined(__APPLE__)
    mach_task_basic_info info{};
    mach_msg_type_number_t count = MACH_TASK_BASIC_INFO_COUNT;
    task_info(mach_task_self(), MACH_TASK_BASIC_INFO, reinterpret_cast<task_info_t>(&info), &count);
    return info.resident_size;
#else
    char text[128] = {};
    unsigned long long pages = 0;
    if (pread(statm, text, sizeof text - 1, 0) > 0) std::sscanf(text, "%*u %llu", &pages);
    return pages * sysconf(_SC_PAGESIZE);
#endif
  }

  bool isOrphan() const {
#ifdef _WIN32
    return false;  // Node puts its children in a job object, which ends them with it
#else
    return getppid() != parent;
#endif
  }

  void patrol() {
    for (int idlePolls = 0;; std::this_thread::sleep_for(kPollInterval)) {
      if (isOrphan()) std::_Exit(EXIT_FAILURE);
      if (const uint64_t bytes = limit) {
        if (residentBytes() > bytes) std::_Exit(kOutOfMemoryExit);
        idlePolls = 0;
      } else if (++idlePolls > kIdlePolls) {
        std::unique_lock lock(mutex);
        started.wait(lock, [&] { return limit > 0; });
      }
    }
  }

  std::mutex mutex;
  std::condition_variable started;
  std::atomic<uint64_t> limit{0};
#ifndef _WIN32
  const pid_t parent = getppid();
  const int statm = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
#endif
};

}  // namespace

void guardProcess(uint64_t maxResidentBytes) {
  // Never destroyed: its thread runs until the process ends.
  static Guard* guard = [] {
    auto* created = new Guard;
    std::thread([created] { created->patrol(); }).detach();
    return created;
  }();
  std::lock_guard lock(guard->mutex);
  guard->limit = maxResidentBytes;
  if (maxResidentBytes > 0) guard->started.notify_one();
}

void forbidFiles([[maybe_unused]] bool forbidden) {
#ifndef _WIN32
  static const rlimit usual = [] {
    rlimit limit{};
    getrlimit(RLIMIT_NOFILE, &limit);
    return limit;
  }();
  const rlimit limit{forbidden ? 0 : usual.rlim_cur, usual.rlim_max};
  setrlimit(RLIMIT_NOFILE, &limit);
#endif
}

}  // namespace bridge
