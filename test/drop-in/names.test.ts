import { afterAll, expect, test } from 'vitest';
import * as native from 'z3-native';
import * as wasm from 'z3-solver';
import { interfaces } from './declarations';

const [ours, theirs]: any[] = [await native.init(), await wasm.init()];
afterAll(() => wasm.killThreads(theirs.em));

/** Public names only: z3-solver marks its own fields with an underscore. */
function namesOf(object: any) {
  const names: string[] = [];
  for (
    let level = object;
    ![null, Object.prototype, Function.prototype].includes(level);
    level = Object.getPrototypeOf(level)
  )
    names.push(...Object.getOwnPropertyNames(level));
  return names.filter((name) => !/^(_|arguments$|caller$|prototype$)/.test(name));
}

const missing = (mine: any, other: any) => namesOf(other).filter((name) => !(name in mine));

/** One object of each class, by the name of its interface. */
async function specimens(z3: any) {
  const ctx = new z3.Context('main');
  const { Int, Real, BitVec, Float, FloatRM, FiniteSet } = ctx;
  const [int, x] = [Int.sort(), Int.const('x')];
  const f = ctx.Function.declare('f', int, int);
  const solver = new ctx.Solver();
  solver.add(f.call(1).eq(2), f.call(2).eq(3), f.call(3).eq(4));
  await solver.check();
  const [tactic, Datatype] = [new ctx.Tactic('simplify'), ctx.Datatype('Unit').declare('unit')];
  const terms = {
    ...{ Expr: ctx.Const('u', ctx.Sort.declare('U')), Bool: x.gt(0), Arith: x, BitVec: BitVec.const('b', 8) },
    ...{ FP: Float.const('z', Float.sort32()), FPRM: FloatRM.RNE(), Seq: ctx.String.const('s'), Re: ctx.Re.toRe('a') },
    ...{ SMTArray: ctx.Array.const('a', int, int), FiniteSet: FiniteSet.const('finite', int) },
  };
  const creations = {
    ...{ Sort: ctx.Sort, FuncDecl: ctx.Function, RecFunc: ctx.RecFunc, Bool: ctx.Bool, Int, Real, RCFNum: ctx.RCFNum },
    ...{ BitVec, FP: Float, FPRM: FloatRM, String: ctx.String, Seq: ctx.Seq, Re: ctx.Re, SMTArray: ctx.Array },
    ...{ SMTSet: ctx.Set, FiniteSet, Datatype: ctx.Datatype },
  };
  const plain = ['Optimize', 'Fixedpoint', 'AstVector', 'AstMap', 'Goal', 'Params'];
  return {
    ...terms,
    ...Object.fromEntries(Object.entries(terms).map(([name, term]) => [`${name.replace('Expr', '')}Sort`, term.sort])),
    ...Object.fromEntries(Object.entries(creations).map(([name, creation]) => [`${name}Creation`, creation])),
    ...Object.fromEntries(plain.map((name) => [name, new ctx[name]()])),
    ...{ Z3HighLevel: z3, Context: ctx, Ast: x, FuncDecl: f, Solver: solver, Model: solver.model(), Tactic: tactic },
    ...{ IntNum: Int.val(1), RatNum: Real.val(0.5), BitVecNum: BitVec.val(1, 8), FPNum: Float.val(1, Float.sort32()) },
    ...{ SMTSet: ctx.Set.const('set', int), Quantifier: ctx.ForAll([x], x.gt(0)), RCFNum: ctx.RCFNum(1) },
    ...{ Datatype, DatatypeSort: Datatype.create(), DatatypeExpr: ctx.Const('d', Datatype.create()) },
    ...{ FuncInterp: solver.model().get(f), FuncEntry: solver.model().get(f).entry(0) },
    ...{ Statistics: solver.statistics(), StatisticsEntry: solver.statistics().entries()[0] },
    ...{
      ApplyResult: await tactic.apply(x.gt(0)),
      ParamDescrs: tactic.paramDescrs(),
      Simplifier: new ctx.Simplifier('solve-eqs'),
    },
  };
}

const [mine, other] = [await specimens(ours), await specimens(theirs)];

test('every export and low-level function is there', () => {
  expect([missing(native, wasm), missing(ours.Z3, theirs.Z3)]).toEqual([[], []]);
  expect(namesOf(theirs.Z3).length).toBeGreaterThan(700);
});

test('every enum member is there', () => {
  const [own, original] = [{ ...native }, { ...wasm }];
  const enums = Object.keys(wasm).filter((name) => name.startsWith('Z3_'));
  const absent = enums.flatMap((name) =>
    Object.keys(original[name]).filter((key) => /^\D/.test(key) && !(key in own[name])),
  );
  expect([enums.length > 5, absent]).toEqual([true, []]);
});

test('every object has the members of its counterpart', () => {
  expect(
    Object.keys(other).flatMap((name) => missing(mine[name], other[name]).map((member) => `${name}.${member}`)),
  ).toEqual([]);
});

test('every declared member exists', () => {
  const objects = { ...mine, Probe: new mine.Context.Probe('size'), Pattern: {} };
  const absent = interfaces
    .filter(({ name }) => !name.text.endsWith('Ctor'))
    .flatMap(({ name, members }) =>
      members
        .map((member) => member.name?.getText())
        .filter((member) => member && member !== '__typename' && !(member in objects[name.text]))
        .map((member) => `${name.text}.${member}`),
    );
  expect(absent).toEqual([]);
});

test('the clean-up idioms are harmless, and Context works without new', async () => {
  ours.em.PThread.terminateAllThreads();
  await native.killThreads(ours.em);
  const { Int, solve } = ours.Context('again');
  expect(`${await solve(Int.const('x').eq(1))}`).toContain('1');
});
