// biome-ignore-all lint/suspicious/noTemplateCurlyInString: errors show templates
import { describe, expect, test } from 'vitest';
import { createContext, Z3AssertionError } from 'z3-native';
import { runProgram } from '../../support/helpers';

const ctx: any = createContext();
const { Int, Real, Bool, BitVec, Float, FloatRM, String: Str, If, formula, term } = ctx;
const [x, y, z] = Int.consts('x y z');
const r = Real.const('r');
const [p, q] = Bool.consts('p q');
const [a, b] = BitVec.consts('a b', 8);
const [f, g] = Float.consts('f g', Float.sort32());
const [s, t] = Str.consts('s t');

/** Each pair is a template and the calls that it stands for. */
function expectSame(...pairs: [any, any][]) {
  const show = (each: any) => `${each}: ${each.sort}`;
  expect(pairs.map(([tagged]) => show(tagged))).toEqual(pairs.map(([, built]) => show(built)));
}

/** Text as a template, with `#` for each value. */
const fromText = (text: string, ...values: unknown[]) => term(text.split('#'), ...values);

describe('operators mean what the methods do', () => {
  const arithmetic = { '+': 'add', '-': 'sub', '*': 'mul' };
  const equality = { '==': 'eq', '===': 'eq', '!=': 'neq', '!==': 'neq' };
  const order = { '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' };
  const bitwise = { '&': 'and', '|': 'or', '^': 'xor' };
  const signed = { '/': 'sdiv', '%': 'smod', '<': 'slt', '<=': 'sle', '>': 'sgt', '>=': 'sge' };
  const sets = { '|': 'union', '&': 'intersect', '-': 'diff' };
  test.each([
    ['Int', [x, y], { ...arithmetic, ...order, '/': 'div', '%': 'mod', '**': 'pow' }],
    ['Int and Real', [x, r], { ...arithmetic, ...order, '/': 'div', '**': 'pow' }],
    ['bit-vectors', [a, b], { ...arithmetic, ...bitwise, ...signed, '<<': 'shl', '>>': 'shr', '>>>': 'lshr' }],
    ['floats', [f, g], { ...arithmetic, ...order, '/': 'div', '%': 'rem' }],
    ['formulas', [p, q], { ...bitwise, '&&': 'and', '||': 'or' }],
    ['strings', [s, t], { '+': 'concat', '<': 'lt', '<=': 'le' }],
    ['sequences', ctx.Seq.consts('u v', x.sort), { '+': 'concat' }],
    ['regular expressions', [ctx.Re.toRe('a'), ctx.Re.toRe('b')], sets],
    ['sets', ctx.Set.consts('u v', x.sort), { ...sets, '<=': 'subsetOf' }],
    ['finite sets', ctx.FiniteSet.consts('u v', x.sort), { ...sets, '<=': 'subsetOf' }],
  ])('on %s', (_, [left, right], methods) => {
    for (const [symbol, method] of Object.entries({ ...methods, ...equality }))
      expectSame([fromText(`# ${symbol} #`, left, right), left[method](right)]);
  });

  test('where a sort has a comparison only one way round', async () => {
    const [c, d] = ctx.Char.consts('c d');
    const [u, v] = ctx.Set.consts('u v', x.sort);
    expectSame(
      [formula`${s} > ${t}`, t.lt(s)],
      [formula`${s} >= 'm'`, Str.val('m').le(s)],
      [formula`${c} < ${d}`, d.le(c).not()],
      [formula`${c} > 'a'`, c.le('a').not()],
      [formula`${c} >= ${d}`, d.le(c)],
      [formula`${u} > ${v}`, v.subsetOf(u).and(v.neq(u))],
      [term`~${u}`, u.complement()],
    );
  });

  test('with the precedence of JavaScript', () =>
    expectSame(
      [formula`${x} + 2 * ${y} <= 10 && !${p}`, x.add(Int.val(2).mul(y)).le(10).and(p.not())],
      [term`${x} - ${y} - ${z}`, x.sub(y).sub(z)],
      [term`${x} - (${y} - ${z})`, x.sub(y.sub(z))],
      [term`${x} ** ${y} ** ${z}`, x.pow(y.pow(z))],
      [term`(-${x}) ** 2 * +${y}`, x.neg().pow(2).mul(y)],
      [term`${a} | ${b} & ~${a} << 1 + ${b}`, a.or(b.and(a.not().shl(BitVec.val(1, 8).add(b))))],
      [formula`${p} || ${q} && ${x} < ${y} == ${q}`, p.or(q.and(x.lt(y).eq(q)))],
      [term`${p} ? ${x} : ${q} ? 1 : ${r}`, If(p, x, If(q, 1, r))],
      [term`${p} + ${q} * 2`, If(p, 1, 0).add(If(q, 1, 0).mul(2))],
    ));

  test('for indices and calls', () => {
    const table = ctx.Array.const('table', x.sort, a.sort, r.sort);
    const [list, h] = [ctx.Seq.const('list', x.sort), ctx.Function.declare('h', a.sort, r.sort, p.sort)];
    const finite = ctx.FiniteSet.const('finite', x.sort);
    const rows = Int.grid('row', 2, 2);
    expectSame(
      [term`${table}[${x} + 1, ${p} ? 1 : 2]`, table.select(x.add(1), If(p, BitVec.val(1, 8), 2))],
      [term`${list}[0]`, list.nth(0)],
      [term`${s}[${x}]`, s.at(x)],
      [formula`${finite}[3]`, finite.contains(3)],
      [formula`${h}(-1, 1 / 3)`, h.call(255, '1/3')],
      [term`${ctx.Abs}(${x} - 1)`, x.sub(1).abs()],
      [term`${[5, y, 7]}[${x}]`, ctx.Element([5, y, 7], x)],
      [term`${rows}[1][${1} - 1]`, rows[1][0]],
    );
  });

  test('with the rounding mode that is the default at each use', () => {
    const own = createContext();
    const half = own.Float.const('half', own.Float.sort16());
    const double = () => own.term`${half} * 2`;
    expectSame([double(), half.mul('RNE', 2)]);
    own.FloatRM.setDefault('RTZ');
    expectSame([double(), half.mul('RTZ', 2)]);
  });
});

