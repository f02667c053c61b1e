/** The engines behind a Solver: what each can do, and which are at hand. */

import { UnsupportedError } from '../../low-level/errors';
import { openLibrary } from '../../low-level/libraries';
import { loadZ3, Z3, z3IsAtLeast } from '../../low-level/z3';
import { outOfRange } from '../../terms/guards/checks';
import { FEATURES, type TheoryName, theoryNames } from '../theories';
import { type BackendName, backendNames, descriptorOf, type LibraryName, libraryNames } from './descriptors';
import type { Installation, InstallOptions } from './install';

export { type BackendName, descriptorOf, type LibraryName, libraryNames };

/** What `backends()` says of one engine. */
export interface BackendInfo {
  /** The name to give as `backend`. */
  name: BackendName;
  /** Whether it can be loaded. */
  available: boolean;
  /** Of the loaded library. */
  version?: string;
  /** The file that was loaded. */
  path?: string;
  /** Why it is not available, and what to do. */
  problem?: string;
  /** The terms under which you may use it. */
  licence: string;
  /** What it can solve. */
  theories: TheoryName[];
  /** What it does by itself. Elsewhere these are built on plain checks. */
  native: ('interpolants' | 'allSat' | 'minimize')[];
}

const described = new Map<BackendName, { version: string; lacks: number }>();
const missing = new Set<LibraryName>();

/**
 * Loads a backend, or throws an error that says why it cannot be had.
 * @internal
 */
export function requireBackend(name: unknown): BackendName {
  if (name === 'z3') return name;
  const library = libraryNames.find((known) => known === name);
  if (!library) throw outOfRange(`a backend: ${backendNames.join(', ')}, a list of them, or auto`, name);
  if (described.has(library)) return library;
  // Before that, Z3 passes a recursive function off as an uninterpreted one.
  if (!z3IsAtLeast(4, 9)) throw new UnsupportedError('Other backends need Z3 4.9 or later for their terms');
  described.set(library, descriptorOf(library).load().describe());
  return library;
}

/** @internal */
export function isAvailable(name: BackendName): boolean {
  if (name === 'z3' || described.has(name)) return true;
  if (missing.has(name)) return false;
  try {
    return requireBackend(name) === name;
  } catch {
    missing.add(name);
    return false;
  }
}

/**
 * Whether an attempt to load it has failed.
 * @internal
 */
export const isMissing = (name: BackendName): boolean => name !== 'z3' && missing.has(name);

/** @internal */
export function theoriesOf(name: BackendName): number {
  return FEATURES | (descriptorOf(name).theories & ~(described.get(name)?.lacks ?? 0));
}

function loadedFile(name: BackendName): { version?: string; path: string } {
  requireBackend(name);
  if (name !== 'z3') return { version: described.get(name)?.version, path: openLibrary(descriptorOf(name)) };
  const { major, minor, build_number } = Z3.get_version();
  return { version: `${major}.${minor}.${build_number}`, path: loadZ3() };
}

/** Which engines there are, with their versions and capabilities. It loads all that it can. */
export function backends(): BackendInfo[] {
  loadZ3();
  return backendNames.map((name) => {
    const { licence, native = [] } = descriptorOf(name);
    let found: Pick<BackendInfo, 'available' | 'version' | 'path' | 'problem'>;
    try {
      found = { available: true, ...loadedFile(name) };
    } catch (error) {
      found = { available: false, problem: (error as Error).message };
    }
    return { name, ...found, licence, theories: theoryNames(theoriesOf(name)), native: [...native] };
  });
}

/**
 * Fetches a pinned, checksummed build of a solver into the user's cache, unless it is there.
 * Yices, cvc5 and CP-SAT need pip; MathSAT and Bitwuzla need mvn.
 *
 * @example
 * const { licence } = await install('yices');
 */
export async function install(name: LibraryName, options: InstallOptions = {}): Promise<Installation> {
  const installation = await (require('./install') as typeof import('./install')).fetchLibrary(name, options);
  missing.delete(name);
  return installation;
}
