import { type Change, Journal, type Target } from '../../journal/journal';
import { Importer } from '../../lanes/importer';
import type { Lane, Resident } from '../../lanes/lane';
import type { Handle } from '../../low-level/addon';
import type { Z3_context } from '../../low-level/generated/z3-types';
import { discard, hold } from '../../low-level/lifetime';

/** How to make an empty solver of one sort, in any context. */
export interface Blueprint<H extends Handle> {
  /** It is Z3's SMT core, or can be made to use nothing else. */
  readonly takesPropagators?: boolean;
  /** It leaves out the theories of all sorts but these, so `general` must take a problem that has others. */
  readonly logic?: { readonly sortKinds: number; readonly general: Blueprint<H> };
  /** It lists its assertions in another form than they were given. */
  readonly rewritesAssertions?: boolean;
  /** It answers `unsat` without saying which assumptions that rests on. */
  readonly lacksCores?: boolean;
  /** If set, it is trusted only with one check, without scopes, assumptions or labels. This one answers all else. */
  readonly understudy?: Blueprint<H>;
  create(context: Z3_context): H;
  pop(target: Target<H>, count: number): void;
}

/** All that decides a solver's state at one moment. */
export interface Snapshot<in out Name extends string, H extends Handle> {
  readonly blueprint: Blueprint<H>;
  /** Parameters and callbacks: `pop` and `reset` leave them. */
  readonly settings: readonly Change<Name, H>[];
  readonly journal: Journal<Name, H>;
}

/** A solver's Z3 object in one lane, and the snapshot that it has reached. */
export class Replica<in out Name extends string, H extends Handle> implements Resident {
  readonly object: H;
  readonly importer: Importer;
  snapshot: Snapshot<Name, H> | undefined;
  evicted = false;
  sticky = false;
  /** After a cancel Z3 may have lost assertions: the object can be read, but not checked again. */
  tainted = false;
  /** Milliseconds that its first job took: a guess at the cost of moving. */
  buildTime = 0;

  constructor(
    readonly lane: Lane,
    blueprint: Blueprint<H>,
    public returning: boolean,
  ) {
    this.object = hold(blueprint.create(lane.context));
    this.importer = new Importer(lane);
  }

  /** What must be done to reach a snapshot; undefined if only a new replica can. */
  pathTo({ blueprint, settings, journal }: Snapshot<Name, H>): Path<Name, H> | undefined {
    const known = this.snapshot;
    if (!known) return { pops: 0, changes: [...settings, ...journal.changes()] };
    if (this.evicted || this.tainted || known.blueprint !== blueprint) return undefined;
    if (known.settings.some(({ hasLeft }) => hasLeft?.(this.object))) return undefined;
    const path = known.journal.pathTo(journal);
    if (!path || known.settings === settings) return path;
    return {
      pops: path.pops,
      changes: [...settings.filter((setting) => !known.settings.includes(setting)), ...path.changes],
    };
  }

  /** By default the lane's next job frees it, because a large solver takes a while to free. */
  evict(now = false): void {
    if (this.evicted) return;
    this.evicted = true;
    this.snapshot = this.snapshot && { ...this.snapshot, settings: [], journal: new Journal() };
    this.lane.residents.delete(this);
    this.importer.clear();
    discard(this.object, !now);
  }
}

export interface Path<in out Name extends string, H extends Handle> {
  pops: number;
  changes: Change<Name, H>[];
}
