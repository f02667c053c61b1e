#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>
#include <vector>

namespace bridge {

// Zeroed memory for the arguments of calls, freed all at once. A small call never allocates.
class Arena {
 public:
  Arena() {}
  Arena(const Arena&) = delete;
  ~Arena() {
    for (void* block : blocks_) std::free(block);
  }

  template <typename T>
  T* allocate(size_t count) {
    const size_t bytes = (count * sizeof(T) + 7) & ~size_t{7};
    if (bytes > left_) return static_cast<T*>(grow(bytes));
    void* memory = std::memset(next_, 0, bytes);
    next_ += bytes;
    left_ -= bytes;
    return static_cast<T*>(memory);
  }

  const char* copy(const char* text, size_t length) {
    return static_cast<char*>(std::memcpy(allocate<char>(length + 1), text, length));
  }

 private:
  void* grow(size_t bytes) {
    const size_t size = std::max<size_t>(bytes, 8192);
    char* block = static_cast<char*>(blocks_.emplace_back() = std::calloc(size, 1));
    if (!block) throw std::bad_alloc();
    next_ = block + bytes;
    left_ = size - bytes;
    return block;
  }

  alignas(8) char inline_[512];
  char* next_ = inline_;
  size_t left_ = sizeof inline_;
  std::vector<void*> blocks_;
};

}  // namespace bridge
