/** Fetches a pinned solver into the user's cache, through the package manager that publishes it. */
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { UnsupportedError, Z3Error } from '../../low-level/errors';
import { type Build, pinnedBuild } from '../../low-level/libraries';
import { platform } from '../../low-level/platform';
import { outOfRange } from '../../terms/guards/checks';
import { descriptorOf, type LibraryName, libraryNames } from './descriptors';

/** How to install a solver. */
export interface InstallOptions {
  /** That you accept its licence. MathSAT needs this. */
  acceptLicence?: boolean;
  /** Aborting it stops the download. */
  signal?: AbortSignal;
}

/** A solver in the user's cache. */
export interface Installation {
  /** Which solver it is. */
  name: LibraryName;
  /** Its version. */
  version: string;
  /** The terms under which you may use it. */
  licence: string;
  /** Its library file. */
  path: string;
}

/** Runs the first of the commands that exists, as the user has configured it: mirrors and proxies apply. */
async function run(commands: string[], args: string[], cwd: string, signal?: AbortSignal): Promise<void> {
  for (const command of commands) {
    try {
      return void (await promisify(execFile)(command, args, { cwd, signal }));
    } catch (cause) {
      signal?.throwIfAborted();
      const { code, stdout = '', stderr = '' } = cause as { code?: unknown; stdout?: string; stderr?: string };
      if (code === 'ENOENT') continue;
      const output = `${stderr}\n${stdout}`.trim().split('\n', 3).join('\n');
      throw new Z3Error(`${command} ${args.slice(0, 3).join(' ')} failed: ${output}`, { code: 'load-failed', cause });
    }
  }
  throw new Z3Error(`This download needs ${commands[0]} on the PATH.`, { code: 'load-failed' });
}

async function download({ source, sha256, library }: Build, staging: string, signal?: AbortSignal): Promise<string> {
  const python = ['python3', 'python'];
  if ('pip' in source) {
    const wheel = ['--platform', source.tag, '--python-version', '3.11', '--only-binary=:all:', '--no-deps'];
    const pip = ['-m', 'pip', 'download', source.pip, ...wheel, '--quiet', '--disable-pip-version-check'];
    await run(python, pip, staging, signal);
  } else {
    const copy = ['dependency:copy', `-Dartifact=${source.mvn}`, `-DoutputDirectory=${staging}`];
    await run(['mvn'], ['--batch-mode', '--quiet', ...copy], staging, signal);
  }
  const file = join(staging, (await readdir(staging)).find((name) => /\.(whl|so)$/.test(name)) ?? '');
  const actual = createHash('sha256')
    .update(await readFile(file))
    .digest('hex');
  if (actual !== sha256)
    throw new Z3Error(`The download has SHA-256 ${actual}, not the pinned ${sha256}.`, { code: 'load-failed' });
  const unpacked = join(staging, 'unpacked');
  await mkdir(unpacked);
  if ('pip' in source) await run(python, ['-m', 'zipfile', '--extract', file, unpacked], staging, signal);
  else await rename(file, join(unpacked, library));
  return unpacked;
}

/** @internal */
export async function fetchLibrary(
  name: LibraryName,
  { acceptLicence, signal }: InstallOptions,
): Promise<Installation> {
  if (!libraryNames.includes(name)) throw outOfRange(`one of ${libraryNames.join(', ')}`, name);
  const { title, version, licence, needsAcceptance } = descriptorOf(name);
  if (needsAcceptance && acceptLicence !== true) {
    const how = 'To accept that, pass { acceptLicence: true }, or --accept-licence on the command line.';
    throw new Z3Error(`${title} is ${licence}. ${how}`, { code: 'invalid-usage' });
  }
  const build = pinnedBuild(descriptorOf(name));
  if (!build) {
    const variable = `${name.toUpperCase()}_LIBRARY_PATH`;
    throw new UnsupportedError(`No build of ${title} is pinned for ${platform}. Set ${variable} to your own.`);
  }
  if (!existsSync(build.folder)) {
    await mkdir(dirname(build.folder), { recursive: true });
    const staging = await mkdtemp(`${build.folder}-`);
    try {
      // One rename, so that an interrupted download never looks complete. Another process may be first.
      await rename(await download(build, staging, signal), build.folder).catch((error) => {
        if (!existsSync(build.folder)) throw error;
      });
    } finally {
      await rm(staging, { recursive: true, force: true });
    }
  }
  return { name, version, licence, path: join(build.folder, build.library) };
}
