// What a context costs with and without `deterministic`.
import type { Context, Solver } from 'z3-native';

async function main(): Promise<void> {
  const ctx: Context = require(process.argv[2] as string).createContext({ deterministic: process.argv[3] === 'true' });
  const [x, y] = [ctx.Int.const('x'), ctx.Int.const('y')];
  const checked = async (i: number): Promise<Solver> => {
    const solver = new ctx.Solver();
    solver.add(x.add(y).eq(i), x.gt(y));
    await solver.check();
    return solver;
  };
  const micros = async (count: number, work: (i: number) => Promise<unknown>): Promise<number> => {
    const start = performance.now();
    for (let i = 0; i < count; i++) await work(i);
    return (1000 * (performance.now() - start)) / count;
  };
  const kept = await checked(0);
  const newSolver = await micros(200, async (i) => (await checked(i)).release());
  const incremental = await micros(2000, async (i) => {
    kept.push();
    kept.add(x.gt(i));
    await kept.check();
    kept.pop();
  });
  const before = process.memoryUsage.rss();
  const live: Solver[] = [];
  while (live.length < 50) live.push(await checked(live.length));
  const megabytes = (process.memoryUsage.rss() - before) / 2 ** 20 / live.length;
  console.log(JSON.stringify({ newSolver, incremental, megabytes }));
}

main();
