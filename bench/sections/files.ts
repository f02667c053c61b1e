/** Whole SMT-LIB files, against z3-solver and the z3 executable. */
import { spawnSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { run } from '../../scripts/lib/project';
import { plot } from '../chart';
import {
  column,
  eachRound,
  type Figures,
  folders,
  inputFiles,
  native,
  node,
  scratch,
  workload,
  written,
  z3,
} from '../harness';
import { warmUps } from '../problems';
import { duration, geometricMean, printTable, ratios, spread } from '../report';

interface Outcome {
  answer: string;
  micros: number;
}

const CAP_MS = 20_000;

function runExecutable(file: string, env: object = {}): Outcome {
  const start = performance.now();
  const { stdout } = spawnSync(z3.executable, [file], {
    encoding: 'utf8',
    timeout: CAP_MS,
    killSignal: 'SIGKILL',
    env: { ...process.env, ...env },
  });
  return { answer: /^(sat|unsat)$/m.exec(stdout)?.[0] ?? 'unknown', micros: (performance.now() - start) * 1000 };
}

/** `first` is a process's first file, and `later` one after some others. Whoever gives no answer is charged the cap. */
function compare(file: string, backend: string): Figures {
  const executable = runExecutable(file);
  const [first, later] = [[], written(warmUps)].map(
    (before) => node<Outcome>('file.cjs', native, file, `${CAP_MS}`, backend, ...before) as Outcome,
  ) as [Outcome, Outcome];
  const answers = [executable, first, later].map(({ answer }) => answer);
  if (answers.includes('sat') && answers.includes('unsat')) throw new Error(`${file}: the answers are ${answers}`);
  const charged = ({ answer, micros }: Outcome): number => (answer === 'unknown' ? CAP_MS * 1000 : micros);
  return { executable: charged(executable), first: charged(first), later: charged(later) };
}

/** A ratio's geometric mean over the files, for each round. `byFile` has each file's rounds. */
function overall(byFile: Figures[][], top: string, bottom: string): number[] {
  return (byFile[0] ?? []).map((_, i) => {
    const inRound = byFile.map((samples) => samples[i] ?? {});
    return geometricMean(ratios(column(inRound, top), column(inRound, bottom)));
  });
}

function report(
  paths: string[],
  take: (file: string) => Figures,
  times: Record<string, string>,
  quotients: Record<string, [top: string, bottom: string]>,
): Figures[][] {
  const byFile = paths.map((file) => eachRound(() => take(file)));
  const pairs = Object.values(quotients);
  const rows = byFile.map((samples, i) => [
    basename(paths[i] ?? '').slice(0, 48),
    ...Object.values(times).map((key) => duration(column(samples, key).filter(Number.isFinite))),
    ...pairs.map(([top, bottom]) => spread(ratios(column(samples, top), column(samples, bottom)))),
  ]);
  const means = pairs.map((pair) => spread(overall(byFile, ...pair)));
  printTable(
    ['file', ...Object.keys(times), ...Object.keys(quotients)],
    [...rows, ['geometric mean', ...Object.keys(times).map(() => ''), ...means]],
  );
  return byFile;
}

/** On Z3. It takes the first folder only, so that the others can hold files too slow for z3-solver. */
export function files(): void {
  const idleThread = join(scratch, 'idle-thread.so');
  run('cc', ['-O2', '-shared', '-fPIC', '-pthread', workload('idle-thread.c'), '-o', idleThread]);
  const byFile = report(
    inputFiles(folders.slice(0, 1)),
    (file) => ({
      ...compare(file, 'z3'),
      threaded: runExecutable(file, { LD_PRELOAD: idleThread }).micros,
      wasm: node<Outcome>('file.cjs', 'z3-solver', file).micros ?? Number.NaN,
    }),
    { 'z3-native': 'first', 'z3-solver': 'wasm', 'z3 executable': 'executable' },
    {
      'times faster than z3-solver': ['wasm', 'first'],
      'time relative to the executable': ['first', 'executable'],
      'in a warm process': ['later', 'executable'],
      "the executable's own, with an idle thread": ['threaded', 'executable'],
    },
  );
  plot('SMT-LIB files on Z3', overall(byFile, 'wasm', 'first'));
}

/** With whichever backends are installed. */
export function auto(): void {
  report(
    inputFiles(folders),
    (file) => compare(file, 'auto'),
    { "`'auto'`": 'first', 'z3 executable': 'executable' },
    { 'times faster than the executable': ['executable', 'first'], 'in a warm process': ['executable', 'later'] },
  );
}
