/** How literals are written. */

import { Z3_decl_kind as Kind } from '../../../low-level/generated/z3-types';
import { Z3 } from '../../../low-level/z3';
import { AlgebraicNum, IntNum, RatNum } from '../../arithmetic/arith';
import { BitVecNum } from '../../bit-vectors/bitvec';
import { FPNum } from '../../floats/float';
import { FPRM } from '../../floats/rounding';
import type { Expr } from '../../index';
import { Seq } from '../../strings/sequence';
import { type Rational, toRational } from '../../values/rational';
import { quoted, visible } from './names';
import { atom, call, infix, list, type Phrase } from './phrases';

/**
 * A plain value in a template takes the sort of the term beside it. So where there is none, it has to show its own.
 * @internal
 */
export interface Spelling {
  readonly beside: Phrase;
  readonly alone: Phrase;
  /** It reads back as a plain value, and so tells its neighbours nothing. */
  readonly isPlain?: boolean;
  /** For arithmetic on Int literals: the same on bigints, which divide without a fraction. */
  readonly whole?: Phrase;
  /** For a bit-vector literal: how it reads best under a signed operator, and under a bitwise one. */
  readonly signed?: Phrase;
  readonly bitwise?: Phrase;
}

/** @internal */
export const spelled = (phrase: Phrase): Spelling => ({ beside: phrase, alone: phrase });

function plain(beside: Phrase, maker: string, ...sort: (string | number)[]): Spelling {
  return { beside, alone: call(maker, [beside.doc, ...sort.map(String)]), isPlain: true };
}

/**
 * The calls that say a literal's sort.
 * @internal
 */
export const literalMakers = ['bv', 'fp', 'char', 'element', 'root'];

const MAX_PLACES = 20;

function decimal({ numerator, denominator }: Rational): Phrase {
  for (let [places, scale] = [0, 1n]; places <= MAX_PLACES; places++, scale *= 10n) {
    if (scale % denominator !== 0n) continue;
    const digits = `${((numerator < 0n ? -numerator : numerator) * scale) / denominator}`.padStart(places + 1, '0');
    const text = places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
    return atom(numerator < 0n ? `-${text}` : text);
  }
  return infix('/', [atom(`${numerator}`), atom(`${denominator}`)]);
}

function real(value: Rational): Spelling {
  const beside = decimal(value);
  return { beside, alone: value.denominator === 1n ? atom(`${value}.0`) : beside, isPlain: true };
}

function bitVec(literal: BitVecNum<number, string>): Spelling {
  const [value, signed] = [literal.value(), literal.asSignedValue()];
  const hex = atom(value < 10n ? `${value}` : `0x${value.toString(16)}`);
  const beside = value < 65536n ? atom(`${value}`) : hex;
  return { ...plain(beside, 'bv', literal.size()), signed: signed < 0n ? atom(`${signed}`) : beside, bitwise: hex };
}

/** Wider exponents make values of more digits than anyone can read. */
const MAX_EXPONENT_BITS = 15;

function float(literal: FPNum<string>): Spelling {
  const { sort } = literal;
  const format = [sort.ebits(), sort.sbits()];
  if (sort.ebits() > MAX_EXPONENT_BITS) {
    const fields = [Number(literal.sign()), literal.exponent(), literal.significand(), ...format];
    return spelled(call('fp', fields.map(String)));
  }
  const value = literal.exactValue();
  if (typeof value !== 'number') return plain(decimal(value), 'fp', ...format);
  if (value === 0 || !Number.isFinite(value))
    return plain(atom(Object.is(value, -0) ? '-0' : `${value}`), 'fp', ...format);
  // The fewest digits that round to it.
  for (let digits = 1; digits <= 17; digits++) {
    const text = `${Number(value.toPrecision(digits))}`;
    if (text.endsWith('Infinity') || sort.literal(text).ptr !== literal.ptr) continue;
    return plain(atom(text), 'fp', ...format);
  }
  return plain(decimal(literal.asRational()), 'fp', ...format);
}

/**
 * Undefined for an application without arguments that is no literal.
 * @internal
 */
export function spellLiteral(term: Expr<string>, kind: Kind): Spelling | undefined {
  if (term instanceof IntNum) return { ...spelled(atom(term.asString())), whole: atom(`${term.asString()}n`) };
  if (term instanceof RatNum) return real(toRational(term.asString()));
  if (term instanceof BitVecNum) return bitVec(term);
  if (term instanceof FPNum) return float(term);
  if (term instanceof AlgebraicNum)
    return spelled(call('root', [list('[', term.polynomial().map(String), ']'), `${term.index()}`]));
  if (term instanceof Seq && term.isText()) return spelled(atom(quoted(term.codePoints())));
  if (kind === Kind.Z3_OP_CHAR_CONST) return plain(atom(quoted(term.params() as number[])), 'char');
  if (kind === Kind.Z3_OP_FD_CONSTANT)
    return plain(atom(Z3.get_numeral_string(term.core.ptr, term.ptr)), 'element', visible(`${term.sort}`));
  const mode = term instanceof FPRM ? term.mode() : undefined;
  return mode && spelled(atom(`"${mode}"`));
}
