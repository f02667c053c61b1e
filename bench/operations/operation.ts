/** What the tables of operations share. Each is timed at one size and at ten times that. */
import type { Context, Model, Solver } from 'z3-native';

/** Sets up work of size `n`, and returns the part to time. */
export type Prepare = (ctx: Context, n: number) => (() => unknown) | Promise<() => unknown>;

/** By name: the smaller size and the work. If it is known to grow faster than its size, also why. */
export type Operations = Record<string, [size: number, prepare: Prepare, excuse?: string]>;

export const times = <Item>(n: number, item: (i: number) => Item): Item[] =>
  Array.from({ length: n }, (_, i) => item(i));

export const lines = (n: number, line: (i: number) => string): string => times(n, line).join('\n');

/** Work that needs nothing set up. */
export const whole =
  (work: (ctx: Context, n: number) => unknown): Prepare =>
  (ctx, n) =>
  () =>
    work(ctx, n);

/** Work on something that is made beforehand. */
export const on =
  <Subject>(
    make: (ctx: Context, n: number) => Subject | Promise<Subject>,
    work: (subject: Subject, ctx: Context, n: number) => unknown,
  ): Prepare =>
  async (ctx, n) => {
    const subject = await make(ctx, n);
    return () => work(subject, ctx, n);
  };

export function solverOf({ Solver }: Context, ...formulas: Parameters<Solver['add']>): Solver {
  const solver = new Solver();
  solver.add(...formulas);
  return solver;
}

export async function expectAnswer(check: Promise<string> | string, expected: string): Promise<void> {
  const answer = await check;
  if (answer !== expected) throw new Error(`Expected ${expected}, got ${answer}`);
}

export async function modelOf(solver: Solver): Promise<Model> {
  await expectAnswer(solver.check(), 'sat');
  return solver.model();
}

/** The package that is measured, which the command line names first. */
export const measured = (): typeof import('z3-native') => require(process.argv[2] as string);

export const newContext = (): Context => measured().createContext();
