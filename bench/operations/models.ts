/** Reading and making models. */
import type { Context, Expr, FuncInterp } from 'z3-native';
import { modelOf, newContext, type Operations, on, solverOf, times } from './operation';

function constants({ Int, Model }: Context, n: number) {
  const [model, xs] = [new Model(), Int.vector('x', n)];
  for (const [i, x] of xs.entries()) model.updateValue(x, Int.val(i));
  return { model, xs };
}

async function table(ctx: Context, n: number) {
  const f = ctx.Function.declare('f', ctx.Int.sort(), ctx.Int.sort());
  const model = await modelOf(solverOf(ctx, ...times(n, (i) => f.call(i).eq(2 * i))));
  return { model, f };
}

async function array(ctx: Context, n: number) {
  const a = ctx.Array.const('a', ctx.Int.sort(), ctx.Int.sort());
  return { model: await modelOf(solverOf(ctx, ...times(n, (i) => a.select(i).eq(2 * i + 1)))), a };
}

async function elements(ctx: Context, n: number) {
  const sort = ctx.Sort.declare('Thing');
  const things = times(n, (i) => ctx.Const(`thing${i}`, sort));
  return { model: await modelOf(solverOf(ctx, ctx.Distinct(things))), sort, things };
}

const plain = (make: (ctx: Context, n: number) => Expr) => on(make, (term, { Model }) => new Model().value(term));

export const models: Operations = {
  '`updateValue`': [3000, (ctx, n) => () => constants(ctx, n)],
  '`value` of each constant': [5000, on(constants, ({ model, xs }) => model.value(xs))],
  '`eval` of a term for each constant': [1000, on(constants, ({ model, xs }) => xs.map((x) => model.eval(x.add(1))))],
  '`eval` with completion': [
    1000,
    (ctx, n) => {
      const [model, xs] = [new ctx.Model(), ctx.Real.vector('x', n)];
      return () => xs.map((x) => model.eval(x, true));
    },
  ],
  '`decls`, `entries`, `get`': [
    3000,
    on(constants, ({ model }) => [...model.entries()].map(([i, decl]) => [model.get(i), model.get(decl)])),
  ],
  'printing a model': [2000, on(constants, ({ model }) => `${model}`)],
  'JSON of constants': [2000, on(constants, ({ model }) => JSON.stringify(model))],
  '`translate`, a model': [3000, on(constants, ({ model }) => model.translate(newContext()))],
  '`value` of a function': [200, on(table, ({ model, f }) => model.value(f))],
  'entries of a function': [200, on(table, ({ model, f }) => `${model.get(f) as FuncInterp}`)],
  '`value` of each application': [200, on(table, ({ model, f }, _, n) => model.value(times(n, (i) => f.call(i))))],
  '`addEntry`': [
    300,
    ({ Model, Function: Fun, Int }, n) => {
      const entries = new Model().addFuncInterp(Fun.declare('f', Int.sort(), Int.sort()), 0);
      return () => times(n, (i) => entries.addEntry([i], i));
    },
  ],
  '`value` of an array': [200, on(array, ({ model, a }) => model.value(a))],
  '`value` of each cell': [
    100,
    on(array, ({ model, a }, _, n) => model.value(times(n, (i) => a.select(i)))),
    'Z3 walks the chain of stores for each cell; `value` of the array does not',
  ],
  '`value` of a set': [200, plain(({ Set: Sets, Int }, n) => Sets.val(times(n, Number), Int.sort()))],
  '`value` of a sequence': [200, plain(({ Seq, Int }, n) => Seq.val(times(n, Number), Int.sort()))],
  '`value` of a finite set': [3000, plain(({ FiniteSet }, n) => FiniteSet.range(1, n))],
  '`value` of a chain of `If`': [
    200,
    plain(({ Lambda, Int, If }, n) => {
      const x = Int.const('x');
      return Lambda(
        [x],
        times(n, Number).reduce((rest, i) => If(x.eq(i), i + 1, rest), Int.const('other').add(0)),
      );
    }),
  ],
  'elements of a sort': [100, on(elements, ({ model, sort, things }) => [model.value(things), ...model.get(sort)])],
};
