import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { scratchFolder } from '../support/helpers';

const folder = scratchFolder();

type Context = ReturnType<typeof createContext<'main'>>;

function read(ctx: Context, ...texts: string[]) {
  const solver = new ctx.Solver();
  for (const text of texts) solver.fromString(text);
  return solver;
}

async function answerOf(ctx: Context, ...texts: string[]) {
  const solver = read(ctx, ...texts);
  return (await solver.check()) === 'sat' ? solver.model().value(ctx.Int.const('answer')) : 'none';
}

/** A context in which `f`, `k` and `state` are taken, and a test that they still mean what they did. */
function crowded() {
  const ctx = createContext();
  const [n, int] = [ctx.Int.const('n'), ctx.Int.sort()];
  const f: any = ctx.RecFunc.declare('f', int, int);
  ctx.RecFunc.addDefinition(f, [n], ctx.If(n.le(0), 1000, f.call(n.sub(1))));
  const k: any = (ctx.RecFunc.declare as any)('k', int);
  ctx.RecFunc.addDefinition(k, [], 2000);
  const state = ctx.EnumSort('state', ['idle']);
  const isIntact = async () =>
    (await ctx.prove(ctx.And(f.call(2).add(k.call()).eq(3000), ctx.Const('s', state).eq('idle')))).status === 'valid';
  return { ctx, isIntact };
}

const answer = (term: string) => `(declare-const answer Int) (assert (= answer ${term}))`;
const twice = '(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (+ 2 (f (- n 1)))))';
const onOff = '(declare-datatype state ((on) (off)))';

describe('a text means the same in a new context and in one that has its names', () => {
  test.each<[string, string[], bigint]>([
    [
      'an overloaded function',
      [`(declare-fun f (Bool) Int) ${twice} (assert (= (f true) 1))`, answer('(+ (f 3) (f true))')],
      7n,
    ],
    [
      'overloaded recursive functions',
      [`${twice} (define-fun-rec f ((b Bool)) Int (ite b (f 1) (f true))) ${answer('(f false)')}`],
      2n,
    ],
    ['a let', [`${twice} ${answer('(let ((f (f 2))) (+ f 1))')}`], 5n],
    ['a parameter', [`(define-fun-rec k ((k Int)) Int (+ k 1)) ${answer('(k 4)')}`], 5n],
    [
      'a name like the suffixed one',
      [`${twice} (declare-fun f!1 (Int) Int) (assert (= (f!1 1) 9)) ${answer('(+ (f 1) (f!1 1))')}`],
      11n,
    ],
    ['a field', [`(declare-datatype P ((p (f Int)))) ${twice} ${answer('(f (f (p 4)))')}`], 8n],
    ['a macro', ['(define-fun f ((n Int)) Int (* 3 n)) (define-const k Int 4)', answer('(f k)')], 12n],
    [
      'a macro under a binder',
      [
        `(define-fun f ((n Int)) Int (ite (exists ((m Int)) (= n (* 2 m))) 1 0)) (assert (forall ((j Int)) (= 1 (f (* 2 j))))) ${answer('(f 3)')}`,
      ],
      0n,
    ],
    ['a label', [`(assert (= (! 4 :named k) 4)) ${answer('1')}`], 1n],
    ['a function as an array', [`${twice} ${answer('(select (_ as-array f) 2)')}`], 4n],
    ['a mapped function', [twice, answer('(select ((_ map f) ((as const (Array Int Int)) 3)) 0)')], 6n],
    [
      'a mapped macro',
      ['(define-fun g ((n Int)) Int (+ n 1))', answer('(select ((_ map g) ((as const (Array Int Int)) 3)) 0)')],
      4n,
    ],
    [
      'a constant named like a datatype',
      [`${onOff} (declare-const state Int) (assert (= state 4)) ${answer('state')}`],
      4n,
    ],
    [
      'a datatype in every place of a sort',
      [
        onOff,
        `(define-sort Row () (Array state Int)) (declare-const row Row)
      (assert (forall ((state state)) (= (select row state) (ite (= state (as on state)) 1 2))))`,
        answer('(select row off)'),
      ],
      2n,
    ],
    [
      'a sort like the suffixed one',
      [`${onOff} (declare-sort state!1 0) (declare-const u state!1) ${answer('(ite (= on off) 0 1)')}`],
      1n,
    ],
    [
      'a datatype with parameters',
      [
        `(declare-datatype state (par (T) ((has (it T)) (more (rest (state T)))))) (declare-const s (state Int)) (assert (= s (has 6))) ${answer('(it s)')}`,
      ],
      6n,
    ],
    [
      'the old syntax',
      [`(declare-datatypes () ((state on (next (before state))))) ${answer('(ite (is-next (next on)) 1 0)')}`],
      1n,
    ],
    [
      'names that the logic leaves free',
      [
        `(set-logic QF_UFLIRA) (declare-sort String 0) (declare-fun sin (Real) Real) (assert (= (sin 0.0) 5.0))`,
        answer('(to_int (sin 0.0))'),
      ],
      5n,
    ],
  ])('%s', async (_, texts, expected) => {
    const { ctx, isIntact } = crowded();
    const answers = [];
    for (const context of [createContext(), ctx, ctx]) answers.push(await answerOf(context, ...texts));
    expect([...answers, await isIntact()]).toEqual([expected, expected, expected, true]);
  });
});