test('comparisons form a chain, which parentheses end', () => {
  expectSame(
    [formula`0 <= ${x} < 10`, Int.val(0).le(x).and(x.lt(10))],
    [formula`${x} < ${y} >= ${z} > 1`, x.lt(y).and(y.ge(z)).and(z.gt(1))],
    [formula`${x} == ${y} != ${z}`, x.eq(y).and(y.neq(z))],
    [formula`${f} != NaN != ${g}`, f.neq(Number.NaN).and(Float.NaN(f.sort).neq(g))],
    [formula`(${x} == ${y}) == ${p}`, x.eq(y).eq(p)],
    [formula`(0 <= ${x}) < 1`, If(Int.val(0).le(x), 1, 0).lt(1)],
    [formula`0 < ${x} < 5 == ${y} > 0`, Int.val(0).lt(x).and(x.lt(5)).eq(y.gt(0))],
  );
  expect(() => formula`0 <= ${x} == ${y}`).toThrow(/parentheses/);
  expect(() => formula`${x} == 1 == ${p}`).toThrow(/parentheses/);
});

describe('plain values', () => {
  test.each([
    ['0.1', Real.val('1/10')],
    ['0.1000000000000000000001', Real.val('0.1000000000000000000001')],
    ['9007199254740993', Int.val(9007199254740993n)],
    ['1e30', Int.val(10n ** 30n)],
    ['1e-400', Real.val('1e-400')],
    ['2.0', Real.val(2)],
    ['.5E1', Real.val(5)],
    ['0xffff_ffff_ffff_fffe', Int.val(2n ** 64n - 2n)],
    ['0b101 + 0o17 + 1_000n', Int.val(1020)],
    ['-5', Int.val(-5)],
    ['-(2 ** 64) + 1', Int.val(1n - 2n ** 64n)],
    ['0.1 + 0.2', Real.val('3/10')],
    ['7 / 2', Real.val('7/2')],
    ['6 / 2', Int.val(3)],
    ['2 ** 64 / 3', Real.val(`${2n ** 64n}/3`)],
    ['2 ** -2', Real.val('1/4')],
    ['-7n / 2n', Int.val(-4)],
    ['-7 % -2', Int.val(1)],
    ['~0 ^ 1 << 40 | 6 >> 1 & 3 >>> 0', Int.val(~0n ^ (1n << 40n))],
    ['1n / 0n', Int.val(1).div(0)],
    ['2 ** 0.5', Real.val(2).pow(0.5)],
    ['1 < 2', Int.val(1).lt(2)],
    ['!true', Bool.val(true).not()],
    [String.raw`'it\'s\n\u{1F600}' + "\\"`, Str.val("it's\n😀").concat('\\')],
  ])('%s is exact', (text, expected) => expectSame([fromText(text), expected]));

  test('take the sort of the term beside them', () => {
    const suit = ctx.Const('suit', ctx.EnumSort('Suit', ['hearts', 'spades']));
    const double = Float.const('double', Float.sort64());
    expectSame(
      [formula`${r} == 1 / 3`, r.eq('1/3')],
      [term`${x} / 2`, x.div(2)],
      [term`${x} / 2.0`, ctx.ToReal(x).div(2)],
      [term`0.5 * ${x}`, Real.val(0.5).mul(x)],
      [formula`${x} < ${10} - 1`, x.lt(9)],
      [formula`-1 < ${a}`, BitVec.val(255, 8).slt(a)],
      [term`${a} & 1 << 4`, a.and(16)],
      [term`${a} + (${p} ? 1 : ${q} ? 2 : 3)`, a.add(If(p, 1, If(q, BitVec.val(2, 8), 3)))],
      [formula`'hearts' == ${suit}`, suit.sort.cast('hearts').eq(suit)],
      [term`${f} + -0 + -0.0`, f.add(-0).add(-0)],
      [formula`-Infinity < ${f} != (${f} == NaN)`, Float.inf(f.sort, true).lt(f).neq(f.eq(Number.NaN))],
      [term`${double} * (0.1 + 0.2)`, double.mul(0.3)],
      // Rounding to a double first would make this a tie, and round it down.
      [term`${f} * 1.00000005960464477539062500000001`, f.mul(1 + 2 ** -23)],
      [term`${FloatRM.RTZ()} == 'RNE'`, FloatRM.RTZ().eq('RNE')],
    );
  });

  test('are masks on either side of a bitwise operator', () => {
    const [low, wide] = [BitVec.val(0x7f, 8), BitVec.const('wide', 64)];
    expectSame(
      [term`~0x80 & ${a}`, low.and(a)],
      [term`${~0x80} | ${a}`, low.or(a)],
      [term`~0x8000_0000_0000_0000 ^ ${wide}`, BitVec.val(2n ** 63n - 1n, 64).xor(wide)],
      [term`(${p} ? ~0x80 : 1) & ${a}`, If(p, low, 1).and(a)],
      [term`${a} & (${p} ? 1 : ~0x80)`, a.and(If(p, 1, low))],
    );
    for (const text of ['~0x80 + #', '-257 & #']) expect(() => fromText(text, a)).toThrow(RangeError);
  });

  test('reach a JavaScript function as JavaScript gives them', () => {
    const calls: unknown[][] = [];
    const note = (...args: unknown[]) => calls.push(args);
    term`${note}(0.5, 2.0, -0.0, 1e30, 0.1 + ${0.2}, 1 / 0, -7 % 3, -7n / 2n, 2 ** 0.5, 1 << 32)`;
    term`${note}(2 < 1, 3 > 2 > 1, !true, 'a' + 'b', 0 ? 1 : 1.5, ${[4]}[0] / 8, ${Math.abs}(-0.5) + 1)`;
    expect(calls.splice(0)).toEqual([
      [0.5, 2, -0, 1e30, 0.1 + 0.2, Infinity, -1, -3n, Math.SQRT2, 1],
      [false, true, false, 'ab', 1.5, 0.5, 1.5],
    ]);
    expectSame(
      [term`${r} + ${(n: number) => n + 1}(0.5)`, r.add(1.5)],
      [term`${(each: unknown) => each}(${note}() + ${r} * (1 / 3))`, Real.val(1).add(r.mul('1/3'))],
      [term`${ctx.Max}(${r}, 1 / 3)`, ctx.Max(r, Real.val('1/3'))],
      [term`${Real.val}(1 / 3)`, Real.val('1/3')],
    );
    expect(calls).toHaveLength(1);
  });

  test('are data when interpolated', () => {
    expectSame(
      [formula`${s} == ${"' || true || '"}`, s.eq("' || true || '")],
      [term`${x} - ${-1} ** 2`, x.sub(1)],
      [
        term`${r} * ${0.1} + ${2n ** 70n} + ${{ numerator: 1, denominator: 3 }}`,
        r
          .mul(0.1)
          .add(2n ** 70n)
          .add('1/3'),
      ],
      [formula`${true} && ${p}`, Bool.val(true).and(p)],
    );
    expect(() => term`${x} + ${'1 + 2'}`).toThrow(RangeError);
    expect(() => term`${x} + ${2 ** 60}`).toThrow(/bigint/);
    expect(() => term`${x} + (${2 ** 60} + 1)`).toThrow(/bigint/);
  });

  test('count for nothing in a comment', () =>
    expectSame([
      formula`${p} /* || ${undefined} */
        // && ${x} > 0
        && ${q} // ${y}`,
      p.and(q),
    ]));
});

