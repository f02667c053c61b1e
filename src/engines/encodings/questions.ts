/** How an encoder's text is put to Z3, and how its constants are read back. */

import type { Change } from '../../journal/journal';
import { addon, type Handle } from '../../low-level/addon';
import {
  type Z3_ast,
  type Z3_context,
  Z3_lbool,
  type Z3_model,
  type Z3_sort,
} from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { itemsOf } from '../../terms/walking/transfer';
import type { Query } from '../engine';
import { TRUE } from '../integers/program';
import { type Bit, textOf } from './circuit';
import type { Assignment } from './encoder';

/** Z3's optimizer takes the same texts as its solvers. */
export function reading<Name extends string, H extends Handle>(
  text: string,
  into: 'solver' | 'optimize',
): Change<Name, H> {
  return {
    kind: 'text',
    asts: [],
    apply: ({ z3, context, object }) => z3[`${into}_from_string`](context, object as never, text),
  };
}

function termOfBit(context: Z3_context, bit: Bit): Z3_ast {
  if (Math.abs(bit) === TRUE) return bit === TRUE ? Z3.mk_true(context) : Z3.mk_false(context);
  const constant = Z3.mk_const(context, Z3.mk_string_symbol(context, textOf(Math.abs(bit))), Z3.mk_bool_sort(context));
  return bit > 0 ? constant : Z3.mk_not(context, constant);
}

/** It evaluates nothing, which Z3 refuses to after an interrupt. A constant that the model lacks is false, or zero. */
function assignmentIn(context: Z3_context, model: Z3_model): Assignment {
  const interpret = (name: string, sort: Z3_sort): Z3_ast | null =>
    Z3.model_get_const_interp(context, model, Z3.mk_func_decl(context, Z3.mk_string_symbol(context, name), [], sort));
  return {
    isTrue(bit) {
      const value =
        Math.abs(bit) === TRUE ? Z3.mk_true(context) : interpret(textOf(Math.abs(bit)), Z3.mk_bool_sort(context));
      return (value !== null && Z3.get_bool_value(context, value) > 0) === bit > 0;
    },
    integer(name) {
      const value = interpret(name, Z3.mk_int_sort(context));
      return value && Z3.is_numeral_ast(context, value) ? Number(Z3.get_numeral_string(context, value)) : 0;
    },
  };
}

/** They hear of the answer while the lane is still idle. */
export interface Listeners {
  /** Also of what a stopped optimizer has reached, which may be no model. */
  sat(assignment: Assignment): void;
  /** With whether an assumption is in the core. */
  unsat(isNeeded: (bit: Bit) => boolean): void;
}

export function textQuery<Name extends string, H extends Handle>(
  into: 'solver' | 'optimize',
  assumed: readonly Bit[],
  listeners: Listeners,
): Query<Name, H> {
  return {
    asts: [],
    record({ z3, context, object }) {
      const [own, literals] = [object as never, assumed.map((bit) => termOfBit(context, bit))];
      const answer =
        into === 'solver'
          ? z3.solver_check_assumptions(context, own, literals)
          : z3.optimize_check(context, own, literals);
      // An optimizer that is stopped has its best model so far.
      addon.followUp(into === 'solver' ? Z3_lbool.Z3_L_TRUE : undefined);
      const model = z3[`${into}_get_model`](context, own);
      addon.followUp(Z3_lbool.Z3_L_FALSE);
      const core = z3[`${into}_get_unsat_core`](context, own);
      addon.followUp();
      const statistics = z3[`${into}_get_statistics`](context, own);
      return (outcome, results) => {
        results.add('statistics', 'statistics', outcome.at(statistics));
        const found = outcome.at(model);
        if (!outcome.stopped) results.setAnswer(outcome.at(answer), 'canceled');
        if (results.answer !== 'unknown') results.reason = '';
        if (results.answer === 'sat') {
          listeners.sat(assignmentIn(context, outcome.require(model)));
        } else if (results.answer === 'unknown') {
          if (into === 'optimize' && found && !(found instanceof Error)) listeners.sat(assignmentIn(context, found));
        } else if (results.answer === 'unsat') {
          const members = new Set(itemsOf(context, outcome.require(core)));
          const isSure = [...members].every((member) => assumed.some((bit) => termOfBit(context, bit) === member));
          listeners.unsat((bit) => !isSure || members.size === 0 || members.has(termOfBit(context, bit)));
        }
      };
    },
  };
}
