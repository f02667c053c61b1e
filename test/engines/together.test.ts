/** Backends beside names, logics, verification and the questions that take many checks. */
import { describe, expect, test } from 'vitest';
import { type Backend, createContext } from 'z3-native';
import { librariesWith } from '../support/backends';
import { runProgram } from '../support/helpers';

const ctx = createContext();
const { And, BitVec, Bool, Exists, ForAll, Int, Real, Solver } = ctx;
const [i, j, k] = Int.consts('i j k');
const [p, q] = Bool.consts('p q');
const arithmetic = ['z3', ...librariesWith('integers', 'reals')] as const;

function solverOf(backend: Backend, ...formulas: any[]) {
  const solver = new Solver({ backend });
  solver.add(formulas);
  return solver;
}

describe('names', () => {
  test.each(librariesWith('quantifiers'))('a quantifier on %s captures no constant', async (backend) => {
    const own = createContext();
    const bound = own.BitVec.const('x', 4);
    const free = ['bound!0', 'bound!1', 'k!0', 'b0', 'u0', 'a0'].map((name) => own.BitVec.const(name, 4));
    const solver = new own.Solver({ backend });
    solver.add(free.map((each) => own.Exists([bound], bound.ugt(each))));
    expect([await solver.check(), await solver.check(free[0].eq(15))]).toEqual(['sat', 'unsat']);
  });

  test.each(librariesWith('quantifiers'))('one body under two binders on %s', async (backend) => {
    const [x, y] = BitVec.consts('x y', 3);
    const [below, least] = [ForAll([x], Exists([y], y.ule(x))), Exists([x], ForAll([y], y.ule(x)))];
    const solver = solverOf(backend, below, least);
    expect([await solver.check(), await solver.check(ForAll([x], ForAll([y], y.ule(x))))]).toEqual(['sat', 'unsat']);
  });

  test.each(librariesWith('enumerations'))('constructors may have any name on %s', async (backend) => {
    const names = ['distinct', 't3c0', 'a0', 'term', '@t3_0', 'a b'];
    const sort: any = ctx.EnumSort(`Odd ${backend}`, names);
    const members = names.map((_, n) => ctx.Const(`member${n}`, sort));
    const table = ctx.Array.const('table', sort, sort);
    const pins = members.flatMap((each, n) => [
      sort.recognizer(n).call(each),
      table.select(each).eq(members[(n + 1) % 6]),
    ]);
    const solver = solverOf(backend, ...pins);
    expect(await solver.check()).toBe('sat');
    expect(members.map((each) => solver.model().eval(table.select(each), true).decl().name())).toEqual([
      ...names.slice(1),
      names[0],
    ]);
  });

  test.each(arithmetic)('one name at two sorts is two unknowns on %s', async (backend) => {
    const [whole, real, truth] = [Int.const('n'), Real.const('n'), Bool.const('n')];
    const solver = solverOf(backend, whole.eq(1), real.eq(2), truth);
    expect([await solver.check(), `${solver.model().value([whole, real, truth])}`]).toEqual(['sat', '1,2,true']);
  });

  test("a user's function is not the operator that it is named after", async () => {
    for (const name of ['numeral', 'bvumulo', 'div0']) {
      const declared = ctx.RecFunc.declare(name, Int.sort(), Int.sort());
      ctx.RecFunc.addDefinition(declared, [i], i.add(1));
      await expect(solverOf('cvc5', declared.call(1).add(1).eq(3)).check()).rejects.toThrow(
        `cannot express the operator ${name}`,
      );
    }
  });

  test("reading a model leaves a user's List alone", async () => {
    const own = createContext();
    const List: any = own.ListSort('List', own.Int.sort());
    const [list, n] = [own.Const('list', List), own.Int.const('n')];
    for (const backend of ['cvc5', 'z3'] as const) {
      const solver = new own.Solver({ backend });
      solver.add(List.recognizer(1).call(list), List.accessor(1, 0).call(list).eq(n.div(0)), n.div(0).eq(4));
      expect([await solver.check(), solver.model().value(List.accessor(1, 0).call(list))]).toEqual(['sat', 4n]);
    }
  });
});

