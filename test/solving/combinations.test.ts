/** Every feature on every kind of solver, against brute force. A cell either works or is refused as unsupported. */
import { describe, expect, test } from 'vitest';
import { type Context, createContext, UnsupportedError } from 'z3-native';
import { librariesWith, libraryNames } from '../support/backends';
import { seeded } from '../support/random';

const ROUNDS = 4;

const withSimplifier = (ctx: Context) => {
  const solver = new ctx.Solver();
  solver.addSimplifier(new ctx.Simplifier('solve-eqs').andThen(new ctx.Simplifier('elim-unconstrained')));
  return solver;
};

const atHome = (solver: any) => solver.ptr && solver;

const withParameters = (solver: any, parameters: object) => solver.set(parameters) ?? solver;

const kinds: Record<string, (ctx: Context) => any> = {
  default: (ctx) => new ctx.Solver(),
  simple: (ctx) => new ctx.SimpleSolver(),
  QF_BV: (ctx) => new ctx.Solver('QF_BV'),
  QF_FD: (ctx) => new ctx.Solver('QF_FD'),
  QF_ABV: (ctx) => new ctx.Solver('QF_ABV'),
  'the tactic smt': (ctx) => new ctx.Tactic('smt').solver(),
  'bit-blasting tactics': (ctx) => ctx.AndThen('simplify', 'bit-blast', 'sat').solver(),
  'eliminating tactics': (ctx) => ctx.AndThen('simplify', 'solve-eqs', 'smt').solver(),
  simplifiers: withSimplifier,
  'minimized cores': (ctx) => withParameters(new ctx.Solver(), { 'core.minimize': true }),
  'default, at home': (ctx) => atHome(new ctx.Solver()),
  'simple, at home': (ctx) => atHome(new ctx.SimpleSolver()),
  'simplifiers, at home': (ctx) => atHome(withSimplifier(ctx)),
  'QF_BV, at home': (ctx) => atHome(new ctx.Solver('QF_BV')),
  deterministic: (ctx) => new ctx.Solver(),
  ...Object.fromEntries(
    [...librariesWith('bitVectors'), 'auto', ['z3', 'mathsat']].map((backend: any) => [
      `${backend}`,
      (ctx: Context) => new ctx.Solver({ backend }),
    ]),
  ),
};

/** The only cells that are refused. */
const isRefused = (kind: string, telling: string) =>
  telling === 'with a propagator' && (kind.includes('at home') || libraryNames.some((name) => name === kind));

interface Fact {
  term: any;
  holds(x: number, y: number): boolean;
}

const points = Array.from({ length: 64 }, (_, i) => [i >> 3, i & 7] as const);

function world(ctx: Context, seed: number) {
  const { below, pick } = seeded(seed);
  const [x, y] = ctx.BitVec.consts('x y', 3);
  const atom = (): Fact => {
    const k = below(8);
    return pick<Fact>([
      { term: x.eq(y.add(k)), holds: (a, b) => a === (b + k) % 8 },
      { term: x.ule(k), holds: (a) => a <= k },
      { term: y.uge(k), holds: (_, b) => b >= k },
      { term: x.xor(y).neq(k), holds: (a, b) => (a ^ b) !== k },
      { term: x.mul(y).ult(k + 1 - 8 * Number(k === 7)), holds: (a, b) => (a * b) % 8 < (k + 1) % 8 },
    ]);
  };
  const fact = (): Fact => {
    const [p, q] = [atom(), atom()];
    return below(2) ? p : { term: p.term.or(q.term), holds: (a, b) => p.holds(a, b) || q.holds(a, b) };
  };
  const satisfying = (facts: Fact[]) => points.filter(([a, b]) => facts.every(({ holds }) => holds(a, b)));
  const pointOf = (model: any) => model.value([x, y]).map(Number) as [number, number];
  return { ctx, x, y, atom, fact, satisfying, pointOf };
}

type World = ReturnType<typeof world>;

/** Ways to tell a solver something. `hard` never appears in cores, and `soft` under its key. */
const tellings: Record<string, (solver: any, w: World, hard: Fact[], soft: Map<number, Fact>) => unknown> = {
  'with assertions': (solver, w, hard) => solver.add(hard[hard.push(w.fact()) - 1].term),
  'with tracking': (solver, w, _, soft) => {
    for (const label of w.ctx.Bool.consts('first second')) {
      soft.set(label.ptr, { ...w.fact(), label } as Fact);
      solver.addAndTrack(soft.get(label.ptr)?.term, label);
    }
  },
  'with a retractable': (solver, w, _, soft) => {
    const kept = w.fact();
    soft.set(kept.term.ptr, kept);
    solver.addRetractable(kept.term);
    solver.addRetractable(w.fact().term).retract();
  },
  'with scopes': async (solver, w, hard) => {
    solver.push();
    solver.add(w.fact().term);
    await solver.check();
    solver.pop();
    solver.push();
    solver.add(hard[hard.push(w.fact()) - 1].term);
  },
  'with a propagator': (solver, { x, y }, hard) => {
    const fixed = (term: any, value: any, search: any) => void (value.value() % 3n === 0n && search.conflict([term]));
    solver.propagate({ fixed }, [x]);
    solver.watch(y);
    solver.reset();
    hard.splice(0, hard.length, { term: undefined, holds: (a, b) => a % 3 !== 0 && b % 3 !== 0 });
  },
};

