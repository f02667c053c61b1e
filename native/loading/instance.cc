#include "loading/instance.h"

#include <fstream>
#include <random>

#include "failure.h"

#ifdef __linux__
#include <linux/memfd.h>
#include <sys/syscall.h>
#include <unistd.h>
#endif

namespace bridge {

Instance::Instance(const Library& library, const std::string& file)
    : library_(library), addresses_(library.functions.size()) {
  const std::filesystem::path source(std::u8string(file.begin(), file.end()));
#ifdef __linux__
  // In memory, since servers often forbid running code from their temporary folder.
  // glibc has a function for it only from 2.27.
  descriptor_ = static_cast<int>(syscall(SYS_memfd_create, library.name, MFD_CLOEXEC));
#endif
  try {
    if (descriptor_ >= 0) {
      copy_ = "/proc/self/fd/" + std::to_string(descriptor_);
      std::ofstream(copy_, std::ios::binary) << std::ifstream(source, std::ios::binary).rdbuf();
    } else {
      std::random_device random;
      const auto name = "z3-native-" + std::to_string(random()) + std::to_string(random());
      const auto path = std::filesystem::temp_directory_path() / name;
      std::filesystem::copy_file(source, path);  // fails if the name is taken
      copy_ = path;
    }
    const std::u8string path = copy_.u8string();
    module_ = openModule({path.begin(), path.end()});
  } catch (...) {
    removeCopy();
    throw;
  }
  // The descriptor stays open: the loader knows a module by its path, which must not come again.
  if (descriptor_ < 0) removeCopy();
}

Instance::~Instance() {
  closeModule(module_);
  removeCopy();
}

void Instance::removeCopy() {
#ifdef __linux__
  if (descriptor_ >= 0) return void(close(descriptor_));
#endif
  std::error_code inUse;
  std::filesystem::remove(copy_, inUse);
}

void* Instance::resolve(size_t function) {
  if (broken)
    throw Failure::solver("internal", "this instance has failed, and cannot be used again");
  void* address = addresses_[function].load(std::memory_order_relaxed);
  if (address) return address;
  address = requireSymbol(module_,
                          std::string(library_.symbolPrefix) + library_.functions[function].name);
  addresses_[function].store(address, std::memory_order_relaxed);
  return address;
}

}  // namespace bridge
