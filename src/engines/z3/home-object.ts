import { direct, type Target } from '../../journal/journal';
import type { Lane } from '../../lanes/lane';
import { addon, type Handle } from '../../low-level/addon';
import { Held } from '../../low-level/lifetime';

/** A solver that lives in the home context, where the low-level API can reach it. */
export class HomeObject<H extends Handle> extends Held<H> {
  /** How many changes have been asked for, applied or not. */
  changeCount = 0;
  private readonly waiting: ((target: Target<H>) => void)[] = [];

  constructor(
    private readonly home: Lane,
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
    while (this.changeCount - this.waiting.length < count && this.handle && !addon.isBusy(this.home.context)) {
      this.waiting.shift()?.(direct(this.home, this.ptr));
    }
  }
}
