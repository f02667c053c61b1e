import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where downloads are kept, once per user. */
export function cacheDirectory(): string {
  const { Z3_NATIVE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return Z3_NATIVE_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'z3-native');
}
