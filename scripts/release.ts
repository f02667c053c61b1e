// Packs the main package and one optional package per platform into release/.
// npm run release [-- PLATFORM... --out FOLDER]
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { type PrebuiltPlatform, prebuiltPlatforms } from '../src/low-level/platform';
import { root, runNpm } from './lib/project';
import { z3Release, z3Version } from './lib/z3-release';
import { crossCompile } from './lib/zig';

const { values, positionals: given } = parseArgs({ options: { out: { type: 'string' } }, allowPositionals: true });
const output = values.out ? resolve(values.out) : join(root, 'release');
const { scripts, devDependencies, binary, ...manifest } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

function pack(fields: { name: string }, fill: (folder: string) => void): void {
  const folder = join(output, fields.name);
  mkdirSync(folder, { recursive: true });
  for (const file of ['LICENSE', 'NOTICES.md']) copyFileSync(join(root, file), join(folder, file));
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(fields, null, 2)}\n`);
  fill(folder);
  runNpm(['pack', folder, '--pack-destination', output, '--loglevel', 'warn']);
  rmSync(folder, { recursive: true });
}

function packPlatform(platform: PrebuiltPlatform): void {
  const [os, cpu] = platform.split('-');
  const fields = {
    name: `${manifest.name}-${platform}`,
    version: manifest.version,
    description: `The addon of ${manifest.name}, and Z3 ${z3Version}, for ${platform}`,
    license: manifest.license,
    os: [os],
    cpu: [cpu],
    libc: os === 'linux' ? ['glibc'] : undefined,
    // Yarn must put it on disk: a library cannot be loaded from an archive.
    preferUnplugged: true,
  };
  pack(fields, (folder) => {
    for (const file of [crossCompile(platform), ...z3Release(platform).files])
      copyFileSync(file, join(folder, basename(file)));
  });
}

function packMain(): void {
  const optionalDependencies = Object.fromEntries(
    prebuiltPlatforms.map((platform) => [`${manifest.name}-${platform}`, manifest.version]),
  );
  pack({ ...manifest, files: ['dist', 'NOTICES.md'], optionalDependencies }, (folder) => {
    for (const path of ['dist', 'README.md']) cpSync(join(root, path), join(folder, path), { recursive: true });
  });
}

const unknown = given.find((name) => !prebuiltPlatforms.some((platform) => platform === name));
if (unknown) throw new Error(`${unknown} is none of ${prebuiltPlatforms.join(', ')}`);

if (!values.out) rmSync(output, { recursive: true, force: true });
for (const platform of prebuiltPlatforms) if (given.length === 0 || given.includes(platform)) packPlatform(platform);
packMain();
