import { Z3Error } from '../../low-level/errors';
import type { Model } from '../../models/model';
import type { BackendSettings } from '../../search/backend-choice';
import type { Piece } from '../../smtlib/syntax/stream';
import { createContext } from '../../solving/context';
import type { Optimize } from '../../solving/optimize/optimize';
import type { Solver } from '../../solving/solver/solver';
import type { Context } from '../../terms/context';
import type { Expr } from '../../terms/core/expr';
import type { Bool } from '../../terms/logic/bool';
import { declaredNamesIn, definesDatatypes, isNamedAssertion, termNamesIn } from '../commands/declared-names';
import { itemsIn, relocated, textOfAll } from '../commands/interpreter';
import type { Options } from '../commands/options';
import { addGoal, isGoal } from './objectives';
import { type Parsed, ScriptParser } from './script-parser';

/** Commands that were read together. */
interface Entry {
  readonly pieces: readonly Piece[];
  /** Whether a named assertion among them can be part of a core. */
  readonly isTracked: boolean;
  /** Only their declarations still count. */
  isRetracted: boolean;
}

interface Scope {
  readonly entries: Entry[];
  /** Its declarations outlast it. */
  readonly isGlobal: boolean;
}

const isSetting = ({ name }: Piece): boolean => name === 'set-option';

/** Z3 keeps these by name for a whole context, and forgets them at a `pop`. */
const definesForContext = (piece: Piece): boolean => definesDatatypes(piece) || piece.name.endsWith('-rec');

/** A term that mentions the constant or function that a command declares. */
function mentionOf({ name, text }: Piece): string[] {
  if (name !== 'declare-const' && name !== 'declare-fun') return [];
  const [, symbol = '', ...signature] = itemsIn(text);
  const qualified = `(as ${symbol} ${signature.pop() ?? ''})`;
  const sorts = itemsIn(signature[0] ?? '');
  if (sorts.length === 0) return [qualified];
  const variables = sorts.map((_, i) => `|${symbol.replaceAll('|', '')} ${i}|`);
  const binders = sorts.map((sort, i) => `(${variables[i]} ${sort})`);
  return [`(lambda (${binders.join(' ')}) (${qualified} ${variables.join(' ')}))`];
}

/** A script's declarations, assertions and scopes, in a parser and a solver. */
export class AssertionStack {
  private ctx: Context;
  /** Undefined once a definition has been popped: its name may come back as another, so all is read into a new context. */
  private current: Solver | Optimize | undefined;
  /** From the first objective on. */
  private isOptimizing = false;
  private parser: ScriptParser;
  private isCompliant: boolean;
  private mentions = new WeakMap<Entry, Expr[]>();
  private readonly scopes: Scope[] = [{ entries: [], isGlobal: false }];

  constructor(
    private readonly settings: BackendSettings,
    private readonly options: Options,
  ) {
    this.isCompliant = options.isOn('smtlib2_compliant');
    this.ctx = createContext();
    try {
      this.parser = this.newParser();
      this.current = new this.ctx.Solver(settings);
    } catch (error) {
      this.ctx.release();
      throw error;
    }
  }

  get depth(): number {
    return this.scopes.length - 1;
  }

  get solver(): Solver | Optimize {
    return this.current ?? this.rebuild();
  }

  get optimizer(): Optimize | undefined {
    return this.isOptimizing ? (this.solver as Optimize) : undefined;
  }

  /** Reads an objective or a soft constraint, or throws. */
  aim(piece: Piece): void {
    if (!this.isOptimizing) this.dropSolver();
    this.isOptimizing = true;
    if (!this.current) this.rebuild();
    const entry = { pieces: [piece], isTracked: false, isRetracted: false };
    this.enter(entry);
    this.scopes.at(-1)?.entries.push(entry);
  }

  /**
   * Reads declarations, assertions and the parser's options, and returns the errors as Z3 prints them.
   * A command that names terms must come alone, unless it is a named assertion.
   */
  state(pieces: readonly Piece[]): { errors: string; hasAsserted: boolean } {
    const entry = { pieces, isTracked: this.options.isOn('produce_unsat_cores'), isRetracted: false };
    const { entries } = this.scopes.at(-1) as Scope;
    entries.push(entry);
    const { errors, assertions } = this.enter(entry);
    if (errors && assertions.length > 0 && pieces.length > 1 && pieces.some(isNamedAssertion)) {
      // It is not known which formula has which name, so they are read again one by one.
      entries.splice(-1, 1, ...pieces.map((piece) => ({ ...entry, pieces: [piece] })));
      this.dropSolver();
    }
    return { errors: relocated(errors, pieces[0] as Piece, 2), hasAsserted: assertions.length > 0 };
  }

  /** As in the executable, the compliant mode changes the syntax only before the first statement. */
  followMode(): void {
    const isBlank = this.depth === 0 && this.entries().every(({ pieces }) => pieces.every(isSetting));
    if (!isBlank || this.isCompliant === this.options.isOn('smtlib2_compliant')) return;
    this.isCompliant = !this.isCompliant;
    this.parser = this.newParser();
    for (const entry of this.entries()) this.enter(entry);
  }

