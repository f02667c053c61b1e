// Opens solver libraries at run time: the addon links none of them.
#pragma once

#include "api.h"

namespace bridge {

void* openModule(const std::string& path);
void closeModule(void* module);
void* findSymbol(void* module, const std::string& name);
// Throws an "unsupported" Failure if the module lacks the symbol.
void* requireSymbol(void* module, const std::string& name);
// The path of the module that an address lies in.
std::string fileOf(void* address);

// Does nothing if the library is already open. Libraries stay open until the process ends.
void openLibrary(const Library& library, const std::string& path);

// Throws an "unsupported" Failure if the opened library lacks the function.
void* lookUp(const Library& library, const char* function);

inline void* resolve(const Library& library, size_t function) {
  void* address = library.addresses[function].load(std::memory_order_relaxed);
  if (address) return address;
  address = lookUp(library, library.functions[function].name);
  library.addresses[function].store(address, std::memory_order_relaxed);
  return address;
}

// For a function that the adapter calls in a form of its own.
template <typename Signature>
Signature* original(const Library& library, const char* function) {
  return reinterpret_cast<Signature*>(lookUp(library, function));
}

// Node unloads an addon with the last worker that used it, but our threads outlive workers.
void keepAddonLoaded();

}  // namespace bridge
