/** Every operator that another engine can take, and the values at which solvers tend to differ. */
import type { LibraryName } from 'z3-native';
import { librariesWith, libraryNames } from '../../support/backends';

const float = (bits: number) => `((_ to_fp 3 5) #x${bits.toString(16).padStart(2, '0')})`;

export const declarations = `
  (declare-datatype Colour ((red) (green) (blue)))
  (declare-datatype Point ((point (px Int) (seen Bool))))
  (declare-datatype Stack ((empty) (onto (top Int) (below Stack))))`;

/** By a letter: the sort and its edge values. */
export const sorts: Record<string, [sort: string, values: string[]]> = {
  B: ['Bool', ['true', 'false']],
  I: ['Int', ['0', '1', '(- 1)', '2', '(- 7)', '7', '18446744073709551617']],
  J: ['Int', ['0', '1', '(- 1)', '2', '(- 7)', '7', '40001']],
  i: ['Int', ['(- 1)', '0', '1', '2', '5']],
  R: ['Real', ['0.0', '1.0', '(- 1.0)', '(/ 9.0 4.0)', '(- (/ 1.0 8.0))', '2.0']],
  V: ['(_ BitVec 4)', ['#x0', '#x1', '#x3', '#x4', '#x7', '#x8', '#x9', '#xf']],
  v: ['(_ BitVec 1)', ['#b0', '#b1']],
  W: ['(_ BitVec 8)', ['#x00', '#x01', '#x0f', '#x10', '#x21', '#x70', '#x7f', '#x80', '#xf1', '#xff']],
  // Zeros, infinities, NaN, subnormals, ties, and the largest float, 15.5, which is no integer.
  F: [
    '(_ FloatingPoint 3 5)',
    [0, 0x80, 0x70, 0xf0, 0x7f, 1, 0x8f, 0x20, 0xa0, 0x2e, 0x30, 0x31, 0x38, 0xc4, 0x5e, 0x60, 0xe1, 0x6f, 0xef].map(
      float,
    ),
  ],
  f: ['(_ FloatingPoint 3 5)', [0, 0x80, 0x70, 0x7f, 1, 0x31, 0xb8, 0x6f].map(float)],
  g: ['(_ FloatingPoint 3 5)', [0x80, 1, 0x31, 0xb8, 0x70].map(float)],
  M: ['RoundingMode', ['RNE', 'RNA', 'RTP', 'RTN', 'RTZ']],
  S: ['String', ['""', '"a"', '"aba"', '"07"', '"\\u{2ffff}"']],
  Q: ['(Seq Int)', ['(as seq.empty (Seq Int))', '(seq.unit 4)', '(seq.++ (seq.unit 4) (seq.unit 5))']],
  C: ['Colour', ['red', 'blue']],
  P: ['Point', ['(point 0 true)', '(point 3 false)']],
  K: ['Stack', ['empty', '(onto 1 empty)']],
};

const numbers = librariesWith('integers', 'reals');
const floats = librariesWith('floats');
export const engines = {
  all: librariesWith('bitVectors'),
  numbers,
  floats,
  cvc5: ['cvc5'] as LibraryName[],
};

/** The signature has a letter for each operand and then one for the result. The term calls its operands x0, x1, ... */
export type Row = [term: string, signature: string, engines: LibraryName[]];

function applied(on: LibraryName[], signature: string, heads: string): Row[] {
  const operands = [...signature.slice(1)].map((_, i) => `x${i}`).join(' ');
  return (heads.match(/\((?:[^()]|\([^()]*\))*\)|\S+/g) ?? []).map((head) => [`(${head} ${operands})`, signature, on]);
}

const written = (on: LibraryName[], signature: string, ...terms: string[]): Row[] =>
  terms.map((term) => [term, signature, on]);

const { all, cvc5 } = engines;
const inRegex = (regex: string) => `(str.in_re x0 ${regex})`;
const [a, digits] = ['(str.to_re "a")', '(re.range "0" "9")'];

