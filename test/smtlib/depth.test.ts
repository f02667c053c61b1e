import { describe, expect, test } from 'vitest';
import { createContext, init, runScript } from 'z3-native';

const tooDeep = expect.objectContaining({ code: 'limit', message: expect.stringMatching(/sorts nested deeper/) });
const nest = (open: string, inner: string, depth: number) => open.repeat(depth) + inner + ')'.repeat(depth);
const chain = (depth: number, link: (i: number) => string) => Array.from({ length: depth }, (_, i) => link(i));
const use = (sort: string) => `(declare-const a ${sort}) (assert (= a a))`;
const first = '(define-sort S0 () Int)';

/** The commands of a script whose deepest sort has this depth. */
const routes: Record<string, (depth: number) => string[]> = {
  'a sort constructor': (depth) => ['(declare-sort Box 1)', use(nest('(Box ', 'Int', depth))],
  'a binder': (depth) => ['(declare-sort b 1)', `(assert (forall ((x ${nest('(b ', 'Int', depth)})) (= x x)))`],
  aliases: (depth) => [first, ...chain(depth, (i) => `(define-sort S${i + 1} () (Seq S${i}))`), use(`S${depth}`)],
  'aliases with parameters': (depth) => [
    '(define-sort D0 (T) (Array Int T))',
    ...chain(Math.floor(Math.log2(depth)), (i) => `(define-sort D${i + 1} (T) (D${i} (D${i} T)))`),
    use(`(D${Math.floor(Math.log2(depth))} ${nest('(D0 ', 'Int', depth - 2 ** Math.floor(Math.log2(depth)))})`),
  ],
  'a datatype with a parameter': (depth) => [
    '(declare-datatype Opt (par (T) ((no) (so (it T)))))',
    use(nest('(Opt ', 'Int', depth)),
  ],
  'a chain of datatypes': (depth) => [
    first,
    ...chain(depth, (i) => `(declare-datatype S${i + 1} ((c${i} (f${i} S${i}))))`),
    use(`S${depth}`),
  ],
  'a group of datatypes': (depth) => [
    first,
    `(declare-datatypes (${chain(depth, (i) => `(S${i + 1} 0)`).join('')}) (${chain(depth, (i) => `((c${i} (f${i} S${i})))`).join('')}))`,
    use(`S${depth}`),
  ],
};

describe.each(Object.entries(routes))('sorts nested through %s', async (_, commands) => {
  const { Z3 } = await init();

  test('are read up to the limit', () => {
    const solver = new (createContext().Solver)();
    solver.fromString(commands(1000).join('\n'));
    expect(solver.assertions().length()).toBe(1);
  });

  test('are refused past it', async () => {
    const { Solver, Fixedpoint, ptr } = createContext();
    const text = commands(1001).join('\n');
    expect(() => new Solver().fromString(text)).toThrow(tooDeep);
    expect(() => new Fixedpoint().fromString(text)).toThrow(tooDeep);
    expect(() => Z3.parse_smtlib2_string(ptr, text, [], [], [], [])).toThrow(tooDeep);
    const solver = new Solver();
    expect(() => commands(1001).map((command) => solver.fromString(command))).toThrow(tooDeep);
    expect((await runScript(text)).output).toMatch(/sorts nested deeper/);
  });
});

test.each<[string, (depth: number) => string]>([
  ['sequences', (depth) => nest('(seq.unit ', '0', depth)],
  ['lambdas', (depth) => nest('(lambda ((x Int)) ', '0', depth)],
  ['constructors', (depth) => nest('(so ', '0', depth)],
  ['lets', (depth) => `(let ((t 0)) ${nest('(let ((t (seq.unit (ite true t t)))) ', 't', depth)})`],
])('sorts that only %s imply have the same limit', async (_, term) => {
  const { Solver } = createContext();
  const text = (depth: number) =>
    `(declare-datatype Opt (par (T) ((so (it T))))) (assert (let ((term ${term(depth)})) (= term term)))`;
  new Solver().fromString(text(1000));
  expect(() => new Solver().fromString(text(1001))).toThrow(tooDeep);
  expect((await runScript(text(1001))).output).toMatch(/sorts nested deeper/);
});

test('a term may wrap and unwrap any number of times', () => {
  const text = `(assert (= 0 ${'(seq.len (seq.unit '.repeat(3000)}0${'))'.repeat(3000)}))`;
  expect(createContext().parseSmtlib2String(text).length()).toBe(1);
});

test('the API refuses datatypes past the limit, and a given sort counts in a text', () => {
  const ctx = createContext();
  let sort: any = ctx.Int.sort();
  for (let depth = 0; depth < 1000; depth++) sort = depth % 2 ? ctx.TupleSort(`T${depth}`, [sort]) : ctx.Seq.sort(sort);
  expect(() => ctx.TupleSort('Last', [sort])).toThrow(tooDeep);
  expect(() => ctx.Array.sort(ctx.Int.sort(), sort)).toThrow(tooDeep);
  expect(() => ctx.parseSmtlib2String(use('(Seq T999)'), { sorts: [sort] })).toThrow(tooDeep);
  const group = chain(1002, (i) => `G${i}`).map((name) => ctx.Datatype(name));
  for (const [i, draft] of group.entries())
    draft.declare('end').declare('on', ['next', group[i + 1] ?? ctx.Int.sort()]);
  expect(() => ctx.Datatype.createDatatypes(...group)).toThrow(tooDeep);
});
