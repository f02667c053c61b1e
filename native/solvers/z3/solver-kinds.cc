// Some calls crash on some kinds of solver. Z3 does not tell a solver's kind, so it is noted here.
#include <string_view>
#include <vector>

#include "handles/side-table.h"
#include "solvers/z3/adapter.h"

namespace bridge::z3 {
namespace {

enum class Core { smt, smtWithLabels, sat };

SideTable<Core>& cores = SideTable<Core>::make();
SideTable<bool>& tactics = SideTable<bool>::make();

void* noted(void* solver, Core core = Core::smt, bool isTactic = false) {
  if (!solver) return nullptr;
  cores.set(solver, core);
  tactics.set(solver, isTactic);
  return solver;
}

}  // namespace

void* makeSolver(void* c) { return noted(mk_solver(c)); }

void* makeSimpleSolver(void* c) { return noted(mk_simple_solver(c)); }

void* makeSolverFromTactic(void* c, void* tactic) {
  return noted(mk_solver_from_tactic(c, tactic), Core::smt, true);
}

void* makeSolverForLogic(void* c, void* logic) {
  const std::string_view name = get_symbol_string(c, logic);
  // That solver crashes on ordinary problems, and the default one decides the same.
  if (name == "SMTFD") return makeSolver(c);
  const bool isSat = name == "QF_FD" || name == "SAT" || name == "QF_BV";
  return noted(mk_solver_for_logic(c, logic), isSat ? Core::sat : Core::smt);
}

void* translateSolver(void* c, void* solver, void* target) {
  return noted(solver_translate(c, solver, target), cores.get(solver), tactics.get(solver));
}

void* addSimplifier(void* c, void* solver, void* simplifier) {
  return noted(solver_add_simplifier(c, solver, simplifier), cores.get(solver),
               tactics.get(solver));
}

void assertAndTrack(void* c, void* solver, void* formula, void* label) {
  if (cores.get(solver) == Core::smt) cores.set(solver, Core::smtWithLabels);
  solver_assert_and_track(c, solver, formula, label);
}

// A solver made from a tactic appends its list of labels and assumptions to itself, and reads freed
// memory if the list has to grow for that. A check that fails at once makes the room beforehand.
int32_t findConsequences(void* c, void* solver, void* assumptions, void* variables, void* found) {
  if (tactics.get(solver)) {
    void* assertions = solver_get_assertions(c, solver);
    const uint32_t mostLabels = assertions ? ast_vector_size(c, assertions) : 0;
    const std::vector<void*> room(2 * (mostLabels + ast_vector_size(c, assumptions)) + 1,
                                  mk_false(c));
    solver_check_assumptions(c, solver, static_cast<uint32_t>(room.size()), room.data());
  }
  return solver_get_consequences(c, solver, assumptions, variables, found);
}

// Z3's SMT core starts a split by popping the labels of its innermost scope, and crashes if it has
// labels but no scope. So it is given an empty one. Its SAT solver would not survive that.
void* nextCube(void* c, void* solver, void* variables, uint32_t backtrackLevel) {
  if (cores.get(solver) != Core::smtWithLabels)
    return solver_cube(c, solver, variables, backtrackLevel);
  solver_push(c, solver);
  if (get_error_code(c) != Z3_OK) return nullptr;
  void* cube = solver_cube(c, solver, variables, backtrackLevel);
  solver_pop(c, solver, 1);
  return cube;
}

}  // namespace bridge::z3
