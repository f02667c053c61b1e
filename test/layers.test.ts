import { readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, root } from '../scripts/lib/project';

/** Lowest first, as in docs/architecture.md. The entry points, directly in src/, stand above all. */
const layers = [
  ['low-level'],
  ['terms', 'text'],
  ['backends', 'smtlib'],
  ['solving'],
  ['scripts'],
  ['server'],
  ['cli'],
];

const folderOf = (path: string) => path.split(sep)[1];

function heightOf(path: string) {
  const height = layers.findIndex((folders) => folders.includes(folderOf(path)));
  return height === -1 ? layers.length : height;
}

test('imports point downwards only', () => {
  const imports = filesUnder('src').flatMap((file) =>
    Array.from(
      readFileSync(join(root, file), 'utf8').matchAll(/(?:from |import ?\(?|require\()'(\.[^']*)'/g),
      ([, to]) => [file, join(dirname(file), to)],
    ),
  );
  const across = imports.filter(([from, to]) => folderOf(from) !== folderOf(to) && dirname(from) !== 'src');
  expect(across.length).toBeGreaterThan(100);
  expect(across.filter(([from, to]) => heightOf(to) >= heightOf(from))).toEqual([]);
});
