import { existsSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { createContext, init } from 'z3-native';
import { scratchFolder } from '../support/helpers';

const ctx = createContext();
const folder = scratchFolder();
const script = `; café
(set-logic ALL)
(declare-const |größe| Int) (declare-const s String)
(assert (= |größe| 41)) ; naïve
(assert (= s "a;""b"))
(check-sat) (set-option :regular-output-channel "/dev/null") (get-model) (exit)
`;

function save(content: string | Buffer, name = 'problem.smt2') {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const read = (text: string, options?) => () => new ctx.Solver().fromString(text, options);
const readFile = (path: string) => () => new ctx.Solver().fromFile(path);
const failure = (code: string, message: RegExp) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

describe('text as people save it', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const [comment, ...rest] = script.split('\n');
  test.each([
    ['plain', script],
    ['byte-order mark', `\ufeff${script}`],
    ['CRLF', script.replaceAll('\n', '\r\n')],
    ['CR', script.replaceAll('\n', '\r')],
    ['no final newline', `${script.replace('(exit)', '')}; end`],
    ['UTF-16LE', utf16(`\ufeff${script}`)],
    ['UTF-16BE', utf16(`\ufeff${script}`).swap16()],
    ['unmarked UTF-16', utf16(script)],
    ['Latin-1 comment', Buffer.concat([Buffer.from(`${comment}\n`, 'latin1'), Buffer.from(rest.join('\n'))])],
    ['gzip', gzipSync(utf16(`\ufeff${script}`))],
  ])('%s', async (_, content) => {
    const path = save(content, 'mon problème (1).smt2');
    for (const load of [path, pathToFileURL(path)]) {
      const solver = new ctx.Solver();
      solver.fromFile(load);
      expect([await solver.check(), solver.model().toJSON()]).toEqual(['sat', { größe: 41, s: 'a;"b' }]);
    }
  });

  test('what cannot be read is named', () => {
    expect(readFile(save(Buffer.from(script, 'latin1')))).toThrow(
      failure('parser-error', /line 3 column \d+: .*not UTF-8/),
    );
    expect(readFile(save(gzipSync(script).subarray(0, 40)))).toThrow(/damaged gzip/);
    expect(readFile(save('PK\x03\x04'))).toThrow(/zip archive/);
    expect(readFile(save(''))).toThrow(/is empty/);
    expect(readFile(join(folder, 'missing'))).toThrow(failure('file-access', /missing/));
    expect(readFile(folder)).toThrow(failure('file-access', /EISDIR/));
  });

  test('DIMACS', async () => {
    const solver = new ctx.Solver();
    solver.fromFile(save('c two clauses\np cnf 2 2\n1 2 0\n-1 0\n', 'clauses.cnf'));
    expect([await solver.check(), solver.model().toJSON()]).toEqual(['sat', { 1: false, 2: true }]);
  });
});

describe('errors', () => {
  test.each([
    ['(assert true)\n  (assert (and', /line 2 column 3: this \( is never closed/],
    ['(assert true))', /line 1 column 14/],
    ['\n\n(assert missing)', /line 3 column \d+: unknown constant missing/],
    ['(declare-const x Int)\n(assert (and x "s"))', /line 2 column \d+/],
    ['(assert "open)', /line 1 column 9: this string is never closed/],
    ['(assert\0 true)', /U\+0000/],
    ['(frobnicate)', /unsupported command 'frobnicate'/],
    ['(maximize 1)', /use an Optimize/],
    ['(pop 1)', /pop without a push/],
  ])('%j', (text, message) => {
    expect(read(text)).toThrow(failure('parser-error', message));
  });

  test('a failed text adds and declares nothing', async () => {
    const solver = new ctx.Solver();
    solver.fromString('(declare-const a Int) (assert (> a 0))');
    expect(() => solver.fromString('(declare-const b Int) (assert (< a 0)) (assert oops)')).toThrow(/oops/);
    solver.fromString('(declare-const b Bool) (assert (= b (< a 2))) (assert b)');
    expect([await solver.check(), solver.model().toJSON()]).toEqual(['sat', { a: 1, b: true }]);
  });
});

test('scopes, resets and labels leave the problem that the script ends with', async () => {
  const solver = new ctx.Solver();
  solver.fromString(`(set-option :produce-unsat-cores true) (declare-const a Int)
    (assert false) (reset-assertions) (push 2) (assert false) (pop 2)
    (assert (! (> a 0) :named up)) (assert (! (< a 9) :named idle)) (push) (assert (! (< a 0) :named down))`);
  expect([await solver.check(), [...solver.unsatCore()].map(String).sort()]).toEqual(['unsat', ['down', 'up']]);
});

test('texts that define the same names in one context, again or differently, each mean what they say', async () => {
  const text = (step: string, end = '') => `(declare-datatype L ((nil) (cons (head Int) (tail L))))
    (define-fun-rec size ((l L)) Int (ite ((_ is nil) l) 0 (+ ${step} (size (tail l)))))
    (define-fun two () Int (size (cons 0 (cons 0 nil)))) ${end}`;
  const sizes: unknown[] = [];
  for (const step of ['1', '1', '5', '1', '5']) {
    for (const broken of [text('oops'), text(step, '(assert oops)')]) expect(read(broken)).toThrow(/oops/);
    const solver = new ctx.Solver();
    solver.fromString(text(step));
    expect(() => solver.fromString('(assert oops)')).toThrow(/oops/);
    solver.fromString('(declare-const n Int) (assert (= n (+ two (size nil))))');
    await solver.check();
    sizes.push(solver.model().value(ctx.Int.const('n')));
  }
  expect(sizes).toEqual([2n, 2n, 10n, 2n, 10n]);
});

test('texts can use given sorts and declarations, and share their own', () => {
  const Thing = ctx.Sort.declare('Thing');
  const thing = ctx.Const('thing', Thing);
  const options = { sorts: [Thing], decls: [thing] };
  const [formula] = ctx.parseSmtlib2String('(declare-const other Thing) (assert (= thing other))', options);
  expect(formula.arg(0).eqIdentity(thing)).toBe(true);
  const parser = new ctx.ParserContext();
  parser.fromString('(define-fun twice ((n Int)) Int (* 2 n))');
  expect(`${parser.fromString('(assert (= (twice 2) 4))').get(0)}`).toBe('(= (* 2 2) 4)');
});

describe('untrusted text', async () => {
  const { Z3, getParam } = await init();
  const target = join(folder, 'written');

  test.each([
    `(set-option :regular-output-channel "${target}") (echo "x")`,
    `(set-option :diagnostic-output-channel "${target}")`,
    `(set-option :solver.smtlib2_log "${target}")`,
    `(set-option :sat.drat.file "${target}")`,
    `(set-option :solver.proof.log "${target}")`,
    '(set-option :trace true)',
    `(include "${target}")`,
    `(|include| "${target}")`,
  ])('cannot touch files: %s', (text) => {
    expect(read(text)).toThrow(failure('file-access', /trusted: true/));
    expect(existsSync(target)).toBe(false);
  });

  test("sets its own solver's options only", async () => {
    const solver = new ctx.Solver();
    solver.fromString(
      '(set-option :rlimit 1) (set-option :smt.random_seed 7) (declare-const a Int) (assert (> (* a a) 9))',
    );
    expect([getParam('rlimit'), getParam('smt.random_seed'), await solver.check()]).toEqual(['0', '0', 'unknown']);
  });

  test('may include files once it is trusted, but not itself', async () => {
    const solver = new ctx.Solver();
    solver.fromString(`(include "${save('(assert false)', 'part.smt2')}")`, { trusted: true });
    expect(await solver.check()).toBe('unsat');
    const loop = `(include "${join(folder, 'loop.smt2')}")`;
    save(loop, 'loop.smt2');
    expect(read(loop, { trusted: true })).toThrow(/includes itself/);
  });

  test('cannot end the process at either level', async () => {
    const c = Z3.mk_context(Z3.mk_config());
    for (const option of [':error-behavior immediate-exit', ':memory_max_alloc_count 1']) {
      const text = `(set-option ${option}) (assert oops)`;
      expect(read(text)).toThrow(/oops/);
      await expect(Z3.eval_smtlib2_string(c, text)).rejects.toThrow(/could end the process/);
    }
    expect(await Z3.eval_smtlib2_string(c, '(set-info :status unsat) (check-sat) (exit)')).toMatch(/^sat/);
  });
});

describe('limits', () => {
  test('100 MB is read', async () => {
    const line = `(assert (< ${'a'.repeat(985)} 1000))\n`;
    const solver = new ctx.Solver();
    solver.fromFile(save(`(declare-const ${'a'.repeat(985)} Int)${line.repeat(100_000)}(assert false)`));
    expect([solver.assertions().length(), await solver.check()]).toEqual([100_001, 'unsat']);
  });

  test('deep terms and sorts are read', async () => {
    const solver = new ctx.Solver();
    solver.fromString(`(assert ${'(not '.repeat(200_001)}true${')'.repeat(200_001)})`);
    solver.fromString(`(declare-const nest ${'(Array Int '.repeat(1000)}Int${')'.repeat(1000)})`);
    expect(await solver.check()).toBe('unsat');
  });

  test('more is refused', () => {
    const huge = save('', 'huge.smt2');
    truncateSync(huge, 2 ** 32);
    expect(readFile(huge)).toThrow(failure('limit', /256 MiB/));
    const bomb = Buffer.concat(Array(300).fill(gzipSync(Buffer.alloc(2 ** 20, ' '))));
    expect(readFile(save(bomb))).toThrow(failure('limit', /256 MiB/));
    expect(read(`(declare-const nest ${'(Array Int '.repeat(1001)}`)).toThrow(failure('limit', /sorts nested/));
    expect(read(`(assert ${'(not '.repeat(1_000_001)}`)).toThrow(failure('limit', /nested deeper/));
  });
});

test('small texts, which share a parser, see nothing of each other', async () => {
  const { Solver } = createContext();
  const read = (...texts: string[]) => {
    const solver = new Solver();
    for (const text of texts) solver.fromString(text);
    return solver;
  };
  const first = read('(declare-const x Int) (define-fun f () Int 1) (assert (= x f))');
  expect(() => read('(assert (= x 1))')).toThrow(/line 1 column \d+: unknown constant x/);
  read('(declare-const x Bool) (define-fun f () Int 7) (assert x)');
  expect(() => read('(assert (= f 7))')).toThrow(/unknown constant f/);
  first.fromString('(declare-const y Int) (assert (= y (+ x f)))');
  expect([await first.check(), first.model().toJSON()]).toEqual(['sat', { x: 1, y: 2 }]);

  const sortOfOne = (logic: string) => `${read(`${logic} (assert (= 1 1))`).assertions().get(0).arg(0).sort}`;
  expect(['(set-logic QF_LRA)', '', '(set-logic QF_LRA)'].map(sortOfOne)).toEqual(['Real', 'Int', 'Real']);
});

test.each([
  '(assert (= set.union set.union))',
  '(declare-const |set.intersect| Int)',
  '(declare-datatype D ((set.union)))',
  '(assert (forall ((s (FiniteSet Int))) (! (= s s) :pattern (set.union s s))))',
])('an operator that Z3 crashes on without operands is refused: %s', (text) => {
  expect(read(text)).toThrow(/must be applied to sets/);
});

test('a tactic that can crash is refused where it is one', async () => {
  const { Z3 } = await init();
  const c = Z3.mk_context(Z3.mk_config());
  const option = '(set-option :tactic.default_tactic "(then simplify euf-completion)")';
  for (const text of [
    '(apply (then simplify smtfd))',
    '(check-sat-using |bv1-blast|)',
    '(set-simplifier euf-completion)',
    option,
  ])
    await expect(Z3.eval_smtlib2_string(c, text)).rejects.toThrow(/could end the process/);
  expect(read(option)).toThrow(/could end the process/);
  expect(await Z3.eval_smtlib2_string(c, '(declare-const smtfd Bool) (assert smtfd) (check-sat)')).toBe('sat\n');
});
