#include "call.h"

#include "library.h"

namespace bridge {

size_t sizeOf(Type type) {
  switch (type) {
    case Type::Bool:
      return sizeof(bool);
    case Type::Int32:
    case Type::Uint32:
    case Type::Enum:
    case Type::Float:
      return 4;
    case Type::Int64:
    case Type::Uint64:
    case Type::Double:
      return 8;
    default:
      return sizeof(void*);
  }
}

void Call::invoke() {
  try {
    if (function.guard) {
      const char* unmet = function.guard(args);
      auto reported = takeReportedFailure();
      if (unmet && reported) throw *reported;
      if (unmet) throw Failure::range(std::string(function.name) + ": " + unmet);
    }
    void* target = function.replacement;
    if (!target) target = resolve(library, &function - library.functions.data());
    function.thunk(target, args, result);
  } catch (...) {
    reportFailure(Failure::fromCurrentException());
  }
  failure = takeReportedFailure();
}

size_t Call::outputCount(size_t position) const {
  const Param& param = function.params[position];
  if (param.role == Role::Out) return 1;
  if (failure) return 0;
  const uint32_t capacity = args[param.length].u32;
  return param.flags & Param::kFilledToResult ? std::min(capacity, result.u32) : capacity;
}

void Call::secureResults(Arena& arena) {
  forEachResult([&](const Param& param, void* place) {
    if (param.type != Type::Handle && param.type != Type::String) return;
    void*& pointer = *static_cast<void**>(place);
    if (!pointer) return;
    if (param.type == Type::String) {
      const char* text = static_cast<const char*>(pointer);
      const bool counted = param.flags & Param::kBytes;
      const size_t length =
          counted ? *static_cast<uint32_t*>(args[param.length].pointer) : std::strlen(text);
      pointer = const_cast<char*>(arena.copy(text, length));
    } else if (auto retain = library.kinds[param.detail].retain) {
      retain(resultOwner->context, pointer);
    }
  });
  secured = true;
}

}  // namespace bridge
