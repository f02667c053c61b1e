import type { ScriptResult } from './results';
import type { ScriptOptions } from './run-script';

/**
 * Runs an SMT-LIB script in this process, as the z3 executable would. Only with `trusted` may it
 * touch files. On Z3 one command runs in the process at a time, and a script that sets one of
 * Z3's global parameters runs alone: a `SolverPool` has neither limit.
 *
 * @example
 * const { output } = await runScript('(declare-const x Int) (assert (> x 2)) (check-sat) (get-value (x))');
 */
export function runScript(text: string, options: ScriptOptions & { trusted?: boolean } = {}): Promise<ScriptResult> {
  // Loaded on first use: most programs run no scripts.
  return (require('./run-script') as typeof import('./run-script')).runScript(text, options);
}
