import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { pigeonhole } from '../../bench/problems';
import { root, runCommand, scratchFolder } from '../support/helpers';

const cwd = scratchFolder();
const ERASE = '\r\x1b[K';

writeFileSync(join(cwd, 'hard.smt2'), pigeonhole(14));
// It is easy to house some pigeons, and hard to show that one must stay out.
writeFileSync(join(cwd, 'best.smt2'), pigeonhole(14).replaceAll('(assert (or', '(assert-soft (or'));

/** All that a terminal gets. Python lends one to the program. Ctrl-C is typed as soon as `enough` has been drawn. */
async function onTerminal(line: string, enough?: RegExp, TERM = 'xterm') {
  const program = [process.execPath, join(root, 'dist/cli.js'), ...line.split(' ')];
  const lend = 'import pty, sys; pty.spawn(sys.argv[1:])';
  const terminal = spawn('python3', ['-c', lend, ...program], { cwd, env: { ...process.env, TERM } });
  onTestFinished(() => void terminal.kill());
  let screen = '';
  for await (const text of terminal.stdout.setEncoding('utf8')) {
    screen += text;
    if (terminal.stdin.writable && screen.split(ERASE).some((drawn) => enough?.test(drawn))) terminal.stdin.end('\x03');
  }
  return screen;
}

describe.skipIf(process.platform === 'win32')('on a terminal', () => {
  test.each([
    ['solve hard.smt2', /^[\d.]+ s {2}hard.smt2 {2}z3 /],
    ['optimize --backend yices best.smt2', /best.smt2 {2}best \d.* yices/],
    ['hard.smt2', /^[\d.]+ s {2}hard.smt2$/],
    ['--backend yices hard.smt2', /hard.smt2 {2}yices$/],
    ['bench --backend yices,z3 hard.smt2', /s {2}yices \(1 of 2\), run 1 of 5$/],
  ])('%s has a live line, and leaves nothing of it', async (line, progress) => {
    const drawn = (await onTerminal(line, progress)).split(ERASE);
    expect([drawn[0], drawn.at(-1)]).toEqual(['', '']);
    expect(drawn.filter((each) => each.length > 79 || each.includes('\n'))).toEqual([]);
  });

  test.each([
    ['--timeout 700 hard.smt2', 'unknown\r\n'],
    ['-T:1 hard.smt2', 'timeout\r\n'],
  ])('the line makes way for the output of %s', async (line, output) =>
    expect((await onTerminal(line)).split(ERASE).at(-1)).toBe(output),
  );

  test('that is dumb, there is none', async () =>
    expect(await onTerminal('solve --timeout 600 hard.smt2', undefined, 'dumb')).toBe('unknown\r\n; timeout\r\n'));
});

test('a pipe gets only the output', async () => {
  const args = [join(root, 'dist/cli.js'), 'solve', '--timeout', '600', 'hard.smt2'];
  expect(await runCommand(process.execPath, args, { cwd })).toEqual({
    code: 3,
    stdout: 'unknown\n; timeout\n',
    stderr: '',
  });
});
