import type { Lanes } from './lanes';
import type { Operation } from './operation';
import type { Task } from './task';

/** One solver's operations, which take effect in call order. */
export class Turns {
  private readonly queue = new Set<Operation>();

  constructor(private readonly lanes: Lanes) {}

  get isIdle(): boolean {
    return this.queue.size === 0;
  }

  /** Waits until the earlier operations have left, or this one is stopped. */
  *enter(operation: Operation): Task<void> {
    this.queue.add(operation);
    this.lanes.operations.add(operation);
    while (!operation.stopped && this.queue.values().next().value !== operation) yield operation.pause();
  }

  leave(operation: Operation): void {
    operation.end();
    this.lanes.operations.delete(operation);
    this.queue.delete(operation);
    this.queue.values().next().value?.wake();
  }

  interrupt(): void {
    for (const operation of this.queue) operation.stop('canceled');
  }
}
