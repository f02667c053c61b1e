import { getEventListeners } from 'node:events';
import { describe, expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { hardSolver, pigeons, sleep } from '../support/helpers';
import { seeded } from '../support/random';

const reason = new Error('no longer needed');

/** Each starts a check that would never end, and says how to stop it and what must come of that. */
const ways = {
  timeout: (solver, delay) => expect(solver.check({ timeout: delay })).resolves.toBe('unknown'),
  signal(solver, delay) {
    const controller = new AbortController();
    const abort = () => controller.abort(reason);
    if (delay === 0) abort();
    else setTimeout(abort, delay);
    return expect(solver.check({ signal: controller.signal })).rejects.toBe(reason);
  },
  async interrupt(solver, delay) {
    const running = solver.check();
    if (delay > 0) await sleep(delay);
    solver.interrupt();
    expect([await running, solver.reasonUnknown()]).toEqual(['unknown', 'canceled']);
  },
};

describe.each(Object.entries(ways))('%s', (_, stop) => {
  test.each([
    ['before the job starts', 0],
    ['during it', 50],
  ])('%s', async (_, delay) => {
    const ctx = createContext();
    const solver = hardSolver(ctx);
    await stop(solver, delay);
    solver.add(false);
    expect(await solver.check()).toBe('unsat');
  });

  test('while it is queued, leaving the job before it alone', async () => {
    const ctx = createContext('narrow', { threads: 1 });
    const blocker = hardSolver(ctx);
    const blocked = blocker.check();
    await stop(hardSolver(ctx), 50);
    expect(await Promise.race([blocked, sleep(20, 'running')])).toBe('running');
    ctx.interrupt();
    expect(await blocked).toBe('unknown');
  });
});

test('a late stop changes nothing, and no listener stays on the signal', async () => {
  const ctx = createContext();
  const [x, solver, controller] = [ctx.Int.const('x'), new ctx.SimpleSolver(), new AbortController()];
  expect(await solver.check({ signal: controller.signal, timeout: 10_000 })).toBe('sat');
  expect(getEventListeners(controller.signal, 'abort')).toEqual([]);
  controller.abort();
  solver.interrupt();
  ctx.interrupt();
  solver.push();
  solver.add(x.gt(0), x.lt(0));
  expect(await solver.check()).toBe('unsat');
});

test('one signal stops many checks through one listener', async () => {
  const [ctx, controller] = [createContext(), new AbortController()];
  const hard = ctx.And(pigeons(ctx));
  const checks = Array.from({ length: 30 }, () =>
    ctx.solve(hard, { signal: controller.signal }).catch((error) => error),
  );
  expect(getEventListeners(controller.signal, 'abort')).toHaveLength(1);
  controller.abort(reason);
  expect(new Set(await Promise.all(checks))).toEqual(new Set([reason]));
});

test('a stream of quick checks lets the event loop turn', async () => {
  const { Solver } = createContext();
  let [sinceTurn, longestRun, left] = [0, 0, 600];
  const turn = () => {
    sinceTurn = 0;
    if (left > 0) setImmediate(turn);
  };
  turn();
  const client = async () => {
    while (left-- > 0) {
      await new Solver().check();
      longestRun = Math.max(longestRun, ++sinceTurn);
      // Long enough for another client's answer to arrive meanwhile.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  };
  await Promise.all([1, 2, 3, 4].map(client));
  expect(longestRun).toBeLessThan(20);
});

test('10,000 rounds of cancels, collections, releases, late additions and lane moves give no wrong answer', async () => {
  const ctx = createContext('race', { threads: 3 });
  const x = ctx.Int.const('x');
  const hard = ctx.And(pigeons(ctx, 12));
  const counts = { sat: 0, unsat: 0, stopped: 0 };

  /** Keeps a stack of intervals for `x`, which says what each check must answer. */
  async function client(seed: number, rounds: number) {
    const { below, pick } = seeded(seed);
    const make = () =>
      pick([
        () => new ctx.Solver(),
        () => new ctx.SimpleSolver(),
        () => new ctx.Solver('QF_LIA'),
        () => new ctx.Optimize(),
      ])();
    const soon = (action) =>
      pick([action, () => queueMicrotask(action), () => setImmediate(action), () => setTimeout(action, 1)])();
    let [solver, stack] = [make(), [[0, 0]].slice(1)];
    const narrow = () => {
      const low = below(12);
      stack.push([low, low + below(14)]);
      solver.push();
      solver.add(x.ge(low), x.le(stack.at(-1)?.[1] as number));
    };
    for (let round = 0; round < rounds; round++) {
      while (stack.length > below(4)) {
        solver.pop();
        stack.pop();
      }
      narrow();
      const [low, high] = [Math.max(...stack.map(([a]) => a)), Math.min(...stack.map(([, b]) => b))];
      const [controller, current, event] = [new AbortController(), solver, below(12)];
      const isHard = event < 3 && below(40) === 0;
      const running = solver.check(isHard ? hard : [], {
        signal: controller.signal,
        timeout: event === 0 ? below(20) / 10 : undefined,
      });
      if (event === 1) soon(() => controller.abort(reason));
      if (event === 2) soon(() => current.interrupt());
      if (event === 3) narrow();
      if (event === 4) solver.release();
      if (event === 5 && below(10) === 0) globalThis.gc?.();
      const answer = await running.catch((error) => (error === reason ? 'unknown' : Promise.reject(error)));
      // An interrupt that comes too late for its own check may meet a later one.
      if (answer === 'unknown' && event > 2 && event !== 4) expect(solver.reasonUnknown()).toBe('canceled');
      if (answer !== 'unknown')
        expect(answer, `seed ${seed}, round ${round}`).toBe(low <= high && !isHard ? 'sat' : 'unsat');
      if (answer === 'sat' && event !== 4) expect(solver.model().value(x.ge(low).and(x.le(high)))).toBe(true);
      counts[answer === 'unknown' ? 'stopped' : answer]++;
      if (event === 4 || event === 6) [solver, stack] = [make(), []];
    }
  }

  await Promise.all([1, 2, 3, 4, 5].map((seed) => client(seed, 2000)));
  expect(Math.min(...Object.values(counts)), JSON.stringify(counts)).toBeGreaterThan(500);
});
