// Builds what is out of date: the generated bindings, the addon beside its libz3, and dist/.
import { copyFileSync, existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { generate } from './generator';
import { bundle } from './lib/bundle';
import { isUpToDate, platform, root, runPackage } from './lib/project';
import { z3Release } from './lib/z3-release';

const prebuilds = join('prebuilds', platform);

function buildAddon(): void {
  if (isUpToDate(join(prebuilds, 'z3-native.node'), ['native', 'binding.gyp'])) return;
  // Node's own headers spare node-gyp a download.
  const nodeRoot = dirname(dirname(process.execPath));
  if (existsSync(join(nodeRoot, 'include/node/node_api.h'))) process.env.npm_config_nodedir ??= nodeRoot;
  process.env.MAKEFLAGS ??= '--silent';
  process.env.JOBS ??= 'max';
  process.env.npm_config_loglevel = 'warn';
  runPackage('prebuildify/bin.js', ['--napi', '--strip', '--target', process.versions.node]);
}

function bundleZ3(): void {
  const { library } = z3Release();
  const bundled = join(prebuilds, basename(library));
  if (isUpToDate(bundled, ['api/z3-release.json'])) return;
  mkdirSync(join(root, prebuilds), { recursive: true });
  // Renamed into place: overwriting a library would crash the processes that have it loaded.
  copyFileSync(library, join(root, `${bundled}.new`));
  renameSync(join(root, `${bundled}.new`), join(root, bundled));
}

function compile(): void {
  if (isUpToDate('dist/index.js', ['src', 'tsconfig.json'])) return;
  for (const output of ['dist', 'build-js']) rmSync(join(root, output), { recursive: true, force: true });
  runPackage('typescript/bin/tsc', []);
  bundle('build-js', ['z3', 'yices', 'mathsat', 'cvc5', 'bitwuzla', 'pool', 'queue', 'index'], {
    cli: 'cli/main',
    worker: 'server/worker-main',
  });
}

generate();
bundleZ3();
buildAddon();
compile();
