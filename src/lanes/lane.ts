import type { Z3_ast, Z3_context } from '../low-level/generated/z3-types';
import type { Reader, Recorder } from '../low-level/jobs';
import { Z3 } from '../low-level/z3';
import { shareDefinitions, transfer } from '../terms/walking/transfer';
import type { Operation } from './operation';
import type { Task } from './task';

/** A solver's state in a lane. It is a cache: the solver can always be rebuilt from its journal. */
export interface Resident {
  /** Its solver has been checked before, so it will probably be checked again. */
  readonly returning: boolean;
  /** It is in the middle of an enumeration, which a rebuild would start again. */
  readonly sticky: boolean;
  evict(): void;
}

/** Results that are still in a lane. */
export interface Uncollected {
  bringHome(): void;
}

/** These bound a lane's memory without waiting for garbage collection. */
const MAX_NEW_RESIDENTS = 4;
const MAX_RETURNING_RESIDENTS = 64;

/** Above what the home context counts to, so that copying terms from there leaves a lane's counter alone. */
const SHIELDED_FRESH_COUNTER = 1_000_000;

/** A Z3 context in which long operations run, one at a time. The home context can serve as one. */
export class Lane {
  taken = false;
  closed = false;
  isPrepared = false;
  /** It serves one solver or operation and no other, so that nothing else can steer that one's search. */
  isPrivate = false;
  /** It was made for an operation that has not had it yet. */
  isAwaited = false;
  private stepLimit = 0;
  private isShielded = false;
  /** An interrupt switches a context's polynomial arithmetic off for good. */
  interrupted = false;
  idleSince = 0;
  readonly uncollected = new Set<Uncollected>();
  /** Least recently used first. */
  readonly residents = new Set<Resident>();

  /** `epoch` is that of the definitions which the lane may have copied. */
  constructor(
    readonly context: Z3_context,
    readonly home: Z3_context,
    public epoch: number,
  ) {}

  get isHome(): boolean {
    return this.context === this.home;
  }

  /** Z3 numbers the symbols that it makes up, and their names steer its search. No other work may move this count. */
  shieldFreshCounter(): void {
    Z3.set_fresh_counter(this.context, SHIELDED_FRESH_COUNTER);
    this.isShielded = true;
  }

  /** Where a shielded count stands, which the home context does not hear of. Otherwise 0. */
  shieldedFreshCounter(): number {
    return this.isShielded ? Z3.get_fresh_counter(this.context) : 0;
  }

  /** Keeps its fresh symbols apart from those that a shielded lane has made. */
  countFreshFrom(counter: number): void {
    if (counter > 0 && counter > Z3.get_fresh_counter(this.context)) Z3.set_fresh_counter(this.context, counter);
  }

  /** Copies terms from home. */
  import(handles: readonly Z3_ast[]): readonly Z3_ast[] {
    return transfer(this.home, handles, this.context);
  }

  /** Copies an object home with one of Z3's translate functions. */
  export<H>(translate: (from: Z3_context, object: H, to: Z3_context) => H, object: H): H {
    if (this.isHome) return object;
    shareDefinitions(this.context, this.home);
    if (!this.isShielded) return translate(this.context, object, this.home);
    const counter = Z3.get_fresh_counter(this.home);
    try {
      return translate(this.context, object, this.home);
    } finally {
      Z3.set_fresh_counter(this.home, counter);
    }
  }

  /** Results are copied only when asked for, or now, when the lane is about to become busy. */
  collect(): void {
    for (const results of this.uncollected) results.bringHome();
  }

  /** Runs a job within the operation's limits. */
  *run<Result>(operation: Operation, record: Recorder<Result>, isShallow = false, hasCallbacks = false): Task<Result> {
    const [{ context, interrupted }, { steps }] = [this, operation];
    // While a job blocks, only a callback could ask for earlier results.
    if (hasCallbacks || !(operation.blocks || (isShallow && operation.isBrief))) this.collect();
    const stepLimit = steps?.left ?? 0;
    if (stepLimit !== this.stepLimit) Z3.update_param_value(context, 'rlimit', `${stepLimit}`);
    this.stepLimit = stepLimit;
    // A callback can stop a job that blocks.
    if (operation.blocks) operation.onStop(() => Z3.interrupt(context));
    // Until the outcome is read: an exception in a callback also ends a job with an interrupt.
    this.interrupted = true;
    const recordAndRead = (): Reader<Result> => {
      const read = record();
      return (outcome) => {
        this.interrupted = interrupted || outcome.stopped !== undefined;
        return read(outcome);
      };
    };
    steps?.enter(context);
    try {
      return yield* operation.job(context, recordAndRead, { isShallow });
    } finally {
      steps?.leave();
    }
  }

  use(resident: Resident): void {
    const isNew = !this.residents.delete(resident);
    this.residents.add(resident);
    if (!isNew) return;
    const alike = [...this.residents].filter(({ returning, sticky }) => returning === resident.returning && !sticky);
    const limit = resident.returning ? MAX_RETURNING_RESIDENTS : MAX_NEW_RESIDENTS;
    for (const oldest of alike.slice(0, -limit)) oldest.evict();
  }

  close(): void {
    this.closed = true;
    for (const resident of this.residents) resident.evict();
    Z3.del_context(this.context);
  }
}
