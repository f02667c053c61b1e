import type { Path, Target } from '../../journal/journal';
import { Replica } from '../../journal/replica';
import { isUnsteered, type Snapshot, type Strategy } from '../../journal/snapshot';
import { Importer } from '../../lanes/importer';
import type { Lane, Resident } from '../../lanes/lane';
import { lanesOf } from '../../lanes/lanes';
import type { Handle } from '../../low-level/addon';
import type { Z3_solver } from '../../low-level/generated/z3-types';
import type { Reader } from '../../low-level/jobs';
import { discard, hold } from '../../low-level/lifetime';
import { steps } from '../../low-level/z3';
import type { Core } from '../../terms';
import type { Query } from '../engine';
import type { Results } from '../results';
import { recordQuery } from './calls';

/** A solver's Z3 object in one lane. */
export class LaneReplica<in out Name extends string, H extends Handle = Z3_solver>
  extends Replica<Name, H>
  implements Resident
{
  readonly object: H;
  private readonly importer: Importer;
  /** They may still need the object as it is. */
  private results: Results<Name> | undefined;
  evicted = false;
  sticky = false;
  /** Milliseconds that its first job took: a guess at the cost of moving. */
  buildTime = 0;

  constructor(
    readonly lane: Lane,
    strategy: Strategy<H>,
    public returning: boolean,
  ) {
    super();
    this.object = hold(strategy.create(lane.context));
    this.importer = new Importer(lane);
  }

  override pathTo(goal: Snapshot<Name, H>): Path<Name, H> | undefined {
    const isLost = this.evicted || this.reached?.settings.some(({ hasLeft }) => hasLeft?.(this.object));
    return isLost ? undefined : super.pathTo(goal);
  }

  /** Records a job that takes the path to the goal, or without one fills a new replica, and asks the query. */
  record(
    core: Core<Name>,
    goal: Snapshot<Name, H>,
    path: Path<Name, H> | undefined,
    query: Query<Name, H>,
  ): Reader<Results<Name>> {
    const { lane, object } = this;
    const started = performance.now();
    this.secureResults();
    // A first model is nearly always read, so the job makes it. And parameters can make a core take long to find.
    const keepsResults = path !== undefined && !lane.isHome && lanesOf(core).setup.isDefault && isUnsteered(goal);
    const target: Target<H> = { z3: steps, lane, context: lane.context, object, keepsResults };
    const { pops, changes } = path ?? { pops: 0, changes: [...goal.settings, ...goal.journal.changes()] };
    this.setOut(goal);
    this.sticky = query.continues ?? false;
    if (pops > 0) goal.strategy.pop(target, pops);
    const read = recordQuery(core, target, changes, query, this.importer);
    return (outcome) => {
      const results = read(outcome);
      this.isTainted = results.wasCutShort;
      this.results = keepsResults ? results : undefined;
      if (!path) this.buildTime = performance.now() - started;
      return results;
    };
  }

  /** By default the lane's next job frees it, because a large solver takes a while to free. */
  evict(now = false): void {
    if (this.evicted) return;
    this.secureResults();
    this.evicted = true;
    this.reached = undefined;
    this.lane.residents.delete(this);
    this.importer.clear();
    discard(this.object, !now);
  }

  private secureResults(): void {
    this.results?.bringHome();
    this.results = undefined;
  }
}
