import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createContext } from 'z3-native';
import { filesUnder } from '../../../scripts/lib/project';
import { root } from '../../support/helpers';

/** One of each kind of object, made anew for each subject because the calls change them. */
export async function specimens() {
  const ctx: any = createContext();
  const { Int, Real, BitVec, Float, FloatRM } = ctx;
  const [int, x, p] = [Int.sort(), Int.const('x'), ctx.Bool.const('p')];
  const f = ctx.Function.declare('f', int, int);
  const relation = ctx.Function.declare('relation', int, p.sort);
  const List = ctx.ListSort('List', int);
  const [solver, optimize, rules, goal, vector] = ['Solver', 'Optimize', 'Fixedpoint', 'Goal', 'AstVector'].map(
    (name) => new ctx[name](),
  );
  for (const each of [solver, optimize, goal]) each.add(f.call(1).eq(2), f.call(2).eq(3), x.lt(5), p.or(x.gt(0)));
  optimize.maximize(x);
  rules.addFact(relation, 1);
  vector.push(p);
  await Promise.all([solver.check(), optimize.check(), rules.query(relation.call(1))]);
  const [model, tactic] = [solver.model(), new ctx.Tactic('simplify')];
  const terms = [
    ...[x, p, Real.const('r'), Int.val(3), Real.val(0.5), BitVec.const('b', 8), BitVec.val(3, 18), ctx.Var(0, int)],
    ...[Float.const('z', Float.sort16()), Float.val(1.5, Float.sort32()), FloatRM.RNE(), ctx.Char.val('a')],
    ...[
      ctx.String.val('a'),
      ctx.Seq.const('s', int),
      ctx.Re.toRe('a'),
      ctx.Array.const('a', int, int),
      ctx.Set.const('e', int),
    ],
    ...[
      ctx.FiniteSet.const('g', int),
      ctx.Const('l', List),
      ctx.ForAll([x], x.gt(0)),
      ctx.Lambda([x], x),
      await ctx.simplify(ctx.Sqrt(2)),
      ctx.FiniteDomainSort('D', 3).cast(2),
    ],
  ];
  return [
    ...[ctx, ...Object.values(ctx).filter((member) => typeof member === 'object'), ctx.Datatype, ctx.RCFNum],
    ...[
      ...terms,
      ...new Set(terms.map(({ sort }) => sort)),
      f,
      relation,
      List.cons,
      List.head,
      ctx.Datatype('Draft'),
      ctx.RCFNum(2),
    ],
    ...[
      solver,
      optimize,
      optimize.objective(0),
      rules,
      goal,
      vector,
      new ctx.AstMap(),
      model,
      model.get(f),
      model.get(f).entry(0),
    ],
    ...[
      tactic,
      await tactic.apply(goal),
      tactic.paramDescrs(),
      new ctx.Params(),
      new ctx.Probe('size'),
      new ctx.Simplifier('simplify'),
    ],
    ...[solver.statistics(), new ctx.ParserContext()],
  ];
}

const declarations = filesUnder('dist')
  .filter((file) => file.endsWith('.d.ts'))
  .map((file) => readFileSync(join(root, file), 'utf8'));
const classes = [
  ...declarations.join('').matchAll(/^export (?:declare (?:abstract )?class|interface) (\w+)(.*?)^}/gms),
];

/** The published declarations of the classes and interfaces that an object has. */
export function declarationsOf(subject: any): string[] {
  const lineage = 'Solver' in subject ? classes.map(([, name]) => name).filter((name) => name.endsWith('Api')) : [];
  for (let level = subject; level; level = Object.getPrototypeOf(level)) lineage.push(level.constructor.name);
  if (typeof subject === 'function') lineage.push('DatatypeCreation', 'RCFNumCreation');
  return classes.filter(([, name]) => lineage.includes(name)).map(([text]) => text);
}

/** What the published types let a user call. */
export function publicMethods(subject: any) {
  const members = declarationsOf(subject).flatMap((body) => body.match(/(?<=^ {4}(readonly )?)\w+(?=[<(:])/gm) ?? []);
  return [...new Set(members)].filter(
    (name) => !['constructor', 'release', 'ptr'].includes(name) && typeof subject[name] === 'function',
  );
}
