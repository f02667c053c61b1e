// Follows every path of a small program, and simplifies at each step. executor.py is the same program.
import type { BitVec, Bool, Context } from 'z3-native';
import { type Calls, measure } from './measure';

const BRANCHES = 9;

async function explore({ BitVec, Solver }: Context, { check, simplify }: Calls): Promise<string> {
  const solver = new Solver();
  const step = async (term: BitVec<32>) => (await simplify(term)) as BitVec<32>;
  let [paths, infeasible] = [0, 0];
  const run = async (depth: number, sum: BitVec<32>, count: BitVec<32>): Promise<void> => {
    if (depth === BRANCHES) {
      paths++;
      return;
    }
    const input = await step(BitVec.const(`input${depth % 6}`, 8).zeroExt(24) as BitVec<32>);
    const shifted = await step(input.sub(48).add(count));
    const nextSum = await step(sum.xor(shifted.and(15)));
    const nextCount = await step(count.add(1));
    const condition = (await simplify(shifted.ult(10 + depth))) as Bool;
    for (const taken of [true, false]) {
      solver.push();
      solver.add(taken ? condition : condition.not());
      if ((await check(solver, [])) === 'sat') await run(depth + 1, taken ? nextSum : sum, taken ? count : nextCount);
      else infeasible++;
      solver.pop();
    }
  };
  await run(0, BitVec.val(0, 32), BitVec.val(0, 32));
  return `${paths} paths, ${infeasible} infeasible branches`;
}

measure(explore);
