/** What the challengers of an Optimize have beside their engines. */

import { type Engine, questionOf } from '../../engines/engine';
import { aimsOf } from '../../journal/objectives';
import { lanesOf } from '../../lanes/lanes';
import type { Z3_optimize } from '../../low-level/generated/z3-types';
import type { Model } from '../../models/model';
import type { Core, Expr } from '../../terms';
import { asPlainState, Descent } from '../optimum/descent';
import { Incumbent } from '../optimum/incumbent';

/**
 * Optimizes by a descent on an engine for checks. It takes no model from other runs but `known`, with which its first
 * check starts, so that its steps depend on the problem alone.
 */
export function descending<Name extends string>(
  core: Core<Name>,
  engine: Engine<Name>,
  known: Model<Name> | undefined,
): Engine<Name, Z3_optimize> {
  return {
    *answer({ journal }, query, operation) {
      yield* lanesOf(core).untilHomeIsIdle(operation);
      if (operation.stopped) return undefined;
      const incumbent = new Incumbent(core, aimsOf(journal), operation.watch, query.onBetter);
      if (known) incumbent.offer(known);
      known = undefined;
      const plain = asPlainState(journal);
      return yield* new Descent(core, engine, plain, query.asts as Expr<Name>[], incumbent, operation, {}).run();
    },
    release: () => engine.release(),
  };
}

/** Gives an undecided check of the engine a model only if that holds, and the bounds that follow from it. */
export function showingBest<Name extends string>(
  core: Core<Name>,
  engine: Engine<Name, Z3_optimize>,
): Engine<Name, Z3_optimize> {
  return {
    *answer(state, query, operation) {
      const results = yield* engine.answer(state, query, operation);
      if ((results && results.answer !== 'unknown') || !lanesOf(core).isHomeIdle) return results;
      const incumbent = new Incumbent(core, aimsOf(state.journal), operation.watch, query.onBetter);
      incumbent.offerIfItHolds(() => results?.model(), questionOf(state, query));
      return Object.assign(incumbent.results(results, results?.stopped ?? operation.stopped), { answer: 'unknown' });
    },
    release: () => engine.release(),
  };
}
