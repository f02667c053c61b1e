import { afterEach, expect, test, vi } from 'vitest';
import { type Context, createContext, UnsupportedError } from 'z3-native';
import { sleep } from '../support/helpers';
import { seeded } from '../support/random';

afterEach(() => vi.useRealTimers());

/** A few checks of one solver, on problems whose models change with the least disturbance. */
async function request(ctx: Context, seed: number, between: () => unknown) {
  const { pick } = seeded(seed);
  const bytes = Array.from({ length: 8 }, (_, i) => ctx.BitVec.const(`b${i}`, 8));
  const b = () => pick(bytes);
  const formula = () =>
    b()
      .mul(b())
      .add(b())
      .ult(b().udiv(b()))
      .or(b().eq(b().shl(b())));
  const solver: any = seed % 3 === 0 ? new ctx.Optimize() : new ctx.Solver(seed % 3 === 1 ? 'QF_BV' : undefined);
  const models: string[] = [];
  for (let round = 0; round < 3; round++) {
    solver.add(formula(), await ctx.simplify(formula()));
    solver.addSoft?.(b().ugt(b()));
    const answer = round === 1 ? solver.checkSync() : await solver.check();
    models.push(answer === 'sat' ? solver.model().value(bytes).join() : answer);
    await between();
  }
  return models;
}

test('a sequential program gets the same models however much time passes', async () => {
  const run = async (pause: number) => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    const ctx = createContext();
    const models: string[][] = [];
    for (let seed = 1; seed <= 3; seed++) models.push(await request(ctx, seed, () => vi.advanceTimersByTime(pause)));
    ctx.release();
    vi.useRealTimers();
    return models;
  };
  expect(await run(3_600_000)).toEqual(await run(0));
});

test('in a deterministic context, a solver gets the same models alone and in any company', async () => {
  const seeds = [1, 2, 3, 4, 5, 6];
  const alone: string[][] = [];
  for (const seed of seeds) alone.push(await request(createContext({ deterministic: true }), seed, () => {}));
  for (const threads of [1, 4]) {
    const ctx = createContext({ deterministic: true, threads });
    const disturb = async () => {
      await ctx.AndThen('simplify', 'bit-blast').apply(ctx.BitVec.const('other', 16).mul(3).eq(1));
      ctx.deserialize(ctx.serialize(ctx.Int.const('text').add(1)));
      globalThis.gc?.();
      await sleep(Math.random() * 5);
    };
    expect(await Promise.all(seeds.map((seed) => request(ctx, seed, disturb)))).toEqual(alone);
    ctx.release();
  }
});

test('tactics applied one after another keep their symbols apart in a deterministic context', async () => {
  const ctx = createContext({ deterministic: true });
  const byte = ctx.BitVec.const('byte', 8);
  const [bits] = await ctx.AndThen('simplify', 'bit-blast').apply(byte.mul(byte).add(byte).eq(6).and(byte.ult(9)));
  const other = createContext('other');
  const [clauses] = await new other.Tactic('tseitin-cnf').apply(bits.translate(other));
  const [same] = await new ctx.Tactic('tseitin-cnf').apply(bits);
  expect(same.convertModel((await ctx.solve(same.asExpr())) as any).value(byte)).toBe(2n);
  expect(clauses.convertModel((await other.solve(clauses.asExpr())) as any).value(byte.translate(other))).toBe(2n);
});

test('a deterministic context refuses races', () => {
  const ctx = createContext({ deterministic: true });
  const races = [
    () => new ctx.Solver({ backend: 'auto' }),
    () => new ctx.Solver({ backend: ['z3', 'yices'] }),
    () => new ctx.Solver().set('threads', 2),
    () => ctx.ParOr('sat', 'smt'),
    () => ctx.With('smt', { threads: 2 }),
    () => new ctx.Tactic('psat'),
  ];
  for (const race of races) expect(race).toThrow(UnsupportedError);
});
