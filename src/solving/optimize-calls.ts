/** How an Optimize is made, changed and asked in Z3. */
import { addon } from '../low-level/addon';
import { type Z3_ast, Z3_lbool, type Z3_model, type Z3_optimize } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import { times } from '../terms/checks';
import type { Core } from '../terms/core';
import type { Expr } from '../terms/expr';
import type { CheckerFamily } from './checker';
import type { Query } from './engine';
import type { Change } from './journal';
import type { Lane } from './lane';
import { Model } from './model';
import { weakly } from './propagator';
import type { Blueprint } from './replica';

export const optimizeFamily: CheckerFamily<Z3_optimize> = {
  dialect: 'optimize',
  setParams: ({ z3, context, object }, params) => z3.optimize_set_params(context, object, params),
  paramDescrs: (context, optimize) => Z3.optimize_get_param_descrs(context, optimize),
  help: (context, optimize) => Z3.optimize_get_help(context, optimize),
  statistics: (context, optimize) => Z3.optimize_get_statistics(context, optimize),
  assertions: (context, optimize) => Z3.optimize_get_assertions(context, optimize),
  push: ({ z3, context, object }) => z3.optimize_push(context, object),
  assert({ z3, context, object }, formulas) {
    for (const formula of formulas) z3.optimize_assert(context, object, formula);
  },
  track: ({ z3, context, object }, pair) =>
    z3.optimize_assert_and_track(context, object, ...(pair as [Z3_ast, Z3_ast])),
  initialValue: ({ z3, context, object }, pair) =>
    z3.optimize_set_initial_value(context, object, ...(pair as [Z3_ast, Z3_ast])),
};

export const optimizeBlueprint: Blueprint<Z3_optimize> = {
  create: (context) => Z3.mk_optimize(context),
  pop({ z3, context, object }, count) {
    for (let i = 0; i < count; i++) z3.optimize_pop(context, object);
  },
};

/** `continues` is for the priorities under which each check gives the next model. */
export function optimizeQuery<Name extends string>(
  { definitions }: Core<Name>,
  assumptions: readonly Expr<Name>[],
  objectives: number,
  continues: boolean,
): Query<Name, Z3_optimize> {
  return {
    asts: assumptions,
    continues,
    record({ z3, context, object }, literals) {
      const answer = z3.optimize_check(context, object, literals);
      addon.followUp(Z3_lbool.Z3_L_FALSE);
      const core = z3.optimize_get_unsat_core(context, object);
      addon.followUp(Z3_lbool.Z3_L_UNDEF);
      const reason = z3.optimize_get_reason_unknown(context, object);
      // Also after a stop: they are the best so far.
      addon.followUp();
      const model = (definitions.hasAuxiliaries ? z3.optimize_get_whole_model : z3.optimize_get_model)(context, object);
      const statistics = z3.optimize_get_statistics(context, object);
      const bounds = times(objectives, (i) => ({
        lower: z3.optimize_get_lower(context, object, i),
        upper: z3.optimize_get_upper(context, object, i),
        lowerParts: z3.optimize_get_lower_as_vector(context, object, i),
        upperParts: z3.optimize_get_upper_as_vector(context, object, i),
      }));
      return (outcome, findings) => {
        findings.setAnswer(outcome.at(answer), outcome.at(reason));
        if (findings.answer !== 'unsat') findings.add('model', 'model', outcome.at(model));
        findings.add('unsat_core', 'vector', outcome.at(core));
        findings.add('statistics', 'statistics', outcome.at(statistics));
        for (const [i, { lower, upper, lowerParts, upperParts }] of bounds.entries()) {
          findings.add(`lower ${i}`, 'term', outcome.at(lower));
          findings.add(`upper ${i}`, 'term', outcome.at(upper));
          findings.add(`lower_as_vector ${i}`, 'vector', outcome.at(lowerParts));
          findings.add(`upper_as_vector ${i}`, 'vector', outcome.at(upperParts));
        }
      };
    },
  };
}

export function onModelSetting<Name extends string>(
  core: Core<Name>,
  callback: (model: Model<Name>) => void,
): Change<Name, Z3_optimize> {
  // Z3 overwrites one model, so each call gets a copy, at home too.
  const handler = (lane: Lane, slot: Z3_model): unknown =>
    callback(new Model(core, Z3.model_translate(core.ptr, lane.export(Z3.model_translate, slot), core.ptr)));
  return {
    kind: 'on-model',
    asts: [],
    apply({ z3, lane, context, object }) {
      const slot = Z3.mk_model(context);
      z3.optimize_register_model_eh(context, object, slot, weakly(handler, lane).bind(undefined, slot));
    },
  };
}