test('bound variables and constants keep the names of definitions that get a suffix', () => {
  const { ctx } = crowded();
  const text = `${twice} ${onOff} (declare-const state state) (assert (forall ((f Int)) (or (> f 0) (= state on))))`;
  expect(`${read(ctx, text).assertions().get(0)}`.replace(/\s+/g, ' ')).toBe(
    '(forall ((f Int)) (or (> f 0) (= state on)))',
  );
});

test("a macro that serves as a function is not another text's", async () => {
  const ctx = createContext();
  const text = (n: number) => `(define-fun g ((x Int)) Int ${n}) ${answer('(select (_ as-array g) 0)')}`;
  const solvers = [1, 2, 3].map((n) => read(ctx, text(n)));
  for (const solver of solvers) await solver.check();
  expect(solvers.map((solver) => solver.model().value(ctx.Int.const('answer')))).toEqual([1n, 2n, 3n]);
});

test('a recursive function may come after a macro of its name', async () => {
  const ctx = createContext();
  const macro = `(define-fun f ((n Int)) Int 7) ${answer('(f 1)')}`;
  const texts = [
    macro,
    `(set-logic QF_LIA) ${macro}`,
    twice + answer('(f 1)'),
    macro,
    `(set-logic QF_LIA) ${answer('0')}`,
  ];
  const answers = [];
  for (const text of [...texts, ...texts]) answers.push(await answerOf(ctx, text));
  expect(answers).toEqual([7n, 7n, 2n, 7n, 0n, 7n, 7n, 2n, 7n, 0n]);
});

test('errors in and after a definition keep their places', () => {
  const position = (text: string) => {
    try {
      read(createContext(), text);
    } catch (error) {
      return /line \d+ column \d+/.exec(`${error}`)?.[0];
    }
  };
  for (const rest of ['g ((n Int)) Int (+ n oops))', 'g ((n Int))\n Int\n  n) (assert oops)'])
    expect(position(`(define-fun-rec ${rest}`)).toBe(position(`(define-fun     ${rest}`) ?? 'an error');
  expect(() => read(createContext(), '(define-fun-rec g ((n Int)) Real n)')).toThrow(/sort mismatch/);
  expect(() => read(createContext(), '(define-funs-rec ((g () Int)) ())')).toThrow(/takes for each function/);
  expect(() => read(createContext(), `${onOff} ${onOff}`)).toThrow(/line 1 column 39: sort already defined/);
});

test('datatypes over different sorts of one name are different', () => {
  const ctx = createContext();
  const lookalikes = [ctx.EnumSort('Int', ['one']), ctx.Sort.declare('Int'), ctx.Int.sort()];
  const wraps = [(sort) => sort, (sort) => ctx.Array.sort(ctx.Bool.sort(), sort)];
  const fields = wraps.flatMap((wrap) => lookalikes.map(wrap));
  const boxes = () => fields.map((sort) => ctx.TupleSort('Box', [sort]));
  expect(boxes().map((box, i) => box.accessor(0, 0).range() === fields[i])).toEqual(Array(6).fill(true));
  expect(new Set([...boxes(), ...boxes()]).size).toBe(6);

  const sortIn = (field: string) =>
    read(ctx, `${field} (declare-datatype Cell ((cell (in U)))) (declare-const c Cell) (assert (= c c))`)
      .assertions()
      .get(0)
      .arg(0).sort;
  const cells = ['(declare-sort U 0)', '(declare-datatype U ((u)))', '(define-sort U () Int)'].map(sortIn);
  expect(new Set(cells).size).toBe(3);
  expect(ctx.Datatype('Cell').declare('cell', ['in', ctx.Int.sort()]).create()).toBe(cells[2]);
});

