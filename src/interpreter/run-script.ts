import { Operation, type RunOptions, requireOptions } from '../lanes/operation';
import { type BackendSettings, backendSettings, chooseBackends } from '../search/backend-choice';
import { isDimacs } from '../smtlib/syntax/dimacs';
import { refuseFileAccess } from '../smtlib/syntax/file-access';
import { Source } from '../smtlib/syntax/source';
import { requireString } from '../terms/guards/checks';
import type { ScriptResult } from './results';
import { Runner, type RunnerSettings } from './runner';
import { inTurn, setsGlobalOptions } from './turns';

/** How to run a script. `timeout` is for all of it. */
export interface ScriptOptions extends RunOptions, BackendSettings {
  /** Whether each check's model, core and statistics are gathered. By default they are. */
  details?: boolean;
}

/** @internal */
export const scriptOptions = ['timeout', 'signal', 'details', ...backendSettings];

/**
 * `after` may ask more of the script's state.
 * @internal
 */
export async function runSource(
  source: Source,
  given: Omit<RunnerSettings, 'damaged' | 'print'> & Partial<Pick<RunnerSettings, 'print'>>,
  operation: Operation,
  after?: (runner: Runner) => Promise<void>,
): Promise<ScriptResult> {
  let output = '';
  const print = (text: string): void => {
    output += text;
  };
  const settings = { print, ...given, damaged: source.damaged };
  const result = ({ checks, failed }: Pick<Runner, 'checks' | 'failed'>): ScriptResult => {
    const { stopped } = operation;
    return { output, answers: checks.map(({ answer }) => answer), checks, failed, ...(stopped && { stopped }) };
  };
  if (isDimacs(source)) {
    const { runDimacs }: typeof import('./dimacs') = require('./dimacs');
    return result({ checks: [await runDimacs(source, settings, operation)], failed: false });
  }
  const runner = new Runner(settings, operation);
  try {
    await runner.feed(source.text, true);
    await after?.(runner);
    return result(runner);
  } finally {
    runner.close();
  }
}

/** @internal */
export async function runText(
  text: string,
  options: ScriptOptions & { trusted?: boolean; sharesProcess?: boolean },
  operation: Operation,
): Promise<ScriptResult> {
  const source = new Source(text).normalized();
  if (!options.trusted) refuseFileAccess(source);
  const isAlone = setsGlobalOptions(source, chooseBackends(options) === undefined);
  return inTurn(operation, isAlone, () =>
    runSource(source, { ...options, details: options.details ?? true }, operation),
  );
}

/** @internal */
export async function runScript(text: string, options: ScriptOptions & { trusted?: boolean }): Promise<ScriptResult> {
  const { timeout, signal } = requireOptions(options, [...scriptOptions, 'trusted']);
  const operation = new Operation({ timeout, signal });
  try {
    const result = await runText(
      requireString(text, 'the SMT-LIB text'),
      { ...options, sharesProcess: true },
      operation,
    );
    operation.throwIfAborted();
    return result;
  } finally {
    operation.end();
  }
}
