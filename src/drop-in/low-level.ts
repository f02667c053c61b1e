/** The loose arguments that `init().Z3` takes as z3-solver does. Other functions are spared the cost of a wrapper. */
import type { Functions } from '../low-level/generated/z3-functions';
import { type Loosening, loosened } from './adapting';
import { asIs, count, flag } from './loosenings';

const wrapped: Loosening = (given) => {
  const value = count(given);
  return Number.isInteger(value) ? (value as number) >>> 0 : value;
};
const wrapped64: Loosening = (value) => (typeof value === 'bigint' ? BigInt.asUintN(64, value) : value);
const optional: Loosening = (handle) => handle ?? null;

const loosenings: Partial<Record<keyof Functions, Loosening[]>> = {
  mk_context: [optional],
  mk_context_rc: [optional],
  mk_int: [asIs, count],
  mk_real: [asIs, count, count],
  mk_unsigned_int: [asIs, wrapped],
  mk_unsigned_int64: [asIs, wrapped64],
  mk_bv_sort: [asIs, count],
  mk_bv2int: [asIs, asIs, flag],
  mk_bvadd_no_overflow: [asIs, asIs, asIs, flag],
  mk_bvsub_no_underflow: [asIs, asIs, asIs, flag],
  mk_bvmul_no_overflow: [asIs, asIs, asIs, flag],
  mk_goal: [asIs, flag, flag, flag],
  model_eval: [asIs, asIs, asIs, flag],
  params_set_uint: [asIs, asIs, asIs, wrapped],
};

export function loosenTable<Table extends object>(functions: Table): Table {
  const table = functions as unknown as Record<string, (...args: unknown[]) => unknown>;
  for (const [name, each] of Object.entries(loosenings)) {
    const strict = table[name] as (...args: unknown[]) => unknown;
    table[name] = (...args) => strict(...loosened(args, each));
  }
  return functions;
}
