import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createContext, init, UnsupportedError } from 'z3-native';
import { root } from '../../scripts/lib/project';
import { z3Release } from '../../scripts/lib/z3-release';
import { runCommand, scratchFolder } from '../support/helpers';

const { Z3 } = await init();
const folder = scratchFolder();

function readBack(original, context, type = 'Solver') {
  const copy = new context[type]();
  copy.fromString(original.toSmtlib2());
  return copy;
}

async function byExecutable(script: string) {
  writeFileSync(join(folder, 'export.smt2'), script);
  return (await runCommand(z3Release().executable, [join(folder, 'export.smt2')])).stdout.trim();
}

const nasty =
  `a a!1 a!2 _a!1 is-a is_a k!5 5 #5 %#5 $1 $2 arg0 goal term v0 true false and = ite select const as _ ! let par
  is assert exit List Int Bool Array nil head sin pi bv1 a|b a\\b :named :weight -1 1.5 @a " ; é`
    .split(/\s+/)
    .concat('a b', 'a\nb', 'the result', 'operand 0', 'a!read');

/** The same problem in any context, with a name in every position. */
function build(ctx, [sort, data, leaf, node, field, next, constant, f, recursive, bound, label, ...groups]: string[]) {
  const [int, U] = [ctx.Int.sort(), ctx.Sort.declare(sort)];
  const draft = ctx.Datatype(data);
  const D = draft
    .declare(leaf)
    .declare(`${node}${node === leaf ? '2' : ''}`, [field, U], [`${next}${next === field ? '2' : ''}`, draft])
    .create();
  const [end, make, first, rest] = [
    D.constructorDecl(0).call(),
    D.constructorDecl(1),
    D.accessor(1, 0),
    D.accessor(1, 1),
  ];
  const [u, d, n, v] = [...[U, D, int].map((each) => ctx.Const(constant, each)), ctx.Const(bound, D)];
  const size = ctx.RecFunc.declare(recursive, D, int);
  ctx.RecFunc.addDefinition(size, [v], ctx.If(D.recognizer(0).call(v), 0, size.call(rest.call(v)).add(1)));
  const g = ctx.Function.declare(f, D, int);
  const sum = g.call(d).add(n);
  const formulas = [
    d.eq(make.call(u, make.call(first.call(d), end))),
    n.eq(size.call(d)),
    sum.gt(4).and(sum.lt(6)),
    ctx.Array.K(D, u).store(end, u).select(d).eq(first.call(d)),
    ctx.Seq.unit(d).concat(ctx.Seq.empty(D)).length().eq(1),
    ctx.updateField(d, rest, end).neq(d),
  ];
  const quantified = ctx.Exists([ctx.Const(bound, U)], make.call(ctx.Const(bound, U), end).eq(rest.call(d)));
  return { formulas, quantified, label: ctx.Bool.const(label), groups, n };
}

const names = fc.array(fc.constantFrom(...nasty), { minLength: 13, maxLength: 13 });
const same = (these, those) => those.map((term, i) => [...these][i].eqIdentity(term));

describe('with awkward names in every position', () => {
  test('terms read back as themselves, in a context that has seen many such names', () => {
    const ctx = createContext();
    fc.assert(
      fc.property(names, (given) => {
        const { formulas } = build(ctx, given);
        const all = ctx.And(formulas);
        expect(ctx.deserialize(ctx.serialize(all)).eqIdentity(all), ctx.serialize(all)).toBe(true);
      }),
      { numRuns: 100 },
    );
  });

  test('a problem reads back in a new context as its translation, and z3 takes it', async () => {
    await fc.assert(
      fc.asyncProperty(names, async (given) => {
        using from = createContext();
        using to = createContext();
        const { formulas, quantified, label, groups, n } = build(from, given);
        const optimize = new from.Optimize();
        optimize.add(...formulas);
        optimize.addAndTrack(n.gt(0), label);
        const ids = [...new Set([...groups, 5])];
        for (const id of ids) optimize.addSoft(n.gt(2), '1/3', id);
        const copy = readBack(optimize, to, 'Optimize');
        const translated = [...optimize.assertions()].map((term) => term.translate(to));
        expect(same(copy.assertions(), translated), optimize.toSmtlib2()).not.toContain(false);
        expect(ids.map((id) => copy.addSoft(true, 1, id))).toEqual(ids.map((_, i) => i));

        const solver = new from.Solver();
        solver.add(...formulas, quantified);
        solver.addAndTrack(n.gt(0), label);
        const read = readBack(solver, to);
        expect([await read.check(), read.model().value(n.translate(to))]).toEqual(['sat', 2n]);
        expect(await byExecutable(solver.toSmtlib2())).toBe('sat');
      }),
      { numRuns: 15 },
    );
  });
});

