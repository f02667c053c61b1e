import { execFileSync } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { backends } from 'z3-native';
import * as bitwuzla from 'z3-native/bitwuzla';
import * as cvc5 from 'z3-native/cvc5';
import * as mathsat from 'z3-native/mathsat';
import * as yices from 'z3-native/yices';
import { pigeonhole } from '../../../bench/problems';
import { planFor } from '../../../scripts/generator';
import { boundLibraries } from '../../support/backends';
import { root, runProgram, sleep } from '../../support/helpers';

test.each(boundLibraries)('every function that %s exports is bound or has a reason', (name) => {
  const { api, overrides } = planFor(name);
  const path = backends().find((info) => info.name === name)?.path as string;
  const files = [
    path,
    ...(name === 'cvc5' ? (execFileSync('ldd', [path], { encoding: 'utf8' }).match(/\/\S*libcvc5-\S*/) ?? []) : []),
  ];
  const symbols = execFileSync('nm', ['-D', '--defined-only', ...files], { encoding: 'utf8', maxBuffer: 1e8 });
  const exported = Array.from(symbols.matchAll(new RegExp(` T ${api.symbolPrefix}(\\w+)$`, 'gm')), ([, each]) => each);
  const table = require(`z3-native/${name}`).load();
  expect(exported.length).toBeGreaterThan(170);
  expect(exported.filter((each) => !(each in table) && !overrides.skipped[each])).toEqual([]);
  expect(Object.keys(api.functions).filter((each) => !exported.includes(each))).toEqual([]);
});

describe('Yices', () => {
  const { STATUS_SAT, STATUS_UNSAT, YICES_STATUS_INTERRUPTED } = yices.smt_status_t;

  test('has out-parameters, vectors, big numbers and printed text', async () => {
    using y = yices.load();
    const x = y.new_uninterpreted_term(y.real_type());
    y.set_term_name(x, 'x');
    const context = y.new_context(null);
    y.assert_formula(context, y.eq(y.poly_mpq(['6/2'], [x]), y.mpz(`${10n ** 30n}`)));
    expect(await y.check_context(context, null)).toBe(STATUS_SAT);
    const model = y.get_model(context, 1);
    expect([y.get_mpq_value(model, x), y.model_collect_defined_terms(model), y.get_term_by_name('none')]).toEqual([
      `${10n ** 30n}/3`,
      [x],
      null,
    ]);
    expect([y.pp_term(y.parse_term('(+ x 1)'), 80, 1, 0), y.bv_const_value(y.parse_bvbin('110'))]).toEqual([
      '(+ 1 x)\n',
      [0, 1, 1],
    ]);
    const negative = y.arith_lt0_atom(x);
    expect([await y.check_context_with_assumptions(context, null, [negative]), y.get_unsat_core(context)]).toEqual([
      STATUS_UNSAT,
      [negative],
    ]);
    expect([y.subst_term_array([x], [y.zero()], [negative]), y.val_tag(y.get_value(model, x))]).toEqual([
      [y.false()],
      yices.yval_tag_t.YVAL_RATIONAL,
    ]);
  });

  test('throws errors, and refuses handles that are stale or of another copy', () => {
    using y = yices.load();
    using other = yices.load();
    expect(() => y.add(y.true(), y.zero())).toThrow(/add: .*arithmetic/);
    expect(y.error_code()).toBe(yices.error_code_t.ARITHTERM_REQUIRED);
    expect(() => y.mpq('1/0')).toThrow(RangeError);
    expect(() => y.not(other.true())).toThrow(/another context/);
    expect(() => y.not(y.bool_type() as any)).toThrow(/must be a term_t, got a type_t/);
    const kept = y.int32(5);
    const before = yices.scope(y.instance, () => [y.int32(6), y.num_terms()][1]);
    y.garbage_collect([], [], 0);
    expect([y.num_terms(), y.rational_const_value(kept)]).toEqual([before - 1, '5']);
    y.reset();
    expect(() => y.neg(kept)).toThrow(/stale/);
    y.exit();
    expect(() => y.zero()).toThrow(/exited/);
  });

  test('copies search in parallel, and stop', async () => {
    using y = yices.load();
    const at = Array.from({ length: 15 }, () =>
      Array.from({ length: 14 }, () => y.new_uninterpreted_term(y.bool_type())),
    );
    const apart = at.flatMap((row, i) =>
      at.slice(0, i).flatMap((other) => row.map((seat, k) => y.not(y.and2(seat, other[k])))),
    );
    const context = y.new_context(null);
    y.assert_formulas(context, [...at.map((row) => y.or(row)), ...apart]);
    const pending = y.check_context(context, null);
    expect(() => y.zero()).toThrow(/busy/);
    const source = `const y = require(${JSON.stringify(`${root}/dist/yices`)}).load();
      y.check_context(y.new_context(null), null).then((status) => require('node:worker_threads').parentPort.postMessage(status));`;
    expect(await new Promise((resolve) => new Worker(source, { eval: true }).on('message', resolve))).toBe(STATUS_SAT);
    y.stop_search(context);
    expect(await pending).toBe(YICES_STATUS_INTERRUPTED);
  });

  test('a model gives no number to what is not one', () => {
    const y = yices.load();
    const [model, count] = [y.new_model(), y.new_uninterpreted_term(y.int_type())];
    expect(() => y.model_set_int32(model, y.new_uninterpreted_term(y.bv_type(4)), 1)).toThrow(/integer or a real/);
    y.model_set_int32(model, count, 7);
    expect(y.get_int32_value(model, count)).toBe(7);
  });

  test('running out of memory is an error, and spares other copies', async () => {
    const program = `const { load } = require('z3-native/yices');
      const [y, other] = [load(), load()];
      // The limit counts what is mapped, which under AddressSanitizer is far more than what is resident.
      const mapped = 1024 * /VmData:\\s*(\\d+)/.exec(require('node:fs').readFileSync('/proc/self/status', 'utf8'))[1];
      require('node:child_process').execSync('prlimit --pid ' + process.pid + ' --data=' + (mapped + 1e9));
      const attempt = (call) => { try { call(); } catch ({ code }) { return code; } };
      console.log(attempt(() => y.bvnot(y.new_uninterpreted_term(y.bv_type(2 ** 28 - 1)))), attempt(y.zero), other.term_is_int(other.zero()));`;
    expect(await runProgram(program)).toMatchObject({ code: 0, stdout: 'out-of-memory internal true\n' });
  });
});

