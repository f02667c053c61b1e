/** One suite for every backend. It keeps to bit-vectors, or to integers where those are lacking, unless a theory is the point. */
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { backends, createContext, Rational, UnsupportedError } from 'z3-native';
import { pigeons, root, sleep, thicket } from '../support/helpers';
import { seeded } from '../support/random';

const ctx = createContext();
const { And, Bool, BitVec, Int, Not, Or, Real } = ctx;
const [p, q, r] = Bool.consts('p q r');
const names = (terms: Iterable<unknown>) => [...terms].map(String).sort();

describe.each(backends().map((info) => [info.name, info] as const))('%s', (backend, { theories }) => {
  const endless = backend === 'cpsat' ? thicket : pigeons;
  const hasBits = theories.includes('bitVectors');
  const [x, y]: any[] = hasBits ? BitVec.consts('x y', 8) : Int.consts('x y');
  const under = (limit: number) => (hasBits ? x.ult(limit) : And(x.ge(0), x.lt(limit)));
  const over = (limit: number) => (hasBits ? x.ugt(limit) : x.gt(limit));
  const solverOf = (...formulas: any[]) => {
    const solver = new ctx.Solver({ backend });
    solver.add(...formulas);
    return solver;
  };
  const modelOf = async (...formulas: any[]) => {
    const solver = solverOf(...formulas);
    expect(await solver.check()).toBe('sat');
    return solver.model();
  };
  /** Runs the test, or else expects the backend to refuse its formula. */
  const within = (
    theory: (typeof theories)[number],
    title: string,
    formula: () => any,
    check: (model: any) => unknown,
  ) =>
    test(title, async () => {
      if (theories.includes(theory)) await check(await modelOf(formula()));
      else await expect(solverOf(formula()).check()).rejects.toThrow(UnsupportedError);
    });

  test('answers, says who did, and has statistics', async () => {
    const solver = solverOf(x.mul(3).eq(hasBits ? 1 : 513));
    expect([await solver.check(), solver.answeredBy(), solver.model().value(x)]).toEqual(['sat', backend, 171n]);
    expect(solver.statistics().size()).toBeGreaterThan(1);
    solver.add(under(100));
    expect([solver.checkSync(), solver.answeredBy()]).toEqual(['unsat', backend]);
    expect(() => solver.model()).toThrow(/no current model/);
    solver.reset();
    expect([await solver.check(), solver.model().length()]).toEqual(['sat', 0]);
  });

  test('pushes and pops, also over a contradiction', async () => {
    const solver = solverOf(over(5));
    const answers = [await solver.check()];
    for (const formula of [under(3), y.eq(1), Bool.val(false)]) {
      solver.push();
      solver.add(formula);
      answers.push(await solver.check());
    }
    for (let i = 0; i < 3; i++) {
      solver.pop();
      answers.push(await solver.check());
    }
    expect(answers).toEqual(['sat', 'unsat', 'unsat', 'unsat', 'unsat', 'unsat', 'sat']);
    expect(solver.model().value(x)).toBeGreaterThan(5n);
  });

  test('checks that are not awaited see the state at their call', async () => {
    const solver = solverOf(x.eq(7));
    const first = solver.check();
    solver.add(x.eq(8));
    expect(await Promise.all([first, solver.check()])).toEqual(['sat', 'unsat']);
  });

  test('has cores of assumptions and labels', async () => {
    const solver = solverOf(p.implies(over(9)));
    solver.addAndTrack(under(5), 'small');
    expect(await solver.check(p, q, y.eq(3))).toBe('unsat');
    expect(names(solver.unsatCore())).toEqual(['p', 'small']);
    expect(await solver.check(x.eq(200), q)).toBe('unsat');
    expect(names((await solver.minimalCore(x.eq(200), q)) ?? [])).toEqual([`${x.eq(200)}`, 'small']);
    expect([await solver.check(q.not()), solver.model().value(q)]).toEqual(['sat', false]);
  });

  test('retracts assertions in any order', async () => {
    const solver = solverOf();
    const [low, high] = [solver.addRetractable(under(5)), solver.addRetractable(over(9))];
    expect([await solver.check(), names(solver.unsatCore())]).toEqual(['unsat', names([low.formula, high.formula])]);
    low.retract();
    expect([await solver.check(), solver.model().value(x) > 9n, solver.assertions().length()]).toEqual([
      'sat',
      true,
      1,
    ]);
    solver.push();
    solver.addRetractable(x.eq(0));
    expect([await solver.allSat([p]), solver.toSmtlib2()]).toEqual([
      [],
      expect.stringContaining(hasBits ? '(= x (_ bv0 8))' : '(= x 0)'),
    ]);
    solver.pop();
    expect(await solver.check()).toBe('sat');
  });

  test('enumerates solutions and assignments', async () => {
    const solver = solverOf(under(3), Or(p, q));
    const found: bigint[] = [];
    for await (const model of solver.solutions([x])) found.push(model.value(x));
    expect(found.sort()).toEqual([0n, 1n, 2n]);
    const rows = await solver.allSat([p, q.not(), x.eq(7), r, p]);
    expect(rows.map((row) => row.map(Number).join('')).sort()).toEqual([
      '00000',
      '00010',
      '10001',
      '10011',
      '11001',
      '11011',
    ]);
    expect([(await solver.allSat([p, q, r], { limit: 2 })).length, await solver.allSat([])]).toEqual([2, [[]]]);
    await expect(solverOf(endless(ctx)).allSat([p], { timeout: 50 })).rejects.toMatchObject({ code: 'timeout' });
  });

  test('finds the max-sat cost that Z3 does', async () => {
    const { below, pick } = seeded(3);
    const atoms = Bool.vector('w', 7);
    const clause = (size: number) =>
      Or(Array.from({ length: size }, () => (below(2) ? pick(atoms) : pick(atoms).not())));
    for (let round = 0; round < 8; round++) {
      const wishes = Array.from({ length: 25 }, () => [clause(1 + below(2)), 1 + below(round * 3 + 1)] as const);
      const [solver, optimize] = [solverOf(clause(3)), new ctx.Optimize()];
      optimize.add(solver.assertions());
      for (const [formula, weight] of wishes) optimize.addSoft(formula, weight);
      await optimize.check();
      const costIn = (model: any) =>
        BigInt(wishes.reduce((sum, [formula, weight]) => sum + (model.value(formula) ? 0 : weight), 0));
      const { status, cost, model } = await solver.maxSat(wishes);
      expect([status, cost, costIn(model)]).toEqual(['optimal', costIn(optimize.model()), cost]);
    }
    expect(await solverOf(p, p.not()).maxSat([q])).toEqual({ status: 'unsat' });
    expect(await solverOf().maxSat([And(endless(ctx)), p], { timeout: 300 })).toMatchObject({
      status: 'unknown',
      reason: 'timeout',
    });
  });

  test('interpolates', async () => {
    const [a, b, c] = theories.includes('integers') ? Int.consts('a b c') : BitVec.consts('a b c', 4);
    const less = (left: any, right: any) => (left.slt ? left.slt(right) : left.lt(right));
    const inRange = (...terms: any[]) => And(hasBits ? [] : terms.flatMap((term) => [term.ge(0), term.le(9)]));
    const parts = [
      And(less(a, b), p, inRange(a, b)),
      And(less(b, c), Or(p.not(), q), inRange(b, c)),
      And(Or(less(c, a), q.not()), inRange(a, c)),
    ];
    const found = (await ctx.interpolants(parts, { backend })) ?? [];
    const chain = [Bool.val(true), ...found, Bool.val(false)];
    for (const [i, part] of parts.entries())
      expect((await ctx.prove(And(chain[i], part).implies(chain[i + 1]))).status).toBe('valid');
    expect([`${found[0]}`.match(/\b[cq]\b/), `${found[1]}`.match(/\b[bp]\b/)]).toEqual([null, null]);
    const binary = await ctx.interpolant(parts[0], parts.slice(1), { backend });
    expect([await ctx.solve(parts[0], Not(binary as any)), await ctx.solve(binary as any, parts.slice(1))]).toEqual([
      'unsat',
      'unsat',
    ]);
    expect(await ctx.interpolant(parts[0], parts[1], { backend })).toBeNull();
  });

  test('times out, is interrupted and aborted, and is right afterwards', async () => {
    const solver = solverOf(x.eq(1));
    solver.push();
    solver.add(endless(ctx));
    expect([await solver.check({ timeout: 100 }), solver.reasonUnknown()]).toEqual(['unknown', 'timeout']);
    expect([solver.checkSync({ timeout: 100 }), solver.reasonUnknown()]).toEqual(['unknown', 'timeout']);
    expect(solverOf(endless(ctx)).checkSync({ timeout: 100 })).toBe('unknown');
    const interrupted = solver.check();
    await sleep(100);
    solver.interrupt();
    expect([await interrupted, solver.reasonUnknown()]).toEqual(['unknown', 'canceled']);
    await expect(solver.check({ signal: AbortSignal.timeout(50) })).rejects.toMatchObject({ name: 'TimeoutError' });
    solver.pop();
    expect([await solver.check(), solver.model().value(x), await solver.check(x.eq(2))]).toEqual(['sat', 1n, 'unsat']);
  });

  test('a quick check does not wait for a long one, here or in workers', async () => {
    const slow = solverOf(endless(ctx));
    const pending = slow.check();
    const source = `const { BitVec, Int, Solver } = require(${JSON.stringify(root)}).createContext();
      const [solver, v] = [new Solver({ backend: '${backend}' }), ${hasBits ? "BitVec.const('v', 8)" : "Int.const('v')"}];
      solver.add(v.mul(5).eq(${hasBits ? 1 : 1025}));
      solver.check().then(() => require('node:worker_threads').parentPort.postMessage(solver.model().value(v)));`;
    const inWorkers = [0, 1].map(
      () =>
        new Promise((resolve, reject) => new Worker(source, { eval: true }).on('message', resolve).on('error', reject)),
    );
    // More solvers than stay resident, whose models are read late.
    const solvers = Array.from({ length: 24 }, (_, i) => solverOf(x.add(1).eq(i + 1)));
    for (const solver of solvers) await solver.check();
    expect(solvers.map((solver) => Number(solver.model().value(x)))).toEqual([...solvers.keys()]);
    expect(await Promise.all(inWorkers)).toEqual([205n, 205n]);
    slow.interrupt();
    expect(await pending).toBe('unknown');
  });

  test('takes a deep term, and one whose tree would be huge', async () => {
    let [deep, shared] = [p, x];
    for (let i = 0; i < (backend === 'z3' ? 1000 : 20_000); i++)
      deep = i % 2 ? deep.or(Bool.const(`d${i}`)) : deep.and(Bool.const(`d${i}`));
    for (let i = 0; i < 200; i++) shared = ctx.If(Bool.const(`s${i}`), shared.neg(), shared);
    const formula = deep.and(shared.eq(7));
    expect((await modelOf(formula)).value(formula)).toBe(true);
  });

  test('gives arrays and functions', async () => {
    const [memory, f] = [ctx.Array.const('memory', x.sort, x.sort), ctx.Function.declare('f', x.sort, x.sort)];
    const model = await modelOf(memory.select(1).eq(5), f.call(2).eq(memory.select(1).add(1)), f.call(y).eq(9));
    expect([model.value(memory).get(1n), model.value(f).get(2n), model.value(f.call(y))]).toEqual([5n, 6n, 9n]);
    expect(names(model.decls().map((decl) => decl.name()))).toEqual(['f', 'memory', 'y']);
  });

  test('has constant arrays', async () => {
    const solver = solverOf(over(0));
    await solver.check();
    solver.add(ctx.Array.K(x.sort, x.sort.cast(3)).store(y, 4).select(x).eq(4));
    expect([await solver.check(), solver.model().value(x.eq(y))]).toEqual(['sat', true]);
  });

  const U = ctx.Sort.declare('U');
  const elements = ['u1', 'u2', 'u3'].map((name) => ctx.Const(name, U));
  within(
    'uninterpretedSorts',
    'gives the elements of a sort',
    () => ctx.Distinct(...elements),
    (model) =>
      expect([model.sortUniverse(U).length(), model.length(), model.value(ctx.Distinct(...elements))]).toEqual([
        3,
        3,
        true,
      ]),
  );

  test.runIf(hasBits)('divides and shifts bit-vectors as SMT-LIB says', async () => {
    const model = [x.eq(-7), y.eq(0)];
    const facts = [
      x.udiv(y).eq(255),
      x.sdiv(y).eq(1),
      x.urem(y).eq(x),
      x.srem(y).eq(x),
      x.smod(y).eq(x),
      x.smod(y.add(2)).eq(1),
    ];
    facts.push(x.shl(y.add(9)).eq(0), x.shr(y.add(200)).eq(-1), x.lshr(y.add(8)).eq(0));
    expect(await solverOf(model, Not(And(facts))).check()).toBe('unsat');
  });

  const [i, j] = Int.consts('i j');
  const real = Real.const('real');
  within(
    'integers',
    'rounds division so that no remainder is negative',
    () => And(i.eq(-7), j.eq(i.div(-2).mul(10).add(i.mod(-2)))),
    (model) => expect(model.value(j)).toBe(41n),
  );
  within(
    'integers',
    'leaves division by zero open, but a function',
    () => And(i.div(0).eq(5), j.div(0).eq(6), i.mod(0).eq(9)),
    (model) => expect(model.value([i.div(0), i.mod(0), i.eq(j)])).toEqual([5n, 9n, false]),
  );
  const clash = () => ctx.Distinct(j, ctx.If(p, i.sub(i), Int.const('k')), ctx.If(q, 2, 0));
  within('integers', 'has a value for an unknown that cancels out', clash, (model) =>
    expect(model.value(clash())).toBe(true),
  );
  within(
    'reals',
    'mixes integers and reals',
    () => And(real.mul(2).eq(-3), i.eq(ctx.ToInt(real))),
    (model) => expect(model.value([real, i])).toEqual([new Rational(-3n, 2n), -2n]),
  );
  within(
    'nonlinear',
    'multiplies',
    () => And(i.mul(j).eq(91), i.gt(j), j.gt(1)),
    (model) => expect(model.value([i, j])).toEqual([13n, 7n]),
  );
  const z = ctx.Float.const('z', ctx.Float.sort64());
  within(
    'floats',
    'has floats',
    () => z.neg().eq(0.1),
    (model) => expect(model.value(z)).toBe(-0.1),
  );
  const text = ctx.String.const('text');
  within(
    'strings',
    'has strings',
    () => text.concat('!').eq('é\0"\\u{41}!'),
    (model) => expect(model.value(text)).toBe('é\0"\\u{41}'),
  );
  const items = ctx.Const('items', ctx.Seq.sort(Int.sort()));
  within(
    'strings',
    'has sequences',
    () => And(items.length().eq(1), items.nth(0).eq(4), items.nth(3).eq(8)),
    (model) => expect(model.value([items, items.nth(3)])).toEqual([[4n], 8n]),
  );
  const set = ctx.FiniteSet.const('set', Int.sort());
  within(
    'finiteSets',
    'has finite sets',
    () => And(set.contains(Int.val(3)), set.subsetOf(ctx.FiniteSet.singleton(Int.val(3)))),
    (model) => expect(model.value(set.contains(Int.val(4)))).toBe(false),
  );
  const g = ctx.Function.declare('g', BitVec.sort(3), BitVec.sort(3), BitVec.sort(3));
  const [v, w] = BitVec.consts('v w', 3);
  within(
    'quantifiers',
    'has quantifiers',
    () => ctx.ForAll([v], ctx.Exists([w], And(w.neq(v), g.call(v, 1).eq(v.not())))),
    (model) => expect(model.value(g.call(2, 1))).toBe(5n),
  );
});

test.each(['yices', 'cvc5'] as const)('%s gives irrational numbers', async (backend) => {
  const [solver, root2] = [new ctx.Solver({ backend }), Real.const('root')];
  solver.add(root2.mul(root2).eq(2), root2.lt(0));
  expect([await solver.check(), solver.model().value(root2.mul(root2).eq(2).and(root2.lt(0)))]).toEqual(['sat', true]);
});
