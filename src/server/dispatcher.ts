import type { CheckReport, ScriptResult } from '../interpreter/results';
import { type ScriptOptions, scriptOptions } from '../interpreter/run-script';
import type { Split } from '../interpreter/split';
import { MAX_DELAY, Operation, type RunOptions, requireOptions, stoppedError } from '../lanes/operation';
import { Z3Error } from '../low-level/errors';
import type { StopReason } from '../low-level/jobs';
import { isDimacs } from '../smtlib/syntax/dimacs';
import { isCheck } from '../smtlib/syntax/script';
import { Source } from '../smtlib/syntax/source';
import { CommandStream } from '../smtlib/syntax/stream';
import { requireInteger, requireString, times } from '../terms/guards/checks';
import { errorOf, type Outcome, type ResultOf, sendable, type Task, UNSTARTED, type Unstarted } from './protocol';

/** How to split a problem. */
export interface ConquerOptions extends ScriptOptions {
  /** How many parts, at most; it is rounded up to a power of two. By default 16. */
  cubes?: number;
}

/** The answer to a problem that was split. With `sat`, the rest is of the part that has the model. */
export interface ConquerResult extends Omit<CheckReport, 'core'>, Pick<ScriptResult, 'outage'> {
  /** How many parts there were. */
  cubes: number;
  /** How many of them were found unsatisfiable. */
  refuted: number;
}

/**
 * A task on its way.
 * @internal
 */
export interface Submission {
  readonly outcome: Promise<Outcome>;
  stop(reason: StopReason): void;
}

const MAX_CUBES = 4096;

/** What a script gives that never ran. */
function unanswered(text: string, { outage }: Unstarted): ScriptResult {
  const source = new Source(text).normalized();
  const pieces = new CommandStream().push(source.text, true);
  const end = pieces.findIndex(({ name }) => name === 'exit');
  const count = isDimacs(source) ? 1 : pieces.slice(0, end === -1 ? undefined : end).filter(isCheck).length;
  const checks = times(count, (): CheckReport => ({ answer: 'unknown', reason: 'timeout' }));
  return {
    output: isDimacs(source) ? 's UNKNOWN\n' : 'unknown\n'.repeat(count),
    answers: checks.map(({ answer }) => answer),
    checks,
    failed: false,
    stopped: 'timeout',
    ...(outage && { outage }),
  };
}

/** The problem in which each atom holds or fails, as the bits of `cube` say. */
function partOf({ problem, atoms }: Split, cube: number): string {
  const fails = (bit: number): boolean => ((cube >> bit) & 1) === 1;
  if (isDimacs(new Source(problem)))
    return `${problem}\n${atoms.map((atom, bit) => `${fails(bit) ? '-' : ''}${atom} 0\n`).join('')}`;
  return `${problem}\n${atoms.map((atom, bit) => `(assert ${fails(bit) ? `(not ${atom})` : atom})`).join('')}(check-sat)`;
}

const requireText = (text: string): string => new Source(requireString(text, 'the SMT-LIB text')).text;

/** What a pool and a queue have in common: they run scripts somewhere else. */
export abstract class Dispatcher {
  /** @internal */
  protected isClosed = false;

  /** @internal */
  abstract submit(task: Task, remaining: () => number): Submission;

  /**
   * How many parts of one problem are worth submitting at once.
   * @internal
   */
  protected abstract get width(): number;

  /** Stops all jobs, which reject with the code `closed`, and frees what it holds. */
  abstract close(): Promise<void>;

  /** Calls `close`, for `await using`. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /**
   * Runs an SMT-LIB script or a DIMACS file. `timeout` counts from the call; checks that it cuts
   * off answer `unknown`. An aborted signal rejects.
   */
  async run(text: string, options: ScriptOptions = {}): Promise<ScriptResult> {
    const { timeout, signal, ...settings } = requireOptions(options, scriptOptions);
    const task = { kind: 'run', text: requireText(text), options: sendable(settings) } as const;
    const found = await this.perform(task, { timeout, signal });
    return 'unstarted' in found ? unanswered(text, found) : found;
  }

  /**
   * Cube-and-conquer: splits the problem of a script or a DIMACS file into parts, solves them on all
   * workers, and stops at the first that is satisfiable.
   */
  async conquer(text: string, options: ConquerOptions = {}): Promise<ConquerResult> {
    const { cubes = 16, timeout, signal, ...given } = requireOptions(options, [...scriptOptions, 'cubes']);
    const settings = sendable(given);
    const count = Math.ceil(Math.log2(requireInteger(cubes, 'the number of cubes', 1, MAX_CUBES)));
    const whole = new Operation({ timeout, signal });
    const rest = new AbortController();
    whole.onStop(() => rest.abort());
    const limits = (): RunOptions => ({ timeout: whole.remaining(), signal: rest.signal });
    try {
      const parts = await this.perform({ kind: 'split', text: requireText(text), count }, limits());
      let outage = 'unstarted' in parts ? parts.outage : undefined;
      if ('unstarted' in parts)
        return { answer: 'unknown', reason: 'timeout', cubes: 0, refuted: 0, ...(outage && { outage }) };
      const total = 2 ** parts.atoms.length;
      let [next, refuted, found]: [number, number, CheckReport?] = [0, 0];
      const work = async (): Promise<void> => {
        while (next < total && !rest.signal.aborted && whole.remaining() > 0) {
          const { checks, failed, output, ...part } = await this.run(partOf(parts, next++), {
            ...settings,
            ...limits(),
          });
          outage ??= part.outage;
          // A command that failed may have left an assertion out.
          if (failed) throw new Z3Error(/^\(error .*/m.exec(output)?.[0] ?? output, { code: 'parser-error' });
          const report = checks.at(-1) as CheckReport;
          if (report.answer === 'unsat') refuted++;
          else if (found?.answer !== 'sat') found = report;
          if (report.answer === 'sat') rest.abort();
        }
      };
      const failures: unknown[] = [];
      const fail = (error: unknown): void => {
        if (!rest.signal.aborted) failures.push(error);
        rest.abort();
      };
      await Promise.all(times(Math.min(total, this.width), () => work().catch(fail)));
      whole.throwIfAborted();
      if (failures.length > 0) throw failures[0];
      return {
        ...(found ?? (refuted === total ? { answer: 'unsat' } : { answer: 'unknown', reason: 'timeout' })),
        cubes: total,
        refuted,
        ...(outage && !rest.signal.aborted && { outage }),
      };
    } catch (error) {
      whole.throwIfAborted();
      throw error;
    } finally {
      whole.end();
    }
  }

  private async perform<T extends Task>(task: T, limits: RunOptions): Promise<ResultOf<T> | Unstarted> {
    if (this.isClosed) throw new Z3Error(`This ${this.constructor.name} is closed`, { code: 'closed' });
    const operation = new Operation(limits);
    let timer: NodeJS.Timeout | undefined;
    try {
      if (operation.stopped) return UNSTARTED;
      const { outcome, stop } = this.submit(task, () => operation.remaining());
      if (operation.remaining() <= MAX_DELAY) timer = setTimeout(stop, operation.remaining(), 'timeout');
      const found = await new Promise<Outcome>((resolve, reject) => {
        outcome.then(resolve, reject);
        operation.onStop(() => {
          stop('canceled');
          reject(limits.signal?.reason ?? stoppedError('canceled'));
        });
      });
      if ('failure' in found) throw errorOf(found.failure);
      return 'result' in found ? (found.result as ResultOf<T>) : found;
    } finally {
      clearTimeout(timer);
      operation.end();
    }
  }
}
