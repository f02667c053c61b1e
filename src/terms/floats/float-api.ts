import { Z3 } from '../../low-level/z3';
import { type BitVec, bitVecSort, MAX_WIDTH } from '../bit-vectors/bitvec';
import { requireBitVec } from '../bit-vectors/bitvec-api';
import { Api } from '../core/api';
import { constant, constants } from '../core/constants';
import type { Core } from '../core/core';
import type { CoercibleToArith, CoercibleToInt } from '../core/types';
import { requireInteger, wrongType } from '../guards/checks';
import type { CoercibleRational } from '../values/rational';
import { FP, FPNum, FPSort } from './float';
import { FPRM, FPRMCreation, FPRMSort, type Rounding, rounding } from './rounding';

function requireFormat<Name extends string, Value>(core: Core<Name>, sort: FPSort<Name, Value>): FPSort<Name, Value> {
  return core.require(sort, FPSort, 'a floating-point sort');
}

/** `Float` of a context. */
export class FPCreation<in out Name extends string> extends Api<Name> {
  /** Any format. `sbits` counts the hidden bit. */
  sort(ebits: number, sbits: number): FPSort<Name> {
    requireInteger(ebits, 'the exponent width', 2, 63);
    return this.core.sort(
      Z3.mk_fpa_sort(this.core.ptr, ebits, requireInteger(sbits, 'the significand width', 3, MAX_WIDTH)),
    );
  }

  /** Half precision. */
  sort16(): FPSort<Name, number> {
    return this.sort(5, 11);
  }

  /** Single precision. */
  sort32(): FPSort<Name, number> {
    return this.sort(8, 24);
  }

  /** Double precision: JavaScript's numbers. */
  sort64(): FPSort<Name, number> {
    return this.sort(11, 53);
  }

  /** Quadruple precision. */
  sort128(): FPSort<Name> {
    return this.sort(15, 113);
  }

  /** An unknown. */
  const<Value>(name: string, sort: FPSort<Name, Value>): FP<Name, Value> {
    return constant(name, requireFormat(this.core, sort));
  }

  /** Several unknowns, named in an array or separated by spaces. */
  consts<Value>(names: string | readonly string[], sort: FPSort<Name, Value>): FP<Name, Value>[] {
    return constants(names, requireFormat(this.core, sort));
  }

  /** A literal, rounded once from the exact value: to nearest, unless a mode is given. */
  val<Value>(
    value: number | bigint | string | CoercibleRational,
    sort: FPSort<Name, Value>,
    mode: Rounding<Name> = 'RNE',
  ): FPNum<Name, Value> {
    const known = rounding(this.core, mode).mode();
    if (!known) throw wrongType('a literal rounding mode (Float.fromReal takes an unknown one)', mode);
    return requireFormat(this.core, sort).literal(value, known);
  }

  /** Not a number. */
  NaN<Value>(sort: FPSort<Name, Value>): FPNum<Name, Value> {
    return this.val(Number.NaN, sort);
  }

  /** +∞ or −∞. */
  inf<Value>(sort: FPSort<Name, Value>, negative = false): FPNum<Name, Value> {
    return this.val(negative ? -Infinity : Infinity, sort);
  }

  /** +0 or −0. */
  zero<Value>(sort: FPSort<Name, Value>, negative = false): FPNum<Name, Value> {
    return this.val(negative ? -0 : 0, sort);
  }

  /** The float with these fields: a sign bit, a biased exponent and a significand without its hidden bit. */
  fromParts(
    sign: BitVec<1, Name> | BitVec<number, Name>,
    exponent: BitVec<number, Name>,
    significand: BitVec<number, Name>,
  ): FP<Name> {
    const { core } = this;
    this.sort(requireBitVec(core, exponent).size(), requireBitVec(core, significand).size() + 1);
    return core.term(Z3.mk_fpa_fp(core.ptr, bitVecSort(core, 1).coerce(sign).ptr, exponent.ptr, significand.ptr));
  }

  /** The float with this encoding. */
  fromIEEEBV<Value>(bits: BitVec<number, Name> | bigint | number, sort: FPSort<Name, Value>): FP<Name, Value> {
    const { core } = this;
    const encoding = bitVecSort(core, requireFormat(core, sort).ebits() + sort.sbits()).coerce(bits);
    return core.term(Z3.mk_fpa_to_fp_bv(core.ptr, encoding.ptr, sort.ptr));
  }

  /** A Real or Int, rounded. */
  fromReal<Value>(real: CoercibleToArith<Name>, sort: FPSort<Name, Value>, mode?: Rounding<Name>): FP<Name, Value> {
    const { core } = this;
    const source = core.realSort.coerce(real).ptr;
    return core.term(Z3.mk_fpa_to_fp_real(core.ptr, rounding(core, mode).ptr, source, requireFormat(core, sort).ptr));
  }

  /** `significand × 2 ** exponent`, rounded. */
  fromScaledReal<Value>(
    significand: CoercibleToArith<Name>,
    exponent: CoercibleToInt<Name>,
    sort: FPSort<Name, Value>,
    mode?: Rounding<Name>,
  ): FP<Name, Value> {
    const { core } = this;
    const parts = [core.intSort.coerce(exponent).ptr, core.realSort.coerce(significand).ptr] as const;
    return core.term(
      Z3.mk_fpa_to_fp_int_real(core.ptr, rounding(core, mode).ptr, ...parts, requireFormat(core, sort).ptr),
    );
  }

  /** A signed integer, rounded. */
  fromSigned<Value>(integer: BitVec<number, Name>, sort: FPSort<Name, Value>, mode?: Rounding<Name>): FP<Name, Value> {
    const { core } = this;
    const source = requireBitVec(core, integer).ptr;
    return core.term(Z3.mk_fpa_to_fp_signed(core.ptr, rounding(core, mode).ptr, source, requireFormat(core, sort).ptr));
  }

  /** An unsigned integer, rounded. */
  fromUnsigned<Value>(
    integer: BitVec<number, Name>,
    sort: FPSort<Name, Value>,
    mode?: Rounding<Name>,
  ): FP<Name, Value> {
    const { core } = this;
    const source = requireBitVec(core, integer).ptr;
    return core.term(
      Z3.mk_fpa_to_fp_unsigned(core.ptr, rounding(core, mode).ptr, source, requireFormat(core, sort).ptr),
    );
  }
}

/** Floating point. */
export class FloatApi<in out Name extends string> extends Api<Name> {
  /** Makes floating-point terms. */
  readonly Float: FPCreation<Name> = new FPCreation(this.core);
  /** Makes rounding modes. */
  readonly FloatRM: FPRMCreation<Name> = new FPRMCreation(this.core);

  /** Whether it is a floating-point sort. */
  isFPSort(value: unknown): value is FPSort<Name> {
    return this.core.is(value, FPSort);
  }

  /** Whether it is a floating-point term. */
  isFP(value: unknown): value is FP<Name> {
    return this.core.is(value, FP);
  }

  /** Whether it is a floating-point literal. */
  isFPVal(value: unknown): value is FPNum<Name> {
    return this.core.is(value, FPNum);
  }

  /** Whether it is the sort of rounding modes. */
  isFPRMSort(value: unknown): value is FPRMSort<Name> {
    return this.core.is(value, FPRMSort);
  }

  /** Whether it is a rounding-mode term. */
  isFPRM(value: unknown): value is FPRM<Name> {
    return this.core.is(value, FPRM);
  }
}
