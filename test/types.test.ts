// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs
import { expect, test } from 'vitest';
import { compile } from './support/compile';

const preamble = `import { createContext, type Rational, type Mapping, type AnyExpr, type Arith, type BitVec as Bits, type DatatypeSort, type Expr, type FuncDecl, type Seq } from 'z3-native'; import { Z3 } from 'z3-native/z3';
  const main = createContext(); const other = createContext('other'); const { Int, Real, Bool, BitVec } = main;
  const x = Int.const('x'); const p = Bool.const('p'); const byte = BitVec.const('byte', 8); const word = BitVec.const('word', 16);
  const text = main.String.const('text'); const Light = main.EnumSort('Light', ['red']); const Suit = main.EnumSort('Suit', ['club']);
  const draft = main.Datatype('Stack'); const Stack = draft.declare('empty').declare('push', ['top', x.sort], ['rest', draft]).create();
  const count = main.RecFunc.declare('count', text.sort, x.sort);
  declare const unknown: Expr, anything: AnyExpr, either: Arith | Seq, literal: string | number, terms: Expr[], computed: Bits;
  const solver = new main.Solver(); const model = solver.model(); const c = Z3.mk_context(Z3.mk_config());`;

/** Each line that compiles, beside a near miss that must not. */
const pairs = [
  ["x.add(Int.const('y'))", "x.add(other.Int.const('y'))"],
  ['solver.add(p)', "solver.add(other.Bool.const('p'))"],
  ['main.And(p, true)', 'other.And(p, true)'],
  ['model.value(x)', 'new other.Model().value(x)'],
  ['x.translate(other).eq(other.Int.val(1))', 'x.translate(other).eq(x)'],
  ['byte.add(byte).add(1)', 'byte.add(word)'],
  ['byte.ult(byte.not())', 'byte.ult(word.not())'],
  ['main.ULE(byte, byte)', 'main.ULE(byte, word)'],
  ['byte.eq(byte)', 'byte.eq(word)'],
  ['main.Sum(byte, byte)', 'main.Sum(byte, word)'],
  ['solver.add(x.gt(1))', 'solver.add(x)'],
  [
    "main.Function.declare('f', byte.sort, p.sort).call(byte).not()",
    "main.Function.declare('f', byte.sort, p.sort).call(word)",
  ],
  ['solver.check(p, { timeout: 1 })', "solver.check(p, { timeout: '1' })"],
  ['model.value(x) satisfies bigint', 'model.value(x) satisfies number'],
  ['model.value(x.add(1).mul(x)) satisfies bigint', 'model.value(x.add(0.5)) satisfies bigint'],
  [
    "{ let sum = x; sum = sum.add(Real.const('r')); sum = [x, x].reduce((a, b) => a.add(b)); }",
    '{ let sum = x; sum = p; }',
  ],
  ['main.ULE(byte, byte.extract(7, 0))', 'main.ULE(byte, x)'],
  ["model.value(Real.const('r')) satisfies { toNumber(): number }", "model.value(Real.const('r')) satisfies bigint"],
  ['model.value({ p, both: [x, byte] }) satisfies { p: boolean; both: readonly bigint[] }', 'model.value({ p }).q'],
  ["model.value(main.String.const('s')) satisfies string", "model.value(main.String.const('s')) satisfies boolean"],
  [
    "model.value(main.Array.const('a', x.sort, p.sort)).get(1n) satisfies boolean",
    "model.value(main.Array.const('a', x.sort, p.sort)).get(1n) satisfies bigint",
  ],
  ['solver.add(main.formula`${x} < 1`)', 'solver.add(main.term`${x} + 1`)'],
  ['model.value(main.term`${p} ? ${x} : ${Int.val(1)} + ${2}`) satisfies bigint', 'main.term`${p} ? 1 : 2`.add(1)'],
  ["main.term`${x} + ${Real.const('r')}`.lt(1)", "model.value(main.term`${x} + ${Real.const('r')}`) satisfies bigint"],
  ['main.term`${byte} & ${BitVec.val(1, 8)}`.ult(byte)', 'main.term`${byte} & 1`.ult(word)'],
  ['main.term<typeof byte>`${p} ? ${x} : ${byte}`.ult(byte)', 'main.term`${p} ? ${x} : ${byte}`.ult(byte)'],
  ["main.term`${main.String.const('s')} + 'a'`.length()", 'main.term`${byte} + ${word}`.ult(byte)'],
  ['main.term`${[x, x]}[${x}]`.add(1)', "main.term`${main.Function.declare('f', x.sort, byte.sort)}(${x})`.lt(1)"],
  ["main.term`${main.Float.const('f', main.Float.sort32())} * 2`.isNaN()", 'main.term<number>`1`'],
  ['model.value(main.Max([x, x], 0)) satisfies bigint', 'model.value(main.Max(x, 0.5)) satisfies bigint'],
  ['model.value(main.Count(p, [p])) satisfies bigint', 'main.Count(x)'],
  ['main.Element([1, x], x).add(main.Element([1, 2], x))', 'main.Element([p, true], x).add(1)'],
  ['main.Element([byte, 1], x).ult(byte)', 'main.Element([byte, 1], p)'],
  ["Int.grid('g', 2, 3, 4)[0][1][2].between(0, x)", "Int.grid('g', 2, 3)[0].between(0, 1)"],
  ["BitVec.grid('g', 2, 3, 8)[0][1].add(byte)", "BitVec.grid('g', 2, 3, 8)[0][1].add(word)"],
  ['{ const fits: Bits<8> = computed; byte.add(word.extract(7, 0)); }', '{ const fits: Bits<8> = word; }'],
  ['byte.size() satisfies 8', 'byte.size() satisfies 16'],
  ['[x.eq(p), x.eq(unknown), x.eq(anything), anything.eq(x), either.eq(either), x.eq(either)]', 'x.eq(text)'],
  ["[text.eq('a'), text.eq(literal), either.eq(1), unknown.eq(1)]", 'text.neq(1)'],
  ['[Light.red.eq(Light.red), Light.red.eq(unknown), Light.red.eq(anything)]', 'Light.red.eq(Suit.club)'],
  ['[main.Eq(1, byte), main.Eq(byte, computed)]', 'main.Eq(byte, word)'],
  ["[main.If(p, text, 'a').length(), main.If(p, 0, byte).not()]", 'main.If(p, text, 0)'],
  ['model.value(main.If(p, x, 1)) satisfies bigint', "model.value(main.If(p, x, Real.const('r'))) satisfies bigint"],
  [
    '[main.Distinct(...terms), main.Distinct(terms), main.Distinct(x, p, 1), main.Distinct(x, terms)]',
    'main.Distinct(x, x, text)',
  ],
  ['model.value(main.Sum(...[x, x], p)) satisfies bigint', 'model.value(main.Sum(x, 0.5)) satisfies bigint'],
  ['[count.call(unknown), count.call(either), count.call(literal), count.call(...terms).add(1)]', 'count.call(x)'],
  ["main.Array.const('a', text.sort, x.sort).select(either)", "main.Array.const('a', text.sort, x.sort).select(byte)"],
  ['main.substitute(p, [x, 1]).not()', 'main.substitute(p, [x, 1]).add(1)'],
  ['Stack.top.call(Stack.push.call(1, Stack.empty)).add(1)', 'Stack.push.call(Stack.empty, 1)'],
  ['[Stack satisfies DatatypeSort, [Stack.top, count] satisfies FuncDecl[]]', 'Stack.bottom'],
  [
    "{ let made = main.Datatype('D'); made = made.declare('a'); made.create().member('a'); }",
    "main.Datatype('D').create().a",
  ],
  ["model.value(Light.red) satisfies 'red'", "model.value(Light.red) satisfies 'club'"],
  [
    '<T extends Expr, A extends Arith, V extends number | bigint>(t: T, a: A, v: V) => [t.eq(a), a.eq(v), main.If(p, a, 0).add(1), count.call(t)]',
    '<A extends Arith>(a: A) => a.eq(text)',
  ],
  [
    '<T extends AnyExpr, U extends Arith | Seq, V extends string | Expr>(t: T, u: U, v: V) => [count.call(t).add(1), count.call(u), count.call(v), Stack.push.call(1, t), Stack.push.call(u, t)]',
    '<A extends Arith>(a: A) => count.call(a)',
  ],
  [
    "<T extends AnyExpr>(t: T, a = main.Array.const('a', text.sort, Stack)) => [a.select(t), a.store('k', t), main.Select(a, t), main.Store(a, t, t)]",
    '<T extends AnyExpr>(t: T) => Stack.push.call(text, t)',
  ],
  [
    "<T extends AnyExpr>(t: T) => main.RecFunc.declare('r', byte.sort, x.sort, x.sort).call(t, t)",
    "<T extends AnyExpr>(t: T) => main.RecFunc.declare('r', byte.sort, x.sort, x.sort).call(word, t)",
  ],
  ['Z3.mk_not(c, Z3.mk_true(c))', 'Z3.mk_not(c, Z3.mk_solver(c))'],
  ['Z3.solver_checkSync(c, solver.ptr) satisfies number', 'Z3.solver_check(c, solver.ptr) satisfies number'],
];

test('mixing contexts, widths or kinds does not compile, and values are typed', () => {
  const lines = [preamble.replaceAll('\n', ''), ...pairs.flat()];
  const errors = compile(lines.join(';\n'));
  expect(lines.filter((_, line) => errors.has(line))).toEqual(pairs.map(([, wrong]) => wrong));
});
