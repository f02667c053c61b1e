/** The commands that run scripts: the default one, and `check`. */
import { StringDecoder } from 'node:string_decoder';
import type { CheckReport } from '../interpreter/results';
import { runSource } from '../interpreter/run-script';
import { Runner } from '../interpreter/runner';
import { Operation } from '../lanes/operation';
import { noteChoice } from '../low-level/parameter-choices';
import { loadZ3, Z3 } from '../low-level/z3';
import { isDimacs, readDimacs } from '../smtlib/syntax/dimacs';
import { decodeSource, STANDARD_INPUT } from '../smtlib/syntax/files';
import { isQuestion } from '../smtlib/syntax/script';
import { Source } from '../smtlib/syntax/source';
import { CommandStream } from '../smtlib/syntax/stream';
import { eraseLine, onProgress, withLiveLine } from './live-line';
import { type CommonOptions, Exit, forEachSource, print, type Report, reportOn, settingsOf, signal } from './run';

export interface ScriptFlags extends CommonOptions {
  /** Seconds for everything. */
  timeLimit?: number;
  statistics?: boolean;
  model?: boolean;
  z3Version?: boolean;
  set?: string[];
}

/** Text on standard input that starts like this is a script, and is run as it arrives. */
const scriptStart = /^\ufeff?\s*[(;]/;

/** The live line must not show while it waits for input, which someone may be typing. */
const feed = (runner: Runner, text: string, isLast: boolean): Promise<void> =>
  withLiveLine('', () => runner.feed(text, isLast));

class ScriptRun {
  private output = '';
  private readonly operation = new Operation({ signal });

  constructor(private readonly flags: ScriptFlags) {}

  private get settings() {
    const { flags } = this;
    const show = (text: string): void => {
      if (flags.json) this.output += text;
      else if (!signal.aborted) print(text);
    };
    return {
      ...settingsOf(flags),
      checkTimeout: flags.timeout,
      details: flags.json === true || flags.log !== undefined,
      print: show,
      onProgress,
    };
  }

  async source(source: Source): Promise<Report> {
    return this.report(await runSource(source, this.settings, this.operation, (runner) => this.finish(runner)));
  }

  async standardInput(see: (text: string) => void): Promise<Report> {
    signal.addEventListener('abort', () => process.stdin.destroy(signal.reason));
    const [decoder, chunks] = [new StringDecoder('utf8'), [] as Buffer[]];
    let [runner, head]: [Runner | undefined, string] = [undefined, ''];
    try {
      for await (const chunk of process.stdin) {
        let text = decoder.write(chunk);
        if (!runner) {
          chunks.push(chunk);
          if (head.trim() === '') head += text;
          if (!scriptStart.test(head) || head.includes('\0')) continue;
          runner = new Runner({ ...this.settings, damaged: true }, this.operation);
          text = head.replace(/^\ufeff/, '');
        }
        see(text);
        await feed(runner, text, false);
        if (runner.hasEnded) break;
      }
      if (runner) {
        await feed(runner, decoder.end(), true);
        await this.finish(runner);
        return this.report(runner);
      }
    } finally {
      runner?.close();
    }
    const source =
      chunks.length > 0 ? decodeSource(Buffer.concat(chunks), STANDARD_INPUT).normalized() : new Source('');
    see(source.text);
    return withLiveLine('', () => this.source(source));
  }

  private async finish(runner: Runner): Promise<void> {
    const { print: show } = this.settings;
    if (this.flags.statistics) show(await runner.ask('(get-info :all-statistics)'));
    const model = this.flags.model && runner.checks.at(-1)?.answer === 'sat' ? await runner.ask('(get-model)') : '';
    if (!model.startsWith('(error')) show(model);
  }

  private report({ checks, failed }: { checks: CheckReport[]; failed: boolean }): Report {
    this.operation.end();
    signal.throwIfAborted();
    const { backend, statistics } = checks.at(-1) ?? {};
    const result = checks.map(({ answer }) => answer);
    return {
      exit: failed ? Exit.badInput : Exit.done,
      result,
      text: '',
      details: { output: this.output, checks },
      backend,
      statistics,
    };
  }
}

function giveUp(): void {
  eraseLine();
  process.stdout.write('timeout\n', () => process.exit(Exit.done));
}

export async function runScripts(files: string[], flags: ScriptFlags): Promise<number> {
  loadZ3();
  if (flags.z3Version) {
    print(`Z3 version ${Object.values(Z3.get_version()).slice(0, 3).join('.')} - 64 bit\n`);
    return Exit.done;
  }
  for (const setting of flags.set ?? []) {
    const parts = setting.split(/=(.*)/s, 2) as [string, string];
    Z3.global_param_set(...parts);
    noteChoice(...parts);
  }
  if (flags.timeLimit) setTimeout(giveUp, flags.timeLimit * 1000).unref();
  let worst: number = Exit.done;
  for (const file of files.length > 0 ? files : ['-']) {
    const run = new ScriptRun(flags);
    const exit =
      file === '-'
        ? reportOn('run', file, flags, (see) => run.standardInput(see))
        : forEachSource('run', [file], flags, (source) => run.source(source));
    worst = Math.max(worst, await exit);
  }
  return worst;
}

/** Runs a script without its questions, so that Z3 reports every error of syntax or sorts, and solves nothing. */
export async function check(source: Source): Promise<Report> {
  if (isDimacs(source)) readDimacs(source);
  const blank = (text: string): string => text.replace(/[^\n]/g, ' ');
  const pieces = isDimacs(source) ? [] : new CommandStream().push(source.text, true);
  const text = pieces
    .map(
      ({ gap, name, text }) =>
        gap + (isQuestion(name) && name !== 'exit' && name !== 'declare-tactic' ? blank(text) : text),
    )
    .join('');
  const operation = new Operation({ signal });
  const { output } = await runSource(new Source(text, source.file, source.damaged), { details: false }, operation);
  operation.end();
  signal.throwIfAborted();
  const errors = Array.from(
    output.matchAll(/^\(error "((?:[^"\\]|\\.)*)"\)$|^unsupported$/gms),
    ([, message]) => message?.trim() ?? 'an unsupported command or logic',
  );
  const lines = errors.map((message) => `${source.file}: ${message}\n`);
  return {
    exit: errors.length > 0 ? Exit.badInput : Exit.done,
    result: errors.length > 0 ? 'error' : 'ok',
    text: lines.join('') || 'ok\n',
    details: { errors },
  };
}
