/** Has Z3 check a model from another engine against the assertions. */

import { formulasOf, Journal, type Question } from '../../journal/journal';
import type { Snapshot } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import { Z3Error } from '../../low-level/errors';
import { type Z3_ast, Z3_lbool, type Z3_model, type Z3_solver } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { evaluate } from '../../models/completion';
import type { Bool, Core } from '../../terms';
import { handlesOf } from '../../terms/walking/transfer';
import type { Answering, Query } from '../engine';
import type { Results } from '../results';
import { Feature, Theory } from '../theories';
import { assertion, parameterSetting } from './calls';
import { LaneEngine } from './lane-engine';
import { checkQuery, defaultSolver, solverCalls } from './solver-calls';

/** Z3's steps for what evaluation leaves open, which usually are quantifiers. They take a tenth of a second or so. */
const MAX_STEPS = 200_000;

/** Milliseconds for each part of Z3 that counts no steps. */
const MAX_TIME = 2000;

/** Evaluating these can take long, so it runs in a lane, where it can be stopped. */
const COSTLY = Theory.quantifiers | Theory.strings | Theory.nonlinear;

/** Quantified formulas are passed over where the model lacks some of what they depend on. */
function conjunctionOf<Name extends string>({ ptr }: Core<Name>, question: Question<Name>, hasGaps: boolean): Z3_ast {
  const formulas = handlesOf(formulasOf(question));
  return Z3.mk_and(
    ptr,
    hasGaps ? formulas.filter((formula) => Z3.is_app(ptr, formula) && Z3.is_ground(ptr, formula)) : formulas,
  );
}

function evaluation<Name extends string>(formula: Bool<Name>, model: Z3_model): Query<Name> {
  return {
    asts: [formula],
    record({ z3, lane, context }, [copy]) {
      const own = lane.isHome ? model : Z3.model_translate(formula.core.ptr, model, context);
      const value = z3.model_eval(context, own, copy as Z3_ast, true);
      return (outcome, results) => results.add('value', 'term', outcome.at(value));
    },
  };
}

/** Throws if Z3 shows that the model is wrong, or if it cannot be read and `excusesUnread` is false. */
export function* verify<Name extends string>(
  core: Core<Name>,
  results: Results<Name>,
  question: Question<Name>,
  theories: number,
  operation: Operation,
  excusesUnread = false,
): Task<void> {
  yield* lanesOf(core).untilHomeIsIdle(operation);
  if (operation.stopped) return;
  let model: Z3_model | undefined;
  try {
    model = results.get('model', 'model')?.ptr;
  } catch (error) {
    if (!excusesUnread || !(error instanceof Z3Error)) throw error;
  }
  if (!model || results.checkable === 'none') return;
  const refute = (): never => {
    throw new Z3Error(`Z3 finds that the model from ${results.backend} does not satisfy the assertions`, {
      code: 'internal',
    });
  };
  const isSettled = (value: Z3_ast): boolean => {
    const truth = Z3.get_bool_value(core.ptr, value);
    return truth === Z3_lbool.Z3_L_FALSE ? refute() : truth === Z3_lbool.Z3_L_TRUE;
  };
  const isCostly = (theories & COSTLY) !== 0;
  const formula = conjunctionOf(core, question, results.checkable === 'ground');
  const value = isCostly ? formula : evaluate(core, model, formula, true);
  if (isSettled(value)) return;
  const z3 = new LaneEngine<Name>(core);
  const empty: Snapshot<Name> = { strategy: defaultSolver, settings: [], journal: new Journal() };
  let found: Results<Name> | undefined;
  function* ask(state: Snapshot<Name>, query: Query<Name>): Answering<Name> {
    const part = operation.part(MAX_TIME);
    operation.onStop(() => part.stop('canceled'));
    found?.release();
    found = yield* z3.answer(state, query, part);
    return found;
  }
  try {
    let rest: Bool<Name> | undefined = core.term<Bool<Name>>(value);
    if (isCostly) rest = (yield* ask(empty, evaluation(rest, model)))?.get('value', 'term') as Bool<Name> | undefined;
    if (!rest || isSettled(rest.ptr) || operation.stopped) return;
    // Z3's solver misjudges constant arrays and maps over finite index sorts, so it is asked only for the sake of a quantifier.
    if (theories & Feature.mappedArrays || (theories & Theory.arrays && !(theories & Theory.quantifiers))) return;
    const settings = [
      parameterSetting<Name, Z3_solver>(solverCalls, { name: 'rlimit', value: MAX_STEPS, isDouble: false }),
    ];
    const journal = empty.journal.with(assertion(solverCalls, [rest]));
    if ((yield* ask({ ...empty, settings, journal }, checkQuery([], false)))?.answer === 'unsat') refute();
  } finally {
    found?.release();
    z3.release();
  }
}

/** False if the results have a model that is wrong, or cannot be read. */
export function* holds<Name extends string>(
  core: Core<Name>,
  results: Results<Name>,
  question: Question<Name>,
  theories: number,
  operation: Operation,
): Task<boolean> {
  try {
    if (results.answer === 'sat') yield* verify(core, results, question, theories, operation);
    return true;
  } catch (error) {
    if (error instanceof Z3Error) return false;
    throw error;
  }
}
