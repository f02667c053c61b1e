#include "handles/objects.h"

#include "calls/callbacks.h"
#include "jobs/threads.h"

namespace bridge {

void releaseAll(void* context, std::span<const Release> references) {
  uint8_t lastStage = 0;
  for (uint8_t stage = 0; stage <= lastStage; stage++) {
    for (const auto& [kind, object] : references) {
      lastStage = std::max(lastStage, kind->stage);
      if (!kind->release || kind->stage != stage) continue;
      try {
        kind->release(context, object);
      } catch (...) {
        // Nobody waits for a release, and the rest must still be freed.
      }
    }
  }
  takeReportedFailure();
}

Owner& Objects::rootOf(const Library& library) {
  for (Owner* root : roots_) {
    if (&root->library == &library) return *root;
  }
  auto root = std::make_unique<Owner>(library, nullptr);
  roots_.push_back(root.get());
  return *(owners[roots_.back()] = std::move(root));
}

Slot& Objects::adopt(Owner& caller, const Param& as, void* object, bool retained) {
  const Library& library = caller.library;
  const Kind& kind = library.kinds[as.detail];
  if (kind.flags & Kind::kContext) {
    if (Slot* known = table.find(caller, as.detail, object)) return *known;
    auto created = std::make_unique<Owner>(library, object);
    Owner& owner = *created;
    owners[&owner] = std::move(created);
    return table.insert(owner, as.detail, object);
  }
  Owner& owner = kind.flags & Kind::kShared ? rootOf(library) : caller;
  retained |= !kind.retain || kind.flags & Kind::kReturnedCounted;
  if (Slot* known = table.find(owner, as.detail, object)) {
    if (kind.acceptedAs >> known->kind & 1) known->kind = as.detail;  // now known more exactly
    if (retained && !(as.flags & Param::kBorrowed)) release(owner, {&kind, object});
    return *known;
  }
  const bool classify = as.flags & Param::kClassify;
  const uint8_t exact = classify ? library.adapter.classify(owner.context, object) : as.detail;
  Slot& slot = table.insert(owner, exact, object);
  if (!retained) kind.retain(owner.context, object);
  return slot;
}

void Objects::countReturn(Slot& slot, Receiver receiver) {
  if (receiver == Receiver::LowLevel) {
    if (slot.unclaimed < UINT32_MAX) slot.unclaimed++;
    slot.owner->scopes.add(slot.handle);
  } else if (!slot.temporary) {
    temporaries_.push_back(slot.handle);
    slot.temporary = true;
  }
}

// inc_ref takes over the reference that came with the return, so that C's balanced pairs free.
void Objects::incRef(Slot& slot) {
  Owner& owner = *slot.owner;
  slot.claimed++;
  const bool outlivesCounts =
      owner.uncounted && owner.kindOf(slot).flags & Kind::kOptionallyCounted;
  if (slot.unclaimed == 0 || outlivesCounts) return;
  slot.unclaimed--;
  owner.scopes.claim(slot.handle);
}

void Objects::decRef(Slot& slot) {
  if (slot.claimed > 0) {
    slot.claimed--;
  } else if (slot.unclaimed > 0) {
    slot.unclaimed--;
    slot.owner->scopes.claim(slot.handle);
  } else {
    throw Failure::range("the caller holds no reference to this object");
  }
  if (slot.attached && !slot.claimed && !slot.unclaimed) endDependents(slot);
  freeIfUnused(slot);
}

void Objects::unhold(Slot& slot) {
  if (slot.held > 0) slot.held--;
  freeIfUnused(slot);
}

void Objects::discard(Slot& slot, bool onNextJob) {
  if (slot.held > 0) slot.held--;
  slot.temporary = false;
  freeIfUnused(slot, onNextJob);
}

void Objects::releaseTemporaries() {
  for (double handle : std::exchange(temporaries_, {})) {
    if (Slot* slot = table.find(handle)) {
      slot->temporary = false;
      freeIfUnused(*slot);
    }
  }
}

void Objects::endReturns(const Scopes::Returns& returns) {
  for (auto [handle, times] : returns) {
    if (Slot* slot = table.find(handle)) {
      slot->unclaimed -= std::min(times, slot->unclaimed);
      freeIfUnused(*slot);
    }
  }
}

Attachments& Objects::attachmentsOf(Slot& slot) {
  slot.attached = true;
  return slot.owner->attachments[&slot];
}

void Objects::addDependent(Slot& parent, Slot& dependent) {
  if (&parent == &dependent || attachmentsOf(dependent).parent) return;
  attachmentsOf(dependent).parent = parent.handle;
  attachmentsOf(parent).dependents.insert(dependent.handle);
  parent.held++;
}

// As in C, where deleting a solver frees its results. One that a job holds lasts until that ends.
void Objects::endDependents(Slot& parent) {
  parent.held++;
  for (double handle : std::exchange(attachmentsOf(parent).dependents, {})) {
    Slot* dependent = table.find(handle);
    if (!dependent) continue;
    dependent->claimed = dependent->unclaimed = 0;
    endDependents(*dependent);
    freeIfUnused(*dependent);
  }
  parent.held--;
}

void Objects::release(Owner& owner, Release reference) {
  if (!reference.kind->release) return;
  if (owner.busy()) {
    owner.deferred.push_back(reference);
  } else {
    releaseAll(owner.context, {&reference, 1});
  }
}

void Objects::freeIfUnused(Slot& slot, bool onNextJob) {
  if (slot.held || slot.unclaimed || slot.claimed || slot.temporary) return;
  Owner& owner = *slot.owner;
  const Release reference{&owner.kindOf(slot), slot.object};
  if (reference.kind->flags & Kind::kContext) return;
  const double handle = slot.handle;
  const auto node =
      slot.attached ? owner.attachments.extract(&slot) : decltype(owner.attachments)::node_type();
  if (node && node.mapped().callbacks) removeCallbacks(node.mapped().callbacks);
  table.erase(slot);
  if (onNextJob) {
    owner.forNextJob.push_back(reference);
  } else {
    release(owner, reference);
  }
  if (!node) return;
  const Attachments& attachments = node.mapped();
  for (double other : attachments.kept) {
    if (Slot* kept = table.find(other)) unhold(*kept);
  }
  if (Slot* parent = table.find(attachments.parent)) {
    attachmentsOf(*parent).dependents.erase(handle);
    unhold(*parent);
  }
}

std::vector<Release> Objects::endHandles(Owner& owner) {
  for (auto& [slot, attachments] : owner.attachments) removeCallbacks(attachments.callbacks);
  std::vector<Release> references = table.eraseAll(owner);
  for (const auto* waiting : {&owner.deferred, &owner.forNextJob}) {
    references.insert(references.end(), waiting->begin(), waiting->end());
  }
  return references;
}

void Objects::destroy(Owner& owner) {
  const auto references = std::make_shared<std::vector<Release>>(endHandles(owner));
  auto free = [context = owner.context, references] { releaseAll(context, *references); };
  owners.erase(&owner);
  try {
    runOnThread(free);
  } catch (const Failure&) {
    free();
  }
}

void Objects::dropJsValues() {
  for (auto& [owner, _] : owners) {
    for (auto& [slot, attachments] : owner->attachments) removeCallbacks(attachments.callbacks);
    owner->thrown.Reset();
  }
}

void Objects::destroyAll() {
  for (auto& [owner, _] : owners) releaseAll(owner->context, endHandles(*owner));
  owners.clear();
}

size_t Objects::liveHandles() const {
  size_t count = 0;
  for (const auto& [owner, _] : owners) count += owner->liveSlots;
  return count;
}

}  // namespace bridge
