/** How an Optimize is made, changed and asked in Z3. */

import { type Change, formulasOf, type Question } from '../../journal/journal';
import { aimsOf } from '../../journal/objectives';
import type { Snapshot, Strategy } from '../../journal/snapshot';
import { weakly } from '../../lanes/callbacks';
import type { Lane } from '../../lanes/lane';
import { addon } from '../../low-level/addon';
import { type Z3_ast, Z3_lbool, type Z3_model, type Z3_optimize } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { Model } from '../../models/model';
import type { Core, Expr } from '../../terms';
import { buildParams, type Parameter } from '../../terms/core/params';
import { times } from '../../terms/guards/checks';
import { fragmentOf, Uses } from '../../terms/walking/fragment';
import type { Query } from '../engine';
import { parameterSetting, type ScopedCalls } from './calls';
import { alwaysEvaluate } from './evaluable';

export const optimizeCalls: ScopedCalls<Z3_optimize> = {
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

export const optimizeStrategy: Strategy<Z3_optimize> = {
  create: (context) => Z3.mk_optimize(context),
  pop({ z3, context, object }, count) {
    for (let i = 0; i < count; i++) z3.optimize_pop(context, object);
  },
};

function optimizeQuery<Name extends string>(
  assumptions: readonly Expr<Name>[],
  objectives: number,
): Query<Name, Z3_optimize> {
  return {
    asts: assumptions,
    record({ z3, context, object }, literals) {
      const answer = z3.optimize_check(context, object, literals);
      addon.followUp(Z3_lbool.Z3_L_FALSE);
      const core = z3.optimize_get_unsat_core(context, object);
      addon.followUp(Z3_lbool.Z3_L_UNDEF);
      const reason = z3.optimize_get_reason_unknown(context, object);
      // Also after a stop: they are the best so far.
      addon.followUp();
      const model = z3.optimize_get_model(context, object);
      const statistics = z3.optimize_get_statistics(context, object);
      const bounds = times(objectives, (i) => ({
        lower: z3.optimize_get_lower(context, object, i),
        upper: z3.optimize_get_upper(context, object, i),
        lowerParts: z3.optimize_get_lower_as_vector(context, object, i),
        upperParts: z3.optimize_get_upper_as_vector(context, object, i),
      }));
      return (outcome, results) => {
        results.setAnswer(outcome.at(answer), outcome.at(reason));
        const found = outcome.at(model);
        if (results.answer === 'sat' || (results.answer === 'unknown' && !(found instanceof Error)))
          results.add('model', 'model', found);
        results.add('unsat_core', 'vector', outcome.at(core));
        results.add('statistics', 'statistics', outcome.at(statistics));
        for (const [i, { lower, upper, lowerParts, upperParts }] of bounds.entries()) {
          results.add(`lower ${i}`, 'term', outcome.at(lower));
          results.add(`upper ${i}`, 'term', outcome.at(upper));
          results.add(`lower_as_vector ${i}`, 'vector', outcome.at(lowerParts));
          results.add(`upper_as_vector ${i}`, 'vector', outcome.at(upperParts));
        }
      };
    },
  };
}

/**
 * Z3 sets its optimizer up by the hard constraints alone, and then takes the operators of any other
 * theory in an objective or assumption for unknown functions. And its core-guided
 * engines discard a better model in which they cannot evaluate the objective. These parameters prevent both.
 */
function precautions<Name extends string>(
  { journal, settings }: Snapshot<Name, Z3_optimize>,
  assumptions: readonly Expr<Name>[],
): Parameter[] {
  const goBeyond = (terms: readonly Expr<Name>[], features: number): boolean => {
    const handles = terms.map(({ ptr }) => ptr);
    return (
      terms[0] !== undefined &&
      ((fragmentOf(terms[0].core.ptr, handles, Infinity)?.features ?? -1) & ~(features | Uses.largeNumbers)) !== 0
    );
  };
  const aims = aimsOf(journal);
  const [measures, wishes] = [
    aims.flatMap(({ term }) => term ?? []),
    aims.flatMap(({ soft }) => soft.map(({ formula }) => formula)),
  ];
  const names = [
    ...(goBeyond(measures, Uses.int | Uses.real) || goBeyond(wishes, 0) ? ['smt.auto_config'] : []),
    ...(goBeyond(assumptions, Uses.bitVec) ? ['enable_sat'] : []),
  ];
  const needed: Parameter[] = names.map((name) => ({ name, value: false, isDouble: false }));
  const goals = [...measures, ...wishes];
  const handles = goals.map(({ ptr }) => ptr);
  if (goals[0] && !alwaysEvaluate(goals[0].core.ptr, handles))
    needed.push({ name: 'maxsat_engine', value: 'wmax', isDouble: false });
  if (needed.length === 0) return [];
  // Z3 forgets some of the earlier parameters whenever it gets others.
  const earlier = settings.flatMap(({ parameter }) => (parameter && parameter.name !== 'timeout' ? [parameter] : []));
  return [...earlier, ...needed];
}

type Settings<Name extends string> = Snapshot<Name, Z3_optimize>['settings'];

const isPriority = ({ kind }: { kind: string }): boolean => kind.endsWith('priority');

export function priorityOf<Name extends string>({ settings }: { settings: Settings<Name> }): unknown {
  return settings.findLast(isPriority)?.parameter?.value ?? Z3.global_param_get('opt.priority');
}

/** The settings, under which the objectives rank in their order. */
export function lexicographic<Name extends string>(settings: Settings<Name>): Settings<Name> {
  const others = settings.filter((setting) => !isPriority(setting));
  if (priorityOf({ settings: others }) === 'lex') return others;
  return [...others, parameterSetting(optimizeCalls, { name: 'priority', value: 'lex', isDouble: false })];
}

/**
 * Decides whether a check goes on from the one before.
 *
 * Under the priorities `pareto` and `box`, Z3 answers a repeated check with its next model, whatever
 * the assumptions, and with `unsat` when it has no more. That is wanted only for the same question,
 * and the `unsat` only at the end of a Pareto front.
 */
export class Sequence<in out Name extends string> {
  private last: { object: Z3_optimize; state: object; question: Question<Name>; models: number } | undefined;

  next(
    state: Snapshot<Name, Z3_optimize>,
    assumptions: readonly Expr<Name>[],
    objectives: number,
  ): Query<Name, Z3_optimize> {
    const priority = priorityOf(state);
    const query = optimizeQuery(assumptions, objectives);
    const parameters = precautions(state, assumptions);
    const record: Query<Name, Z3_optimize>['record'] = (target, copies) => {
      const { z3, context, object } = target;
      const { last } = this;
      const before = last?.question.assumptions ?? [];
      const isRepeat =
        last?.object === object &&
        last.state === state &&
        before.length === assumptions.length &&
        assumptions.every(({ ptr }, i) => ptr === before[i]?.ast);
      const models = isRepeat && (priority !== 'box' || last.models < objectives) ? last.models : 0;
      if (models === 0) {
        if (parameters.length > 0) optimizeCalls.setParams(target, buildParams(context, parameters));
        // Only a change makes Z3 start afresh.
        z3.optimize_push(context, object);
        z3.optimize_pop(context, object);
      }
      const current = { object, state, question: { journal: state.journal, assumptions }, models: 0 };
      this.last = current;
      const read = query.record(target, copies);
      return (outcome, results) => {
        read(outcome, results);
        if (results.answer === 'sat' && !outcome.stopped) current.models = models + 1;
      };
    };
    const continues = priority === 'pareto' || priority === 'box';
    return { ...query, continues, isCheck: !continues, record };
  }

  /** When its first search gives up, Z3 reports whatever values it had reached. */
  guarded(callback: (model: Model<Name>) => void): (model: Model<Name>) => void {
    let seen: object | undefined;
    return (model) => {
      const question = this.last?.question;
      const isFirst = question !== seen;
      seen = question;
      if (isFirst && question && model.ctx.isFalse(model.eval(model.ctx.And(formulasOf(question))))) return undefined;
      return callback(model);
    };
  }
}

export interface OnModelSetting<in out Name extends string> extends Change<Name, Z3_optimize> {
  readonly callback: (model: Model<Name>) => void;
}

export const isOnModelSetting = <Name extends string>(
  setting: Change<Name, Z3_optimize>,
): setting is OnModelSetting<Name> => setting.kind === 'on-model';

export function onModelSetting<Name extends string>(
  core: Core<Name>,
  callback: (model: Model<Name>) => void,
): OnModelSetting<Name> {
  // Z3 overwrites one model, so each call gets a copy, at home too.
  const handler = (lane: Lane, slot: Z3_model): unknown =>
    callback(new Model(core, Z3.model_translate(core.ptr, lane.export(Z3.model_translate, slot), core.ptr)));
  return {
    kind: 'on-model',
    callback,
    asts: [],
    apply({ z3, lane, context, object }) {
      const slot = Z3.mk_model(context);
      z3.optimize_register_model_eh(context, object, slot, weakly(handler, lane).bind(undefined, slot));
    },
  };
}
