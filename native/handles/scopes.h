#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

namespace bridge {

// Remembers which handles were returned inside each open scope() of one context.
class Scopes {
 public:
  using Returns = std::unordered_map<double, uint32_t>;

  void open() { nested_.emplace_back(); }

  void add(double handle) {
    if (!nested_.empty()) {
      nested_.back()[handle]++;
    } else if (waiting_ > 0) {
      waitingReturns_[handle]++;
    }
  }

  // Forgets the innermost return of a handle, which its caller now counts.
  void claim(double handle) {
    for (auto scope = nested_.rbegin(); scope != nested_.rend(); ++scope) {
      if (takeOne(*scope, handle)) return;
    }
    takeOne(waitingReturns_, handle);
  }

  // The innermost scope now waits for a promise. Waiting scopes interleave, so nobody can tell
  // whose a handle is: they share their returns until the last one closes.
  void wait() {
    for (auto [handle, times] : pop()) waitingReturns_[handle] += times;
    waiting_++;
  }

  // Returns what to free. Kept handles pass to the enclosing scope, if there is one.
  Returns close(bool waited, std::span<const double> kept) {
    if (waited) {
      for (double handle : kept) takeOne(waitingReturns_, handle);
      return waiting_ == 0 || --waiting_ > 0 ? Returns() : std::exchange(waitingReturns_, {});
    }
    Returns returns = pop();
    for (double handle : kept) {
      if (takeOne(returns, handle)) add(handle);
    }
    return returns;
  }

 private:
  Returns pop() {
    if (nested_.empty()) return {};
    Returns returns = std::move(nested_.back());
    nested_.pop_back();
    return returns;
  }

  static bool takeOne(Returns& returns, double handle) {
    auto entry = returns.find(handle);
    if (entry == returns.end()) return false;
    if (--entry->second == 0) returns.erase(entry);
    return true;
  }

  std::vector<Returns> nested_;
  Returns waitingReturns_;
  uint32_t waiting_ = 0;
};

}  // namespace bridge
