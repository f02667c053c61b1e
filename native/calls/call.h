#pragma once

#include "calls/arena.h"
#include "handles/owner.h"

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
  void secureResults();

  // The values that the library wrote to an out-parameter.
  List outputAt(size_t position) const;
  List returned();

  // Makes room for a list that the caller must size.
  void* reserve(size_t position, size_t count);

  template <typename Visit>
  void forEachResult(Visit visit) {
    auto visitAll = [&](const Param& param, List list) {
      for (size_t k = 0; k < list.count; k++) visit(param, elementAt(param, list.data, k));
    };
    visitAll(function.result, returned());
    for (size_t i = 0; i < function.params.size(); i++) {
      if (function.params[i].isOutput()) visitAll(function.params[i], outputAt(i));
    }
  }

  const Library& library;
  const Function& function;
  Owner* owner = nullptr;
  Owner* resultOwner = nullptr;
  Slot* subject = nullptr;  // the first object after the context, or else the context
  Slot* parent = nullptr;   // the argument that the results belong to
  Arena* arena = nullptr;
  Value* args = nullptr;
  Value result{};
  std::vector<double> kept;
  std::unique_ptr<Failure> failure;
  bool secured = false;

 private:
  void copyBuffers();
  void copyBuffer(const Param& param, void* place);
};

}  // namespace bridge
