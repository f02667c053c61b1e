import { expect, test } from 'vitest';
import { createContext, type Progress } from 'z3-native';
import { hardSolver, pigeons } from '../support/helpers';

/** Checks until a report is as wanted, and returns all reports. */
async function watchUntil(solver: any, isWanted: (progress: Progress) => unknown) {
  const reports: Progress[] = [];
  const onProgress = (progress: Progress) => {
    reports.push(progress);
    if (isWanted(progress)) solver.interrupt();
  };
  expect(await solver.check({ onProgress })).toBe('unknown');
  return reports;
}

test('it tells the time and what runs, and nothing runs while a check waits its turn', async () => {
  using ctx = createContext();
  const solver = hardSolver(ctx);
  const first: Progress[] = [];
  const running = solver.check({ onProgress: (progress) => first.push(progress) });
  const waiting = await watchUntil(solver, () => first.length > 1 && first.at(-1)?.running.includes('z3 default'));
  await running;
  expect(waiting.flatMap((progress) => progress.running)).toEqual([]);
  expect(first[1].elapsed).toBeGreaterThan(first[0].elapsed);
  expect(first[0].objectives).toBeUndefined();
});

test('it names each member of a race', async () => {
  using ctx = createContext();
  const solver = new ctx.Solver({ backend: ['z3', 'yices'] });
  solver.add(pigeons(ctx));
  const reports = await watchUntil(solver, ({ running }) => running.length === 2);
  expect(reports.at(-1)?.running.toSorted()).toEqual(['yices', 'z3 default']);
});

test.each([{ backend: 'yices' }, { strategy: 'descent' }] as const)(
  'with %j it gives the best value and the bound',
  async (options) => {
    using ctx = createContext();
    const [optimize, x] = [new ctx.Optimize(options), ctx.Int.const('x')];
    optimize.add(x.ge(0), x.le(100), x.le(70), x.gt(40).implies(ctx.And(pigeons(ctx).map((each) => each.or(x.lt(0))))));
    optimize.addSoft(x.gt(1), 5);
    optimize.maximize(x);
    const reports = await watchUntil(
      optimize,
      ({ objectives }) => objectives?.[1].best !== undefined && objectives[0].best?.toString() === '0',
    );
    const [wishes, most] = reports.at(-1)?.objectives ?? [];
    expect([`${wishes.best}`, `${wishes.bound}`]).toEqual(['0', '0']);
    expect(most.best).toBe(optimize.objective(1).value().value);
  },
);

test('it does not change the model', async () => {
  const found = [];
  for (const onProgress of [undefined, () => {}]) {
    using ctx = createContext({ deterministic: true });
    const [optimize, jobs] = [new ctx.Optimize(), ctx.Int.vector('job', 10)];
    optimize.add(ctx.Distinct(...jobs), ...jobs.flatMap((job) => [job.ge(0), job.lt(10)]));
    optimize.minimize(ctx.Sum(jobs.flatMap((job, i) => jobs.map((_, k) => ctx.If(job.eq(k), (i * 5 + k * k) % 7, 0)))));
    found.push([await optimize.check({ onProgress }), optimize.model().value(jobs)]);
  }
  expect(found[0]).toEqual(found[1]);
});

test('an exception in it fails the check, and misuse is an error', async () => {
  using ctx = createContext();
  const solver = hardSolver(ctx);
  const onProgress = () => {
    throw new SyntaxError('mine');
  };
  await expect(solver.check({ onProgress })).rejects.toThrow('mine');
  await expect(solver.check({ onProgress: 1 as any })).rejects.toThrow(/function for onProgress/);
  expect(() => solver.checkSync({ onProgress } as any)).toThrow(/onProgress/);
});
