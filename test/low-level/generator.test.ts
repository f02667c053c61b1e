import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Z3 } from 'z3-native/z3';
import { descriptionPath } from '../../scripts/generator';
import { formatDescription } from '../../scripts/generator/description';
import { makePlan } from '../../scripts/generator/plan';
import { overrides } from '../../scripts/generator/z3/overrides';
import { readZ3 } from '../../scripts/generator/z3/reader';
import { filesUnder } from '../../scripts/lib/project';
import { verifyChecksum, z3Release, z3Version } from '../../scripts/lib/z3-release';
import { root } from '../support/helpers';

const { headers } = z3Release();
const z3Overrides = overrides();
const api = readZ3(headers, z3Version);

test('the committed description is that of the pinned headers', () => {
  expect(formatDescription(api)).toBe(readFileSync(descriptionPath('z3'), 'utf8'));
});

test('every function that the headers export is bound or has a reason', () => {
  const included = [...readFileSync(join(headers, 'z3.h'), 'utf8').matchAll(/#include "(\w+\.h)"/g)];
  const text = included.map(([, file]) => readFileSync(join(headers, file), 'utf8')).join('');
  const names = [...text.matchAll(/Z3_API\s+Z3_(\w+)\s*\(/g)].map(([, name]) => name);
  expect(names.length).toBeGreaterThan(800);
  expect(names.filter((name) => !(name in Z3)).sort()).toEqual(Object.keys(z3Overrides.skipped).sort());
});

test('generation fails on what it cannot bind, and on an override that fits nothing', () => {
  const withOverride = (functions) => () =>
    makePlan(api, { ...z3Overrides, functions: { ...z3Overrides.functions, ...functions } });
  const novel: any = { result: 'void', params: [{ name: 'thing', type: 'Z3_novelty' }] };
  expect(() => makePlan({ ...api, functions: { ...api.functions, novel } }, z3Overrides)).toThrow(/novel/);
  expect(withOverride({ no_such_function: { long: true } })).toThrow(/no_such_function/);
  expect(withOverride({ mk_not: { nullable: ['no_such_parameter'] } })).toThrow(/no_such_parameter/);
});

test('the generator and the runtime name nothing of Z3 outside its own folders', () => {
  const shared = [...filesUnder('scripts/generator'), ...filesUnder('native')].filter(
    (file) => !/\/(z3|generated)\//.test(file),
  );
  expect(shared.filter((file) => /\bZ3_(?!NATIVE)\w/.test(readFileSync(join(root, file), 'utf8')))).toEqual([]);
});

test('a download with another checksum is refused', () => {
  expect(() => verifyChecksum(Buffer.from('tampered'), '0'.repeat(64))).toThrow(/SHA-256/);
});
