#include "loading/library.h"

#include "failure.h"

#ifdef _WIN32
#include <windows.h>

#include <filesystem>
#else
#include <dlfcn.h>
#endif

namespace bridge {

#ifdef _WIN32

namespace {

std::filesystem::path widened(const std::string& path) {
  return std::u8string(path.begin(), path.end());
}

}  // namespace

void* openModule(const std::string& path) {
  const auto wide = widened(path).make_preferred();
  void* module =
      LoadLibraryExW(wide.c_str(), nullptr, wide.is_absolute() ? LOAD_WITH_ALTERED_SEARCH_PATH : 0);
  if (!module) throw Failure::solver("load-failed", "error " + std::to_string(GetLastError()));
  return module;
}

void closeModule(void* module) { FreeLibrary(static_cast<HMODULE>(module)); }

void* findSymbol(void* module, const std::string& name) {
  return reinterpret_cast<void*>(GetProcAddress(static_cast<HMODULE>(module), name.c_str()));
}

std::string fileOf(void* address) {
  HMODULE module;
  wchar_t name[4096];
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, static_cast<LPCWSTR>(address),
                     &module);
  const auto path =
      std::filesystem::path(name, name + GetModuleFileNameW(module, name, 4096)).u8string();
  return {path.begin(), path.end()};
}

#else

void* openModule(const std::string& path) {
  // Local symbols: solvers bundle clashing copies of libraries such as GMP.
  void* module = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
  if (!module) throw Failure::solver("load-failed", dlerror());
  return module;
}

void closeModule(void* module) { dlclose(module); }

void* findSymbol(void* module, const std::string& name) { return dlsym(module, name.c_str()); }

std::string fileOf(void* address) {
  Dl_info info;
  return dladdr(address, &info) ? info.dli_fname : "";
}

#endif

void* requireSymbol(void* module, const std::string& name) {
  void* address = module ? findSymbol(module, name) : nullptr;
  if (!address) throw Failure::solver("unsupported", "the loaded library has no function " + name);
  return address;
}

void openLibrary(const Library& library, const std::string& path) {
  LoadState& state = library.state;
  std::lock_guard lock(state.loading);
  if (state.module) return;
  state.module = openModule(path);
  state.path = path;
  try {
    library.adapter.initialize();
  } catch (...) {
    state.module = nullptr;
    for (size_t i = 0; i < library.functions.size(); i++) library.addresses[i] = nullptr;
    for (const Enum& type : library.enums) type.loaded = {};
    throw;
  }
}

void* lookUp(const Library& library, const char* function) {
  const std::string name = std::string(library.symbolPrefix) + function;
  if (std::ranges::count(library.state.withheld, function) > 0) {
    throw Failure::solver("unsupported", "the loaded library has an older form of " + name);
  }
  return requireSymbol(library.state.module, name);
}

void keepAddonLoaded() {
  void* here = reinterpret_cast<void*>(&keepAddonLoaded);
#ifdef _WIN32
  HMODULE module;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     static_cast<LPCWSTR>(here), &module);
#else
  dlopen(fileOf(here).c_str(), RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
#endif
}

}  // namespace bridge
