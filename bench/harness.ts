/** The command line, and the processes that take measurements. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { root } from '../scripts/lib/project';
import { z3Release } from '../scripts/lib/z3-release';
import { problems } from './problems';

export const { values: flags, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string' },
    only: { type: 'string' },
    package: { type: 'string' },
    chart: { type: 'string' },
    cap: { type: 'string', default: '20' },
    set: { type: 'string' },
  },
});

export const native = flags.package ? resolve(flags.package) : root;
export const z3 = z3Release();
export const scratch = mkdtempSync(join(tmpdir(), 'z3-native-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

export type Figures = Record<string, number>;

export const ROUNDS = 5;

export const eachRound = <Sample>(take: () => Sample, usual = ROUNDS): Sample[] =>
  Array.from({ length: Number(flags.rounds ?? usual) }, take);

export const workload = (name: string): string => join(__dirname, 'workloads', name);

/** Each measurement has a process of its own. Only z3-solver may fail, which leaves its cell empty. */
export function figures<Result = Figures>(command: string, args: string[], env: object = {}): Partial<Result> {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd: root,
    encoding: 'utf8',
    timeout: args.includes('z3-solver') ? 120_000 : 1_800_000,
    env: { ...process.env, ...env },
  });
  if (status === 0) return JSON.parse(stdout.trim().split('\n').at(-1) ?? '');
  if (args.includes('z3-solver')) return {};
  throw new Error(`${command} ${args.join(' ')} failed:\n${stderr}`);
}

export function node<Result = Figures>(script: string, ...args: string[]): Partial<Result> {
  const loader = script.endsWith('.ts') ? ['--require', 'tsx/cjs'] : [];
  return figures<Result>(process.execPath, [...loader, workload(script), ...args]);
}

export const column = (samples: readonly Partial<Figures>[], key: string): number[] =>
  samples.map((sample) => sample[key] ?? Number.NaN);

/** Puts scripts into files of their names. */
export function written(scripts: Record<string, string>): string[] {
  return Object.entries(scripts).map(([name, text]) => {
    writeFileSync(join(scratch, `${name}.smt2`), text);
    return join(scratch, `${name}.smt2`);
  });
}

/** The .smt2 files of some folders or, without any, generated ones. */
export function inputFiles(from: readonly string[]): string[] {
  if (from.length === 0) return written(problems);
  return from.flatMap((folder) => {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.smt2'));
    if (names.length === 0) throw new Error(`${folder} has no .smt2 files`);
    return names.sort().map((name) => resolve(folder, name));
  });
}
