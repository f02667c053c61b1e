// The tables through which generated glue describes a C library to the runtime.
#pragma once

#include <any>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <span>
#include <string>

namespace bridge {

union Value {
  uint64_t u64;
  int64_t i64;
  uint32_t u32;
  int32_t i32;
  bool boolean;
  float f32;
  double f64;
  const char* string;
  void* pointer;
};

enum class Type : uint8_t {
  Void,
  Bool,
  Int32,
  Uint32,
  Int64,
  Uint64,
  Float,
  Double,
  String,
  Enum,
  Handle,
  Callback,
  UserData,
};

// Only In and InArray are passed by JavaScript.
enum class Role : uint8_t { In, InArray, Length, Out, OutArray, Supplied };

// scripts/generator/overrides.ts explains the flags of the three structs below.
struct Param {
  enum : uint8_t {
    kNullable = 1 << 0,
    kIndirect = 1 << 1,
    kClassify = 1 << 2,
    kTarget = 1 << 3,
    kKept = 1 << 4,
    kBytes = 1 << 5,
    kFilledToResult = 1 << 6,
  };
  const char* name;
  Type type;
  Role role;
  uint8_t detail;  // index of its kind, enum or callback
  uint8_t length;  // position of the parameter that holds its length
  uint8_t flags;
};

struct Kind {
  enum : uint8_t {
    kContext = 1 << 0,
    kShared = 1 << 1,
    kNullIsValue = 1 << 2,
    kBorrowed = 1 << 3,
    kOptionallyCounted = 1 << 4,
    kPortable = 1 << 5,
  };
  const char* label;
  uint64_t acceptedAs;  // a bit for itself and for each ancestor
  uint8_t family;       // its topmost ancestor
  uint8_t flags;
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
  };
  const char* name;
  std::span<const Param> params;
  Param result;
  Action action;
  uint16_t flags;
  int32_t interruptedResult;
  void (*thunk)(void* target, const Value* args, Value& result);
  // Returns what is wrong with the arguments, or null. Runs on the thread that makes the call.
  const char* (*guard)(Value* args);
  void* replacement;
};

struct Enum {
  const char* name;
  std::span<const int32_t> values;
};

struct Callback {
  const char* name;
  const char* registeredBy;
  std::span<const Param> params;
  Param result;
  void* trampoline;
};

// The hand-written part of a library's binding.
struct Adapter {
  // Runs once per process, after the library is opened.
  void (*initialize)();
  // Asks a running call to stop. Comes from another thread, repeatedly, until the call returns.
  void (*interrupt)(void* context);
  // Removes what interrupts left behind.
  void (*recover)(void* context);
  uint8_t (*classify)(void* context, void* object);
  // Sees each callback before JavaScript does. `state` lasts as long as the object that calls back.
  void (*observe)(std::any& state, const Callback& callback, const Value* args);
};

// Shared by every JavaScript thread of the process.
struct LoadState {
  std::mutex loading;
  void* module = nullptr;
  std::timed_mutex exclusiveCall;
};

struct Library {
  const char* name;
  const char* symbolPrefix;
  std::span<const Function> functions;
  std::span<const Kind> kinds;
  std::span<const Enum> enums;
  std::span<const Callback> callbacks;
  const Adapter& adapter;
  std::atomic<void*>* addresses;
  LoadState& state;
};

}  // namespace bridge
