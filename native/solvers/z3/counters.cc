// Two counters that the C API does not reach. Their places are found, and proved, once for the
// loaded library.
//
// Z3 numbers the symbols that it makes, and their names steer its search. Every translation raises
// the target's counter to the source's, and a deterministic context must undo that.
//
// Z3 also counts its steps, but tells only after a check. A schedule must know during one.
#include <atomic>
#include <cstring>
#include <string>

#include "failure.h"
#include "solvers/z3/adapter.h"

namespace bridge::z3 {
namespace {

constexpr size_t kMaxWords = 512;

// A vector starts with its class, two counts, its context, and that context's term manager.
void** managerOf(void* c) {
  void* vector = mk_ast_vector(c);
  ast_vector_inc_ref(c, vector);
  void** words = static_cast<void**>(vector);
  void* manager = words[2] == c ? words[3] : nullptr;
  ast_vector_dec_ref(c, vector);
  return static_cast<void**>(manager);
}

uint32_t read(const void* place) {
  uint32_t value;
  std::memcpy(&value, place, sizeof value);
  return value;
}

bool countsNames(void* c, const void* place) {
  const uint32_t before = read(place);
  void* name = get_decl_name(c, mk_fresh_func_decl(c, "k", 0, nullptr, mk_bool_sort(c)));
  return get_symbol_string(c, name) == "k!" + std::to_string(before) && read(place) == before + 1;
}

// In the manager it follows the terms true and false and one more. Zero if it is not there.
size_t findCounter() {
  void* c = makeContext(nullptr);
  void** manager = managerOf(c);
  void* const truths[] = {mk_true(c), mk_false(c)};
  size_t word = 0;
  while (manager && word < kMaxWords && std::memcmp(manager + word, truths, sizeof truths)) word++;
  const bool isFound = manager && word < kMaxWords && countsNames(c, manager + word + 3);
  del_context(c);
  return isFound ? word + 3 : 0;
}

void* counterOf(void* c) {
  static const size_t word = findCounter();
  if (!word) throw Failure::solver("unsupported", "This build of Z3 cannot be made deterministic");
  return managerOf(c) + word;
}

// The word of a context that points to its manager, and the word there that counts steps.
std::atomic<size_t> managerWord, stepsWord;

}  // namespace

// Among the manager's first words, the count is followed by its limit, which is none when idle.
bool findStepCounter(void* c, double expected) {
  void** manager = managerOf(c);
  void** words = static_cast<void**>(c);
  size_t word = 0;
  while (manager && word < 64 && words[word] != manager) word++;
  const uint64_t pair[] = {static_cast<uint64_t>(expected), UINT64_MAX};
  for (size_t i = 1; manager && word < 64 && i < 8; i++) {
    if (std::memcmp(manager + i, pair, sizeof pair)) continue;
    managerWord = word;
    stepsWord = i;
    return true;
  }
  return false;
}

// Another thread may be counting. The word is aligned, so this reads an older value at worst.
double stepsTaken(void* c) {
  if (!stepsWord) return 0;
  auto* manager = static_cast<const volatile uint64_t*>(static_cast<void**>(c)[managerWord]);
  return static_cast<double>(manager[stepsWord]);
}

uint32_t getFreshCounter(void* c) { return read(counterOf(c)); }

void setFreshCounter(void* c, uint32_t value) { std::memcpy(counterOf(c), &value, sizeof value); }

}  // namespace bridge::z3
