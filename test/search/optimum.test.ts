import { describe, expect, test } from 'vitest';
import { createContext, runScript } from 'z3-native';
import { librariesWith, libraryNames } from '../support/backends';
import { pigeons, runProgram } from '../support/helpers';
import { type Random, seeded } from '../support/random';

const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const races = [['z3', 'yices'], ['yices', 'cvc5'], 'auto'];
const byOrder = (a: number[], b: number[]) => a.map((each, i) => each - b[i]).find((gap) => gap !== 0) ?? 0;

/** Three unknowns of eight values each, so that every point can be listed. Each cost is to be minimized. */
function smallProblem(ctx: any, backend: any, sort: 'Int' | 'BitVec', { below }: Random) {
  const optimize = new ctx.Optimize({ backend });
  const isBits = sort === 'BitVec';
  const xs = range(3).map((i) => (isBits ? ctx.BitVec.const(`x${i}`, 3) : ctx.Int.const(`x${i}`)));
  if (!isBits) for (const x of xs) optimize.add(x.ge(0), x.le(7));
  const atom = () => {
    const [i, k, limit] = [below(3), below(3), below(8)];
    const sum = xs[i].add(xs[k]);
    const value = (point: number[]) => (point[i] + point[k]) % (isBits ? 8 : 99);
    const [formula, isNegated] = [isBits ? sum.ule(limit) : sum.le(limit), below(2) === 0];
    return {
      formula: isNegated ? formula.not() : formula,
      holds: (point: number[]) => value(point) <= limit !== isNegated,
    };
  };
  const clauses = range(4).map(() => [atom(), atom()]);
  for (const [a, b] of clauses) optimize.add(a.formula.or(b.formula));
  const aims = range(2 + below(2)).map((group) => {
    if (below(3) === 0) {
      const wishes = range(4).map(() => ({ ...atom(), halves: below(9) - 2 }));
      for (const { formula, halves } of wishes) optimize.addSoft(formula, `${halves}/2`, group);
      return {
        sign: 1,
        of: (point: number[]) => wishes.reduce((sum, each) => sum + (each.holds(point) ? 0 : each.halves / 2), 0),
      };
    }
    const [i, k, sign, signed] = [below(3), below(3), below(2) * 2 - 1, isBits && below(2) === 0];
    optimize[sign > 0 ? 'minimize' : 'maximize'](xs[i].sub(xs[k].mul(2)), { signed });
    const wrapped = (value: number) => (signed ? ((value + 20) % 8) - 4 : (value + 16) % 8);
    return { sign, of: (point: number[]) => (isBits ? wrapped(point[i] - 2 * point[k]) : point[i] - 2 * point[k]) };
  });
  const costsAt = (point: number[]) => aims.map(({ sign, of }) => sign * of(point) + 0);
  const costs = range(512)
    .map((n) => [n & 7, (n >> 3) & 7, n >> 6])
    .filter((point) => clauses.every((clause) => clause.some(({ holds }) => holds(point))))
    .map(costsAt)
    .sort(byOrder);
  return {
    optimize,
    costs,
    inModel: (model = optimize.model()) => costsAt(model.value(xs).map(Number)),
    reported: (side = 'value') => aims.map(({ sign }, i) => sign * Number(optimize.objective(i)[side]().value) + 0),
  };
}

const cells = [
  ...librariesWith('integers').map((backend) => [backend, 'Int']),
  ...librariesWith('bitVectors').map((backend) => [backend, 'BitVec']),
  ...races.flatMap((backend) => [
    [backend, 'Int'],
    [backend, 'BitVec'],
  ]),
] as [any, 'Int' | 'BitVec'][];

describe.each(cells)('on %s, objectives over %s', (backend, sort) => {
  function* problems(first: number) {
    for (const seed of range(4)) {
      using ctx = createContext();
      yield smallProblem(ctx, backend, sort, seeded(first + seed));
    }
  }

  test('reach their lexicographic optimum, by models that get better', async () => {
    for (const { optimize, costs, inModel, reported } of problems(0)) {
      const seen: number[][] = [];
      expect(optimize.checkSync()).toBe(costs.length > 0 ? 'sat' : 'unsat');
      if (costs.length === 0) continue;
      expect([inModel(), reported('lower'), reported('upper')]).toEqual([costs[0], costs[0], costs[0]]);
      optimize.onModel((model: any) => seen.push(inModel(model)));
      expect(await optimize.check()).toBe('sat');
      expect(seen.at(-1)).toEqual(costs[0]);
      expect(seen.every((each, i) => i === 0 || byOrder(each, seen[i - 1]) < 0)).toBe(true);
    }
  });

  test('each reach their own under box, and take turns in giving the model', async () => {
    for (const { optimize, costs, inModel, reported } of problems(10)) {
      if (costs.length === 0) continue;
      const least = costs[0].map((_, i) => Math.min(...costs.map((point) => point[i])));
      optimize.set('priority', 'box');
      for (const turn of range(least.length + 1)) {
        expect(await optimize.check()).toBe('sat');
        expect(reported()).toEqual(least);
        expect(inModel()[turn % least.length]).toBe(least[turn % least.length]);
      }
    }
  });

  test('give the whole Pareto front, both ways', async () => {
    for (const { optimize, costs, inModel } of problems(20)) {
      const isBeaten = (point: number[]) =>
        costs.some((other) => byOrder(other, point) < 0 && other.every((cost, i) => cost <= point[i]));
      const front = [...new Set(costs.filter((point) => !isBeaten(point)).map(String))].sort();
      const [listed, stepped] = [[] as string[], [] as string[]];
      for await (const { model } of optimize.pareto()) listed.push(`${inModel(model)}`);
      optimize.set('priority', 'pareto');
      while ((await optimize.check()) === 'sat') stepped.push(`${inModel()}`);
      expect([listed.sort(), stepped.sort(), optimize.reasonUnknown()]).toEqual([front, front, '']);
    }
  });
});

