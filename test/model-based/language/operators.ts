/** Each operator's signature, its spelling in the package's API, and its making through Z3's C API. */
import type { Reference } from '../sides/reference';
import type { Spelling } from '../sides/spelling';
import { constructorsOf, type Feature, partsOf, sorts, WIDTH } from './sorts';
import { constantsOf, symbols } from './symbols';
import { subterms, type Term } from './terms';

export interface Operator {
  domain: string[];
  range: string;
  features: Feature[];
  /** The constant that a quantifier binds. */
  binds?: string;
  spell(spelling: Spelling, args: string[], value: string): string;
  make(reference: Reference, args: any[], value: string): any;
}

export const operators: Record<string, Operator> = {};

/** In a spelling, `$0` is the first operand and `$c` the context. A maker is a C function's name, or a function. */
function define(
  name: string,
  signature: string,
  spell: string | Operator['spell'],
  make: string | Operator['make'],
  ...features: Feature[]
) {
  const domain = signature.split(' ');
  const range = domain.pop() as string;
  operators[name] = {
    domain,
    range,
    features: [...features, ...[...domain, range].flatMap(partsOf).flatMap((sort) => sorts[sort].features)],
    spell:
      typeof spell === 'string'
        ? ({ context }, args) => spell.replace(/\$(\w)/g, (_, key) => (key === 'c' ? context : args[key]))
        : spell,
    make: typeof make === 'string' ? (r, args) => r.call(make, ...args) : make,
  };
}

const listed =
  (name: string, ...rest: unknown[]): Operator['make'] =>
  (r, args) =>
    r.call(name, args, ...rest);
const rounded =
  (name: string, mode: string, ...rest: unknown[]): Operator['make'] =>
  (r, args) =>
    r.call(name, r.call(mode), ...args, ...rest);

/** Methods that take one more operand of their own sort. */
function methods(sort: string, range: string, makers: Record<string, string | Operator['make']>) {
  for (const [method, make] of Object.entries(makers))
    define(`${sort}.${method}`, `${sort} ${sort} ${range}`, `$0.${method}($1)`, make);
}

for (const [sort, description] of Object.entries(sorts)) {
  methods(sort, 'Bool', { eq: 'mk_eq', neq: listed('mk_distinct') });
  define(`${sort}.distinct`, `${sort} ${sort} ${sort} Bool`, '$c.Distinct($0, $1, $2)', listed('mk_distinct'));
  define(`${sort}.if`, `Bool ${sort} ${sort} ${sort}`, '$c.If($0, $1, $2)', 'mk_ite');

  if (description.kind === 'array') {
    const { index, element } = description;
    define(`${sort}.select`, `${sort} ${index} ${element}`, '$0.select($1)', 'mk_select');
    define(`${sort}.store`, `${sort} ${index} ${element} ${sort}`, '$0.store($1, $2)', 'mk_store');
    define(
      `${sort}.constant`,
      `${element} ${sort}`,
      (s, [value]) => `${s.context}.Array.K(${s.sort(index)}, ${value})`,
      (r, [value]) => r.call('mk_const_array', r.sort(index), value),
      'constantArrays',
    );
  }

  constructorsOf(sort).forEach(([name, fields], i) => {
    const member = (key: string, signature: string[], method: string, getter: string, ...indices: number[]) =>
      define(
        key,
        signature.join(' '),
        (s, args) => `${s.sort(sort)}.${method}(${indices.join(', ')}).call(${args.join(', ')})`,
        (r, args) => r.call('mk_app', r.call(`get_datatype_sort_${getter}`, r.sort(sort), ...indices), args),
      );
    member(name, [...fields.map(([, field]) => field), sort], 'constructorDecl', 'constructor', i);
    member(`is ${name}`, [sort, 'Bool'], 'recognizer', 'recognizer', i);
    for (const [j, [field, range]] of fields.entries())
      member(field, [sort, range], 'accessor', 'constructor_accessor', i, j);
  });
}

for (const [name, { domain, range, isFresh, definition }] of Object.entries(symbols)) {
  const features: Feature[] = definition ? ['recursion'] : domain.length > 0 ? ['functions'] : isFresh ? ['fresh'] : [];
  define(
    name,
    [...domain, range].join(' '),
    (s, args) => (domain.length > 0 ? `${s.symbol(name)}.call(${args.join(', ')})` : s.symbol(name)),
    (r, args) => r.call('mk_app', r.symbol(name), args),
    ...features,
  );
}

