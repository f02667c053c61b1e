import { join } from 'node:path';
import { addon, loadAddon, Mode, platform, prebuilds } from './addon';
import { UnsupportedError, Z3Error } from './errors';
import { type Functions, type SpreadFunctions, version } from './generated/z3-functions';
import type { StepsOf } from './jobs';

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

function open(): string {
  const path = process.env.Z3_LIBRARY_PATH || join(prebuilds, fileNames[process.platform] ?? 'libz3.so');
  try {
    return addon.open('z3', path);
  } catch (cause) {
    throw new Z3Error(
      `Cannot load Z3 from ${path} on ${platform}: ${(cause as Error).message}. ` +
        `Reinstall z3-native, or set Z3_LIBRARY_PATH to the library file of Z3 ${version}.`,
      { code: 'load-failed', cause },
    );
  }
}

/** Z3 renumbers its enums between releases, so another release would be misread. */
function requireKnownVersion(): void {
  const { major, minor } = Z3.get_version();
  if (version.startsWith(`${major}.${minor}.`)) return;
  throw new UnsupportedError(
    `Z3_LIBRARY_PATH names Z3 ${major}.${minor}, but this z3-native is built for ${version}. ` +
      'Unset it to use the bundled library.',
  );
}

/** Returns the library's path. */
export function loadZ3(): string {
  if (loadedPath) return loadedPath;
  loadAddon();
  const path = open();
  // As prototypes, V8 gives these large objects fast, constant properties.
  Object.setPrototypeOf(Z3, addon.functions('z3', Mode.internal));
  requireKnownVersion();
  Object.setPrototypeOf(steps, addon.functions('z3', Mode.recording));
  loadedPath = path;
  return path;
}
