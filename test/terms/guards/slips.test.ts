/** JavaScript that runs, but does not mean what it seems to. */
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { declarationsOf, publicMethods, specimens } from './specimens';

const ctx: any = createContext();
const { Int, Real, Bool, BitVec, Float, RCFNum } = ctx;
const [x, y, z] = Int.consts('x y z');
const [p, q] = Bool.consts('p q');

describe("JavaScript's operators", () => {
  test('refuse each term that is no numeral, and print every term', async () => {
    const terms = (await specimens()).filter((each) => 'sort' in each && 'ast' in each);
    const isNumeral = (term: any) => /Num$|^FiniteDomain/.test(term.constructor.name);
    expect(terms.length).toBeGreaterThan(20);
    for (const term of terms) {
      // biome-ignore lint/style/useTemplate: the operator is what is tested
      expect(['is ' + term, `is ${term}`, ['is', term].join(' ')]).toEqual(Array(3).fill(`is ${term.sexpr()}`));
      if (isNumeral(term)) expect(Number(term)).toBeGreaterThan(0);
      else for (const slip of [() => term < 1, () => -term, () => term & 1]) expect(slip).toThrow(TypeError);
    }
    expect([z, x, y].sort().join('')).toBe('xyz');
  });

  test.each([
    [x, /\blt\b/],
    [BitVec.const('b', 4), /\bult\b.*\bslt\b/],
    [Float.const('f', Float.sort32()), /\blt\b/],
    [ctx.String.const('s'), /\blt\b/],
    [ctx.parseSmtlib2String('(assert (> pi 3))').get(0).arg(0), /\blt\b/],
    [p, /\bIf\b/],
    [ctx.Set.const('set', Int.sort()), /subsetOf/],
    [ctx.Const('d', ctx.FiniteDomainSort('D', 3)), /\beq\b/],
    [ctx.Function.declare('g', Int.sort()), /\bcall\b/],
  ])('name the method for %s', (term, method) => expect(() => term < 1).toThrow(method));

  test('see the value of a numeral', async () => {
    const root = await ctx.simplify(ctx.Sqrt(2).neg());
    const model = await ctx.solve();
    const values = [
      [Int.val(-3), -3],
      [Real.val('-1/3'), -1 / 3],
      [root, -Math.SQRT2],
      [model.value(root), -Math.SQRT2],
      [model.value(Real.val('2/5')), 0.4],
      [BitVec.val(-1, 8), 255],
      [Float.val(-0, Float.sort16()), -0],
      [Float.inf(Float.sort32(), true), -Infinity],
      [Float.NaN(Float.sort32()), Number.NaN],
      [Float.val('1/3', Float.sort128()), 1 / 3],
      [ctx.FiniteDomainSort('D', 3).cast(2), 2],
      [RCFNum('-2/3'), -2 / 3],
      [RCFNum.pi().neg(), -Math.PI],
      [RCFNum.pi().mul(RCFNum('1e-100')), 3.141592653589793e-100],
    ];
    expect(values.map(([numeral]) => Number(numeral))).toEqual(values.map(([, value]) => value));
    expect([Int.val(10) < Int.val(9), Int.val(1) + Int.val(2), Math.max(Int.val(-1), Real.val(0.5))]).toEqual([
      false,
      3,
      0.5,
    ]);
  });

  test('compare huge numerals exactly, or throw', () => {
    const huge = 2n ** 80n;
    const quad = (value: bigint) => Float.val(value, Float.sort128());
    for (const make of [Int.val, Real.val, RCFNum, quad, (value: bigint) => BitVec.val(value, 90)])
      expect([make(huge) < make(huge + 1n), make(huge + 1n) > huge, BigInt(make(huge + 1n))]).toEqual([
        true,
        true,
        huge + 1n,
      ]);
    const epsilon = RCFNum.infinitesimal();
    for (const lost of [Real.val(`${huge}/3`), Real.val('1e-400'), epsilon, epsilon.inv().neg()])
      expect(() => lost > 0).toThrow(RangeError);
  });

  test('make strings and promises that are taken for no term', () => {
    const solver = new ctx.Solver();
    expect(() => solver.add(p + q)).toThrow(/use add/);
    expect(() => z.eq(x + y)).toThrow(/use add/);
    expect(() => solver.add(ctx.simplify(p))).toThrow(/await/);
    expect(() => solver.checkSync(ctx.simplify(p))).toThrow(/await/);
    expect(() => solver.checkSync(new Set([p]))).toThrow(TypeError);
  });
});

