import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { pigeonhole } from '../../bench/problems';
import { pip } from '../../scripts/lib/python';
import { cacheDirectory } from '../../src/low-level/cache';
import { root, runCommand, scratchFolder } from '../support/helpers';

const cwd = scratchFolder();
const cli = join(root, 'dist/cli.js');

const files = {
  'sat.smt2': '(declare-const x Int)\n(assert (< 4 x 6))\n(check-sat)\n',
  'conflict.smt2':
    '(declare-const x Int)(declare-const y Int)\n(assert (> x 5))\n(assert (> y 0))\n(assert\n  (< x 3))\n',
  'claim.smt2': '(declare-const x Int)(assert (> x 5))(assert (> x 4))',
  'best.smt2': '(declare-const x Int)(assert (< 0 x 9))(maximize x)(minimize (- x))(assert-soft (> x 20) :weight 3)',
  'broken.smt2': '(declare-const x Int)\n(push)(assert (not x))(pop)\n(assert y)\n(check-sat)',
  'hard.smt2': `(echo "started")${pigeonhole(14)}`,
  'clauses.cnf': 'p cnf 1 2\n1 0\n-1 0\n',
};
for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);

function run(line: string, input: string | Buffer = '') {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...line.split(' ').filter(Boolean)], {
    cwd,
    input,
    encoding: 'utf8',
  });
  return [status, stdout + stderr];
}

const MODEL = '(define-fun x () Int\n  5)\n';

