/** What the name of a logic means to the z3 executable. */

const arithmetic = /[LN](IA|RA|IRA)|NTA|[IR]DL|FP|^(QF_S|QF_FD|HORN|ALL)$/;
const bitVectors = /BV|FP|^(QF_FD|SMTFD|HORN|ALL)$/;
const arrays = /^(QF_)?A|^(SMTFD|HORN)$/;
const others = /UF|DT|FS|FF/;

/** Built-in names, and the logics that have them. */
const builtIns: [names: RegExp, logics: RegExp][] = [
  [/^(List|nil|insert|head|tail)$/, /^$/],
  [/^(Real|[-+*/~]|\*\*|[<>]=?|div|divisible|mod|rem|abs|to_real|to_int|is_int)$/, arithmetic],
  [/^Int$/, new RegExp(`^(?!(NRA|QF_NRA|QF_NTA|QF_UFNRA)$).*(${arithmetic.source})`)],
  [/^(\^|a?(sin|cos|tan)h?|(a|arc)tan2|exp|log|ln|pi|euler|(\/|div|mod)0)$/, /^(ALL|QF_NTA)$/],
  [/^(Complex|complex\.\w+|bv|(partial|linear|piecewise-linear|tree)-order|transitive-closure)$/, /^ALL$/],
  [/^(bv2int|bv2nat|int2bv|mkbv|ext_rotate_(left|right)|bv[su]mul_no..fl|bv[su](div|rem|mod)0)$/, /^(ALL|QF_FD|HORN)$/],
  [/^(BitVec|concat|bv[a-z]+)$/, bitVectors],
  [/^(Set|default|union|intersection|setminus|complement|subset|array-ext)$/, /^(ALL|HORN)$/],
  [/^(Array|->|select|store)$/, arrays],
  [/^(String|StringSequence|Seq|RegEx|RegLan|Unicode|(str|seq|re|char|int)\.[^!]+)$/, /^(QF_S([LN]IA)?|ALL)$/],
  [/^(FloatingPoint|RoundingMode|Float(16|32|64|128)|fp(\.[^!]+)?)$/, /FP|^ALL$/],
  [/^(FiniteSet|set\.[^!]+)$/, /FS|^ALL$/],
];

const anyBuiltIn = new RegExp(builtIns.map(([names]) => names.source).join('|'));

/** Whether Z3 has a sort or function of this name without a logic, but not in this one. */
export function isLeftOut(name: string, logic: string): boolean {
  return anyBuiltIn.test(name) && builtIns.find(([names]) => names.test(name))?.[1].test(logic) === false;
}

export function isKnownLogic(logic: string): boolean {
  return /^QF_S[LN]IA$/.test(logic) || [arithmetic, bitVectors, arrays, others].some((theory) => theory.test(logic));
}

/** Whether `1` is a Real. */
export function hasRealNumerals(logic: string): boolean {
  return /[LN]RA|NTA|RDL/.test(logic);
}
