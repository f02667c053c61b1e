import { describe, expect, test } from 'vitest';
import { type Arith, type Context, createContext, type Expr, type SimplifyOptions } from 'z3-native';
import { pigeons } from '../support/helpers';

const ctx = createContext();
const { Int, Real, BitVec } = ctx;
const [x, y] = Int.consts('x y');

/** Z3 takes more than quadratic time over these. */
const optionalLetters = ({ InRe, ReConcat, Re }: Context, count: number) =>
  InRe('', ReConcat(...Array.from({ length: count }, (_, i) => Re.toRe(i % 2 ? 'a' : 'b').option())));

describe.each(['simplify', 'simplifySync'] as const)('%s', (name) => {
  const simplify = async (term: Expr, options?: SimplifyOptions, own = ctx) => own[name](term, options);

  test('gives a simpler term of the right class, under the given parameters', async () => {
    expect(`${await simplify(x.add(2).add(x).sub(2))}`).toBe('(* 2 x)');
    expect(ctx.isBitVecVal(await simplify(BitVec.val(200, 8).add(100)))).toBe(true);
    expect(`${await simplify(x.add(1).mul(x.sub(1)), { som: true })}`).toBe('(+ (- 1) (* x x))');
  });

  test('refuses bad arguments', async () => {
    await expect(simplify(3 as never)).rejects.toThrow(TypeError);
    await expect(simplify(x, null as never)).rejects.toThrow(TypeError);
    await expect(simplify(x, { timeout: -1 })).rejects.toThrow(RangeError);
    await expect(simplify(x, { no_such_parameter: true })).rejects.toThrow(/no_such_parameter/);
    await expect(simplify(createContext().Int.const('x'))).rejects.toThrow(/Context mismatch/);
    await expect(simplify(x, { signal: AbortSignal.abort(new Error('enough')) })).rejects.toThrow('enough');
  });

  test('keeps to a timeout, and leaves the context as able as before', async () => {
    const own = createContext();
    for (const timeout of [0, 30])
      await expect(simplify(optionalLetters(own, 20_000), { timeout }, own)).rejects.toMatchObject({ code: 'timeout' });
    const root = await simplify(own.Sqrt(2), {}, own);
    expect(`${await simplify(own.Product(root as Arith, root as Arith), {}, own)}`).toBe('2.0');
    own.release();
  });

  test('takes very deep terms', async () => {
    let deep = x.add(0);
    for (let i = 0; i < 100_000; i++) deep = ctx.If(Real.val(1).gt(0), deep, y);
    expect(`${await simplify(deep)}`).toBe('x');
  });

  test('unfolds a recursive function to any depth', async () => {
    const own = createContext();
    const [n, sum] = [own.Int.const('n'), own.RecFunc.declare('sum', own.Int.sort(), own.Int.sort())];
    own.RecFunc.addDefinition(sum, [n], own.If(n.le(0), 0, n.add(sum.call(n.sub(1)))));
    expect(`${await simplify(sum.call(20_000), {}, own)}`).toBe('200010000');
    own.release();
  });
});

test.each([false, true])('simplifySync answers while every lane is busy (deterministic: %s)', async (deterministic) => {
  const own = createContext({ threads: 1, deterministic });
  const solver = new own.Solver();
  solver.add(pigeons(own, 13));
  const check = solver.check();
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect(`${own.simplifySync(own.Int.const('x').mul(0))}`).toBe('0');
  own.interrupt();
  expect(await check).toBe('unknown');
  own.release();
});

test('an unread model outlasts a simplification that is stopped', () => {
  const [solver, root] = [new ctx.Solver(), Real.const('root')];
  solver.add(root.mul(root).eq(2), root.gt(0));
  expect(solver.checkSync()).toBe('sat');
  expect(() => ctx.simplifySync(optionalLetters(ctx, 20_000), { timeout: 20 })).toThrow('timed out');
  expect(solver.model().value(root).toNumber()).toBeCloseTo(Math.SQRT2);
});
