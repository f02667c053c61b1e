// The longest time, in milliseconds, from each kind of stop until the check has settled.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Solver } from 'z3-native';
import { pigeonhole, problems } from '../problems';

const { createContext }: typeof import('z3-native') = require(process.argv[2] as string);

/** Each stops a check after `delay`, and returns how late it ended. */
const ways: Record<string, (solver: Solver, delay: number) => Promise<number>> = {
  async timeout(solver, delay) {
    const due = performance.now() + delay;
    await solver.check({ timeout: delay });
    return performance.now() - due;
  },
  signal(solver, delay) {
    const controller = new AbortController();
    return lateness(solver.check({ signal: controller.signal }), delay, () => controller.abort());
  },
  interrupt: (solver, delay) => lateness(solver.check(), delay, () => solver.interrupt()),
};

async function lateness(check: Promise<unknown>, delay: number, stop: () => void): Promise<number> {
  if (delay > 0) await sleep(delay);
  const due = performance.now();
  stop();
  await check.catch(() => {});
  return performance.now() - due;
}

async function main(): Promise<void> {
  const ctx = createContext({ threads: 1 });
  const loaded = (text: string): Solver => {
    const solver = new ctx.Solver();
    solver.fromString(text);
    return solver;
  };
  const worst: Record<string, number> = {};
  for (const [when, delays] of Object.entries({ before: [0], queued: [5], during: [1, 3, 10, 30, 80] })) {
    const blocker = when === 'queued' ? loaded(pigeonhole(14)).check() : undefined;
    for (const way of Object.values(ways))
      for (const text of Object.values(problems))
        for (const delay of delays) worst[when] = Math.max(worst[when] ?? 0, await way(loaded(text), delay));
    ctx.interrupt();
    await blocker;
  }
  console.log(JSON.stringify(worst));
}

main();
