/** Checks a policy in any context: code that is generic in the name, with orders, quantifiers and strings. */
import assert from 'node:assert/strict';
import { type Context, createContext } from 'z3-native';

async function strongestReader<Name extends string>(ctx: Context<Name>, folder: string): Promise<[string, string]> {
  const Role = ctx.EnumSort('Role', ['guest', 'member', 'owner']);
  const Request = ctx.Datatype('Request').declare('ask', ['role', Role], ['path', ctx.String.sort()]).create();
  const rank = ctx.Function.declare('rank', Role, ctx.Int.sort());
  const below = ctx.mkLinearOrder(ctx.Int.sort(), 0);
  const [request, other] = [ctx.Const('request', Request), ctx.Const('other', Role)];
  const role = Request.role.call(request);
  const home = ctx.If(role.eq(Role.owner), '/admin', ctx.String.val(folder));

  const solver = new ctx.Solver();
  solver.add(ctx.ForAll([other], rank.call(other).eq(ctx.If(other.eq(Role.member), 2, 1))));
  solver.add(rank.call(role).gt(1), Request.path.call(request).eq(home.concat('/notes')));
  assert.ok(ctx.isBool(below.call(1, 2).not()));
  assert.equal(await solver.check(), 'sat');
  const { fields } = solver.model().value(request);
  return [fields.role, fields.path];
}

export async function main(): Promise<void> {
  assert.deepEqual(await strongestReader(createContext('policy'), '/team'), ['member', '/team/notes']);
}
