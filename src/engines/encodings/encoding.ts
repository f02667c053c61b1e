import { aimsOf, termOf } from '../../journal/objectives';
import { Replica } from '../../journal/replica';
import type { Snapshot } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import { pace } from '../../lanes/pacing';
import type { Task } from '../../lanes/task';
import type { Handle } from '../../low-level/addon';
import type { Model } from '../../models/model';
import type { Ast, Core } from '../../terms';
import { IntegerProblem } from '../integers/problem';
import { exact, type Literal, type Sum, scaled, TRUE } from '../integers/program';
import type { Encoder, Form } from './encoder';

/** Constraints. Starting afresh at twice the first size sheds those that were popped, at a constant cost for each. */
const MIN_CAPACITY = 500;

/** A solver's journal in one of the forms. It is a replica too: later checks encode only what is new. */
export class Encoding<in out Name extends string, H extends Handle> extends Replica<Name, H> {
  readonly problem: IntegerProblem<Name>;
  readonly encoder: Encoder;
  /** All that Z3 must read, in parts. */
  readonly texts: string[] = [];
  /** To be minimized, in order. */
  costs: Sum[] = [];
  /** Each with what stands for it in a core. */
  assumed = new Map<Literal, Ast<Name> | undefined>();
  private capacity = Infinity;

  constructor(
    private readonly core: Core<Name>,
    form: Form,
    private readonly hasCosts: boolean,
  ) {
    super();
    this.problem = new IntegerProblem(core);
    this.encoder = form.encoder(this.problem.program);
  }

  /**
   * Flattens what is new, and finds its bounds. The cost of a `known` model can bound what the constraints do not.
   * False if only a new one can get there. One that is stopped on the way is of no more use.
   */
  *read(
    state: Snapshot<Name, H>,
    assumptions: readonly Ast<Name>[],
    operation: Operation,
    known?: Model<Name>,
  ): Task<boolean> {
    const { problem } = this;
    const path = this.reached ? this.pathTo(state) : { pops: 0, changes: state.journal.changes() };
    if (!path || problem.program.constraints.length > this.capacity) return false;
    this.setOut(state);
    if (!(yield* this.paced(problem.follow(path.pops, path.changes), operation))) return false;
    this.assumed = problem.assumed(assumptions);
    if (!problem.premises.every((literal) => this.assumed.has(literal))) return false;
    this.costs = this.hasCosts ? problem.costsOf(state.journal) : [];
    const [[first], [aim]] = [this.costs, aimsOf(state.journal)];
    if (first && aim && known) {
      const value = exact(Number(known.value(termOf(this.core.ctx, aim))));
      problem.program.linear(TRUE, scaled(first, 1, aim.head.direction === 'maximize' ? value : -value), '<=');
    }
    problem.bound([...this.assumed.keys()]);
    if (this.capacity === Infinity) this.capacity = MIN_CAPACITY + 2 * problem.program.constraints.length;
    this.isTainted = false;
    return true;
  }

  /** Adds the text for what has been read. False if the operation is stopped, after which it is of no more use. */
  *write(operation: Operation): Task<boolean> {
    const { problem, encoder } = this;
    if (!problem.isContradictory) {
      if (!(yield* this.paced(encoder.catchUp(this.costs), operation))) return false;
      for (const literal of this.assumed.keys()) encoder.bitOf(literal);
    }
    const text = problem.isContradictory ? '(assert false)' : encoder.take();
    if (text) this.texts.push(text);
    return true;
  }

  /** False if the operation is stopped. */
  private *paced(work: Iterable<void>, operation: Operation): Task<boolean> {
    for (const _ of work) {
      if (!operation.blocks) yield* pace();
      yield* lanesOf(this.core).untilHomeIsIdle(operation);
      if (operation.stopped) return false;
    }
    return true;
  }
}