describe.for([...librariesWith('reals'), ...races] as any[])('on %s', (backend) => {
  test("real optima are exact, and those that no model reaches are Z3's", async () => {
    const kinds = new Set<string>();
    for (const seed of range(25)) {
      using ctx = createContext();
      const { below, pick } = seeded(seed);
      const xs = [...ctx.Real.vector('x', 2), ctx.ToReal(ctx.Int.const('n'))];
      const sum = () => ctx.Sum(xs.map((x) => x.mul(`${below(7) - 3}/${1 + below(3)}`)));
      const atom = () => sum()[pick(['le', 'le', 'le', 'lt'] as const)](below(9));
      const formulas = [xs[2].ge(-3), xs[2].le(3), ...range(6).map(() => (below(2) ? atom() : atom().or(atom())))];
      const goal = sum();
      const [ours, theirs] = [backend, 'z3'].map((backend) => {
        const optimize = new ctx.Optimize({ backend });
        optimize.add(formulas);
        optimize.maximize(goal);
        return optimize;
      });
      expect(await ours.check()).toBe(await theirs.check());
      const { value, infinity, epsilon } = ours.objective(0).value();
      expect({ value, infinity, epsilon }, `seed ${seed}`).toEqual(theirs.objective(0).value());
      expect(ours.model().value(ctx.And(formulas))).toBe(true);
      if (!infinity && !epsilon) expect(ours.model().value(goal)).toEqual(value);
      if (typeof backend === 'string' && backend !== 'auto')
        expect(ours.answeredBy()).toBe(infinity || epsilon ? 'z3' : backend);
      kinds.add(`${infinity} ${epsilon}`);
    }
    expect(kinds.size).toBe(3);
  });

  test('an integer is unbounded, or has a bound of any size', async () => {
    using ctx = createContext();
    const [optimize, x] = [new ctx.Optimize({ backend }), ctx.Int.const('x')];
    const objective = optimize.objective(optimize.maximize(x));
    for (const limit of [10n ** 12n + 7n, 2n ** 200n]) {
      expect(await optimize.check(x.le(limit))).toBe('sat');
      expect(objective.value()).toEqual({ value: limit, infinity: 0, epsilon: 0 });
    }
    expect(await optimize.check()).toBe('sat');
    expect([objective.value().infinity, `${optimize.getUpper(0)}`]).toEqual([1, 'oo']);
  });
});

test('an objective that CP-SAT cannot bound goes to Z3', async () => {
  using ctx = createContext();
  const [optimize, x] = [new ctx.Optimize({ backend: 'cpsat' }), ctx.Int.const('x')];
  optimize.add(x.ge(0));
  optimize.maximize(x);
  expect([await optimize.check(), `${optimize.getUpper(0)}`, optimize.answeredBy()]).toEqual(['sat', 'oo', 'z3']);
});

