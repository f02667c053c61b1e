/** Under `init`, a power of Ints is a Real that still serves wherever an Int did. */
import { expect, test } from 'vitest';
import { createContext, init } from 'z3-native';
import { librariesWith } from '../support/backends';

const { Context } = await init();
const ctx: any = Context('main');
const { Int, Real, Seq, FiniteSet, Lambda, If, ToReal, solve } = ctx;
const [x, y, z] = Int.consts('x y z');
const square = x.pow(2);
const K = (value: unknown) => ctx.Array.K(x.sort, value);

test.each<[string, (element: any) => any]>([
  ['a constant array', K],
  ['a store', (element) => K(element).store(1, y)],
  ['an array of sequences', (element) => K(Seq.unit(element))],
  ['a lambda', (element) => Lambda([z], element.add(z))],
  ['a sequence', (element) => Seq.unit(element).concat(Seq.unit(element.neg()))],
  ['a finite set', (element) => FiniteSet.singleton(element)],
  ['a choice', (element) => If(y.gt(0), Seq.unit(element), Seq.unit(element.add(1)))],
])('%s of powers meets one of Ints or of Reals, on either side', async (_, make) => {
  const [ofPowers, ofInts, ofReals] = [square, Int.val(9), Real.val(9)].map(make);
  expect(ofPowers.sort).toBe(ofReals.sort);
  const claims = [ofInts, ofReals].flatMap((other) => [
    ofPowers.eq(other),
    other.eq(ofPowers),
    ctx.Eq(If(y.gt(1), ofPowers, other), other),
    ctx.Distinct([ofPowers, other]).not(),
    ctx.Element([ofPowers, other], 0).eq(other),
  ]);
  const atThree = ctx.substitute(ctx.And(claims), [x, Int.val(3)]);
  expect(await solve(atThree.not())).toBe('unsat');
  for (const real of [Real.const('r'), square.add(0.5)]) {
    expect(() => make(real).eq(ofInts)).toThrow(TypeError);
    expect(() => ofInts.eq(make(real))).toThrow(TypeError);
  }
});

test('collections of powers combine with those of Ints, and their elements serve as Ints', async () => {
  const model = await solve(x.eq(3), y.eq(1));
  const [powers, ints] = [Seq.unit(square), Seq.unit(y)];
  const text = ctx.String.val('0123456789');
  expect(model.value([ints.concat(powers), powers.concat(ints), text.at(K(square).select(y))])).toEqual([
    [1n, 9n],
    [9n, 1n],
    '9',
  ]);
  const set = FiniteSet.singleton(y);
  expect(FiniteSet.singleton(square).union(set).sort).toBe(set.sort);
});

test('a strict context takes a translated power for an Int, and no other Real', () => {
  const strict: any = createContext('strict');
  const g = strict.Function.declare('g', strict.Int.sort(), strict.Int.sort());
  const power = square.translate(strict).add(1);
  expect(g.call(power).eqIdentity(g.call(strict.ToInt(power)))).toBe(true);
  for (const real of [Real.val(2), ToReal(x)]) expect(() => g.call(real.translate(strict))).toThrow(TypeError);
});

test('the value of a whole power of Ints is a bigint', async () => {
  const model = await solve(x.eq(3));
  expect(model.value({ square, more: [square.add(1)] })).toEqual({ square: 9n, more: [10n] });
  expect(model.value([x.pow(-1), ToReal(x), Real.val(2).pow(x)])).toMatchObject([
    { denominator: 3n },
    { numerator: 3n },
    { numerator: 8n },
  ]);
});

test.each(librariesWith('nonlinear'))('%s solves powers of Ints', async (backend) => {
  const solver = new ctx.Solver({ backend });
  solver.add(...[x, y, z].map((side) => side.between(1, 30)), square.add(y.pow(2)).eq(z.pow(2)));
  expect(await solver.check()).toBe('sat');
  const [a, b, c] = solver.model().value([x, y, z]);
  expect(a * a + b * b).toBe(c * c);
});

const withReals = librariesWith('nonlinear').filter((backend) => backend !== 'cpsat');

test.each(withReals)('%s keeps the fractions in arithmetic on converted Ints', async (backend) => {
  const facts = [x.pow(-1).mul(2).eq(1), x.pow(0).eq(1), square.div(8).eq(0.5), If(x.gt(0), square.neg(), 1).lt(-3.5)];
  const solver = new ctx.Solver({ backend });
  solver.add(x.eq(2), ctx.And(facts).not());
  expect(await solver.check()).toBe('unsat');
});
