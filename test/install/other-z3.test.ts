// Needs the system's libz3, of a release before 5: Debian 12 has 4.8.12.
import { expect, test } from 'vitest';
import { runProgram } from '../support/helpers';

const system = { Z3_LIBRARY_PATH: 'libz3.so.4' };

async function outputOf(program: string, env?: typeof system) {
  const { code, stdout, stderr } = await runProgram(program, env);
  expect([code, stderr]).toEqual([0, '']);
  return stdout;
}

const script = `(declare-const i Int) (declare-const r Real) (declare-const b (_ BitVec 8)) (declare-const s String)
  (declare-const a (Array Int Int)) (declare-const f Float32) (declare-fun g (Int) Int) (declare-const p Bool)
  (declare-datatypes ((Pair 0)) (((pair (left Int) (right Int))))) (declare-const q (Seq Int))
  (assert (ite (xor p true) (distinct (- i) (- i 1) (g i) (div i 2) (mod i 3)) (=> false (is_int (/ r 2.0)))))
  (assert (< r (root-obj (+ (^ x 2) (- 2)) 2)))
  (assert (bvult (bvsdiv b #x02) (concat ((_ extract 3 0) b) ((_ rotate_left 1) #x1))))
  (assert (and (bvumul_noovfl b b) (bvsmul_noovfl b b) (bvsmul_noudfl b b) (= (bv2int b) i) (= ((_ int2bv 8) i) b)))
  (assert (= (select (store ((as const (Array Int Int)) 0) i 1) 2) (select a (left (pair 1 i)))))
  (assert (str.in_re (str.++ s (str.at s 0)) (re.union (re.* (re.range "a" "z")) (re.+ (str.to_re "0")) re.allchar)))
  (assert (and (= (str.len s) (str.to_int s) (str.indexof s "a" 0) (seq.nth q 0)) (str.< s (str.from_int i))))
  (assert (and (fp.lt (fp.add RNE f (_ +oo 8 24)) (fp.abs f)) (fp.isNaN ((_ to_fp 8 24) RTZ r)) ((_ at-most 1) p p)))`;

test('operators have the same kinds as with the bundled Z3', async () => {
  const program = `const { Z3 } = require('z3-native/z3');
    const c = Z3.mk_context(Z3.mk_config());
    const all = Z3.parse_smtlib2_string(c, ${JSON.stringify(script)}, [], [], [], []);
    const terms = new Set(Array.from({ length: Z3.ast_vector_size(c, all) }, (_, i) => Z3.ast_vector_get(c, all, i)));
    const kinds = new Set();
    for (const term of terms) {
      kinds.add(z3.Z3_decl_kind[Z3.get_decl_kind(c, Z3.get_app_decl(c, term))]);
      for (let i = 0; i < Z3.get_app_num_args(c, term); i++) terms.add(Z3.get_app_arg(c, term, i));
    }
    console.log(JSON.stringify([Z3.get_version().major, [...kinds].sort()]));`;
  const [[, bundled], [major, other]] = [
    JSON.parse(await outputOf(program)),
    JSON.parse(await outputOf(program, system)),
  ];
  expect(major).toBe(4);
  expect(other).toEqual(bundled);
  expect(other).toEqual(expect.arrayContaining(['Z3_OP_UNINTERPRETED', 'Z3_OP_RE_STAR', 'Z3_OP_BSMUL_NO_UDFL']));
});

test('a function that is missing, or had other parameters, is unsupported', async () => {
  const program = `const { Z3 } = require('z3-native/z3');
    const ctx = z3.createContext();
    const calls = [
      () => Z3.mk_finite_set_sort(ctx.ptr, ctx.Int.sort().ptr),
      () => Z3.mk_datatype_sort(ctx.ptr, Z3.mk_string_symbol(ctx.ptr, 'T'), []),
      () => ctx.FiniteSet.sort(ctx.Int.sort()),
    ];
    for (const call of calls) try { call(); } catch (error) { console.log(error instanceof z3.UnsupportedError); }`;
  expect(await outputOf(program, system)).toBe('true\ntrue\ntrue\n');
});

test('fresh constants and recursive functions, which it translates wrongly, get right answers', async () => {
  const program = `const { Int, If, RecFunc, Solver, solve } = z3.createContext();
    const [k, n] = [Int.fresh('k'), Int.const('n')];
    console.log((await solve(k.eq(5), Int.fresh('k').eq(6))).value(k));
    const sum = RecFunc.declare('sum', Int.sort(), Int.sort());
    await solve(sum.call(3).eq(0));
    RecFunc.addDefinition(sum, [n], If(n.le(0), 0, n.add(sum.call(n.sub(1)))));
    console.log(await solve(sum.call(3).neq(6)));`;
  expect(await outputOf(program, system)).toBe('5n\nunsat\n');
});
