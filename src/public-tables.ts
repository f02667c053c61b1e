/** The low-level function tables that users get. */
import { addon, type Handle, Mode } from './low-level/addon';
import type { Functions } from './low-level/generated/z3-functions';
import { modelForGoal } from './low-level/goal-models';
import { honourLoans } from './low-level/lent-results';
import { noteChoice, parameterChoices } from './low-level/parameter-choices';
import { loadZ3 } from './low-level/z3';

/** For each function that reads SMT-LIB: the position of the text, or of the file's name. */
const textArguments = {
  eval_smtlib2_string: 1,
  eval_smtlib2_stringSync: 1,
  parse_smtlib2_string: 1,
  parse_smtlib2_file: 1,
  parser_context_from_string: 2,
  solver_from_string: 2,
  solver_from_file: 2,
  optimize_from_string: 2,
  optimize_from_file: 2,
  fixedpoint_from_string: 2,
  fixedpoint_from_file: 2,
} satisfies Partial<Record<keyof Functions, number>>;

/** The high level's, and no part of Z3's API. */
const ownAdditions = [
  'model_get_small_value',
  'find_step_counter',
  'get_fresh_counter',
  'set_fresh_counter',
  'parser_context_from_shallow_string',
  'run_smtlib2_commands',
  'run_smtlib2_commandsSync',
] as const;

/** Every function of Z3's C API, without its `Z3_` prefix. */
export type PublicFunctions<Absent = null> = Omit<Functions<Absent>, (typeof ownAdditions)[number]>;

function guardText(functions: Functions): void {
  const table = functions as unknown as Record<string, (context: Handle, ...rest: unknown[]) => unknown>;
  for (const [name, position] of Object.entries(textArguments)) {
    const native = table[name] as (...args: unknown[]) => unknown;
    const guarded = (...args: unknown[]): unknown => {
      // Loaded on first use: most programs never parse text.
      const { refuseExitsIn }: typeof import('./smtlib/syntax/exits') = require('./smtlib/syntax/exits');
      if (typeof args[position] === 'string') refuseExitsIn(name, args[position]);
      return native(...args);
    };
    table[name] = name === 'eval_smtlib2_string' ? async (...args) => guarded(...args) : guarded;
  }
}

function noteChoices(functions: Functions): void {
  const { global_param_set: set, global_param_reset_all: reset } = functions;
  functions.global_param_set = (...args) => {
    set(...args);
    noteChoice(...args);
  };
  functions.global_param_reset_all = (...args) => {
    reset(...args);
    parameterChoices.clear();
  };
}

/** `lenient` leaves the errors that Z3 reports for `get_error_code`; `strict` throws them. */
export function publicTable(mode: 'lenient' | 'strict'): PublicFunctions {
  loadZ3();
  const functions = addon.functions('z3', Mode[mode]) as Functions;
  for (const name of ownAdditions) Reflect.deleteProperty(functions, name);
  honourLoans(functions);
  guardText(functions);
  noteChoices(functions);
  const { goal_convert_model: convert } = functions;
  functions.goal_convert_model = (context, goal, model) => convert(context, goal, model && modelForGoal(goal, model));
  // V8 turns an object that serves as a prototype from a hash table into fast properties.
  Object.create(functions);
  return functions;
}
