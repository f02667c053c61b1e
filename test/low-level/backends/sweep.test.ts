import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { boundLibraries } from '../../support/backends';
import { runCommand, scratchFolder } from '../../support/helpers';

const cwd = scratchFolder();
const calls = process.env.SWEEP_CALLS ?? '20000';
// One seed, or a range.
const [first, last = first] = (process.env.SWEEP_SEED ?? '1-4').split('-').map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, i) => first + i);

describe.each(boundLibraries)('random calls of %s', (library) => {
  test.each(seeds)('throw or return, and reach most functions (seed %i)', async (seed) => {
    const log = join(cwd, 'log');
    const child = ['--require', require.resolve('tsx/cjs'), join(__dirname, 'sweep-child.ts')];
    const { code } = await runCommand(process.execPath, [...child, library, `${seed}`, calls, log], { cwd });
    const logged = readFileSync(log, 'utf8').trim();
    expect(code, logged).toBe(0);
    expect(Number(logged)).toBeGreaterThan(0.6);
  });
});