describe("a datatype named List is not Z3's own", () => {
  const builtIn = `(declare-const l (List Int)) (assert (= l (insert 4 (as nil (List Int))))) ${answer('(head l)')}`;
  test.each(['(declare-const answer Int) (assert (= answer 4))', builtIn])('beside %s', async (text) => {
    for (const isTextFirst of [true, false]) {
      const ctx = createContext();
      if (isTextFirst) await answerOf(ctx, text);
      const List = ctx.ListSort('List', ctx.Bool.sort());
      expect(await answerOf(ctx, text)).toBe(4n);
      const list = ctx.Const('list', List);
      const model: any = await ctx.solve(list.eq(List.member('cons').call(true, List.cast('nil'))));
      expect(model.value(list).fields.head).toBe(true);
    }
  });

  test('in a text', async () => {
    const own = `(declare-datatypes ((List 1)) ((par (T) ((end) (link (first T) (rest (List T)))))))
      (declare-const l (List Int)) (assert (= l (link 3 (as end (List Int)))))`;
    expect(await answerOf(createContext(), own, answer('(first l)'))).toBe(3n);
  });
});

test('functions over type variables may call recursive ones, and be called by them', async () => {
  const same = '(declare-type-var T) (define-fun same ((x T)) T x)';
  const calling = `(declare-type-var T) ${twice} (define-fun six ((x T)) Int (f 3)) ${answer('(six true)')}`;
  const called = `${same} (define-fun-rec g ((n Int)) Int (same n)) ${answer('(g 4)')}`;
  expect([await answerOf(createContext(), calling), await answerOf(createContext(), called)]).toEqual([6n, 4n]);
  expect(() => read(crowded().ctx, calling)).toThrow(/read the text into a new context/);
});

test("a constructor with parameters is never taken for another datatype's", async () => {
  const ctx = createContext();
  ctx.Datatype('Swapped').declare('pair', ['second', ctx.Int.sort()], ['first', ctx.Int.sort()]).create();
  const pair = '(declare-datatype Pair (par (A B) ((pair (first A) (second B)))))';
  const outcome = await answerOf(ctx, pair + answer('(first (pair 1 2))')).catch(({ code }) => code);
  expect([1n, 'unsupported']).toContain(outcome);
  expect(await answerOf(ctx, pair + answer('(first ((as pair (Pair Int Int)) 1 2))'))).toBe(1n);
});

test("an included file's definitions are the text's own", async () => {
  const { ctx, isIntact } = crowded();
  const file = join(folder, 'definitions.smt2');
  writeFileSync(
    file,
    `; shared\n${onOff}\n(define-fun f ((s state)) Int 3) (define-fun f ((n Int)) Int (f on)) (exit)`,
  );
  const optimize = new ctx.Optimize();
  optimize.fromString(`(include "${file}") ${answer('(f 0)')} (maximize answer)`, { trusted: true });
  expect([await optimize.check(), optimize.objective(0).value().value, await isIntact()]).toEqual(['sat', 3n, true]);
  expect(() => new ctx.Solver().fromString(`(include "${file}")\n(assert oops)`, { trusted: true })).toThrow(/line 2 /);
});

test('an unknown in the body of a recursive function counts in every lane', async () => {
  const ctx = createContext();
  const answers = new Set();
  // Each new definition opens a new lane.
  for (let i = 0; i < 40; i++) {
    const text = `(declare-const z Int) (declare-fun u (Int) Int) (define-fun-rec via ((n Int)) Int (+ z (u 0) ${i}))
      (declare-const any Int) (assert (= z 1)) (assert (= (u 0) 0)) (assert (= (via any) 0))`;
    answers.add(await read(ctx, text).check());
  }
  expect([...answers]).toEqual(['unsat']);
});
