import { deferBounds } from '../../engines/bounds';
import type { Answering, Engine, Query } from '../../engines/engine';
import { minimizes } from '../../engines/registry/descriptors';
import { isOnModelSetting, lexicographic, onModelSetting, Sequence } from '../../engines/z3/optimize-calls';
import { aimsOf } from '../../journal/objectives';
import type { Snapshot } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import type { Z3_optimize } from '../../low-level/generated/z3-types';
import type { Model } from '../../models/model';
import type { Expr } from '../../terms';
import { asPlainState, BeyondDescent, Descent } from '../optimum/descent';
import { Incumbent } from '../optimum/incumbent';
import { Priorities } from '../optimum/priorities';
import { Portfolio } from './portfolio';

/** Answers one Optimize with the backends chosen for it. Z3 runs its own optimizer, and each other one a descent. */
export class Optimizer<in out Name extends string> extends Portfolio<Name, Z3_optimize> {
  private readonly priorities = new Priorities(this.core);

  override *answer(
    state: Snapshot<Name, Z3_optimize>,
    { asts }: Query<Name, Z3_optimize>,
    operation: Operation,
  ): Answering<Name> {
    const assumptions = asts as readonly Expr<Name>[];
    const results = yield* this.priorities.answer(state, asts, (journal, known) =>
      this.optimize({ ...state, journal }, assumptions, operation, known),
    );
    if (results?.answer === 'unsat')
      for (const index of aimsOf(state.journal).keys())
        deferBounds(this.core, results, index, { lower: undefined, upper: undefined });
    return results;
  }

  override fork(z3: Engine<Name, Z3_optimize>): Optimizer<Name> {
    return new Optimizer(this.core, z3, this.choice);
  }

  override release(): void {
    super.release();
    this.priorities.forget();
  }

  private *optimize(
    state: Snapshot<Name, Z3_optimize>,
    assumptions: readonly Expr<Name>[],
    operation: Operation,
    known?: Model<Name>,
  ): Answering<Name> {
    const [{ core }, lanes] = [this, lanesOf(this.core)];
    yield* lanes.untilHomeIsIdle(operation);
    if (!lanes.isHomeIdle) return undefined;
    const { journal } = state;
    const question = { journal, assumptions };
    const callback = state.settings.find(isOnModelSetting)?.callback;
    let isOver = false;
    const report = (model: Model<Name>): void => {
      if (callback && model !== known && !isOver) operation.call(callback, model.copy());
    };
    const incumbent = new Incumbent(core, aimsOf(journal), operation.watch, report);
    const { measures } = incumbent;
    const offer = (model: Model<Name>): void => incumbent.offerIfItHolds(() => model, question);
    if (known) offer(known);
    if (operation.stopped) return incumbent.results(undefined, operation.stopped);

    const settings = lexicographic(state.settings).filter((setting) => !isOnModelSetting(setting));
    const own = { ...state, settings: callback ? [...settings, onModelSetting(core, offer)] : settings };
    const { z3 } = this;
    function* askZ3(part: Operation): Answering<Name> {
      yield* lanes.untilHomeIsIdle(part);
      if (part.stopped) return undefined;
      const query = new Sequence<Name>().next(own, assumptions, measures.length);
      const results = yield* z3.answer(own, { ...query, onBetter: offer }, part);
      if (results?.answer === 'unknown' && lanes.isHomeIdle) incumbent.offerIfItHolds(() => results.model(), question);
      return results;
    }
    const plain = asPlainState(journal);
    const { members } = this.choice;
    let hasZ3 = members === 'auto' || members.includes('z3');
    const found = yield* this.contend(plain, [...assumptions, ...measures.flatMap(({ parts }) => parts)], operation, {
      hasObjectives: measures.length > 0,
      askZ3,
      *ask(name, engine, part) {
        const isAwaited = callback !== undefined;
        try {
          return yield* new Descent(core, engine, plain, assumptions, incumbent, part, {
            minimizes: minimizes(name),
            isAwaited,
            relaxes: true,
          }).run();
        } catch (error) {
          if (!(error instanceof BeyondDescent) || hasZ3) throw error;
          hasZ3 = true;
          return yield* askZ3(part);
        }
      },
    });
    isOver = true;
    yield* lanes.untilHomeIsIdle(operation);
    const isDecided = found && found.answer !== 'unknown' && !found.stopped;
    return isDecided || (!incumbent.model && found?.backend === 'z3')
      ? found
      : incumbent.results(found, operation.stopped);
  }
}
