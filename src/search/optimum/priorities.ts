/** The priorities `box` and `pareto`, each as a series of lexicographic problems. */

import { boundIn, copyBounds } from '../../engines/bounds';
import type { Answering } from '../../engines/engine';
import { modelOf, Results } from '../../engines/results';
import { assertion } from '../../engines/z3/calls';
import { optimizeCalls, priorityOf } from '../../engines/z3/optimize-calls';
import { type Change, Journal } from '../../journal/journal';
import { type Aim, aimsOf, isAimChange } from '../../journal/objectives';
import type { Snapshot } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import { Z3Error } from '../../low-level/errors';
import type { Z3_optimize } from '../../low-level/generated/z3-types';
import type { Model } from '../../models/model';
import type { Ast, Core } from '../../terms';
import { measureOf } from './measure';

type Log<Name extends string> = Journal<Name, Z3_optimize>;

/** Solves the problem of another journal. `known` is a model of it. It returns once terms can be made, or after a stop. */
export type Lexicographic<Name extends string> = (journal: Log<Name>, known?: Model<Name>) => Answering<Name>;

/**
 * The lexicographic optimum among the points that no earlier one dominates is itself undominated. This is the
 * assertion that leaves out what the optimum in the results dominates.
 */
export function beyond<Name extends string>(
  results: Results<Name>,
  aims: readonly Aim<Name>[],
): Change<Name, Z3_optimize> {
  for (const [index, { head }] of aims.entries()) {
    const bound = boundIn(results, head.direction === 'maximize' ? 'lower' : 'upper', index);
    if (bound?.infinity !== 0 || bound.epsilon !== 0)
      throw new Z3Error(`Objective ${index} has no optimum that a model reaches`, { code: 'unknown' });
  }
  const model = modelOf(results);
  const { ctx } = model;
  return assertion(optimizeCalls, [ctx.Or(aims.map((aim) => measureOf(ctx, aim).beats(model)))]);
}

function withOnly<Name extends string>(journal: Log<Name>, { head }: Aim<Name>): Log<Name> {
  const isKept = (change: Change<Name, Z3_optimize>): boolean =>
    !isAimChange(change) ||
    change.aim === head ||
    (!!head.weight && !!change.aim.weight && change.aim.group === head.group);
  return Journal.of(journal.changes().filter(isKept));
}

/** As on Z3, a repeated check gives the next point of the front, or the model of the next objective. */
export class Priorities<in out Name extends string> {
  private series:
    | { state: object; assumptions: readonly Ast<Name>[]; rest?: Log<Name>; optima?: Results<Name>[]; next?: number }
    | undefined;

  constructor(private readonly core: Core<Name>) {}

  *answer(
    state: Snapshot<Name, Z3_optimize>,
    assumptions: readonly Ast<Name>[],
    solve: Lexicographic<Name>,
  ): Answering<Name> {
    const [priority, aims, before] = [priorityOf(state), aimsOf(state.journal), this.series];
    const isRepeat =
      before?.state === state &&
      before.assumptions.length === assumptions.length &&
      assumptions.every(({ ast }, i) => ast === before.assumptions[i]?.ast);
    const { rest = state.journal, optima, next = 0 } = isRepeat ? before : {};
    this.series = undefined;
    if (priority === 'box' && aims.length > 1) {
      const all = optima ?? (yield* this.eachAlone(state.journal, aims, solve));
      if (all.length < aims.length) return all.at(-1);
      const results = this.boxed(all, next);
      if (results.answer === 'sat' && next + 1 < aims.length)
        this.series = { state, assumptions, optima: all, next: next + 1 };
      return results;
    }
    const results = yield* solve(rest);
    if (priority !== 'pareto' || aims.length < 2 || results?.answer !== 'sat' || results.stopped) return results;
    try {
      this.series = { state, assumptions, rest: rest.with(beyond(results, aims)) };
    } catch (error) {
      if (!(error instanceof Z3Error)) throw error;
      Object.assign(results, { answer: 'unknown', reason: error.message });
    }
    return results;
  }

  forget(): void {
    this.series = undefined;
  }

  /** It ends early without a model. After a stop, the remaining objectives get the values of the last one. */
  private *eachAlone(
    journal: Log<Name>,
    aims: readonly Aim<Name>[],
    solve: Lexicographic<Name>,
  ): Generator<Promise<unknown>, Results<Name>[]> {
    const all: Results<Name>[] = [];
    for (const aim of aims) {
      const known = all.findLast(({ answer, stopped }) => answer === 'sat' && !stopped);
      const results = yield* solve(withOnly(journal, aim), known?.model());
      if (!results || results.answer === 'unsat') return results ? [results] : [];
      all.push(results);
    }
    return all;
  }

  private boxed(all: readonly Results<Name>[], index: number): Results<Name> {
    const { core } = this;
    const own = all[index] as Results<Name>;
    const { answer, reason, stopped } = all.find(({ answer }) => answer !== 'sat') ?? own;
    const results = Object.assign(new Results(core, lanesOf(core).home, own.backend), { answer, reason, stopped });
    results.strategy = own.strategy;
    results.borrow('statistics', own, 'statistics', 'statistics');
    results.borrow('model', own, 'model', 'model');
    for (const [i, each] of all.entries()) copyBounds(each, 0, results, i);
    return results;
  }
}
