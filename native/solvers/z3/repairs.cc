// Replacements that wrap one of Z3's functions to mend what it returns.
#include <string_view>

#include "solvers/z3/adapter.h"
#include "solvers/z3/misread-sets.h"

namespace bridge::z3 {
namespace {

// Z3 frees an object that nobody counts when it returns the next one.
template <void (*retain)(void*, void*), void (*release)(void*, void*)>
struct Counted {
  Counted(void* c, void* object) : c(c), object(object) { retain(c, object); }
  Counted(const Counted&) = delete;
  ~Counted() { release(c, object); }

  void* c;
  void* object;
};

using Probe = Counted<probe_inc_ref, probe_dec_ref>;
using Tactic = Counted<tactic_inc_ref, tactic_dec_ref>;
using Params = Counted<params_inc_ref, params_dec_ref>;
using Term = Counted<inc_ref, dec_ref>;

constexpr uint32_t kMaxSequenceLength = 1'000'000;

// In a model Z3 abbreviates a long sequence by powers, which no function for literals can read.
void* spelledOut(void* c, void* value) {
  if (get_sort_kind(c, get_sort(c, value)) != Z3_SEQ_SORT || is_string(c, value)) return value;
  const Term term(c, value);
  const Params params(c, mk_params(c));
  params_set_uint(c, params.object, mk_string_symbol(c, "max_power_expansion"), kMaxSequenceLength);
  return simplify_ex(c, value, params.object);
}

// Z3's euf-completion reads past its tables on ordinary goals. This also simplifies by equalities.
const char* safeName(const char* name) {
  return std::string_view(name) == "euf-completion" ? "propagate-values" : name;
}

}  // namespace

bool evaluate(void* c, void* model, void* term, bool completes, void** value) {
  if (!evaluateWithSets(c, model, term, completes, value)) return false;
  *value = spelledOut(c, *value);
  return *value;
}

void* getConstant(void* c, void* model, void* constant) {
  void* value = model_get_const_interp(c, model, constant);
  return value ? spelledOut(c, value) : nullptr;
}

// Two tactics crash on goals outside the fragments that they were written for. They now fail.
void* makeTactic(void* c, const char* name) {
  const bool needsEqualities = std::string_view(name) == "bv1-blast";
  if (!needsEqualities && std::string_view(name) != "smtfd") return mk_tactic(c, safeName(name));
  const Probe bitVectors(c, mk_probe(c, "is-qfbv"));
  const Probe own(c, mk_probe(c, needsEqualities ? "is-qfbv-eq" : "is-qfbv"));
  const Probe fits(c, probe_and(c, bitVectors.object, own.object));
  const Tactic wanted(c, mk_tactic(c, name));
  const Tactic failure(c, tactic_fail(c));
  return tactic_cond(c, fits.object, wanted.object, failure.object);
}

void* makeSimplifier(void* c, const char* name) { return mk_simplifier(c, safeName(name)); }

}  // namespace bridge::z3
