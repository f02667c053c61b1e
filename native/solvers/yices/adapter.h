// The part of Yices's binding that no table can express.
#pragma once

#include "calls/carriers.h"
#include "generated/yices.h"
#include "solvers/yices/refutations.h"

namespace bridge::yices {

extern const Adapter adapter;

// Replacements, named in scripts/generator/yices/overrides.ts.
void* openInstance();
void closeInstance(void* instance);
const char* describeBuild(void* instance, const char** arch, const char** mode, const char** date);
int32_t tagOf(void* instance, uint64_t value);
int32_t reportError(void* instance, uint32_t* line, uint32_t* column, int64_t* badValue);
int32_t interpolate(void* instance, void* a, void* b, void* params, int32_t buildsModel,
                    int32_t* interpolant, void** model);

// For requirements.
bool canPrintValues(void* instance, void* model, std::span<const int32_t> terms);

// term_vector_t, type_vector_t and yval_vector_t.
struct RawVector {
  uint32_t capacity;
  uint32_t size;
  void* data;
};

// One of those, as a list.
class Vector : public Carrier {
 public:
  using Carrier::Carrier;
  ~Vector();
  void* get() { return &vector_; }
  void finish();

 private:
  RawVector vector_{};
};

// libpoly's algebraic number, as its text: "<1*x^2 + (-2), (5/4, 3/2)>".
class Algebraic : public Carrier {
 public:
  using Carrier::Carrier;
  void* get() { return number_; }
  void finish();

 private:
  alignas(16) char number_[256] = {};
};

}  // namespace bridge::yices