test('every name that the loaded Z3 has built in is changed on the way out', () => {
  // Its names are among the library's strings, of which the linker may have stored one at the end of another.
  const strings =
    readFileSync(z3Release().library, 'latin1').match(/(?<![\w.])[\w~!@$%^&*+=<>.?/|-]{1,30}(?=\0)/g) ?? [];
  const endings = new Set(strings.flatMap((word) => Array.from(word, (_, i) => word.slice(i))));
  const candidates = [...endings].filter(
    (word) => /^[^|\d.]/.test(word) && !/\||^(include|set-option|infer|_)$/.test(word),
  );
  const context = Z3.mk_context(Z3.mk_config());
  const knownAmong = (probe: (word: string) => string, unknown: RegExp) => {
    Z3.parse_smtlib2_string(context, `\n${candidates.map(probe).join('\n')}`, [], [], [], []);
    const message = Z3.get_error_msg(context, Z3.get_error_code(context));
    const lines = new Set(Array.from(message.matchAll(unknown), ([, line]) => Number(line) - 2));
    return candidates.filter((_, i) => !lines.has(i));
  };
  const functions = knownAmong(
    (word) => (/^set\./.test(word) ? '' : `(assert (_ as-array |${word}|))`),
    /line (\d+) column \d+: [^\n]*unknown function/g,
  );
  const sorts = knownAmong(
    (word) => (/^set\./.test(word) ? '(assert (as a none))' : `(assert (as a |${word}|))`),
    /line (\d+) column \d+: [^\n]*unknown sort/g,
  );
  Z3.del_context(context);
  expect(functions).toEqual(expect.arrayContaining(['+', 'select', 'str.len', 'bvadd']));
  expect(sorts).toEqual(expect.arrayContaining(['Int', 'RegLan']));
  const ctx = createContext();
  const isKept = (term, command: string) => ctx.serialize(term).includes(command);
  expect(functions.filter((name) => isKept(ctx.Int.const(name), `(declare-fun ${name} `))).toEqual([]);
  expect(sorts.filter((name) => isKept(ctx.Const('x', ctx.Sort.declare(name)), `(declare-sort ${name} `))).toEqual([]);
});

test.each<[string, (ctx, f, g, n, m) => any[]]>([
  [
    'a base case that is a value',
    (ctx, f, _, n) => [ctx.If(n.eq(0), -1, ctx.If(n.eq(1), 5, f.call(n.sub(2), 0).add(2))), n],
  ],
  [
    'mutual calls',
    (ctx, f, g, n, m) => [
      ctx.If(n.le(0), m, g.call(n.sub(1), m.add(1))),
      ctx.If(n.le(0), m.neg(), f.call(n.sub(1), m)),
    ],
  ],
  [
    'many nested cases',
    (ctx, f, _, n, m) => [[6, 5, 4, 3, 2, 1].reduce((rest, k) => ctx.If(n.eq(k), f.call(k - 1, m).add(k), rest), m), m],
  ],
  ['a binder', (ctx, f, _, n, m) => [ctx.If(ctx.Exists([m], m.add(m).eq(n)), m, f.call(n.sub(1), m.add(3))), n]],
])('a recursive function with %s is exported whole', async (_, bodies) => {
  const [ctx, other] = [createContext(), createContext()];
  const [n, m, result] = ctx.Int.consts('n m result');
  const [f, g]: any[] = ['f', 'g'].map((name) => ctx.RecFunc.declare(name, n.sort, n.sort, n.sort));
  for (const [i, body] of bodies(ctx, f, g, n, m).entries()) ctx.RecFunc.addDefinition([f, g][i], [n, m], body);
  const seven: any = (ctx.RecFunc.declare as any)('seven', n.sort);
  ctx.RecFunc.addDefinition(seven, [], 7);
  const formula = result.eq(f.call(5, seven.call()));
  expect(ctx.deserialize(ctx.serialize(formula)).eqIdentity(formula)).toBe(true);
  const copy = other.deserialize(ctx.serialize(formula));
  // Translation refuses a function that the target has with another definition.
  expect(copy.eqIdentity(formula.translate(other))).toBe(true);
});

test('a recursive function that was made at the low level is exported whole', async () => {
  const ctx = createContext();
  const [n, m] = ctx.Int.consts('n m');
  const handle = Z3.mk_rec_func_decl(ctx.ptr, Z3.mk_string_symbol(ctx.ptr, 'f'), [n.sort.ptr, n.sort.ptr], n.sort.ptr);
  const call = (...args) =>
    new ctx.AstVector(
      vectorWith(
        ctx,
        Z3.mk_app(
          ctx.ptr,
          handle,
          args.map(({ ptr }) => ptr),
        ),
      ),
    ).get(0) as any;
  const body = ctx.If(n.eq(0).and(m.eq(1)), 40, call(n.sub(1), m).add(m));
  Z3.add_rec_def(ctx.ptr, handle, [n.ptr, m.ptr], body.ptr);
  const other = createContext();
  const claim: any = other.deserialize(ctx.serialize(call(ctx.Int.val(2), ctx.Int.val(1)).eq(42)));
  expect((await other.prove(claim)).status).toBe('valid');
});

