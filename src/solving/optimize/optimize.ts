import type { AtHome, CheckSatResult } from '../../engines/results';
import { onModelSetting, optimizeFamily, Sequence } from '../../engines/z3/optimize-calls';
import type { Journal } from '../../journal/journal';
import { type Aim, type AimChange, type AimHead, aimsOf } from '../../journal/objectives';
import { type RunOptions, requireOptions, splitOptions } from '../../lanes/operation';
import { Z3Error } from '../../low-level/errors';
import type { Z3_ast, Z3_optimize } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Model } from '../../models/model';
import type { Engine, Query } from '../../search/driver';
import { sharedLimit } from '../../search/enumeration';
import { type ParetoPoint, paretoFront } from '../../search/pareto';
import { smtlib } from '../../smtlib';
import type { Statement } from '../../smtlib/reading/reader';
import { Arith } from '../../terms/arithmetic/arith';
import { BitVec } from '../../terms/bit-vectors/bitvec';
import type { Context } from '../../terms/context';
import { coreOf } from '../../terms/core/ast';
import { unify } from '../../terms/core/coercion';
import { AstVector } from '../../terms/core/collections';
import type { Expr } from '../../terms/core/expr';
import { requireArray, requireFirst, requireIndex, requireInteger, wrongType } from '../../terms/guards/checks';
import type { Bool } from '../../terms/logic/bool';
import { flattenFormulas } from '../../terms/logic/logic-api';
import { type CoercibleRational, toRational } from '../../terms/values/rational';
import { Checker } from '../common/scoped-solver';
import { parameterSetting } from '../common/solver-base';
import type { CheckArguments } from '../solver/solver';
import { Objective } from './objective';

/** The `Optimize` constructor of a context. */
export interface OptimizeCtor<in out Name extends string> {
  /** A new optimizer, or the one behind a low-level handle. */
  new (handle?: Z3_optimize): Optimize<Name>;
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
export class Optimize<in out Name extends string = 'main'> extends Checker<Name, Z3_optimize> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Optimize';
  /** @internal */
  counted: { journal: object; groups: (string | number | undefined | null)[] } | undefined = undefined;
  /** @internal */
  readonly sequence = new Sequence<Name>();

  /** @internal */
  constructor(engine: Engine<Name, Z3_optimize>) {
    super(engine, optimizeFamily);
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
    this.record(
      {
        kind: 'soft',
        asts: [core.boolSort.coerce(formula)],
        aim: { direction: 'minimize', offset: 0n, group: id, weight: exact },
        command: ([text]) => smtlib().softCommand(`${text}`, exact, id),
        apply({ z3, context, object }, [copy]) {
          const symbol =
            typeof id === 'number' ? Z3.mk_int_symbol(context, id) : Z3.mk_string_symbol(context, id ?? '');
          z3.optimize_assert_soft(context, object, copy as Z3_ast, exact.toString(), symbol);
        },
      },
      id,
    );
    return this.groups().indexOf(id);
  }

  /** An objective, by the index that `maximize`, `minimize` or `addSoft` returned. */
  objective(index: number): Objective<Name> {
    const aims = aimsOf(this.engine.snapshot().journal);
    return new Objective(this, index, aims[requireIndex(index, aims.length)] as Aim<Name>);
  }

  /** Optimizes on a thread. After a timeout or cancel, `model` and the bounds give the best so far. */
  async check(...args: CheckArguments<Name>): Promise<CheckSatResult> {
    return (await this.engine.run(...this.question(args))).answer;
  }

  /** Optimizes while the JavaScript thread waits. */
  checkSync(...args: CheckArguments<Name>): CheckSatResult {
    return this.engine.runSync(...this.question(args)).answer;
  }

  /** The best model of the last check. After `unknown` it satisfies the assertions but may not be optimal. */
  override model(): Model<Name> {
    return this.lastModel(true);
  }

  /** Each model that no other beats in one objective without losing in another. The timeout covers them all. */
  pareto(options: RunOptions = {}): AsyncGenerator<ParetoPoint<Name>, void, undefined> {
    const state = this.portable();
    const lexicographic = parameterSetting<Name, Z3_optimize>(this.family, {
      name: 'priority',
      value: 'lex',
      isDouble: false,
    });
    const settings = [...state.settings.filter(({ kind }) => !kind.endsWith('priority')), lexicographic];
    return paretoFront(() => this.engine.fork({ ...state, settings }), aimsOf(state.journal), sharedLimit(options));
  }

  /** Has later checks report each better model. An exception in the callback fails the check. */
  onModel(callback: (model: Model<Name>) => void): void {
    if (typeof callback !== 'function') throw wrongType('a function', callback);
    this.engine.configure(onModelSetting(this.core, this.sequence.guarded(callback)));
  }

  /** The lower bound as a term, which may contain `oo` and `epsilon`. */
  getLower(index: number): Expr<Name> {
    return this.unshifted(index, this.found('lower', index, 'term'));
  }

  /** The upper bound as a term, which may contain `oo` and `epsilon`. */
  getUpper(index: number): Expr<Name> {
    return this.unshifted(index, this.found('upper', index, 'term'));
  }

  /** The lower bound as three numerals: the coefficient of infinity, the finite part, and that of epsilon. */
  getLowerAsVector(index: number): AstVector<Name, Expr<Name>> {
    return this.boundParts('lower', index);
  }

  /** The upper bound as three numerals: the coefficient of infinity, the finite part, and that of epsilon. */
  getUpperAsVector(index: number): AstVector<Name, Expr<Name>> {
    return this.boundParts('upper', index);
  }