for (const sort of ['Bool', 'Int', 'Bits', 'Node', 'Colour']) {
  for (const bound of constantsOf(sort).slice(0, 2)) {
    for (const quantifier of ['ForAll', 'Exists']) {
      const name = `${quantifier} ${bound}`;
      define(
        name,
        'Bool Bool',
        (s, [body]) => `${s.context}.${quantifier}([${s.symbol(bound)}], ${body})`,
        (r, [body]) => r.call(`mk_${quantifier.toLowerCase()}_const`, 1, [r.term({ op: bound, args: [] })], [], body),
        'quantifiers',
        ...sorts[sort].features,
      );
      operators[name].binds = bound;
    }
  }
}

function literals(
  sort: string,
  spell: (text: string, s: Spelling) => string,
  make: (r: Reference, text: string) => any,
) {
  define(
    `${sort}.val`,
    sort,
    (s, _, text) => `${s.context}.${spell(text, s)}`,
    (r, _, text) => make(r, text),
  );
}
const numeral = (sort: string) => (r: Reference, text: string) => r.call('mk_numeral', text, r.sort(sort));

literals(
  'Bool',
  (text) => `Bool.val(${text})`,
  (r, text) => r.call(`mk_${text}`),
);
methods('Bool', 'Bool', { and: listed('mk_and'), or: listed('mk_or'), xor: 'mk_xor', implies: 'mk_implies' });
define('Bool.not', 'Bool Bool', '$0.not()', 'mk_not');
define('Bool.atMost', 'Bool Bool Bool Bool', '$c.AtMost([$0, $1, $2], 1)', listed('mk_atmost', 1), 'cardinality');
define('Bool.weighs', 'Bool Bool Bool', '$c.PbEq([$0, $1], [1, 2], 2)', listed('mk_pbeq', [1, 2], 2), 'cardinality');

literals('Int', (text) => `Int.val(${text}n)`, numeral('Int'));
literals('Real', (text) => `Real.val('${text}')`, numeral('Real'));
for (const sort of ['Int', 'Real']) {
  const by =
    (name: string, value: string): Operator['make'] =>
    (r, [x]) =>
      r.call(name, x, numeral(sort)(r, value));
  methods(sort, 'Bool', { lt: 'mk_lt', le: 'mk_le' });
  methods(sort, sort, { add: listed('mk_add'), sub: listed('mk_sub') });
  define(`${sort}.neg`, `${sort} ${sort}`, '$0.neg()', 'mk_unary_minus');
  define(`${sort}.triple`, `${sort} ${sort}`, '$0.mul(3)', (r, [x]) => r.call('mk_mul', [x, numeral(sort)(r, '3')]));
  define(`${sort}.halve`, `${sort} ${sort}`, '$0.div(-2)', by('mk_div', '-2'));
  define(`${sort}.byZero`, `${sort} ${sort}`, '$0.div(0)', by('mk_div', '0'), 'divisionByZero');
  define(`${sort}.square`, `${sort} ${sort}`, '$0.mul($0)', (r, [x]) => r.call('mk_mul', [x, x]), 'nonlinear');
  if (sort !== 'Int') continue;
  define('Int.mod', 'Int Int', '$0.mod(3)', by('mk_mod', '3'));
  define('Int.modZero', 'Int Int', '$0.mod(0)', by('mk_mod', '0'), 'divisionByZero');
}
define('Int.between', 'Int Int Int Bool', '$0.between($1, $2)', (r, [x, low, high]) =>
  r.call('mk_and', [r.call('mk_ge', x, low), r.call('mk_le', x, high)]),
);
define('Int.count', 'Bool Bool Int', '$c.Count($0, $1)', (r, args) =>
  r.call(
    'mk_add',
    args.map((each) => r.call('mk_ite', each, numeral('Int')(r, '1'), numeral('Int')(r, '0'))),
  ),
);
define('Int.min', 'Int Int Int', '$c.Min($0, $1)', (r, [x, y]) => r.call('mk_ite', r.call('mk_le', x, y), x, y));
define('Int.max', 'Int Int Int', '$c.Max($0, $1)', (r, [x, y]) => r.call('mk_ite', r.call('mk_le', x, y), y, x));
define('Int.element', 'Int Int Int Int', '$c.Element([$0, $1], $2)', (r, [x, y, index]) =>
  r.call('mk_ite', r.call('mk_eq', index, numeral('Int')(r, '0')), x, y),
);
// biome-ignore lint/suspicious/noTemplateCurlyInString: it is a program
define('Int.chain', 'Int Int Bool', '$c.formula`-2 <= ${$0} < ${$1}`', (r, [x, y]) =>
  r.call('mk_and', [r.call('mk_le', numeral('Int')(r, '-2'), x), r.call('mk_lt', x, y)]),
);
define('Int.toReal', 'Int Real', '$c.ToReal($0)', 'mk_int2real');

