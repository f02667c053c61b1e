// Limits on a whole process, for one that exists to run jobs for its parent.
#pragma once

#include <cstdint>

namespace bridge {

// The exit code at the memory limit. src/server/protocol.ts has it too.
constexpr int kOutOfMemoryExit = 86;

// Ends the process as soon as it has more resident memory than this, or its parent has gone. A
// thread of its own looks, since a solver may hold up every other. Zero ends the watch.
void guardProcess(uint64_t maxResidentBytes);

// While set, the system opens no file for the process. Windows has no such switch.
void forbidFiles(bool forbidden);

}  // namespace bridge
