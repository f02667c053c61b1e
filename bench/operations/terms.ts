/** Building, printing and changing terms. */
import type { Arith, Context, Expr } from 'z3-native';
import { newContext, type Operations, on, times, whole } from './operation';

const ints = ({ Int }: Context, n: number) => Int.vector('x', n);
const bools = ({ Bool }: Context, n: number) => Bool.vector('p', n);
const wide = (ctx: Context, n: number) => ctx.And(ints(ctx, n).map((x, i) => x.gt(i)));
const deep = (ctx: Context, n: number) => ints(ctx, n).reduce((sum: Arith, x) => x.sub(sum), ctx.Int.val(0));
const words = (n: number) => times(n, (i) => `w${i}`);
const regexes = ({ Re }: Context, n: number) => words(n).map((word) => Re.toRe(word));
const sets = ({ Set: Sets, Int }: Context, n: number) => words(n).map((name) => Sets.const(name, Int.sort()));

/** As a tree it would be exponential. */
const shared = (ctx: Context, n: number) => bools(ctx, n).reduce((all, p) => all.and(p).or(all.xor(p)));

function elsewhere(term: Expr): void {
  const other = newContext();
  term.translate(other);
  other.release();
}

export const terms: Operations = {
  constants: [5000, whole(ints)],
  'fresh constants': [5000, whole(({ Int }, n) => times(n, () => Int.fresh()))],
  'Int numerals': [5000, whole(({ Int }, n) => times(n, (i) => Int.val(i).value()))],
  'Real numerals': [3000, whole(({ Real }, n) => times(n, (i) => Real.val(`${i}/7`).value()))],
  'float numerals': [2000, whole(({ Float }, n) => times(n, (i) => Float.val(i / 8, Float.sort32()).value()))],
  'chain of `add`': [5000, on(ints, (xs) => xs.reduce((sum: Arith, x) => sum.add(x)))],
  'chain of `sub`': [5000, on(ints, (xs) => xs.reduce((sum: Arith, x) => sum.sub(x)))],
  'chain of `and`, `or`, `xor`': [2000, whole(shared)],
  'chain of `If`': [5000, on(bools, (ps, { If, Int }) => ps.reduce((rest: Arith, p, i) => If(p, i, rest), Int.val(0)))],
  'chain of bit-vector operators': [
    3000,
    whole(({ BitVec }, n) => times(n, (i) => BitVec.const(`b${i}`, 32)).reduce((all, b) => all.mul(b).xor(b))),
  ],
  'chain of float operators': [
    3000,
    whole(({ Float }, n) => times(n, (i) => Float.const(`f${i}`, Float.sort32())).reduce((all, f) => all.add(f))),
  ],
  'chain of string `concat`': [
    3000,
    whole(({ String: Str }, n) => words(n).reduce((all, word) => all.concat(word), Str.const('s'))),
  ],
  'chain of `implies`': [3000, on(bools, (ps) => ps.reduce((rest, p) => p.implies(rest)))],
  'chain of regex `union`': [3000, on(regexes, (all) => all.reduce((rest, regex) => rest.union(regex)))],
  'chain of set `union`': [3000, on(sets, (all) => all.reduce((rest, set) => rest.union(set)))],
  'chain of `store`': [
    3000,
    on(ints, (xs, { Array: Arr, Int }) =>
      xs.reduce((a, x, i) => a.store(i, x), Arr.const('a', Int.sort(), Int.sort())),
    ),
  ],
  '`And`, `Or`': [10_000, on(bools, (ps, { And, Or }) => [And(ps), Or(ps)])],
  '`Sum`, `Product`, `Distinct`': [10_000, on(ints, (xs, ctx) => [ctx.Sum(xs), ctx.Product(xs), ctx.Distinct(xs)])],
  '`Sub`': [3000, on(ints, ([x, ...xs], { Sub }) => Sub(x as Arith, ...xs))],
  '`AtMost`, `PbEq`': [5000, on(bools, (ps, { AtMost, PbEq }, n) => [AtMost(ps, 1), PbEq(ps, times(n, Number), n)])],
  '`Concat`': [1000, whole(({ BitVec, Concat }, n) => Concat(...times(n, (i) => BitVec.const(`b${i}`, 1))))],
  '`Union`, `ReConcat`': [2000, on(regexes, (all, { Union, ReConcat }) => [Union(...all), ReConcat(...all)])],
  '`SetUnion`': [2000, on(sets, (all, { SetUnion }) => SetUnion(...all))],
  '`Set.val`': [2000, on(ints, (xs, { Set: Sets, Int }) => Sets.val(xs, Int.sort()))],
  '`Seq.val`': [2000, on(ints, (xs, { Seq, Int }) => Seq.val(xs, Int.sort()))],
  'a long string, in and out': [50_000, whole(({ String: Str }, n) => Str.val('aé'.repeat(n)).asString())],
  'sorts and functions': [
    1000,
    whole(({ Sort, Function: Fun, Int }, n) =>
      words(n).map((name) => Fun.declare(name, Sort.declare(name), Int.sort())),
    ),
  ],
  'quantifiers, each over one constant': [
    1000,
    on(ints, (xs, { ForAll }) => xs.map((x) => ForAll([x], x.gt(0)))),
    'Z3 gives one hash to quantifiers that differ only in names',
  ],
  'a quantifier over many constants': [2000, on(wide, (body, ctx, n) => ctx.ForAll(ints(ctx, n), body))],
  '`children`, `arg`': [5000, on(wide, (term) => term.children().map((_, i) => term.arg(i)))],
  '`substitute`, many pairs': [
    2000,
    on(wide, (term, ctx, n) => ctx.substitute(term, ...ints(ctx, n).map((x, i): [Expr, number] => [x, i]))),
  ],
  '`substitute`, many calls': [1000, on(ints, (xs, { substitute }) => xs.map((x) => substitute(x.add(1), [x, 0])))],
  '`simplify`, a wide term': [2000, on(wide, (term, { simplify }) => simplify(term))],
  '`simplifySync`, many calls': [300, on(ints, (xs, { simplifySync }) => xs.map((x) => simplifySync(x.add(0))))],
  'printing a wide term': [2000, on(wide, String)],
  'printing a deep term': [1000, on(deep, String)],
  'printing a shared term': [300, on(shared, String)],
  '`translate`, a deep term': [5000, on(deep, elsewhere)],
  '`AstVector`': [
    5000,
    on(ints, (xs, { AstVector }) => {
      const vector = new AstVector();
      for (const x of xs) vector.push(x);
      return [...vector, `${vector}`, vector.has(xs.at(-1) as Expr)];
    }),
  ],
  '`AstMap`': [
    3000,
    on(ints, (xs, { AstMap }) => {
      const map = new AstMap();
      for (const x of xs) map.set(x, x);
      for (const [key] of map) map.delete(key);
    }),
  ],
  contexts: [3, whole((_, n) => times(n, () => newContext().release()))],
};
