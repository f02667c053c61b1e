#include "solvers/cvc5/datatypes.h"

#include <set>

#include "handles/side-table.h"
#include "solvers/cvc5/errors.h"
#include "solvers/cvc5/sorts.h"

namespace bridge::cvc5 {
namespace {

// A sort with parameters, by the name that cvc5 resolves it by.
using Shape = std::pair<std::string, uint64_t>;

struct ConstructorRecord {
  bool isResolved = false;
  std::vector<Shape> instances;
};

struct DeclarationRecord {
  Shape shape;
  std::vector<std::shared_ptr<ConstructorRecord>> constructors;
};

auto& constructorRecords = SideTable<std::shared_ptr<ConstructorRecord>>::make();
auto& declarationRecords = SideTable<std::shared_ptr<DeclarationRecord>>::make();

void* recorded(void* declaration, Shape shape) {
  const DeclarationRecord record{std::move(shape), {}};
  if (declaration) declarationRecords.set(declaration, std::make_shared<DeclarationRecord>(record));
  return declaration;
}

void requireResolvable(std::span<void* const> declarations) {
  std::unordered_map<std::string, uint64_t> arities;
  for (void* declaration : declarations) arities.insert(declarationRecords.get(declaration)->shape);
  std::set<ConstructorRecord*> seen;
  for (void* declaration : declarations) {
    for (const auto& constructor : declarationRecords.get(declaration)->constructors) {
      if (!seen.insert(constructor.get()).second) {
        throw Failure::range("a constructor's declaration can be used only once");
      }
      for (const auto& [name, arity] : constructor->instances) {
        if (!arities.contains(name) || arities[name] == arity) continue;
        throw Failure::range("the datatype " + name + " takes " + std::to_string(arities[name]) +
                             " parameters, but a selector gives it " + std::to_string(arity));
      }
    }
  }
}

// A call that fails may have resolved some constructors too.
void** resolveAll(const char* caller, void* manager, std::span<void* const> declarations) {
  requireResolvable(declarations);
  auto* made = static_cast<void**>(mk_dt_sorts(manager, declarations.size(), declarations.data()));
  const auto failure = failureOf(caller);
  for (void* declaration : declarations) {
    if (!dt_decl_is_resolved(declaration)) continue;
    for (auto& each : declarationRecords.get(declaration)->constructors) each->isResolved = true;
  }
  if (failure) throw *failure;
  for (void* sort : std::span(made, declarations.size())) completeSort(manager, sort);
  return made;
}

}  // namespace

void* makeConstructor(void* manager, const char* name) {
  void* constructor = mk_dt_cons_decl(manager, name);
  if (constructor) constructorRecords.set(constructor, std::make_shared<ConstructorRecord>());
  return constructor;
}

void* makeDeclaration(void* manager, const char* name, bool isCodatatype) {
  return recorded(mk_dt_decl(manager, name, isCodatatype), {name, 0});
}

void* makeParametricDeclaration(void* manager, const char* name, uint64_t size,
                                void* const* parameters, bool isCodatatype) {
  return recorded(mk_dt_decl_with_params(manager, name, size, parameters, isCodatatype),
                  {name, size});
}

void addSelector(void* constructor, const char* name, void* sort) {
  forEachPart(sort, [&](void* part) {
    if (!sort_is_instantiated(part) || sort_is_dt(part)) return;
    const Sort head(sort_get_uninterpreted_sort_constructor(part));
    if (!sort_has_symbol(head)) return;
    const uint64_t arity = sort_uninterpreted_sort_constructor_get_arity(head);
    constructorRecords.get(constructor)->instances.emplace_back(sort_get_symbol(head), arity);
  });
  dt_cons_decl_add_selector(constructor, name, sort);
}

void addConstructor(void* declaration, void* constructor) {
  dt_decl_add_constructor(declaration, constructor);
  if (lastError()) return;
  declarationRecords.get(declaration)->constructors.push_back(constructorRecords.get(constructor));
}

void* makeDatatype(void* manager, void* declaration) {
  return *resolveAll("mk_dt_sort", manager, {&declaration, 1});
}

void* makeDatatypes(void* manager, uint64_t size, void* const* declarations) {
  return resolveAll("mk_dt_sorts", manager, {declarations, size});
}

// cvc5's own function would also take a datatype that has no values.
void* declareDatatype(void* solver, const char* name, uint64_t size, void* const* constructors) {
  void* manager = get_tm(solver);
  const Declaration owned(makeDeclaration(manager, name, false));
  void* declaration = owned;
  for (void* constructor : std::span(constructors, size)) addConstructor(declaration, constructor);
  return *resolveAll("declare_dt", manager, {&declaration, 1});
}

bool isResolved(void* constructor) { return constructorRecords.get(constructor)->isResolved; }

}  // namespace bridge::cvc5
