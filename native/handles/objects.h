#pragma once

#include "handles/handles.h"

namespace bridge {

// Who a returned object is counted for.
enum class Receiver : uint8_t {
  LowLevel,   // until dec_ref, the end of its scope, or del_context
  HighLevel,  // until the synchronous run ends, unless held by then
};

// Decides when library objects and contexts are freed.
class Objects {
 public:
  Objects() = default;
  Objects(const Objects&) = delete;

  Owner& rootOf(const Library& library);

  // The slot of an object that the library just returned. `retained` says that the caller
  // already has a reference, which passes to the table.
  Slot& adopt(Owner& owner, const Param& as, void* object, bool retained);
  void countReturn(Slot& slot, Receiver receiver);

  void incRef(Slot& slot);
  void decRef(Slot& slot);
  void unhold(Slot& slot);
  // Also ends a temporary, and optionally leaves the freeing to the context's next job.
  void discard(Slot& slot, bool onNextJob);
  void releaseTemporaries();
  void endReturns(const Scopes::Returns& returns);

  Attachments& attachmentsOf(Slot& slot);
  void addDependent(Slot& parent, Slot& dependent);
  void release(Owner& owner, Release reference);

  // Ends an idle context's handles now, and frees it on a background thread.
  void destroy(Owner& owner);

  // For the end of a JavaScript thread: forgets its values, and later frees what is left.
  void dropJsValues();
  void destroyAll();

  size_t liveHandles() const;

  HandleTable table;
  std::unordered_map<Owner*, std::unique_ptr<Owner>> owners;

 private:
  void freeIfUnused(Slot& slot, bool onNextJob = false);
  void endDependents(Slot& parent);
  std::vector<Release> endHandles(Owner& owner);

  std::vector<Owner*> roots_;
  std::vector<double> temporaries_;
};

// Gives references back to the library. Each kind goes in its stage, and a context last.
void releaseAll(void* context, std::span<const Release> references);

}  // namespace bridge