test.each([
  ['sat.smt2 clauses.cnf', 0, 'sat\ns UNSATISFIABLE\n'],
  ['-smt2 -st -model smt.random_seed=3 sat.smt2', 0, /^sat\n\(:.*\)\n\(\n {2}\(define-fun x \(\) Int\n {4}5\)\n\)\n$/s],
  ['-version', 0, 'Z3 version 5.5.0 - 64 bit\n'],
  ['-t:50 hard.smt2', 0, 'started\nunknown\n'],
  ['--backend cvc5 -t:50 hard.smt2', 0, 'started\nunknown\n'],
  ['-T:1 hard.smt2', 0, /timeout\n$/],
  ['broken.smt2', 1, /^\(error "line 2 .*\n\(error "line 3 .*\nsat\n$/],
  ['missing.smt2', 1, /^z3-native: Cannot read missing.smt2/],
  ['no.such=1 sat.smt2', 1, /unknown parameter/],
  ['--nonsense', 2, /unknown option/],
  ['solve --backend vampire sat.smt2', 2, /Expected auto, or some of z3, yices/],
  ['--help', 0, /Commands:.*explain.*Exit codes/s],
  ['solve --backend yices,z3 --no-verify sat.smt2', 0, `sat\n${MODEL}`],
  ['solve --backend bitwuzla sat.smt2', 1, /Bitwuzla cannot express the sort Int/],
  ['solve --timeout 50 hard.smt2', 3, 'unknown\n; timeout\n'],
  ['prove claim.smt2', 0, 'valid\n'],
  ['prove conflict.smt2', 4, /^invalid\n\(define-fun/],
  ['optimize --backend cpsat best.smt2', 0, /^sat\n; maximize x: 8\n; minimize \(- x\): \(- 8\)\n; cost: 3\n/],
  ['optimize best.smt2', 0, 'sat\n; maximize x: 8\n; minimize (- x): (- 8)\n; cost: 3\n(define-fun x () Int\n  8)\n'],
  [
    'simplify --tactics simplify,propagate-ineqs claim.smt2',
    0,
    /\(declare-fun x \(\) Int\)\n\(assert [^\n]*\)\n\(check-sat\)\n$/,
  ],
  ['check sat.smt2 hard.smt2', 0, '; sat.smt2\nok\n; hard.smt2\nok\n'],
  ['check broken.smt2', 1, /^broken.smt2: line 2 .*\nbroken.smt2: line 3 column 8: unknown constant y\n$/],
  ['explain sat.smt2', 0, 'sat\nname  value\nx     5\n'],
  ['explain conflict.smt2', 0, /^unsat: .*\nconflict.smt2:2: x > 5\nconflict.smt2:4: x < 3\n$/],
  ['explain --timeout 50 hard.smt2', 3, /^unknown: the time ran out after 50 ms/],
  [
    'bench --runs 2 sat.smt2',
    0,
    /^backend +answer +min ms.*\nz3 +sat( +[\d.]+){3}\n(\w+ +sat.*\n){3}bitwuzla +unsupported\ncpsat +sat.*\n$/,
  ],
  ['install yices', 0, /Yices 2.6.5 is at .*\nLicence: GPL/],
  ['install mathsat', 1, /research and evaluation only.*--accept-licence/],
  ['doctor', 0, /z3-native\.node\n.*(\n\w+ +[\d.]+ +ok +\S+){6}\n$/s],
])('z3-native %s', (line, code, output) => {
  expect(run(line)).toEqual([code, typeof output === 'string' ? output : expect.stringMatching(output)]);
});

test('reads standard input in any encoding', () => {
  const text = files['sat.smt2'];
  for (const input of [
    text,
    `\ufeff${text}`,
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text, 'utf16le'),
    gzipSync(text),
  ])
    expect(run('', input)).toEqual([0, 'sat\n']);
  expect([run('-in'), run('-dimacs -in', files['clauses.cnf']), run('solve', text)]).toEqual([
    [0, ''],
    [0, 's UNSATISFIABLE\n'],
    [0, `sat\n${MODEL}`],
  ]);
  expect(run('', Buffer.from('; é\n(declare-const |é| Int)', 'latin1'))).toEqual([
    1,
    expect.stringMatching(/^\(error "line 2.*not UTF-8/),
  ]);
});

test('logs the fields of the stored lines of format 1', () => {
  const lines = (file: string) =>
    readFileSync(file, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const stored = lines(join(root, 'test/server/formats/log-1.jsonl'));
  for (const line of ['sat.smt2', 'solve --backend yices sat.smt2', 'solve broken.smt2']) run(`${line} --log format`);
  const varying = {
    date: expect.stringMatching(/^\d{4}-.*Z$/),
    sha256: expect.stringMatching(/^[\da-f]{64}$/),
    seconds: expect.any(Number),
  };
  expect(lines(join(cwd, 'format'))).toEqual(
    stored.map((line) => ({ ...line, ...varying, ...(line.statistics && { statistics: expect.any(Object) }) })),
  );
});

test('prints JSON, and appends to a log', () => {
  const [script, solved] = ['--json --log runs sat.smt2', 'solve --json --log runs --backend yices sat.smt2'].map(
    (line) => JSON.parse(run(line)[1] as string),
  );
  expect(script).toMatchObject({ result: ['sat'], output: 'sat\n', checks: [{ model: { x: 5 } }] });
  expect(solved).toMatchObject({ file: 'sat.smt2', result: 'sat', backend: 'yices', model: { x: 5 } });
  expect(JSON.parse(run('solve --json broken.smt2')[1] as string)).toMatchObject({
    result: 'error',
    error: { code: 'parser-error' },
  });
  const sha256 = createHash('sha256').update(files['sat.smt2']).digest('hex');
  const logged = {
    format: 1,
    date: expect.any(String),
    file: 'sat.smt2',
    sha256,
    seconds: expect.any(Number),
    statistics: expect.any(Object),
  };
  expect(
    readFileSync(join(cwd, 'runs'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual([
    { ...logged, command: 'run', result: ['sat'], backend: 'z3' },
    { ...logged, command: 'solve', result: 'sat', backend: 'yices' },
  ]);
});

test('ends cleanly on Ctrl-C, busy or idle, and on a closed pipe', async () => {
  const start = async (input: string) => {
    const child = spawn(process.execPath, [cli, '-in']);
    const ended = Promise.all([once(child, 'exit'), child.stderr.toArray()]).then(([[code], errors]) => [
      code,
      `${errors}`,
    ]);
    child.stdin.on('error', () => {}).write(input);
    await once(createInterface(child.stdout), 'line');
    return { child, ended };
  };
  for (const input of [files['hard.smt2'], '(echo "idle")']) {
    const { child, ended } = await start(input);
    child.kill('SIGINT');
    expect(await ended).toEqual([130, '']);
  }
  const { child, ended } = await start('(echo "one")');
  child.stdout.destroy();
  child.stdin.write('(echo "two")');
  expect(await ended).toEqual([141, '']);
});

test.each(['z3', 'yices'])("serves pySMT's generic wrapper on %s", async (backend) => {
  const folder = join(cacheDirectory(), 'pysmt-0.9.6');
  if (!existsSync(folder)) pip(['install', 'pysmt==0.9.6', '--target', folder]);
  const program = `import sys
from pysmt.shortcuts import *
from pysmt.logics import QF_UFLIA
from pysmt.typing import INT
get_env().factory.add_generic_solver('ours', sys.argv[1:], [QF_UFLIA])
x, y = Symbol('x', INT), Symbol('y', INT)
with Solver(name='ours', logic=QF_UFLIA) as solver:
    solver.add_assertion(And(Equals(x + y, Int(3)), Equals(x - y, Int(7))))
    solver.push()
    solver.add_assertion(x < 0)
    print(solver.solve())
    solver.pop()
    print(solver.solve(), solver.get_value(x), solver.get_value(y))`;
  const args = ['-c', program, process.execPath, cli, '-smt2', '-in', '--backend', backend];
  expect(await runCommand('python3', args, { env: { PYTHONPATH: folder } })).toMatchObject({
    code: 0,
    stdout: 'False\nTrue 5 -2\n',
  });
});
