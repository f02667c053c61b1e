import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import * as native from 'z3-native';
import { pythonPackage } from '../../scripts/lib/python';
import { z3Version } from '../../scripts/lib/z3-release';
import { runCommand } from '../support/helpers';
import { absent, classes, functions, members } from './counterparts';

const listing = await runCommand('python3', [join(__dirname, 'names.py')], {
  env: { PYTHONPATH: pythonPackage('z3-solver', z3Version) },
});
const theirs: { functions: string[]; classes: Record<string, string[]> } = JSON.parse(listing.stdout);

const ctx: any = native.createContext();
afterAll(() => ctx.release());

/** One of our objects for each of Z3Py's classes. */
async function specimens(): Promise<Record<string, any>> {
  const { Int, Real, BitVec, Float } = ctx;
  const [int, x] = [Int.sort(), Int.const('x')];
  const f = ctx.Function.declare('f', int, int);
  const optimize = new ctx.Optimize();
  optimize.add(f.call(1).eq(2), f.call(2).eq(3), f.call(3).eq(4), x.gt(0));
  optimize.minimize(x);
  await optimize.check();
  const [model, tactic, draft] = [optimize.model(), new ctx.Tactic('simplify'), ctx.Datatype('Unit').declare('unit')];
  const sorted = {
    ...{ Bool: x.gt(0), Arith: x, BitVec: BitVec.const('b', 8), Array: ctx.Array.const('a', int, int) },
    ...{ FiniteSet: ctx.FiniteSet.const('s', int), Datatype: ctx.Const('d', draft.create()), Char: ctx.Char.val('a') },
    ...{ FiniteDomain: ctx.FiniteDomainSort('D', 2).cast(0), FP: Float.const('z', Float.sort32()) },
    ...{ FPRM: ctx.FloatRM.RNE(), Seq: ctx.String.const('t'), Re: ctx.Re.toRe('a') },
  };
  const made = ['Solver', 'Fixedpoint', 'Goal', 'AstVector', 'AstMap', 'ParserContext'];
  return {
    ...Object.fromEntries(Object.entries(sorted).map(([name, term]) => [`${name}Ref`, term])),
    ...Object.fromEntries(Object.entries(sorted).map(([name, term]) => [`${name}SortRef`, term.sort])),
    ...Object.fromEntries(made.map((name) => [name, new ctx[name]()])),
    ...{ Context: ctx, AstRef: x, ExprRef: x, SortRef: int, FuncDeclRef: f, TypeVarRef: createTypeVariable() },
    ...{ PatternRef: ctx.MultiPattern(f.call(x)), QuantifierRef: ctx.ForAll([x], x.gt(0)), Datatype: draft },
    ...{ IntNumRef: Int.val(1), RatNumRef: Real.val(0.5), AlgebraicNumRef: ctx.simplifySync(ctx.Sqrt(2)) },
    ...{
      BitVecNumRef: BitVec.val(1, 8),
      FPNumRef: Float.val(1, Float.sort32()),
      FiniteDomainNumRef: sorted.FiniteDomain,
    },
    ...{ ParamsRef: new ctx.Params(), ParamDescrsRef: tactic.paramDescrs(), Statistics: optimize.statistics() },
    ...{ ModelRef: model, FuncInterp: model.get(f), FuncEntry: model.get(f).entry(0) },
    ...{ Optimize: optimize, OptimizeObjective: optimize.objective(0), Tactic: tactic, Probe: new ctx.Probe('size') },
    ...{ ApplyResult: await tactic.apply(x.gt(0)), Simplifier: new ctx.Simplifier('solve-eqs') },
  };
}

/** In a context of its own, since a type variable takes a context's lanes away. */
const createTypeVariable = () => native.createContext().TypeVariable('T');

const [ours, top] = [await specimens(), { ...native, ...(await native.init()), ...ctx }];

const loosely = (name: string) => name.replaceAll('_', '').toLowerCase();

function has(object: any, name: string) {
  for (let level = object; level && level !== Object.prototype; level = Object.getPrototypeOf(level))
    if (Object.getOwnPropertyNames(level).some((own) => own !== 'constructor' && loosely(own) === loosely(name)))
      return true;
  return false;
}

function exists(path: string) {
  const [head, member] = path.split('.');
  return member ? [top[head], ours[head]].some((owner) => owner && member in owner) : head in top;
}

/** Each of Z3Py's names that we do not spell alike. */
const different = [
  ...theirs.functions.filter((name) => !has(top, name)),
  ...Object.entries(theirs.classes).flatMap(([type, names]) =>
    ours[type] ? names.filter((name) => !has(ours[type], name)).map((name) => `${type}.${name}`) : type,
  ),
];
const lacking = Object.values(absent).flatMap((names) => names.trim().split(/\s+/));
const entries = [...functions.keys(), ...classes.keys(), ...members.keys(), ...lacking];
const entryFor = (name: string) => [name, name.split('.')[1]].find((key) => entries.includes(key));

test('each public name of Z3Py is offered, or listed with a reason', () => {
  expect(different.filter((name) => !entryFor(name))).toEqual([]);
  expect([theirs.functions.length > 300, Object.values(theirs.classes).flat().length > 300]).toEqual([true, true]);
});

test('each counterpart exists', () => {
  expect([...functions.values(), ...classes.values(), ...members.values()].filter((path) => !exists(path))).toEqual([]);
});

test('the lists have nothing that is not needed', () => {
  const needed = new Set(different.map(entryFor));
  expect(entries.filter((key) => !needed.has(key))).toEqual([]);
});