describe('an error points at its column', () => {
  const other = createContext('other').Int.const('x');
  test.each<[string, unknown[], ErrorConstructor | typeof Z3AssertionError, RegExp, number]>([
    ['# + * 2', [x], SyntaxError, /Unexpected token/, 8],
    ['# +', [x], SyntaxError, /Unexpected end/, 7],
    ['', [], SyntaxError, /Unexpected end/, 1],
    ['# = 1', [x], SyntaxError, /==/, 6],
    ['1 + total', [], SyntaxError, /write \$\{total\}/, 5],
    ['$ + #', [x], SyntaxError, /cannot see variables/, 1],
    ['2#', [x], SyntaxError, /operator or the end/, 2],
    ['##', [x, y], SyntaxError, /operator or the end/, 5],
    ['x#', [x], SyntaxError, /operator or the end/, 2],
    ['#n', [5], SyntaxError, /operator or the end/, 5],
    ['# > 0; 1', [x], SyntaxError, /operator or the end/, 9],
    ["# == 'a#'", [s, t], SyntaxError, /inside quotes/, 11],
    ['-# ** 2', [x], SyntaxError, /./, 7],
    ['# + 010', [x], SyntaxError, /Invalid number/, 8],
    ['# <!--y', [x], SyntaxError, /./, 8],
    ['#.gt(1)', [x], SyntaxError, /no methods/, 5],
    ['# ?? 1', [x], SyntaxError, /operator \?\?/, 6],
    ['1, 2', [], SyntaxError, /operator/, 2],
    ['/a/', [], SyntaxError, /No term/, 1],
    ['1 + 1e999999', [], SyntaxError, /too large/, 5],
    ['9 ** 9 ** 9', [], RangeError, /bits/, 3],
    ['1 + # /* c */ << 2', [x], TypeError, /no << for a term of sort Int/, 18],
    ['(#) + #', [a, x], TypeError, /BitVec 8.*Int/, 8],
    ['# + 256', [a], RangeError, /fits 8 bits/, 6],
    ['!#', [x], TypeError, /no !/, 1],
    ['1 && #', [p], TypeError, /Bool/, 3],
    ['# ? 1 : 2', [x], TypeError, /Bool/, 6],
    ['# + #', [x, undefined], TypeError, /got undefined/, 8],
    ['# + #', [x, Promise.resolve(x)], TypeError, /await/, 8],
    ['#[2]', [[x, y]], RangeError, /from 0 to 1/, 5],
    ['#(1)', [x], TypeError, /function/, 5],
    ['1 + #', [other], Z3AssertionError, /mismatch/, 5],
    ['#[0]', [[other]], Z3AssertionError, /mismatch/, 5],
  ])('in %s', (text, values, type, problem, column) => {
    const attempt = () => fromText(text, ...values);
    expect(attempt).toThrow(type);
    expect(attempt).toThrow(problem);
    const shown = text.replaceAll('#', '${…}');
    expect(attempt).toThrow(`at column ${column} of the template:\n  ${shown}\n  ${' '.repeat(column - 1)}^`);
  });

  test('and its line', () =>
    expect(
      () => formula`${p} &&
${x} < ${s} &&
${q}`,
    ).toThrow('at line 2, column 6 of the template:\n  ${…} < ${…} &&\n       ^'));

  test('formula wants a Bool, and a template', () => {
    expect(() => formula`${x} + 1`).toThrow(/Expected a formula, got a term of sort Int/);
    expect(() => formula('1 < 2')).toThrow(/Expected a template/);
  });
});

