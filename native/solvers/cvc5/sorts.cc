#include "solvers/cvc5/sorts.h"

#include <unordered_set>

#include "solvers/cvc5/errors.h"

namespace bridge::cvc5 {
namespace {

// One instance of a datatype may lead to a few others, as by swapping its parameters.
constexpr ptrdiff_t kMaxNestedInstances = 12;

std::vector<Sort> partsOf(void* sort) {
  if (sort_is_tuple(sort)) return listOf<Sort>(sort_tuple_get_element_sorts, sort);
  std::vector<Sort> parts;
  if (sort_is_fun(sort)) {
    parts = listOf<Sort>(sort_fun_get_domain, sort);
    parts.emplace_back(sort_fun_get_codomain(sort));
  } else if (sort_is_array(sort)) {
    parts.emplace_back(sort_array_get_index_sort(sort));
    parts.emplace_back(sort_array_get_element_sort(sort));
  } else if (sort_is_set(sort)) {
    parts.emplace_back(sort_set_get_element_sort(sort));
  } else if (sort_is_bag(sort)) {
    parts.emplace_back(sort_bag_get_element_sort(sort));
  } else if (sort_is_sequence(sort)) {
    parts.emplace_back(sort_sequence_get_element_sort(sort));
  } else if (sort_is_nullable(sort)) {
    parts.emplace_back(sort_nullable_get_element_sort(sort));
  } else if (sort_is_instantiated(sort)) {
    parts = listOf<Sort>(sort_get_instantiated_parameters, sort);
  }
  return parts;
}

// While a sort is held, cvc5 returns it at the same address.
class SortSet {
 public:
  bool insert(void* sort) {
    if (!members_.insert(sort).second) return false;
    held_.emplace_back(sort_copy(sort));
    return true;
  }

 private:
  std::unordered_set<void*> members_;
  std::vector<Sort> held_;
};

void visitNewParts(void* sort, SortSet& seen, const std::function<void(void*)>& visit) {
  if (!seen.insert(sort)) return;
  for (const Sort& part : partsOf(sort)) visitNewParts(part, seen, visit);
  visit(sort);
}

std::vector<Constructor> constructorsOf(void* sort) {
  const Datatype datatype(sort_get_datatype(sort));
  std::vector<Constructor> constructors;
  const uint64_t count = dt_get_num_constructors(datatype);
  for (uint64_t i = 0; i < count; i++) constructors.emplace_back(dt_get_constructor(datatype, i));
  return constructors;
}

class Completer {
 public:
  Completer(void* manager, void* root) : manager_(manager), root_(root) {}

  void complete(void* sort) {
    visitNewParts(sort, seen_, [&](void* part) {
      if (sort_is_tuple(part) || sort_is_nullable(part)) {
        remake(part);
      } else if (sort_is_dt(part) && (part == root_ || sort_dt_get_arity(part) > 0)) {
        completeFields(part);
      }
    });
  }

 private:
  void remake(void* sort) {
    const std::vector<Sort> held = partsOf(sort);
    const std::vector<void*> parts(held.begin(), held.end());
    const Sort made(sort_is_tuple(sort) ? mk_tuple_sort(manager_, parts.size(), parts.data())
                                        : mk_nullable_sort(manager_, parts[0]));
    if (!made && !parts.empty()) throw *failureOf("a tuple or nullable in the sort");
  }

  void completeFields(void* sort) {
    const std::vector<Constructor> constructors = constructorsOf(sort);
    const Term first(dt_cons_get_term(constructors[0]));
    if (std::ranges::count(path_, static_cast<void*>(first)) == kMaxNestedInstances) {
      throw Failure::range("cvc5 cannot handle a datatype whose recursion grows its parameters");
    }
    path_.push_back(first);
    for (const Constructor& constructor : constructors) {
      const Term term(dt_cons_get_instantiated_term(constructor, sort));
      const Sort signature(term_get_sort(term));
      for (const Sort& field : listOf<Sort>(sort_dt_constructor_get_domain, signature)) {
        complete(field);
      }
    }
    path_.pop_back();
  }

  void* manager_;
  // Any other datatype without parameters was completed when it was made.
  void* root_;
  SortSet seen_;
  // The datatypes whose fields are being completed, each by its first constructor.
  std::vector<void*> path_;
};

}  // namespace

void forEachPart(void* sort, const std::function<void(void*)>& visit) {
  SortSet seen;
  visitNewParts(sort, seen, visit);
}

void completeSort(void* manager, void* sort) { Completer(manager, sort).complete(sort); }

bool isConcrete(void* sort) {
  bool concrete = true;
  forEachPart(sort, [&](void* part) { concrete &= !sort_is_abstract(part); });
  return concrete;
}

bool areParameters(Sorts sorts) {
  return std::ranges::all_of(sorts, [&](void* sort) {
    return sort_is_uninterpreted_sort(sort) && std::ranges::count(sorts, sort) == 1;
  });
}

bool canReplace(Sorts sorts, Sorts replacements) {
  const auto arityOf = [](void* sort) {
    return sort_is_uninterpreted_sort_constructor(sort)
               ? sort_uninterpreted_sort_constructor_get_arity(sort)
               : 0;
  };
  return std::ranges::equal(sorts, replacements, {}, arityOf, arityOf);
}

bool canInstantiate(void* constructor, void* sort) {
  const Term term(dt_cons_get_term(constructor));
  return term && sort_is_dt(sort) && std::ranges::any_of(constructorsOf(sort), [&](void* own) {
           return Term(dt_cons_get_term(own)) == static_cast<void*>(term);
         });
}

}  // namespace bridge::cvc5
