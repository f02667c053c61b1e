import { type Z3_ast, Z3_decl_kind } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { ConstantCreation } from '../core/constants';
import type { Core } from '../core/core';
import { Expr } from '../core/expr';
import { Sort } from '../core/sort';
import type { CoercibleToExpr } from '../core/types';
import type { RoundingMode } from '../values/ieee';

const modes = {
  RNE: ['mk_fpa_rne', Z3_decl_kind.Z3_OP_FPA_RM_NEAREST_TIES_TO_EVEN],
  RNA: ['mk_fpa_rna', Z3_decl_kind.Z3_OP_FPA_RM_NEAREST_TIES_TO_AWAY],
  RTP: ['mk_fpa_rtp', Z3_decl_kind.Z3_OP_FPA_RM_TOWARD_POSITIVE],
  RTN: ['mk_fpa_rtn', Z3_decl_kind.Z3_OP_FPA_RM_TOWARD_NEGATIVE],
  RTZ: ['mk_fpa_rtz', Z3_decl_kind.Z3_OP_FPA_RM_TOWARD_ZERO],
} as const;

/** A rounding mode, as a term or by name. */
export type Rounding<Name extends string = 'main'> = FPRM<Name> | RoundingMode;

/** The sort of rounding modes. */
export class FPRMSort<in out Name extends string = 'main'> extends Sort<Name> {
  declare readonly __typename: 'FPRMSort';
  /** @internal */
  defaultMode: FPRM<Name> | undefined = undefined;

  /** A rounding mode, from a term or a name such as `'RNE'`. */
  override cast(value: Rounding<Name>): FPRM<Name>;
  override cast(value: CoercibleToExpr<Name>): never;
  override cast(value: CoercibleToExpr<Name>): FPRM<Name> {
    return this.coerce(value) as FPRM<Name>;
  }

  /** @internal */
  override literal(value: unknown): FPRM<Name> {
    if (typeof value !== 'string' || !Object.hasOwn(modes, value)) this.refuse(value);
    return this.application(Z3[modes[value as RoundingMode][0]](this.core.ptr));
  }

  /** @internal */
  override application(handle: Z3_ast): FPRM<Name> {
    return new FPRM(this, handle);
  }
}

/** A rounding mode, known or unknown. */
export class FPRM<in out Name extends string = 'main'> extends Expr<Name, FPRMSort<Name>> {
  declare readonly __typename: 'FPRM';

  /**
   * Undefined for a term that is no literal.
   * @internal
   */
  mode(): RoundingMode | undefined {
    const names = Object.keys(modes) as RoundingMode[];
    return names.find((name) => this.core.ctx.isAppOf(this, modes[name][1]));
  }
}

function roundingSort<Name extends string>(core: Core<Name>): FPRMSort<Name> {
  return core.sort(Z3.mk_fpa_rounding_mode_sort(core.ptr));
}

/**
 * The given mode, or else the context's default.
 * @internal
 */
export function rounding<Name extends string>(core: Core<Name>, mode: unknown): FPRM<Name> {
  const sort = roundingSort(core);
  return sort.coerce(mode ?? sort.defaultMode ?? 'RNE') as FPRM<Name>;
}

/** `FloatRM` of a context. */
export class FPRMCreation<in out Name extends string> extends ConstantCreation<Name, FPRM<Name>> {
  sort(): FPRMSort<Name> {
    return roundingSort(this.core);
  }

  /** To nearest, ties to even: what JavaScript does. */
  RNE(): FPRM<Name> {
    return rounding(this.core, 'RNE');
  }

  /** To nearest, ties away from zero. */
  RNA(): FPRM<Name> {
    return rounding(this.core, 'RNA');
  }

  /** Towards +∞. */
  RTP(): FPRM<Name> {
    return rounding(this.core, 'RTP');
  }

  /** Towards −∞. */
  RTN(): FPRM<Name> {
    return rounding(this.core, 'RTN');
  }

  /** Towards zero. */
  RTZ(): FPRM<Name> {
    return rounding(this.core, 'RTZ');
  }

  /** The mode of operators that are given none; at first `RNE`. */
  getDefault(): FPRM<Name> {
    return rounding(this.core, undefined);
  }

  /** Sets the mode of operators that are given none, for the whole context. Literals always round to nearest. */
  setDefault(mode: Rounding<Name>): void {
    this.sort().defaultMode = this.sort().cast(mode);
  }
}
