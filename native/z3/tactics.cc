#include <string_view>

#include "z3/adapter.h"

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

}  // namespace

// Two tactics crash on goals outside the fragments that they were written for. They now fail.
void* makeTactic(void* c, const char* name) {
  const bool needsEqualities = std::string_view(name) == "bv1-blast";
  if (!needsEqualities && std::string_view(name) != "smtfd") return mk_tactic(c, name);
  const Probe bitVectors(c, mk_probe(c, "is-qfbv"));
  const Probe own(c, mk_probe(c, needsEqualities ? "is-qfbv-eq" : "is-qfbv"));
  const Probe fits(c, probe_and(c, bitVectors.object, own.object));
  const Tactic wanted(c, mk_tactic(c, name));
  const Tactic failure(c, tactic_fail(c));
  return tactic_cond(c, fits.object, wanted.object, failure.object);
}

}  // namespace bridge::z3