export const rows: Row[] = [
  ...applied([...libraryNames], 'BB', 'not'),
  ...applied(
    [...libraryNames],
    'BBBB',
    'and or xor => = distinct ite (_ at-most 1) (_ at-least 2) (_ pble 2 1 2 3) (_ pbge 3 1 2 3) (_ pbeq 3 1 2 3)',
  ),

  ...applied(numbers, 'II', '- abs'),
  ...applied(numbers, 'III', '+ - * div mod rem'),
  ...applied(numbers, 'IIB', '< <= > >= = distinct'),
  ...written(
    numbers,
    'II',
    ...['div', 'mod', 'rem'].flatMap((op) => ['0', '3', '(- 3)'].map((by) => `(${op} x0 ${by})`)),
  ),
  ...written(numbers, 'II', ...['0', '1', '3', '(- 1)', '(- 2)'].map((by) => `(^ x0 ${by})`)),
  ...applied(numbers, 'IR', 'to_real'),
  ...applied(numbers, 'RR', '- abs'),
  ...applied(numbers, 'RRR', '+ - * /'),
  ...applied(numbers, 'RRB', '< <= > >='),
  ...applied(numbers, 'RI', 'to_int'),
  ...applied(numbers, 'RB', 'is_int'),
  ...written(numbers, 'RR', '(/ x0 0.0)', ...['0.0', '2.0', '(- 1.0)', '(- 2.0)'].map((by) => `(^ x0 ${by})`)),
  ...written(['yices', 'cvc5'], 'RR', '(^ x0 0.5)', '(^ x0 (/ 1.0 3.0))', '(^ x0 (- 1.5))'),
  ...written(['yices', 'cvc5'], 'RB', '(< x0 (root-obj (+ (^ x 2) (- 5)) 2))', '(< x0 (root-obj (+ (^ x 2) (- 2)) 1))'),

  // Within 51 bits, and with reals only where they are made of integers.
  ...applied(['cpsat'], 'JJ', '- abs'),
  ...applied(['cpsat'], 'JJJ', '+ - * div mod rem'),
  ...applied(['cpsat'], 'JJB', '< <= > >= = distinct'),
  ...applied(['cpsat'], 'iiiB', '< = distinct'),
  ...applied(['cpsat'], 'BJJJ', 'ite'),
  ...applied(['cpsat'], 'CCB', '= distinct'),
  ...applied(['cpsat'], 'CB', '(_ is red)'),
  ...written(
    ['cpsat'],
    'JJ',
    ...['div', 'mod', 'rem'].flatMap((op) => ['0', '3', '(- 3)'].map((by) => `(${op} x0 ${by})`)),
    ...['1', '2', '3'].map((by) => `(^ x0 ${by})`),
    '(to_int (/ (to_real x0) (- 1.5)))',
    '(to_int (abs (* 0.25 (to_real x0) (- (to_real x0) 0.5))))',
  ),
  ...written(['cpsat'], 'JB', '(is_int (+ 0.5 (/ (to_real x0) 2.0)))'),

  ...applied(all, 'VV', 'bvneg bvnot (_ rotate_left 5) (_ rotate_right 3) (_ zero_extend 0)'),
  ...applied(all, 'VVV', 'bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod bvand bvor bvxor bvnand bvnor bvxnor'),
  ...applied(all, 'VVV', 'bvshl bvlshr bvashr ext_rotate_left ext_rotate_right'),
  ...applied(all, 'vvv', 'bvsdiv bvsrem bvsmod bvashr'),
  ...applied(all, 'VVB', 'bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge bvumul_noovfl bvsmul_noovfl bvsmul_noudfl'),
  ...['VVB', 'vvB'].flatMap((signature) =>
    applied(all, signature, 'bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo'),
  ),
  ...applied(all, 'VB', 'bvnego (_ bit2bool 3)'),
  ...applied(all, 'Vv', 'bvredor bvredand (_ extract 3 3)'),
  ...applied(all, 'VW', '(_ zero_extend 4) (_ sign_extend 4) (_ repeat 2)'),
  ...applied(all, 'VVW', 'concat'),
  ...applied(all, 'VVv', 'bvcomp'),
  ...applied(numbers, 'VI', 'ubv_to_int sbv_to_int'),
  ...applied(numbers, 'IV', '(_ int_to_bv 4)'),

  ...applied(floats, 'FF', 'fp.abs fp.neg'),
  ...applied(floats, 'FB', 'fp.isNaN fp.isInfinite fp.isZero fp.isNormal fp.isSubnormal fp.isNegative fp.isPositive'),
  ...applied(floats, 'ffB', 'fp.eq fp.lt fp.leq fp.gt fp.geq = distinct'),
  ...applied(floats, 'FFF', 'fp.min fp.max fp.rem'),
  ...applied(floats, 'MFF', 'fp.sqrt fp.roundToIntegral'),
  ...applied(floats, 'MFfF', 'fp.add fp.sub fp.mul fp.div'),
  ...applied(floats, 'MgggF', 'fp.fma'),
  ...applied(floats, 'MFV', '(_ fp.to_ubv 4) (_ fp.to_sbv 4)'),
  ...applied(floats, 'MFv', '(_ fp.to_ubv 1) (_ fp.to_sbv 1)'),
  ...applied(floats, 'MFW', '(_ fp.to_ubv 8) (_ fp.to_sbv 8)'),
  ...applied(floats, 'FW', 'fp.to_ieee_bv'),
  ...applied(floats, 'WF', '(_ to_fp 3 5)'),
  ...applied(floats, 'MWF', '(_ to_fp 3 5) (_ to_fp_unsigned 3 5)'),
  ...applied(floats, 'MvF', '(_ to_fp 3 5) (_ to_fp_unsigned 3 5)'),
  ...written(floats, 'MFF', '((_ to_fp 3 5) RNE ((_ to_fp 2 3) x0 x1))'),
  ...written(floats, 'MF', '((_ to_fp 3 5) x0 (/ 33.0 32.0))', '((_ to_fp 3 5) x0 (- 0.1))'),
  ...written(floats, 'vVF', '(fp x0 #b111 x1)', '(fp x0 #b000 x1)'),
  ...applied(['mathsat', 'cvc5'], 'FR', 'fp.to_real'),
  ...applied(cvc5, 'MRF', '(_ to_fp 3 5)'),

  ...applied(numbers, 'CB', '(_ is red)'),
  ...applied(['yices', 'cvc5'], 'PI', 'px'),
  ...applied(['yices', 'cvc5'], 'PiP', '(_ update-field px)'),
  ...applied(cvc5, 'KI', 'top'),
  ...applied(cvc5, 'KK', 'below'),
  ...applied(cvc5, 'KB', '(_ is onto)'),
  ...applied(cvc5, 'KiK', '(_ update-field top)'),

  ...applied(cvc5, 'SI', 'str.len str.to_int str.to_code'),
  ...applied(cvc5, 'SB', 'str.is_digit'),
  ...applied(cvc5, 'iS', 'str.from_int'),
  ...applied(cvc5, 'IS', 'str.from_code'),
  ...applied(cvc5, 'SSS', 'str.++'),
  ...applied(cvc5, 'SSB', 'str.< str.<= str.contains str.prefixof str.suffixof'),
  ...applied(cvc5, 'SiS', 'str.at'),
  ...applied(cvc5, 'SiiS', 'str.substr'),
  ...applied(cvc5, 'SSiI', 'str.indexof'),
  ...written(cvc5, 'SSS', '(str.replace x0 x1 "z")', '(str.replace_all x0 x1 "z")'),
  ...written(
    cvc5,
    'SB',
    ...['re.none', 're.all', 're.allchar', '(re.range "b" "a")', '(re.range "" "b")', '(re.range "ab" "b")'].map(
      inRegex,
    ),
    ...[
      're.*',
      're.+',
      're.opt',
      're.comp',
      '(_ re.loop 0 2)',
      '(_ re.loop 2 1)',
      '(_ re.loop 2)',
      '(_ re.^ 0)',
      '(_ re.^ 2)',
    ].map((head) => inRegex(`(${head} ${digits})`)),
    ...['re.++', 're.union', 're.inter', 're.diff'].map((head) => inRegex(`(${head} ${a} re.all)`)),
  ),
  ...applied(cvc5, 'QI', 'seq.len'),
  ...applied(cvc5, 'QiI', 'seq.nth'),
  ...applied(cvc5, 'QiQ', 'seq.at'),
  ...applied(cvc5, 'QiiQ', 'seq.extract'),
  ...applied(cvc5, 'QQB', 'seq.contains seq.prefixof seq.suffixof'),
  ...applied(cvc5, 'QQI', 'seq.indexof'),
  ...applied(cvc5, 'QQQQ', 'seq.++ seq.replace'),
];
