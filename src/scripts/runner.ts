import { appendFileSync } from 'node:fs';
import { type BackendSettings, chooseBackends } from '../solving/backend-choice';
import type { CheckSatResult } from '../solving/findings';
import type { Operation } from '../solving/operation';
import { NOT_UTF8 } from '../text/commands';
import { Lexer } from '../text/lexer';
import { isCheck } from '../text/script';
import { CommandStream, type Piece } from '../text/stream';
import { argumentsOf, errorReply, type Interpreter, type Reply } from './interpreter';
import { readList, readModel, readStatistics } from './outputs';
import type { CheckReport } from './results';
import { Z3Interpreter } from './z3-interpreter';

export interface RunnerSettings extends BackendSettings {
  /** Milliseconds for each check. */
  readonly checkTimeout?: number;
  /** Whether each check's model, core and statistics are wanted. */
  readonly details: boolean;
  /** Whether U+FFFD in the text stands for bytes that were not UTF-8. */
  readonly damaged: boolean;
  print(output: string): void;
}

/** They print nothing that a reader waits for, and are quick, so many run at once. */
const isQuiet = ({ name }: Piece): boolean => /^(declare-|define-|assert|set-info$|set-logic$|push$|pop$)/.test(name);

/** Runs a script as its text arrives. */
export class Runner {
  readonly checks: CheckReport[] = [];
  failed = false;
  hasEnded = false;
  private readonly stream = new CommandStream();
  private readonly interpreter: Interpreter;
  private endsAtError = false;
  private channel = 'stdout';

  constructor(
    private readonly settings: RunnerSettings,
    private readonly operation: Operation,
  ) {
    const { backend, backendOptions, verify, checkTimeout } = settings;
    if (chooseBackends(settings)) {
      const { StandardInterpreter }: typeof import('./standard-interpreter') = require('./standard-interpreter');
      this.interpreter = new StandardInterpreter({ backend, backendOptions, verify }, checkTimeout);
    } else {
      this.interpreter = new Z3Interpreter(checkTimeout);
    }
  }

  /** Runs the commands that the text completes. Once the operation is stopped, checks answer `unknown` and nothing else runs. */
  async feed(text: string, isLast: boolean): Promise<void> {
    let quiet: Piece[] = [];
    for (const piece of this.stream.push(text, isLast)) {
      const problem = this.problemIn(piece);
      if (isQuiet(piece) && !problem && !this.endsAtError) {
        quiet.push(piece);
        continue;
      }
      await this.run(quiet);
      quiet = [];
      if (this.hasEnded) return;
      if (problem) this.accept(errorReply(piece, problem));
      else if (isCheck(piece)) await this.check(piece);
      else await this.command(piece);
    }
    await this.run(quiet);
  }

  /** What a command of our own prints. The script does not notice. */
  async ask(command: string): Promise<string> {
    if (this.operation.stopped) return '';
    return (await this.interpreter.run(new CommandStream().push(command, true), this.operation)).output;
  }

  close(): void {
    this.interpreter.close();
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
    if (pieces.length === 0 || this.hasEnded || this.operation.stopped) return '';
    const reply = await this.interpreter.run(pieces, this.operation);
    if (this.operation.stopped) return '';
    this.accept(reply);
    return reply.output;
  }

  private accept({ output, failed }: Reply): void {
    this.failed ||= failed;
    this.hasEnded ||= failed && this.endsAtError;
    if (output === '') return;
    if (this.channel === 'stdout') this.settings.print(output);
    else if (this.channel === 'stderr') process.stderr.write(output);
    else appendFileSync(this.channel, output);
  }

  private async command(piece: Piece): Promise<void> {
    const [option, value = ''] = piece.name === 'set-option' ? argumentsOf(piece) : [];
    if (option === ':regular-output-channel') this.channel = value.slice(1, -1) || 'stdout';
    if (option === ':error-behavior') this.endsAtError = value === 'immediate-exit';
    await this.run([piece]);
    this.hasEnded ||= piece.name === 'exit';
  }

  private async check(piece: Piece): Promise<void> {
    const output = await this.run([piece]);
    const { stopped } = this.operation;
    if (stopped) this.accept({ output: 'unknown\n', failed: false });
    const answer = (/^(sat|unsat|unknown)$/m.exec(output)?.[0] ?? 'unknown') as CheckSatResult;
    const report: CheckReport = answer === 'unknown' ? { answer } : { answer, backend: this.interpreter.answeredBy() };
    this.checks.push(report);
    if (stopped) report.reason = stopped;
    if (stopped || !this.settings.details) return;
    const question = { sat: '(get-model)', unsat: '(get-unsat-core)', unknown: '(get-info :reason-unknown)' }[answer];
    const [statistics = '', found = ''] = (await this.ask(`(get-info :all-statistics)(echo "|")${question}`)).split(
      /^"?\|"?\n(.*)/ms,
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
