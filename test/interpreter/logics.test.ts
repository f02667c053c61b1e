/** A logic or an engine that a script chooses never makes an answer wrong. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { init, runScript } from 'z3-native';

const logics = `QF_UF QF_BV QF_ABV QF_UFBV QF_LIA QF_LRA QF_IDL QF_RDL QF_UFIDL QF_UFLIA QF_NIA QF_NRA QF_AX QF_AUFLIA
  QF_FP QF_S QF_DT QF_FD QF_FF SMTFD LRA UFNIA AUFLIRA BV`.split(/\s+/);

/** Each is unsatisfiable, but only in its theory. */
const contradictions = [
  '(declare-datatype E ((u) (v)))(declare-const e E)(assert (distinct e u v))',
  '(declare-const a (Array Bool Bool))(declare-const p Bool)(assert (select (store a p false) true))(assert (xor p (select a true)))(assert (= p (select (store a true p) p) (not (select a true))))(assert (or p (not (select a true))))',
  '(declare-const b (_ BitVec 2))(assert (= (bvmul b b) #b10))',
  '(declare-const r Real)(assert (< (* r r) 0.0))',
  '(declare-const r Real)(declare-const s Real)(assert (< 0.0 (- r s) 1.0))(assert (< r s))',
  '(declare-const w String)(assert (= (str.++ w "a") (str.++ w "b")))',
  '(declare-const x Float16)(assert (fp.lt x (fp.neg (fp.abs x))))',
  '(declare-sort U 0)(declare-const c U)(declare-const d U)(declare-fun f (U) Bool)(assert (= c d))(assert (xor (f c) (f d)))',
];

test.each(logics)('terms outside %s are solved in their theory', async (logic) => {
  const script = contradictions
    .flatMap((text) => [`${text}(check-sat)`, `(push)(check-sat)${text}(check-sat)(pop)(check-sat)`])
    .map((text) => `(set-logic ${logic})${text}`)
    .join('(reset)');
  const { output } = await runScript(script);
  expect(output).toBe('unsat\nsat\nunsat\nsat\n'.repeat(contradictions.length));
});

const leave = '(declare-datatype E ((u) (v)))(declare-const e E)';

test.each([
  [
    'scopes and names',
    `(set-option :produce-unsat-cores true)(set-logic QF_BV)(declare-const p Bool)(push)(assert (! p :named n))(check-sat)
     ${leave}(assert (=> p (distinct e u v)))(check-sat)(get-unsat-core)(pop)(check-sat-assuming ((not p)))`,
    'sat unsat (n) sat',
  ],
  [
    'the last model',
    `(set-logic QF_BV)(declare-const p Bool)(assert p)(check-sat)(eval (+ 1 2))(eval p)`,
    'sat 3 true',
  ],
  [
    'global declarations',
    `(set-option :global-declarations true)(set-logic QF_UF)(push)${leave}(pop)(assert (distinct e u v))(check-sat)`,
    'unsat',
  ],
  ['real numerals', `(set-logic QF_LRA)${leave}(declare-const r Real)(assert (= r 1))(check-sat)(eval 1)`, 'sat 1.0'],
  [
    'a syntax that changed later',
    `(set-logic QF_LIA)(assert (> -1 0))(set-option :smtlib2_compliant true)(set-option :print-success false)${leave}(check-sat)`,
    'success unsat',
  ],
  ['a failed command', `(set-logic QF_NRA)(declare-const i Int)(assert (distinct i i))${leave}(check-sat)`, 'sat'],
  [
    'arrays',
    `(set-logic QF_LIA)(push)(declare-const a (Array Int Int))(declare-const i Int)
     (assert (= (select (store a i 1) 0) 2))(assert (< -1 i 1))(check-sat)`,
    'unsat',
  ],
  [
    'a name from a check',
    `(set-logic QF_BV)(check-sat-assuming ((! false :named n)))(assert n)${leave}(check-sat)`,
    'unsat unsat',
  ],
  ['an assumption', '(set-logic QF_BV)(push)(check-sat-assuming ((= (str.len "a") (str.to_code "a"))))', 'unsat'],
  ['an assertion before the logic', '(assert false)(set-logic QF_BV)(check-sat)', 'unsat'],
  ['a declaration before the logic', `${leave}(set-logic QF_BV)(assert (distinct e u v))(check-sat)`, 'unsat'],
])('leaving the logic keeps %s', async (_, script, expected) => {
  const { output } = await runScript(script);
  expect(
    output
      .replace(/^\(error .*\n/gm, '')
      .trim()
      .replaceAll('\n', ' '),
  ).toBe(expected);
});

test('an included file may set the logic, or leave it', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'logics-'));
  const include = (name: string, text: string): string => {
    writeFileSync(join(folder, name), text);
    return `(include "${join(folder, name)}")`;
  };
  const [logic, rest] = ['(set-logic QF_BV)', `${contradictions[0]}(check-sat)`];
  try {
    for (const script of [
      include('a', include('b', logic)) + rest,
      logic + include('c', rest),
      include('d', logic + rest),
    ])
      expect((await runScript(script, { trusted: true })).output).toBe('unsat\n');
  } finally {
    rmSync(folder, { recursive: true });
  }
});

test('a logic inside another command is refused', async () => {
  const { output } = await runScript(`(assert # (set-logic QF_BV))${contradictions[0]}(check-sat)`);
  expect(output).toMatch(/inside another command"\)\nunsat\n$/);
});

test('a script within its logic keeps the strategy', async () => {
  const { checks } = await runScript(`(set-logic QF_BV)(declare-fun a () (_ BitVec 8))(push)
    (define-fun twice ((x (_ BitVec 8))) (_ BitVec 8) (bvadd x x))
    (assert (! (let ((y (twice a)) (z (_ bv6 8))) (= (bvmul y a) ((_ rotate_left 0) (bvmul z #x03)))) :named n))(check-sat)`);
  expect(Object.keys(checks[0].statistics ?? {}).join()).toMatch(/sat.mk.var/);
});

const rules = `(declare-rel r ((_ BitVec 3)))(declare-rel q ())(rule (r #b001))(rule (=> (r #b010) q))`;

test.each(['tab', 'clp', '|tab|'])('the engine %s is refused', async (engine) => {
  const { output } = await runScript(`(set-option :fp.engine ${engine})${rules}(query q :engine ${engine})(query q)`);
  expect(output).toMatch(/^(\(error .*not allowed"\)\n){2}unsat\n$/);
});

test.each([
  '(set-logic SMTFD)',
  '(set-option :smt.logic SMTFD)',
  '(set-option :FP.Engine tab)',
  '(query q :engine clp)',
])('the low level refuses %s', async (text) => {
  const { Z3 } = await init();
  const context = Z3.mk_context(Z3.mk_config());
  await expect(async () => Z3.eval_smtlib2_string(context, text)).rejects.toThrow(/not allowed/);
  Z3.del_context(context);
});
