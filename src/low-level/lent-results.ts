/**
 * Lets low-level getters see a check that ran elsewhere.
 *
 * Reading `solver.ptr` rebuilds the solver in the context that `ctx.ptr` names, where it has never
 * been checked. Solving again could block for long and find another model, so until its next check
 * the getters answer from the results that the high level already has.
 */
import { addon, type Handle } from './addon';
import type { Functions } from './generated/z3-functions';

const getters = [
  ...['solver_get_model', 'solver_get_unsat_core', 'solver_get_proof', 'solver_get_reason_unknown'],
  ...['solver_get_statistics', 'optimize_get_model', 'optimize_get_unsat_core', 'optimize_get_reason_unknown'],
  ...['optimize_get_statistics', 'optimize_get_lower', 'optimize_get_upper', 'optimize_get_lower_as_vector'],
  ...['optimize_get_upper_as_vector', 'fixedpoint_get_answer', 'fixedpoint_get_reason_unknown'],
  'fixedpoint_get_statistics',
];

const endsLoan = /^(solver_(check|reset|get_consequences)|optimize_check|fixedpoint_query)/;

/** Answers a getter, named without its `solver_get_` or like prefix, if it can. */
export interface Lender {
  lend(getter: string, index?: number): Handle | string | undefined;
}

const loans = new Map<Handle, WeakRef<Lender>>();
const abandoned = new FinalizationRegistry<Handle>((object) => loans.delete(object));

export function lendResults(object: Handle, lender: Lender): void {
  loans.set(object, new WeakRef(lender));
  abandoned.register(lender, object);
}

type ObjectFunction = (context: Handle, object: Handle, ...rest: number[]) => unknown;

/** Makes a public table's getters answer from loans. */
export function honourLoans(functions: Functions): void {
  const table = functions as unknown as Record<string, ObjectFunction>;
  for (const [name, native] of Object.entries(table)) {
    if (getters.includes(name)) {
      const getter = name.replace(/^\w+?_get_/, '');
      table[name] = (context, object, ...rest) => {
        const lender = loans.get(object)?.deref();
        // Any cheap call of this table checks the context and clears its error code.
        if (lender) functions.get_num_probes(context as Handle<'Z3_context'>);
        const lent = lender?.lend(getter, rest[0]);
        if (typeof lent === 'number') addon.share(lent);
        return lent ?? native(context, object, ...rest);
      };
    } else if (endsLoan.test(name)) {
      table[name] = (context, object, ...rest) => {
        loans.delete(object);
        return native(context, object, ...rest);
      };
    }
  }
}
