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

test('sorts that only terms imply are refused past the limit', () => {
  const { Solver } = createContext();
  for (const open of ['(seq.unit ', '(lambda ((x Int)) ']) {
    const text = `(assert (let ((t ${nest(open, '0', 1500)})) (= t t)))`;
    expect(() => new Solver().fromString(text)).toThrow(tooDeep);
  }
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
