// A private copy of a library that keeps its state in globals.
//
// The system loads a file once, but a copy of the file again. So each context of such a library
// gets globals of its own: contexts run in parallel, and need no lock between threads or workers.
#pragma once

#include <filesystem>
#include <vector>

#include "loading/library.h"

namespace bridge {

class Instance {
 public:
  // `file` is the library's own file, which is open already, and so are its dependencies.
  Instance(const Library& library, const std::string& file);
  Instance(const Instance&) = delete;
  ~Instance();

  void* resolve(size_t function);

  template <typename Signature>
  Signature* symbol(const std::string& name) const {
    return reinterpret_cast<Signature*>(requireSymbol(module_, name));
  }

  void* module() const { return module_; }

  // The library was cut off in the middle of a call, so none of its code may run again.
  std::atomic<bool> broken{false};

 private:
  void removeCopy();

  const Library& library_;
  std::vector<std::atomic<void*>> addresses_;
  void* module_ = nullptr;
  int descriptor_ = -1;
  std::filesystem::path copy_;
};

inline void* resolveIn(void* instance, size_t function) {
  return static_cast<Instance*>(instance)->resolve(function);
}

}  // namespace bridge
