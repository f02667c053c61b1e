/** The fields of CP-SAT's `SatParameters` that are set here. */

import { requireOptions } from '../../lanes/operation';
import { outOfRange, wrongType } from '../../terms/guards/checks';
import type { BackendOptions } from '../sessions/session';

export type Field = readonly [number: number, type: 'bool' | 'int' | 'double', most?: number];

const INT32_MAX = 2 ** 31 - 1;

/** Users may set these: none can change an answer, or touch files or signals. */
const open = {
  num_workers: [206, 'int', 256],
  random_seed: [31, 'int', INT32_MAX],
  linearization_level: [90, 'int', 2],
  cut_level: [196, 'int', 2],
  symmetry_level: [183, 'int', 4],
  cp_model_probing_level: [110, 'int', 2],
  optimize_with_core: [83, 'bool'],
  use_lns: [283, 'bool'],
  use_feasibility_jump: [265, 'bool'],
  use_sat_inprocessing: [163, 'bool'],
  max_deterministic_time: [67, 'double', Infinity],
  max_number_of_conflicts: [37, 'int', INT32_MAX],
  log_search_progress: [41, 'bool'],
} as const satisfies Record<string, Field>;

export const fields = {
  ...open,
  max_time_in_seconds: [36, 'double'],
  absolute_gap_limit: [159, 'double'],
  stop_after_first_solution: [98, 'bool'],
  catch_sigint_signal: [135, 'bool'],
  cp_model_presolve: [86, 'bool'],
  keep_all_feasible_solutions_in_presolve: [173, 'bool'],
  presolve_inclusion_work_limit: [201, 'int'],
} as const satisfies Record<string, Field>;

export type Parameters = {
  readonly [Name in keyof typeof fields]?: (typeof fields)[Name][1] extends 'bool' ? boolean : number;
};

export const safeguards: Parameters = {
  // Its handler has crashed parallel solves, and would take the signal from the program.
  catch_sigint_signal: false,
  absolute_gap_limit: 0,
  // The steps that drop solutions sometimes drop all the best ones, even of a tiny problem.
  keep_all_feasible_solutions_in_presolve: true,
  // One of these steps adds up factors in 32 bits.
  presolve_inclusion_work_limit: 0,
};

export function vetted(options: BackendOptions): Parameters {
  const given = Object.entries(requireOptions(options, Object.keys(open)));
  for (const [name, value] of given) {
    const [, type, most = 0]: Field = open[name as keyof typeof open];
    const wanted = type === 'bool' ? 'boolean' : 'number';
    if (typeof value !== wanted) throw wrongType(`a ${wanted} for ${name}`, value);
    if (typeof value === 'number' && !(value >= 0 && value <= most && (type === 'double' || Number.isInteger(value))))
      throw outOfRange(`${type === 'int' ? 'an integer' : 'a number'} from 0 to ${most} for ${name}`, value);
  }
  return Object.fromEntries(given);
}
