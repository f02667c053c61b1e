// References that the adapter takes for itself. Each is null if its call failed.
#pragma once

#include <memory>

#include "generated/cvc5.h"

namespace bridge::cvc5 {

template <auto release>
class Owned {
 public:
  explicit Owned(void* object) : object_(object) {}
  operator void*() const { return object_.get(); }

 private:
  struct Release {
    void operator()(void* object) const { release(object); }
  };
  std::unique_ptr<void, Release> object_;
};

using Sort = Owned<sort_release>;
using Term = Owned<term_release>;
using Proof = Owned<proof_release>;
using Datatype = Owned<dt_release>;
using Constructor = Owned<dt_cons_release>;
using Selector = Owned<dt_sel_release>;
using Declaration = Owned<dt_decl_release>;

// Takes over a list that `get` returns for an object.
template <typename Item, typename Get>
std::vector<Item> listOf(Get get, void* object) {
  uint64_t size = 0;
  const auto* items = static_cast<void* const*>(get(object, &size));
  return {items, items + size};
}

}  // namespace bridge::cvc5
