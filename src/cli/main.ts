/** The `z3-native` command. */
import { Argument, Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { backendNames, descriptorOf, libraryNames } from '../engines/registry/descriptors';
import type { Backend } from '../search/backend-choice';
import { bench } from './bench';
import { explain, inContext, optimize, type ProblemCommand, prove, simplify, solve } from './problems';
import { type CommonOptions, Exit, exitFor, forEachSource, interrupt } from './run';
import { check, runScripts } from './scripts';
import { doctor, installBackends, version } from './setup';
import { serveQueue } from './worker';
import { translateZ3Flags } from './z3-flags';

const AFTERWORD = `
The z3 executable's flags work too: -in, -smt2, -dimacs, -T:SECONDS, -t:MS, -st, -model, -version, key=value.

Examples:
  z3-native problem.smt2                     run a script
  z3-native -in                              answer commands over a pipe
  z3-native explain problem.smt2             show a model, or the assertions that conflict
  z3-native solve --backend auto hard.smt2   race the installed solvers

Exit codes: 0 done, 1 bad input, 2 bad usage, 3 unknown, 4 claim refuted, 5 failure, 130 interrupted.`;

function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (!/^\d{1,9}$/.test(text) || Number(text) < least)
      throw new InvalidArgumentError(`Expected a whole number from ${least}.`);
    return Number(text);
  };
}

/** As for z3, 0 is no limit. */
const limit = (text: string): number => wholeNumber(0)(text) || Infinity;

function backendOf(text: string): Backend {
  const names = text.split(',');
  if (text !== 'auto' && !names.every((name) => backendNames.some((known) => known === name)))
    throw new InvalidArgumentError(`Expected auto, or some of ${backendNames.join(', ')} with commas between.`);
  return (names.length === 1 ? text : names) as Backend;
}

function withReports(command: Command): Command {
  return command
    .argument('[files...]', 'SMT-LIB or DIMACS files; standard input by default, or for -')
    .option('--json', 'print one line of JSON for each file')
    .option('--log <file>', 'append one line of JSON for each file: hash, result, time, statistics');
}

function withLimit(command: Command): Command {
  return withReports(command).option('--timeout <ms>', 'time for each check', limit);
}

function withBackends(command: Command, listMeans = 'a list races'): Command {
  return withLimit(command)
    .option('--backend <names>', `${backendNames.join(', ')} or auto; ${listMeans}`, backendOf)
    .option('--verify', "have Z3 check other solvers' models, as it does by default")
    .option('--no-verify', "do not have Z3 check other solvers' models");
}

function buildProgram(finish: (exit: number) => void): Command {
  const program = new Command('z3-native')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/(rediss?:\/\/).*@/g, '$1***@')) })
    .showHelpAfterError('(--help lists the options)');
  const onProblems = <Options extends CommonOptions>(command: Command, work: ProblemCommand<Options>): Command =>
    command.action(async (files, options) =>
      finish(await forEachSource(command.name(), files, options, inContext(work, options))),
    );
  const named = (name: string, description: string): Command => program.command(name).description(description);

  withBackends(program)
    .description('Runs SMT-LIB scripts as the z3 executable does, on Z3 or another solver.')
    .option('--time-limit <seconds>', 'print "timeout" and exit after this long', wholeNumber(0))
    .option('--statistics', 'print statistics at the end')
    .option('--model', 'print the model at the end')
    .option('--set <key=value>', 'set a global parameter of Z3', (setting, earlier: string[] = []) => [
      ...earlier,
      setting,
    ])
    .option('--z3-version', "print Z3's version as z3 does")
    .addHelpText('after', AFTERWORD)
    .action(async (files, options) => finish(await runScripts(files, options)));

  onProblems(withBackends(named('solve', 'find a model of the assertions')), solve);
  onProblems(withBackends(named('prove', 'prove the last assertion from the others, or give a counterexample')), prove);
  onProblems(withBackends(named('optimize', 'find the best model for minimize, maximize and assert-soft')), optimize);
  onProblems(
    withLimit(
      named('simplify', 'apply tactics, and print a script that is satisfiable if and only if this one is'),
    ).option('--tactics <names>', "Z3's tactics, with commas between", (text) => text.split(','), ['simplify']),
    simplify,
  );
  withReports(named('check', 'check syntax and sorts, without solving')).action(async (files, options) =>
    finish(await forEachSource('check', files, options, check)),
  );
  onProblems(
    withBackends(named('explain', 'show the model, the assertions that conflict, or why the answer is unknown')),
    explain,
  );
  onProblems(
    withBackends(named('bench', 'time the installed solvers'), 'a list is compared').option(
      '--runs <count>',
      'runs of each',
      wholeNumber(1),
      5,
    ),
    bench,
  );
  const restricted = libraryNames.map(descriptorOf).filter(({ needsAcceptance }) => needsAcceptance);
  const restrictions = restricted.map(({ title, licence }) => `${title} is ${licence}`);
  named('install', "fetch a solver into the user's cache, with pip or mvn")
    .addArgument(new Argument('<names...>').choices(libraryNames))
    .option('--accept-licence', ['accept its licence', ...restrictions].join('; '))
    .option('--json', 'print JSON')
    .action(async (names, options) => finish(await installBackends(names, options)));
  named('doctor', 'show what is loaded from where, and try each solver')
    .option('--json', 'print JSON')
    .action(async (options) => finish(await doctor(options)));
  named('worker', "run a SolverQueue's jobs")
    .addOption(
      new Option('--redis <url>', 'such as redis://127.0.0.1:6379').env('Z3_NATIVE_REDIS').makeOptionMandatory(),
    )
    .option('--name <queue>', 'the queue', 'z3-native')
    .option('--size <count>', 'jobs at once; by default one for each core', wholeNumber(1))
    .option('--memory <MB>', 'memory for each job', wholeNumber(64), 1024)
    .option('--stall-timeout <ms>', 'silence after which other workers take its jobs', wholeNumber(200), 15_000)
    .action(async ({ memory, ...options }) => finish(await serveQueue({ ...options, memoryMB: memory })));
  return program;
}

export async function main(): Promise<void> {
  process.stdout.on('error', ({ code }: NodeJS.ErrnoException) =>
    process.exit(code === 'EPIPE' ? Exit.pipeClosed : Exit.failure),
  );
  // A second Ctrl-C ends the process whatever it is doing.
  process.once('SIGINT', interrupt);
  const args = process.argv.slice(2);
  const program = buildProgram((exit) => {
    process.exitCode = exit;
  });
  try {
    await program.parseAsync(args.length === 0 && process.stdin.isTTY ? ['--help'] : translateZ3Flags(args), {
      from: 'user',
    });
  } catch (error) {
    if (!(error instanceof CommanderError)) process.stderr.write(`z3-native: ${(error as Error).message}\n`);
    process.exitCode = error instanceof CommanderError ? error.exitCode && Exit.badUsage : exitFor(error);
  }
  // Neither an open standard input nor a lost connection may keep it waiting.
  process.stdout.write('', () => process.exit());
}
