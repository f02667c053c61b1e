/** Finds and opens the optional solvers. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { addon, loadAddon, Mode } from './addon';
import { cacheDirectory } from './cache';
import { Z3Error } from './errors';
import type { StepsOf } from './jobs';
import { platform } from './platform';

/** A download that `install` can fetch. */
export interface Build {
  readonly source: { readonly pip: string; readonly tag: string } | { readonly mvn: string };
  readonly sha256: string;
  /** The file to open, within the unpacked download. */
  readonly library: string;
}

/** A solver that is not bundled: its pinned release, and how to find it. */
export interface SolverLibrary<Name extends string = string> {
  readonly name: Name;
  readonly title: string;
  readonly version: string;
  /** Whether the user must accept its licence to install it. */
  readonly needsAcceptance?: boolean;
  /** Without prefix and extension, best first, as the system's loader knows them. By default its name. */
  readonly stems?: readonly string[];
  readonly sonames?: readonly string[];
  readonly builds: Readonly<Record<string, Build | undefined>>;
}

/** Where a solver's library is. */
export interface LoadOptions {
  /** Its file. By default: the environment's `…_LIBRARY_PATH`, the user's cache, then the system's libraries. */
  path?: string;
}

const opened = new Map<string, string>();

/** The pinned build for this platform, and its folder in the user's cache. */
export function pinnedBuild({ name, version, builds }: SolverLibrary): (Build & { folder: string }) | undefined {
  const build = builds[platform];
  return build && { ...build, folder: join(cacheDirectory(), `${name}-${version}-${build.sha256.slice(0, 12)}`) };
}

function systemNames({ name, stems = [name], sonames = [] }: SolverLibrary): string[] {
  if (process.platform === 'win32') return stems.flatMap((stem) => [`${stem}.dll`, `lib${stem}.dll`]);
  if (process.platform === 'darwin') return stems.map((stem) => `lib${stem}.dylib`);
  return [...stems.map((stem) => `lib${stem}.so`), ...sonames];
}

function failure(library: SolverLibrary, problem: string, cause?: unknown): Z3Error {
  const { name, title, version, needsAcceptance } = library;
  const command = `Run \`z3-native install ${name}${needsAcceptance ? ' --accept-licence' : ''}\`, or set`;
  const fix = `${pinnedBuild(library) ? command : 'Set'} ${name.toUpperCase()}_LIBRARY_PATH to the library file of ${title} ${version}.`;
  return new Z3Error(`Cannot load ${title} on ${platform}: ${problem}. ${fix}`, { code: 'load-failed', cause });
}

function openFile(library: SolverLibrary, file: string): string {
  try {
    return addon.open(library.name, file);
  } catch (cause) {
    const { message } = cause as Error;
    throw failure(library, existsSync(file) ? `${file} is of no use: ${message}` : `${file} does not exist`, cause);
  }
}

function search(library: SolverLibrary): string {
  const build = pinnedBuild(library);
  if (build && existsSync(build.folder)) return openFile(library, join(build.folder, build.library));
  for (const file of systemNames(library)) {
    try {
      return addon.open(library.name, file);
    } catch (cause) {
      if ((cause as Z3Error).code === 'unsupported')
        throw failure(library, `the system's ${file} is of no use: ${(cause as Error).message}`, cause);
    }
  }
  throw failure(library, 'it is not installed');
}

/**
 * Returns the library's path. A process can open one file for each solver.
 * @internal
 */
export function openLibrary(library: SolverLibrary, { path }: LoadOptions = {}): string {
  loadAddon();
  const { name, title } = library;
  const given = path ?? (process.env[`${name.toUpperCase()}_LIBRARY_PATH`] || undefined);
  const file = opened.get(name) ?? (given === undefined ? search(library) : openFile(library, resolve(given)));
  opened.set(name, file);
  if (path === undefined || resolve(path) === file) return file;
  throw new Z3Error(`${title} has already been loaded from ${file}`, { code: 'load-failed' });
}

const tables = new Map<string, object>();

/** @internal */
export function tableOf<Functions>(library: SolverLibrary, mode: keyof typeof Mode, options?: LoadOptions): Functions {
  openLibrary(library, options);
  const { name } = library;
  const table = tables.get(`${name} ${mode}`) ?? addon.functions(name, Mode[mode]);
  tables.set(`${name} ${mode}`, table);
  return table as Functions;
}

/**
 * A library's functions for the high level, called at once and as steps of a job. They are empty until `load`.
 * @internal
 */
export function internalTables<Functions extends object>(
  library: SolverLibrary,
): { direct: Functions; steps: StepsOf<Functions>; load(): void } {
  const [direct, steps] = [{} as Functions, {} as StepsOf<Functions>];
  const load = (): void => {
    if (Object.getPrototypeOf(steps) !== Object.prototype) return;
    // As prototypes, V8 gives these large objects fast, constant properties.
    Object.setPrototypeOf(direct, tableOf(library, 'internal'));
    Object.setPrototypeOf(steps, tableOf(library, 'recording'));
  };
  return { direct, steps, load };
}