describe('MathSAT', () => {
  const m = mathsat.load();
  const environment = () => {
    const config = m.create_config();
    m.set_option(config, 'model_generation', 'true');
    return m.create_env(config);
  };

  test('has callbacks, lists, tags and errors', async () => {
    const env = environment();
    const { out_names, out_terms } = m.named_list_from_smtlib2(
      env,
      '(declare-fun a () Bool)(declare-fun b () Bool)(assert (! (or a b) :named either))',
    );
    expect([out_names, m.decl_get_tag(env, m.term_get_decl(out_terms[0]))]).toEqual([
      ['either'],
      mathsat.msat_symbol_tag.MSAT_TAG_OR,
    ]);
    const exists = m.make_exists(env, m.make_variable(env, 'v', m.get_bool_type(env)), out_terms[0]);
    expect(m.decl_get_tag(env, m.term_get_decl(exists))).toBe(mathsat.msat_symbol_tag.MSAT_TAG_EXISTS);
    m.assert_formula(env, out_terms[0]);
    const found: string[] = [];
    const atoms = [0, 1].map((i) => m.term_get_arg(out_terms[0], i));
    expect(
      await m.all_sat(env, atoms, (model) =>
        found.push(
          model
            .map((term) => m.to_smtlib2_term(env, term))
            .sort()
            .join(),
        ),
      ),
    ).toBe(3);
    expect(found.sort()).toEqual(['(not a),b', '(not b),a', 'a,b']);
    await expect(m.all_sat(environment(), [], () => 1)).resolves.toBeTypeOf('number');
    expect([m.is_bv_type(env, m.get_bv_type(env, 7)), m.is_bv_type(env, m.get_bool_type(env))]).toEqual([7, null]);
    expect(() => m.from_smtlib2(env, '(assert c)')).toThrow(expect.objectContaining({ code: 'parser-error' }));
    expect(() => m.term_get_arg(atoms[0], 0)).toThrow(RangeError);
    m.destroy_env(env);
    expect(() => m.term_arity(atoms[0])).toThrow(/stale/);
  });

  test('is interrupted, and a model ends with its environment', async () => {
    const env = environment();
    const shared = m.create_shared_env(m.parse_config('model_generation = true'), env);
    await m.solve(shared);
    const model = m.get_model(shared);
    m.destroy_env(shared);
    expect(() => m.model_eval(model, m.make_true(env))).toThrow(/stale/);
    m.assert_formula(env, m.from_smtlib2(env, pigeonhole(14)));
    const pending = m.solve(env);
    await sleep(50);
    m.interrupt(env);
    expect(await pending).toBe(mathsat.msat_result.MSAT_UNKNOWN);
    m.push_backtrack_point(env);
    m.pop_backtrack_point(env);
  });

  test('a model ends with a reset', async () => {
    const env = environment();
    await m.solve(env);
    const model = m.get_model(env);
    expect(m.term_is_true(env, m.model_eval(model, m.make_true(env)))).toBe(true);
    m.reset_env(env);
    expect(() => m.model_eval(model, m.make_true(env))).toThrow(/reset_env/);
    m.destroy_model(model);
  });

  test('so do its iterators, and those of the environment', async () => {
    const env = environment();
    m.assert_formula(env, m.from_smtlib2(env, '(declare-fun x () Int) (declare-fun y () Int) (assert (< 0 x y))'));
    await m.solve(env);
    const iterators = [m.model_create_iterator(m.get_model(env)), m.create_model_iterator(env)];
    m.reset_env(m.create_shared_env(m.create_config(), env));
    for (const iterator of iterators) expect(m.term_is_number(env, m.model_iterator_next(iterator).v)).toBe(true);
    m.reset_env(env);
    for (const iterator of iterators) {
      expect(() => m.model_iterator_has_next(iterator)).toThrow(/reset_env/);
      expect(() => m.model_iterator_next(iterator)).toThrow(/reset_env/);
      m.destroy_model_iterator(iterator);
    }
  });

  test('a proof manager ends with a reset, and the proofs that it has given last', async () => {
    const config = m.create_config();
    m.set_option(config, 'proof_generation', 'true');
    const env = m.create_env(config);
    m.assert_formula(env, m.from_smtlib2(env, '(declare-fun x () Int) (assert (and (< x 0) (> x 1)))'));
    await m.solve(env);
    const manager = m.get_proof_manager(env);
    const proof = m.get_proof(manager);
    const name = m.proof_get_name(proof);
    m.reset_env(env);
    expect(() => m.get_proof(manager)).toThrow(/reset_env/);
    expect(m.proof_get_name(proof)).toBe(name);
    m.destroy_env(env);
  });

  test('after a search that fails, it must be reset, since it would forget the assertion', async () => {
    const env = environment();
    const v = m.make_variable(env, 'v', m.get_bool_type(env));
    m.assert_formula(env, m.make_forall(env, v, v));
    m.push_backtrack_point(env);
    expect(await m.solve(env)).toBe(mathsat.msat_result.MSAT_UNKNOWN);
    expect(() => m.solveSync(env)).toThrow(/reset_env/);
    expect(() => m.pop_backtrack_point(env)).toThrow(/reset_env/);
    m.reset_env(env);
    m.assert_formula(env, m.make_false(env));
    expect(await m.solve(env)).toBe(mathsat.msat_result.MSAT_UNSAT);
  });
});

