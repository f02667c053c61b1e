import type { Query } from '../../engines/engine';
import type { CheckSatResult } from '../../engines/results';
import {
  lexicographic,
  type OnModelSetting,
  onModelSetting,
  optimizeCalls,
  Sequence,
} from '../../engines/z3/optimize-calls';
import { type Aim, type AimChange, type AimHead, aimAt, aimsOf, countAims, indexOfAim } from '../../journal/objectives';
import { type RunOptions, requireOptions, splitOptions } from '../../lanes/operation';
import type { CheckOptions } from '../../lanes/progress';
import type { Z3_ast, Z3_optimize } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Model } from '../../models/model';
import { type BackendSettings, portfolioOf, useBackends } from '../../search/backend-choice';
import type { Driver } from '../../search/driver';
import { sharedLimit } from '../../search/enumeration';
import { type ParetoPoint, paretoFront } from '../../search/pareto';
import type { Schedule } from '../../search/schedule/schedule';
import { smtlib } from '../../smtlib';
import type { Statement } from '../../smtlib/reading/statements';
import type { Bool, Context, Expr } from '../../terms';
import { Arith } from '../../terms/arithmetic/arith';
import { BitVec } from '../../terms/bit-vectors/bitvec';
import { coreOf } from '../../terms/core/ast';
import { unify } from '../../terms/core/coercion';
import { AstVector } from '../../terms/core/collections';
import { requireArray, requireFirst, requireIndex, wrongType } from '../../terms/guards/checks';
import { flattenFormulas } from '../../terms/logic/logic-api';
import { type CoercibleRational, toRational } from '../../terms/values/rational';
import { copyState } from '../common/copies';
import { ScopedSolver } from '../common/scoped-solver';
import type { CheckArguments } from '../solver/solver';
import { boundParts, boundTerm } from './bounds';
import { Objective } from './objective';

/** How to make an optimizer. */
export interface OptimizeOptions extends BackendSettings {
  /**
   * How Z3 searches. `'auto'`, the default, chooses by the problem, and `'default'` is exactly Z3's own strategy.
   * Each of the others is used wherever it applies.
   */
  strategy?: 'auto' | 'default' | 'finite-domain' | 'linear' | 'descent';
}

/** The `Optimize` constructor of a context. */
export interface OptimizeCtor<in out Name extends string> {
  /** A new optimizer, or the one behind a low-level handle. */
  new (options?: OptimizeOptions | Z3_optimize): Optimize<Name>;
}

/** What can be optimized. */
export type Measure<Name extends string> = Arith<Name> | BitVec<number, Name>;

/** How to read an objective. */
export interface ObjectiveOptions {
  /** Orders bit-vectors as signed rather than unsigned integers. */
  signed?: boolean;
}

/**
 * A solver with objectives. By default they rank lexicographically, in the order they were added;
 * `set('priority', 'box')` optimizes each by itself, and `pareto()` gives the trade-offs.
 */
