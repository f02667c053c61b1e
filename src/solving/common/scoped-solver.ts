import type { BackendName } from '../../engines/registry/descriptors';
import { assertion, type ScopedCalls } from '../../engines/z3/calls';
import { formulasOf, PUSH, suspectsOf } from '../../journal/journal';
import type { Snapshot } from '../../journal/snapshot';
import { requireOptions } from '../../lanes/operation';
import type { Handle } from '../../low-level/addon';
import { Z3Error } from '../../low-level/errors';
import { Z3 } from '../../low-level/z3';
import type { Model } from '../../models/model';
import { smtlib } from '../../smtlib';
import type { Input, Reader, Script } from '../../smtlib/reading/reader';
import type { Statement } from '../../smtlib/reading/statements';
import type { Bool } from '../../terms';
import { AstVector } from '../../terms/core/collections';
import { type Expr, requireTerm } from '../../terms/core/expr';
import type { CoercibleToExpr } from '../../terms/core/types';
import { requireInteger, requireString, wrongType } from '../../terms/guards/checks';
import { type Formulas, flattenFormulas } from '../../terms/logic/logic-api';
import { handlesOf, vectorOf } from '../../terms/walking/transfer';
import { stateAtHome } from './copies';
import { exportScript } from './export';
import { applyOptions } from './parameters';
import { type ReadOptions, SolverBase } from './solver-base';

/** What Solver and Optimize have in common: a stack of assertions, and models and cores. */
export abstract class ScopedSolver<in out Name extends string, H extends Handle> extends SolverBase<Name, H> {
  /** @internal */
  declare protected readonly z3Calls: ScopedCalls<H>;
  /** @internal */
  protected reader: Reader<Name> | undefined = undefined;

  /** Asserts formulas. One that comes during a check counts from the next check on. */
  add(...formulas: Formulas<Name>[]): void {
    this.driver.add(assertion(this.z3Calls, flattenFormulas(this.core, formulas)));
  }

  /** Asserts a formula under a label, which stands for it in unsat cores. */
  addAndTrack(formula: Bool<Name> | boolean, label: Bool<Name> | string): void {
    const { ctx, boolSort } = this.core;
    const constant = typeof label === 'string' ? ctx.Bool.const(label) : boolSort.cast(label);
    if (!ctx.isConst(constant)) throw wrongType('a name or a Boolean constant for the label', label);
    this.driver.add({ kind: 'track', asts: [boolSort.coerce(formula), constant], apply: this.z3Calls.track });
  }

  /** Opens a scope. */
  push(): void {
    this.driver.add({ kind: PUSH, asts: [], apply: this.z3Calls.push });
  }

  /** Closes scopes, and takes back what was added in them. */
  pop(count = 1): void {
    const open = this.numScopes();
    if (requireInteger(count, 'the number of scopes') > open)
      throw new RangeError(`Cannot pop ${count} scopes: ${open} are open`);
    this.driver.pop(count);
  }

  /** How many scopes are open. */
  numScopes(): number {
    return this.driver.snapshot().journal.scopes;
  }

  /** The assertions. A tracked one appears as `label => formula`. */
  assertions(): AstVector<Name, Bool<Name>> {
    const { core, driver } = this;
    if (driver.isHome) return new AstVector(core, this.z3Calls.assertions(core.ptr, driver.ptr()));
    const handles = driver
      .snapshot()
      .journal.changes()
      .flatMap(({ kind, asts }) => {
        const [formula, label] = asts;
        if (kind === 'track' && formula && label) return [Z3.mk_implies(core.ptr, label.ast, formula.ast)];
        return kind === 'assert' ? handlesOf(asts) : [];
      });
    return new AstVector(core, vectorOf(core.ptr, handles));
  }

  /** Suggests a value from which the search for a variable starts. */
  setInitialValue(variable: Expr<Name>, value: CoercibleToExpr<Name>): void {
    const asts = [variable, requireTerm(this.core, variable).sort.coerce(value)];
    if (!this.ctx.isConst(asts[1])) throw wrongType('a literal for the initial value', value);
    this.driver.add({ kind: 'hint', asts, apply: this.z3Calls.initialValue });
  }

