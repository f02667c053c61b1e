// One fact about a library's objects that the library does not keep itself.
#pragma once

#include <mutex>
#include <unordered_map>

namespace bridge {

// For any thread. An object without an entry has `Fact{}`. Addresses are reused, so an object's
// fact must be set when it is made, or taken when it is destroyed.
template <typename Fact>
class SideTable {
 public:
  // Never destroyed: threads may still use it while the process exits.
  static SideTable& make() { return *new SideTable; }

  void set(void* object, Fact fact) {
    std::lock_guard lock(mutex_);
    if (fact == Fact{}) {
      facts_.erase(object);
    } else {
      facts_[object] = fact;
    }
  }

  Fact get(void* object) {
    std::lock_guard lock(mutex_);
    const auto entry = facts_.find(object);
    return entry == facts_.end() ? Fact{} : entry->second;
  }

  Fact take(void* object) {
    std::lock_guard lock(mutex_);
    const auto entry = facts_.extract(object);
    return entry ? entry.mapped() : Fact{};
  }

  void forgetAllWith(Fact fact) {
    std::lock_guard lock(mutex_);
    std::erase_if(facts_, [&](const auto& entry) { return entry.second == fact; });
  }

 private:
  std::mutex mutex_;
  std::unordered_map<void*, Fact> facts_;
};

}  // namespace bridge
