import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { addon, loadAddon, Mode } from './addon';
import { Z3Error } from './errors';
import { type Functions, type SpreadFunctions, version } from './generated/z3-functions';
import type { Z3_context, Z3_sort } from './generated/z3-types';
import type { StepsOf } from './jobs';
import { binaryFolder, describePlatform, SYSTEM_Z3_FILE } from './platform';

/** Z3's functions as steps of the job being recorded. */
export type Steps = StepsOf<Functions>;

/**
 * Z3's functions for the high level. A handle that they return lasts until the current
 * synchronous run of JavaScript ends, unless lifetime.ts is told to hold it.
 */
export const Z3 = {} as Functions & SpreadFunctions;

export const steps = {} as Steps;

const fileNames: Record<string, string> = { darwin: 'libz3.dylib', win32: 'libz3.dll' };

let loadedPath: string | undefined;

function defaultLibrary(): string {
  const note = join(binaryFolder(), SYSTEM_Z3_FILE);
  if (!existsSync(note)) return join(binaryFolder(), fileNames[process.platform] ?? 'libz3.so');
  const library = readFileSync(note, 'utf8');
  process.emitWarning(
    `z3-native was built without Z3 ${version} and uses the system's ${library}, which may lack features. ` +
      'Setting Z3_LIBRARY_PATH silences this.',
    'Z3Warning',
  );
  return library;
}

function open(): string {
  const path = process.env.Z3_LIBRARY_PATH || defaultLibrary();
  try {
    return addon.open('z3', path);
  } catch (cause) {
    const { message } = cause as Error;
    const fix = /GLIBC(XX)?_[\d.]+' not found/.test(message) ? 'Use a newer system' : 'Reinstall z3-native';
    throw new Z3Error(
      `Cannot load Z3 from ${path} on ${describePlatform()}: ${message}. ` +
        `${fix}, or set Z3_LIBRARY_PATH to another Z3 library, at best ${version}.`,
      { code: 'load-failed', cause },
    );
  }
}

/** Returns the library's path. */
export function loadZ3(): string {
  if (loadedPath) return loadedPath;
  loadAddon();
  const path = open();
  // As prototypes, V8 gives these large objects fast, constant properties.
  Object.setPrototypeOf(Z3, addon.functions('z3', Mode.internal));
  Object.setPrototypeOf(steps, addon.functions('z3', Mode.recording));
  loadedPath = path;
  return path;
}

let release: { major: number; minor: number } | undefined;

/** Whether the loaded Z3 is this release or a later one. */
export function z3IsAtLeast(major: number, minor: number): boolean {
  loadZ3();
  release ??= Z3.get_version();
  return release.major === major ? release.minor >= minor : release.major > major;
}

/** Earlier releases have neither finite sets nor the function that tells them. */
export function isFiniteSetSort(context: Z3_context, sort: Z3_sort): boolean {
  return z3IsAtLeast(5, 0) && Z3.is_finite_set_sort(context, sort);
}
