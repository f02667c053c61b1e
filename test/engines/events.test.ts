import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { type CheckEvent, createContext, runScript } from 'z3-native';
import { hardSolver } from '../support/helpers';

let events: CheckEvent[] = [];
const hear = (event: unknown) => events.push(event as CheckEvent);
beforeEach(() => {
  events = [];
  subscribe('z3-native:check', hear);
});
afterEach(() => void unsubscribe('z3-native:check', hear));

const times = { wait: expect.any(Number), time: expect.any(Number) };

test('each check is told once, whoever answers it and however it ends', async () => {
  using ctx = createContext();
  const x = ctx.Int.const('x');
  const [raced, refused, best] = [
    new ctx.Solver({ backend: ['yices', 'bitwuzla'] }),
    new ctx.Solver({ backend: 'bitwuzla' }),
    new ctx.Optimize(),
  ];
  for (const solver of [raced, refused, best]) solver.add(x.gt(1));
  await raced.check();
  raced.checkSync(x.lt(0));
  await best.check();
  await expect(refused.check()).rejects.toMatchObject({ code: 'unsupported' });
  await expect(hardSolver(ctx).check({ signal: AbortSignal.timeout(20) })).rejects.toThrow();
  for (const backend of ['z3', 'cvc5'] as const) await runScript('(assert false)(check-sat)', { backend });
  expect(events).toEqual([
    { ...times, answer: 'sat', backend: 'yices' },
    { ...times, answer: 'unsat', backend: 'yices' },
    { ...times, answer: 'sat', backend: 'z3' },
    { ...times, answer: 'unknown', reason: expect.stringContaining('UnsupportedError') },
    { ...times, answer: 'unknown', reason: 'canceled' },
    { ...times, answer: 'unsat', backend: 'z3' },
    { ...times, answer: 'unsat', backend: 'cvc5' },
  ]);
});

test('time without a thread counts as waiting', async () => {
  using ctx = createContext({ threads: 1 });
  const [first, second] = [hardSolver(ctx), new ctx.Solver()];
  first.set('timeout', 200);
  await Promise.all([first.check(), second.check()]);
  expect(events).toMatchObject([{ reason: 'timeout' }, { answer: 'sat' }]);
  expect(events[1].wait).toBeGreaterThan(events[0].time / 2);
});