describe('cvc5', () => {
  const c = cvc5.load();

  test('numbers its enums as the library does', () => {
    const members = Object.entries(cvc5.Cvc5Kind).filter(([, value]) => typeof value === 'number');
    expect(members.filter(([name, value]) => c.kind_to_string(value as number) !== name)).toEqual([]);
    expect(c.modes_proof_format_to_string(cvc5.Cvc5ProofFormat.CVC5_PROOF_FORMAT_ALETHE)).toBe('alethe');
  });

  test('counts references, parses, throws and is interrupted', async () => {
    const manager = c.term_manager_new();
    const [solver, symbols] = [c.new(manager), c.symbol_manager_new(manager)];
    const five = c.mk_integer_int64(manager, 5n);
    c.term_release(c.term_copy(five));
    expect(c.term_get_real32_value(five)).toEqual({ num: 5, den: 1 });
    expect(() => c.mk_term(manager, cvc5.Cvc5Kind.CVC5_KIND_NOT, [five])).toThrow(/Boolean/);
    expect(() => c.mk_term(manager, cvc5.Cvc5Kind.CVC5_KIND_BITVECTOR_EXTRACT, [five])).toThrow(/mk_op/);
    c.term_release(five);
    expect(() => c.term_to_string(five)).toThrow(/stale/);
    expect(c.term_get_u32string_value(c.mk_string_from_char32(manager, [0x1f600, 97]))).toEqual([0x1f600, 97]);
    const parser = c.parser_new(solver, symbols);
    c.parser_set_str_input(
      parser,
      cvc5.Cvc5InputLanguage.CVC5_INPUT_LANGUAGE_SMT_LIB_2_6,
      `(set-logic QF_UF)(push 1)${pigeonhole(14).replace(/\((set-logic|check-sat).*?\)/g, '')}(oops)`,
      'text',
    );
    expect(() => {
      for (;;) c.cmd_invokeSync(c.parser_next_command(parser) as cvc5.Cvc5Command, solver, symbols);
    }).toThrow(expect.objectContaining({ code: 'parser-error' }));
    const pending = c.check_sat(solver);
    await sleep(100);
    c.interrupt(solver);
    await expect(pending).rejects.toMatchObject({ code: 'canceled' });
    c.pop(solver, 1);
    const result = await c.check_sat(solver);
    expect(c.result_is_sat(result)).toBe(true);
    c.delete(solver);
    expect(() => c.result_is_sat(result)).toThrow(/stale/);
    expect(() => c.parser_done(parser)).toThrow(/stale/);
    c.term_manager_delete(manager);
  });

  test('a solver that fails on an assertion is not asked again, but a bad argument costs nothing', () => {
    const manager = c.term_manager_new();
    const solver = c.new(manager);
    c.set_logic(solver, 'QF_LRA');
    const x = c.mk_const(manager, c.get_real_sort(manager), 'x');
    expect(() => c.check_sat_assumingSync(solver, [x])).toThrow(/Bool/);
    expect(c.result_is_sat(c.check_satSync(solver))).toBe(true);
    const square = c.mk_term(manager, cvc5.Cvc5Kind.CVC5_KIND_MULT, [x, x]);
    c.assert_formula(solver, c.mk_term(manager, cvc5.Cvc5Kind.CVC5_KIND_LT, [square, c.mk_real_int64(manager, 0n)]));
    expect(() => c.check_satSync(solver)).toThrow(/non-linear/);
    expect(() => c.check_satSync(solver)).toThrow(/make a new one/);
    c.term_manager_delete(manager);
  });

  test('refuses calls that it would crash on', () => {
    const { CVC5_KIND_APPLY_TESTER, CVC5_KIND_RELATION_PROJECT } = cvc5.Cvc5Kind;
    const manager = c.term_manager_new();
    const [solver, no, bool] = [c.new(manager), c.mk_false(manager), c.get_boolean_sort(manager)];
    c.set_option(solver, 'produce-unsat-cores', 'true');
    c.assert_formula(solver, no);
    c.check_satSync(solver);
    expect(c.get_unsat_core(solver)).toEqual([no]);
    c.reset_assertions(solver);
    expect(() => c.get_unsat_core(solver)).toThrow(/needs a check/);
    expect(() => c.mk_term(manager, CVC5_KIND_APPLY_TESTER, [no, no])).toThrow(/first child/);
    expect(() => c.mk_term(manager, CVC5_KIND_RELATION_PROJECT, [no])).toThrow(/mk_op/);
    const [tuple, int] = [c.mk_tuple_sort(manager, [bool]), c.get_integer_sort(manager)];
    expect(c.sort_to_string(c.sort_substitute(c.mk_set_sort(manager, bool), bool, int))).toBe('(Set Int)');
    const make = c.dt_get_constructor(c.sort_get_datatype(tuple), 0);
    expect(() => c.dt_cons_get_instantiated_term(make, c.mk_tuple_sort(manager, [int]))).toThrow(/instance/);
    c.term_manager_delete(manager);
  });
});

