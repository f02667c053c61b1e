// The addon's own threads. libuv's pool is left to file and DNS work, and its stacks are too small.
#pragma once

#include <chrono>
#include <functional>
#include <thread>

namespace bridge {

using Clock = std::chrono::steady_clock;

// Starts the task at once, on an idle thread or a new one, with a large stack.
void runOnThread(std::function<void()> task);

// Returns whether all tasks ended in time.
bool waitForTasks(Clock::duration limit);

// Waking a sleeping thread costs about as much as a tiny check, so a waiter looks first.
template <typename Condition>
bool spinUntil(Condition condition) {
  const auto end = Clock::now() + std::chrono::microseconds(100);
  while (!condition()) {
    if (Clock::now() >= end) return false;
    std::this_thread::yield();
  }
  return true;
}

}  // namespace bridge