function vectorWith(ctx, handle) {
  const vector = Z3.mk_ast_vector(ctx.ptr);
  Z3.ast_vector_push(ctx.ptr, vector, handle);
  return vector;
}

describe('symbols that print alike stay apart', () => {
  const ctx = createContext();
  const wrap = (handle) => new ctx.AstVector(vectorWith(ctx, handle)).get(0) as any;

  async function expectApart(a, b) {
    const formula = a.neq(b);
    expect(ctx.deserialize(ctx.serialize(formula)).eqIdentity(formula)).toBe(true);
    const other = createContext();
    const [once, again] = [0, 1].map(() => other.deserialize(ctx.serialize(formula)));
    const alone = other.deserialize(ctx.serialize(a));
    expect([once.eqIdentity(again), once.arg(0).eqIdentity(alone), once.arg(1).eqIdentity(alone)]).toEqual([
      true,
      true,
      false,
    ]);
  }

  test('a numbered one and its print', () => {
    const numbered = wrap(Z3.mk_const(ctx.ptr, Z3.mk_int_symbol(ctx.ptr, 5), ctx.Int.sort().ptr));
    return expectApart(numbered, ctx.Int.const('k!5'));
  });

  test('a Skolem constant and a constant of its name', async () => {
    const x = ctx.Int.const('x');
    const goal = Z3.mk_goal(ctx.ptr, true, false, false);
    Z3.goal_assert(ctx.ptr, goal, ctx.Exists([x], x.gt(0)).ptr);
    const result = await Z3.tactic_apply(ctx.ptr, Z3.mk_tactic(ctx.ptr, 'snf'), goal);
    const skolem = wrap(Z3.goal_formula(ctx.ptr, Z3.apply_result_get_subgoal(ctx.ptr, result, 0), 0)).arg(0);
    await expectApart(skolem, ctx.Int.const(skolem.name()));
  });

  test('a function that awaits its definition and an unknown one', () => {
    const int = ctx.Int.sort();
    return expectApart(ctx.RecFunc.declare('later', int, int).call(0), ctx.Function.declare('later', int, int).call(0));
  });

  test('instances of a sort with parameters', () => {
    const [formula] = ctx.parseSmtlib2String(`(declare-sort Box 1) (declare-fun f ((Box Int) (List Int)) (Box Bool))
      (declare-const a (Box Int)) (declare-const b (Box Bool)) (assert (= b (f a (insert 1 (as nil (List Int))))))`);
    expect(ctx.deserialize(ctx.serialize(formula)).eqIdentity(formula)).toBe(true);
    const copy = createContext().deserialize(ctx.serialize(formula));
    expect(copy.arg(0).sort).not.toBe(copy.arg(1).arg(0).sort);
  });
});

test("a fresh constant comes back as itself, and another process's is none of ours", async () => {
  const program = `const ctx = require(${JSON.stringify(root)}).createContext();
    const made = Array.from({ length: 2000 }, () => ctx.Int.fresh());
    console.log(JSON.stringify([made, made.toReversed()].map((all) => ctx.serialize(ctx.Distinct(...all)))))`;
  const ctx = createContext();
  const ours = ctx.Int.fresh();
  expect(createContext().deserialize(ctx.serialize(ours)).decl().name()).toBe(ours.name());
  const texts: string[] = [];
  for (const _ of [0, 1]) texts.push(...JSON.parse((await runCommand(process.execPath, ['-e', program])).stdout));
  const [first, reversed, second] = texts.map((text) => ctx.deserialize(text).children());
  expect(same(reversed.toReversed(), first)).not.toContain(false);
  expect(new Set([ours, ...first, ...second, ctx.Int.fresh()].map(({ ptr }) => ptr)).size).toBe(4002);
  expect(ctx.deserialize(ctx.serialize(second[0])).eqIdentity(second[0])).toBe(true);
});