async function all<T>(items: AsyncIterable<T>) {
  const found: T[] = [];
  for await (const item of items) if (found.push(item) > 100) break;
  return found;
}

async function askEverything(solver: any, w: World, hard: Fact[], soft: Map<number, Fact>) {
  const { ctx, x, y, satisfying, pointOf } = w;
  const told = [...hard, ...soft.values()];
  const expected = satisfying(told);
  const assumed = [w.fact(), w.fact(), w.atom()];
  const terms = assumed.map(({ term }) => term);
  const suspects = new Map([...soft, ...assumed.map((each): [number, Fact] => [each.term.ptr, each])]);
  const factsOf = (core: Iterable<any>) => [...hard, ...Array.from(core, ({ ptr }) => suspects.get(ptr) as Fact)];
  const allowed = satisfying([...told, ...assumed]);

  for (const check of [() => solver.check(terms), () => solver.checkSync(terms)]) {
    expect(await check(), 'check').toBe(allowed.length > 0 ? 'sat' : 'unsat');
    if (allowed.length > 0) expect(allowed, 'model').toContainEqual(pointOf(solver.model()));
    else expect(satisfying(factsOf(solver.unsatCore())), 'core').toEqual([]);
  }

  const core = await solver.minimalCore(terms);
  expect(core === null, 'minimalCore').toBe(allowed.length > 0);
  if (core) expect(satisfying(factsOf(core)), 'minimalCore').toEqual([]);
  for (const dropped of core ?? [])
    expect(satisfying(factsOf(core.filter((member: any) => member !== dropped))), 'minimalCore').not.toEqual([]);

  const xs = (await all(solver.solutions([x]))).map((model) => pointOf(model)[0]);
  expect(xs.sort(), 'solutions').toEqual([...new Set(expected.map(([a]) => a))]);

  const rows = new Set(expected.map((point) => `${assumed.map(({ holds }) => holds(...point))}`));
  expect((await solver.allSat(terms)).map(String).sort(), 'allSat').toEqual([...rows].sort());

  const costs = expected.map((point) => assumed.reduce((sum, { holds }, i) => sum + (holds(...point) ? 0 : i + 1), 0));
  const best = await solver.maxSat(terms.map((term, i) => [term, i + 1]));
  expect(best.cost, 'maxSat').toBe(costs.length > 0 ? BigInt(Math.min(...costs)) : undefined);

  const labels = [...soft.values()].flatMap(({ label }: any) => label ?? []);
  const at = ([a, b]: readonly number[]) => ctx.And(x.eq(a), y.eq(b), ...labels);
  const cover = ctx.Or((await all<any>(solver.cubes())).map((cube) => ctx.And(cube)));
  expect((await ctx.prove(cover, { assuming: ctx.Or(expected.map(at)) })).status, 'cubes').toBe('valid');
  await solver.cube();

  const [answer, forced] = await solver.getConsequences([], [x, y]);
  if (answer !== 'unknown') expect(answer, 'getConsequences').toBe(expected.length > 0 ? 'sat' : 'unsat');
  const implied = await ctx.prove(ctx.And([...forced]), { assuming: ctx.Or(expected.map(at)) });
  expect(implied.status, 'getConsequences').toBe('valid');

  expect(await solver.check(), `a last check ${solver.reasonUnknown()}`).toBe(expected.length > 0 ? 'sat' : 'unsat');
  if (expected.length > 0) expect(expected, 'a last model').toContainEqual(pointOf(solver.model()));
}

describe.each(Object.keys(kinds))('%s', (kind) => {
  test.each(Object.keys(tellings))('%s', async (telling) => {
    const ctx = createContext({ deterministic: kind === 'deterministic' });
    const run = async (round: number) => {
      const [solver, w] = [kinds[kind](ctx), world(ctx, Number(process.env.SEED ?? 1) * ROUNDS + round)];
      const [hard, soft] = [[w.fact()], new Map()];
      solver.add(hard[0].term);
      await tellings[telling](solver, w, hard, soft);
      solver.add(hard[hard.push(w.fact()) - 1].term);
      await askEverything(solver, w, hard, soft);
      solver.release();
    };
    if (isRefused(kind, telling)) await expect(run(0)).rejects.toThrow(UnsupportedError);
    else for (let round = 0; round < ROUNDS; round++) await run(round);
    ctx.release();
  });
});
