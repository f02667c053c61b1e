import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { planFor } from '../../scripts/generator';

const CHILDREN = 2;
const HANG = Number(process.env.SWEEP_HANG ?? 120_000);
const seed = process.env.SWEEP_SEED ?? '0';

/** Runs a child from one function on. Resolves with what it printed, and how it died if it did. */
function runChild(first: number, cwd: string): Promise<{ lines: string[]; death?: string }> {
  const args = [
    '--require',
    require.resolve('tsx/cjs'),
    join(__dirname, 'sweep-child.ts'),
    `${first}`,
    `${CHILDREN}`,
    seed,
  ];
  const trace = join(cwd, 'trace');
  const child = spawn(process.execPath, args, { cwd });
  const watchdog = setTimeout(() => child.kill('SIGKILL'), HANG);
  let [output, errors] = ['', ''];
  child.stdout.on('data', (chunk) => {
    output += chunk;
    watchdog.refresh();
  });
  child.stderr.on('data', (chunk) => {
    errors = (errors + chunk).slice(-2000);
  });
  return new Promise((resolve) =>
    child.on('close', (code, signal) => {
      clearTimeout(watchdog);
      const finished = code === 0 && output.endsWith('done\n');
      const death = finished
        ? undefined
        : `${readFileSync(trace, 'utf8').trim()}: ${signal ?? code} ${signal ? '' : errors}`;
      resolve({ lines: output.split('\n'), death });
    }),
  );
}

test('no function crashes, hangs, or accepts an invalid argument', { timeout: 1_200_000 }, async () => {
  const problems: string[] = [];
  const swept = new Set<string>();
  await Promise.all(
    Array.from({ length: CHILDREN }, async (_, first) => {
      const cwd = mkdtempSync(join(tmpdir(), 'sweep-'));
      for (let next: number | undefined = first; next !== undefined; ) {
        const { lines, death } = await runChild(next, cwd);
        const started = lines.filter((line) => /^\d+ \w+$/.test(line)).map((line) => line.split(' '));
        for (const [, name] of started) swept.add(name);
        problems.push(...lines.filter((line) => line.startsWith('! ')), ...(death ? [death] : []));
        next = death && started.length > 0 ? Number(started.at(-1)?.[0]) + CHILDREN : undefined;
      }
      rmSync(cwd, { recursive: true });
    }),
  );
  expect(problems.join('\n')).toBe('');
  expect(swept.size).toBe(planFor('z3').functions.length);
});
