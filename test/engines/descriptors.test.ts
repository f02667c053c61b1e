import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../scripts/lib/project';
import { z3Version } from '../../scripts/lib/z3-release';
import { descriptors } from '../../src/engines/registry/descriptors';
import { type TheoryName, theoryNames } from '../../src/engines/theories';
import { backendNames } from '../support/backends';

test.each([
  ['src/engines', 'descriptor.ts'],
  ['scripts/generator', 'overrides.ts'],
  ['native/solvers', 'adapter.cc'],
])('%s has a folder with %s for each listed backend, and for no other', (folder, file) => {
  const found = readdirSync(join(root, folder)).filter((name) => existsSync(join(root, folder, name, file)));
  expect(found.sort()).toEqual([...backendNames].sort());
});

const section = readFileSync(join(root, 'docs/backends.md'), 'utf8').split('## Capabilities and licences\n\n')[1];
const [[, ...titles], , ...rows] = section
  .split('\n\n')[0]
  .split('\n')
  .map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );

const theoryRows: Record<string, TheoryName[]> = {
  'bit-vectors, arrays, functions': ['bitVectors', 'arrays', 'functions'],
  'integers, enumerations': ['integers', 'enumerations'],
  'reals, uninterpreted sorts': ['reals', 'uninterpretedSorts'],
  'nonlinear arithmetic': ['nonlinear'],
  floats: ['floats'],
  datatypes: ['records', 'datatypes'],
  'strings, sequences, finite sets': ['strings', 'finiteSets'],
  quantifiers: ['quantifiers'],
};

const nativeRows = {
  'its own interpolants and all-SAT': ['interpolants', 'allSat'],
  'its own search for an optimum, in place of repeated checks': ['minimize'],
};

test("the docs' table has a column for each backend", () => {
  expect(titles).toEqual(descriptors.map(({ title }) => title));
});

test.each(descriptors)("the docs' table says of $title what its descriptor does", (descriptor) => {
  const column = Object.fromEntries(rows.map(([label, ...cells]) => [label, cells[titles.indexOf(descriptor.title)]]));
  const documented = Object.entries(theoryRows).flatMap(
    ([label, theories]) => ({ yes: theories, 'plain records': ['records'] })[column[label]] ?? [],
  );
  expect(documented.sort()).toEqual(theoryNames(descriptor.theories).sort());
  const native = Object.entries(nativeRows).flatMap(([label, tasks]) => (column[label] ? tasks : []));
  expect(native).toEqual(descriptor.native ?? []);
  // The table abbreviates, so its words need only be among the licence's.
  const words = column.licence.split(/\W+/).filter((word) => word !== 'links');
  expect(descriptor.licence.split(/\W+/)).toEqual(expect.arrayContaining(words));
  const pinned =
    'builds' in descriptor
      ? [descriptor.version, Object.keys(descriptor.builds['linux-x64']?.source ?? {})[0]]
      : [z3Version.split('.', 3).join('.'), 'bundled'];
  expect([column['pinned version'], column['fetched with']]).toEqual(pinned);
});
