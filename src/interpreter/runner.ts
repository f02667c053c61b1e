import { appendFileSync } from 'node:fs';
import { CheckWatch } from '../engines/events';
import type { CheckSatResult } from '../engines/results';
import type { Operation } from '../lanes/operation';
import type { CheckOptions } from '../lanes/progress';
import { Z3Error } from '../low-level/errors';
import { type BackendSettings, chooseBackends } from '../search/backend-choice';
import { NOT_UTF8 } from '../smtlib/syntax/commands';
import { FRAGILE_LOGIC, refuseExits } from '../smtlib/syntax/exits';
import { Lexer } from '../smtlib/syntax/lexer';
import { isCheck } from '../smtlib/syntax/script';
import { SortScope } from '../smtlib/syntax/sorts';
import { Source } from '../smtlib/syntax/source';
import { CommandStream, type Piece } from '../smtlib/syntax/stream';
import {
  argumentsOf,
  errorReply,
  type Interpreter,
  joined,
  MAX_BATCH,
  type Reply,
  SILENCE,
} from './commands/interpreter';
import { LogicNames } from './commands/logic-names';
import { isKeptFromZ3, optionIn } from './commands/options';
import { mayGoOn } from './commands/pacing';
import { readList, readModel, readStatistics } from './outputs';
import type { CheckReport } from './results';
import { Z3Interpreter } from './z3/interpreter';

export interface RunnerSettings extends BackendSettings, Pick<CheckOptions, 'onProgress'> {
  /** Milliseconds for each check. */
  readonly checkTimeout?: number;
  /** Whether other solvers may run beside it. */
  readonly sharesProcess?: boolean;
  /** Whether each check's model, core and statistics are wanted. */
  readonly details: boolean;
  /** Whether U+FFFD in the text stands for bytes that were not UTF-8. */
  readonly damaged: boolean;
  print(output: string): void;
}

/** They print nothing that a reader waits for, and are quick, so many run at once. */
const isQuiet = ({ name }: Piece): boolean => /^(declare-|define-|assert|set-info$|set-logic$|push$|pop$)/.test(name);

/** After an error Z3 could take it for a command, and change a global parameter unseen. */
function hasNestedOption({ text }: Piece): boolean {
  if (!text.includes('set-option')) return false;
  const lexer = new Lexer(text, 1);
  for (let previous = 'end', kind = lexer.next(); kind !== 'end'; previous = kind, kind = lexer.next())
    if (previous === 'open' && lexer.name() === 'set-option') return true;
  return false;
}

/** Runs a script as its text arrives. */
export class Runner {
  readonly checks: CheckReport[] = [];
  failed = false;
  hasEnded = false;
  private readonly stream = new CommandStream();
  private readonly interpreter: Interpreter;
  private readonly names = new LogicNames();
  private readonly sorts = new SortScope();

  constructor(
    private readonly settings: RunnerSettings,
    private readonly operation: Operation,
  ) {
    const { backend, backendOptions, verify, checkTimeout, onProgress } = settings;
    if (chooseBackends(settings)) {
      const { StandardInterpreter }: typeof import('./standard/interpreter') = require('./standard/interpreter');
      this.interpreter = new StandardInterpreter({ backend, backendOptions, verify }, checkTimeout, onProgress);
    } else {
      this.interpreter = new Z3Interpreter(checkTimeout, settings.sharesProcess);
    }
  }

  /** Runs the commands that the text completes. Once the operation is stopped, checks answer `unknown` and nothing else runs. */
  async feed(text: string, isLast: boolean): Promise<void> {
    let quiet: Piece[] = [];
    for (const piece of this.stream.push(text, isLast)) {
      const problem = this.problemIn(piece);
      const waits = isQuiet(piece) && !problem && !this.endsAtError;
      if (waits && quiet.push(piece) < MAX_BATCH) continue;
      await this.run(quiet);
      quiet = [];
      if (this.hasEnded) return;
      if (waits) continue;
      if (problem) this.accept(errorReply(piece, problem));
      else if (isCheck(piece)) await this.check(piece);
      else await this.run([piece]);
      this.hasEnded ||= piece.name === 'exit';
    }
    await this.run(quiet);
  }

  /** What a command of our own prints. The script does not notice. */
  async ask(command: string): Promise<string> {
    if (this.operation.stopped) return '';
    const { output } = await this.interpreter.run(new CommandStream().push(command, true), this.operation);
    return this.names.restore(output);
  }

