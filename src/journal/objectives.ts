/** What an Optimize has been asked for, read from its journal. */

import type { Handle } from '../low-level/addon';
import type { Z3_optimize } from '../low-level/generated/z3-types';
import type { Arith, Bool, Context, Expr } from '../terms';
import type { Rational } from '../terms/values/rational';
import type { Change, Entry, Journal } from './journal';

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
export const isAimChange = <Name extends string>(change: Entry<Name>): change is AimChange<Name> => 'aim' in change;

/**
 * An objective as it stands at one point of a journal.
 * @internal
 */
export class Aim<in out Name extends string> {
  private listed: SoftConstraint<Name>[] | undefined;

  constructor(
    /** Of the entry that added it. It tells the objective from one that takes its index after a `pop`. */
    readonly head: AimHead,
    /** As the user gave it; none for a soft group. */
    readonly term?: Expr<Name>,
    private readonly last?: SoftConstraint<Name>,
    /** The group without its last constraint. */
    readonly before?: Aim<Name>,
  ) {}

  get soft(): SoftConstraint<Name>[] {
    if (this.listed) return this.listed;
    const soft: SoftConstraint<Name>[] = [];
    for (let aim: Aim<Name> | undefined = this; aim?.last; aim = aim.before) soft.push(aim.last);
    this.listed = soft.reverse();
    return this.listed;
  }
}

type Log<Name extends string> = Journal<Name, Z3_optimize>;

/** The objectives at one point of a tree of journals. It goes to another point by the entries between the two. */
class Ledger<in out Name extends string> {
  readonly aims: Aim<Name>[] = [];
  readonly groups = new Map<AimHead['group'], number>();

  constructor(private at: Log<Name>) {}

  moveTo(goal: Log<Name>): this {
    const ahead: Log<Name>[] = [];
    for (let theirs = goal; theirs !== this.at; ) {
      if (this.at.length < theirs.length) {
        ahead.push(theirs);
        theirs = theirs.parent as Log<Name>;
      } else {
        this.undo(this.at.change as Partial<AimChange<Name>>);
        this.at = this.at.parent as Log<Name>;
      }
    }
    for (const { change } of ahead.reverse()) this.enter(change as Partial<AimChange<Name>>);
    this.at = goal;
    return this;
  }

  private enter({ aim: head, asts = [] }: Partial<AimChange<Name>>): void {
    if (head?.weight) {
      const index = this.groups.get(head.group) ?? this.aims.length;
      const [before, last] = [this.aims[index], { formula: asts[0] as Bool<Name>, weight: head.weight }];
      this.aims[index] = new Aim(before?.head ?? head, undefined, last, before);
      this.groups.set(head.group, index);
    } else if (head) {
      this.aims.push(new Aim(head, asts[0] as Expr<Name>));
    }
  }

  private undo({ aim: head }: Partial<AimChange<Name>>): void {
    if (!head) return;
    const index = head.weight ? (this.groups.get(head.group) as number) : this.aims.length - 1;
    const before = this.aims[index]?.before;
    if (before) this.aims[index] = before;
    else this.aims.pop();
    if (!before && head.weight) this.groups.delete(head.group);
  }
}

const ledgers = new WeakMap<object, unknown>();

/** It holds good until the next call. */
function ledgerAt<Name extends string>(journal: Log<Name>): Ledger<Name> {
  const unseen: Log<Name>[] = [];
  let entry = journal;
  for (; entry.parent && !ledgers.has(entry); entry = entry.parent) unseen.push(entry);
  const ledger = (ledgers.get(entry) as Ledger<Name> | undefined) ?? new Ledger(entry);
  for (const each of [entry, ...unseen]) ledgers.set(each, ledger);
  return ledger.moveTo(journal);
}

const listed = new WeakMap<object, unknown>();

/**
 * By index.
 * @internal
 */
export function aimsOf<Name extends string, H extends Handle>(journal: Journal<Name, H>): readonly Aim<Name>[] {
  if (!listed.has(journal)) listed.set(journal, [...ledgerAt(journal as unknown as Log<Name>).aims]);
  return listed.get(journal) as Aim<Name>[];
}

/** @internal */
export function aimAt<Name extends string>(journal: Log<Name>, index: number): Aim<Name> | undefined {
  return ledgerAt(journal).aims[index];
}

/** @internal */
export const countAims = <Name extends string>(journal: Log<Name>): number => ledgerAt(journal).aims.length;

/**
 * Of the objective that the journal's last entry belongs to.
 * @internal
 */
export function indexOfAim<Name extends string>(journal: Log<Name>, { weight, group }: AimHead): number {
  const { aims, groups } = ledgerAt(journal);
  return (weight && groups.get(group)) ?? aims.length - 1;
}

/**
 * For a soft group, the sum of the weights of the constraints that fail.
 * @internal
 */
export function termOf<Name extends string>({ If, Real, Sum }: Context<Name>, { term, soft }: Aim<Name>): Expr<Name> {
  return term ?? Sum(soft.map(({ formula, weight }): Arith<Name> => If(formula, Real.val(0), Real.val(weight))));
}
