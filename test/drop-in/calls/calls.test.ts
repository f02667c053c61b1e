import { afterAll, expect, test, vi } from 'vitest';
import * as native from 'z3-native';
import * as wasm from 'z3-solver';
import { calls } from './calls';
import { differences } from './differences';
import { scenarios } from './scenarios';
import { makeCareful, sideOf } from './side';

// z3-solver frees collected objects in the middle of its checks, which corrupts it. Ours has its registries already.
vi.stubGlobal(
  'FinalizationRegistry',
  class {
    register() {}
    unregister() {}
  },
);

const original = await wasm.init({ print() {}, printErr() {} });
makeCareful(original.Z3);
afterAll(() => wasm.killThreads(original.em));

test('wherever z3-solver gives a result, a context from init gives the same or has a reason', async () => {
  const [ours, theirs] = [await sideOf(await native.init()), await sideOf(original)];
  const found: string[] = [];
  let agreed = 0;
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  for (const call of [...scenarios, ...calls]) {
    const expected = await theirs(call);
    if (expected.failed) continue;
    const given = await ours(call);
    if (given.print === expected.print || (given.values && given.values() === expected.values?.())) agreed++;
    else found.push(`${call} → ${expected.print} ≠ ${given.print}`);
  }
  Error.stackTraceLimit = stackTraceLimit;
  expect(agreed).toBeGreaterThan(20_000);
  expect(found.filter((line) => !differences.some(([, pattern]) => pattern.test(line))).slice(0, 50)).toEqual([]);
  expect(differences.filter(([, pattern]) => !found.some((line) => pattern.test(line)))).toEqual([]);
}, 300_000);
