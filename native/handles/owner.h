#pragma once

#include <deque>
#include <memory>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "api.h"
#include "handles/scopes.h"
#include "js.h"

namespace bridge {

class Job;
struct Owner;

// One live object. The slot holds one library reference for as long as any count below is set.
struct Slot {
  double handle;  // while the slot is free: its last handle, negated
  void* object;
  Owner* owner;
  Slot* next;          // in its hash bucket, or in the free list
  uint32_t unclaimed;  // times it was returned to a low-level caller
  uint32_t claimed;    // that caller's own inc_refs
  uint32_t held;       // by high-level objects, jobs and other objects
  uint8_t kind;
  bool temporary;  // returned to the high level in the current synchronous run
  bool attached;   // has an entry in Owner::attachments
};

struct Release {
  const Kind* kind;
  void* object;
};

// What lives exactly as long as one object.
struct Attachments {
  std::vector<double> kept;
  std::unordered_set<double> dependents;  // they end when the caller lets go of this object
  double parent = 0;
  uintptr_t callbacks = 0;
};

// A library context and all that belongs to it. Objects of no context have a root owner, whose
// `context` is null. Touched only by the JavaScript thread.
struct Owner {
  Owner(const Library& library, void* context) : library(library), context(context) {}

  // While busy, the context belongs to a running call: releases wait in `deferred`.
  bool busy() const { return running || callbackDepth > 0; }
  const Kind& kindOf(const Slot& slot) const { return library.kinds[slot.kind]; }
  // Whether one of its objects can be passed for a parameter of a library's function.
  bool accepts(const Slot& slot, const Library& called, const Param& param) const {
    return &library == &called && kindOf(slot).acceptedAs >> param.detail & 1;
  }

  const Library& library;
  void* const context;
  bool uncounted = false;
  bool closing = false;
  bool unsettled = false;  // it was busy, so settle() may have work
  int finishing = 0;       // completion callbacks on the stack
  uint32_t definitions = 0;

  std::vector<uint32_t> pages;
  std::vector<Slot*> buckets;
  Slot* freeSlots = nullptr;
  size_t liveSlots = 0;
  std::unordered_map<Slot*, Attachments> attachments;
  std::vector<Release> deferred;
  std::vector<Release> forNextJob;  // too slow to free on the JavaScript thread
  Scopes scopes;

  std::shared_ptr<Job> running;
  std::deque<std::shared_ptr<Job>> queue;

  int callbackDepth = 0;
  uint8_t callbackKind = 0;      // the kind of object whose callback is running
  Napi::ObjectReference thrown;  // boxes what a callback threw, until its call ends

  // What get_error_code reports. Z3's own code is cleared by the references we take.
  int errorNumber = 0;
  std::string errorMessage;
};

}  // namespace bridge
