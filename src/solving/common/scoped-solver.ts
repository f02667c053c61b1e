import type { Snapshot } from '../../engines/z3/replica';
import { type Change, formulasOf, Journal, PUSH, suspectsOf, type Target } from '../../journal/journal';
import { requireOptions } from '../../lanes/operation';
import type { Handle } from '../../low-level/addon';
import { UnsupportedError, Z3Error } from '../../low-level/errors';
import type { Z3_ast, Z3_ast_vector, Z3_context } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Model } from '../../models/model';
import type { Engine } from '../../search/driver';
import { smtlib } from '../../smtlib';
import type { Input, Reader, Script, Statement } from '../../smtlib/reading/reader';
import type { Context } from '../../terms/context';
import { AstVector, wrapAst } from '../../terms/core/collections';
import { type Expr, requireTerm } from '../../terms/core/expr';
import { translateAsts } from '../../terms/core/translate';
import type { CoercibleToExpr } from '../../terms/core/types';
import { requireInteger, requireString, wrongType } from '../../terms/guards/checks';
import type { Bool } from '../../terms/logic/bool';
import { type Formulas, flattenFormulas } from '../../terms/logic/logic-api';
import { itemsOf, vectorOf } from '../../terms/walking/transfer';
import { exportScript } from './export';
import { type Family, type ReadOptions, Reasoner } from './solver-base';

/** @internal */
export interface CheckerFamily<H extends Handle> extends Family<H> {
  readonly dialect: 'solver' | 'optimize';
  push(target: Target<H>): void;
  assert(target: Target<H>, formulas: readonly Z3_ast[]): void;
  track(target: Target<H>, formulaAndLabel: readonly Z3_ast[]): void;
  initialValue(target: Target<H>, variableAndValue: readonly Z3_ast[]): void;
  assertions(context: Z3_context, object: H): Z3_ast_vector;
}

/** What Solver and Optimize have in common: a stack of assertions, and models and cores. */
export abstract class Checker<in out Name extends string, H extends Handle> extends Reasoner<Name, H> {
  /** @internal */
  declare readonly family: CheckerFamily<H>;
  /** @internal */
  reader: Reader<Name> | undefined = undefined;

  /** Asserts formulas. One that comes during a check counts from the next check on. */
  add(...formulas: Formulas<Name>[]): void {
    this.engine.add({ kind: 'assert', asts: flattenFormulas(this.core, formulas), apply: this.family.assert });
  }

  /** Asserts a formula under a label, which stands for it in unsat cores. */
  addAndTrack(formula: Bool<Name> | boolean, label: Bool<Name> | string): void {
    const { ctx, boolSort } = this.core;
    const constant = typeof label === 'string' ? ctx.Bool.const(label) : boolSort.cast(label);
    if (!ctx.isConst(constant)) throw wrongType('a name or a Boolean constant for the label', label);
    this.engine.add({ kind: 'track', asts: [boolSort.coerce(formula), constant], apply: this.family.track });
  }

  /** Opens a scope. */
  push(): void {
    this.engine.add({ kind: PUSH, asts: [], apply: this.family.push });
  }

  /** Closes scopes, and takes back what was added in them. */
  pop(count = 1): void {
    const open = this.numScopes();
    if (requireInteger(count, 'the number of scopes') > open)
      throw new RangeError(`Cannot pop ${count} scopes: ${open} are open`);
    this.engine.pop(count);
  }

  /** How many scopes are open. */
  numScopes(): number {
    return this.engine.snapshot().journal.scopes;
  }

  /** The assertions. A tracked one appears as `label => formula`. */
  assertions(): AstVector<Name, Bool<Name>> {
    const { core, engine } = this;
    if (engine.isHome) return new AstVector(core, this.family.assertions(core.ptr, engine.ptr()));
    const handles = engine
      .snapshot()
      .journal.changes()
      .flatMap(({ kind, asts }) => {
        const [formula, label] = asts;
        if (kind === 'track' && formula && label) return [Z3.mk_implies(core.ptr, label.ast, formula.ast)];
        return kind === 'assert' ? asts.map(({ ast }) => ast) : [];
      });
    return new AstVector(core, vectorOf(core.ptr, handles));
  }

  /** Suggests a value from which the search for a variable starts. */
  setInitialValue(variable: Expr<Name>, value: CoercibleToExpr<Name>): void {
    const asts = [variable, requireTerm(this.core, variable).sort.coerce(value)];
    if (!this.ctx.isConst(asts[1])) throw wrongType('a literal for the initial value', value);
    this.engine.add({ kind: 'hint', asts, apply: this.family.initialValue });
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
    return this.lastModel(this.engine.findings?.wasCutShort ?? false);
  }

