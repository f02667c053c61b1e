// The small workloads, for the package named by the first argument. baseline.c does the same in C.
import assert from 'node:assert/strict';
import type { Context, init } from 'z3-native';

const isNative = process.argv[2] !== 'z3-solver';

/** How many go between two turns of the event loop. */
const [CALLS, CHECKS] = [100_000, 50];

/** Microseconds for each unit of work, after a warm-up. It includes the clean-up that the work causes. */
async function measure(units: number, work: (units: number, offset: number) => unknown): Promise<number> {
  await work(Math.ceil(units / 4), units);
  await new Promise(setImmediate);
  const start = performance.now();
  await work(units, 0);
  await new Promise(setImmediate);
  return ((performance.now() - start) * 1000) / units;
}

/** For work that can repeat: a second to warm up, then the mean over a second. */
async function sustain(batch: number, work: (count: number) => unknown): Promise<number> {
  const oneSecond = async (): Promise<number> => {
    const start = performance.now();
    let count = 0;
    for (; performance.now() - start < 1000; count += batch) {
      await work(batch);
      await new Promise(setImmediate);
    }
    return ((performance.now() - start) * 1000) / count;
  };
  await oneSecond();
  return oneSecond();
}

async function lowLevel({ Z3 }: Awaited<ReturnType<typeof init>>): Promise<Record<string, number>> {
  const c = Z3.mk_context(Z3.mk_config());
  const int = Z3.mk_int_sort(c);
  const xs = Array.from({ length: 1000 }, (_, i) => Z3.mk_const(c, Z3.mk_int_symbol(c, i), int));
  const x = (i: number) => xs[i % 1000] as (typeof xs)[0];
  const { nothing, bare }: Record<'nothing' | 'bare', (context: number, term: number) => void> = require(
    process.argv[3] as string,
  );
  return {
    emptyCall: await sustain(CALLS, (count) => {
      for (let i = 0; i < count; i++) nothing(c, x(i));
    }),
    bareCall: await sustain(CALLS, (count) => {
      for (let i = 0; i < count; i++) bare(c, x(i));
    }),
    getter: await sustain(CALLS, (count) => {
      for (let i = 0; i < count; i++) Z3.get_ast_id(c, x(i));
    }),
    lowTerm: await measure(200_000, (count, offset) => {
      for (let i = offset; i < offset + count; i++) Z3.mk_le(c, x(i), x(Math.floor(i / 1000)));
    }),
  };
}

function buildTerms({ Int }: Context): Promise<number> {
  const xs = Int.vector('t', 1000);
  const x = (i: number) => xs[i % 1000] as (typeof xs)[0];
  return measure(210_000, (count, offset) => {
    for (let i = offset; i < offset + count / 3; i++)
      x(i)
        .add(x(Math.floor(i / 1000)))
        .mul(3)
        .le(i % 100);
  });
}

async function solving({ Int, Solver }: Context): Promise<Record<string, number>> {
  const [x, y] = [Int.const('x'), Int.const('y')];
  const newSolver = await sustain(CHECKS, async (count) => {
    for (let i = 0; i < count; i++) {
      const solver = new Solver();
      solver.add(x.gt(i), x.add(y).eq(10));
      assert.equal(await solver.check(), 'sat');
      assert.ok((solver.model().eval(x) as ReturnType<typeof Int.val>).value() > i);
      solver.release();
    }
  });
  const solver = new Solver();
  solver.add(x.add(y).eq(10));
  const rounds = (check: () => string | Promise<string>) => async (count: number) => {
    for (let i = 0; i < count; i++) {
      solver.push();
      solver.add(x.gt(i));
      const answer = check();
      assert.equal(typeof answer === 'string' ? answer : await answer, 'sat');
      assert.ok((solver.model().eval(x) as ReturnType<typeof Int.val>).value() > i);
      solver.pop();
    }
  };
  const incremental = await sustain(
    CHECKS,
    rounds(() => solver.check()),
  );
  if (!isNative) return { newSolver, incremental };
  return {
    newSolver,
    incremental,
    incrementalSync: await sustain(
      CHECKS,
      rounds(() => solver.checkSync()),
    ),
  };
}

async function readValues({ Int, Solver }: Context): Promise<number> {
  const xs = Int.vector('v', 10_000);
  const solver = new Solver();
  xs.forEach((x, i) => void solver.add(x.eq(i)));
  assert.equal(await solver.check(), 'sat');
  const model = solver.model();
  return measure(xs.length, (count) => {
    const some = xs.slice(0, count);
    const values = isNative
      ? model.value(some)
      : some.map((x) => (model.eval(x) as ReturnType<typeof Int.val>).value());
    assert.equal(values.at(-1), BigInt(count - 1));
  });
}

async function main(): Promise<void> {
  const api: Awaited<ReturnType<typeof init>> = await require(process.argv[2] as string).init();
  // Solving comes first: z3-solver can crash when garbage collection frees terms during a check.
  const results = {
    ...(await solving(api.Context('main'))),
    values: await readValues(api.Context('main')),
    highTerm: await buildTerms(api.Context('main')),
    ...(await lowLevel(api)),
  };
  console.log(JSON.stringify(results));
  process.exit();
}

main();
