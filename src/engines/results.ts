import { formulasOf, type Question, suspectsOf } from '../journal/journal';
import type { Lane, Uncollected } from '../lanes/lane';
import type { Handle } from '../low-level/addon';
import { Z3Error } from '../low-level/errors';
import {
  type Z3_ast,
  type Z3_ast_vector,
  Z3_lbool,
  type Z3_model,
  type Z3_stats,
} from '../low-level/generated/z3-types';
import type { StopReason } from '../low-level/jobs';
import type { Lender } from '../low-level/lent-results';
import { Held } from '../low-level/lifetime';
import { Z3 } from '../low-level/z3';
import { Model } from '../models/model';
import { Readings } from '../models/readings';
import { Statistics } from '../models/statistics';
import type { Core, Expr } from '../terms';
import { AstVector } from '../terms/core/collections';
import type { Rational } from '../terms/values/rational';
import type { BackendName } from './registry/registry';
import type { Checkable } from './sessions/model';

/** The answer to a check. */
export type CheckSatResult = 'sat' | 'unsat' | 'unknown';

/** The outcome of a question that was not settled. */
export interface Undecided {
  /** The solver gave up, or was stopped. */
  status: 'unknown';
  /** Why, such as `'timeout'`. */
  reason: string;
}

/**
 * What each kind of result is once it is home.
 * @internal
 */
export interface AtHome<in out Name extends string> {
  model: Held<Z3_model>;
  vector: AstVector<Name, Expr<Name>>;
  term: Expr<Name>;
  statistics: Statistics<Name>;
}

interface InLane {
  model: Z3_model;
  vector: Z3_ast_vector;
  term: Z3_ast;
  statistics: Z3_stats;
}

type Kind = keyof InLane;

/**
 * What one operation of a solver found. Results wait in their lane until they are asked for or
 * the lane is needed. They are named after Z3's getters, which can then borrow them.
 * @internal
 */
export class Results<in out Name extends string> implements Uncollected, Lender {
  answer: CheckSatResult = 'unknown';
  reason = '';
  stopped: StopReason | undefined;
  /** Set when the operation has ended. */
  question: Question<Name> | undefined;
  /** Which formulas Z3 can evaluate in a model from another engine. It is known once the model has been read. */
  checkable: Checkable = 'all';
  /** The name of the strategy of Z3 that gave them. */
  strategy: string | undefined;
  /** No model has a smaller cost than this, in the query's goal. It is a fraction for a Real cost. */
  least: bigint | Rational | undefined;
  private readings: Readings<Name> | undefined;
  private readonly away = new Map<string, [Kind, Held<Handle>]>();
  private deferred: Map<string, () => AtHome<Name>[Kind] | undefined> | undefined;
  private readonly home = new Map<string, AtHome<Name>[Kind] | Error | undefined>();

  constructor(
    private readonly core: Core<Name>,
    private readonly lane: Lane,
    readonly backend: BackendName = 'z3',
  ) {}

  /** Whether a stop, or one of Z3's own limits, ended the search. */
  get wasCutShort(): boolean {
    return /timeout|cancel|interrupt|resource|memory|memout/.test(this.reason);
  }

  /** Each call gives another object, and all of them give the same values. */
  model(): Model<Name> | undefined {
    const found = this.get('model', 'model');
    if (!found) return undefined;
    const model = new Model(this.core, found.ptr);
    if (!this.readings && this.answer === 'sat' && this.question?.journal.hasLabels) {
      // Z3's SAT solver leaves out the label of a formula that always holds.
      for (const label of suspectsOf({ journal: this.question.journal, assumptions: [] }))
        if (!model.has(label)) model.updateValue(label, this.core.ctx.Bool.val(true));
    }
    this.readings ??= new Readings(this.question && (formulasOf<Name>).bind(undefined, this.question));
    return Object.assign(model, { readings: this.readings });
  }

  setQuestion(question: Question<Name>): void {
    this.question = question;
    this.readings = undefined;
  }

