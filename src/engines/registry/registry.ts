/** The engines behind a Solver: what each can do, and which are at hand. */
import { UnsupportedError } from '../../low-level/errors';
import { openLibrary } from '../../low-level/libraries';
import { type LibraryName, releases } from '../../low-level/releases';
import { loadZ3, Z3, z3IsAtLeast } from '../../low-level/z3';
import { outOfRange } from '../../terms/guards/checks';
import type { Session } from '../sessions/session';
import { ARITHMETIC, FEATURES, Theory, type TheoryName, theoryNames, Z3_ONLY } from '../theories';
import type { Builder } from '../translation/builder';
import type { Node } from '../translation/nodes';
import type { Installation, InstallOptions } from './install';

/** An engine that can stand behind a `Solver`. */
export type BackendName = 'z3' | LibraryName;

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
  native: ('interpolants' | 'allSat')[];
}

interface SessionClass {
  new (build: Builder, theories: number): Session;
  /** Loads the library. `lacks` are the theories that this build of it was made without. */
  describe(): { version: string; lacks: number };
}

const { nonlinear, bitVectors, floats, arrays, functions, uninterpretedSorts, enumerations, records, quantifiers } =
  Theory;
const common = bitVectors | arrays | functions | uninterpretedSorts;
const all = Z3_ONLY - 1;

/** Each is loaded on first use. */
const engines: Record<LibraryName, { theories: number; session(): SessionClass }> = {
  yices: {
    theories: common | ARITHMETIC | nonlinear | enumerations | records,
    session: () => (require('../yices/session') as typeof import('../yices/session')).YicesSession,
  },
  mathsat: {
    theories: common | ARITHMETIC | nonlinear | floats | enumerations,
    session: () => (require('../mathsat/session') as typeof import('../mathsat/session')).MathsatSession,
  },
  cvc5: {
    theories: all,
    session: () => (require('../cvc5/session') as typeof import('../cvc5/session')).Cvc5Session,
  },
  bitwuzla: {
    theories: bitVectors | arrays | functions | floats | quantifiers,
    session: () => (require('../bitwuzla/session') as typeof import('../bitwuzla/session')).BitwuzlaSession,
  },
};

const described = new Map<LibraryName, { version: string; lacks: number }>();
const missing = new Set<LibraryName>();

/**
 * Loads a backend, or throws an error that says why it cannot be had.
 * @internal
 */
export function requireBackend(name: unknown): BackendName {
  if (name === 'z3') return name;
  if (typeof name !== 'string' || !Object.hasOwn(engines, name))
    throw outOfRange(`a backend: z3, ${Object.keys(engines).join(', ')}, a list of them, or auto`, name);
  const library = name as LibraryName;
  if (described.has(library)) return library;
  // Before that, Z3 passes a recursive function off as an uninterpreted one.
  if (!z3IsAtLeast(4, 9)) throw new UnsupportedError('Other backends need Z3 4.9 or later for their terms');
  described.set(library, engines[library].session().describe());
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

/** @internal */
export function theoriesOf(name: BackendName): number {
  return FEATURES | (name === 'z3' ? all | Z3_ONLY : engines[name].theories & ~(described.get(name)?.lacks ?? 0));
}

/** @internal */
export function openSession(name: LibraryName, build: Builder, theories: number): Session {
  return new (engines[name].session())(build, theories);
}

/**
 * Throws unless the backend has the theories that the formulas need. The error names the first operator that it lacks.
 * @internal
 */
export function requireTheories(
  name: LibraryName,
  needed: number,
  formulas: () => Node[],
  describeSort: (node: Node) => string,
): void {
  const lacking = needed & ~theoriesOf(name);
  if (lacking === 0) return;
  const isCause = ({ theories }: Node): boolean => (theories & lacking) !== 0;
  let node = formulas().find(isCause) as Node;
  while (!(node.ownTheories & lacking) && node.args.some(isCause)) node = node.args.find(isCause) as Node;
  const what = node.ownTheories & lacking ? `the operator ${node.text || node.op}` : `the sort ${describeSort(node)}`;
  const theories = theoryNames((node.ownTheories | node.type.theories) & lacking);
  throw new UnsupportedError(
    `${releases[name].title} cannot express ${what}${theories.length > 0 ? ` (${theories.join(', ')})` : ''}`,
  );
}

/** Which engines there are, with their versions and capabilities. It loads all that it can. */
export function backends(): BackendInfo[] {
  const path = loadZ3();
  const { major, minor, build_number } = Z3.get_version();
  const version = `${major}.${minor}.${build_number}`;
  const z3: BackendInfo = {
    name: 'z3',
    available: true,
    version,
    path,
    licence: 'MIT',
    theories: theoryNames(all),
    native: [],
  };
  const others = (Object.keys(engines) as LibraryName[]).map((name): BackendInfo => {
    let found: Partial<BackendInfo>;
    try {
      requireBackend(name);
      found = { available: true, version: described.get(name)?.version, path: openLibrary(name) };
    } catch (error) {
      found = { problem: (error as Error).message };
    }
    const native: BackendInfo['native'] = name === 'mathsat' ? ['interpolants', 'allSat'] : [];
    return {
      name,
      available: false,
      ...found,
      licence: releases[name].licence,
      theories: theoryNames(theoriesOf(name)),
      native,
    };
  });
  return [z3, ...others];
}

/**
 * Fetches a pinned, checksummed build of a solver into the user's cache, unless it is there.
 * Yices and cvc5 need pip; MathSAT and Bitwuzla need mvn.
 *
 * @example
 * const { licence } = await install('yices');
 */
export async function install(name: LibraryName, options: InstallOptions = {}): Promise<Installation> {
  const installation = await (require('./install') as typeof import('./install')).fetchLibrary(name, options);
  missing.delete(name);
  return installation;
}
