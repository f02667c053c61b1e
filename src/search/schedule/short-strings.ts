/** Looks for a model among short strings, which Z3 can find where it gives up on strings of any length. */

import { type Answering, type Query, questionOf } from '../../engines/engine';
import { Theory } from '../../engines/theories';
import { LaneEngine } from '../../engines/z3/lane-engine';
import { holds } from '../../engines/z3/verification';
import { type Change, formulasOf } from '../../journal/journal';
import type { Snapshot } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import { counted, StepCount } from '../../lanes/steps';
import { Z3 } from '../../low-level/z3';
import type { Core, Expr } from '../../terms';
import { Signature } from '../../terms/definitions/signature';
import { times } from '../../terms/guards/checks';
import { handlesOf } from '../../terms/walking/transfer';

const LENGTHS = [2, 4, 8, 16];

/** For all the attempts. The check has an answer already, which must not turn into a long wait. */
const MAX_STEPS = 400_000;

/** Spells each string out in characters. They are bound, so that no model shows them. */
function spelledOut<Name extends string>(strings: readonly Expr<Name>[], most: number): Change<Name> {
  return {
    kind: 'assert',
    asts: strings,
    apply({ z3, context, object }, copies) {
      for (const string of copies) {
        const character = Z3.mk_char_sort(context);
        const units = times(most, (i) => Z3.mk_seq_unit(context, Z3.mk_bound(context, i, character)));
        const spellings = [
          Z3.mk_string(context, ''),
          ...units.map((_, i) => Z3.mk_seq_concat(context, units.slice(0, i + 1))),
        ];
        const body = Z3.mk_or(
          context,
          spellings.map((spelling) => Z3.mk_eq(context, string, spelling)),
        );
        const [sorts, names] = [units.map(() => character), units.map((_, i) => Z3.mk_int_symbol(context, i))];
        z3.solver_assert(context, object, Z3.mk_exists(context, 0, [], sorts, names, body));
      }
    },
  };
}

/** Results that say `sat` and hold, or none. */
export function* amongShortStrings<Name extends string>(
  core: Core<Name>,
  state: Snapshot<Name>,
  query: Query<Name>,
  operation: Operation,
): Answering<Name> {
  yield* lanesOf(core).untilHomeIsIdle(operation);
  if (operation.stopped) return undefined;
  const question = questionOf(state, query);
  const strings = new Signature(core, handlesOf(formulasOf(question))).functions
    .filter((decl) => decl.arity() === 0 && Z3.is_string_sort(core.ptr, decl.range().ptr))
    .map((decl) => decl.call());
  const [z3, steps] = [new LaneEngine<Name>(core), new StepCount(MAX_STEPS)];
  try {
    for (const most of strings.length > 0 ? LENGTHS : []) {
      const journal = state.journal.with(spelledOut(strings, most));
      const results = yield* counted(z3.answer({ ...state, journal }, query, operation), operation, steps);
      const isFound = results?.answer === 'sat' && (yield* holds(core, results, question, Theory.strings, operation));
      if (isFound) return Object.assign(results, { strategy: 'short-strings' });
      results?.release();
      if (operation.stopped || steps.isExhausted) break;
    }
    return undefined;
  } finally {
    z3.release();
  }
}
