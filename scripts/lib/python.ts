import { spawnSync } from 'node:child_process';
import { run } from './project';

/** Runs pip as the user configured it, so mirrors and proxies apply. */
export function pip(args: string[]): void {
  const python = ['python3', 'python'].find((name) => spawnSync(name, ['-m', 'pip', '--version']).status === 0);
  if (!python) throw new Error('Building z3-native needs Python 3 with pip on the PATH.');
  run(python, ['-m', 'pip', '--disable-pip-version-check', '--quiet', ...args]);
}
