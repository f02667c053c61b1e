import { describe, expect, test } from 'vitest';
import { createContext, UnsupportedError } from 'z3-native';

/** A context with `Colour`, a datatype over it, and recursive functions with and without it. */
function furnished(colours: string[], step: number) {
  const ctx = createContext();
  const [n, int] = [ctx.Int.const('n'), ctx.Int.sort()];
  const Colour = ctx.EnumSort('Colour', colours);
  const colour = ctx.Const('colour', Colour);
  const rank: any = ctx.RecFunc.declare(`rank${step}`, Colour, int);
  ctx.RecFunc.addDefinition(rank, [colour], ctx.If(colour.eq(colours[0]), 0, step));
  const scale: any = ctx.RecFunc.declare('scale', int, int);
  ctx.RecFunc.addDefinition(scale, [n], ctx.If(n.le(0), 0, scale.call(n.sub(1)).add(step)));
  const Box = ctx.TupleSort(`Box${step}`, [Colour]);
  const isIntact = async () => {
    const boxes = (count: number) => ctx.Distinct(...Array.from({ length: count }, () => ctx.FreshConst(Box)));
    const claims = [scale.call(3).eq(3 * step), rank.call(colours[1]).eq(step), boxes(colours.length + 1).not()];
    return (
      (await ctx.prove(ctx.And(claims))).status === 'valid' && (await ctx.solve(boxes(colours.length))) !== 'unsat'
    );
  };
  return { ctx, colour, scale, isIntact };
}

function counter(ctx, name: string, step: number) {
  const n = ctx.Int.const('n');
  const f = ctx.RecFunc.declare(name, ctx.Int.sort(), ctx.Int.sort());
  ctx.RecFunc.addDefinition(f, [n], ctx.If(n.le(0), 0, f.call(n.sub(1)).add(step)));
  return f;
}

describe('two contexts that define names differently', () => {
  const [from, to] = [furnished(['red', 'green'], 2), furnished(['cyan', 'violet', 'yellow'], 5)];
  const [x, y] = [from.ctx.Int.const('x'), to.ctx.Int.const('x')];

  test('exchange whatever does not use them', async () => {
    const List = from.ctx.ListSort('List', from.ctx.Int.sort());
    to.ctx.parseSmtlib2String('(define-fun triple ((n Int)) Int 0)');
    const solver = new from.ctx.Solver();
    const list = List.member('cons').call(counter(from.ctx, 'triple', 3).call(4), 'nil');
    solver.add(x.eq(List.member('head').call(list) as any));
    await solver.check();
    const copy = solver.translate(to.ctx);
    expect([await copy.check(), copy.model().value(y)]).toEqual(['sat', 12n]);
    const model = solver.model().translate(to.ctx);
    expect(model.value([y, to.scale.call(2)])).toEqual([12n, 10n]);
    const goal = new from.ctx.Goal();
    goal.add(x.gt(1));
    expect(`${goal.translate(to.ctx).get(0)} ${solver.assertions().translate(to.ctx).length()}`).toBe('(> x 1) 1');
    expect(list.translate(to.ctx).translate(from.ctx).eqIdentity(list)).toBe(true);
    expect([await from.isIntact(), await to.isIntact()]).toEqual([true, true]);
  });

  test('refuse what does, and lose nothing', async () => {
    for (const term of [
      from.colour,
      from.colour.sort,
      from.scale,
      from.scale.call(1),
      from.ctx.TupleSort('Pair', [from.colour.sort]),
    ])
      expect(() => term.translate(to.ctx)).toThrow(UnsupportedError);
    expect([await from.isIntact(), await to.isIntact()]).toEqual([true, true]);
    expect(to.ctx.TupleSort('Box2', [to.ctx.Int.sort()]).name()).toBe('Box2');
  });
});

