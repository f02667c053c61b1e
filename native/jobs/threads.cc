#include "jobs/threads.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>

#include "failure.h"

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <pthread.h>
#endif

namespace bridge {
namespace {

// Address space only: pages are touched when a solver recurses into them.
constexpr size_t kStackSize = size_t{256} << 20;
constexpr auto kIdleLife = std::chrono::seconds(10);

class Pool {
 public:
  void submit(std::function<void()> task) {
    std::lock_guard lock(mutex_);
    if (idle_ <= tasks_.size()) {
      if (!startThread()) throw Failure::solver("out-of-memory", "cannot start a thread");
      idle_++;
    }
    tasks_.push_back(std::move(task));
    queued_ = tasks_.size();
    unfinished_++;
    if (tasks_.size() > size_t{spinning_}) work_.notify_one();
  }

  bool drain(Clock::duration limit) {
    std::unique_lock lock(mutex_);
    return drained_.wait_for(lock, limit, [&] { return unfinished_ == 0; });
  }

 private:
  void serve() {
    std::unique_lock lock(mutex_);
    while (work_.wait_for(lock, kIdleLife, [&] { return !tasks_.empty(); })) {
      auto task = std::move(tasks_.front());
      tasks_.pop_front();
      queued_ = tasks_.size();
      idle_--;
      lock.unlock();
      task();
      task = nullptr;
      lock.lock();
      idle_++;
      if (--unfinished_ == 0) drained_.notify_all();
      if (spinning_) continue;
      spinning_ = true;
      lock.unlock();
      spinUntil([&] { return queued_ > 0; });
      lock.lock();
      spinning_ = false;
    }
    idle_--;
  }

  bool startThread() {
#ifdef _WIN32
    auto entry = [](void* pool) -> unsigned { return static_cast<Pool*>(pool)->serve(), 0; };
    const uintptr_t thread = _beginthreadex(nullptr, kStackSize, entry, this,
                                            STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
    return thread && CloseHandle(reinterpret_cast<HANDLE>(thread));
#else
    auto entry = [](void* pool) -> void* { return static_cast<Pool*>(pool)->serve(), nullptr; };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, kStackSize);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_t thread;
    const int error = pthread_create(&thread, &attributes, entry, this);
    pthread_attr_destroy(&attributes);
    return error == 0;
#endif
  }

  std::mutex mutex_;
  std::condition_variable work_;
  std::condition_variable drained_;
  std::deque<std::function<void()>> tasks_;
  std::atomic<size_t> queued_{0};
  size_t idle_ = 0;
  size_t unfinished_ = 0;
  bool spinning_ = false;
};

// Never destroyed: idle threads still wait on it while the process exits.
Pool& pool() {
  static Pool* instance = new Pool;
  return *instance;
}

}  // namespace

void runOnThread(std::function<void()> task) { pool().submit(std::move(task)); }

bool waitForTasks(Clock::duration limit) { return pool().drain(limit); }

}  // namespace bridge
