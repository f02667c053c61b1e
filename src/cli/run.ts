/** What all commands share: their common options, exit codes, input and log. */
import { createHash } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import type { BackendName } from '../engines/registry/registry';
import { Z3Error } from '../low-level/errors';
import type { Backend, BackendSettings } from '../search/backend-choice';
import { readSource } from '../smtlib/syntax/files';
import type { Source } from '../smtlib/syntax/source';
import { eraseLine, withLiveLine } from './live-line';

/** docs/command-line.md explains them. */
export const Exit = {
  done: 0,
  badInput: 1,
  badUsage: 2,
  unknown: 3,
  refuted: 4,
  failure: 5,
  interrupted: 130,
  pipeClosed: 141,
} as const;

export interface CommonOptions {
  backend?: Backend;
  verify?: boolean;
  /** Milliseconds for each check. */
  timeout?: number;
  json?: boolean;
  log?: string;
}

/** What a command found out about one input. */
export interface Report {
  readonly exit: number;
  /** One word, or a word for each check. */
  readonly result: string | string[];
  /** For people. */
  readonly text: string;
  /** For `--json`. */
  readonly details?: object;
  readonly backend?: BackendName;
  readonly statistics?: Record<string, number>;
}

const LOG_FORMAT = 1;

const interruption = new AbortController();

/** Aborted by Ctrl-C. */
export const signal: AbortSignal = interruption.signal;

export function interrupt(): void {
  interruption.abort();
}

export function print(text: string): void {
  eraseLine();
  process.stdout.write(text);
}

export function settingsOf({ backend, verify }: CommonOptions): BackendSettings {
  return { backend, verify };
}

export function readInput(file: string): Source {
  return readSource(file === '-' ? 0 : file).normalized();
}

export function exitFor(error: unknown): number {
  if (signal.aborted) return Exit.interrupted;
  if (error instanceof RangeError || error instanceof TypeError) return Exit.badInput;
  const isInputs =
    error instanceof Z3Error && !['load-failed', 'internal', 'out-of-memory', 'crashed'].includes(error.code);
  return isInputs ? Exit.badInput : Exit.failure;
}

function failureOf(error: unknown, json: boolean | undefined): Report {
  const exit = exitFor(error);
  const { message, code } = error as Z3Error;
  if (exit === Exit.interrupted) return { exit, result: 'interrupted', text: '' };
  if (!json) process.stderr.write(`z3-native: ${message}\n`);
  return { exit, result: 'error', text: '', details: { error: { code, message } } };
}

/** Does a command's work on one input, prints and logs the report, and returns the exit code. `work` shows its input to `see`. */
export async function reportOn(
  command: string,
  file: string,
  options: CommonOptions,
  work: (see: (text: string) => void) => Promise<Report>,
): Promise<number> {
  const hash = options.log === undefined ? undefined : createHash('sha256');
  // A log that cannot be written should fail before the work, not after it.
  if (options.log !== undefined) appendFileSync(options.log, '');
  const [date, started] = [new Date(), performance.now()];
  const report = await work((text) => hash?.update(text)).catch((error) => failureOf(error, options.json));
  const { result, backend, statistics } = report;
  const seconds = Number(((performance.now() - started) / 1000).toFixed(4));
  print(options.json ? `${JSON.stringify({ file, result, backend, seconds, ...report.details })}\n` : report.text);
  if (options.log !== undefined) {
    const line = {
      format: LOG_FORMAT,
      date,
      command,
      file,
      sha256: hash?.digest('hex'),
      result,
      backend,
      seconds,
      statistics,
    };
    appendFileSync(options.log, `${JSON.stringify(line)}\n`);
  }
  return report.exit;
}

/** Runs a command on each file, or on standard input. Returns the greatest exit code. */
export async function forEachSource(
  command: string,
  files: readonly string[],
  options: CommonOptions,
  work: (source: Source) => Promise<Report>,
): Promise<number> {
  let worst: number = Exit.done;
  for (const file of files.length > 0 ? files : ['-']) {
    if (signal.aborted) break;
    if (files.length > 1 && !options.json && command !== 'run') print(`; ${file}\n`);
    const exit = await reportOn(command, file, options, async (see) => {
      const source = readInput(file);
      see(source.text);
      return withLiveLine(source.file ?? '', () => work(source));
    });
    worst = Math.max(worst, exit);
  }
  return worst;
}

export function table(rows: readonly (readonly string[])[]): string {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  return rows
    .map(
      (row) =>
        `${row
          .map((cell, column) => cell.padEnd(widths[column] ?? 0))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}
