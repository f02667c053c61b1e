import { describe, expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { collectUntil, pigeons } from '../../support/helpers';

const ctx = createContext();
const { Bool, BitVec, Or, Not } = ctx;
const flags = Bool.vector('flag', 5);

/** At most `limit` of the watched terms are true. */
function atMost(limit: number) {
  const [chosen, marks]: [any[], number[]] = [[], []];
  return {
    push: () => void marks.push(chosen.length),
    pop: (levels) => void chosen.splice(marks.splice(-levels)[0]),
    fixed(term, value, search) {
      if (ctx.isTrue(value) && chosen.push(term) > limit) search.conflict(chosen);
    },
  };
}

describe.each(['check', 'checkSync'] as const)('in %s', (check) => {
  test('a propagator decides with Z3, across scopes', async () => {
    const solver = new ctx.Solver();
    solver.propagate(atMost(2), flags);
    solver.add(Or(flags[0], flags[1]), Or(flags[2], flags[3]));
    expect([await solver[check](), solver.model().value(flags).filter(Boolean).length]).toEqual(['sat', 2]);
    solver.push();
    solver.add(flags[4]);
    expect(await solver[check]()).toBe('unsat');
    solver.pop();
    expect(await solver[check]()).toBe('sat');
  });

  test('eq, diseq, created and final are heard', async () => {
    const Thing = ctx.Sort.declare('Thing');
    const [a, b, c] = ctx.Consts('a b c', Thing);
    const odd = ctx.Function.propagated('odd', BitVec.sort(4), Bool.sort());
    const nibble = BitVec.const('nibble', 4);
    const heard = new Set<string>();
    const pair = (...terms) => terms.map(String).sort().join(' ');
    const solver = new ctx.SimpleSolver();
    solver.propagate(
      {
        eq: (left, right) => void heard.add(`eq ${pair(left, right)}`),
        diseq: (left, right) => void heard.add(`diseq ${pair(left, right)}`),
        final: () => void heard.add('final'),
        created(term, search) {
          heard.add(`created ${term}`);
          search.propagate(term.eq((term.arg(0) as any).extract(0, 0).eq(1)));
        },
      },
      [a, b, c],
    );
    solver.add(a.eq(b), b.neq(c), odd.call(nibble), nibble.ugt(13));
    expect([await solver[check](), solver.model().value(nibble)]).toEqual(['sat', 15n]);
    expect([...heard]).toEqual(
      expect.arrayContaining(['eq a b', expect.stringMatching(/diseq [ab] c/), 'created (odd nibble)', 'final']),
    );
  });

  test('a consequence may rest on a chain of reported equalities', async () => {
    const [a, b, c] = ctx.Consts('a b c', ctx.Sort.declare('Thing'));
    const solver = new ctx.SimpleSolver();
    solver.propagate({ eq() {}, final: (search) => search.conflict([], [[a, c]]) }, [a, b, c]);
    solver.add(a.eq(b), b.eq(c));
    expect(await solver[check]()).toBe('unsat');
  });

  test('decide steers the search', async () => {
    for (const phase of [true, false]) {
      const solver = new ctx.SimpleSolver();
      solver.propagate({ decide: (term, bit, _, search) => void search.nextSplit(term, bit, phase) }, flags);
      solver.add(Or(flags), Or(flags.map((flag) => Not(flag))));
      await solver[check]();
      expect(
        solver
          .model()
          .value(flags)
          .filter((value) => value === phase).length,
      ).toBe(4);
    }
  });

  test('clauses are reported', async () => {
    const solver = new ctx.Solver();
    const kinds = new Set<string>();
    solver.registerOnClause((hint, _, clause) => void kinds.add(`${hint?.name()} ${[...clause].every(ctx.isBool)}`));
    solver.add(pigeons(ctx, 3));
    expect([await solver[check](), kinds.has('rup true')]).toEqual(['unsat', true]);
  });

  test('an exception fails that check with that exception, and the next one is right', async () => {
    for (const failure of [new Error('mine'), undefined]) {
      let failing = true;
      const [solver, inner] = [new ctx.Solver(), atMost(1)];
      const fixed = (...args: [any, any, any]) => {
        if (failing) throw failure;
        inner.fixed(...args);
      };
      solver.propagate({ ...inner, fixed }, flags);
      solver.add(flags[0], Or(flags[1], flags[2]));
      await expect(async () => solver[check]()).rejects.toBe(failure);
      failing = false;
      expect(await solver[check]()).toBe('unsat');
    }
  });

  test('misuse inside a callback is an error', async () => {
    const failureOf = async (fixed) => {
      const solver = new ctx.Solver();
      solver.propagate({ fixed: (...args) => fixed(solver, ...args) }, flags.slice(0, 2));
      solver.add(flags[0], flags[1]);
      try {
        return await solver[check]();
      } catch (error: any) {
        return error.message;
      }
    };
    let stale: any;
    expect(await failureOf((solver) => solver.checkSync())).toMatch(/busy/);
    expect(await failureOf(async () => {})).toMatch(/synchronous/);
    expect(
      await failureOf((_, term, __, search) => {
        stale = search;
        search.conflict([term]);
      }),
    ).toBe('unsat');
    expect(() => stale.conflict([])).toThrow(/only during the callback/);
    expect(await failureOf((_, __, ___, search) => search.conflict([Bool.const('unwatched')]))).toMatch(
      /watched|registered/,
    );
    expect(await failureOf((_, __, ___, search) => search.conflict([], [[flags[0], Bool.const('unwatched')]]))).toMatch(
      /watched|registered/,
    );
    expect(await failureOf((_, __, ___, search) => search.nextSplit(ctx.Int.const('n')))).toMatch(/bit-vector/);
    expect(await failureOf((solver) => solver.interrupt())).toBe('unknown');
    expect(await failureOf((solver) => solver.release())).toBe('sat');
    expect(await failureOf(() => void expect(new ctx.Solver().checkSync(false)).toBe('unsat'))).toBe('sat');
  });
});

test('solvers with propagators run side by side', async () => {
  const answers = [1, 2, 3, 4, 5, 2, 3].map((limit) => {
    const solver = new ctx.Solver();
    solver.propagate(atMost(limit), flags);
    solver.add(ctx.AtLeast(flags, 3));
    return solver.check();
  });
  expect((await Promise.all(answers)).join()).toBe('unsat,unsat,sat,sat,sat,unsat,sat');
});

test('a propagator that refers to its solver is collected with its context', async () => {
  const weak = await (async () => {
    const solver = new (createContext().Solver)();
    solver.propagate({ final: () => void solver.numScopes() });
    await solver.check();
    return new WeakRef(solver);
  })();
  expect(await collectUntil(() => weak.deref() === undefined)).toBe(true);
});

test('a propagator hears of values that a solver at home had found before it came', async () => {
  const own = createContext();
  const [solver, p] = [new own.Solver(), own.Bool.const('p')];
  solver.add(p);
  void solver.ptr;
  expect(await solver.check()).toBe('sat');
  solver.propagate({ fixed: (term, value, search) => void (own.isTrue(value) && search.conflict([term])) }, [p]);
  expect(await solver.check()).toBe('unsat');
});

test.each([0, 1].flatMap((scopes) => [false, true].map((atHome) => ({ scopes, atHome }))))(
  'a term that is watched after a check reports the value that it has already: %o',
  async ({ scopes, atHome }) => {
    const own = createContext();
    const [solver, p, byte] = [new own.Solver(), own.Bool.const('p'), own.BitVec.const('byte', 8)];
    if (atHome) void solver.ptr;
    const heard: string[] = [];
    solver.propagate({ fixed: (term, value) => void heard.push(`${term} ${value}`) });
    if (scopes > 0) solver.push();
    solver.add(p, byte.eq(7));
    await solver.check();
    for (const term of [p, byte]) solver.watch(term);
    await solver.check();
    expect(new Set(heard)).toEqual(new Set(['p true', 'byte #x07']));
  },
);

test('no export leaves a propagator out without a word', () => {
  const solver = new (createContext().Solver)();
  solver.propagate({});
  for (const write of [() => solver.dimacs(), () => solver.toSmtlib2()]) expect(write).toThrow(/propagator/);
});