  /** After `unsat`: assumptions and labels that are enough for it. It need not be minimal. */
  unsatCore(): AstVector<Name, Bool<Name>> {
    this.engine.snapshot();
    const { findings, state } = this.engine;
    const core = [...(findings?.get('unsat_core', 'vector') ?? [])] as Bool<Name>[];
    const isMissing = core.length === 0 && state.blueprint.lacksCores && findings?.answer === 'unsat';
    return AstVector.of(this.core, isMissing && findings.question ? suspectsOf(findings.question) : core);
  }

  /** Why the last check answered `unknown`: `'timeout'`, `'canceled'`, or Z3's words. */
  reasonUnknown(): string {
    this.engine.snapshot();
    return this.engine.findings?.reason ?? '';
  }

  /** A standalone script of the whole state, which `fromString` and other SMT solvers read back. */
  toSmtlib2(status = 'unknown'): string {
    return exportScript(this.core, this.portable(), status);
  }

  /**
   * Without `sat`, Z3 hands out whatever values its search had reached.
   * @internal
   */
  lastModel(mustHold: boolean): Model<Name> {
    const { engine, ctx } = this;
    engine.snapshot();
    const { findings } = engine;
    const model = findings?.model();
    if (model && (findings?.answer === 'sat' || !mustHold)) return model;
    if (model && findings?.question) {
      const formulas = [...formulasOf(findings.question), ...(engine.isHome ? this.assertions() : [])];
      if (ctx.isTrue(model.eval(ctx.And(formulas), true))) return model;
    }
    const why = findings ? `the last check answered ${findings.answer}` : 'await a check first';
    throw new Z3Error(`there is no current model: ${why}`, { code: 'invalid-usage' });
  }

  /** @internal */
  read(input: Input, options: ReadOptions): Script<Name> {
    const { engine } = this;
    const { trusted = false } = requireOptions(options, ['trusted']);
    engine.snapshot();
    if (!engine.isHome) engine.lanes.anticipate();
    this.reader ??= new (smtlib().Reader)(this.core);
    const before = { state: engine.state, timeout: engine.timeout };
    return this.reader.read(input, this.family.dialect, trusted, (script) => {
      try {
        this.applyOptions(script.options);
        for (const statement of script.statements) this.state(statement);
      } catch (error) {
        Object.assign(engine, before);
        throw error;
      }
    });
  }

  /** @internal */
  state(statement: Statement<Name>): void {
    if (statement.kind === 'track') this.addAndTrack(statement.term, statement.label);
    else if (statement.kind === 'assert') this.add(statement.term);
  }

  /**
   * The state in a form that lanes can replay. An object at home may have had low-level calls.
   * @internal
   */
  portable(): Snapshot<Name, H> {
    const { core, engine, family } = this;
    const state = engine.snapshot();
    if (!engine.isHome) return state;
    const recorded = state.journal.changes();
    const held = itemsOf(core.ptr, family.assertions(core.ptr, engine.ptr()));
    // Z3 holds a tracked assertion as an implication from its label, unless it rewrites what it is given.
    const rewrites = state.blueprint.rewritesAssertions && this.numScopes() === state.journal.scopes;
    const tracked = new Map<Z3_ast, Change<Name, H>>();
    for (const change of recorded) {
      const [formula, label] = change.asts;
      if (change.kind === 'track' && formula && label)
        tracked.set(Z3.mk_implies(core.ptr, label.ast, formula.ast), change);
    }
    const asserted = (rewrites ? [...new Set([...held, ...tracked.keys()])] : held).map(
      (handle) =>
        tracked.get(handle) ?? { kind: 'assert', asts: [core.term<Expr<Name>>(handle)], apply: family.assert },
    );
    const others = recorded.filter(({ kind }) => !['assert', 'track', PUSH].includes(kind));
    return { ...state, journal: Journal.of([...asserted, ...others]) };
  }

  /** @internal */
  copyInto<Other extends string>(target: Context<Other>, engine: Engine<Other, H>): void {
    const { blueprint, settings, journal } = this.portable();
    if (settings.some(({ parameter }) => !parameter))
      throw new UnsupportedError('An object with callbacks cannot be translated');
    const changes = journal.changes();
    const handles = changes.flatMap(({ asts }) => asts.map(({ ast }) => ast));
    const [core, copies] = translateAsts(this.core, handles, target);
    let next = 0;
    const moved = changes.map((change) => ({
      ...change,
      asts: change.asts.map(() => wrapAst(core, copies[next++] as Z3_ast)),
    }));
    engine.state = {
      blueprint,
      settings: settings.map((setting) => ({ ...setting, asts: [] })),
      journal: Journal.of(moved),
    };
    engine.timeout = this.engine.timeout;
  }
}
