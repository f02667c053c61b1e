import { Z3 } from '../../low-level/z3';
import { Api } from '../core/api';
import { constant, constantGrid, constants, freshConstant, type Grid } from '../core/constants';
import type { CoercibleToInt } from '../core/types';
import { requireFirst, requireInteger, times } from '../guards/checks';
import { foldedOperands } from '../guards/operands';
import type { Arith, Bool, Core } from '../index';
import { BitVec, BitVecNum, BitVecSort, bitVecSort, requireWidth, type SameWidth } from './bitvec';

/** @internal */
export function requireBitVec<Name extends string, Term>(core: Core<Name>, term: Term): Term {
  return core.require(term, BitVec, 'a bit-vector');
}

/** `BitVec` of a context. */
export class BitVecCreation<in out Name extends string> extends Api<Name> {
  /** The sort of a width. */
  sort<Bits extends number = number>(bits: Bits | BitVecSort<Bits, Name>): BitVecSort<Bits, Name> {
    if (typeof bits === 'number') return bitVecSort(this.core, bits);
    return this.core.require(bits, BitVecSort, 'a width or a bit-vector sort');
  }

  /** An unknown. The same name and width give the same constant. */
  const<Bits extends number = number>(name: string, bits: Bits | BitVecSort<Bits, Name>): BitVec<Bits, Name> {
    return constant(name, this.sort(bits));
  }

  /** Several unknowns, named in an array or separated by spaces. */
  consts<Bits extends number = number>(
    names: string | readonly string[],
    bits: Bits | BitVecSort<Bits, Name>,
  ): BitVec<Bits, Name>[] {
    return constants(names, this.sort(bits));
  }

  /** The unknowns `prefix__0`, `prefix__1` and so on. */
  vector<Bits extends number = number>(
    prefix: string,
    count: number,
    bits: Bits | BitVecSort<Bits, Name>,
  ): BitVec<Bits, Name>[] {
    return times(requireInteger(count, 'the count'), (i) => this.const(`${prefix}__${i}`, bits));
  }

  /** Nested arrays of unknowns, with a size for each dimension and then the width: `grid('pixel', 4, 4, 8)`. */
  grid<Sizes extends [number, ...number[]], Bits extends number = number>(
    prefix: string,
    ...sizesAndBits: [...Sizes, Bits | BitVecSort<Bits, Name>]
  ): Grid<BitVec<Bits, Name>, Sizes> {
    return constantGrid(prefix, sizesAndBits.slice(0, -1), this.sort(sizesAndBits.at(-1) as Bits));
  }

  /** An unknown that differs from every other. */
  fresh<Bits extends number = number>(bits: Bits | BitVecSort<Bits, Name>, prefix = 'x'): BitVec<Bits, Name> {
    return freshConstant(prefix, this.sort(bits));
  }

  /** A literal. The value must fit, as signed or as unsigned. */
  val<Bits extends number = number>(
    value: bigint | number | boolean,
    bits: Bits | BitVecSort<Bits, Name>,
  ): BitVecNum<Bits, Name> {
    return this.sort(bits).literal(value);
  }
}

/** Bit-vector operators as functions. */
export class BitVecApi<in out Name extends string> extends Api<Name> {
  /** Makes bit-vector terms. */
  readonly BitVec: BitVecCreation<Name> = new BitVecCreation(this.core);

  /** The integer that the bits stand for. */
  BV2Int(a: BitVec<number, Name>, isSigned: boolean): Arith<Name, bigint> {
    const { core } = this;
    return core.term(Z3.mk_bv2int(core.ptr, requireBitVec(core, a).ptr, isSigned ?? false));
  }

  /** The integer modulo `2 ** bits`. */
  Int2BV<Bits extends number>(a: CoercibleToInt<Name>, bits: Bits): BitVec<Bits, Name> {
    const { core } = this;
    return core.term(Z3.mk_int2bv(core.ptr, requireWidth(bits), core.intSort.coerce(a).ptr));
  }

  /** The parts side by side, the first in the high bits. */
  Concat(...parts: BitVec<number, Name>[]): BitVec<number, Name> {
    const { core } = this;
    const words = foldedOperands(parts);
    requireFirst(words, 'bit-vector');
    requireWidth(words.reduce((bits, part) => bits + requireBitVec(core, part).size(), 0));
    return words.reduce((high, low) => core.term(Z3.mk_concat(core.ptr, high.ptr, low.ptr)));
  }

  /** The bits from `high` down to `low`, both included. */
  Extract<Bits extends number>(high: number, low: number, a: BitVec<Bits, Name>): BitVec<number, Name> {
    return requireBitVec(this.core, a).extract(high, low);
  }

  /** Unsigned division. */
  BUDiv<Bits extends number>(a: BitVec<Bits, Name>, b: SameWidth<Bits, Name>): BitVec<Bits, Name> {
    return requireBitVec(this.core, a).udiv(b as BitVec<Bits, Name>);
  }

  /** Unsigned `a ≤ b`. */
  ULE<Bits extends number>(a: BitVec<Bits, Name>, b: SameWidth<Bits, Name>): Bool<Name> {
    return requireBitVec(this.core, a).ule(b as BitVec<Bits, Name>);
  }

  /** Unsigned `a < b`. */
  ULT<Bits extends number>(a: BitVec<Bits, Name>, b: SameWidth<Bits, Name>): Bool<Name> {
    return requireBitVec(this.core, a).ult(b as BitVec<Bits, Name>);
  }

  /** Unsigned `a ≥ b`. */
  UGE<Bits extends number>(a: BitVec<Bits, Name>, b: SameWidth<Bits, Name>): Bool<Name> {
    return requireBitVec(this.core, a).uge(b as BitVec<Bits, Name>);
  }

  /** Unsigned `a > b`. */
  UGT<Bits extends number>(a: BitVec<Bits, Name>, b: SameWidth<Bits, Name>): Bool<Name> {
    return requireBitVec(this.core, a).ugt(b as BitVec<Bits, Name>);
  }

  /** Signed `a ≤ b`. */
  SLE<Bits extends number>(a: BitVec<Bits, Name>, b: SameWidth<Bits, Name>): Bool<Name> {
    return requireBitVec(this.core, a).sle(b as BitVec<Bits, Name>);
  }

  /** Signed `a < b`. */
  SLT<Bits extends number>(a: BitVec<Bits, Name>, b: SameWidth<Bits, Name>): Bool<Name> {
    return requireBitVec(this.core, a).slt(b as BitVec<Bits, Name>);
  }

  /** Signed `a ≥ b`. */
  SGE<Bits extends number>(a: BitVec<Bits, Name>, b: SameWidth<Bits, Name>): Bool<Name> {
    return requireBitVec(this.core, a).sge(b as BitVec<Bits, Name>);
  }

  /** Signed `a > b`. */
  SGT<Bits extends number>(a: BitVec<Bits, Name>, b: SameWidth<Bits, Name>): Bool<Name> {
    return requireBitVec(this.core, a).sgt(b as BitVec<Bits, Name>);
  }

  /** Whether it is a bit-vector sort. */
  isBitVecSort(value: unknown): value is BitVecSort<number, Name> {
    return this.core.is(value, BitVecSort);
  }

  /** Whether it is a bit-vector term. */
  isBitVec(value: unknown): value is BitVec<number, Name> {
    return this.core.is(value, BitVec);
  }

  /** Whether it is a bit-vector literal. */
  isBitVecVal(value: unknown): value is BitVecNum<number, Name> {
    return this.core.is(value, BitVecNum);
  }
}
