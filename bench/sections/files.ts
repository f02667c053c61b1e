/** Whole SMT-LIB files, against z3-solver and the z3 executable. */
import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { plot } from '../chart';
import { column, eachRound, type Figures, folders, inputFiles, native, node, z3 } from '../harness';
import { duration, geometricMean, printTable, ratios, spread } from '../report';

interface Outcome {
  answer: string;
  micros: number;
}

const CAP_MS = 20_000;

function runExecutable(file: string): Outcome {
  const start = performance.now();
  const { stdout } = spawnSync(z3.executable, [file], { encoding: 'utf8', timeout: CAP_MS, killSignal: 'SIGKILL' });
  return { answer: /^(sat|unsat)$/m.exec(stdout)?.[0] ?? 'unknown', micros: (performance.now() - start) * 1000 };
}

/** Whoever gives no answer is charged the cap. */
function compare(file: string, ...options: string[]): Figures {
  const executable = runExecutable(file);
  const ours = node<Outcome>('file.ts', native, file, `${CAP_MS}`, ...options) as Outcome;
  if (ours.answer !== executable.answer && ours.answer !== 'unknown' && executable.answer !== 'unknown')
    throw new Error(`${file}: z3-native says ${ours.answer}, the executable ${executable.answer}`);
  const charged = ({ answer, micros }: Outcome): number => (answer === 'unknown' ? CAP_MS * 1000 : micros);
  return { executable: charged(executable), ours: charged(ours) };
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
  const byFile = report(
    inputFiles(folders.slice(0, 1)),
    (file) => ({ ...compare(file), wasm: node<Outcome>('file.ts', 'z3-solver', file).micros ?? Number.NaN }),
    { 'z3-native': 'ours', 'z3-solver': 'wasm', 'z3 executable': 'executable' },
    { 'times faster than z3-solver': ['wasm', 'ours'], 'time relative to the executable': ['ours', 'executable'] },
  );
  plot('SMT-LIB files on Z3', overall(byFile, 'wasm', 'ours'));
}

/** With whichever backends are installed. */
export function auto(): void {
  report(
    inputFiles(folders),
    (file) => compare(file, 'auto'),
    { "`'auto'`": 'ours', 'z3 executable': 'executable' },
    { 'times faster than the executable': ['executable', 'ours'] },
  );
}
