// Sets that are given by tests, some of them negated, against membership at each key and at one other place.
import { expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { seeded } from '../support/random';

const ctx = createContext();
const { Int, Lambda, Or, And } = ctx;
const [x, y, one] = Int.consts('x y one');
const allBut1 = Lambda([x], Or(x.neq(1), x.eq(2)));
const only2 = ctx.Array.K(Int.sort(), ctx.Bool.val(false)).store(2, true);
const plainAllBut1 = ctx.Array.K(Int.sort(), ctx.Bool.val(true)).store(1, false);

test('equality, distinctness and inclusion agree with membership', () => {
  const { below, pick } = seeded(1);
  const model = new ctx.Model();
  model.updateValue(one, Int.val(1));
  const test = () => pick([(is) => is, (is) => is.not()])(x.eq(pick([0, 1, 2, one])));
  const lambda = (): any => Lambda([x], pick([Or, And])(Array.from({ length: 2 + below(2) }, test)));
  const constant = () => ctx.Array.K(Int.sort(), ctx.Bool.val(below(2) === 0));
  const set = (): any => (below(3) ? lambda() : pick([lambda, constant])().store(below(3), below(2) === 0));
  const members = (of) => model.value([0, 1, 2, 3].map((i) => of.select(i))) as unknown as boolean[];
  for (let round = 0; round < 100; round++) {
    const [a, b] = [set(), set()];
    const [inA, inB] = [members(a), members(b)];
    const [isEqual, isWithin] = [`${inA}` === `${inB}`, inA.every((isIn, i) => !isIn || inB[i])];
    const claims: any[] = [a.eq(b), ctx.Distinct(a, b), ctx.isSubset(a, b), ctx.SetUnion(a, b).eq(b)];
    expect(model.value(claims), `${a} ${b}`).toEqual([isEqual, !isEqual, isWithin, isWithin]);
    expect(`${ctx.simplifySync(a.eq(b))}`).not.toBe(`${!isEqual}`);
  }
});

test('they are compared rightly as values of unknowns, inside other values, and as keys', () => {
  const Box = ctx.Datatype('Box').declare('box', ['content', allBut1.sort]).create();
  const box = (content) => Box.member('box').call(content);
  const [set, boxed, model] = [ctx.Const('set', allBut1.sort), ctx.Const('boxed', Box), new ctx.Model()];
  model.updateValue(set, allBut1);
  model.updateValue(boxed, box(allBut1));
  const comparisons = (other): any[] => [
    set.eq(other),
    boxed.eq(box(other)),
    Box.member('content').call(boxed).eq(other),
    ctx.Array.K(Int.sort(), set).eq(ctx.Array.K(Int.sort(), other)),
    ctx.Array.K(set.sort, ctx.Bool.val(false)).store(set, true).select(other),
    ctx.ForAll([y], Or(set.eq(other), y.gt(0))),
  ];
  expect(model.value(comparisons(plainAllBut1))).toEqual(Array(6).fill(true));
  expect(model.value(comparisons(only2))).toEqual(Array(6).fill(false));
});

test('so are sets of pairs, and sets whose keys the model leaves free', () => {
  const at = (a, b) => And(x.eq(a), y.eq(b));
  const pairs = Lambda([x, y], Or(at(1, 2).not(), at(3, 4)));
  const others = [at(1, 2).not(), at(2, 1).not(), Or(at(3, 4), at(3, 5))].map((body) => Lambda([x, y], body));
  expect(new ctx.Model().value(others.map((other) => pairs.eq(other)))).toEqual([true, false, false]);

  const open = new ctx.Model().eval(Lambda([x], Or(x.neq(one), x.eq(2))).eq(plainAllBut1));
  const given = (value) => new ctx.Model().value(ctx.substitute(open, [one, Int.val(value)]));
  expect([given(1), given(2)]).toEqual([true, false]);
});

test.each(['z3', 'cvc5'] as const)('a right model of such sets from %s is accepted', async (backend) => {
  const set = ctx.Const('set', allBut1.sort);
  const formulas = [set.eq(allBut1), set.neq(only2)];
  const solver = new ctx.Solver({ backend });
  // Z3 itself misreads the set when it has solved the equation for its constant.
  solver.set('solve_eqs', false);
  solver.add(...formulas);
  expect(await solver.check()).toBe('sat');
  expect(solver.model().value(formulas)).toEqual([true, true]);
});
