import { describe, expect, test } from 'vitest';
import { Z3, Z3_lbool } from 'z3-native/z3';
import { sleep } from '../support/helpers';
import { lowLevelContext } from './fixture';

const { Z3_L_TRUE, Z3_L_FALSE, Z3_L_UNDEF } = Z3_lbool;

test('calls queue per context, and other contexts go on', async () => {
  const [{ c, pigeons, solverOf, x }, other] = [lowLevelContext(), lowLevelContext()];
  const [hard, easy] = [pigeons(), solverOf()];
  const order: string[] = [];
  const calls = [Z3.solver_check(c, hard), Z3.solver_check(c, easy)].map((call, i) =>
    call.finally(() => order.push(['hard', 'easy'][i])),
  );
  expect(await Z3.solver_check(other.c, other.solverOf())).toBe(Z3_L_TRUE);
  expect(() => Z3.mk_true(c)).toThrow(expect.objectContaining({ code: 'busy' }));
  expect(() => Z3.solver_checkSync(c, easy)).toThrow(expect.objectContaining({ code: 'busy' }));
  Z3.dec_ref(c, x);
  Z3.solver_interrupt(c, hard);
  expect([await Promise.all(calls), order]).toEqual([
    [Z3_L_UNDEF, Z3_L_TRUE],
    ['hard', 'easy'],
  ]);
});

test('an early interrupt is not lost, and a late one leaves nothing behind', async () => {
  const { c, pigeons, solverOf, x, numeral } = lowLevelContext();
  const [hard, bounds] = [pigeons(), [Z3.mk_gt(c, x, numeral(0)), Z3.mk_lt(c, x, numeral(0))]];
  for (let round = 0; round < 50; round++) {
    const running = Z3.solver_check(c, hard);
    if (round % 2) await sleep(1);
    Z3.interrupt(c);
    expect(await running).toBe(Z3_L_UNDEF);
    Z3.interrupt(c);
    expect(Z3.solver_checkSync(c, solverOf(...bounds))).toBe(Z3_L_FALSE);
  }
});

test('a solver or context that is freed during its check ends cleanly', async () => {
  const { c, pigeons } = lowLevelContext();
  const solver = pigeons();
  const running = Z3.solver_check(c, solver);
  Z3.solver_dec_ref(c, solver);
  await sleep(20);
  Z3.del_context(c);
  await expect(running).rejects.toMatchObject({ code: 'canceled' });
});

test('scripts in many contexts at once each get their own output', async () => {
  const run = (i: number) =>
    Z3.eval_smtlib2_string(lowLevelContext().c, `(declare-const x Int) (assert (= x ${i})) (check-sat) (eval x)`);
  const numbers = Array.from({ length: 12 }, (_, i) => i);
  expect(await Promise.all(numbers.map(run))).toEqual(numbers.map((i) => `sat\n${i}\n`));
});

describe.each(['', 'Sync'] as const)('callbacks in check%s', (suffix) => {
  test('a propagator is heard and obeyed, and its handle ends with the callback', async () => {
    const { c, constant, solverOf } = lowLevelContext();
    const [p, q] = ['p', 'q'].map((name) => constant(name, Z3.mk_bool_sort(c)));
    const solver = solverOf(Z3.mk_or(c, [p, q]));
    const heard = new Set<string>();
    let borrowed: any;
    Z3.solver_propagate_init(
      c,
      solver,
      () => heard.add('push'),
      () => heard.add('pop'),
    );
    Z3.solver_propagate_final(c, solver, () => heard.add('final'));
    Z3.solver_propagate_fixed(c, solver, (search, term, value) => {
      borrowed = search;
      if (term === q && value === Z3.mk_true(c))
        Z3.solver_propagate_consequence(c, search, [q], [], [], Z3.mk_false(c));
    });
    for (const term of [p, q]) Z3.solver_propagate_register(c, solver, term);
    const check = Z3[`solver_check_assumptions${suffix}`];
    expect([await check(c, solver, []), await check(c, solver, [Z3.mk_not(c, p)])]).toEqual([Z3_L_TRUE, Z3_L_FALSE]);
    expect([...heard].sort()).toEqual(['final', 'pop', 'push']);
    expect(() => Z3.solver_propagate_register_cb(c, borrowed, p)).toThrow(/is stale/);
  });

  test('an exception in on-clause fails the check', async () => {
    const { c, pigeons } = lowLevelContext();
    const [solver, failure] = [pigeons(), new Error('mine')];
    Z3.solver_register_on_clause(c, solver, () => {
      throw failure;
    });
    await expect(async () => Z3[`solver_check${suffix}`](c, solver)).rejects.toBe(failure);
  });

  test('an optimizer reports its models', async () => {
    const { c, x, numeral } = lowLevelContext();
    const [optimize, model, seen] = [Z3.mk_optimize(c), Z3.mk_model(c), [] as unknown[]];
    Z3.optimize_assert(c, optimize, Z3.mk_le(c, x, numeral(9)));
    Z3.optimize_maximize(c, optimize, x);
    Z3.optimize_register_model_eh(c, optimize, model, () => seen.push(Z3.model_eval(c, model, x, true)));
    expect([await Z3[`optimize_check${suffix}`](c, optimize, []), seen.at(-1)]).toEqual([Z3_L_TRUE, numeral(9)]);
  });
});
