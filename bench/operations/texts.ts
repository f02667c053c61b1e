/** SMT-LIB and DIMACS, in and out. */
import type { Arith, Context } from 'z3-native';
import { expectAnswer, lines, measured, type Operations, on, type Prepare, solverOf, times } from './operation';

const bounds = (ctx: Context, n: number) =>
  solverOf(
    ctx,
    ctx.Int.vector('x', n).map((x, i) => x.gt(i)),
  );
const deep = ({ Int }: Context, n: number) => Int.vector('x', n).reduce((sum: Arith, x) => x.sub(sum), Int.val(0));
const shared = ({ Bool }: Context, n: number) => Bool.vector('p', n).reduce((all, p) => all.and(p).or(all.xor(p)));
const declarations = (n: number) => lines(n, (i) => `(declare-const x${i} Int)`);
const assertion = (i: number) => `(assert (> x${i} ${i}))`;

function clauses(ctx: Context, n: number) {
  const p = (i: number) => ctx.Bool.const(`p${i}`);
  return solverOf(
    ctx,
    times(n, (i) => ctx.Or(p(i), p(i + 1).not())),
  );
}

const reading = (text: (n: number) => string): Prepare =>
  on(
    (_, n) => text(n),
    (script, { Solver }) => new Solver().fromString(script),
  );

const running = (backend: 'z3' | 'yices', text: (n: number) => string): Prepare =>
  on(
    (_, n) => `${text(n)} (check-sat)`,
    async (script) => {
      const { output } = await measured().runScript(script, { backend, details: false });
      await expectAnswer(`${output.trim().split('\n').at(-1)}`, 'sat');
    },
  );

const scopes = (n: number) =>
  declarations(10 * n) + lines(n, (i) => `(push 1) (declare-const y${i} Int) (assert (< x0 y${i})) (pop 1)`);

const checks = (n: number) =>
  declarations(10 * n) + lines(n, (i) => `(push 1) ${assertion(i)} (check-sat) (get-value (x${i})) (pop 1)`);

export const texts: Operations = {
  'printing a solver': [1000, on(bounds, String)],
  '`toSmtlib2`, many assertions': [1000, on(bounds, (solver) => solver.toSmtlib2())],
  '`toSmtlib2`, names that need changing': [
    500,
    (ctx, n) => {
      const solver = solverOf(
        ctx,
        times(n, (i) => ctx.Bool.const(`a|${i}`)),
      );
      return () => new ctx.Solver().fromString(solver.toSmtlib2());
    },
  ],
  '`toSmtlib2`, assertions that share terms': [
    500,
    ({ Solver, Bool }, n) => {
      const solver = new Solver();
      Bool.vector('p', n).reduce((all, p) => {
        solver.add(all.or(p));
        return all.or(p);
      });
      return () => solver.toSmtlib2();
    },
  ],
  '`serialize` and back, a deep term': [1000, on(deep, (term, ctx) => ctx.deserialize(ctx.serialize(term)))],
  '`serialize` and back, a shared term': [300, on(shared, (term, ctx) => ctx.deserialize(ctx.serialize(term)))],
  '`dimacs`': [2000, on(clauses, (solver) => solver.dimacs())],
  '`fromString`, DIMACS': [2000, reading((n) => `p cnf ${n + 1} ${n}\n${lines(n, (i) => `${i + 1} -${i + 2} 0`)}`)],
  '`fromString`, many assertions': [2000, reading((n) => declarations(n) + lines(n, assertion))],
  '`fromString`, many macros': [
    500,
    reading((n) => lines(n, (i) => `(define-fun f${i} ((x Int)) Int (+ x ${i})) (assert (> (f${i} 1) 0))`)),
  ],
  '`fromString`, many scopes': [100, reading(scopes)],
  '`fromString`, many calls': [
    100,
    ({ Solver }, n) => {
      const solver = new Solver();
      return () => times(n, (i) => solver.fromString(`(declare-const x${i} Int) ${assertion(i)}`));
    },
  ],
  '`ParserContext`, many calls': [
    100,
    ({ ParserContext, Int }, n) => {
      const parser = new ParserContext();
      return () => times(n, (i) => [parser.addDecl(Int.const(`x${i}`)), parser.fromString(assertion(i))]);
    },
  ],
  '`runScript`, many scopes': [100, running('z3', scopes)],
  '`runScript`, many scopes, on Yices': [100, running('yices', scopes)],
  '`runScript`, many checks': [30, running('z3', checks)],
  '`runScript`, many checks, on Yices': [30, running('yices', checks)],
};
