// Two equal checks in one context, one after the other and then together, while a timer builds terms.
import type { Context } from 'z3-native';
import { pigeonhole } from '../problems';

async function main(): Promise<void> {
  const { Int, Solver }: Context = require(process.argv[2] as string).createContext();
  const loaded = () => {
    const solver = new Solver();
    solver.fromString(pigeonhole(9));
    return solver;
  };
  const timed = async (work: () => Promise<unknown>): Promise<number> => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };
  const serial = (await timed(() => loaded().check())) + (await timed(() => loaded().check()));

  let [stall, lastTick, count] = [0, performance.now(), 0];
  const timer = setInterval(() => {
    for (let i = 0; i < 20; i++) Int.const('x').add(count++).gt(i);
    stall = Math.max(stall, performance.now() - lastTick);
    lastTick = performance.now();
  }, 5);
  const before = process.cpuUsage();
  const together = await timed(() => Promise.all([loaded().check(), loaded().check()]));
  const { user, system } = process.cpuUsage(before);
  clearInterval(timer);
  console.log(JSON.stringify({ speedup: serial / together, cores: (user + system) / 1000 / together, stall }));
}

main();
