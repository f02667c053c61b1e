/** What an Optimize has been asked for, read from its journal. */

import type { Z3_optimize } from '../low-level/generated/z3-types';
import type { Arith, Bool, Context, Expr } from '../terms';
import type { Rational } from '../terms/values/rational';
import { Digest } from './digest';
import type { Change, Journal } from './journal';

/** A soft constraint, and what it costs to break. */
export interface SoftConstraint<in out Name extends string = 'main'> {
  /** What should hold. */
  formula: Bool<Name>;
  /** The cost if it does not. */
  weight: Rational;
}

/** @internal */
export interface AimHead {
  readonly direction: 'minimize' | 'maximize';
  /** Z3 optimizes a signed bit-vector as an unsigned one that is greater by this much. */
  readonly offset: bigint;
  readonly group?: string | number;
  readonly weight?: Rational;
}

/**
 * A journal entry that adds an objective, or a constraint to a soft group.
 * @internal
 */
export interface AimChange<in out Name extends string> extends Change<Name, Z3_optimize> {
  readonly aim: AimHead;
}

/** @internal */
export interface Aim<in out Name extends string> {
  /** Of the entry that added it. It tells the objective from one that takes its index after a `pop`. */
  readonly head: AimHead;
  /** As the user gave it; none for a soft group. */
  readonly term?: Expr<Name>;
  readonly soft: SoftConstraint<Name>[];
}

const read = new WeakMap<object, unknown>();

/**
 * By index.
 * @internal
 */
export function aimsOf<Name extends string>(journal: Journal<Name, Z3_optimize>): readonly Aim<Name>[] {
  if (read.has(journal)) return read.get(journal) as Aim<Name>[];
  const aims: Aim<Name>[] = [];
  const groups = new Map<AimHead['group'], Aim<Name>>();
  for (const change of journal.changes()) {
    const { aim: head, asts } = change as AimChange<Name> | { aim?: undefined; asts: [] };
    if (head?.weight) {
      const group = groups.get(head.group) ?? { head, soft: [] };
      if (group.soft.push({ formula: asts[0] as Bool<Name>, weight: head.weight }) === 1) aims.push(group);
      groups.set(head.group, group);
    } else if (head) {
      aims.push({ head, term: asts[0] as Expr<Name>, soft: [] });
    }
  }
  read.set(journal, aims);
  return aims;
}

/** How many objectives there are, and the soft groups among them, latest first. */
interface Tally {
  readonly count: number;
  readonly groups?: { readonly name: AimHead['group']; readonly index: number; readonly rest: Tally['groups'] };
}

function indexOfGroup({ groups }: Tally, name: AimHead['group']): number | undefined {
  while (groups && groups.name !== name) groups = groups.rest;
  return groups?.index;
}

const tallies = new Digest<never, Tally>({ count: 0 }, (earlier, changes) =>
  changes.reduce((tally, change): Tally => {
    const [{ aim }, { count, groups }] = [change as Partial<AimChange<never>>, tally];
    if (!aim || (aim.weight && indexOfGroup(tally, aim.group) !== undefined)) return tally;
    return { count: count + 1, groups: aim.weight ? { name: aim.group, index: count, rest: groups } : groups };
  }, earlier),
);

const tallyOf = (journal: object): Tally => tallies.of(journal as Journal<never, Z3_optimize>);

/** @internal */
export const countAims = <Name extends string>(journal: Journal<Name, Z3_optimize>): number => tallyOf(journal).count;

/**
 * Of the objective that the journal's last entry belongs to.
 * @internal
 */
export function indexOfAim<Name extends string>(
  journal: Journal<Name, Z3_optimize>,
  { weight, group }: AimHead,
): number {
  return (weight && indexOfGroup(tallyOf(journal), group)) ?? countAims(journal) - 1;
}

/**
 * For a soft group, the sum of the weights of the constraints that fail.
 * @internal
 */
export function termOf<Name extends string>({ If, Real, Sum }: Context<Name>, { term, soft }: Aim<Name>): Expr<Name> {
  return term ?? Sum(soft.map(({ formula, weight }): Arith<Name> => If(formula, Real.val(0), Real.val(weight))));
}
