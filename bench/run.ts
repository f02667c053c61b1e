// npm run bench -- [folder of .smt2 files] [--rounds N] [--only SECTION] [--package PATH]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { root, run } from '../scripts/lib/project';
import { z3Release, z3Version } from '../scripts/lib/z3-release';
import { problems } from './problems';
import { duration, geometricMean, median, printTable, ratios, round, spread } from './report';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, only: { type: 'string' }, package: { type: 'string' } },
});

const rounds = Array.from({ length: Number(flags.rounds) });
const native = flags.package ? resolve(flags.package) : root;
const scratch = mkdtempSync(join(tmpdir(), 'z3-native-bench-'));
const z3 = z3Release();
const TIME_LIMIT = 120_000;
const SOAK_TIME_LIMIT = 1_800_000;

type Figures = Record<string, number>;

/** Each measurement has a process of its own. Only z3-solver may fail, which leaves its cell empty. */
function figures<Result = Figures>(command: string, args: string[]): Partial<Result> {
  const env = { ...process.env, LD_LIBRARY_PATH: scratch };
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd: root,
    encoding: 'utf8',
    timeout: args.some((arg) => arg.endsWith('soak.ts')) ? SOAK_TIME_LIMIT : TIME_LIMIT,
    env,
  });
  if (status === 0) return JSON.parse(stdout.trim().split('\n').at(-1) ?? '');
  if (args.includes('z3-solver')) return {};
  throw new Error(`${command} ${args.join(' ')} failed:\n${stderr}`);
}

function node<Result = Figures>(script: string, ...args: string[]): Partial<Result> {
  const loader = script.endsWith('.ts') ? ['--require', 'tsx/cjs'] : [];
  return figures<Result>(process.execPath, [...loader, join(__dirname, script), ...args]);
}

const column = (samples: readonly Partial<Figures>[], key: string): number[] =>
  samples.map((sample) => sample[key] ?? Number.NaN);

function micro(): void {
  const baseline = join(scratch, 'baseline');
  symlinkSync(z3.library, join(scratch, `libz3.so.${z3Version.split('.').slice(0, 2).join('.')}`));
  run('cc', ['-O2', '-I', z3.headers, join(__dirname, 'baseline.c'), z3.library, '-o', baseline]);
  const contestant = (name: string) => ({ ...node('load.cjs', name), ...node('micro.ts', name) });
  const samples = rounds.map(() => ({
    ours: contestant(native),
    wasm: contestant('z3-solver'),
    c: figures(baseline, []),
  }));
  const labels = {
    load: 'load to first answer',
    getter: 'low-level getter',
    lowTerm: 'low-level new term',
    highTerm: 'high-level new term',
    newSolver: 'new solver, tiny check, read model',
    incremental: 'push, check, read model, pop',
    incrementalSync: 'the same with `checkSync`',
    values: 'read one of 10,000 model values',
  };
  printTable(
    ['work', 'z3-native', 'z3-solver', 'C', 'times faster than z3-solver', 'time relative to C'],
    Object.entries(labels).map(([key, label]) => {
      const [ours = [], wasm = [], c = []] = (['ours', 'wasm', 'c'] as const).map((who) =>
        column(
          samples.map((sample) => sample[who]),
          key,
        ),
      );
      return [
        label,
        duration(ours),
        duration(wasm.filter(Number.isFinite)),
        duration(c),
        spread(ratios(wasm, ours)),
        spread(ratios(ours, c)),
      ];
    }),
  );
}

function parallel(): void {
  const samples = rounds.map(() => node('parallel.ts', native));
  printTable(
    ['two checks in one context', 'result'],
    [
      ['speed over running them in turn', spread(column(samples, 'speedup'))],
      ['cores kept busy', spread(column(samples, 'cores'), '')],
      ['longest gap of a 5 ms timer that builds terms', spread(column(samples, 'stall'), ' ms')],
    ],
  );
}

function cancel(): void {
  const samples = rounds.map(() => node('cancel.ts', native));
  const labels = { before: 'before the job starts', queued: 'while it is queued', during: 'while it runs' };
  printTable(
    ['a timeout, signal or interrupt', 'longest wait for the check to end'],
    Object.entries(labels).map(([key, label]) => [label, spread(column(samples, key), ' ms')]),
  );
}