  close(): void {
    this.interpreter.close();
  }

  private get endsAtError(): boolean {
    return this.interpreter.options.get('error_behavior') === 'immediate-exit';
  }

  /** Two names that differ only in such bytes would become one. */
  private problemIn({ text, name }: Piece): string | undefined {
    if (text.includes('\0')) return 'unexpected character U+0000';
    if (!this.settings.damaged || name === 'set-info' || !text.includes('\ufffd')) return undefined;
    const lexer = new Lexer(text);
    while (lexer.next() !== 'end') if (lexer.name().includes('\ufffd')) return NOT_UTF8;
    return undefined;
  }

  private async run(pieces: readonly Piece[]): Promise<string> {
    const { operation, names } = this;
    if (pieces.length === 0 || this.hasEnded || !(await mayGoOn(operation))) return '';
    const reply = await this.runGuarded(pieces.map((piece) => names.mark(piece)));
    if (operation.stopped) return '';
    const output = pieces[0]?.name === 'echo' ? reply.output : names.restore(reply.output);
    this.accept({ ...reply, output });
    return output;
  }

  /** A command that could end the process is an error, and the others still run. */
  private async runGuarded(pieces: readonly Piece[]): Promise<Reply> {
    let [reply, from] = [SILENCE, 0];
    const runUpTo = async (end: number): Promise<void> => {
      if (end > from) reply = joined(reply, await this.interpreter.run(pieces.slice(from, end), this.operation));
      from = end + 1;
    };
    for (const [i, piece] of pieces.entries()) {
      const hazard = this.hazardIn(piece);
      if (hazard === undefined) continue;
      await runUpTo(i);
      reply = joined(reply, errorReply(piece, hazard));
    }
    await runUpTo(pieces.length);
    return reply;
  }

  private hazardIn(piece: Piece): string | undefined {
    if (hasNestedOption(piece)) return 'set-option cannot be used inside another command';
    if (piece.name === 'set-option' && isKeptFromZ3(optionIn(piece))) return undefined;
    // No interpreter hands this logic to a solver.
    if (piece.name === 'set-logic' && argumentsOf(piece).join() === FRAGILE_LOGIC) return undefined;
    try {
      refuseExits(new Source(piece.text), [], this.sorts);
      return undefined;
    } catch (error) {
      if (error instanceof Z3Error) return error.message;
      throw error;
    }
  }

  private accept({ output, failed }: Reply): void {
    this.failed ||= failed;
    this.hasEnded ||= failed && this.endsAtError;
    if (output === '') return;
    const channel = this.interpreter.options.get('regular_output_channel') || 'stdout';
    if (channel === 'stdout') this.settings.print(output);
    else if (channel === 'stderr') process.stderr.write(output);
    else if (channel !== '/dev/null') appendFileSync(channel, output);
  }

  private async check(piece: Piece): Promise<void> {
    // Other backends run on a `Solver`, which tells of its own checks.
    const watch = this.interpreter instanceof Z3Interpreter && !this.operation.stopped ? CheckWatch.start() : undefined;
    watch?.begin();
    const output = await this.run([piece]);
    const { stopped } = this.operation;
    if (stopped) this.accept({ output: 'unknown\n', failed: false });
    const answer = (/^(sat|unsat|unknown)$/m.exec(output)?.[0] ?? 'unknown') as CheckSatResult;
    const report: CheckReport = answer === 'unknown' ? { answer } : { answer, backend: this.interpreter.answeredBy() };
    this.checks.push(report);
    if (stopped) report.reason = stopped;
    else if (this.settings.details) await this.addDetails(report, output);
    watch?.end(report);
  }

  private async addDetails(report: CheckReport, output: string): Promise<void> {
    const { answer } = report;
    const question = { sat: '(get-model)', unsat: '(get-unsat-core)', unknown: '(get-info :reason-unknown)' }[answer];
    const [statistics = '', found = ''] = (await this.ask(`(get-info :all-statistics)(echo "--")${question}`)).split(
      /^"?--"?\n(.*)/ms,
    );
    report.statistics = readStatistics(statistics);
    if (answer === 'sat') report.model = readModel(found);
    else if (answer === 'unsat') report.core = readList(found);
    else
      report.reason =
        /^\(error "(?:line \d+ column \d+: )?(.*)"\)$/m.exec(output)?.[1] ??
        readList(found)[1]?.replace(/^"|"$/g, '') ??
        '';
  }
}
