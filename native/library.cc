#include "library.h"

#include "failure.h"

#ifdef _WIN32
#include <windows.h>

#include <filesystem>
#else
#include <dlfcn.h>
#endif

namespace bridge {
namespace {

#ifdef _WIN32

void* openModule(const std::string& path) {
  const std::filesystem::path wide(std::u8string(path.begin(), path.end()));
  void* module = LoadLibraryExW(wide.c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
  if (!module) throw Failure::solver("load-failed", "error " + std::to_string(GetLastError()));
  return module;
}

void* findSymbol(void* module, const std::string& name) {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(module), name.c_str()));
}

#else

void* openModule(const std::string& path) {
  // Local symbols: solvers bundle clashing copies of libraries such as GMP.
  void* module = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  if (!module) throw Failure::solver("load-failed", dlerror());
  return module;
}

void* findSymbol(void* module, const std::string& name) { return dlsym(module, name.c_str()); }

#endif

}  // namespace

bool openLibrary(const Library& library, const std::string& path) {
  std::lock_guard lock(library.state.loading);
  if (library.state.module) return false;
  library.state.module = openModule(path);
  try {
    library.adapter.initialize();
  } catch (...) {
    library.state.module = nullptr;
    for (size_t i = 0; i < library.functions.size(); i++) library.addresses[i] = nullptr;
    throw;
  }
  return true;
}

void* lookUp(const Library& library, const char* function) {
  const std::string name = std::string(library.symbolPrefix) + function;
  void* address = library.state.module ? findSymbol(library.state.module, name) : nullptr;
  if (!address) throw Failure::solver("unsupported", "the loaded library has no function " + name);
  return address;
}

void keepAddonLoaded() {
  void* here = reinterpret_cast<void*>(&keepAddonLoaded);
#ifdef _WIN32
  HMODULE module;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     static_cast<LPCWSTR>(here), &module);
#else
  Dl_info info;
  if (dladdr(here, &info)) dlopen(info.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
#endif
}

}  // namespace bridge