function scaling(): void {
  const sizes = { terms: 100_000, incremental: 500 };
  printTable(
    ['workload', 'sizes', 'time', 'growth in time', 'memory', 'growth in memory'],
    Object.entries(sizes).map(([workload, size]) => {
      const samples = [size, 10 * size].map((each) =>
        rounds.map(() => node('scaling.ts', native, workload, `${each}`)),
      );
      const [time, memory] = ['micros', 'megabytes'].map((key) => samples.map((sample) => column(sample, key)));
      const growth = ([small = [], large = []]: number[][] = []): string => spread(ratios(large, small));
      const megabytes = memory?.map((values) => `${round(median(values))} MB`);
      return [
        workload,
        `${size}, ${10 * size}`,
        `${time?.map(duration).join(', ')}`,
        growth(time),
        `${megabytes?.join(', ')}`,
        growth(memory),
      ];
    }),
  );
}

function soak(): void {
  const runs = { '100,000 on one context': ['shared', '100000'], '5,000 with a context each': ['each', '5000'] };
  printTable(
    ['requests', 'peak RSS in each tenth, MB', 'time'],
    Object.entries(runs).map(([label, args]) => {
      const { peaks = [], seconds = 0 } = node<{ peaks: number[]; seconds: number }>('soak.ts', native, ...args);
      return [label, peaks.join(' '), `${round(seconds)} s`];
    }),
  );
}

function inputFiles(): string[] {
  const [folder] = positionals;
  if (folder) {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.smt2'));
    if (names.length === 0) throw new Error(`${folder} has no .smt2 files`);
    return names.sort().map((name) => resolve(folder, name));
  }
  return Object.entries(problems).map(([name, text]) => {
    writeFileSync(join(scratch, `${name}.smt2`), text);
    return join(scratch, `${name}.smt2`);
  });
}

function solveFile(file: string): Figures {
  const start = performance.now();
  const { stdout } = spawnSync(z3.executable, [file], { encoding: 'utf8', timeout: TIME_LIMIT });
  const executable = (performance.now() - start) * 1000;
  const expected = /^(sat|unsat|unknown)$/m.exec(stdout)?.[0];
  const [ours, wasm] = [native, 'z3-solver'].map((name) =>
    node<{ answer: string; micros: number }>('file.ts', name, file),
  );
  if (ours?.answer !== expected) throw new Error(`${file}: z3-native says ${ours?.answer}, the executable ${expected}`);
  return { executable, ours: ours?.micros ?? Number.NaN, wasm: wasm?.micros ?? Number.NaN };
}

function files(): void {
  const results = inputFiles().map((file) => {
    const samples = rounds.map(() => solveFile(file));
    return {
      file,
      ours: column(samples, 'ours'),
      wasm: column(samples, 'wasm'),
      executable: column(samples, 'executable'),
    };
  });
  type Who = 'ours' | 'wasm' | 'executable';
  const overall = (top: Who, bottom: Who): string =>
    spread(
      rounds.map((_, i) =>
        geometricMean(
          ratios(
            results.map((r) => r[top][i] as number),
            results.map((r) => r[bottom][i] as number),
          ),
        ),
      ),
    );
  printTable(
    [
      'file',
      'z3-native',
      'z3-solver',
      'z3 executable',
      'times faster than z3-solver',
      'time relative to the executable',
    ],
    [
      ...results.map(({ file, ours, wasm, executable }) => [
        ...[basename(file).slice(0, 48), duration(ours), duration(wasm.filter(Number.isFinite)), duration(executable)],
        ...[spread(ratios(wasm, ours)), spread(ratios(ours, executable))],
      ]),
      ['geometric mean', '', '', '', overall('wasm', 'ours'), overall('ours', 'executable')],
    ],
  );
}

try {
  console.log(`Z3 ${z3Version}, Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
  console.log(`Medians of ${rounds.length} rounds; in brackets, the least and greatest ratio.\n`);
  const sections: Record<string, () => void> = { micro, parallel, files, cancel, scaling, soak };
  for (const name of flags.only?.split(',') ?? ['micro', 'parallel', 'files']) {
    const section = sections[name];
    if (!section) throw new Error(`--only takes ${Object.keys(sections).join(', ')}`);
    section();
  }
} finally {
  rmSync(scratch, { recursive: true });
}