  setAnswer(answer: Z3_lbool | Error | undefined, reason: string | Error | undefined): void {
    if (answer === Z3_lbool.Z3_L_TRUE) this.answer = 'sat';
    if (answer === Z3_lbool.Z3_L_FALSE) this.answer = 'unsat';
    if (typeof reason === 'string') this.reason = reason;
  }

  /** Whatever was computed, a stopped operation has no answer. */
  setStopped(reason: StopReason): void {
    this.stopped = reason;
    this.reason = reason;
    this.answer = 'unknown';
  }

  /** An error is kept for whoever asks for that result. */
  add<K extends Kind>(name: string, kind: K, value: InLane[K] | Error | null | undefined): void {
    if (value instanceof Error) this.home.set(name, value);
    else if (value) this.away.set(name, [kind, new Held(value)]);
    if (this.lane.isHome) this.fetch(name);
    else this.lane.uncollected.add(this);
  }

  /** For a result that Z3 makes only if it is wanted. Its object must stay as it is until `bringHome` or `release`. */
  addOnDemand<K extends Kind>(name: string, kind: K, ask: () => InLane[K]): void {
    this.defer(name, () => this.copy(kind, ask()));
    this.lane.uncollected.add(this);
  }

  /** For a result that another backend has. */
  defer(name: string, make: () => AtHome<Name>[Kind] | undefined): void {
    this.deferred ??= new Map();
    this.deferred.set(name, make);
  }

  /** For a result that an earlier check of the same operation has, if it has it. Each releases its own copy. */
  borrow(name: string, from: Results<Name>, theirs: string, kind: Kind): void {
    this.defer(name, () => {
      const value = from.get(theirs, kind);
      if (value instanceof AstVector) return AstVector.of(this.core, [...value]);
      if (value instanceof Statistics) return value.copy(undefined);
      return value instanceof Held ? new Held(value.ptr) : value;
    });
  }

  get<K extends Kind>(name: string, _kind: K): AtHome<Name>[K] | undefined {
    this.fetch(name);
    const value = this.home.get(name);
    if (value instanceof Error) throw value;
    return value as AtHome<Name>[K] | undefined;
  }

  lend(getter: string, index?: number): Handle | string | undefined {
    if (getter === 'reason_unknown') return this.reason;
    const name = index === undefined ? getter : `${getter} ${index}`;
    this.fetch(name);
    const value = this.home.get(name);
    return value instanceof Error ? undefined : value?.ptr;
  }

  bringHome(): void {
    this.lane.uncollected.delete(this);
    for (const name of [...(this.deferred?.keys() ?? []), ...this.away.keys()]) {
      try {
        this.fetch(name);
      } catch (error) {
        // Its owner should see this, not the operation that needs the lane.
        this.home.set(name, error as Error);
      }
    }
    this.away.clear();
    this.deferred = undefined;
  }

  release(): void {
    this.lane.uncollected.delete(this);
    for (const [, held] of this.away.values()) held.release();
    for (const value of this.home.values()) if (value instanceof Held) value.release();
    this.away.clear();
    this.deferred = undefined;
    this.home.clear();
  }

  private fetch(name: string): void {
    const make = this.deferred?.get(name);
    if (make) this.home.set(name, make());
    this.deferred?.delete(name);
    const [kind, held] = this.away.get(name) ?? [];
    if (!kind || !held) return;
    this.home.set(name, this.copy(kind, held.ptr));
    this.away.delete(name);
    held.release();
  }

  private copy(kind: Kind, handle: Handle): AtHome<Name>[Kind] {
    const { core, lane } = this;
    if (kind === 'model') return new Held(lane.export(Z3.model_translate, handle as Z3_model));
    if (kind === 'vector') return new AstVector(core, lane.export(Z3.ast_vector_translate, handle as Z3_ast_vector));
    if (kind === 'term') return core.term(lane.export(Z3.translate, handle as Z3_ast));
    return new Statistics(core, handle as Z3_stats);
  }
}

/** @internal */
export function modelOf<Name extends string>(results: Results<Name>): Model<Name> {
  const found = results.model();
  if (!found) throw new Z3Error('there is no current model', { code: 'invalid-usage' });
  return found;
}
