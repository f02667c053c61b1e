import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCommand, scratchFolder } from '../support/helpers';

const cwd = scratchFolder();
const seed = process.env.SWEEP_SEED ?? '13';

test.each(['yices', 'mathsat', 'cvc5', 'bitwuzla'])(
  'random calls of %s throw or return, and reach most functions',
  async (library) => {
    const log = join(cwd, 'log');
    const args = [
      '--require',
      require.resolve('tsx/cjs'),
      join(__dirname, 'sweep-child.ts'),
      library,
      seed,
      '20000',
      log,
    ];
    const { code } = await runCommand(process.execPath, args, { cwd });
    const last = readFileSync(log, 'utf8').trim();
    expect(code, last).toBe(0);
    expect(Number(last)).toBeGreaterThan(0.6);
  },
);
