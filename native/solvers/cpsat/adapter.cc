#include "solvers/cpsat/adapter.h"

#include <cstdio>
#include <cstdlib>
#include <functional>
#include <future>
#include <limits>
#include <memory>
#include <utility>

#include "failure.h"

#ifdef __linux__
#include <sys/resource.h>
#endif

namespace bridge::cpsat {
namespace {

constexpr std::string_view kDigits = "0123456789abcdef";

// Earlier releases lack some of the constraints that the engine writes.
constexpr int kOldestMinor = 15;

void* (*newEnvironment)();
void (*destroyEnvironment)(void*);
void (*stopSearch)(void*);
void (*solveIn)(void*, const void*, int, const void*, int, void**, int*);
char loadedVersion[40];

struct Search {
  // Guards `environment`, which interrupts read from another thread.
  std::mutex mutex;
  void* environment = nullptr;
  std::string response;
};

// An environment serves one solve: it stays stopped, and keeps that solve's state.
class Attempt {
 public:
  explicit Attempt(Search& search) : search_(search) { exchange(newEnvironment()); }
  Attempt(const Attempt&) = delete;
  ~Attempt() { destroyEnvironment(exchange(nullptr)); }

 private:
  void* exchange(void* environment) {
    std::lock_guard lock(search_.mutex);
    return std::exchange(search_.environment, environment);
  }

  Search& search_;
};

std::string bytesOf(std::string_view text) {
  if (text.size() / 2 > std::numeric_limits<int>::max()) throw Failure::range("it is too large");
  auto digit = [](char c) { return c <= '9' ? c - '0' : c - 'a' + 10; };
  std::string bytes(text.size() / 2, 0);
  for (size_t i = 0; i < bytes.size(); i++) {
    bytes[i] = static_cast<char>(digit(text[2 * i]) << 4 | digit(text[2 * i + 1]));
  }
  return bytes;
}

std::string textOf(std::span<const uint8_t> bytes) {
  std::string text;
  for (const uint8_t byte : bytes) text.append({kDigits[byte >> 4], kDigits[byte & 15]});
  return text;
}

// Only C++ functions tell it, under the name that either kind of compiler gives them.
int versionPart(const std::string& part) {
  const std::string name = "OrTools" + part + "Version";
  void* function = findSymbol(library.state.module, "?" + name + "@operations_research@@YAHXZ");
  if (!function) {
    function = requireSymbol(library.state.module, "_ZN19operations_research19" + name + "Ev");
  }
  return reinterpret_cast<int (*)()>(function)();
}

template <typename Signature>
void find(Signature*& function, const char* name) {
  function = original<Signature>(library, name);
}

void initialize() {
  const int major = versionPart("Major"), minor = versionPart("Minor");
  std::snprintf(loadedVersion, sizeof loadedVersion, "%d.%d.%d", major, minor,
                versionPart("Patch"));
  if (std::pair(major, minor) < std::pair(9, kOldestMinor)) {
    throw Failure::solver("unsupported",
                          std::string("it is OR-Tools ") + loadedVersion + ", not 9.15 or later");
  }
  find(newEnvironment, "NewEnv");
  find(destroyEnvironment, "DestroyEnv");
  find(stopSearch, "StopSearch");
  find(solveIn, "Interruptible");
}

// Linux keeps a priority for each thread, which new threads inherit. It cannot be raised again, so
// the work gets a thread of its own.
void runNicely([[maybe_unused]] int32_t niceness, const std::function<void()>& work) {
#ifdef __linux__
  const auto nicely = [&] {
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + niceness);
    work();
  };
  if (niceness > 0) return std::async(std::launch::async, nicely).get();
#endif
  work();
}

void interrupt(void* context, void*) {
  Search& search = *static_cast<Search*>(context);
  std::lock_guard lock(search.mutex);
  if (search.environment) stopSearch(search.environment);
}

}  // namespace

const Adapter adapter{.initialize = initialize, .interrupt = interrupt};

const char* version() { return loadedVersion; }

void* makeSearch() { return new Search; }

void deleteSearch(void* search) { delete static_cast<Search*>(search); }

void solve(void* context, const char* model, const char* parameters, int32_t niceness) {
  Search& search = *static_cast<Search*>(context);
  const std::string modelBytes = bytesOf(model), parameterBytes = bytesOf(parameters);
  const Attempt attempt(search);
  void* bytes = nullptr;
  int length = 0;
  runNicely(niceness, [&] {
    solveIn(search.environment, modelBytes.data(), static_cast<int>(modelBytes.size()),
            parameterBytes.data(), static_cast<int>(parameterBytes.size()), &bytes, &length);
  });
  const std::unique_ptr<void, decltype(&std::free)> owned(bytes, std::free);
  search.response = textOf({static_cast<const uint8_t*>(bytes), static_cast<size_t>(length)});
}

const char* response(void* search) { return static_cast<Search*>(search)->response.c_str(); }

}  // namespace bridge::cpsat
