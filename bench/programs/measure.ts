// Times a program's later runs, as measure.py does: PACKAGE sync|async
import type { Bool, Context, Expr, Solver } from 'z3-native';

const RUNS = 5;

/** The calls that have both a blocking and an awaited form. */
export interface Calls {
  check(solver: Solver, assumptions: Bool[]): string | Promise<string>;
  simplify(term: Expr): Expr | Promise<Expr>;
}

export async function measure(program: (ctx: Context, calls: Calls) => Promise<string>): Promise<void> {
  const ctx: Context = require(process.argv[2] as string).createContext();
  const calls: Calls =
    process.argv[3] === 'sync'
      ? { check: (solver, assumptions) => solver.checkSync(assumptions), simplify: ctx.simplifySync }
      : { check: (solver, assumptions) => solver.check(assumptions), simplify: ctx.simplify };
  const result = await program(ctx, calls);
  const [start, used] = [performance.now(), process.cpuUsage()];
  for (let run = 0; run < RUNS; run++) await program(ctx, calls);
  const { user, system } = process.cpuUsage(used);
  const micros = ((performance.now() - start) * 1000) / RUNS;
  console.log(JSON.stringify({ result, micros, cpu: (user + system) / RUNS }));
}
