/** Finds and opens the optional solvers. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { addon, loadAddon, Mode } from './addon';
import { Z3Error } from './errors';
import type { StepsOf } from './jobs';
import { platform } from './platform';
import { type LibraryName, pinnedBuild, releases } from './releases';

/** Where a solver's library is. */
export interface LoadOptions {
  /** Its file. By default: the environment's `…_LIBRARY_PATH`, the user's cache, then the system's libraries. */
  path?: string;
}

const opened = new Map<LibraryName, string>();

function systemNames(name: LibraryName): string[] {
  const { stems, sonames = [] } = releases[name];
  if (process.platform === 'win32') return stems.flatMap((stem) => [`${stem}.dll`, `lib${stem}.dll`]);
  if (process.platform === 'darwin') return stems.map((stem) => `lib${stem}.dylib`);
  return [...stems.map((stem) => `lib${stem}.so`), ...sonames];
}

function failure(name: LibraryName, problem: string, cause?: unknown): Z3Error {
  const { title, version, needsAcceptance } = releases[name];
  const command = `Run \`z3-native install ${name}${needsAcceptance ? ' --accept-licence' : ''}\`, or set`;
  const fix = `${pinnedBuild(name) ? command : 'Set'} ${name.toUpperCase()}_LIBRARY_PATH to the library file of ${title} ${version}.`;
  return new Z3Error(`Cannot load ${title} on ${platform}: ${problem}. ${fix}`, { code: 'load-failed', cause });
}

function openFile(name: LibraryName, file: string): string {
  try {
    return addon.open(name, file);
  } catch (cause) {
    const { message } = cause as Error;
    throw failure(name, existsSync(file) ? `${file} is of no use: ${message}` : `${file} does not exist`, cause);
  }
}

function search(name: LibraryName): string {
  const build = pinnedBuild(name);
  if (build && existsSync(build.folder)) return openFile(name, join(build.folder, build.library));
  for (const file of systemNames(name)) {
    try {
      return addon.open(name, file);
    } catch (cause) {
      if ((cause as Z3Error).code === 'unsupported')
        throw failure(name, `the system's ${file} is of no use: ${(cause as Error).message}`, cause);
    }
  }
  throw failure(name, 'it is not installed');
}

/**
 * Returns the library's path. A process can open one file for each solver.
 * @internal
 */
export function openLibrary(name: LibraryName, { path }: LoadOptions = {}): string {
  loadAddon();
  const given = path ?? (process.env[`${name.toUpperCase()}_LIBRARY_PATH`] || undefined);
  const file = opened.get(name) ?? (given === undefined ? search(name) : openFile(name, resolve(given)));
  opened.set(name, file);
  if (path === undefined || resolve(path) === file) return file;
  throw new Z3Error(`${releases[name].title} has already been loaded from ${file}`, { code: 'load-failed' });
}

const tables = new Map<string, object>();

/** @internal */
export function tableOf<Functions>(name: LibraryName, mode: keyof typeof Mode, options?: LoadOptions): Functions {
  openLibrary(name, options);
  const table = tables.get(`${name} ${mode}`) ?? addon.functions(name, Mode[mode]);
  tables.set(`${name} ${mode}`, table);
  return table as Functions;
}

/**
 * A library's functions for the high level, called at once and as steps of a job. They are empty until `load`.
 * @internal
 */
export function internalTables<Functions extends object>(
  name: LibraryName,
): { direct: Functions; steps: StepsOf<Functions>; load(): void } {
  const [direct, steps] = [{} as Functions, {} as StepsOf<Functions>];
  const load = (): void => {
    if (Object.getPrototypeOf(steps) !== Object.prototype) return;
    // As prototypes, V8 gives these large objects fast, constant properties.
    Object.setPrototypeOf(direct, tableOf(name, 'internal'));
    Object.setPrototypeOf(steps, tableOf(name, 'recording'));
  };
  return { direct, steps, load };
}
