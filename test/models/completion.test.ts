import { expect, test } from 'vitest';
import { createContext } from 'z3-native';

/** Z3 picks a constructor by the number of its sort, so each of these contexts has made other sorts before. */
const contexts = (deterministic?: boolean) =>
  Array.from({ length: 6 }, (_, count) => {
    const ctx = createContext('main', { deterministic: deterministic ?? count % 2 === 0 });
    for (let i = 0; i < count; i++) ctx.BitVec.sort(100 + i);
    const Colour = ctx.EnumSort('Colour', ['red', 'green', 'blue', 'black', 'white']);
    const tree = ctx.Datatype('Tree');
    tree.declare('fork', ['left', tree], ['right', tree]);
    tree.declare('leaf', ['colour', Colour], ['weight', ctx.Int.sort()]);
    tree.declare('bud', ['shade', Colour]);
    return { ctx, Colour, Tree: tree.create() };
  });

const leaf = { tag: 'leaf', fields: { colour: 'red', weight: 0n } };

test('a free datatype gets its first constructor among the shallowest, wherever it is', () => {
  for (const { ctx, Colour, Tree } of contexts()) {
    const [model, int] = [new ctx.Model(), ctx.Int.sort()];
    const colour = ctx.Const('colour', Colour);
    expect(model.eval(colour).eqIdentity(colour)).toBe(true);
    expect(model.value(ctx.If(colour.eq('red'), 1, 2))).toBe(1n);
    expect(model.value([colour, ctx.Const('tree', Tree)])).toEqual(['red', leaf]);
    expect(model.value(ctx.Function.declare('paint', int, Colour)).get(3n)).toBe('red');
    expect(model.value(ctx.Array.const('row', int, Tree)).default).toEqual(leaf);
    expect(model.value(ctx.Array.const('grid', int, int, Colour).select(1, 2))).toBe('red');
  }
});

test('so does a field of the wrong constructor, with or without completion', () => {
  for (const { ctx, Tree } of contexts()) {
    const bud = Tree.member('bud').call('blue');
    expect(new ctx.Model().value(Tree.member('left').call(bud))).toEqual(leaf);
    const [model, colour] = [new ctx.Model(), Tree.member('colour').call(bud)];
    expect([`${model.eval(colour)}`, model.value(colour)]).toEqual(['red', 'red']);
  }
});

test('in a deterministic context, a model lists the same unknowns after a choice between branches', () => {
  for (const { ctx, Colour } of contexts(true)) {
    const model = new ctx.Model();
    model.value(ctx.If(ctx.Const('colour', Colour).eq('red'), ctx.Int.const('x'), ctx.Int.const('y')));
    expect(model.toJSON()).toEqual({ colour: 'red', x: 0 });
  }
});

test('convertModel chooses alike for a constant that a tactic has left free', async () => {
  for (const { ctx, Colour } of contexts()) {
    const [a, b] = [ctx.Const('a', Colour), ctx.Const('b', Colour)];
    const [goal] = await new ctx.Tactic('solve-eqs').apply(a.eq(b));
    expect(goal.convertModel(new ctx.Model()).value([a, b])).toEqual(['red', 'red']);
  }
});
