/** How a Fixedpoint is made and asked in Z3. */

import type { Target } from '../../journal/journal';
import type { Strategy } from '../../journal/snapshot';
import { addon } from '../../low-level/addon';
import { type Z3_ast, type Z3_fixedpoint, Z3_lbool } from '../../low-level/generated/z3-types';
import type { Recorded } from '../../low-level/jobs';
import { Z3 } from '../../low-level/z3';
import type { Query } from '../engine';
import type { Calls } from './calls';

export const fixedpointCalls: Calls<Z3_fixedpoint> = {
  setParams: ({ z3, context, object }, params) => z3.fixedpoint_set_params(context, object, params),
  paramDescrs: (context, rules) => Z3.fixedpoint_get_param_descrs(context, rules),
  help: (context, rules) => Z3.fixedpoint_get_help(context, rules),
  statistics: (context, rules) => Z3.fixedpoint_get_statistics(context, rules),
};

export const fixedpointStrategy: Strategy<Z3_fixedpoint> = {
  create: (context) => Z3.mk_fixedpoint(context),
  pop() {
    throw new Error('A Fixedpoint has no scopes');
  },
};

export type Ask = (target: Target<Z3_fixedpoint>, copies: readonly Z3_ast[]) => Recorded<Z3_lbool>;

export function fixedpointQuery<Name extends string>(
  asts: Query<Name, Z3_fixedpoint>['asts'],
  ask: Ask,
): Query<Name, Z3_fixedpoint> {
  return {
    asts,
    record(target, copies) {
      const { z3, context, object } = target;
      const answer = ask(target, copies);
      const [reached, unreached] = [Z3_lbool.Z3_L_TRUE, Z3_lbool.Z3_L_FALSE].map((value) => {
        addon.followUp(value);
        return z3.fixedpoint_get_answer(context, object);
      }) as [Recorded<Z3_ast>, Recorded<Z3_ast>];
      addon.followUp();
      const reason = z3.fixedpoint_get_reason_unknown(context, object);
      const statistics = z3.fixedpoint_get_statistics(context, object);
      return (outcome, results) => {
        results.setAnswer(outcome.at(answer), outcome.at(reason));
        results.add('answer', 'term', outcome.at(reached) ?? outcome.at(unreached));
        results.add('statistics', 'statistics', outcome.at(statistics));
      };
    },
  };
}

export const askFormula: Ask = ({ z3, context, object }, [goal]) =>
  z3.fixedpoint_query(context, object, goal as Z3_ast);
