/** Random constraints in the shapes that are recognized, and in shapes that only look like them. */
import type { Context } from 'z3-native';
import type { Random } from '../../support/random';

const pairsOf = <T>(items: T[]) => items.flatMap((b, j) => items.slice(0, j).map((a): [T, T] => [a, b]));

export function patterns(ctx: Context, { below, pick }: Random) {
  const { And, Or, Not, If, Int, Real, Bool } = ctx;
  const [xs, ys, flags] = [Int.vector('x', 4), Int.vector('y', 4), Bool.vector('p', 4)];
  const table = ctx.Function.declare('table', Int.sort(), Int.sort());
  const grid = ctx.Function.declare('grid', Int.sort(), Int.sort(), Int.sort());
  const cells = ctx.Array.const('cells', Int.sort(), Int.sort());
  const between = (low: number, high: number) => low + below(high - low + 1);
  const small = () => between(-3, 3);
  /** Mostly zero: what turns a pattern into a near miss. */
  const slip = (odds = 5) => (below(odds) === 0 ? pick([-1, 1, 2]) : 0);
  const variable = () => pick([...xs, ...ys]);

  const atMost = (a: any, b: any) =>
    pick([() => a.le(b), () => b.ge(a), () => a.lt(b.add(1)), () => Not(a.gt(b)), () => a.sub(b).le(0)])();
  const differ = (a: any, b: any) => pick([() => a.neq(b), () => Not(a.eq(b)), () => a.sub(b).mul(2).neq(0)])();
  const anyOf = (cases: any[]) => (below(2) ? Or(cases) : cases.reduce((all, each) => all.or(each)));
  const compare = (a: any, b: any) => a[pick(['le', 'lt', 'ge', 'gt', 'eq', 'neq'])](b);

  /** Ways to say that an integer lies in a range, of which the last few leave a side open. */
  function range(x: any, low: number, high: number, mayBeOpen: boolean): any[] {
    const values = Array.from({ length: high - low + 1 }, (_, i) => low + i);
    const flag = pick(flags);
    const closed = [
      () => [x.ge(low), x.le(high)],
      () => [And(Int.val(low - 1).lt(x), Int.val(high + 1).gt(x))],
      () => [Not(Or(x.lt(low), x.gt(high)))],
      () => [anyOf(values.filter((_, i) => i === 0 || below(5) > 0).map((value) => x.eq(value)))],
      () => [Or(And(x.ge(low), x.le(low + 1)), And(x.gt(low + 2), x.le(high)))],
      () => [flag.implies(x.le(high)), flag.not().implies(x.lt(high)), x.mul(-2).le(-2 * low + 1)],
      () => [x.ge(low), x.mul(x).le(high * high)],
      () => [If(x.ge(0), x, x.neg()).le(high), x.ge(low)],
    ];
    const open = [() => [x.ge(low)], () => [x.le(high)], () => [Or(x.eq(low), x.gt(high))], () => []];
    return pick(mayBeOpen && below(4) === 0 ? open : closed)();
  }

  function fraction(): any {
    const weight = () => Real.val(`${small()}/${between(1, 4)}`);
    return pick([
      () =>
        ctx
          .ToReal(variable())
          .mul(weight())
          .add(If(pick(flags), weight(), weight())),
      () =>
        ctx
          .ToReal(variable())
          .div(pick([2, -3, 0.75]))
          .sub(weight()),
      () => If(ctx.ToReal(variable()).lt(weight()), weight(), ctx.ToReal(variable()).div(2)),
    ])();
  }

  function term(depth = 2): any {
    if (depth === 0) return below(4) === 0 ? Int.val(small()) : variable();
    const part = () => term(below(depth));
    const [a, b] = [part(), part()];
    const ordering = (left: any, right: any) => left[pick(['le', 'lt', 'ge', 'gt'])](right);
    return pick([
      () => a.mul(small()).add(b),
      () => ctx.Sum(...flags.map((flag) => If(flag, small(), 0))),
      // Minima, maxima and absolute values.
      () => If(ordering(a, b.add(slip(3))), a, b.add(slip())),
      () => If(Not(ordering(a.mul(2), b.mul(2).add(slip(2)))), b, a),
      () => If(ordering(a, Int.val(slip(3))), a.mul(pick([1, 1, 2, 3])).add(slip()), a.neg()),
      () => If(ordering(a, b), a.sub(b), b.sub(a).add(slip())),
      () =>
        [a, b, part(), part()].reduce((best, each) =>
          below(6) ? If(best.ge(each), best, each) : If(best.le(each), best, each),
        ),
      () => ctx.Abs(a),
      // Tables.
      () => {
        const index = pick([variable(), variable().add(1), variable().mul(2).add(variable())]);
        const test = (i: number) => (below(12) ? index : variable()).eq(i + slip(8));
        return [0, 1, 2, 3].reduceRight((rest: any, i) => If(test(i), below(2) ? Int.val(small()) : part(), rest), a);
      },
      () => table.call(a),
      () => grid.call(variable(), variable()),
      () =>
        [0, 1, 2]
          .reduce(
            (array: any, i) => array.store(below(6) ? i + slip() : variable(), part()),
            below(2) ? cells : ctx.Array.K(Int.sort(), Int.val(small())),
          )
          .select(a),
      () => variable().mul(term(0)),
      () => a[pick(['div', 'mod', 'rem'])](pick([2, 3, -2])),
      () => variable()[pick(['div', 'mod', 'rem'])](term(0)),
      () => ctx.ToInt(fraction()),
    ])();
  }

  function allDifferent(): any[] {
    const items = pick([xs, ys]).map((x, i) => x.add(i * pick([0, 0, 0, 1])));
    return pairsOf(items).flatMap(([a, b]) =>
      below(12) ? [differ(a, b.add(slip(12)))] : below(2) ? [] : [differ(a, b.neg())],
    );
  }

  function exactlyOne(): any[] {
    const atoms = flags.map((flag) => pick([flag, flag, flag.not(), variable().eq(below(3))]));
    const count = ctx.Sum(...atoms.map((atom) => If(atom, 1 + slip(10), 0)));
    return pick([
      () => [compare(count, 1 + slip())],
      () => [Or(atoms), ...pairsOf(atoms).map(([a, b]) => Not(And(a, b)))],
      () => [
        pick([ctx.PbEq, ctx.PbLe, ctx.PbGe])(
          atoms,
          atoms.map(() => 1 + slip(3)),
          1 + slip(),
        ),
      ],
      () => [pick([ctx.AtMost, ctx.AtLeast])(atoms, 1 + slip())],
    ])();
  }

  function disjoint(): any[] {
    const style = pick(['tasks', 'tasks', 'optional', 'guarded', 'stretchy', 'ends', 'rectangles']);
    const shapes = xs.slice(0, between(3, 4)).map((x, i) => {
      const [y, width] = [ys[i], between(below(8) ? 1 : 0, 3)];
      const right = style === 'stretchy' ? x.add(y) : style === 'ends' ? y : x.add(width);
      return { x, y, right, width, top: y.add(between(1, 3)), flag: flags[i] };
    });
    const links = shapes.flatMap(({ x, y, width }) =>
      style === 'ends' && below(8) ? [y.eq(x.add(width))] : style === 'stretchy' && below(8) ? [y.ge(1)] : [],
    );
    const clauses = pairsOf(shapes).map(([a, b]) => {
      const cases = [atMost(a.right.add(slip(15)), b.x), atMost(b.right, below(20) ? a.x : b.y)];
      if (style === 'rectangles') cases.splice(below(3), 0, atMost(a.top, b.y.add(slip(15))), atMost(b.top, a.y));
      if (below(20) === 0) cases.push(compare(variable(), small()));
      const condition = style === 'optional' ? And(a.flag, below(12) ? b.flag : b.flag.not()) : flags[0];
      return style === 'optional' || style === 'guarded' ? condition.implies(anyOf(cases)) : anyOf(cases);
    });
    return [...links, ...clauses.filter(() => below(20) > 0)];
  }

  const atom = (): any =>
    pick([
      () => compare(term(), term(1)),
      () => compare(term(), term(1)),
      () => compare(fraction(), fraction()),
      () => ctx.Distinct(term(1), variable(), variable()),
      () => pick(flags).xor(compare(variable(), small())),
    ])();

  function group(): any[] {
    const parts = pick([
      allDifferent,
      exactlyOne,
      disjoint,
      disjoint,
      () => [atom()],
      () => [atom(), atom().or(atom())],
    ])();
    return pick([parts, parts, parts, parts, [And(parts)], [Not(And(parts))], [pick(flags).eq(And(parts))]]);
  }

  const price = (): any => {
    const index = variable();
    return [0, 1, 2].reduce((rest: any, i) => If(index.eq(i), 3 * small(), rest), Int.val(small()));
  };

  const cost = (): any =>
    below(6) ? ctx.Sum(term(1), price(), ...[...xs, ...ys].map((x) => x.mul(small()))) : fraction().add(fraction());

  /** Unless they may be open, they bound every unknown, and each cell that a term is likely to read. */
  function ranges(mayBeOpen: boolean): any[] {
    const indices = Array.from({ length: 11 }, (_, i) => i - 3);
    const known = indices.flatMap((i) => [table.call(i).eq(small()), ...range(cells.select(i), 0, 4, mayBeOpen)]);
    return [...[...xs, ...ys].flatMap((x) => range(x, between(-2, 0), between(3, 6), mayBeOpen)), ...known];
  }

  return { ranges, group, atom, cost };
}