describe('Bitwuzla', () => {
  const b = bitwuzla.load();

  test('the assumptions of the last check are no level to pop', () => {
    const manager = b.term_manager_new();
    const solver = b.new(manager, null);
    b.push(solver, 1n);
    b.assert(solver, b.mk_false(manager));
    b.check_sat_assumingSync(solver, [b.mk_true(manager)]);
    expect(() => b.pop(solver, 2n)).toThrow(/greater than/);
    b.pop(solver, 1n);
    expect(b.check_satSync(solver)).toBe(bitwuzla.BitwuzlaResult.BITWUZLA_SAT);
    b.term_manager_delete(manager);
  });

  test('knows every kind, and throws on any thread where it would exit', async () => {
    const kinds = Object.values(bitwuzla.BitwuzlaKind).filter((value) => typeof value === 'number');
    expect(new Set(kinds.map((kind) => b.kind_to_string(kind))).size).toBe(kinds.length);
    const [manager, options] = [b.term_manager_new(), b.options_new()];
    expect(b.get_option_info(options, bitwuzla.BitwuzlaOption.BITWUZLA_OPT_SEED).lng).toBe('seed');
    expect(() => b.mk_bv_sort(manager, 0n)).toThrow(/must be > 0/);
    expect(() => b.parser_new(manager, options, 'cobol', 2, '<stdout>')).toThrow(RangeError);
    const parser = b.parser_new(manager, options, 'smt2', 2, '<stdout>');
    b.options_delete(options);
    await b.parser_parse(parser, pigeonhole(14), true, false);
    const solver = b.parser_get_bitwuzla(parser);
    const pending = b.check_sat(solver);
    await sleep(50);
    b.interrupt(solver);
    expect(await pending).toBe(bitwuzla.BitwuzlaResult.BITWUZLA_UNKNOWN);
    expect(() => b.get_value(solver, b.mk_true(manager))).toThrow(/model/);
    await expect(b.parser_parse(parser, '(assert', true, false)).rejects.toMatchObject({ code: 'parser-error' });
    b.term_manager_delete(manager);
  });
});
