import type { Z3_probe } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Bool, Core } from '../../terms';
import { type Goal, toGoal } from './goal';
import { combine, Rebuildable } from './rebuildable';

/** The `Probe` constructor of a context. */
export interface ProbeCtor<in out Name extends string> {
  /** One of `probes()`, or a constant. */
  new (nameOrConstant: string | number): Probe<Name>;
}

/** A measure of a goal, by which tactics can be chosen. Zero counts as false. */
export class Probe<in out Name extends string = 'main'> extends Rebuildable<Name, Z3_probe> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Probe';

  /** Measures a goal. */
  apply(goal: Goal<Name> | Bool<Name>): number {
    return Z3.probe_apply(this.core.ptr, this.ptr, toGoal(this.core, goal).ptr);
  }

  /** The probe that is 1 where `this < other`, and otherwise 0. */
  lt(other: Probe<Name> | number): Probe<Name> {
    return probeOperation(this.core, Z3.probe_lt, [this, other]);
  }

  /** The probe that is 1 where `this ≤ other`, and otherwise 0. */
  le(other: Probe<Name> | number): Probe<Name> {
    return probeOperation(this.core, Z3.probe_le, [this, other]);
  }

  /** The probe that is 1 where `this > other`, and otherwise 0. */
  gt(other: Probe<Name> | number): Probe<Name> {
    return probeOperation(this.core, Z3.probe_gt, [this, other]);
  }

  /** The probe that is 1 where `this ≥ other`, and otherwise 0. */
  ge(other: Probe<Name> | number): Probe<Name> {
    return probeOperation(this.core, Z3.probe_ge, [this, other]);
  }

  /** The probe that is 1 where `this = other`, and otherwise 0. */
  eq(other: Probe<Name> | number): Probe<Name> {
    return probeOperation(this.core, Z3.probe_eq, [this, other]);
  }

  /** The probe that is 1 where `this ≠ other`, and otherwise 0. */
  neq(other: Probe<Name> | number): Probe<Name> {
    return this.eq(other).not();
  }

  /** The probe that is 1 where this one is 0. */
  not(): Probe<Name> {
    return combine(Probe<Name>, this.core, [this], Z3.probe_not);
  }
}

/** @internal */
export function toProbe<Name extends string>(core: Core<Name>, value: unknown): Probe<Name> {
  if (typeof value === 'number') return combine(Probe<Name>, core, [], (context) => Z3.probe_const(context, value));
  if (typeof value === 'string') return combine(Probe<Name>, core, [], (context) => Z3.mk_probe(context, value));
  return core.require(value, Probe, 'a Probe') as Probe<Name>;
}

/** @internal */
export function probeOperation<Name extends string>(
  core: Core<Name>,
  make: typeof Z3.probe_and,
  operands: readonly unknown[],
): Probe<Name> {
  return operands
    .map((operand) => toProbe(core, operand))
    .reduce((left, right) => combine(Probe<Name>, core, [left, right], make));
}
