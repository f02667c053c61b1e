import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

function configured(): string {
  const { Z3_NATIVE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return Z3_NATIVE_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'z3-native');
}

const resolved = new Map<string, string>();

/** Where downloads are kept, once per user. A relative path keeps the meaning that it had when it was first seen. */
export function cacheDirectory(): string {
  const path = configured();
  if (!resolved.has(path)) resolved.set(path, resolve(path));
  return resolved.get(path) as string;
}

// Before the program can change its folder.
if (process.env.Z3_NATIVE_CACHE) cacheDirectory();