export class Optimize<in out Name extends string = 'main'> extends ScopedSolver<Name, Z3_optimize> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Optimize';
  /** @internal */
  private readonly sequence = new Sequence<Name>();

  /** @internal */
  constructor(driver: Driver<Name, Z3_optimize>) {
    super(driver, optimizeCalls);
  }

  /** Adds an objective, and returns its index. */
  maximize(term: Measure<Name>, options: ObjectiveOptions = {}): number {
    return this.aimFor('maximize', term, options);
  }

  /** Adds an objective, and returns its index. */
  minimize(term: Measure<Name>, options: ObjectiveOptions = {}): number {
    return this.aimFor('minimize', term, options);
  }

  /** Minimizes the greatest of the terms, and returns the objective's index. */
  minmax(terms: readonly Measure<Name>[], options: ObjectiveOptions = {}): number {
    return this.minimize(this.extreme(terms, 'gt', options), options);
  }

  /** Maximizes the least of the terms, and returns the objective's index. */
  maxmin(terms: readonly Measure<Name>[], options: ObjectiveOptions = {}): number {
    return this.maximize(this.extreme(terms, 'lt', options), options);
  }

  /** Adds a formula that costs `weight` if it fails. Each `group` is one objective; its index is returned. */
  addSoft(
    formula: Bool<Name> | boolean,
    weight: number | bigint | string | CoercibleRational = 1,
    group?: number | string,
  ): number {
    const { core } = this;
    const exact = toRational(weight);
    const id = group === '' ? undefined : group;
    if (id !== undefined) core.symbol(id);
    return this.record({
      kind: 'soft',
      asts: [core.boolSort.coerce(formula)],
      aim: { direction: 'minimize', offset: 0n, group: id, weight: exact },
      command: ([text]) => smtlib().softCommand(`${text}`, exact, id),
      apply({ z3, context, object }, [copy]) {
        const symbol = typeof id === 'number' ? Z3.mk_int_symbol(context, id) : Z3.mk_string_symbol(context, id ?? '');
        z3.optimize_assert_soft(context, object, copy as Z3_ast, exact.toString(), symbol);
      },
    });
  }

  /** An objective, by the index that `maximize`, `minimize` or `addSoft` returned. */
  objective(index: number): Objective<Name> {
    const { journal } = this.driver.snapshot();
    return new Objective(this, index, aimAt(journal, requireIndex(index, countAims(journal))) as Aim<Name>);
  }

  /** Optimizes on a thread. After a timeout or cancel, `model` and the bounds give the best so far. */
  async check(...args: CheckArguments<Name, CheckOptions>): Promise<CheckSatResult> {
    return (await this.driver.check(...this.question(args))).answer;
  }

  /** Optimizes while the JavaScript thread waits. */
  checkSync(...args: CheckArguments<Name>): CheckSatResult {
    return this.driver.runSync(...this.question(args)).answer;
  }

  /** The best model of the last check. After `unknown` it satisfies the assertions but may not be optimal. */
  override model(): Model<Name> {
    return this.lastModel(true);
  }

  /** Each model that no other beats in one objective without losing in another. The timeout covers them all. */
  pareto(options: RunOptions = {}): AsyncGenerator<ParetoPoint<Name>, void, undefined> {
    const state = this.portable();
    const settings = lexicographic(state.settings);
    return paretoFront(() => this.driver.fork({ ...state, settings }), aimsOf(state.journal), sharedLimit(options));
  }

  /** Has later checks report each better model. An exception in the callback fails the check. */
  onModel(callback: (model: Model<Name>) => void): void {
    if (typeof callback !== 'function') throw wrongType('a function', callback);
    this.driver.configure({
      ...onModelSetting(this.core, this.sequence.guarded(callback)),
      callback,
    } as OnModelSetting<Name>);
  }

  /** The lower bound as a term, which may contain `oo` and `epsilon`. */
  getLower(index: number): Expr<Name> {
    return boundTerm(this.driver, 'lower', index);
  }

  /** The upper bound as a term, which may contain `oo` and `epsilon`. */
  getUpper(index: number): Expr<Name> {
    return boundTerm(this.driver, 'upper', index);
  }

  /** The lower bound as three numerals: the coefficient of infinity, the finite part, and that of epsilon. */
  getLowerAsVector(index: number): AstVector<Name, Expr<Name>> {
    return boundParts(this.driver, 'lower', index);
  }

  /** The upper bound as three numerals: the coefficient of infinity, the finite part, and that of epsilon. */
  getUpperAsVector(index: number): AstVector<Name, Expr<Name>> {
    return boundParts(this.driver, 'upper', index);
  }

  /** Each objective as a term to minimize. */
  objectives(): AstVector<Name, Expr<Name>> {
    return new AstVector(
      this.core,
      Z3.optimize_get_objectives(
        this.core.ptr,
        this.driver.objectWith(() => ({ settings: [] })),
      ),
    );
  }

  /** A copy in another context, or in the same one. */
  translate<Target extends string>(target: Context<Target>): Optimize<Target> {
    const copy = new (coreOf(target).ctx.Optimize)({
      backend: 'z3',
      strategy: (this.driver.z3 as Schedule<Name, Z3_optimize>).wanted,
    } as OptimizeOptions);
    copyState(this.driver, this.portable(), copy.driver);
    useBackends(copy.driver, portfolioOf(this.driver)?.choice, 'Optimizer');
    return copy;
  }

  /** The problem as Z3 prints it. To save it, use `toSmtlib2`. */
  override toString(): string {
    return Z3.optimize_to_string(
      this.core.ptr,
      this.driver.objectWith(() => ({ settings: [] })),
    );
  }

  /** @internal */
  protected override state(statement: Statement<Name>): void {
    if (statement.kind === 'soft') this.addSoft(statement.term, weightOf(statement.weight), statement.group);
    else if (statement.kind === 'minimize' || statement.kind === 'maximize')
      this.aimFor(statement.kind, statement.term, { signed: statement.signed });
    else super.state(statement);
  }

  /** @internal */
  private question(args: readonly unknown[]): [Query<Name, Z3_optimize>, RunOptions] {
    const { core, driver } = this;
    const [assumptions, options] = splitOptions(args);
    const state = driver.snapshot();
    const count = driver.isHome && driver.isIdle ? this.objectives().length() : countAims(state.journal);
    const query = this.sequence.next(state, flattenFormulas(core, assumptions), count);
    // Backends keep their own place in a series of checks.
    return [driver.backends && !driver.isHome ? { ...query, isCheck: true } : query, options];
  }

  /** @internal */
  private aimFor(direction: AimHead['direction'], term: Expr<Name>, options: ObjectiveOptions): number {
    const { signed = false } = requireOptions(options, ['signed']);
    this.measure(term);
    // Flipping the sign bit turns the signed order into the unsigned one.
    const signedBits = signed && term instanceof BitVec ? term.size() : 0;
    const offset = signedBits > 0 ? 1n << BigInt(signedBits - 1) : 0n;
    return this.record({
      kind: direction,
      asts: [term, term instanceof BitVec && offset > 0n ? term.xor(offset) : term],
      aim: { direction, offset },
      command: ([text]) => smtlib().objectiveCommand(direction, `${text}`, signedBits),
      apply: ({ z3, context, object }, [, copy]) => z3[`optimize_${direction}`](context, object, copy as Z3_ast),
    });
  }

  /** @internal */
  private measure(term: Expr<Name>): Measure<Name> {
    if (this.core.is(term, Arith) || this.core.is(term, BitVec)) return term as Measure<Name>;
    throw wrongType('an Int, Real or bit-vector term', term);
  }

  /** @internal */
  private record(change: AimChange<Name>): number {
    this.driver.add(change);
    return indexOfAim(this.driver.state.journal, change.aim);
  }

  /** @internal */
  private extreme(terms: readonly Measure<Name>[], order: 'gt' | 'lt', options: ObjectiveOptions): Measure<Name> {
    const { signed } = requireOptions(options, ['signed']);
    requireFirst(requireArray(terms, 'terms'), 'term');
    return unify(this.core, terms)
      .map((term) => this.measure(term))
      .reduce((best, term) => {
        const beats =
          term instanceof BitVec ? term[`${signed ? 's' : 'u'}${order}`](best as never) : term[order](best as never);
        return this.ctx.If(beats, term, best) as Measure<Name>;
      });
  }
}

/**
 * A weight may be written as a division.
 * @internal
 */
export function weightOf(text: string): string {
  return text.replace(/^\(\s*\/\s+(-?\d+)(?:\.0)?\s+(\d+)(?:\.0)?\s*\)$/, '$1/$2');
}
