// One thread that enforces deadlines and repeats interrupts: a solver may miss or forget one.
#pragma once

#include <cstddef>

namespace bridge {

class Job;

// Registers a job for as long as it executes.
class Watch {
 public:
  explicit Watch(Job& job);
  Watch(const Watch&) = delete;
  ~Watch();

 private:
  Job& job_;
};

// To be called after a job was asked to stop.
void alertWatchdog();

// In the whole process.
size_t executingJobs();

// Makes exit() stop every job before the solvers' static data is destroyed. Exit handlers run
// last-registered first, so each thread calls it after it opens a library, and a worker again if it
// leaves work behind.
void stopJobsAtExit();

// Abandons the jobs there are, and waits briefly for their end.
void stopAllJobs();

}  // namespace bridge
