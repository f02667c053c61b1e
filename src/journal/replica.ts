import type { Handle } from '../low-level/addon';
import type { Z3_solver } from '../low-level/generated/z3-types';
import type { Path } from './journal';
import type { Snapshot } from './snapshot';

/** An engine's copy of a solver's state. It is only a cache: the journal can always make another. */
export abstract class Replica<in out Name extends string, H extends Handle = Z3_solver> {
  /** What it has been told. */
  reached: Snapshot<Name, H> | undefined;
  /** From the start of a job until it has ended well: a solver that is stopped may lose assertions. It can still be read. */
  isTainted = false;

  /** What must be done to reach a snapshot; undefined if only an empty solver can. */
  pathTo({ strategy, settings, journal }: Snapshot<Name, H>): Path<Name, H> | undefined {
    const known = this.reached;
    if (!known || this.isTainted || known.strategy !== strategy) return undefined;
    const path = known.journal.pathTo(journal);
    if (!path || known.settings === settings) return path;
    const added = settings.filter((setting) => !known.settings.includes(setting));
    return { pops: path.pops, changes: [...added, ...path.changes] };
  }

  /** Notes that a job is about to bring it there. */
  protected setOut(goal: Snapshot<Name, H>): void {
    this.reached = goal;
    this.isTainted = true;
  }
}
