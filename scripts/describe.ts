// Rewrites api/z3.json from the pinned release's headers, or another library's from those given:
// npm run describe -- LIBRARY VERSION INCLUDE_FOLDER
import { resolve } from 'node:path';
import { libraryNames } from '../src/engines/registry/descriptors';
import { descriptionPath } from './generator';
import { readHeaders } from './generator/c-header';
import { formatDescription } from './generator/description';
import { readZ3 } from './generator/z3/reader';
import { writeIfChanged } from './lib/project';
import { z3Release, z3Version } from './lib/z3-release';

const [name = 'z3', version, folder] = process.argv.slice(2);
const library = libraryNames.find((known) => known === name);

if (name === 'z3') {
  writeIfChanged(descriptionPath('z3'), formatDescription(readZ3(z3Release().headers, z3Version)));
} else if (library && version && folder) {
  const api = readHeaders(library, version, resolve(folder), require(`./generator/${library}/layout`).layout);
  writeIfChanged(descriptionPath(library), formatDescription(api));
} else {
  throw new Error(`Usage: npm run describe -- [${libraryNames.join('|')} VERSION INCLUDE_FOLDER]`);
}
