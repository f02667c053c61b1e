/**
 * What a solver has been told, as an immutable list.
 *
 * A check takes the list as it is at the call, so later changes cannot reach it, and any lane can
 * replay the list, or just the part that it has not seen.
 */

import type { Lane } from '../lanes/lane';
import type { Handle } from '../low-level/addon';
import type { Z3_ast, Z3_context, Z3_solver } from '../low-level/generated/z3-types';
import { type Steps, Z3 } from '../low-level/z3';
import type { Ast, Bool } from '../terms';
import type { Parameter } from '../terms/core/params';

/** Where calls go: a Z3 object in a lane. `z3` either records them for a job or makes them at once. */
export interface Target<H extends Handle = Z3_solver> {
  readonly z3: Steps;
  readonly lane: Lane;
  readonly context: Z3_context;
  readonly object: H;
  /** Results may stay in the object until they are asked for. */
  readonly keepsResults?: boolean;
}

export function direct<H extends Handle>(lane: Lane, object: H): Target<H> {
  return { z3: Z3 as unknown as Steps, lane, context: lane.context, object };
}

export interface Change<in out Name extends string, H extends Handle = Z3_solver> {
  /** For reading the journal back. Among settings, a later one replaces an earlier one of its kind. */
  readonly kind: string;
  readonly asts: readonly Ast<Name>[];
  /** What a setting sets, for export. */
  readonly parameter?: Parameter;
  /** For export: the command, given the text of each term. Assertions need none. */
  readonly command?: (terms: string[]) => string;
  /** For a setting that follows one Z3 object at a time: whether it has gone on to another. */
  readonly hasLeft?: (object: H) => boolean;
  /** `asts` are the copies of this change's terms in the target's context. */
  apply(target: Target<H>, asts: readonly Z3_ast[]): void;
}

/** A change as those read it who do not apply it. */
export type Entry<Name extends string> = Pick<Change<Name, Handle>, 'kind' | 'asts'>;

/** How a solver gets from one state to another: it pops scopes, then applies changes. */
export interface Path<in out Name extends string, H extends Handle = Z3_solver> {
  readonly pops: number;
  readonly changes: readonly Change<Name, H>[];
}

export const PUSH = 'push';

export class Journal<in out Name extends string, H extends Handle = Z3_solver> {
  readonly length: number;
  readonly scopes: number;
  readonly hasLabels: boolean;

  constructor(
    readonly parent?: Journal<Name, H>,
    readonly change?: Change<Name, H>,
  ) {
    this.length = parent ? parent.length + 1 : 0;
    this.scopes = (parent?.scopes ?? 0) + Number(change?.kind === PUSH);
    this.hasLabels = parent?.hasLabels || change?.kind === 'track';
  }

  static of<Name extends string, H extends Handle>(changes: readonly Change<Name, H>[]): Journal<Name, H> {
    return changes.reduce((journal, change) => journal.with(change), new Journal<Name, H>());
  }

  with(change: Change<Name, H>): Journal<Name, H> {
    return new Journal(this, change);
  }

  only(...kinds: string[]): Journal<Name, H> {
    return Journal.of(this.changes().filter(({ kind }) => kinds.includes(kind)));
  }

  /** The journal as it was before its last `count` open scopes. */
  popped(count: number): Journal<Name, H> {
    let journal: Journal<Name, H> = this;
    while (journal.parent && journal.scopes > this.scopes - count) journal = journal.parent;
    return journal;
  }

  /** The changes after an earlier state of this journal, oldest first. */
  changes(since?: Journal<Name, H>): Change<Name, H>[] {
    const changes: Change<Name, H>[] = [];
    for (let at: Journal<Name, H> | undefined = this; at?.change && at !== since; at = at.parent)
      changes.push(at.change);
    return changes.reverse();
  }

  /** Undefined if a solver in this state cannot get there. */
  pathTo(goal: Journal<Name, H>): Path<Name, H> | undefined {
    let ours: Journal<Name, H> | undefined = this;
    let theirs: Journal<Name, H> | undefined = goal;
    let firstUndone: Change<Name, H> | undefined;
    while (ours && theirs && ours !== theirs) {
      if (ours.length < theirs.length) {
        theirs = theirs.parent;
      } else {
        firstUndone = ours.change;
        ours = ours.parent;
      }
    }
    if (!ours || !theirs || (firstUndone && firstUndone.kind !== PUSH)) return undefined;
    return { pops: this.scopes - ours.scopes, changes: goal.changes(ours) };
  }
}

/** What one check was asked. */
export interface Question<in out Name extends string> {
  readonly journal: { readonly hasLabels: boolean; changes(): Entry<Name>[] };
  readonly assumptions: readonly Ast<Name>[];
}

/** All that a model of it satisfies: assertions, tracked ones with their labels, and assumptions. */
export function formulasOf<Name extends string>({ journal, assumptions }: Question<Name>): Bool<Name>[] {
  const asserted = journal.changes().flatMap(({ kind, asts }) => (kind === 'assert' || kind === 'track' ? asts : []));
  return [...asserted, ...assumptions] as Bool<Name>[];
}

/** All that a core of it can hold: assumptions and labels. */
export function suspectsOf<Name extends string>({ journal, assumptions }: Question<Name>): Bool<Name>[] {
  const labels = journal.changes().flatMap(({ kind, asts }) => (kind === 'track' ? asts.slice(1) : []));
  return [...assumptions, ...labels] as Bool<Name>[];
}

/** The handles of the changes' terms. */
export function handlesIn<Name extends string>(changes: readonly Pick<Entry<Name>, 'asts'>[]): Z3_ast[] {
  const handles: Z3_ast[] = [];
  for (const { asts } of changes) for (const { ast } of asts) handles.push(ast);
  return handles;
}

/** Copies the terms of all the changes to the target in one batch, then applies each. */
export function applyChanges<Name extends string, H extends Handle>(
  target: Target<H>,
  changes: readonly Change<Name, H>[],
  importer: Pick<Lane, 'import'> = target.lane,
): void {
  const copies = importer.import(handlesIn(changes));
  let next = 0;
  for (const change of changes) {
    change.apply(target, copies.slice(next, next + change.asts.length));
    next += change.asts.length;
  }
}