describe('logics', () => {
  test.each(arithmetic)('%s widens a problem of differences', async (backend) => {
    const solver = solverOf(backend, i.sub(j).le(-1), j.sub(k).le(-1).or(k.lt(i)));
    const answers = [await solver.check()];
    for (const formula of [
      i.add(j).add(k).eq(30),
      ctx.ToReal(i).gt(Real.const('r').mul(2)),
      i.mul(i).eq(81),
      i.eq(j),
    ]) {
      solver.add(formula);
      answers.push(await solver.check());
    }
    expect(answers).toEqual(['sat', 'sat', 'sat', 'sat', 'unsat']);
  });

  test('Yices takes what only looks like differences, and large ones', async () => {
    const near = [
      i.add(j).le(1),
      i.mul(2).sub(j).eq(1),
      ctx.If(p, i, j).sub(k).eq(1),
      i.sub(j).eq(2n ** 40n),
      ctx.Distinct(i, j.neg(), k),
    ];
    for (const formula of near) expect(await solverOf('yices', formula, i.gt(k)).check()).toBe('sat');
  });

  test('cvc5 instantiates by a pattern', async () => {
    const solver = solverOf('cvc5');
    solver.fromString(`(declare-fun pair (Int Int) Bool) (assert (pair 999983 1000003))
      (assert (forall ((a Int) (b Int)) (! (or (< a 2) (< b 2) (distinct (* a b) 999985999949)) :pattern ((pair a b)))))`);
    expect(await solver.check({ timeout: 20_000 })).toBe('unsat');
  });
});

describe('verification', () => {
  // Without its theory of arithmetic, MathSAT takes each comparison for an unknown.
  const broken = { backend: 'mathsat', backendOptions: { mathsat: { 'theory.la.enabled': false } } } as const;
  const conflict = [i.lt(0), i.gt(5)];

  test('is on in every route', async () => {
    const solver = new Solver(broken);
    solver.add(conflict);
    const refuted = /does not satisfy/;
    expect(() => solver.checkSync()).toThrow(refuted);
    const routes = [
      () => solver.allSat([p]),
      () => solver.maxSat([p]),
      () => solver.minimalCore(p),
      () => solver.solutions([p]).next(),
      () => ctx.prove(And(conflict).not(), broken),
      () => ctx.interpolant(conflict[0], conflict[1], broken),
    ];
    for (const route of routes) await expect(route()).rejects.toThrow(refuted);
  });

  test('gives up on a quantifier that Z3 cannot decide, and the answer stands', async () => {
    const [x, y] = BitVec.consts('x y', 512);
    const solver = solverOf('bitwuzla', ForAll([x], Exists([y], y.mul(x).sub(x.mul(y)).eq(x.udiv(y).mul(0)))));
    expect([await solver.check(), solver.checkSync()]).toEqual(['sat', 'sat']);
  });

  test('a long string from cvc5 is whole', async () => {
    const text = ctx.String.const('text');
    const solver = solverOf('cvc5', text.length().eq(100_000));
    expect([await solver.check(), solver.model().value(text).length]).toEqual(['sat', 100_000]);
  });
});

describe.each([...arithmetic, 'auto', ['mathsat', 'z3']].map((each) => [each as Backend]))(
  'many checks on %s',
  (backend) => {
    const count = async (models: AsyncIterable<unknown>) => {
      let found = 0;
      for await (const _ of models) found++;
      return found;
    };

    test('lists arrays', async () => {
      const table = ctx.Array.const('truths', Bool.sort(), Int.sort());
      const solver = solverOf(
        backend,
        ...[true, false].map((at) => table.select(at).ge(0).and(table.select(at).le(1))),
      );
      expect(await count(solver.solutions([table]))).toBe(4);
    });

    test('honours tracked and retractable assertions', async () => {
      for (const verify of [true, false]) {
        const solver = new Solver({ backend, verify });
        solver.addAndTrack(i.ge(0).and(i.lt(4)), 'range');
        const odd = solver.addRetractable(i.mod(2).eq(1));
        const facts = async () => [
          await count(solver.solutions([i])),
          (await solver.allSat([i.eq(0), i.eq(9)])).length,
          (await solver.maxSat([i.eq(0), i.eq(9)])).cost,
          (await solver.minimalCore(i.eq(2)))?.length,
        ];
        expect(await facts()).toEqual([2, 1, 2n, 2]);
        odd.retract();
        expect(await facts()).toEqual([4, 2, 1n, undefined]);
      }
    });

    const f = ctx.Function.declare('f', Int.sort(), Int.sort());
    const U = ctx.Sort.declare('U');
    const [u, v, w] = ['u', 'v', 'w'].map((name) => ctx.Const(name, U));
    const [a, b, c] = BitVec.consts('a b c', 6);
    const memory = ctx.Array.const('memory', Int.sort(), Int.sort());
    test.each([
      ['parity', i.eq(j.mul(3)), i.eq(k.mul(3).add(1)), /\b[jk]\b/],
      ['a function of one side', f.call(i).lt(f.call(j)), i.eq(j), /\bf\b/],
      ['elements', And(u.eq(v), v.eq(w)), u.neq(w), /\bv\b/],
      ['bit-vectors', And(a.ult(3), b.eq(a.mul(2))), And(b.ugt(c), c.ugt(7)), /\b[ac]\b/],
      ['arrays', memory.eq(ctx.Array.K(Int.sort(), j)), memory.select(0).neq(memory.select(k)), /\b[jk]\b/],
      ['division by zero', And(j.eq(i), j.div(0).eq(1)), i.div(0).eq(2), /\bj\b/],
    ])('interpolates over %s', async (_, before, after, foreign) => {
      const between: any = await ctx.interpolant(before, after, { backend, timeout: 20_000 });
      expect([await ctx.solve(before, between.not()), await ctx.solve(between, after)]).toEqual(['unsat', 'unsat']);
      expect(`${between}`).not.toMatch(foreign);
    });
  },
);

