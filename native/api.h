// The tables through which generated glue describes a C library to the runtime.
#pragma once

#include <algorithm>
#include <any>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

namespace bridge {

struct Call;

union Value {
  uint64_t u64;
  int64_t i64;
  uint32_t u32;
  int32_t i32;
  uint8_t u8;
  bool boolean;
  float f32;
  double f64;
  const char* string;
  void* pointer;
};

// An array whose size the library chooses. Its address also serves as a pointer to `data`.
struct List {
  void* data;
  size_t count;
};

enum class Type : uint8_t {
  Void,
  Status,  // an int that is zero on success, and nothing in JavaScript
  Bool,
  Uint8,
  Int32,
  Uint32,
  Int64,
  Uint64,
  Size,  // 64 bits in C, a number in JavaScript
  Float,
  Double,
  String,
  Enum,
  Handle,
  Index,  // a handle that C holds as an int, with -1 for none
  Callback,
  UserData,
};

inline bool isHandle(Type type) { return type == Type::Handle || type == Type::Index; }

// The handle table stores pointers, so an index goes there as one, and -1 as null.
inline void* objectOf(int32_t index) { return reinterpret_cast<void*>(intptr_t{index} + 1); }
inline int32_t indexOf(void* object) {
  return static_cast<int32_t>(reinterpret_cast<intptr_t>(object) - 1);
}

// Only In and InArray are passed by JavaScript.
enum class Role : uint8_t { In, InArray, Length, Out, OutArray, OutList, Supplied };

// scripts/generator/overrides.ts explains the flags of the three structs below.
struct Param {
  enum : uint16_t {
    kNullable = 1 << 0,
    kIndirect = 1 << 1,
    kClassify = 1 << 2,
    kTarget = 1 << 3,
    kKept = 1 << 4,
    kBytes = 1 << 5,
    kFilledToResult = 1 << 6,
    kCounted = 1 << 7,  // `length` is set
    kOverwritten = 1 << 8,
    kDoubled = 1 << 9,
    kFreed = 1 << 10,
    kBorrowed = 1 << 11,
    kParent = 1 << 12,
  };

  bool isOutput() const {
    return role == Role::Out || role == Role::OutArray || role == Role::OutList ||
           flags & kOverwritten;
  }
  void* objectIn(Value value) const {
    return type == Type::Index ? objectOf(value.i32) : value.pointer;
  }

  const char* name;
  Type type;
  Role role;
  uint8_t detail;  // index of its kind, enum or callback
  uint8_t length;  // position of the parameter that holds its length
  uint16_t flags;
};

struct Kind {
  enum : uint8_t {
    kContext = 1 << 0,
    kShared = 1 << 1,
    kNullIsValue = 1 << 2,
    kBorrowed = 1 << 3,
    kOptionallyCounted = 1 << 4,
    kPortable = 1 << 5,
    kReturnedCounted = 1 << 6,
    kDependent = 1 << 7,
  };
  const char* label;
  uint64_t acceptedAs;  // a bit for itself and for each ancestor
  uint8_t family;       // its topmost ancestor
  uint8_t flags;
  uint8_t stage;
  void (*retain)(void* context, void* object);
  void (*release)(void* context, void* object);
};

enum class Action : uint8_t { Call, Retain, Release, Destroy, Interrupt, ErrorCode, ErrorMessage };

struct Function {
  enum : uint16_t {
    kLong = 1 << 0,
    kExclusive = 1 << 1,
    kDeep = 1 << 2,
    kUncountedContext = 1 << 3,
    kDefines = 1 << 4,
    kReentrant = 1 << 5,
    kWithoutCallbacks = 1 << 6,
    kReportsSuccess = 1 << 7,
    kAnswersWhenInterrupted = 1 << 8,
    kHasCallbacks = 1 << 9,
    kStoppable = 1 << 10,
    kReadsError = 1 << 11,
    kNotInCallback = 1 << 12,
  };

  bool hasResult() const {
    return result.type > Type::Status || std::ranges::any_of(params, &Param::isOutput);
  }

  const char* name;
  std::span<const Param> params;
  Param result;
  Action action;
  uint16_t flags;
  int32_t interruptedResult;
  void (*thunk)(void* target, Call& call);
  // Returns what is wrong with the arguments, or null. Runs on the thread that makes the call.
  const char* (*guard)(Call& call);
  void* replacement;
};

// How the loaded library numbers an enum, if not as the description does. JavaScript always sees
// the description's numbers.
struct Numbering {
  bool differs = false;
  std::unordered_map<int32_t, int32_t> toLibrary;
  std::unordered_map<int32_t, int32_t> fromLibrary;
};

struct Enum {
  const char* name;
  std::span<const int32_t> values;
  std::span<const char* const> members;
  Numbering& loaded;
};

struct Callback {
  const char* name;
  const char* registeredBy;
  std::span<const Param> params;
  Param result;
  void* trampoline;
};

// The hand-written part of a library's binding. Only `initialize` is required.
struct Adapter {
  // Runs once per process, after the library is opened.
  void (*initialize)() = nullptr;
  // Asks a running call to stop. Comes from another thread, repeatedly, until the call returns.
  // `searcher` is the object of a stoppable call, and null during any other.
  void (*interrupt)(void* context, void* searcher) = nullptr;
  // Removes what interrupts left behind.
  void (*recover)(void* context, void* searcher) = nullptr;
  uint8_t (*classify)(void* context, void* object) = nullptr;
  // Sees each callback before JavaScript does. `state` lasts as long as the object that calls back.
  void (*observe)(std::any& state, const Callback& callback, const Value* args) = nullptr;
  // Around each call, for a library that has no error handler: `after` reports what went wrong.
  void (*before)(Call& call) = nullptr;
  void (*after)(Call& call) = nullptr;
  // Frees a buffer that a call returned.
  void (*free)(Call& call, void* buffer) = nullptr;
};

// Shared by every JavaScript thread of the process.
struct LoadState {
  std::mutex loading;
  std::string path;
  void* module = nullptr;
  // Functions that the library has, but with another signature.
  std::vector<std::string_view> withheld;
  std::timed_mutex exclusiveCall;
};

struct Library {
  const char* name;
  const char* symbolPrefix;
  // Each context is an Instance, which every call takes first.
  bool instanced;
  std::span<const Function> functions;
  std::span<const Kind> kinds;
  std::span<const Enum> enums;
  std::span<const Callback> callbacks;
  const Adapter& adapter;
  std::atomic<void*>* addresses;
  LoadState& state;
};

}  // namespace bridge
