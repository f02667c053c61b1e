// Rewrites api/z3.json from the pinned release's headers.
import { descriptionPath } from './generator';
import { formatDescription } from './generator/description';
import { readZ3 } from './generator/z3/reader';
import { writeIfChanged } from './lib/project';
import { z3Release, z3Version } from './lib/z3-release';

writeIfChanged(descriptionPath('z3'), formatDescription(readZ3(z3Release().headers, z3Version)));
