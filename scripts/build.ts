// Builds what is out of date: the generated bindings, the addon beside its libz3, and dist/.
import { copyFileSync, existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { ADDON_FILE, platform, SYSTEM_Z3_FILE } from '../src/low-level/platform';
import { generate } from './generator';
import { bundle } from './lib/bundle';
import { makePortable } from './lib/declarations';
import { DEEP_IMPORTS, subpaths, updateManifest } from './lib/entry-points';
import { isUpToDate, root, runPackage } from './lib/project';
import { findSystemZ3 } from './lib/system-z3';
import { UnavailableError, z3Release } from './lib/z3-release';

const prebuilds = join('prebuilds', platform);

function buildAddon(): void {
  if (isUpToDate(join(prebuilds, ADDON_FILE), ['native', 'binding.gyp'])) return;
  // Node's own headers spare node-gyp a download.
  const nodeRoot = dirname(dirname(process.execPath));
  if (existsSync(join(nodeRoot, 'include/node/node_api.h'))) process.env.npm_config_nodedir ??= nodeRoot;
  process.env.MAKEFLAGS ??= '--silent';
  process.env.JOBS ??= 'max';
  process.env.npm_config_loglevel = 'warn';
  runPackage('prebuildify/bin.js', ['--napi', '--strip', '--target', process.versions.node]);
}

function bundleZ3(): void {
  for (const file of z3Release().files) {
    const bundled = join(prebuilds, basename(file));
    if (isUpToDate(bundled, ['api/z3-release.json'])) continue;
    // Renamed into place: overwriting a library would crash the processes that have it loaded.
    copyFileSync(file, join(root, `${bundled}.new`));
    renameSync(join(root, `${bundled}.new`), join(root, bundled));
  }
}

function provideZ3(): void {
  const note = join(root, prebuilds, SYSTEM_Z3_FILE);
  try {
    bundleZ3();
    rmSync(note, { force: true });
  } catch (error) {
    if (!(error instanceof UnavailableError)) throw error;
    const library = findSystemZ3(join(root, prebuilds, ADDON_FILE));
    if (!library)
      throw new Error(`${error.message} Nor does the system have a usable libz3: install one.`, { cause: error });
    console.warn(`${error.message} This build uses the system's ${library} instead, which may lack features.`);
    writeFileSync(note, library);
  }
}

async function compile(): Promise<void> {
  if (isUpToDate('dist/index.js', ['src', 'tsconfig.json'])) return;
  for (const output of ['dist', 'build-js']) rmSync(join(root, output), { recursive: true, force: true });
  runPackage('typescript/bin/tsc', []);
  makePortable('dist');
  const entryPoints = { ...subpaths, index: 'index', [DEEP_IMPORTS]: DEEP_IMPORTS };
  await bundle('build-js', entryPoints, { cli: 'cli/main', worker: 'server/pool/worker-main' });
}

// Continuous integration builds before it lints, so there a repair would hide the fault.
updateManifest(!process.env.CI);
generate();
buildAddon();
provideZ3();
void compile();
