import type { Answering } from '../../engines/engine';
import { Digest } from '../../journal/digest';
import { handlesIn, type Journal } from '../../journal/journal';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import { canCountSteps, counted, StepCount } from '../../lanes/steps';
import type { Z3_ast } from '../../low-level/generated/z3-types';
import type { Ast, Core } from '../../terms';
import { subtermsOf } from '../../terms/walking/subterms';
import { handlesOf } from '../../terms/walking/transfer';

const MAX_SUBTERMS = 600;
const MAX_STEPS = 15_000;

/** Milliseconds, for those parts of Z3 that count no steps. */
const MAX_TIME = 200;

/** Under `'auto'`, Z3 answers tiny problems alone, in less time than another solver takes to load. */
export class FirstTry<in out Name extends string> {
  private hasFailed = false;
  private readonly sizes = new Digest<Name, number>(0, (size, changes) => this.grown(size, handlesIn(changes)));

  constructor(private readonly core: Core<Name>) {}

  /** Undefined if the problem is too large or too hard, as all later ones of this solver are then taken to be. */
  *run(
    journal: Journal<Name>,
    terms: readonly Ast<Name>[],
    operation: Operation,
    askZ3: (operation: Operation) => Answering<Name>,
  ): Answering<Name> {
    this.hasFailed ||= this.grown(this.sizes.of(journal), handlesOf(terms)) > MAX_SUBTERMS;
    if (this.hasFailed) return undefined;
    const [lanes, part] = [lanesOf(this.core), operation.part()];
    part.runningLimit = MAX_TIME;
    operation.onStop(() => part.stop('canceled'));
    // A step limit would override the context's own.
    const steps = lanes.setup.isDefault && canCountSteps(this.core) ? new StepCount(MAX_STEPS) : undefined;
    const results = yield* steps ? counted(askZ3(part), part, steps) : askZ3(part);
    if (results && results.answer !== 'unknown' && !steps?.isExhausted) return results;
    results?.release();
    if (operation.remaining() === 0) operation.stopped ??= 'timeout';
    this.hasFailed = !operation.stopped;
    yield* lanes.untilHomeIsIdle(operation);
    return undefined;
  }

  private grown(size: number, roots: readonly Z3_ast[]): number {
    const terms = new Set(roots);
    for (const term of terms) {
      if (size + terms.size > MAX_SUBTERMS) break;
      for (const part of subtermsOf(this.core.ptr, term)) terms.add(part);
    }
    return size + terms.size;
  }
}