literals('Bits', (text) => `BitVec.val(${text}, ${WIDTH})`, numeral('Bits'));
const bitwise = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, `mk_bv${name}`]));
methods('Bits', 'Bool', bitwise('ult ule slt sle'));
methods('Bits', 'Bits', { ...bitwise('add sub mul udiv sdiv urem smod and xor shl lshr'), shr: 'mk_bvashr' });
// biome-ignore lint/suspicious/noTemplateCurlyInString: it is a program
define('Bits.tagged', 'Bits Bool Bits', '$c.term`${$0} >> (${$1} ? 1 : 2)`', (r, [x, p]) =>
  r.call('mk_bvashr', x, r.call('mk_ite', p, numeral('Bits')(r, '1'), numeral('Bits')(r, '2'))),
);
define('Bits.not', 'Bits Bits', '$0.not()', 'mk_bvnot');

/** `mk_fpa_numeral_double` turns the subnormal numbers of a small format into zero, so those come from a real. */
function makeFloat(r: Reference, text: string) {
  const [value, sort] = [Number(text), r.sort('Float')];
  if (value === 0 || !Number.isFinite(value)) return r.call('mk_fpa_numeral_double', value, sort);
  return r.call('simplifySync', r.call('mk_fpa_to_fp_real', r.call('mk_fpa_rne'), numeral('Real')(r, text), sort));
}
literals('Float', (text, s) => `Float.val(${text}, ${s.sort('Float')})`, makeFloat);
methods('Float', 'Bool', { lt: 'mk_fpa_lt', ieeeEq: 'mk_fpa_eq' });
methods('Float', 'Float', { min: 'mk_fpa_min', max: 'mk_fpa_max', add: rounded('mk_fpa_add', 'mk_fpa_rne') });
// Of a zero, these are unspecified.
for (const method of ['min', 'max'])
  define(`Float.${method}OfSigns`, 'Float Float', `$0.${method}($0.neg())`, (r, [x]) =>
    r.call(`mk_fpa_${method}`, x, r.call('mk_fpa_neg', x)),
  );
define('Float.neg', 'Float Float', '$0.neg()', 'mk_fpa_neg');
define('Float.isZero', 'Float Bool', '$0.isZero()', 'mk_fpa_is_zero');
define('Float.isNegative', 'Float Bool', '$0.isNegative()', 'mk_fpa_is_negative');
for (const method of ['toUBV', 'toSBV']) {
  const make = rounded(`mk_fpa_to_${method.slice(2).toLowerCase()}`, 'mk_fpa_rtz', WIDTH);
  define(`Float.${method}`, 'Float Bits', `$0.${method}(${WIDTH}, $c.FloatRM.RTZ())`, make, 'floatsToBits');
}
define('Float.fromParts', 'Bits Bits Float', '$c.Float.fromParts($c.BitVec.val(0, 1), $0, $1)', (r, args) =>
  r.call('mk_fpa_fp', r.call('mk_numeral', '0', r.call('mk_bv_sort', 1)), ...args),
);

literals(
  'Text',
  (text) => `String.val(${JSON.stringify(text)})`,
  (r, text) =>
    r.call(
      'mk_u32string',
      Array.from(text, (character) => character.codePointAt(0)),
    ),
);
methods('Text', 'Text', { concat: listed('mk_seq_concat') });
define('Text.length', 'Text Int', '$0.length()', 'mk_seq_length');

export const sortOf = (term: Term) => operators[term.op].range;

/** The operators in the terms, and in the definitions of their recursive functions. */
export function operatorsIn(terms: Term[], found = new Set<string>()): Set<string> {
  for (const { op } of terms.flatMap(subterms)) {
    if (found.has(op)) continue;
    const body = symbols[op]?.definition?.body;
    found.add(op);
    if (body) operatorsIn([body], found);
  }
  return found;
}

export const featuresOf = (terms: Term[]) => new Set([...operatorsIn(terms)].flatMap((op) => operators[op].features));

export function sortsIn(terms: Term[]): Set<string> {
  const signatures = [...operatorsIn(terms)].flatMap((op) => {
    const { domain, range, binds } = operators[op];
    return [...domain, range, ...(binds ? [symbols[binds].range] : [])];
  });
  return new Set(signatures.flatMap(partsOf));
}
