#pragma once

#include "arena.h"
#include "owner.h"

namespace bridge {

size_t sizeOf(Type type);

inline void* elementAt(const Param& param, void* array, size_t index) {
  return static_cast<char*>(array) + index * sizeOf(param.type);
}

inline Value loadElement(const Param& param, void* array, size_t index) {
  Value value{};
  std::memcpy(&value, elementAt(param, array, index), sizeOf(param.type));
  return value;
}

// One call of a C function, with its arguments in C form. Any thread can make it.
struct Call {
  Call(const Library& library, const Function& function) : library(library), function(function) {}

  // Never throws: what goes wrong is left in `failure`.
  void invoke();

  // Copies and references the results, so that they survive later calls on the context.
  void secureResults(Arena& arena);

  // How many values the library wrote to an out-parameter.
  size_t outputCount(size_t position) const;

  template <typename Visit>
  void forEachResult(Visit visit) {
    visit(function.result, &result);
    for (size_t i = 0; i < function.params.size(); i++) {
      const Param& param = function.params[i];
      if (param.role != Role::Out && param.role != Role::OutArray) continue;
      for (size_t k = 0, count = outputCount(i); k < count; k++) {
        visit(param, elementAt(param, args[i].pointer, k));
      }
    }
  }

  const Library& library;
  const Function& function;
  Owner* owner = nullptr;
  Owner* resultOwner = nullptr;
  Slot* subject = nullptr;  // the first object after the context, or else the context
  Value* args = nullptr;
  Value result{};
  std::vector<double> kept;
  std::unique_ptr<Failure> failure;
  bool secured = false;
};

}  // namespace bridge
