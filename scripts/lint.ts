// Biome, clang-format, the type checker, and TypeDoc, which wants a comment on every public name.
// --write fixes what the first two can.
import { join } from 'node:path';
import { generate } from './generator';
import { updateManifest } from './lib/entry-points';
import { filesUnder, run, runPackage } from './lib/project';
import { pythonPackage } from './lib/python';

/** Pinned, because each release formats a little differently. */
const CLANG_FORMAT_VERSION = '23.1.5';

const clangFormat = join(pythonPackage('clang-format', CLANG_FORMAT_VERSION), 'clang_format/data/bin/clang-format');

const write = process.argv.includes('--write');
const handWritten = filesUnder('native').filter((file) => /\.(cc|h)$/.test(file) && !file.includes('generated'));
const cSources = filesUnder('bench').filter((file) => file.endsWith('.c'));

updateManifest(write);
run(clangFormat, [...(write ? ['-i'] : ['--dry-run', '--Werror']), ...handWritten, ...cSources]);
runPackage('@biomejs/biome/bin/biome', ['check', write ? '--write' : '--error-on-warnings']);
if (!write) {
  generate();
  runPackage('typescript/bin/tsc', ['--noEmit']);
  runPackage('typescript/bin/tsc', ['--project', 'scripts']);
  runPackage('typedoc/bin/typedoc', ['--emit', 'none']);
}
