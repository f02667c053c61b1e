/** Sorts whose size matters: uninterpreted ones, which may be finite, and small ones that Z3's evaluator takes to be endless. */
import { describe, expect, test } from 'vitest';
import { backends, createContext } from 'z3-native';

const having = (theory: string) =>
  backends()
    .filter(({ name, theories }) => name !== 'z3' && (theories as readonly string[]).includes(theory))
    .map(({ name }) => name);

const declarations = `
  (declare-sort U 0) (declare-sort V 0) (declare-datatype Box ((box (item U) (flag Bool))))
  (declare-const u U) (declare-const v U) (declare-const w U) (declare-const y V) (declare-fun f (U) U)
  (declare-const a (Array U Int)) (declare-const b Box)`;

/** That writing ones at the indices turns an array of zeros into one of ones. */
function cover(sort: string, ...indices: string[]): string {
  const filled = (value: number) => `((as const (Array ${sort} Int)) ${value})`;
  return `(= ${indices.reduce((array, index) => `(store ${array} ${index} 1)`, filled(0))} ${filled(1)})`;
}

function solverOf(backend: ReturnType<typeof having>[number], formulas: string[], before = declarations) {
  const solver = new (createContext().Solver)({ backend });
  solver.fromString(before + formulas.map((formula) => `(assert ${formula})`).join(''));
  return solver;
}

describe.each(having('uninterpretedSorts'))('uninterpreted sorts on %s', (backend) => {
  const cases: [string, string[], string][] = [
    ['one element', [cover('U', 'u')], 'sat'],
    ['two elements', [cover('U', 'u', 'v'), '(distinct u v)'], 'sat'],
    ['an element beyond the indices', [cover('U', 'u'), '(distinct v w)'], 'unsat'],
    ['a result beyond the indices', [cover('U', 'u', 'v'), '(distinct w (f w) (f (f w)))'], 'unsat'],
    ['a result among the indices', [cover('U', 'u', 'v'), '(distinct w (f w))'], 'sat'],
    ['no element', [cover('U')], 'unsat'],
    ['one sort of two', [cover('V', 'y'), '(distinct u v w)', '(= a ((as const (Array U Int)) 3))'], 'sat'],
    ['a fact of all sizes', ['(= a ((as const (Array U Int)) 3))', '(= (select a u) 4)'], 'unsat'],
  ];
  if (having('records').includes(backend))
    cases.push(
      ['records', [cover('Box', 'b', '(box u true)')], 'sat'],
      ['too few records', [cover('Box', 'b')], 'unsat'],
      ['too many elements for the records', [cover('Box', 'b', '(box u true)'), '(distinct v w)'], 'unsat'],
    );
  test.each(cases)('constant arrays: %s', async (_, formulas, answer) => {
    const solver = solverOf(backend, formulas);
    expect([await solver.check(), solver.checkSync()]).toEqual([answer, answer]);
  });

  test('a model has no more elements than the arrays allow', async () => {
    const solver = solverOf(backend, [cover('U', 'u', 'v'), '(distinct w (f w))']);
    await solver.check();
    const model = solver.model();
    expect(model.getSorts().map((sort) => model.sortUniverse(sort).length())).toEqual([2]);
  });

  test.each([true, false])('the elements of a model stay distinct values, with verify %s', async (verify) => {
    const ctx = createContext();
    const [u, v, w] = ctx.Consts('u v w', ctx.Sort.declare('U'));
    const first = new ctx.Solver({ backend, verify });
    first.add(ctx.Distinct(u, v, w));
    await first.check();
    const [a, b, c] = [u, v, w].map((term) => first.model().eval(term));
    expect(await first.check(a.eq(b))).toBe('unsat');
    expect(await first.check(u.eq(b), v.eq(a))).toBe('sat');
    expect([u, v].map((term) => `${first.model().eval(term)}`)).toEqual([`${b}`, `${a}`]);
    for (const element of [a, b, c]) {
      const next = new ctx.Solver({ backend, verify });
      next.add(u.eq(element), v.neq(u));
      expect(await next.check()).toBe('sat');
      const model = next.model();
      expect(model.value([u.eq(element), v.eq(element)])).toEqual([true, false]);
      expect([...model.sortUniverse(u.sort)].map(String).sort()).toEqual([`${element}`, `${model.eval(v)}`].sort());
    }
  });
});

test.each(having('floats'))('%s compares arrays at all five rounding modes', async (backend) => {
  const before = '(declare-const a (Array RoundingMode Bool)) (declare-const b (Array RoundingMode Bool))';
  const filled = (array: string) =>
    ['RNE', 'RNA', 'RTZ', 'RTP', 'RTN'].reduce((rest, mode) => `(store ${rest} ${mode} true)`, array);
  const all = (value: boolean) => `((as const (Array RoundingMode Bool)) ${value})`;
  const answers = [
    [`(= ${filled(all(false))} ${all(true)})`],
    [`(= ${filled('a')} ${filled('b')})`, '(distinct a b)'],
    [`(distinct ${filled(all(false))} ${all(true)})`],
  ].map((formulas) => solverOf(backend, formulas, before).checkSync());
  expect(answers).toEqual(['sat', 'sat', 'unsat']);
});

test.each(having('floats'))('%s leaves a rounding mode to spare if it can, so that Z3 accepts the model', (backend) => {
  const sort = '(Array RoundingMode (_ BitVec 2))';
  const before = [...'abcd'].map((name) => `(declare-const ${name} ${sort})`).join('');
  const writes = ['RNE', 'RNA', 'RTZ', 'RTP'].map(
    (mode, i) => `(= (store ${'abcd'[i]} ${mode} #b01) ((as const ${sort}) #b01))`,
  );
  const solver = solverOf(backend, [`(and (distinct a b c d) ${writes.join(' ')})`], before);
  expect(solver.checkSync()).toBe('sat');
  expect(solver.model().value(solver.assertions().get(0))).toBe(true);
});

test.each(having('finiteSets'))('%s counts the members of a set over a finite sort', async (backend) => {
  const ctx = createContext();
  const set = ctx.Const('set', ctx.FiniteSet.sort(ctx.BitVec.sort(2)));
  const solver = new ctx.Solver({ backend });
  expect([await solver.check(set.size().eq(5)), await solver.check(set.size().eq(4))]).toEqual(['unsat', 'sat']);
  expect(solver.model().value(set)).toEqual(new Set([0n, 1n, 2n, 3n]));
});

test.each(having('arrays'))('%s has a model for a function that returns arrays', async (backend) => {
  const before = `(declare-fun g ((_ BitVec 2)) (Array Bool Bool)) (declare-const i (_ BitVec 2))
    (declare-const a (Array Bool Bool)) (declare-const b (Array Bool Bool))`;
  const solver = solverOf(backend, ['(and (= (g #b01) a) (= (g i) b) (distinct a b))'], before);
  expect(await solver.check()).toBe('sat');
  expect(solver.model().value(solver.assertions().get(0))).toBe(true);
});
