import { Z3Error } from '../../low-level/errors';
/** How a Solver is made, changed and asked in Z3. */

import type { Target } from '../../journal/journal';
import type { Strategy } from '../../journal/snapshot';
import { addon } from '../../low-level/addon';
import {
  type Z3_ast,
  type Z3_context,
  Z3_lbool,
  type Z3_simplifier,
  type Z3_solver,
} from '../../low-level/generated/z3-types';
import { Held } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import type { Expr } from '../../terms';
import { vectorOf } from '../../terms/walking/transfer';
import type { Query } from '../engine';
import type { ScopedCalls } from './calls';
import { sortKindsOf } from './logics';

export const solverCalls: ScopedCalls<Z3_solver> = {
  dialect: 'solver',
  setParams: ({ z3, context, object }, params) => z3.solver_set_params(context, object, params),
  paramDescrs: (context, solver) => Z3.solver_get_param_descrs(context, solver),
  help: (context, solver) => Z3.solver_get_help(context, solver),
  statistics: (context, solver) => Z3.solver_get_statistics(context, solver),
  assertions: (context, solver) => Z3.solver_get_assertions(context, solver),
  push: ({ z3, context, object }) => z3.solver_push(context, object),
  assert({ z3, context, object }, formulas) {
    for (const formula of formulas) z3.solver_assert(context, object, formula);
  },
  track: ({ z3, context, object }, pair) => z3.solver_assert_and_track(context, object, ...(pair as [Z3_ast, Z3_ast])),
  initialValue: ({ z3, context, object }, pair) =>
    z3.solver_set_initial_value(context, object, ...(pair as [Z3_ast, Z3_ast])),
};

export const resetSolver = ({ z3, context, object }: Target): unknown => z3.solver_reset(context, object);

export function solverStrategy(create: (context: Z3_context) => Z3_solver): Strategy {
  return { create, pop: ({ z3, context, object }, count) => z3.solver_pop(context, object, count) };
}

export const defaultSolver = { ...solverStrategy((context) => Z3.mk_solver(context)), takesPropagators: true };

export const simpleSolver = {
  ...solverStrategy((context) => Z3.mk_simple_solver(context)),
  rewritesAssertions: true,
  takesPropagators: true,
};

/** Only stores its assertions: for printing. */
export const inertSolver = solverStrategy((context) => Z3.mk_solver_from_tactic(context, Z3.tactic_skip(context)));

/** Z3's simplifiers eliminate labels, and unknowns that later assertions or assumptions still need. */
export function withSimplifier(strategy: Strategy, simplifier: (context: Z3_context) => Z3_simplifier): Strategy {
  const { create, lacksCores, logic, understudy = strategy } = strategy;
  const simplifying = solverStrategy((context) =>
    Z3.solver_add_simplifier(context, create(context), simplifier(context)),
  );
  return { ...simplifying, lacksCores, logic, understudy };
}

const hintTakers = new WeakMap<Strategy, boolean>();

/** Whether a strategy takes initial values. Z3 passes them to all of its tactics, and some of those throw. */
export function takesHints(home: Z3_context, strategy: Strategy): boolean {
  if (!hintTakers.has(strategy)) {
    const variable = Z3.mk_const(home, Z3.mk_int_symbol(home, 0), Z3.mk_bool_sort(home));
    try {
      Z3.solver_set_initial_value(home, strategy.create(home), variable, Z3.mk_true(home));
      hintTakers.set(strategy, true);
    } catch (error) {
      if (!(error instanceof Z3Error)) throw error;
      hintTakers.set(strategy, false);
    }
  }
  return hintTakers.get(strategy) === true;
}

const logics = new Map<string, Strategy>();

/** Throws if Z3 does not know the logic. */
export function solverForLogic(home: Z3_context, logic: string): Strategy {
  let strategy = logics.get(logic);
  if (!strategy) {
    strategy = solverStrategy((context) => Z3.mk_solver_for_logic(context, Z3.mk_string_symbol(context, logic)));
    strategy.create(home);
    strategy = {
      ...strategy,
      hidesAssertions: logic === 'QF_FD',
      logic: { sortKinds: sortKindsOf(logic), general: defaultSolver },
    };
    logics.set(logic, strategy);
  }
  return strategy;
}

export function checkQuery<Name extends string>(assumptions: readonly Expr<Name>[], proofs: boolean): Query<Name> {
  return {
    asts: assumptions,
    isCheck: true,
    restartable: true,
    record({ z3, context, object, keepsResults }, literals) {
      const answer =
        literals.length > 0 ? z3.solver_check_assumptions(context, object, literals) : z3.solver_check(context, object);
      addon.followUp(Z3_lbool.Z3_L_TRUE);
      const model = keepsResults ? undefined : z3.solver_get_model(context, object);
      addon.followUp(Z3_lbool.Z3_L_FALSE);
      const core = keepsResults ? undefined : z3.solver_get_unsat_core(context, object);
      const proof = proofs ? z3.solver_get_proof(context, object) : undefined;
      addon.followUp(Z3_lbool.Z3_L_UNDEF);
      const reason = z3.solver_get_reason_unknown(context, object);
      const candidate = z3.solver_get_model(context, object);
      addon.followUp();
      const statistics = keepsResults ? undefined : z3.solver_get_statistics(context, object);
      return (outcome, results) => {
        results.setAnswer(outcome.at(answer), outcome.at(reason));
        results.add('model', 'model', (model && outcome.at(model)) ?? outcome.at(candidate));
        results.add('unsat_core', 'vector', core && outcome.at(core));
        const kept = keepsResults && !outcome.stopped && results.answer;
        if (kept === 'sat') results.addOnDemand('model', 'model', () => Z3.solver_get_model(context, object));
        if (kept === 'unsat')
          results.addOnDemand('unsat_core', 'vector', () => Z3.solver_get_unsat_core(context, object));
        results.add('proof', 'term', proof && outcome.at(proof));
        if (statistics) results.add('statistics', 'statistics', outcome.at(statistics));
        else results.addOnDemand('statistics', 'statistics', () => Z3.solver_get_statistics(context, object));
      };
    },
  };
}

export function consequencesQuery<Name extends string>(
  assumptions: readonly Expr<Name>[],
  variables: readonly Expr<Name>[],
): Query<Name> {
  return {
    asts: [...assumptions, ...variables],
    record({ z3, context, object }, copies) {
      const consequences = new Held(vectorOf(context, []));
      const [given, asked] = [copies.slice(0, assumptions.length), copies.slice(assumptions.length)];
      const answer = z3.solver_get_consequences(
        context,
        object,
        vectorOf(context, given),
        vectorOf(context, asked),
        consequences.ptr,
      );
      addon.followUp(Z3_lbool.Z3_L_UNDEF);
      const reason = z3.solver_get_reason_unknown(context, object);
      return (outcome, results) => {
        results.setAnswer(outcome.at(answer), outcome.at(reason));
        results.add('consequences', 'vector', consequences.ptr);
        consequences.release();
      };
    },
  };
}

export function cubeQuery<Name extends string>(variables: readonly Expr<Name>[], backtrackLevel: number): Query<Name> {
  return {
    asts: variables,
    continues: true,
    record({ z3, context, object }, copies) {
      const remaining = new Held(vectorOf(context, copies));
      const cube = z3.solver_cube(context, object, remaining.ptr, backtrackLevel);
      return (outcome, results) => {
        results.add('cube', 'vector', outcome.at(cube));
        results.add('cube variables', 'vector', remaining.ptr);
        remaining.release();
      };
    },
  };
}
