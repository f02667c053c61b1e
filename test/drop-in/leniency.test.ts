/** What z3-solver cannot be asked about: that strict contexts stay so, and that lenient ones lose nothing. */
import { expect, test } from 'vitest';
import { createContext, init } from 'z3-native';

const lenient = (await init()).Context('main');
const strict = createContext();

test.each<[string, (ctx: any) => unknown]>([
  ['a literal that wraps', (ctx) => ctx.BitVec.val(256, 8)],
  ['mod on a Real', (ctx) => ctx.Real.const('r').mod(2)],
  ['a width as text', (ctx) => ctx.BitVec.sort('8')],
  ['an empty name', (ctx) => ctx.Int.const('')],
  ['a timeout of -1', (ctx) => new ctx.Solver().set('timeout', -1)],
  ['an objective for a Solver', (ctx) => new ctx.Solver().fromString('(declare-const n Int) (minimize n)')],
  ['a width for an Int', (ctx) => ctx.Int.const('n', 32)],
])('only a lenient context takes %s', (_, use) => {
  expect(() => use(lenient)).not.toThrow();
  expect(() => use(strict)).toThrow();
});

test.each([lenient, strict])('both refuse an operand too many for an adapted method', (ctx: any) => {
  const [n, r] = [ctx.Int.const('n'), ctx.Real.const('r')];
  for (const use of [() => n.pow(2, 3), () => r.mod(2, 3), () => ctx.BitVec.val(1, 8).extract(1, 0, n)])
    expect(use).toThrow(TypeError);
});

test('a power of Ints is a Real only in a lenient context, and is still taken where an Int is needed', async () => {
  const { Int, Real, If, ToReal, Sqrt, Int2BV, String: Str, Function: Func, solve } = lenient;
  const n = Int.const('n');
  const f = Func.declare('f', n.sort, n.sort);
  expect([lenient.isReal(n.pow(2)), strict.isInt(strict.Int.const('n').pow(2))]).toEqual([true, true]);
  const model: any = await solve(n.eq(3), f.call(If(n.gt(0), n.pow(2).add(1), 0)).eq(7));
  const uses = [
    f.call(10),
    Int2BV(n.pow(2), 8),
    Str.val('0123456789').at(n.pow(2).div(2)),
    n.pow(3).rem(n.pow(2).add(1)),
  ];
  expect(model.value([...uses, f.call(model.eval(n.pow(2).add(1)))])).toEqual([7n, 9n, '4', 7n, 7n]);
  for (const real of [Real.const('r'), n.pow(2).add(0.5), ToReal(n).div(2), Sqrt(n)])
    expect(() => f.call(real)).toThrow(TypeError);
});

test('a lenient context reads, prints and exports strings as a strict one does', async () => {
  const text = lenient.String.const('text');
  const solver = new lenient.Solver();
  solver.add(text.concat('b').eq('ab'));
  const copy = new strict.Solver();
  copy.fromString(solver.toSmtlib2());
  expect([await solver.check(), await copy.check(), solver.model().value(text)]).toEqual(['sat', 'sat', 'a']);
  expect([text.isString(), strict.String.const('text').isString(), text.toInfix()]).toEqual([true, false, 'text']);
});

test('the bitwise operators of a strict context take masks down to -2 ** n, and no others do', () => {
  const byte = strict.BitVec.const('byte', 8);
  for (const name of ['and', 'or', 'xor', 'nand', 'nor', 'xnor']) {
    const masked = (mask: number | bigint) => byte[name](mask).arg(1).value();
    expect([~0x80, -256, -256n, -1, 255].map(masked)).toEqual([0x7fn, 0n, 0n, 255n, 255n]);
    for (const mask of [-257, 256, -1.5]) expect(() => masked(mask)).toThrow(RangeError);
  }
  expect(() => byte.add(-129)).toThrow(RangeError);
});

test.each([undefined, 'QF_LIA', 'QF_BV'])('a Solver for the logic %s takes an initial value', async (logic) => {
  const unknown = logic === 'QF_BV' ? strict.BitVec.const('byte', 8) : strict.Int.const('n');
  const solver = new strict.Solver(logic);
  solver.add(unknown.neq(3));
  expect(await solver.check()).toBe('sat');
  solver.setInitialValue(unknown, 42);
  expect([await solver.check(), await solver.check(unknown.eq(3))]).toEqual(['sat', 'unsat']);
});
