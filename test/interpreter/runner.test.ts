import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { init, runScript } from 'z3-native';
import { pigeonhole } from '../../bench/problems';
import { z3Release } from '../../scripts/lib/z3-release';
import { CommandStream } from '../../src/smtlib/syntax/stream';
import { librariesWith } from '../support/backends';
import { scratchFolder } from '../support/helpers';

const folder = scratchFolder();

const executable = (input: string) => spawnSync(z3Release().executable, ['-in'], { input, encoding: 'utf8' }).stdout;

const scripts = {
  errors:
    '(declare-const x Int) (assert y) (check-sat)\n  (assert (+ x true))(echo "on")\n(frobnicate) ) stray (get-value (z))\n(assert (> x',
  incremental: `(set-option :print-success true)(declare-const x Int)(push 2)(assert (= x 1))(check-sat)(get-model)
    (pop 1)(assert (< 4 x 6))(check-sat)(get-value (x (* 2 x)))(pop 5)(reset)(assert x)(exit)(echo "never")`,
  optimization:
    '(declare-const x Int)(assert (< 0 x 9))(assert-soft (> x 20) :weight 3)(maximize x)(check-sat)(get-objectives)',
  tactics:
    '(declare-const x Int)(assert (and (> x 1) (> x 2)))(apply (then simplify propagate-ineqs))(check-sat-using smt)(simplify (+ x x))',
  cores:
    '(set-option :produce-unsat-cores true)(declare-const p Bool)(assert (! p :named a))(assert (! (not p) :named b))(check-sat)(get-unsat-core)',
  'global declarations': `(set-option :global-declarations true)(set-option :produce-assertions true)(get-option :global-declarations)
    (push)(declare-const x Int)(assert (> x 1))(pop)(assert (< x 0))(check-sat)(get-assertions)`,
  'an exit at the first error': '(set-option :error-behavior immediate-exit)(echo "a")(assert y)(echo "b")',
};

test.each(Object.entries(scripts))('prints what z3 does for %s', async (_, text) => {
  expect((await runScript(text)).output).toBe(executable(text));
});

test('cuts text into the same commands however it arrives', () => {
  const text = `${scripts.errors} ; a (comment\n|odd ) name| "a "" ) b"))(echo "x")`;
  const whole = new CommandStream().push(text, true);
  fc.assert(
    fc.property(fc.array(fc.nat(text.length)), (cuts) => {
      const [stream, ends] = [new CommandStream(), [0, ...cuts.sort((a, b) => a - b), text.length]];
      expect([
        ...ends.slice(1).flatMap((end, i) => stream.push(text.slice(ends[i], end), false)),
        ...stream.push('', true),
      ]).toEqual(whole);
    }),
  );
});

