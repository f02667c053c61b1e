import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { libraryNames } from '../../src/engines/registry/descriptors';
import { root } from './project';

const ofLibraries = libraryNames.map((name) => [name, `engines/${name}/entry`]);
const present = Object.fromEntries(ofLibraries.filter(([, module]) => existsSync(join(root, `src/${module}.ts`))));

/** The module behind each `z3-native/NAME`. */
export const subpaths: Record<string, string> = { z3: 'z3', ...present, pool: 'pool', queue: 'queue' };

/** The module behind z3-solver's deep imports, `build/*`. */
export const DEEP_IMPORTS = 'deep-imports';

/** Brings `exports` and `typesVersions` in package.json up to date or, if it may not write, throws when they are not. */
export function updateManifest(mayWrite: boolean): void {
  const path = join(root, 'package.json');
  const manifest = JSON.parse(readFileSync(path, 'utf8'));
  const files = (name: string) => ({ types: `./dist/${name}.d.ts`, default: `./dist/${name}.js` });
  const names = Object.keys(subpaths);
  const named = Object.fromEntries(names.map((name) => [`./${name}`, files(name)]));
  const updated = {
    ...manifest,
    exports: { '.': files('index'), ...named, './build/*': files(DEEP_IMPORTS), './package.json': './package.json' },
    typesVersions: {
      '*': {
        ...Object.fromEntries(names.map((name) => [name, [files(name).types]])),
        'build/*': [files(DEEP_IMPORTS).types],
      },
    },
  };
  if (JSON.stringify(updated) === JSON.stringify(manifest)) return;
  if (!mayWrite) throw new Error('The entry points in package.json are stale. Run `npm run format`, and commit it.');
  writeFileSync(path, `${JSON.stringify(updated, null, 2)}\n`);
}
