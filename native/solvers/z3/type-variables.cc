#include "solvers/z3/type-variables.h"

#include <atomic>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <string>
#include <unordered_set>

namespace bridge::z3 {
namespace {

struct Contexts {
  std::mutex mutex;
  std::unordered_set<void*> members;
};

// Never destroyed: threads may still run while the process exits.
Contexts& marked = *new Contexts;
std::atomic<bool> anyMarked = false;

}  // namespace

bool isTranslatable(void* context) {
  if (!anyMarked) return true;
  std::lock_guard lock(marked.mutex);
  return !marked.members.contains(context);
}

bool noteTypeVariable(void* context) {
  std::lock_guard lock(marked.mutex);
  marked.members.insert(context);
  return anyMarked = true;
}

bool noteText(void* context, const char* text) {
  return !std::strstr(text, "declare-type-var") || noteTypeVariable(context);
}

bool noteFile(void* context, const char* path) {
  // Reading a pipe here would leave nothing for Z3.
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return true;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) noteText(context, line.c_str());
  return true;
}

void forgetTypeVariables(void* context) {
  std::lock_guard lock(marked.mutex);
  marked.members.erase(context);
}

}  // namespace bridge::z3
