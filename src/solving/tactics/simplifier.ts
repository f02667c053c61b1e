import type { Z3_simplifier } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { ParamDescrs, type ParamsLike } from '../../terms/core/params';
import { combine, paramsPart, Rebuildable } from './rebuildable';

/** The `Simplifier` constructor of a context. */
export interface SimplifierCtor<in out Name extends string> {
  /** One of `simplifiers()`, or the one behind a low-level handle. */
  new (name: string | Z3_simplifier): Simplifier<Name>;
}

/** A preprocessing step that a solver applies incrementally: see `Solver.addSimplifier`. */
export class Simplifier<in out Name extends string = 'main'> extends Rebuildable<Name, Z3_simplifier> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Simplifier';

  /** Describes its parameters. */
  help(): string {
    return Z3.simplifier_get_help(this.core.ptr, this.ptr);
  }

  /** Its parameters. */
  paramDescrs(): ParamDescrs<Name> {
    return new ParamDescrs(this.core, Z3.simplifier_get_param_descrs(this.core.ptr, this.ptr));
  }

  /** This simplifier with parameters. */
  usingParams(params: ParamsLike<Name>): Simplifier<Name> {
    const { core } = this;
    return combine(
      Simplifier<Name>,
      core,
      [this, paramsPart(core, params, this.paramDescrs().ptr)],
      Z3.simplifier_using_params,
    );
  }

  /** This simplifier followed by another. */
  andThen(other: Simplifier<Name>): Simplifier<Name> {
    const { core } = this;
    return combine(
      Simplifier<Name>,
      core,
      [this, core.require(other, Simplifier, 'a Simplifier')],
      Z3.simplifier_and_then,
    );
  }
}
