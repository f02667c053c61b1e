import { spawnSync } from 'node:child_process';
import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDirectory } from '../../src/low-level/cache';
import { run } from './project';

/** Runs pip as the user configured it, so mirrors and proxies apply. */
export function pip(args: string[]): void {
  const python = ['python3', 'python'].find((name) => spawnSync(name, ['-m', 'pip', '--version']).status === 0);
  if (!python) throw new Error('Building z3-native needs Python 3 with pip on the PATH.');
  run(python, ['-m', 'pip', '--disable-pip-version-check', '--quiet', ...args]);
}

/** The folder in the user's cache that holds a tool from PyPI, installed on first use. */
export function pythonPackage(name: string, version: string): string {
  const directory = join(cacheDirectory(), `${name}-${version}`);
  if (existsSync(directory)) return directory;
  const staging = `${directory}-${process.pid}`;
  pip(['install', `${name}==${version}`, '--target', staging]);
  renameSync(staging, directory);
  return directory;
}