  /**
   * Adds the problem that an SMT-LIB script leaves behind; commands such as `check-sat` are passed
   * over. Later calls see this one's declarations. After an error nothing has been added.
   */
  fromString(text: string, options: ReadOptions = {}): void {
    this.read({ text: requireString(text, 'the SMT-LIB text') }, options);
  }

  /** Like `fromString`, for a file in UTF-8 or UTF-16, plain or gzipped. */
  fromFile(path: string | URL, options: ReadOptions = {}): void {
    this.read({ file: path instanceof URL ? path : requireString(path, 'the path') }, options);
  }

  /** The model of the last check. After a timeout or cancel there is one only if it satisfies all that was asked. */
  model(): Model<Name> {
    return this.lastModel(this.driver.results?.wasCutShort ?? false);
  }

  /** After `unsat`: assumptions and labels that are enough for it. It need not be minimal. */
  unsatCore(): AstVector<Name, Bool<Name>> {
    this.driver.snapshot();
    const { results, state } = this.driver;
    const core = [...(results?.get('unsat_core', 'vector') ?? [])] as Bool<Name>[];
    const isMissing = core.length === 0 && state.strategy.lacksCores && results?.answer === 'unsat';
    return AstVector.of(this.core, isMissing && results.question ? suspectsOf(results.question) : core);
  }

  /** The engine that gave the last answer. */
  answeredBy(): BackendName | undefined {
    const { results } = this.driver;
    return results && results.answer !== 'unknown' ? results.backend : undefined;
  }

  /** Why the last check answered `unknown`: `'timeout'`, `'canceled'`, or Z3's words. */
  reasonUnknown(): string {
    this.driver.snapshot();
    return this.driver.results?.reason ?? '';
  }

  /** A standalone script of the whole state, which `fromString` and other SMT solvers read back. */
  toSmtlib2(status = 'unknown'): string {
    return exportScript(this.core, this.portable(), status);
  }

  /**
   * Without `sat`, Z3 hands out whatever values its search had reached.
   * @internal
   */
  protected lastModel(mustHold: boolean): Model<Name> {
    const { driver } = this;
    driver.snapshot();
    const { results } = driver;
    const model = results?.model();
    if (model && (results?.answer === 'sat' || !mustHold)) return model;
    if (model && results?.question) {
      const formulas = [...formulasOf(results.question), ...(driver.isHome ? this.assertions() : [])];
      if (model.satisfies(formulas)) return model;
    }
    const why = results ? `the last check answered ${results.answer}` : 'await a check first';
    throw new Z3Error(`there is no current model: ${why}`, { code: 'invalid-usage' });
  }

  /** @internal */
  read(input: Input, options: ReadOptions): Script<Name> {
    const { driver } = this;
    const { trusted = false } = requireOptions(options, ['trusted']);
    driver.snapshot();
    if (!driver.isHome) driver.lanes.anticipate();
    this.reader ??= new (smtlib().Reader)(this.core);
    const before = { state: driver.state, timeout: driver.timeout };
    return this.reader.read(input, this.dialect(), trusted, (script) => {
      try {
        applyOptions(this, script.options);
        for (const statement of script.statements) this.state(statement);
      } catch (error) {
        Object.assign(driver, before);
        throw error;
      }
    });
  }

  /**
   * Which statements a text may have.
   * @internal
   */
  dialect(): 'solver' | 'optimize' {
    return this.z3Calls.dialect;
  }

  /** @internal */
  protected state(statement: Statement<Name>): void {
    if (statement.kind === 'track') this.addAndTrack(statement.term, statement.label);
    else if (statement.kind === 'assert') this.add(statement.term);
  }

  /**
   * The whole state, in a form that lanes can replay.
   * @internal
   */
  protected portable(): Snapshot<Name, H> {
    const { driver } = this;
    return driver.isHome ? stateAtHome(driver, this.z3Calls, this.numScopes()) : driver.snapshot();
  }
}
