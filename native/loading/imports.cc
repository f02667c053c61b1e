#include "loading/imports.h"

#include <cstdint>

#if defined(__GLIBC__) && defined(__LP64__)
#include <dlfcn.h>
#include <link.h>
#include <sys/mman.h>
#include <unistd.h>

#include <span>

namespace bridge {

void redirectImport(void* module, std::string_view name, void* replacement) {
  link_map* map;
  if (dlinfo(module, RTLD_DI_LINKMAP, &map) != 0) return;
  // glibc has already turned the offsets in this section into addresses.
  auto entry = [&](int64_t tag) -> uintptr_t {
    const Elf64_Dyn* at = map->l_ld;
    while (at->d_tag != DT_NULL && at->d_tag != tag) at++;
    return at->d_tag == tag ? at->d_un.d_ptr : 0;
  };
  const auto* symbols = reinterpret_cast<const Elf64_Sym*>(entry(DT_SYMTAB));
  const auto* names = reinterpret_cast<const char*>(entry(DT_STRTAB));
  const std::span calls(reinterpret_cast<const Elf64_Rela*>(entry(DT_JMPREL)),
                        entry(DT_PLTRELSZ) / sizeof(Elf64_Rela));
  const uintptr_t pageSize = sysconf(_SC_PAGESIZE);
  for (const Elf64_Rela& call : calls) {
    if (name != names + symbols[ELF64_R_SYM(call.r_info)].st_name) continue;
    const uintptr_t slot = map->l_addr + call.r_offset;
    if (mprotect(reinterpret_cast<void*>(slot & -pageSize), pageSize, PROT_READ | PROT_WRITE) ==
        0) {
      *reinterpret_cast<void**>(slot) = replacement;
    }
  }
}

}  // namespace bridge
#else
void bridge::redirectImport(void*, std::string_view, void*) {}
#endif