test.each(['z3', 'yices', 'cvc5'] as const)('%s lists irrational solutions', async (backend) => {
  const root = Real.const('root');
  const found: string[] = [];
  for await (const model of solverOf(backend, root.pow(3).eq(root.mul(3))).solutions([root]))
    found.push(model.value(root).toNumber().toFixed(3));
  expect(found.sort()).toEqual(['-1.732', '0.000', '1.732']);
});

test.each(['z3', ...librariesWith('quantifiers')] as const)(
  '%s lists the truths of a quantified atom',
  async (backend) => {
    const [x, y] = BitVec.consts('x y', 2);
    const rows = await solverOf(backend).allSat([ForAll([x], x.ule(y)), y.eq(3)]);
    expect(rows.sort()).toEqual([
      [false, false],
      [true, true],
    ]);
  },
);

test.each([true, false])('a propagator sends enumerations in a race to Z3, with verify %s', async (verify) => {
  const solver = new Solver({ backend: ['mathsat', 'z3'], verify });
  solver.propagate({ fixed: (term, value, search) => void (ctx.isFalse(value) && search.conflict([term])) }, [p]);
  solver.add(p.xor(q));
  expect([await solver.allSat([p, q]), (await solver.maxSat([q])).cost]).toEqual([[[true, false]], 1n]);
});

test('cvc5 survives a quantifier whose only counterexample is irrational', async () => {
  const [z, marked] = [Real.const('z'), ctx.Function.declare('marked', Real.sort(), Bool.sort())];
  const solver = solverOf(
    'cvc5',
    ForAll(
      [z],
      z
        .mul(z)
        .eq(3)
        .implies(marked.call(z).xor(marked.call(1))),
    ),
  );
  expect(await solver.check({ timeout: 1000 })).not.toBe('unsat');
});

test('cvc5 survives a quantifier whose counterexample is the empty sequence', async () => {
  const solver = solverOf('cvc5');
  solver.fromString(
    '(declare-const n Int) (assert (forall ((s (Seq Bool))) (exists ((m Int)) (and (> (seq.len s) 0) (> m n)))))',
  );
  expect(await solver.check({ timeout: 1000 })).not.toBe('sat');
});

test('MathSAT frees a proof about bit-vectors without reading freed memory', async () => {
  const program = `
    const { BitVec, Distinct, interpolant, prove } = z3.createContext();
    const [a, b] = BitVec.consts('a b', 3);
    const seven = BitVec.val(7, 3);
    const before = a.sdiv(3).slt(0);
    const after = [Distinct(seven.sub(a), b.lshr(b), b.sub(b)), a.lshr(a).eq(a.sub(b).sdiv(seven.lshr(b)))];
    let valid = 0;
    for (let i = 0; i < 40; i++) {
      const between = await interpolant(before, after, { backend: 'mathsat' });
      if ((await prove(between, { assuming: before })).status === 'valid') valid++;
    }
    console.log(valid);
  `;
  // With this, glibc overwrites what is freed.
  expect(await runProgram(program, { MALLOC_PERTURB_: '1' })).toMatchObject({ code: 0, stdout: '40\n' });
});

test('cvc5 gives a value to a constant that equals a term with a quantifier', async () => {
  const node = ctx.Sort.declare('Node');
  const [some, any] = [ctx.Const('some', node), ctx.Const('any', node)];
  const [isSingle, size] = [ctx.Bool.const('isSingle'), ctx.Int.const('size')];
  const allEqual = ctx.ForAll([any], some.eq(any));
  const solver = solverOf('cvc5', isSingle.eq(allEqual), size.eq(ctx.If(allEqual, 1, 2)));
  expect((await solver.allSat([isSingle, size.eq(1)])).sort()).toEqual([
    [false, false],
    [true, true],
  ]);
});