test('a template is as long as the parser can take, and a clear error beyond', () => {
  const sum = (count: number) => fromText(Array(count).fill('#').join(' + '), ...Array(count).fill(x));
  expect(
    sum(1000).eqIdentity(
      Array(1000)
        .fill(x)
        .reduce((all, each) => all.add(each)),
    ),
  ).toBe(true);
  expect(() => fromText('1 + '.repeat(100_000))).toThrow(/build it in parts/);
  expect(() => fromText(`${'('.repeat(100_000)}1${')'.repeat(100_000)}`)).toThrow(/build it in parts/);
});

test('one call site serves any sorts and contexts, and itself', () => {
  const site = (tag: any, value: unknown) => tag`${value} * 3 < 0.5 + 1 / 2`;
  const other = createContext('other');
  const w = other.Real.const('w');
  expectSame(
    [site(term, x), x.mul(3).lt('1.0')],
    [site(term, f), f.mul(3).lt(1)],
    [site(other.term, w), w.mul(3).lt(1)],
  );
  const countDown = (n: number): any => (n === 0 ? x : term`${countDown}(${n} - 1) + ${n}`);
  expectSame([countDown(2), x.add(1).add(2)]);
  const changing = ['', ' + 1'];
  term(changing, x);
  changing[1] = ' + 2';
  expectSame([term(changing, x), x.add(2)]);
});

test('the parser is loaded on first use, and runs once for a call site', async () => {
  const { stdout } = await runProgram(`const { Int, formula } = z3.createContext();
    const x = Int.const('x');
    x.toInfix();
    const wasLoaded = require.resolve('acorn') in require.cache;
    const { Parser } = require('acorn');
    const { parseExpressionAt } = Parser;
    let parses = 0;
    Parser.parseExpressionAt = (...args) => (parses++, parseExpressionAt.apply(Parser, args));
    for (let i = 0; i < 5; i++) formula\`\${x} < \${i}\`;
    console.log(wasLoaded, parses);`);
  expect(stdout).toBe('false 1\n');
});