test('equal definitions are one, however they were made', () => {
  const [from, to] = [createContext(), createContext()];
  const text = `(declare-datatype Colour ((red) (green))) (declare-const c Colour)
    (define-fun-rec count ((m Int)) Int (ite (<= m 0) 0 (+ (count (- m 1)) 1))) (assert (= c red)) (assert (= (count 1) 1))`;
  const [isRed, counts] = from.parseSmtlib2String(text);
  expect(isRed.translate(to).arg(0).sort).toBe(to.EnumSort('Colour', ['red', 'green']));
  const other = createContext();
  const count = counter(other, 'count', 1);
  expect(counts.translate(other).arg(0).decl().eqIdentity(count)).toBe(true);
});

test('a function that is defined after one translation is whole in the next', async () => {
  const [from, to] = [createContext(), createContext()];
  const n = from.Int.const('n');
  const late: any = from.RecFunc.declare('late', n.sort, n.sort);
  n.translate(to);
  from.RecFunc.addDefinition(late, [n], n.add(1));
  expect((await to.prove(late.call(1).eq(2).translate(to))).status).toBe('valid');
});

test('recursive functions with many cases stay apart, and stay sound, in the target', async () => {
  const [from, to] = [createContext(), createContext()];
  const [ours, theirs] = [from, to].map((ctx, i) => {
    const n = ctx.Int.const('n');
    const f: any = ctx.RecFunc.declare(`cases${i}`, n.sort, n.sort);
    let body = f.call(n.sub(1));
    for (let k = 8; k >= 0; k--) body = ctx.If(n.eq(k), k === 0 ? 100 * (i + 1) : f.call(0).add(k), body);
    ctx.RecFunc.addDefinition(f, [n], body);
    return f;
  });
  expect((await to.prove(ours.call(9).translate(to).add(theirs.call(9)).eq(316))).status).toBe('valid');

  const [z, int] = [to.Int.const('z'), to.Int.sort()];
  const viaZ: any = to.RecFunc.declare('viaZ', int, int);
  to.RecFunc.addDefinition(viaZ, [to.Int.const('n')], z);
  createContext().Int.const('x').translate(to);
  expect(await to.solve(z.eq(1), viaZ.call(to.Int.const('any')).eq(2))).toBe('unsat');
});

describe('an uninterpreted sort is the same after translation', () => {
  function problem(ctx) {
    const U = ctx.Sort.declare('U');
    const Box = ctx.TupleSort('Box', [U]);
    return [U, Box.accessor(0, 0), Box.accessor(0, 0).call(ctx.Const('box', Box)).eq(ctx.Const('u', U))];
  }

  test.each([true, false])('whatever else the target has declared (it has the sort: %s)', async (hasIt) => {
    const [from, to] = [createContext(), createContext()];
    to.Sort.declare('Other');
    if (hasIt) to.Sort.declare('U');
    const copies = problem(from).map((item) => item.translate(to));
    expect(problem(to).map((item, i) => item.eqIdentity(copies[i]))).toEqual([true, true, true]);
    const text = '(declare-sort U 0) (declare-const u U) (assert (= u u))';
    const rules = new to.Fixedpoint();
    rules.fromString(text);
    const sorts = [to.parseSmtlib2String(text), rules.getAssertions()].map((terms) => terms.get(0).arg(0).sort);
    expect(sorts.map((sort) => sort === copies[0])).toEqual([true, true]);
  });
});

test('the fresh constants of two deterministic contexts stay apart', async () => {
  const [from, to] = [0, 1].map(() => createContext({ deterministic: true }));
  const [theirs, ours] = [from.Int.fresh(), to.Int.fresh()];
  const solver = new from.Solver();
  solver.add(theirs.eq(1));
  const copy = solver.translate(to);
  copy.add(ours.eq(2));
  const moved = theirs.translate(to);
  expect([ours.name(), await copy.check(), copy.model().value([moved, ours])]).toEqual([
    theirs.name(),
    'sat',
    [1n, 2n],
  ]);
  expect([moved.translate(from).eqIdentity(theirs), to.deserialize(from.serialize(theirs)).eqIdentity(moved)]).toEqual([
    true,
    true,
  ]);
  await solver.check();
  expect(() => solver.model().translate(to)).toThrow(UnsupportedError);
});
