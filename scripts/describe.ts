// Rewrites api/z3.json from the pinned release's headers, or another library's from those given:
// npm run describe -- LIBRARY VERSION INCLUDE_FOLDER
import { resolve } from 'node:path';
import { descriptionPath } from './generator';
import { readHeaders } from './generator/c-header';
import { formatDescription } from './generator/description';
import { layouts } from './generator/layouts';
import { readZ3 } from './generator/z3/reader';
import { writeIfChanged } from './lib/project';
import { z3Release, z3Version } from './lib/z3-release';

const [name = 'z3', version, folder] = process.argv.slice(2);

if (name === 'z3') {
  writeIfChanged(descriptionPath('z3'), formatDescription(readZ3(z3Release().headers, z3Version)));
} else if (name in layouts && version && folder) {
  const library = name as keyof typeof layouts;
  writeIfChanged(descriptionPath(library), formatDescription(readHeaders(resolve(folder), version, layouts[library])));
} else {
  throw new Error(`Usage: npm run describe -- [${Object.keys(layouts).join('|')} VERSION INCLUDE_FOLDER]`);
}
