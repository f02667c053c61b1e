/** Small problems where operators meet: each engine gives Z3's answer, and a model that Z3 accepts. */
import { describe, expect, test } from 'vitest';
import { type BackendName, createContext, type LibraryName } from 'z3-native';
import { librariesWith } from '../../support/backends';
import { declarations, engines } from './table';

const { all, numbers, floats, cvc5 } = engines;
const quantifiers = librariesWith('quantifiers');

const constants = (sort: string, names: string) =>
  names
    .split(' ')
    .map((name) => `(declare-const ${name} ${sort})`)
    .join('');

const prelude = `${declarations} (declare-sort U 0)
  (define-sort V () (_ BitVec 2)) (define-sort W () (_ BitVec 8)) (define-sort F () (_ FloatingPoint 8 24))
  (define-sort VW () (Array V W)) (define-sort WW () (Array W W)) (define-sort II () (Array Int Int))
  (define-sort BB () (Array Bool Bool)) (define-sort WB () (Array W Bool)) (define-sort Grid () (Array W V W))
  (declare-datatype Box ((box (content II))))
  ${constants('Bool', 'p q')} ${constants('V', 'v0 v1 v2 v3')} ${constants('W', 'w0 w1 w2')} ${constants('Int', 'i j k')}
  ${constants('F', 'x y')} ${constants('VW', 'vw')} ${constants('WW', 'ww ww1')} ${constants('II', 'ii ii1')} ${constants('U', 'u')}
  ${constants('BB', 'b0 b1 b2 b3 b4')} ${constants('WB', 's t')} ${constants('Grid', 'grid grid1')} ${constants('Stack', 'd e')}
  ${constants('Box', 'box0 box1')} ${constants('RoundingMode', 'm0 m1 m2 m3 m4 m5')} ${constants('Real', 'r')}
  (declare-fun ofBB (BB) W) (declare-fun ofWW (WW) W) (declare-fun f (W) W)
  (declare-const byFloat (Array F W)) (declare-const byMode (Array RoundingMode W))
  (declare-const marked (Array U Bool)) (declare-const pair (Array Bool U))
  (declare-const nested (Array W WW)) (declare-const byArray (Array BB Int)) (declare-const plane (Array Int Int Int))
  (define-fun plus () F (_ +zero 8 24)) (define-fun minus () F (_ -zero 8 24)) (define-fun nan () F (_ NaN 8 24))`;

const K = (sort: string, value: string) => `((as const ${sort}) ${value})`;
const stored = (array: string, value: string, indices: string) =>
  indices.split(' ').reduce((rest, index) => `(store ${rest} ${index} ${value})`, array);
const [blank, full] = [K('VW', '#x00'), K('VW', '#xff')];

