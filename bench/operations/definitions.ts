/** Datatypes and recursive functions. */
import type { Context, Datatype, Expr } from 'z3-native';
import { expectAnswer, modelOf, newContext, type Operations, on, solverOf, times, whole } from './operation';

const names = (n: number) => times(n, (i) => `member${i}`);
const enumeration = ({ EnumSort }: Context, n: number) => EnumSort('Choice', names(n));
const manySorts = ({ EnumSort }: Context, n: number) => times(n, (i) => EnumSort(`Sort${i}`, [`on${i}`, `off${i}`]));

const manyFunctions = ({ RecFunc, Int, If }: Context, n: number) =>
  times(n, (i) => {
    const [x, f] = [Int.const('x'), RecFunc.declare(`f${i}`, Int.sort(), Int.sort())];
    RecFunc.addDefinition(f, [x], If(x.le(0), i, f.call(x.sub(1))));
    return f;
  });

const withSorts = (ctx: Context, n: number) =>
  solverOf(
    ctx,
    manySorts(ctx, n).map((sort, i) => ctx.Const(`c${i}`, sort).eq(`on${i}`)),
  );

export const definitions: Operations = {
  'an enumeration': [1000, whole(enumeration)],
  'its members by name': [300, on(enumeration, (sort, _, n) => names(n).map((name) => sort.member(name)))],
  'its literals by name': [300, on(enumeration, (sort, _, n) => names(n).map((name) => sort.cast(name)))],
  'its values in a model': [
    300,
    on(enumeration, (sort, { Model }) => new Model().value(sort.constructors().map(({ make }) => make.call()))),
  ],
  'a tuple with many fields': [500, whole(({ TupleSort, Int }, n) => TupleSort('Row', times(n, Int.sort.bind(Int))))],
  'many datatypes': [200, whole(manySorts)],
  'many datatypes of one name': [200, whole(({ EnumSort }, n) => times(n, (i) => EnumSort('Same', [`only${i}`])))],
  'datatypes that are created together': [
    200,
    whole(({ Datatype }, n) => {
      const drafts = times(n, (i) => Datatype(`Part${i}`));
      const last = (drafts.at(-1) as Datatype).declare('end');
      for (const [i, draft] of drafts.slice(0, -1).entries()) draft.declare(`make${i}`, [`field${i}`, last]);
      Datatype.createDatatypes(...drafts);
    }),
  ],
  'a check with many datatypes': [100, on(withSorts, async (solver) => JSON.stringify(await modelOf(solver)))],
  '`toSmtlib2` with many datatypes': [100, on(withSorts, (solver) => solver.toSmtlib2())],
  '`fromString` with many datatypes': [
    100,
    on(
      (ctx, n) => withSorts(ctx, n).toSmtlib2(),
      (text) => new (newContext().Solver)().fromString(text),
    ),
  ],
  '`translate` with many datatypes': [100, on(withSorts, (solver) => solver.translate(newContext()))],
  'the value of a long list': [
    1000,
    whole(({ ListSort, Int, Model }, n) => {
      const list = ListSort('Ints', Int.sort());
      const cons = list.member('cons');
      new Model().value(times(n, Number).reduce((tail: Expr, i) => cons.call(i, tail), list.cast('nil')));
    }),
  ],
  'many recursive functions': [100, whole(manyFunctions)],
  'a check with many recursive functions': [
    50,
    on(manyFunctions, (all, ctx) => expectAnswer(solverOf(ctx, ...all.map((f, i) => f.call(0).eq(i))).check(), 'sat')),
  ],
  '`toSmtlib2` with many recursive functions': [
    100,
    on(manyFunctions, (all, ctx) => solverOf(ctx, ...all.map((f, i) => f.call(0).eq(i))).toSmtlib2()),
  ],
};
