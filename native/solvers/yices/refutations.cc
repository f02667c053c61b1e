#include "solvers/yices/refutations.h"

#include "handles/side-table.h"
#include "solvers/yices/adapter.h"

namespace bridge::yices {
namespace {

// How many pops it takes to leave a context's conflict behind.
auto& refutedScopes = SideTable<uint32_t>::make();

// Only now, because Yices refuses a push once it knows that a context is unsatisfiable.
bool restoreConflict(void* instance, void* context) {
  return refutedScopes.get(context) == 0 ||
         assert_formula(instance, context, false_(instance)) == 0;
}

bool hasEmptyCore(void* instance, void* context) {
  RawVector core{};
  static_cast<Instance*>(instance)->symbol<int32_t(void*, void*)>("yices_get_unsat_core")(context,
                                                                                          &core);
  const bool isEmpty = core.size == 0;
  static_cast<Instance*>(instance)->symbol<void(void*)>("yices_delete_term_vector")(&core);
  return isEmpty;
}

// Only the error of this call tells: it asks for MCSAT first, and then refuses the term.
bool usesMcsat(void* instance, void* context) {
  const int32_t constant = true_(instance);
  check_context_with_model(instance, context, nullptr, nullptr, 1, &constant);
  const bool uses = error_code(instance) != CTX_OPERATION_NOT_SUPPORTED;
  clear_error(instance);
  return uses;
}

}  // namespace

void* makeContext(void* instance, void* config) {
  void* context = new_context(instance, config);
  refutedScopes.take(context);
  return context;
}

void resetContext(void* instance, void* context) {
  refutedScopes.take(context);
  reset_context(instance, context);
}

int32_t pushScope(void* instance, void* context) {
  const int32_t code = push(instance, context);
  const uint32_t scopes = refutedScopes.get(context);
  if (code == 0 && scopes > 0) refutedScopes.set(context, scopes + 1);
  return code;
}

// Only a push tells whether a context is unsatisfiable by itself, or was so under assumptions.
bool pushUnlessUnsat(void* instance, void* context) {
  if (pushScope(instance, context) == 0) return true;
  if (context_status(instance, context) == STATUS_UNSAT) clear_error(instance);
  return false;
}

int32_t popScope(void* instance, void* context) {
  const int32_t code = pop(instance, context);
  const uint32_t scopes = refutedScopes.get(context);
  if (code == 0 && scopes > 0) refutedScopes.set(context, scopes - 1);
  return code;
}

int32_t checkContext(void* instance, void* context, void* params) {
  if (!restoreConflict(instance, context)) return STATUS_ERROR;
  return check_context(instance, context, params);
}

int32_t checkAssuming(void* instance, void* context, void* params, uint32_t count,
                      const int32_t* assumptions) {
  // Yices would ask its other solver, which has none of the assertions.
  if (usesMcsat(instance, context)) {
    throw Failure::solver("unsupported", "MCSAT takes no assumptions; push and assert them");
  }
  if (!restoreConflict(instance, context)) return STATUS_ERROR;
  const int32_t status =
      check_context_with_assumptions(instance, context, params, count, assumptions);
  if (status == STATUS_UNSAT && count > 0 && refutedScopes.get(context) == 0 &&
      hasEmptyCore(instance, context)) {
    refutedScopes.set(context, 1);
  }
  return status;
}

}  // namespace bridge::yices
