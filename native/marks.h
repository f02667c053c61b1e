// One fact about a library's objects that the library does not keep itself.
#pragma once

#include <mutex>
#include <unordered_set>

namespace bridge {

// For any thread. Addresses are reused, so whoever makes an object clears its mark.
class Marks {
 public:
  void set(void* object, bool marked) {
    std::lock_guard lock(mutex_);
    if (marked) {
      marked_.insert(object);
    } else {
      marked_.erase(object);
    }
  }

  bool has(void* object) {
    std::lock_guard lock(mutex_);
    return marked_.contains(object);
  }

 private:
  std::mutex mutex_;
  std::unordered_set<void*> marked_;
};

}  // namespace bridge
