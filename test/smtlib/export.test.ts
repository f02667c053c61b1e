import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { z3Release } from '../../scripts/lib/z3-release';
import { runCommand, scratchFolder } from '../support/helpers';
import { seeded } from '../support/random';
import { termBuilder } from '../support/random-terms';

const ctx = createContext();
const { Int, Bool } = ctx;
const [int, x] = [Int.sort(), Int.const('x')];
const folder = scratchFolder();

function readBack(solver, type = 'Solver', context = createContext()) {
  const copy = new context[type]();
  copy.fromString(solver.toSmtlib2());
  return copy;
}

async function byExecutable(script: string) {
  writeFileSync(join(folder, 'export.smt2'), script);
  return (await runCommand(z3Release().executable, [join(folder, 'export.smt2')])).stdout.trim();
}

test('random formulas of every theory read back as equal formulas', async () => {
  const term = termBuilder(ctx, seeded(7));
  for (let round = 0; round < 1500; round++) {
    const formula = term('bool', 1 + (round % 4));
    const copy: any = ctx.deserialize(ctx.serialize(formula));
    if (copy.eqIdentity(formula)) continue;
    const [original, read] = await Promise.all([formula, copy].map((each) => ctx.simplify(each)));
    if (!read.eqIdentity(original))
      expect((await ctx.prove(copy.eq(formula))).status, `${formula}\n${copy}`).toBe('valid');
  }
});

test('names and strings may hold any characters', async () => {
  const awkward = fc.constantFrom(
    'a|b',
    '|a|',
    'a\\b',
    'true',
    'and',
    'let',
    '_',
    '!',
    '1',
    '-1',
    '#x0',
    ':k',
    'a b',
    '"',
    ';',
    'a\r\nb',
    '$x1',
    'a!1',
    '@v',
    'select',
    'Int',
  );
  const text = fc.array(
    fc.integer({ min: 1, max: 0x2ffff }).filter((point) => point >> 11 !== 0x1b),
    { minLength: 1, maxLength: 3 },
  );
  const name = fc.oneof(
    awkward,
    text.map((points) => String.fromCodePoint(...points)),
  );
  const string = fc.oneof(name, fc.constantFrom('\\u{41}', '\0', '""', '\\'));
  const target = createContext();
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(name, { minLength: 3, maxLength: 3 }), string, async ([a, b, label], content) => {
      const solver = new ctx.Solver();
      solver.add(ctx.String.const(a).eq(content), Int.const(b).eq(2));
      solver.addAndTrack(Int.const(b).lt(3), label);
      const copy = readBack(solver, 'Solver', target);
      expect([await copy.check(), ...copy.model().value([target.String.const(a), target.Int.const(b)])]).toEqual([
        'sat',
        content,
        2n,
      ]);
      copy.add(target.Int.const(b).neq(2));
      expect(await copy.check()).toBe('unsat');
    }),
    { numRuns: 300 },
  );
});

test('definitions, overloads, fresh names, scopes and labels stand alone', async () => {
  const Colour = ctx.EnumSort('a|colour', ['red', 'true']);
  const [colour, thing] = [ctx.Const('colour', Colour), ctx.Const('thing', ctx.Sort.declare('a thing'))];
  const sum = ctx.RecFunc.declare('sum', int, int);
  ctx.RecFunc.addDefinition(sum, [x], ctx.If(x.le(0), 0, x.add(sum.call(x.sub(1)) as any)));
  const solver = new ctx.Solver();
  solver.set('random_seed', 5);
  solver.add(
    sum.call(3).eq(x),
    Bool.const('x'),
    Int.fresh().neq(Int.fresh()),
    colour.neq(Colour.cast('red')),
    thing.eq(thing),
  );
  solver.add(ctx.ForAll([Int.const('y')], ctx.Exists([Bool.const('y')], Bool.const('y').or(Int.const('y').gt(x)))));
  const copy = readBack(solver);
  expect([
    await byExecutable(solver.toSmtlib2()),
    await copy.check(),
    copy.model().value(copy.ctx.Int.const('x')),
  ]).toEqual(['sat', 'sat', 6n]);
  expect(await readBack(solver, 'Solver', copy.ctx).check()).toBe('sat');
  expect(await readBack(solver, 'Solver', ctx).check()).toBe('sat');
  solver.push();
  solver.addAndTrack(x.gt(6), 'too|big');
  const refuted = readBack(solver);
  expect([await byExecutable(solver.toSmtlib2()), await refuted.check(), refuted.unsatCore().get(0).name()]).toEqual([
    'unsat',
    'unsat',
    'too|big',
  ]);
});

test('an optimizer keeps its objectives', async () => {
  const optimize = new ctx.Optimize();
  optimize.add(x.lt(10));
  optimize.addSoft(x.lt(5), '1/3', 'a|group');
  optimize.maximize(x);
  for (const weight of [100, -2, 0.25]) optimize.addSoft(x.lt(weight), weight);
  optimize.set('priority', 'box');
  const copy = readBack(optimize, 'Optimize');
  expect([await copy.check(), `${copy.objective(0).constraints[0].weight}`, copy.objective(1).value().value]).toEqual([
    'sat',
    '1/3',
    9n,
  ]);
  expect(`${copy.objective(2).constraints.map(({ weight }) => weight)}`).toBe('100,-2,1/4');
  expect(await byExecutable(optimize.toSmtlib2())).toBe('sat');
});

test('what only text can state reads back too', async () => {
  const solver = new ctx.Solver();
  solver.fromString(`(declare-const a (_ FiniteField 7)) (declare-const s String)
    (assert (= (ff.add a a) (as ff1 (_ FiniteField 7)))) (assert (= s (str.power "ab" 3)))`);
  const copy = readBack(solver);
  expect([await copy.check(), copy.model().toJSON()]).toEqual(['sat', { a: 4, s: 'ababab' }]);
});

test('real numbers that are no fractions read back', () => {
  const [formula] = ctx.parseSmtlib2String('(assert (> pi (root-obj (+ (^ x 2) (- 2)) 2)))');
  expect(ctx.serialize(ctx.deserialize(ctx.serialize(formula)))).toContain('(> pi (root-obj (+ (^ x 2) (- 2)) 2))');
});

test('shared subterms are written once', () => {
  let doubled: any = x;
  for (let level = 0; level < 200; level++) doubled = doubled.add(doubled);
  const text = ctx.serialize(doubled);
  expect([text.length < 20_000, ctx.deserialize(text).eqIdentity(doubled)]).toEqual([true, true]);
});