describe.for(['z3', ...libraryNames, ...races] as any[])('on %s', (backend) => {
  /** Seating all but one is easy, and seating all is out of reach to refute. */
  function seating(ctx: any) {
    const [optimize, formulas] = [new ctx.Optimize({ backend }), pigeons(ctx, 16)];
    const escapes = ctx.Bool.vector('escape', 2);
    // A long way round, in which no engine sees a matching.
    optimize.add(
      formulas.map((formula: any, i: number) => ctx.Or(formula, escapes[i % 2], ctx.Bool.const(`b${i % 2}`))),
    );
    for (const i of range(2)) optimize.add(ctx.Bool.const(`b${i}`).implies(escapes[i]));
    for (const each of escapes) optimize.addSoft(each.not(), 3);
    return optimize;
  }

  test('a stop leaves the best model, and bounds that enclose the optimum', async () => {
    using ctx = createContext();
    const optimize = seating(ctx);
    optimize.onModel(() => optimize.interrupt());
    const answer = await optimize.check();
    const objective = optimize.objective(0);
    expect([answer, optimize.reasonUnknown()]).toEqual(['unknown', 'canceled']);
    expect(optimize.model().value(ctx.And([...optimize.assertions()]))).toBe(true);
    expect(objective.upper().value).toEqual(objective.cost());
    expect(Number(objective.lower().value)).toBeLessThanOrEqual(3);
  });

  test('a timeout settles the check, though nothing else keeps the process alive', async () => {
    const { stdout } = await runProgram(`const ctx = z3.createContext();
      const [optimize, escape] = [new ctx.Optimize({ backend: ${JSON.stringify(backend)} }), ctx.Bool.const('escape')];
      optimize.add(thicket(ctx).map((formula) => formula.or(escape)));
      optimize.addSoft(escape.not());
      for (const timeout of [30, 150]) console.log(await optimize.check({ timeout }), optimize.reasonUnknown());`);
    expect(stdout).toBe('unknown timeout\n'.repeat(2));
  });

  test('an exception in a callback fails the check', async () => {
    using ctx = createContext();
    const optimize = seating(ctx);
    optimize.onModel(() => {
      throw new SyntaxError('mine');
    });
    await expect(optimize.check()).rejects.toThrow('mine');
    expect(() => optimize.checkSync()).toThrow('mine');
  });

  test('assumptions, labels and scopes count for one check', async () => {
    using ctx = createContext();
    const [optimize, [a, b, c]] = [new ctx.Optimize({ backend }), ctx.Bool.consts('a b c')];
    optimize.addAndTrack(ctx.Not(a.and(b)), 'apart');
    for (const [i, wish] of [a, b, c].entries()) optimize.addSoft(wish, 2 ** i);
    const cost = async (...assumed: any[]) => (await optimize.check(assumed)) === 'sat' && `${optimize.getUpper(0)}`;
    expect([await cost(), await cost(a), await cost(a, b)]).toEqual(['1', '2', false]);
    expect([...optimize.unsatCore()].map(String)).toEqual(expect.arrayContaining(['a', 'apart', 'b']));
    expect(`${optimize.getLower(0)}`).toMatch(/oo|^0$/);
    optimize.push();
    optimize.add(c.not());
    expect(await cost()).toBe('5');
    optimize.pop();
    expect(await cost()).toBe('1');
    expect(optimize.translate(ctx).checkSync()).toBe('sat');
  });
});

test.each(librariesWith('integers'))('a script prints on %s what it does on Z3', async (backend) => {
  const script = `(declare-const x Int)(declare-const y Int)(assert (<= 0 x 9))(assert (<= 0 y 9))
    (assert (<= (+ x (* 2 y)) 11))(check-sat)
    (push)(maximize (+ x y))(assert-soft (> y 3) :weight 2 :id big)(assert-soft (< x 0))(check-sat)(get-objectives)
    (get-value (x y))(pop)
    (set-option :opt.priority box)(maximize x)(maximize y)(check-sat)(get-objectives)`;
  const [ours, theirs] = [await runScript(script, { backend }), await runScript(script)];
  expect(ours.output).toBe(theirs.output);
  expect(ours.checks.map((check) => check.backend)).toEqual([backend, backend, backend]);
  expect((await runScript('(minimize true)(maximize)(assert-soft true :weight)', { backend })).output).toMatch(
    /^(\(error .*\n){3}$/,
  );
});

describe('the default backend', () => {
  const program = (options: string) => `const ctx = z3.createContext(${options});
    const all = [new ctx.Solver(), new ctx.Optimize(), new ctx.Solver({ backend: 'z3' }), new ctx.Tactic('smt').solver()];
    for (const each of all) await each.check();
    console.log(all.map((each) => each.answeredBy()).join());`;

  test.each([
    ['', '', 'z3,z3,z3,z3'],
    ["{ backend: 'yices' }", 'cvc5', 'yices,yices,z3,z3'],
    ['', 'cvc5', 'cvc5,cvc5,z3,z3'],
    ['{ proof: true }', 'yices', 'z3,z3,z3,z3'],
    ['{ deterministic: true }', 'auto', 'z3,z3,z3,z3'],
  ])('with the options %j and Z3_NATIVE_BACKEND=%s', async (options, variable, expected) => {
    expect((await runProgram(program(options), { Z3_NATIVE_BACKEND: variable })).stdout).toBe(`${expected}\n`);
  });

  test('is refused if it is unknown, or in a deterministic context', async () => {
    expect((await runProgram(program(''), { Z3_NATIVE_BACKEND: 'z4' })).stderr).toMatch(/Z3_NATIVE_BACKEND.*z4/);
    expect(() => createContext({ backend: 'auto', deterministic: true })).toThrow(/deterministic/);
  });

  test("'auto' loads no library for tiny problems", async () => {
    const { stdout } = await runProgram(`const ctx = z3.createContext({ backend: 'auto' });
      const [x, optimize] = [ctx.Int.const('x'), new ctx.Optimize()];
      optimize.add(x.ge(0), x.le(5));
      optimize.maximize(x);
      console.log(await optimize.check(), (await ctx.prove(x.add(1).gt(x))).status);
      console.log(process.report.getReport().sharedObjects.filter((file) => /yices|cvc5|mathsat|bitwuzla|ortools/.test(file)));`);
    expect(stdout).toBe('sat valid\n[]\n');
  });
});