const problems: [engines: LibraryName[], answer: 'sat' | 'unsat', formula: string][] = [
  // Finite index sorts
  [all, 'sat', `(= ${stored(blank, '#xff', '#b00 #b01 #b10 #b11')} ${full})`],
  [all, 'unsat', `(distinct ${stored(blank, '#xff', '#b00 #b01 #b10 #b11')} ${full})`],
  [all, 'sat', `(= ${stored(blank, '#xff', 'v0 v1 v2 v3')} ${full})`],
  [all, 'unsat', `(= ${stored(blank, '#xff', 'v0 v1 v2')} ${full})`],
  [all, 'unsat', `(and (distinct v0 v1 v2 v3) (distinct ${stored('vw', 'w0', 'v0 v1 v2 v3')} ${K('VW', 'w0')}))`],
  [all, 'sat', `(and (= b0 ${K('BB', 'p')}) (= b1 ${K('BB', 'q')}) (distinct b0 b1 b2 b3))`],
  [all, 'sat', '(distinct b0 b1 b2 b3)'],
  [all, 'unsat', '(distinct b0 b1 b2 b3 b4)'],
  [all, 'sat', '(distinct (ofBB b0) (ofBB b1) (ofBB b2) (ofBB b3))'],
  [all, 'unsat', '(distinct (ofBB b0) (ofBB b1) (ofBB b2) (ofBB b3) (ofBB b4))'],
  [
    all,
    'unsat',
    '(and (= (select b0 true) (select b1 true)) (= (select b0 false) (select b1 false)) (distinct (ofBB b0) (ofBB b1)))',
  ],
  [
    numbers,
    'sat',
    `(= ${stored(K('(Array Colour Int)', '0'), '1', 'red green blue')} ${K('(Array Colour Int)', '1')})`,
  ],
  [numbers, 'unsat', `(= ${stored(K('(Array Colour Int)', '0'), '1', 'red green')} ${K('(Array Colour Int)', '1')})`],
  [['yices'], 'sat', '(distinct (select byArray b0) (select byArray b1) (select byArray b2) (select byArray b3))'],
  [numbers, 'sat', '(select marked (select (store pair p (select pair true)) true))'],
  // Constant arrays
  [all, 'sat', `(and (= ww ${K('WW', 'w0')}) (= (select ww w1) #x07))`],
  [all, 'unsat', `(and (= ${K('WW', 'w0')} ${K('WW', 'w1')}) (distinct w0 w1))`],
  [all, 'sat', `(and (= ww1 (store ${K('WW', '#x01')} w0 #x02)) (distinct ww ww1 ${K('WW', '#x01')}))`],
  [all, 'sat', `(and (= (ite p ww ww1) ${K('WW', 'w2')}) (distinct (ofWW ww) (ofWW ww1) (ofWW ${K('WW', '#x00')})))`],
  [all, 'unsat', `(distinct (select (store ${K('WW', 'w0')} w1 w0) w2) w0)`],
  [numbers, 'unsat', `(= ${K('II', '4')} (store (store ${K('II', '9')} i j) 0 k))`],
  [numbers, 'sat', `(and (= ${K('II', 'k')} (store ii i j)) (> (select ii i) k 3))`],
  [numbers, 'unsat', `(= ${K('(Array U Int)', '0')} (store ${K('(Array U Int)', '1')} u 1))`],
  [
    ['yices', 'cvc5'],
    'sat',
    `(and (= (content box0) ${K('II', 'i')}) (distinct box0 box1) (= (select (content box1) 3) i))`,
  ],
  [all, 'sat', `(and (= nested ${K('(Array W WW)', K('WW', 'w0'))}) (= (select (select nested w1) w2) #x05))`],
  [all, 'unsat', `(= (store nested w0 ${K('WW', '#x01')}) ${K('(Array W WW)', K('WW', '#x02'))})`],
  // Several indices
  [
    all,
    'sat',
    '(and (= (select grid w0 v0) #x01) (= (select grid w0 v1) #x02) (= grid1 (store grid w1 v0 #x03)) (distinct w0 w1))',
  ],
  [all, 'unsat', '(distinct (select (store grid w0 v0 w1) w0 v0) w1)'],
  [
    all,
    'sat',
    `(and (= grid (store ${K('Grid', 'w2')} w0 v0 #x09)) (distinct grid grid1) (= (select grid w1 v1) #x08))`,
  ],
  [numbers, 'sat', '(< (select plane i j) (select plane j i) (select plane i i))'],
  // Lambdas, maps and sets
  [all, 'sat', '(= (select (store (lambda ((n W)) (bvmul n w0)) w1 #x00) #x03) #x01)'],
  [numbers, 'sat', '(= (select (lambda ((n Int)) (div i n)) 0) (+ 1 (select (lambda ((n Int)) (* n j)) 2)))'],
  [all, 'sat', '(= vw (lambda ((n V)) (concat #b000001 n)))'],
  [all, 'sat', '(and (= ww ((_ map f) ww1)) (= (select ww w0) #x01) (= (select ww w1) #x02))'],
  [
    all,
    'unsat',
    '(and (= ww ((_ map f) ww1)) (= (select ww1 w0) (select ww1 w1)) (distinct (select ww w0) (select ww w1)))',
  ],
  [all, 'sat', '(= (select (_ as-array f) w0) (bvnot (f w1)))'],
  [all, 'unsat', '(not (subset (intersection s t) (union s t)))'],
  [all, 'sat', '(and (subset s t) (distinct s t) (select (setminus (complement s) t) w0) (select s w1))'],
  [all, 'unsat', '(= s (complement s))'],
  // Open cases are functions of their arguments, each of its own
  [numbers, 'unsat', '(and (= i j) (= k 0) (distinct (div i k) (div j 0)))'],
  [numbers, 'sat', '(distinct (div i 0) (mod i 0) (div j 0) (to_int (/ r 0.0)) i)'],
  [
    floats,
    'sat',
    '(and (= x plus) (= y minus) (= (fp.min x y) (fp.max x y) minus) (= (fp.min y x) (fp.max y x) plus))',
  ],
  [floats, 'unsat', '(and (= x plus) (= y minus) (distinct (fp.min x y) (fp.min plus minus)))'],
  [
    floats,
    'sat',
    '(and (fp.isInfinite x) (distinct ((_ fp.to_ubv 8) RTZ x) ((_ fp.to_sbv 8) RTZ x) ((_ fp.to_ubv 8) RNE x) ((_ fp.to_ubv 8) RTZ (fp.neg x))))',
  ],
  [floats, 'unsat', '(and (fp.isNaN x) (fp.isNaN y) (distinct ((_ fp.to_ubv 8) RTZ x) ((_ fp.to_ubv 8) RTZ y)))'],
  [floats, 'unsat', '(and (fp.isNaN x) (distinct (fp.to_ieee_bv x) (fp.to_ieee_bv nan)))'],
  [floats, 'sat', '(= (fp.to_ieee_bv x) #xffc01234)'],
  [
    ['mathsat', 'cvc5'],
    'sat',
    '(and (fp.isInfinite x) (= (fp.to_real x) 3.0) (= (fp.to_real (fp.neg x)) 4.0) (= (fp.to_real nan) r))',
  ],
  [['yices', 'cvc5'], 'sat', '(and (< 3.0 r 9.0) (= (^ (^ r 0.5) 0.5) 1.5))'],
  [['yices', 'cvc5'], 'unsat', '(and (= r 16.0) (distinct (^ (^ r 0.5) 0.5) 2.0))'],
  [floats, 'sat', '(distinct m0 m1 m2 m3 m4)'],
  [floats, 'unsat', '(distinct m0 m1 m2 m3 m4 m5)'],
  [
    floats,
    'sat',
    '(distinct (select (store ((as const (Array F W)) w0) plus w1) (fp #b0 #x00 (concat #b000000000000000 w2))) w1)',
  ],
  [floats, 'sat', '(distinct (select byFloat (fp.abs x)) (select byFloat plus) (select byFloat (fp.neg y)))'],
  [floats, 'sat', '(distinct (select byMode m0) (select byMode m1) (select byMode RNA) (select byMode RTZ))'],
  [cvc5, 'sat', '(and (= d empty) (= (top d) 4) (= (top (below d)) 5) (distinct (below (below d)) e))'],
  [cvc5, 'unsat', '(and (= d empty) (distinct (top d) (top empty)))'],
  // Under quantifiers
  [quantifiers, 'sat', '(forall ((z F)) (=> (= z plus) (= (fp.min z minus) (fp.max z minus) minus)))'],
  [
    quantifiers,
    'sat',
    '(and (= (fp.min plus minus) minus) (forall ((z F)) (=> (fp.gt z plus) (= (fp.min z plus) plus))))',
  ],
  [
    quantifiers,
    'sat',
    '(and (= ((_ fp.to_ubv 8) RTZ nan) #x07) (exists ((z F)) (and (fp.eq z plus) (= ((_ fp.to_ubv 8) RTZ z) #x00))))',
  ],
  [
    quantifiers,
    'sat',
    '(forall ((n W)) (exists ((n W) (m W)) (and (distinct n m) (= (select (lambda ((l W)) (bvadd l m)) n) w0))))',
  ],
  [quantifiers, 'unsat', `(and (= ww ${K('WW', 'w0')}) (exists ((n W)) (distinct (select ww n) w0)))`],
  [quantifiers, 'unsat', '(and (= ww (lambda ((n W)) (bvnot n))) (= (select ww w0) w0))'],
  [quantifiers, 'sat', `(and (= ${stored(blank, '#xff', 'v0 v1 v2 v3')} ${full}) (forall ((n W)) (bvule n w0)))`],
  [
    quantifiers,
    'sat',
    `(and (= ${stored(blank, '#xff', '#b00 #b01 #b10 #b11')} ${full}) (forall ((n W)) (bvule n w0)))`,
  ],
  [
    quantifiers,
    'unsat',
    `(and (= (store vw v0 #xff) ${full}) (= (store vw v1 #x00) ${blank}) (forall ((n W)) (bvule n w0)))`,
  ],
  [quantifiers, 'unsat', `(and (= vw ${full}) (= vw ${blank}) (forall ((n W)) (bvule n w0)))`],
  [quantifiers, 'sat', '(and (distinct (select grid w1 v0) (select grid w1 v1)) (forall ((n W)) (bvule n w0)))'],
  [cvc5, 'sat', '(forall ((z Stack)) (=> ((_ is empty) z) (= (top z) 3)))'],
  [cvc5, 'unsat', '(not (forall ((z Real) (n Real)) (>= (+ (* z z) (* n n)) (* 2.0 z n))))'],
  [cvc5, 'sat', '(forall ((n Int)) (=> (= n 5) (= (div n 0) 3)))'],
];

