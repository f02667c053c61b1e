import { spawnSync } from 'node:child_process';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { run } from './project';

/** Where downloads are kept, once per user. */
export function cacheDirectory(): string {
  const { Z3_NATIVE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return Z3_NATIVE_CACHE ?? join(XDG_CACHE_HOME ?? LOCALAPPDATA ?? join(homedir(), '.cache'), 'z3-native');
}

/** Runs pip as the user configured it, so mirrors and proxies apply. */
export function pip(args: string[]): void {
  const python = ['python3', 'python'].find((name) => spawnSync(name, ['-m', 'pip', '--version']).status === 0);
  if (!python) throw new Error('Building z3-native needs Python 3 with pip on the PATH.');
  run(python, ['-m', 'pip', '--disable-pip-version-check', '--quiet', ...args]);
}