test('an option stays a value, or is refused', async () => {
  const ctx = createContext();
  const exported = (name: string, value) => {
    const solver = new ctx.Solver();
    solver.set(name, value);
    return solver;
  };
  for (const [name, value] of [
    ['logic', 'a) (assert false'],
    ['logic', '1st'],
    ['restart_factor', 1e-7],
  ] as const) {
    const solver = exported(name, value);
    expect(readBack(solver, ctx).toSmtlib2()).toBe(solver.toSmtlib2());
    expect(await byExecutable(solver.toSmtlib2())).toBe('sat');
  }
  const written = [1e-7, 0.5, 12.25, 3, 2e21].map(
    (value) => /factor (.*)\)/.exec(exported('restart_factor', value).toSmtlib2())?.[1],
  );
  expect(written).toEqual(['0.0000001', '0.5', '12.25', '3.0', `2${'0'.repeat(21)}.0`]);
  for (const value of ['a| (assert false) |', 'a\\', '"a"'])
    expect(() => exported('logic', value).toSmtlib2()).toThrow(UnsupportedError);
});

test('what exists only inside Z3 is refused', async () => {
  const ctx = createContext();
  const [a, b] = ctx.Consts('a b', ctx.Sort.declare('Thing'));
  const model: any = await ctx.solve(a.neq(b));
  expect(() => ctx.serialize(model.eval(a).neq(model.eval(b)))).toThrow(UnsupportedError);
});

test('a signed objective stays signed', async () => {
  const ctx = createContext();
  const x = ctx.BitVec.const('x', 8);
  const optimize = new ctx.Optimize();
  optimize.add(x.sge(-3), x.sle(9));
  optimize.maximize(x, { signed: true });
  const copy = readBack(optimize, ctx, 'Optimize');
  expect([await copy.check(), copy.objective(0).value().value]).toEqual(['sat', 9n]);
  expect(await byExecutable(`${optimize.toSmtlib2()} (get-value (x))`)).toBe('sat\n((x #x09))');
});

test('rules keep their names and functions', async () => {
  const [ctx, other] = [createContext(), createContext()];
  const [n, int] = [ctx.Int.const('n'), ctx.Int.sort()];
  const [reach, unused] = ['a|b', 'let'].map((name) => ctx.Function.declare(name, int, ctx.Bool.sort()));
  const seven: any = ctx.RecFunc.declare('seven', int, int);
  ctx.RecFunc.addDefinition(seven, [n], 7);
  const rules = new ctx.Fixedpoint();
  rules.registerRelation(reach, unused);
  rules.addRule(reach.call(seven.call(0)));
  const copy = readBack(rules, other, 'Fixedpoint');
  expect(copy.getRules().get(0).eqIdentity(rules.getRules().get(0).translate(other))).toBe(true);
  expect(copy.toSmtlib2()).toBe(rules.toSmtlib2());
});

test('later texts may use what an export declares, or declare it again', async () => {
  const ctx = createContext();
  const solver = new ctx.Solver();
  solver.add(ctx.Int.const('x').gt(ctx.Int.const('true')), ctx.Int.const('true').eq(3));
  for (const text of ['(assert (< x 4))', '(declare-const x Int) (assert (< x 4))']) {
    const copy = readBack(solver, ctx);
    copy.fromString(text);
    copy.fromString(solver.toSmtlib2());
    expect(await copy.check()).toBe('unsat');
  }
});

test('a script that the first release exported reads back whole', async () => {
  const ctx = createContext();
  const optimize = new ctx.Optimize();
  optimize.fromFile(join(root, 'test/smtlib/samples/first-release.smt2'));
  expect(await optimize.check()).toBe('sat');
  const Colour = ctx.EnumSort('Colour', ['red', 'green']);
  const [x, chosen] = [ctx.Int.const('a|b'), ctx.Int.const('true')];
  const colours = [ctx.Const('select', Colour), ctx.Function.declare('let', x.sort, Colour).call(x)];
  const terms = [x, chosen, ctx.Bool.const('a|b'), ...colours, ctx.String.const('100% naïve\\')];
  expect(optimize.model().value(terms)).toEqual([6n, 1n, true, 'green', 'green', 'é"']);
  expect(`${optimize.objective(0).constraints.map(({ weight }) => weight)}`).toBe('1/3,2/7,1/4');
  expect(optimize.objective(1).value().value).toBe(7n);
  expect([await optimize.check(chosen.le(0)), `${optimize.assertions()}`]).toEqual([
    'unsat',
    expect.stringContaining('is\\|positive'),
  ]);
});

test('no fresh constant gets a name that a text has had', () => {
  const ctx = createContext();
  const ahead = (count: number) =>
    ctx.Int.fresh()
      .name()
      .toString()
      .replace(/[1-9]\d*$/, (n) => `${Number(n) + count}`);
  for (const preamble of ['', '(declare-sort U 0)']) {
    const name = ahead(1);
    const [formula] = ctx.parseSmtlib2String(`${preamble} (declare-const ${name} Int) (assert (> ${name} 0))`);
    expect(ctx.Int.fresh().eqIdentity(formula.arg(0))).toBe(false);
  }
});