async function solve(backend: BackendName, formula: string): Promise<string> {
  using solver = new ctx.Solver({ backend });
  solver.fromString(`${prelude} (assert ${formula})`);
  const answer = await solver.check({ timeout: 20_000 });
  if (answer !== 'sat' || backend === 'z3' || /forall|exists/.test(formula)) return answer;
  // Z3's evaluator does not compare every two arrays, but its solver does.
  const value = solver.model().eval(solver.assertions().get(0), true);
  return ctx.isTrue(value) || (await ctx.prove(value)).status === 'valid' ? answer : `a wrong model: ${solver.model()}`;
}

const ctx = createContext();

describe.each(problems.map(([on, answer, formula]) => [formula, answer, on] as const))(
  '%s is %s',
  (formula, answer, on) => {
    test('unless Z3 says otherwise', async () => {
      expect(await solve('z3', formula)).toMatch(new RegExp(`^(${answer}|unknown)$`));
    });
    test.each(on)('on %s', async (backend) => {
      expect(await solve(backend, formula)).toBe(answer);
    });
  },
);

test.each(floats)('%s can write an array at every rounding mode, which Z3 takes for endless', async (backend) => {
  const all = (value: string) => K('(Array RoundingMode W)', value);
  using solver = new ctx.Solver({ backend });
  solver.fromString(`${prelude} (assert (= ${stored(all('#x00'), '#x01', 'm0 m1 m2 m3 m4')} ${all('#x01')}))`);
  expect(await solver.check()).toBe('sat');
});
