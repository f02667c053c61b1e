#include "handles/handles.h"

#include <cmath>

namespace bridge {
namespace {

// Objects made one after another lie close together, and so do their buckets.
size_t bucketOf(const Owner& owner, const void* object) {
  const auto address = reinterpret_cast<uintptr_t>(object);
  return ((address >> 5) + (address >> 21) * 40503 + (address & 31) * 2654435761u) &
         (owner.buckets.size() - 1);
}

}  // namespace

HandleTable::HandleTable() {
  // Each JavaScript thread starts at other generations, so that a handle posted to another
  // worker is refused there.
  static std::atomic<uint32_t> tables{0};
  origin_ = static_cast<double>(tables++ % 256 * 65536 * kGenerationStep);
}

bool HandleTable::isStale(double handle) const {
  const Slot* slot = slotAt(handle);
  return slot && handle == std::floor(handle) && handle >= origin_ + kGenerationStep &&
         handle <= std::abs(slot->handle);
}

Slot* HandleTable::find(const Owner& owner, uint8_t kind, const void* object) const {
  if (owner.buckets.empty()) return nullptr;
  const uint8_t family = owner.library.kinds[kind].family;
  for (Slot* slot = owner.buckets[bucketOf(owner, object)]; slot; slot = slot->next) {
    if (slot->object == object && owner.kindOf(*slot).family == family) return slot;
  }
  return nullptr;
}

Slot& HandleTable::insert(Owner& owner, uint8_t kind, void* object) {
  while (!owner.freeSlots) addPage(owner);
  if (owner.liveSlots >= owner.buckets.size()) rehash(owner);
  Slot& slot = *owner.freeSlots;
  owner.freeSlots = slot.next;
  Slot*& bucket = owner.buckets[bucketOf(owner, object)];
  slot = {kGenerationStep - slot.handle, object, &owner, bucket, 0, 0, 0, kind, false, false};
  bucket = &slot;
  owner.liveSlots++;
  return slot;
}

void HandleTable::erase(Slot& slot) {
  Owner& owner = *slot.owner;
  Slot** link = &owner.buckets[bucketOf(owner, slot.object)];
  while (*link != &slot) link = &(*link)->next;
  *link = slot.next;
  owner.liveSlots--;
  slot.handle = -slot.handle;
  offer(owner, slot);
}

std::vector<Release> HandleTable::eraseAll(Owner& owner) {
  std::vector<Release> references;
  for (uint32_t page : owner.pages) {
    for (Slot& slot : std::span(pages_[page].get(), kPageSize)) {
      if (slot.handle <= 0) continue;
      references.push_back({&owner.kindOf(slot), slot.object});
      slot.handle = -slot.handle;
    }
    freePages_.push_back(page);
  }
  owner.pages.clear();
  return references;
}

void HandleTable::addPage(Owner& owner) {
  if (freePages_.empty()) {
    const size_t first = pages_.size() * kPageSize;
    if (first >= kGenerationStep) throw Failure::range("too many live handles");
    auto& page = pages_.emplace_back(std::make_unique<Slot[]>(kPageSize));
    for (size_t i = 0; i < kPageSize; i++) page[i].handle = -(origin_ + double(first + i));
    freePages_.push_back(static_cast<uint32_t>(pages_.size() - 1));
  }
  const uint32_t page = owner.pages.emplace_back(freePages_.back());
  freePages_.pop_back();
  for (size_t i = kPageSize; i-- > 0;) offer(owner, pages_[page][i]);
}

void HandleTable::offer(Owner& owner, Slot& slot) {
  if (kGenerationStep - slot.handle >= kHandleLimit) return;  // out of generations: retired
  slot.next = owner.freeSlots;
  owner.freeSlots = &slot;
}

void HandleTable::rehash(Owner& owner) {
  std::vector<Slot*> old(std::max<size_t>(256, owner.buckets.size() * 4));
  old.swap(owner.buckets);
  for (Slot* slot : old) {
    while (slot) {
      Slot*& bucket = owner.buckets[bucketOf(owner, slot->object)];
      Slot* next = std::exchange(slot->next, bucket);
      bucket = std::exchange(slot, next);
    }
  }
}

}  // namespace bridge
