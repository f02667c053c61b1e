/** Runs a tiny language symbolically: values whose sort is known only at run time. */
import assert from 'node:assert/strict';
import { type Arith, type BitVec, type Bool, createContext, type Expr, type Seq } from 'z3-native';

const ctx = createContext();
type Value = Arith | Bool | Seq | BitVec;
type Syntax = string | number | { test: Syntax; yes: Syntax; no: Syntax } | { left: Syntax; right: Syntax };

const variables: Record<string, Value> = { n: ctx.Int.const('n'), user: ctx.String.const('user') };
const checksum = ctx.Function.declare('checksum', ctx.String.sort(), ctx.Int.sort());

function run(syntax: Syntax): Value {
  if (typeof syntax === 'number') return ctx.Int.val(syntax);
  if (typeof syntax === 'string') return variables[syntax] ?? ctx.String.val(syntax);
  if ('left' in syntax) return run(syntax.left).eq(run(syntax.right));
  const test = run(syntax.test);
  assert.ok(ctx.isBool(test));
  return ctx.If(test, run(syntax.yes), run(syntax.no));
}

const unchanged = <Term extends Expr>(before: Term, after: Term): Bool => before.eq(after);
const either = <Term extends Value>(a: Term, b: Term): Bool => ctx.Eq(a, b).or(ctx.Distinct(a, b));

export async function main(): Promise<void> {
  const result = run({ test: { left: 'user', right: 'root' }, yes: 'n', no: 0 });
  const user = run('user');
  const sum = checksum.call(user).add(checksum.call(user.eq('guest').arg(1)));
  const model = await ctx.solve(result.eq(7), unchanged(result, run('n')), either(user, user), sum.eq(1));
  assert.ok(typeof model !== 'string');
  assert.deepEqual(model.value(variables), { n: 7n, user: 'root' });
}
