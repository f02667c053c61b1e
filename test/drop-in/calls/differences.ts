/**
 * Where z3-solver gives a result and a context from `init` does not give the same, and why that stays. A pattern is
 * matched against `call → z3-solver's result ≠ ours`.
 */
export const differences: [reason: string, pattern: RegExp][] = [
  // Faults of z3-solver.
  ['it drops an argument too many without a word', /≠ throws (\w+ takes .* but also got|Expected one rounding mode)/],
  ['`smod` and `Mod` of bit-vectors build the remainder with the wrong sign', /→ \(bvsrem .* ≠ \(bvsmod/],
  ['`cast` passes on a term of another sort', /^\S+\.cast\(.*(≠ throws Expected a term of sort|: (Int|Real) ≠ \(fp )/],
  ['it makes NaN or zero of a float operand that is no number', /^(z\.|Float\.val|single\.cast).*→.*\(_ (NaN|\+zero) /],
  ['it rounds float literals towards zero', /^(z\.|Float\.val|single\.cast).*1e(-7|\d+).*≠ \(/],
  [
    'it reads an empty text or array as zero',
    /[( ](''|\[\])[,)].*≠ throws Expected (a num|an integer|a term of sort \(_)/,
  ],
  ['an `RCFNum` that is computed prints as an address', /^RCFNum.*→ \d{8,} ≠/],
  ['`RCFNum` cuts a number to a 32-bit integer', /^RCFNum\((-?2\.5|2 \*\* \d+|1e\d+)\) .*≠ -?\d/],
  [
    'it cuts a fraction, or wraps what is out of range, for a count or index',
    /≠ throws (Expected an integer from|mk_int: v must)/,
  ],
  [
    'it reads what is no number as zero, for a count or index',
    /≠ throws Expected (a number for|an options object, got ')/,
  ],
  [
    'it makes a wrong bit-vector of a fraction or an inexact number',
    /≠ throws Expected (an integer, got|a bigint for)/,
  ],
  ['it takes a large number for its rounded print', /2 \*\* 63.*→.*9223372036854776000/],
  [
    'it takes the digits out of a text that is no numeral',
    /'(1\.5\/2|0x10|2n|1[_,]000|ab?)'.*≠ throws Expected a numeral/,
  ],
  [
    'it reads a flag by the low bits of its number',
    /^(new Goal|BV2Int|Float\.(inf|zero)|b\.\w+flow|model\S*eval|RCFNum\(2\)\.toString|.*\.dimacs)\(.*('|[2-9]|-1|1e|Infinity|NaN|numerator).* →/,
  ],
  ['`Bool.val` makes true of any text or object', /^Bool\.val\((\(|').*≠ throws/],
  ['it passes over a parameter whose value is a bigint or an object', /\.set\(.*(5000n|numerator).*≠ throws/],
  ['it wraps a limit of 2 ** 32 to zero', /'max_conflicts', 2 \*\* 32\)/],
  ['it only warns of a misspelt parameter or a bad value', /^api\.setParam\('(no_such_parameter|pp\.max_width)'/],
  [
    'it passes over commands that it does not know, rules among them',
    /≠ throws .*unsupported command '(no-such-command|declare-rel)'/,
  ],
  ['it reads a backslash in a string as the start of an escape', /^String\.val\('\\\\u/],
  ['a space too many among names makes a constant without a name', /[cC]onsts\('( 2 )?'/],
  ['`+` joins the print of a numeral, and other operators make NaN of an unknown', /^\[?Number\(/],
  [
    'two members of a datatype can have one name, and a field can replace the handle of the sort',
    /≠ throws (.* already has a constructor|Two fields of|.*\.ptr\.arity)/,
  ],
  [
    'it says that Int is no subsort of Real, and that a datatype is one of itself',
    /^(int\.subsort\(real|Box\.subsort\(Box)/,
  ],
  ['it passes over an initial value', /setInitialValue\(i, Int\.val\(42\).*≠ 42/],
  [
    'it takes an argument that makes no sense, and fails later or never',
    /→ (an object|undefined undefined|\[\]|boolean false) ≠ throws/,
  ],

  // What z3-solver has no use for, and has one here.
  ['a last argument is taken for options', /≠ throws Expected an options object, got (true|a term)/],
  ['an array is a list of operands', /^Product\(b, \[\]\)/],
  ['Horn clauses over Int are answered', /^after\(new Fixedpoint.*→ string unknown ≠ string sat/],
  ['`addSoft` returns the index of the objective', /\.addSoft\(.*→ undefined undefined ≠ number/],
  ['a rounding mode may follow the sort of a float literal', /^Float\.val\(1, single, single\)/],
  ['a text is a character for `mkChar`', /^mkChar\('/],

  // The same meaning in another form.
  [
    'Z3 5.5 has no Real power of Ints, so the operands are converted',
    /→ .*\(\^ .* ≠ .*\(\^ \(to_real|^i\.pow\(2\)\.(decl|arg|children)\(/,
  ],
  ['in SMT-LIB text, Z3 5.5 reads a power of Ints as an Int', /fromString.*\(\^ 2 n\)/],
  ['`mkCharToBV` is built so that models can evaluate it', /^mkCharToBV/],
  ['an empty name, which Z3 cannot print, is replaced', /≠ .*unnamed!/],
  ['`toSmtlib2` writes a whole script', /\.toSmtlib2\(.*≠ string \(set-info/],
  [
    'there is no reason where no check has answered unknown',
    /reasonUnknown\(.*→ string (unknown|no reason given) ≠ string $/,
  ],
  [
    'counters, parameters and numbers of terms differ between versions of Z3',
    /^solved\.statistics\(\)|\.(help|id|hash)\(|paramDescrs\(\)\.(size|toString|getName)\(/,
  ],
];
