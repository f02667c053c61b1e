#include "jobs/script-line.h"

#include <map>
#include <mutex>

namespace bridge {
namespace {

struct Place {
  const void* thread;
  bool alone;
};

struct Line {
  std::mutex mutex;
  std::map<uint64_t, Place> places;
  uint64_t lastTicket = 0;
};

// Never destroyed: workers may end after the main thread has begun to exit.
Line& line = *new Line;

}  // namespace

uint64_t joinLine(const void* thread, bool alone) {
  std::lock_guard lock(line.mutex);
  line.places[++line.lastTicket] = {thread, alone};
  return line.lastTicket;
}

bool hasTurn(uint64_t ticket) {
  std::lock_guard lock(line.mutex);
  for (const auto& [each, place] : line.places) {
    if (each == ticket) return !place.alone || each == line.places.begin()->first;
    if (place.alone) break;
  }
  return false;
}

void leaveLine(uint64_t ticket) {
  std::lock_guard lock(line.mutex);
  line.places.erase(ticket);
}

void leaveLineForGood(const void* thread) {
  std::lock_guard lock(line.mutex);
  std::erase_if(line.places, [&](const auto& entry) { return entry.second.thread == thread; });
}

}  // namespace bridge
