import { applyChanges, direct, type Target } from '../../journal/journal';
import type { Snapshot } from '../../journal/snapshot';
import type { Lane } from '../../lanes/lane';
import type { Lanes } from '../../lanes/lanes';
import { addon, type Handle } from '../../low-level/addon';
import { cleanUpSoon, Held } from '../../low-level/lifetime';
import { steps } from '../../low-level/z3';
import type { Core } from '../../terms';
import type { Engine } from '../engine';
import { recordQuery } from './calls';

/** A temporary object in the home context with a given state. */
export function buildAtHome<Name extends string, H extends Handle>(
  home: Lane,
  { strategy, settings, journal }: Snapshot<Name, H>,
): H {
  const object = strategy.create(home.context);
  cleanUpSoon();
  applyChanges(direct(home, object), [...settings, ...journal.changes()]);
  return object;
}

/** A solver that lives in the home context, where the low-level API can reach it. */
export class HomeObject<in out Name extends string, H extends Handle> extends Held<H> {
  /** How many changes have been asked for, applied or not. */
  private changeCount = 0;
  private readonly waiting: ((target: Target<H>) => void)[] = [];

  constructor(
    private readonly core: Core<Name>,
    private readonly lanes: Lanes,
    handle: H,
  ) {
    super(handle);
  }

  /** Changes wait for `catchUp`, so that they take effect after the checks that were called before them. */
  change(apply: (target: Target<H>) => void): void {
    this.waiting.push(apply);
    this.changeCount++;
  }

  /** Applies the changes up to an earlier `changeCount`, if the context is free. */
  catchUp(count = this.changeCount): void {
    while (this.changeCount - this.waiting.length < count && this.handle && !addon.isBusy(this.core.ptr)) {
      this.waiting.shift()?.(direct(this.lanes.home, this.ptr));
    }
  }

  /** Answers for the object with the changes so far, and no later ones. */
  engine(): Engine<Name, H> {
    const { core, lanes, changeCount } = this;
    return {
      answer: (_, query, operation) =>
        lanes.withLane(operation, 'home', (lane) => {
          this.catchUp(changeCount);
          return lane.run(
            operation,
            () => recordQuery(core, { ...direct(lane, this.ptr), z3: steps }, [], query),
            false,
            true,
          );
        }),
      release() {},
    };
  }
}