  /** Each objective as a term to minimize. */
  objectives(): AstVector<Name, Expr<Name>> {
    return new AstVector(this.core, Z3.optimize_get_objectives(this.core.ptr, this.printable()));
  }

  /** A copy in another context, or in the same one. */
  translate<Target extends string>(target: Context<Target>): Optimize<Target> {
    const copy = new (coreOf(target).ctx.Optimize)();
    this.copyInto(target, copy.engine);
    return copy;
  }

  /** The problem as Z3 prints it. To save it, use `toSmtlib2`. */
  override toString(): string {
    return Z3.optimize_to_string(this.core.ptr, this.printable());
  }

  /** @internal */
  override state(statement: Statement<Name>): void {
    if (statement.kind === 'soft') this.addSoft(statement.term, weightOf(statement.weight), statement.group);
    else if (statement.kind === 'minimize' || statement.kind === 'maximize')
      this.aimFor(statement.kind, statement.term, { signed: statement.signed });
    else super.state(statement);
  }

  /** @internal */
  question(args: readonly unknown[]): [Query<Name, Z3_optimize>, RunOptions] {
    const { core, engine } = this;
    const [assumptions, options] = splitOptions(args);
    const state = engine.snapshot();
    const count = engine.isHome && engine.isIdle ? this.objectives().length() : this.groups().length;
    return [this.sequence.next(state, flattenFormulas(core, assumptions), count), options];
  }

  /** @internal */
  aimFor(direction: AimHead['direction'], term: Expr<Name>, options: ObjectiveOptions): number {
    const { signed = false } = requireOptions(options, ['signed']);
    if (!this.core.is(term, Arith) && !this.core.is(term, BitVec))
      throw wrongType('an Int, Real or bit-vector term', term);
    // Flipping the sign bit turns the signed order into the unsigned one.
    const signedBits = signed && term instanceof BitVec ? term.size() : 0;
    const offset = signedBits > 0 ? 1n << BigInt(signedBits - 1) : 0n;
    this.record(
      {
        kind: direction,
        asts: [term, term instanceof BitVec && offset > 0n ? term.xor(offset) : term],
        aim: { direction, offset },
        command: ([text]) => smtlib().objectiveCommand(direction, `${text}`, signedBits),
        apply: ({ z3, context, object }, [, copy]) => z3[`optimize_${direction}`](context, object, copy as Z3_ast),
      },
      null,
    );
    return this.groups().length - 1;
  }

  /**
   * `group` is null for an objective that is no soft group.
   * @internal
   */
  record(change: AimChange<Name>, group: string | number | undefined | null): void {
    const groups = this.groups();
    this.engine.add(change);
    if (group === null || !groups.includes(group)) groups.push(group);
    this.counted = { journal: this.engine.state.journal, groups };
  }

  /**
   * For each objective: its soft group, or null.
   * @internal
   */
  groups(): (string | number | undefined | null)[] {
    const { journal } = this.engine.snapshot();
    if (this.counted?.journal !== journal)
      this.counted = { journal, groups: aimsOf(journal).map(({ term, head }) => (term ? null : head.group)) };
    return this.counted.groups;
  }

  /**
   * The objectives that the last check had.
   * @internal
   */
  checkedAims(): readonly Aim<Name>[] {
    const journal = this.engine.findings?.question?.journal;
    return journal ? aimsOf(journal as Journal<Name, Z3_optimize>) : [];
  }

  /** @internal */
  extreme(terms: readonly Measure<Name>[], order: 'gt' | 'lt', options: ObjectiveOptions): Measure<Name> {
    const { signed } = requireOptions(options, ['signed']);
    requireFirst(requireArray(terms, 'terms'), 'term');
    return (unify(this.core, terms) as Measure<Name>[]).reduce((best, term) => {
      const beats =
        term instanceof BitVec ? term[`${signed ? 's' : 'u'}${order}`](best as never) : term[order](best as never);
      return this.ctx.If(beats, term, best) as Measure<Name>;
    });
  }

  /** @internal */
  found<Kind extends 'term' | 'vector'>(name: string, index: number, kind: Kind): AtHome<Name>[Kind] {
    const value = this.engine.findings?.get(`${name} ${requireInteger(index, 'the index')}`, kind);
    const now = aimsOf(this.engine.snapshot().journal)[index];
    if (value && (!now || now.head === this.checkedAims()[index]?.head)) return value;
    requireIndex(index, this.groups().length);
    return this.withoutBounds();
  }

  /** @internal */
  withoutBounds(): never {
    throw new Z3Error('This objective has no bounds: no check has run since it was added', { code: 'invalid-usage' });
  }

  /** @internal */
  boundParts(side: 'lower' | 'upper', index: number): AstVector<Name, Expr<Name>> {
    const parts: Expr<Name>[] = [...this.found(`${side}_as_vector`, index, 'vector')];
    return AstVector.of(
      this.core,
      parts.map((part, i) => (i === 1 ? this.unshifted(index, part) : part)),
    );
  }

  /** @internal */
  unshifted(index: number, bound: Expr<Name>): Expr<Name> {
    const offset = this.checkedAims()[index]?.head.offset;
    return offset && this.ctx.isIntVal(bound) ? this.ctx.Int.val(bound.value() - offset) : bound;
  }

  /** @internal */
  printable(): Z3_optimize {
    const { engine } = this;
    return engine.isHome ? engine.ptr() : engine.build({ ...engine.snapshot(), settings: [] });
  }
}

/** A weight may be written as a division. */
function weightOf(text: string): string {
  return text.replace(/^\(\s*\/\s+(-?\d+)(?:\.0)?\s+(\d+)(?:\.0)?\s*\)$/, '$1/$2');
}