  push(): void {
    const scope = { entries: [], isGlobal: this.options.isOn('global_declarations') };
    this.open(scope);
    this.scopes.push(scope);
  }

  pop(count: number): void {
    if (count > this.depth) throw new Z3Error('invalid pop command, argument is greater than the current stack depth');
    for (let i = 0; i < count; i++) {
      const { entries, isGlobal } = this.scopes.pop() as Scope;
      this.current?.pop();
      if (!isGlobal && entries.some(({ pieces }) => pieces.some(definesForContext))) this.dropSolver();
      if (!isGlobal) this.parser.read('(pop 1)');
      for (const entry of entries) {
        entry.isRetracted = true;
        if (isGlobal || entry.pieces.every(isSetting)) this.scopes.at(-1)?.entries.push(entry);
      }
    }
  }

  /** As in Z3, the scopes and declarations stay. */
  retractAll(): void {
    for (const entry of this.entries()) entry.isRetracted = true;
    if (this.isOptimizing) this.dropSolver();
    (this.current as Solver | undefined)?.reset();
    for (let i = 0; i < this.depth; i++) this.current?.push();
  }

  terms(texts: readonly string[]): Expr[] {
    if (!this.current) this.rebuild();
    return texts.length === 0 ? [] : this.parser.terms(texts);
  }

  /** Makes a model interpret all that is declared, whether or not an assertion mentions it. */
  complete(model: Model): void {
    for (const entry of this.entries()) {
      const terms = this.mentions.get(entry) ?? this.parser.readableTerms(entry.pieces.flatMap(mentionOf));
      this.mentions.set(entry, terms);
      for (const { ptr } of terms) model.evaluate(ptr, true);
    }
  }

  /** The formulas that `:named` or a definition has given a name. */
  namedFormulas(): [name: string, formula: Expr][] {
    const names = this.entries()
      .flatMap(({ pieces }) => pieces)
      .flatMap((piece) => [
        ...termNamesIn(piece),
        ...(/^define-(fun|const)$/.test(piece.name) ? declaredNamesIn(piece) : []),
      ]);
    return [...new Set(names)].flatMap((name) => {
      const [term] = this.parser.readableTerms([`|${name}|`]);
      return term && this.ctx.isBool(term) ? [[name, term] as [string, Expr]] : [];
    });
  }

  close(): void {
    this.dropSolver();
    this.ctx.release();
  }

  private entries(): Entry[] {
    return this.scopes.flatMap(({ entries }) => entries);
  }

  private newParser(): ScriptParser {
    return new ScriptParser(this.ctx.core, this.isCompliant);
  }

  private open({ isGlobal }: Scope): void {
    if (!isGlobal) this.parser.read('(push 1)');
    this.current?.push();
  }

  private enter({ pieces, isTracked, isRetracted }: Entry): Parsed {
    const [{ current: solver, ctx, parser }, first] = [this, pieces[0] as Piece];
    if (isGoal(first) && solver && !isRetracted)
      addGoal(solver as Optimize, first, (text) => parser.terms([text])[0] as Expr);
    const parsed = parser.read(isGoal(first) ? '' : textOfAll(pieces));
    if (!solver || isRetracted || parsed.assertions.length === 0) return parsed;
    const formulas = parsed.assertions.map((handle) => ctx.core.boolSort.wrap(handle));
    const asserts = pieces.filter(({ name }) => name === 'assert');
    if (asserts.length !== formulas.length || !asserts.some(({ text }) => text.includes(':named'))) {
      solver.add(formulas);
      return parsed;
    }
    for (const [i, formula] of formulas.entries()) {
      const labelled = this.labelled(formula, asserts[i] as Piece);
      if (labelled && isTracked) solver.addAndTrack(labelled.formula, labelled.label);
      else solver.add(labelled?.formula ?? formula);
    }
    return parsed;
  }

  /** Takes `name => formula` apart. Z3 lets no Boolean constant of the script have the name of a named formula. */
  private labelled(term: Bool, piece: Piece): { label: Bool; formula: Bool } | undefined {
    const { ctx, parser } = this;
    const name = termNamesIn(piece).at(-1);
    if (name === undefined || !ctx.isImplies(term)) return undefined;
    const [label, formula] = term.children() as [Bool, Bool];
    const isLabel = ctx.isConst(label) && label.name() === name;
    const isName = isLabel && (isNamedAssertion(piece) || parser.readableTerms([`|${name}|`])[0]?.ptr === formula.ptr);
    return isName ? { label, formula } : undefined;
  }

  private dropSolver(): void {
    this.current?.release();
    this.current = undefined;
  }

  private rebuild(): Solver | Optimize {
    this.ctx.release();
    this.ctx = createContext();
    [this.parser, this.mentions] = [this.newParser(), new WeakMap()];
    const solver = new this.ctx[this.isOptimizing ? 'Optimize' : 'Solver'](this.settings);
    this.current = solver;
    for (const [depth, scope] of this.scopes.entries()) {
      if (depth > 0) this.open(scope);
      for (const entry of scope.entries) this.enter(entry);
    }
    return solver;
  }
}
