import { hasCallbacks, type Snapshot, type Strategy } from '../../journal/snapshot';
import type { Lane } from '../../lanes/lane';
import { lanesOf, type Preference } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import type { Handle } from '../../low-level/addon';
import type { Z3_solver } from '../../low-level/generated/z3-types';
import type { Reader } from '../../low-level/jobs';
import type { Core } from '../../terms';
import type { Answering, Engine, Query } from '../engine';
import type { Results } from '../results';
import { LaneReplica } from './replica';

/** An engine with Z3 behind it, whose object can be read after a query. */
export interface Z3Engine<in out Name extends string, H extends Handle = Z3_solver> extends Engine<Name, H> {
  /** The one that answered last. */
  readonly replica: LaneReplica<Name, H> | undefined;
  /** For an object that can never be built again, and so must take whatever comes. */
  lastingStrategy(state: Snapshot<Name, H>): Strategy<H>;
  /** An engine like this one, with no state in Z3. */
  fork(): Z3Engine<Name, H>;
}

/** The longest wait, in milliseconds, for the lane that has a solver's state before it moves to another. */
const MAX_PATIENCE = 50;

/** For an engine's finalizer, which must not keep the context alive. */
interface LastReplica {
  replica?: WeakRef<{ evict(now: boolean): void }>;
}

const collected = new FinalizationRegistry<LastReplica>(({ replica }) => replica?.deref()?.evict(true));

/** Z3 under the strategy that the snapshot names, in whichever lane is free. */
export class LaneEngine<in out Name extends string, H extends Handle = Z3_solver> implements Z3Engine<Name, H> {
  replica: LaneReplica<Name, H> | undefined;
  private last: LastReplica | undefined;

  /** If it `isPrivate`, each replica starts in a lane of its own. */
  constructor(
    private readonly core: Core<Name>,
    private readonly isPrivate = false,
  ) {}

  *answer(state: Snapshot<Name, H>, query: Query<Name, H>, operation: Operation): Answering<Name> {
    const [lanes, preference] = [lanesOf(this.core), this.preference()];
    const use = (lane: Lane): Task<Results<Name>> =>
      lane.run(operation, () => this.record(lane, state, query), state.strategy.isTrial, hasCallbacks(state));
    const results = yield* this.isPrivate && !preference
      ? lanes.withPrivateLane(operation, use)
      : lanes.withLane(operation, preference, use);
    if (this.replica && operation.steps?.isExhausted) this.replica.isTainted = true;
    return results;
  }

  lastingStrategy({ strategy }: Snapshot<Name, H>): Strategy<H> {
    return strategy;
  }

  fork(): LaneEngine<Name, H> {
    return new LaneEngine(this.core);
  }

  release(): void {
    const lanes = lanesOf(this.core);
    // While others are running, the lane will soon have a job that can free it.
    this.replica?.evict(lanes.operations.size === 0);
    this.replica = undefined;
    if (this.isPrivate || lanes.setup.isDeterministic) lanes.retireOutdated();
  }

  private preference(): Preference | undefined {
    const { replica } = this;
    if (!replica || replica.evicted || replica.isTainted) return undefined;
    const patience = replica.buildTime < 2 ? 0 : Math.min(replica.buildTime, MAX_PATIENCE);
    return { lane: replica.lane, patience: replica.sticky || replica.lane.isPrivate ? Infinity : patience };
  }

  private record(lane: Lane, state: Snapshot<Name, H>, query: Query<Name, H>): Reader<Results<Name>> {
    const path = this.replica?.lane === lane ? this.replica.pathTo(state) : undefined;
    const replica = path && this.replica ? Object.assign(this.replica, { returning: true }) : this.renew(lane, state);
    lane.use(replica);
    return replica.record(this.core, state, path, query);
  }

  private renew(lane: Lane, { strategy }: Snapshot<Name, H>): LaneReplica<Name, H> {
    this.replica?.evict();
    this.replica = new LaneReplica(lane, strategy, this.last !== undefined);
    if (!this.last) {
      this.last = {};
      collected.register(this, this.last);
    }
    this.last.replica = new WeakRef(this.replica);
    return this.replica;
  }
}
