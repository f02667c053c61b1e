import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder, root } from '../scripts/lib/project';

const textOf = (file: string) => readFileSync(join(root, file), 'utf8');

/** Highest first, from the table in the manual. The entry points, directly in src/, stand above all. */
const layers = Array.from(textOf('docs/architecture.md').matchAll(/^\| `src\/([\w-]+)` \|/gm), ([, name]) => name);

const layerOf = (path: string) => path.split(sep)[1];

const imports = filesUnder('src').flatMap((from) =>
  Array.from(
    textOf(from).matchAll(/(?:(import type|export type)[^']*from |from |import ?\(?|require\()'(\.[^']*)'/g),
    ([text, typesOnly, path]) => {
      const module = join(dirname(from), path);
      const to = existsSync(join(root, `${module}.ts`)) ? module : join(module, 'index');
      return { from, to, runs: !typesOnly && !text.startsWith('import(') };
    },
  ),
);

test('the manual lists every layer', () => {
  const folders = new Set(filesUnder('src').flatMap((file) => (dirname(file) === 'src' ? [] : [layerOf(file)])));
  expect(layers.toSorted()).toEqual([...folders].sort());
});

test('imports point downwards only', () => {
  const across = imports.filter(({ from, to }) => layerOf(from) !== layerOf(to) && dirname(from) !== 'src');
  expect(across.length).toBeGreaterThan(100);
  expect(across.filter(({ from, to }) => layers.indexOf(layerOf(to)) <= layers.indexOf(layerOf(from)))).toEqual([]);
});

test('no folders import each other at run time', () => {
  let edges = imports.filter(({ from, to, runs }) => runs && dirname(from) !== dirname(to));
  expect(edges.length).toBeGreaterThan(100);
  // What is left when no edge starts or ends at a loose end lies on a circle.
  for (let before = Infinity; edges.length < before; ) {
    before = edges.length;
    const [starts, ends] = [
      new Set(edges.map(({ from }) => dirname(from))),
      new Set(edges.map(({ to }) => dirname(to))),
    ];
    edges = edges.filter(({ from, to }) => ends.has(dirname(from)) && starts.has(dirname(to)));
  }
  expect(edges).toEqual([]);
});

test('no folder has more than 18 modules', () => {
  const modules = new Map<string, Set<string>>();
  for (const file of ['src', 'native', 'scripts', 'test'].flatMap(filesUnder))
    if (/\.(ts|cc|h)$/.test(file) && !/generated|node_modules/.test(file))
      modules.set(dirname(file), (modules.get(dirname(file)) ?? new Set()).add(file.replace(/\.\w+$/, '')));
  expect([...modules].filter(([, names]) => names.size > 18).map(([folder]) => folder)).toEqual([]);
});
