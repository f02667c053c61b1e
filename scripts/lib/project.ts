import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export const root = resolve(__dirname, '../..');

/** Runs a command in the project's root and throws unless it succeeds. */
export function run(command: string, args: string[]): void {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed`, { cause: error });
}

/** Runs a script of an installed npm package, without a shell or PATH lookup. */
export function runPackage(script: string, args: string[]): void {
  run(process.execPath, [join(root, 'node_modules', script), ...args]);
}

/** Runs the npm that started this script. */
export function runNpm(args: string[]): void {
  const { npm_execpath: npm } = process.env;
  if (npm) run(process.execPath, [npm, ...args]);
  else run('npm', args);
}

/** Leaves an unchanged file alone, so that what is built from it stays up to date. */
export function writeIfChanged(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Every file at or below a path that is relative to the project's root. */
export function filesUnder(path: string): string[] {
  if (!statSync(join(root, path)).isDirectory()) return [path];
  return readdirSync(join(root, path)).flatMap((name) => filesUnder(join(path, name)));
}

export function isUpToDate(output: string, inputs: string[]): boolean {
  const built = statSync(join(root, output), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return inputs.flatMap(filesUnder).every((file) => statSync(join(root, file)).mtimeMs < built);
}