describe('extra operands', () => {
  /** The most parameters that a published signature of the method has. */
  function declaredCount(declarations: readonly ts.SourceFile[], name: string): number {
    const members = declarations.flatMap(({ statements }) => [...(statements[0] as ts.ClassDeclaration).members]);
    const signatures = members
      .filter(ts.isFunctionLike)
      .filter((member) => (member.name as ts.Identifier)?.text === name);
    const counts = signatures.map(({ parameters }) =>
      parameters.at(-1)?.dotDotDotToken
        ? Infinity
        : parameters.filter(({ name }) => (name as ts.Identifier).text !== 'this').length,
    );
    return Math.max(...counts);
  }

  async function outcome(call: () => unknown): Promise<string> {
    try {
      return `${await call()}`;
    } catch (error) {
      return `throws ${error}`;
    }
  }

  test('are refused by every function of fixed arity, and used by every other', async () => {
    const objects = await specimens();
    const terms = objects.filter((each) => 'sort' in each && 'ast' in each);
    const [faults, surplus] = [[] as string[], /^throws TypeError: \w+ takes .*, but also got|one rounding mode/];
    let count = 0;
    // These two only report.
    for (const subject of objects.filter((each) => !/^(Objective|ApplyResult)$/.test(each.constructor.name))) {
      const declarations = declarationsOf(subject).map((text) => ts.createSourceFile('', text, ts.ScriptTarget.Latest));
      for (const name of publicMethods(subject)) {
        const declared = declaredCount(declarations, name);
        if (declared < 0 || /^to(String|JSON)$/.test(name)) continue;
        const label = `${subject.constructor.name}.${name}`;
        const call = (length: number, operand: unknown) => outcome(() => subject[name](...Array(length).fill(operand)));
        count++;
        if (declared !== Infinity) {
          if (!surplus.test(await call(declared + 1, terms[0]))) faults.push(`${label} drops an operand`);
          if (surplus.test(await call(declared, terms[0]))) faults.push(`${label} refuses a declared one`);
        } else if (/^[A-Z]/.test(name) || 'ast' in subject) {
          for (const term of terms) {
            const more = await call(4, term);
            if (!more.startsWith('throws') && more === (await call(3, term))) faults.push(`${label} drops ${term}`);
          }
        }
      }
    }
    expect([[...new Set(faults)], count > 1000]).toEqual([[], true]);
  });

  test('are refused wherever else they can stand', () => {
    const f = Float.const('f', Float.sort32());
    for (const slip of [
      () => Real.val(1, 3),
      () => f.add(f, 'RNE', f),
      () => f.fma(f, 'RNE', f, f),
      () => ctx.ForAll([x], p, q),
      () => ctx.substitute(x, [x, y, z]),
      () => RCFNum(1, 3),
      () => ctx.Datatype('A', 'B'),
      () => ctx.Not(p, [q]),
    ])
      expect(slip, `${slip}`).toThrow(TypeError);
  });

  test('are not what callbacks pass along', () => {
    const vector = new ctx.AstVector();
    new Set([p]).forEach(vector.push, vector);
    [q].forEach(vector.push, vector);
    ctx.interrupt(new Event('abort'));
    const results = [
      [...vector].map(ctx.Not),
      Array.from([5, 6, 7], Int.val),
      [p, q, p].reduce(ctx.Xor),
      [p, q].reduce(ctx.And),
      [x, y].reduceRight(ctx.Sum),
      [[x, y]].map(ctx.Sum),
      [y].map(x.add, x),
      x.add(y, undefined),
      ctx.Sum(1, 0, [1, 2]),
      JSON.stringify({ x }),
      BitVec.consts('a b', 1).reduce(ctx.Concat),
    ];
    expect(results.map(String)).toEqual([
      ...['(not p),(not q)', '5,6,7', `${p.xor(q).xor(p)}`, '(and p q)', '(+ y x)', '(+ x y)', '(+ x y)', '(+ x y)'],
      ...['(+ 1 0 1 2)', '{"x":"x"}', '(concat a b)'],
    ]);
  });
});
