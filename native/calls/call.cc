#include "calls/call.h"

#include "loading/instance.h"
#include "loading/library.h"

namespace bridge {

size_t sizeOf(Type type) {
  switch (type) {
    case Type::Bool:
    case Type::Uint8:
      return 1;
    case Type::Int32:
    case Type::Uint32:
    case Type::Enum:
    case Type::Index:
    case Type::Status:
    case Type::Float:
      return 4;
    case Type::Int64:
    case Type::Uint64:
    case Type::Size:
    case Type::Double:
      return 8;
    default:
      return sizeof(void*);
  }
}

void Call::invoke() {
  const Adapter& adapter = library.adapter;
  try {
    if (adapter.before) adapter.before(*this);
    if (function.guard) {
      const char* unmet = function.guard(*this);
      auto reported = takeReportedFailure();
      if (unmet && reported) throw *reported;
      if (unmet) throw Failure::range(std::string(function.name) + ": " + unmet);
    }
    const size_t index = &function - library.functions.data();
    void* target = function.replacement;
    if (!target) {
      target = library.instanced ? resolveIn(args[0].pointer, index) : resolve(library, index);
    }
    function.thunk(target, *this);
    if (adapter.after) adapter.after(*this);
    failure = takeReportedFailure();
    if (adapter.after && !failure) copyBuffers();
  } catch (...) {
    reportFailure(Failure::fromCurrentException());
    failure = takeReportedFailure();
  }
}

// Lists come in buffers that the next call reuses, or that the caller must free.
void Call::copyBuffers() {
  if (function.result.role == Role::OutList) {
    List* list = arena->allocate<List>(1);
    list->data = std::exchange(result.pointer, list);
    copyBuffer(function.result, list);
  } else {
    copyBuffer(function.result, &result);
  }
  for (size_t i = 0; i < function.params.size(); i++) {
    if (function.params[i].role == Role::OutList) copyBuffer(function.params[i], args[i].pointer);
  }
}

void Call::copyBuffer(const Param& param, void* place) {
  auto copyText = [&](const char*& text) {
    if (!text) return;
    const char* original = std::exchange(text, arena->copy(text, std::strlen(text)));
    if (param.flags & Param::kFreed && library.adapter.free)
      library.adapter.free(*this, const_cast<char*>(original));
  };
  if (param.role != Role::OutList) {
    if (param.type == Type::String) copyText(*static_cast<const char**>(place));
    return;
  }
  List& list = *static_cast<List*>(place);
  if (!(param.flags & Param::kCounted) || !list.data) return;
  const Value length = args[param.length];
  const bool indirect = function.params[param.length].flags & Param::kIndirect;
  list.count = indirect ? *static_cast<uint32_t*>(length.pointer) : length.u32;
  if (param.flags & Param::kDoubled) list.count *= 2;
  const size_t bytes = list.count * sizeOf(param.type);
  void* original = list.data;
  list.data = std::memcpy(arena->allocate<char>(bytes), original, bytes);
  if (param.type == Type::String) {
    for (auto& text : std::span(static_cast<const char**>(list.data), list.count)) copyText(text);
  }
  if (param.flags & Param::kFreed && library.adapter.free) library.adapter.free(*this, original);
}

void* Call::reserve(size_t position, size_t count) {
  List& list = *static_cast<List*>(args[position].pointer);
  list = {arena->allocate<char>(count * sizeOf(function.params[position].type)), count};
  return list.data;
}

List Call::outputAt(size_t position) const {
  const Param& param = function.params[position];
  void* place = args[position].pointer;
  if (param.role == Role::Out) return {place, 1};
  if (failure) return {};
  if (param.role == Role::OutList) return *static_cast<List*>(place);
  const uint32_t capacity = args[param.length].u32;
  return {place, param.flags & Param::kFilledToResult ? std::min(capacity, result.u32) : capacity};
}

List Call::returned() {
  if (function.result.role != Role::OutList) return {&result, 1};
  return failure ? List{} : *static_cast<List*>(result.pointer);
}

void Call::secureResults() {
  // Only a library with an error handler has results after a failure.
  if (failure && library.adapter.after) return;
  forEachResult([&](const Param& param, void* place) {
    if (isHandle(param.type)) {
      const Kind& kind = library.kinds[param.detail];
      void* object = param.objectIn(loadElement(param, place, 0));
      if (object && kind.retain && !(kind.flags & Kind::kReturnedCounted)) {
        kind.retain(resultOwner->context, object);
      }
    } else if (param.type == Type::String && *static_cast<const char**>(place)) {
      const char*& text = *static_cast<const char**>(place);
      const bool counted = param.flags & Param::kBytes;
      text = arena->copy(
          text, counted ? *static_cast<uint32_t*>(args[param.length].pointer) : std::strlen(text));
    }
  });
  secured = true;
}

}  // namespace bridge
