#pragma once

#include "handles/owner.h"

namespace bridge {

// Maps the numbers that JavaScript holds to library objects, and back.
//
// A handle is generation * 2^28 + index. Generations start above zero, so no small integer is a
// handle, and grow each time a slot is reused, so a stale handle never matches again.
class HandleTable {
 public:
  HandleTable();

  Slot* find(double handle) const {
    Slot* slot = slotAt(handle);
    return slot && slot->handle == handle ? slot : nullptr;
  }

  // Whether a number that `find` refuses was once a handle.
  bool isStale(double handle) const;

  Slot* find(const Owner& owner, uint8_t kind, const void* object) const;
  Slot& insert(Owner& owner, uint8_t kind, void* object);
  void erase(Slot& slot);

  // Ends all of an owner's handles, and lists the references that they held.
  std::vector<Release> eraseAll(Owner& owner);

 private:
  static constexpr uint64_t kGenerationStep = uint64_t{1} << 28;
  static constexpr double kHandleLimit = 9007199254740992.0;  // 2^53
  static constexpr uint32_t kPageSize = 256;

  Slot* slotAt(double handle) const {
    if (!(handle >= kGenerationStep && handle < kHandleLimit)) return nullptr;
    const size_t index = static_cast<uint64_t>(handle) % kGenerationStep;
    const size_t page = index / kPageSize;
    return page < pages_.size() ? &pages_[page][index % kPageSize] : nullptr;
  }

  void addPage(Owner& owner);
  static void offer(Owner& owner, Slot& slot);
  static void rehash(Owner& owner);

  // A page serves one owner at a time, so deleting a context visits only its own slots.
  std::vector<std::unique_ptr<Slot[]>> pages_;
  std::vector<uint32_t> freePages_;
  double origin_;
};

}  // namespace bridge
