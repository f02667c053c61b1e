import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import pinned from '../../api/z3-release.json';
import { cacheDirectory } from '../../src/low-level/cache';
import { describePlatform } from '../../src/low-level/platform';
import { pip } from './python';

export interface Z3Release {
  library: string;
  /** The library and those that it needs beside it. */
  files: string[];
  executable: string;
  headers: string;
}

/** The first of its files is libz3. */
type Wheel = (typeof pinned.wheels)['linux-x64'];

/** No official build can be had, as opposed to one that fails its checksum. */
export class UnavailableError extends Error {}

export const z3Version: string = pinned.version;

export function verifyChecksum(content: Uint8Array, expected: string): void {
  const actual = createHash('sha256').update(content).digest('hex');
  if (actual !== expected) throw new Error(`The download has SHA-256 ${actual}, not the pinned ${expected}.`);
}

function download(wheel: Wheel, destination: string): void {
  mkdirSync(dirname(destination), { recursive: true });
  const staging = mkdtempSync(`${destination}-`);
  try {
    const wanted = [`z3-solver==${z3Version}`, '--platform', wheel.tag, '--only-binary=:all:', '--no-deps'];
    try {
      pip(['download', ...wanted, '--dest', staging]);
    } catch (cause) {
      throw new UnavailableError(`pip cannot fetch Z3 ${z3Version}.`, { cause });
    }
    const archive = readFileSync(join(staging, readdirSync(staging)[0] ?? ''));
    verifyChecksum(archive, wheel.sha256);
    const unpacked = join(staging, 'unpacked');
    mkdirSync(unpacked);
    const filter = ({ name }: { name: string }): boolean =>
      wheel.files.includes(basename(name)) || /\/include\/z3\w*\.h$|\/bin\/z3(\.exe)?$/.test(name);
    for (const [name, content] of Object.entries(unzipSync(archive, { filter }))) {
      writeFileSync(join(unpacked, basename(name)), content, { mode: 0o755 });
    }
    // One rename, so that an interrupted download never looks complete.
    if (!existsSync(destination)) renameSync(unpacked, destination);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** The pinned official Z3 build for a platform, downloaded on first use. */
export function z3Release(platform: string = describePlatform()): Z3Release {
  const wheel = (pinned.wheels as Record<string, Wheel | undefined>)[platform];
  if (!wheel) throw new UnavailableError(`Z3 has no official build for ${platform}.`);
  const directory = join(cacheDirectory(), `z3-${z3Version}-${wheel.sha256.slice(0, 12)}`);
  if (!existsSync(directory)) download(wheel, directory);
  return {
    library: join(directory, wheel.files[0] as string),
    files: wheel.files.map((name) => join(directory, name)),
    executable: join(directory, platform.startsWith('win32') ? 'z3.exe' : 'z3'),
    headers: directory,
  };
}
