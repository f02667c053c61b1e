// Serves mixed requests, 8 at a time, without release() or forced collection. Prints RSS after each tenth.
import type { Context } from 'z3-native';
import { pigeonhole } from '../problems';

const [name, mode, count] = process.argv.slice(2) as [string, 'shared' | 'each', string];
const { createContext }: typeof import('z3-native') = require(name);
const hard = pigeonhole(11);

/** Each returns whether it got the right answer. */
const requests: ((ctx: Context, n: number) => Promise<boolean>)[] = [
  async ({ Int, Solver }, n) => {
    const [x, solver] = [Int.const('x'), new Solver()];
    solver.add(x.gt(n), x.lt(n + 2));
    return (await solver.check()) === 'sat' && solver.model().value(x) === BigInt(n + 1);
  },
  async ({ BitVec, prove }, n) => {
    const word = BitVec.const('word', 32);
    return (await prove(word.add(n).sub(word).eq(n))).status === 'valid';
  },
  async ({ Int, Solver }, n) => {
    const [x, solver] = [Int.const('x'), new Solver()];
    solver.addAndTrack(x.gt(n), 'above');
    await solver.check();
    solver.push();
    solver.addAndTrack(x.lt(n), 'below');
    return (await solver.check()) === 'unsat' && solver.unsatCore().length() === 2;
  },
  async ({ Solver }, n) => {
    const solver = new Solver();
    solver.fromString(`(declare-fun f (Int) Int) (assert (= (f ${n}) (+ (f ${n}) 1)))`);
    return (await solver.check()) === 'unsat';
  },
  async ({ Int, Optimize }, n) => {
    const [x, optimize] = [Int.const('x'), new Optimize()];
    optimize.add(x.le(n));
    optimize.maximize(x);
    return (await optimize.check()) === 'sat' && optimize.model().value(x) === BigInt(n);
  },
  async ({ Int, simplify }, n) => `${await simplify(Int.val(n).add(1))}` === `${n + 1}`,
  async ({ String: Str, solve }, n) => {
    const text = Str.const('text');
    const model = await solve(text.concat('!').eq(`${n}!`));
    return typeof model !== 'string' && model.value(text) === `${n}`;
  },
];

async function timesOut({ Solver }: Context): Promise<boolean> {
  const solver = new Solver();
  solver.fromString(hard);
  return (await solver.check({ timeout: 10 })) === 'unknown';
}

async function main(total: number): Promise<void> {
  const shared = createContext();
  const peaks: number[] = Array(10).fill(0);
  let next = 0;
  const client = async (): Promise<void> => {
    for (let n = next++; n < total; n = next++) {
      const request = n % 100 === 0 ? timesOut : requests[n % requests.length];
      if (!(await request?.(mode === 'shared' ? shared : createContext(), n)))
        throw new Error(`Request ${n} went wrong`);
      const tenth = Math.floor((10 * n) / total);
      if (n % 10 === 0) peaks[tenth] = Math.max(peaks[tenth] ?? 0, process.memoryUsage.rss() / 2 ** 20);
    }
  };
  const start = performance.now();
  await Promise.all(Array.from({ length: 8 }, client));
  console.log(JSON.stringify({ peaks: peaks.map(Math.round), seconds: (performance.now() - start) / 1000 }));
}

main(Number(count));