describe.each(['z3', ...librariesWith('bitVectors'), 'auto'] as const)('on %s', (backend) => {
  test('runs the standard commands', async () => {
    const text = `(set-option :produce-unsat-cores true)(set-option :produce-assignments true)(set-logic QF_BV)
      (define-sort Byte () (_ BitVec 8))(declare-const x Byte)(declare-const p Bool)(define-fun twice ((v Byte)) Byte (bvadd v v))
      (assert (! (= (twice x) #x0e) :named half))(assert (bvult x #x10))(assert (=> p (= x #x00)))
      (check-sat)(get-value (x (twice x)))(get-assignment)(echo "sat")
      (push 1)(declare-const y Bool)(assert (! (and y (= x #x01)) :named one))(check-sat)(pop 1)
      (push 1)(declare-const y Byte)(assert (= y x))(check-sat)(get-value (y))(pop 1)
      (assert missing)(check-sat-assuming (p))(reset-assertions)(assert p)(check-sat)`;
    const { output, answers, checks, failed } = await runScript(text, { backend });
    expect(output.replace(/column \d+/, 'column N').split('\n')).toEqual([
      ...['sat', '((x #x07)', ' ((twice x) #x0e))', '((half true))', 'sat', 'unsat', 'sat', '((y #x07))'],
      ...['(error "line 7 column N: unknown constant missing")', 'unsat', 'sat', ''],
    ]);
    expect([answers, failed]).toEqual([['sat', 'unsat', 'sat', 'unsat', 'sat'], true]);
    expect([checks[0].model, checks[1].core?.sort()]).toEqual([
      expect.objectContaining({ x: 7, p: false }),
      ['half', 'one'],
    ]);
    expect(Object.keys(checks[0].statistics ?? {}).length).toBeGreaterThan(1);
  });

  test('answers unknown from its timeout on, and rejects when aborted', async () => {
    const text = `(echo "first")${pigeonhole(14)}(check-sat)`;
    expect(await runScript(text, { backend, timeout: 1000 })).toMatchObject({
      output: 'first\nunknown\nunknown\n',
      stopped: 'timeout',
    });
    await expect(runScript(text, { backend, signal: AbortSignal.timeout(200) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
  });

  test('reports stray text, and runs the command after it', async () => {
    const { output, failed } = await runScript('stray (assert false) ) (check-sat)', { backend });
    expect([output, failed]).toEqual([expect.stringMatching(/^(\(error .*\n){2}unsat\n$/), true]);
  });

  test('refuses a command that could end the process, and runs those around it', async () => {
    const chain = Array.from({ length: 1001 }, (_, i) => `(define-sort S${i + 1} () (Array Bool S${i}))`);
    const text = `(define-sort S0 () Bool)(declare-const p Bool)${chain.join('(echo "")')}(assert p)(assert (not p))(check-sat)`;
    expect((await runScript(text, { backend })).output.trim()).toMatch(/^\(error .*limit.*\nunsat$/);
  });

  test('stops between commands that take no time', async () => {
    const text = `${'(assert y)(push)(echo "")(pop)'.repeat(50_000)}(echo "end")`;
    const { stopped, output } = await runScript(text, { backend, timeout: 20 });
    expect([stopped, output.includes('end')]).toEqual(['timeout', false]);
    await expect(runScript(text, { backend, signal: AbortSignal.timeout(20) })).rejects.toThrow(/timeout/);
  });

  test('solves DIMACS', async () => {
    expect((await runScript('c note\np cnf 3 2\n1 -2 0\n2 0\n', { backend })).output).toBe(
      's SATISFIABLE\nv 1 2 -3 0\n',
    );
  });
});

test('gives plain values where it can', async () => {
  const { checks } =
    await runScript(`(declare-const i Int)(declare-const r Real)(declare-const |a b| String)(declare-const big Int)(declare-fun f (Int) Int)
    (assert (and (= i (- 3)) (= r (- (/ 1 3))) (= |a b| "q""\\u{e9}") (= big 9007199254740993) (= (f 1) 2)))(check-sat)`);
  expect(checks[0].model).toEqual({
    i: -3,
    r: '-1/3',
    'a b': 'q"é',
    big: '9007199254740993',
    f: '(lambda ((x!0 Int)) 2)',
  });
});

test('leaves no option behind, and touches files only if trusted', async () => {
  const file = join(folder, 'out');
  await runScript('(set-option :smt.random_seed 7)(set-option :memory_max_size 1)(check-sat)');
  expect((await init()).getParam('smt.random_seed')).toBe('0');
  const writing = `(set-option :regular-output-channel "${file}")(echo "here")`;
  for (const text of [
    writing,
    '(include "x")',
    '(oops (|include| "x"))',
    `(check-sat-using (! sat :drat.file "${file}"))`,
    '(get-proof-graph)',
  ])
    await expect(runScript(text)).rejects.toMatchObject({ code: 'file-access' });
  expect(existsSync(file)).toBe(false);
  expect([(await runScript(writing, { trusted: true })).output, readFileSync(file, 'utf8')]).toEqual(['', 'here\n']);
});
