import { Z3_decl_kind } from '../../low-level/generated/z3-types';
import { IntNum, RatNum } from '../../terms/arithmetic/arith';
import { BitVecNum } from '../../terms/bit-vectors/bitvec';
import type { Expr } from '../../terms/core/expr';
import { FPNum } from '../../terms/floats/float';
import { Seq } from '../../terms/strings/sequence';
import { quoteString } from '../syntax/commands';

const binary = (value: bigint, bits: number): string => `#b${value.toString(2).padStart(bits, '0')}`;

const signed = (value: bigint, write: (magnitude: bigint) => string): string =>
  value < 0n ? `(- ${write(-value)})` : write(value);

/** A literal's exact text. Z3's own depends on global `pp.*` parameters, some of which round. */
export function literalText<Name extends string>(term: Expr<Name>): string | undefined {
  const kind = term.decl().kind();
  if (term instanceof IntNum) return signed(term.value(), String);
  if (term instanceof RatNum && kind === Z3_decl_kind.Z3_OP_ANUM) {
    const { numerator, denominator } = term.value();
    return signed(numerator, (top) => (denominator === 1n ? `${top}.0` : `(/ ${top}.0 ${denominator}.0)`));
  }
  if (term instanceof BitVecNum) return `(_ bv${term.value()} ${term.size()})`;
  if (term instanceof FPNum) {
    const { negative, exponent, significand } = term.fields();
    const { ebits, sbits } = term.sort.format;
    return `(fp ${binary(BigInt(negative), 1)} ${binary(exponent, ebits)} ${binary(significand, sbits - 1)})`;
  }
  if (term instanceof Seq && term.isText()) return quoteString(term.codePoints());
  return kind === Z3_decl_kind.Z3_OP_AGNUM || kind === Z3_decl_kind.Z3_OP_FF_NUM ? term.sexpr() : undefined;
}
