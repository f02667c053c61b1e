#include "solvers/cvc5/requirements.h"

#include "calls/enums.h"

namespace bridge::cvc5 {
namespace {

int32_t ruleOf(void* proof) {
  return fromLibrary(enumNamed(library, "Cvc5ProofRule"), proof_get_rule(proof));
}

}  // namespace

// A whole proof is a scope of definitions around a scope of assertions.
bool canPrint(void* solver, void* proof, int32_t format) {
  std::string name = modes_proof_format_to_string(format);
  if (name == "default") name = get_option(solver, "proof-format-mode");
  if (name == "none" || name == "dot") return true;
  return ruleOf(proof) == CVC5_PROOF_RULE_SCOPE &&
         ruleOf(listOf<Proof>(proof_get_children, proof).at(0)) == CVC5_PROOF_RULE_SCOPE;
}

}  // namespace bridge::cvc5
