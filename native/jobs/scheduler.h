// Runs jobs, one at a time for each context, and reports their outcomes. JavaScript thread only.
#pragma once

#include "environment.h"

namespace bridge {

// Throws a "busy" failure if the context belongs to a running call.
void requireIdle(const Owner& owner, const char* caller);

// Queues the job on its context. Returns its id.
double startJob(Environment& environment, Completion completion);

// Executes the job and returns its outcome. `largeStack` moves it to a thread, and waits.
napi_value runJob(Environment& environment, const std::shared_ptr<Job>& job, Mode mode,
                  bool largeStack);

// Serves a job that posted itself: it has either ended or a callback to run.
void attend(Environment& environment, Job& job);

// Stops the context's running and queued jobs that `matches` accepts.
void cancelJobs(Owner& owner, const std::function<bool(Job&)>& matches);

// Lets go of what a job holds.
void dismiss(Environment& environment, Job& job);

// Does what waited for the context to be idle: releases, the next job, its own deletion.
void settle(Environment& environment, Owner& owner);

// Throws what a callback threw during the call that just ended, if any did.
void rethrowCallbackError(Owner& owner);

// Settles a context when a call on it ends, however it ends. The context may be gone afterwards.
class Settling {
 public:
  Settling(Environment& environment, Owner& owner) : environment_(environment), owner_(owner) {}
  ~Settling() {
    if (owner_.unsettled) settle(environment_, owner_);
  }

 private:
  Environment& environment_;
  Owner& owner_;
};

}  // namespace bridge
