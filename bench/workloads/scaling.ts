// Time and memory for one size of a workload that should grow linearly.
import type { Context } from 'z3-native';

const [name, workload, size] = process.argv.slice(2) as [string, keyof typeof workloads, string];
const { Int, Bool, Solver, And }: Context = require(name).createContext();

const workloads = {
  /** Builds terms, takes them to a lane and checks them. Z3 needs no search for these. */
  async terms(count: number): Promise<boolean> {
    const [x, solver] = [Int.const('x'), new Solver()];
    for (const v of Int.vector('v', count / 4)) solver.add(v.add(x).le(x.add(v)));
    return (await solver.check()) === 'sat';
  },

  /** Takes a DAG, which as a tree would be exponential, to Yices. There it simplifies to true. */
  async translation(count: number): Promise<boolean> {
    let shared = Bool.const('start');
    for (const v of Bool.vector('v', count / 4)) shared = shared.and(v).or(shared.xor(v));
    const solver = new Solver({ backend: 'yices' });
    solver.add(shared.or(true));
    return (await solver.check()) === 'sat';
  },

  /** Each step builds on the formula of the step before, asserts it and checks. */
  async incremental(steps: number): Promise<boolean> {
    const solver = new Solver();
    let shared = Bool.const('start');
    for (let step = 0; step < steps; step++) {
      shared = And(shared, Bool.const(`a${step}`).or(Bool.const(`b${step}`))).or(Bool.const('escape'));
      solver.add(shared);
      if (step === 0) solver.add(Bool.const('escape'));
      if ((await solver.check()) !== 'sat') return false;
    }
    return true;
  },
};

async function main(): Promise<void> {
  await workloads[workload](20);
  const [start, before] = [performance.now(), process.memoryUsage.rss()];
  if (!(await workloads[workload](Number(size)))) throw new Error('Wrong answer');
  const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 2 ** 20;
  console.log(JSON.stringify({ micros: (performance.now() - start) * 1000, megabytes }));
}

main();
