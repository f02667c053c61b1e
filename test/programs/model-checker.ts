/** Unrolls a transition system: substitution and simplification keep their sorts. */
import assert from 'node:assert/strict';
import { type Arith, type Bool, createContext, type Expr } from 'z3-native';

const { Int, Bool: Bools, If, And, Solver, substitute, simplify } = createContext();

interface State {
  count: Arith<'main', bigint>;
  rising: Bool;
}

const stateAt = (step: number | string): State => ({
  count: Int.const(`count ${step}`),
  rising: Bools.const(`rising ${step}`),
});
const [now, next] = [stateAt('now'), stateAt('next')];
const transition = And(next.count.eq(now.count.add(If(now.rising, 2, -1))), next.rising.eq(now.rising.not()));

function at<Term extends Expr>(term: Term, step: number): Term {
  const [from, to] = [stateAt(step), stateAt(step + 1)];
  return substitute(
    term,
    [now.count, from.count],
    [now.rising, from.rising],
    [next.count, to.count],
    [next.rising, to.rising],
  );
}

export async function main(): Promise<void> {
  const solver = new Solver();
  const trace = [stateAt(0)];
  solver.add(at(now.count, 0).eq(0), at(now.rising, 0));
  while ((await solver.check(at(now.count, trace.length - 1).ge(4))) === 'unsat') {
    solver.add(await simplify(at(transition, trace.length - 1)));
    trace.push(stateAt(trace.length));
  }
  const counts: bigint[] = solver
    .model()
    .value(trace)
    .map(({ count }) => count);
  assert.deepEqual(counts, [0n, 2n, 1n, 3n, 2n, 4n]);
}
