import type { Handle } from '../low-level/addon';
import { type Entry, type Journal, PUSH } from './journal';

/** A value that a journal adds up to. Entries are read once, however many checks ask. */
export class Digest<Name extends string, Value> {
  private readonly known = new WeakMap<object, Value>();

  /** `add` gets the changes in runs, and must leave the earlier value as it is. */
  constructor(
    private readonly empty: Value,
    private readonly add: (earlier: Value, changes: readonly Entry<Name>[]) => Value,
  ) {}

  of<H extends Handle>(journal: Journal<Name, H>): Value {
    const unread: Journal<Name, H>[] = [];
    let entry = journal;
    for (; entry.parent && !this.known.has(entry); entry = entry.parent) unread.push(entry);
    let value = entry.parent ? (this.known.get(entry) as Value) : this.empty;
    let run: Entry<Name>[] = [];
    for (let next = unread.pop(); next; next = unread.pop()) {
      run.push(next.change as Entry<Name>);
      // A `pop` returns only to the entry before a `push`.
      if (unread.length > 0 && unread.at(-1)?.change?.kind !== PUSH) continue;
      value = this.add(value, run);
      this.known.set(next, value);
      run = [];
    }
    return value;
  }
}
