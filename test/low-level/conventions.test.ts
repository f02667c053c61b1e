import { describe, expect, test } from 'vitest';
import { init, Z3_error_code, Z3_lbool, Z3_sort_kind } from 'z3-native';
import { scope, Z3, Z3Error } from 'z3-native/z3';
import { lowLevelContext } from './fixture';

const { c, int, x, constant, numeral } = lowLevelContext();

describe('values', () => {
  test('out-parameters are records, lone values or nullable', () => {
    const symbol = (name) => Z3.mk_string_symbol(c, name);
    const tuple = Z3.mk_tuple_sort(c, symbol('pair'), ['left', 'right'].map(symbol), [int, int]);
    expect([Object.keys(tuple), tuple.proj_decl.length]).toEqual([['rv', 'mk_tuple_decl', 'proj_decl'], 2]);
    expect(Z3.get_version()).toMatchObject({ major: 5 });
    expect([Z3.get_numeral_int(c, numeral(7)), Z3.get_numeral_int(c, numeral(2n ** 40n))]).toEqual([7, null]);
    expect(Z3.model_get_const_interp(c, Z3.mk_model(c), Z3.get_app_decl(c, Z3.to_app(c, x)))).toBeNull();
  });

  test('64 bits are bigints, and what does not fit is refused', () => {
    expect(Z3.get_numeral_int64(c, Z3.mk_int64(c, -(2n ** 63n), int))).toBe(-(2n ** 63n));
    expect(Z3.get_numeral_uint64(c, Z3.mk_unsigned_int64(c, 2n ** 64n - 1n, int))).toBe(2n ** 64n - 1n);
    expect(() => Z3.mk_int64(c, 2n ** 63n, int)).toThrow(RangeError);
    for (const number of [2 ** 31, 1.5, Number.NaN]) expect(() => Z3.mk_int(c, number, int)).toThrow(RangeError);
    expect(() => Z3.mk_int(c, '1' as any, int)).toThrow(TypeError);
  });

  test('arrays that share a length must agree', () => {
    expect(Z3.ast_to_string(c, Z3.substitute(c, Z3.mk_add(c, [x, x]), [x], [numeral(1)]))).toBe('(+ 1 1)');
    expect(() => Z3.substitute(c, x, [x], [])).toThrow(/to must have 1 elements/);
  });

  test('enums map both ways', () => {
    expect(Z3_sort_kind[Z3.get_sort_kind(c, int)]).toBe('Z3_INT_SORT');
  });
});

describe('handles', () => {
  test('the same object has the same number', () => {
    expect([constant('x'), Z3.get_sort(c, x)]).toEqual([x, int]);
  });

  test('a forged, wrong-kind, foreign or stale handle throws, and the context goes on', () => {
    const stale = Z3.mk_solver(c);
    Z3.solver_inc_ref(c, stale);
    Z3.solver_dec_ref(c, stale);
    const gone = lowLevelContext();
    Z3.del_context(gone.c);
    expect(() => Z3.mk_not(c, 1234 as any)).toThrow(/handle, got 1234/);
    expect(() => Z3.mk_not(c, int as any)).toThrow(/Z3_sort/);
    expect(() => Z3.mk_not(c, lowLevelContext().x)).toThrow(/another context/);
    expect(() => Z3.solver_push(c, stale)).toThrow(/is stale/);
    expect(() => Z3.mk_true(gone.c)).toThrow(/is stale/);
    expect(Z3.ast_to_string(c, Z3.mk_lt(c, x, x))).toBe('(< x x)');
  });

  test('nothing needs inc_ref, and balanced counts free', () => {
    const [plain, counted] = [numeral(1001), numeral(1002)];
    Z3.inc_ref(c, counted);
    for (let i = 0; i < 100; i++) numeral(i);
    Z3.dec_ref(c, counted);
    expect(Z3.ast_to_string(c, plain)).toBe('1001');
    expect(() => Z3.ast_to_string(c, counted)).toThrow(/is stale/);
  });

  test('a scope frees what was made in it and not kept', async () => {
    let [dropped, kept] = [x, x];
    const work = (keep, base) => {
      [dropped, kept] = [numeral(base), keep(numeral(base + 1))];
      constant('x');
      return numeral(base + 2);
    };
    const later = async (keep) => {
      await null;
      return work(keep, 3000);
    };
    for (const run of [() => scope(c, (keep) => work(keep, 2000)), () => scope(c, later)]) {
      const returned = await run();
      expect([x, kept, returned].map((term) => Z3.ast_to_string(c, term).at(-1))).toEqual(['x', '1', '2']);
      expect(() => Z3.ast_to_string(c, dropped)).toThrow(/is stale/);
    }
  });
});

describe('errors', () => {
  test('z3-native/z3 throws them', async () => {
    expect(() => Z3.mk_not(c, x)).toThrow(expect.objectContaining({ message: expect.stringMatching(/Sort mismatch/) }));
    expect(() => Z3.parse_smtlib2_string(c, '(assert', [], [], [], [])).toThrow(
      expect.objectContaining({ name: 'Z3Error', code: 'parser-error' }),
    );
    await expect(Z3.eval_smtlib2_string(c, '(assert nothing)')).rejects.toThrow(Z3Error);
    expect(await Z3.eval_smtlib2_string(c, '(check-sat)')).toBe('sat\n');
  });

  test('init().Z3 leaves them for get_error_code', async () => {
    const { Z3: lenient } = await init();
    lenient.mk_bv_sort(c, 0);
    const code = lenient.get_error_code(c);
    expect([code, lenient.get_error_msg(c, code)]).toEqual([Z3_error_code.Z3_EXCEPTION, expect.stringMatching(/zero/)]);
    lenient.mk_true(c);
    expect(lenient.get_error_code(c)).toBe(Z3_error_code.Z3_OK);
    expect(await lenient.eval_smtlib2_string(c, '(assert nothing)(check-sat)')).toMatch(/^\(error .*\nsat\n$/);
    expect(() => lenient.mk_not(c, 1234 as any)).toThrow(TypeError);
  });

  test('a null pointer from a failed call cannot be used', async () => {
    const { Z3: lenient } = await init();
    const solver = Z3.mk_solver(c);
    expect(() => lenient.solver_assert(c, solver, lenient.mk_not(c, x))).toThrow(TypeError);
    expect(Z3.solver_checkSync(c, solver)).toBe(Z3_lbool.Z3_L_TRUE);
  });
});
