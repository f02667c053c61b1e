import type { InspectOptions } from 'node:util';
import { UnsupportedError } from '../low-level/errors';
import { type Z3_ast, Z3_decl_kind, type Z3_model } from '../low-level/generated/z3-types';
import { cleanUpSoon } from '../low-level/lifetime';
import { Z3 } from '../low-level/z3';
import type { Ast, Bool, Context } from '../terms';
import { type Arith, ArithSort } from '../terms/arithmetic/arith';
import { type BitVec, type BitVecNum, BitVecSort } from '../terms/bit-vectors/bitvec';
import { AstMap, AstVector, pick } from '../terms/core/collections';
import { Expr, requireTerm } from '../terms/core/expr';
import { buildParams } from '../terms/core/params';
import { inspection, Resource } from '../terms/core/resource';
import { requireSort, Sort } from '../terms/core/sort';
import { translateModel } from '../terms/core/translate-objects';
import type { AnyExpr, CoercibleToSort, SortToExprMap } from '../terms/core/types';
import type { FP, FPNum } from '../terms/floats/float';
import { FuncDecl, requireFunction } from '../terms/functions/func-decl';
import { requireIndex, times, wrongType } from '../terms/guards/checks';
import { unknownsOf } from '../terms/logic/term-api';
import type { ValueOf } from '../terms/values/value-types';
import { evaluate } from './completion';
import { FuncInterp } from './func-interp';
import { toJsonValue } from './json';
import { Readings } from './readings';
import { Decoder } from './values';

const MAX_PASSES = 8;
const MAX_SEQUENCE_LENGTH = 1_000_000;

/** `localeCompare` would make one for each comparison. */
let naturalOrder: Intl.Collator | undefined;

/** The `Model` constructor of a context. */
export interface ModelCtor<in out Name extends string> {
  /** An empty model, or the one behind a low-level handle. */
  new (handle?: Z3_model): Model<Name>;
}

/** A term or function, or an array or record of such, to any depth. */
export type Evaluable<Name extends string> =
  | {
      /** The context that it belongs to. */
      readonly ctx: Context<Name>;
      /** Its low-level handle. */
      readonly ast: Z3_ast;
    }
  | readonly Evaluable<Name>[]
  | readonly []
  | { readonly [key: string]: Evaluable<Name> };

/** `T`, if it is evaluable. An interface has no index signature, so its properties are tested one by one. */
export type EvaluableIn<T, Name extends string> =
  T extends Evaluable<Name>
    ? T
    : T extends object
      ? T extends { readonly ctx: unknown } | ((...args: never) => unknown)
        ? never
        : { [Key in keyof T]: EvaluableIn<T[Key], Name> }
      : never;

/** Values for the unknowns. It does not change when its solver does. Iterating gives the declarations. */
export class Model<in out Name extends string = 'main'>
  extends Resource<Name, Z3_model>
  implements Iterable<FuncDecl<Name>>
{
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Model';
  /** @internal */
  readings: Readings<Name> | undefined = undefined;

  /**
   * The plain JavaScript value of a term or function, or of each in an array or record.
   * An unknown that the model leaves free gets some value, and keeps it.
   *
   * @example
   * model.value({ x, sum: x.add(y) }); // { x: 3n, sum: 5n }
   */
  value<T extends Evaluable<Name>>(subject: T): ValueOf<T>;
  value<T extends object>(subject: T & EvaluableIn<T, Name>): ValueOf<T>;
  value(subject: unknown): unknown {
    cleanUpSoon();
    return new Decoder(this).anything(subject);
  }

  /** The term with the model's values put in. With `modelCompletion`, free unknowns get values too. */
  eval(term: Bool<Name>, modelCompletion?: boolean): Bool<Name>;
  eval<Value>(term: Arith<Name, Value>, modelCompletion?: boolean): Arith<Name, Value>;
  eval<Bits extends number = number>(term: BitVec<Bits, Name>, modelCompletion?: boolean): BitVecNum<Bits, Name>;
  eval<Value>(term: FP<Name, Value>, modelCompletion?: boolean): FPNum<Name, Value>;
  eval<S extends Sort<Name>>(term: Expr<Name, S>, modelCompletion?: boolean): Expr<Name> & SortToExprMap<S, Name>;
  eval(term: Expr<Name>, modelCompletion = false): Expr<Name> {
    const { core } = this;
    const value = this.evaluate(requireTerm(core, term).ptr, modelCompletion);
    const isScalar = term.sort === core.boolSort || term.sort instanceof ArithSort || term.sort instanceof BitVecSort;
    return core.term(modelCompletion && isScalar ? this.reduce(value) : value);
  }

  /** How many constants and functions it interprets. */
  length(): number {
    return Z3.model_get_num_consts(this.core.ptr, this.ptr) + Z3.model_get_num_funcs(this.core.ptr, this.ptr);
  }

  /** The constants, then the functions. */
  decls(): FuncDecl<Name>[] {
    return this.get(0, this.length());
  }

  /** The constants, then the functions. */
  [Symbol.iterator](): IterableIterator<FuncDecl<Name>> {
    return this.values();
  }

  /** Each position with its declaration. */
  entries(): IterableIterator<[number, FuncDecl<Name>]> {
    return this.decls().entries();
  }

  /** The positions of the declarations. */
  keys(): IterableIterator<number> {
    return times(this.length(), (i) => i).values();
  }

  /** The constants, then the functions. */
  values(): IterableIterator<FuncDecl<Name>> {
    return this.decls().values();
  }

  /** Whether it interprets a constant or function. */
  has(unknown: FuncDecl<Name> | Expr<Name>): boolean {
    return Z3.model_has_interp(this.core.ptr, this.ptr, this.declOf(unknown).ptr);
  }

  /** Declarations by position, the interpretation of a constant or function, or the elements of a sort. */
  get(index: number): FuncDecl<Name>;
  get(from: number, to: number): FuncDecl<Name>[];
  get(declaration: FuncDecl<Name>): FuncInterp<Name> | Expr<Name>;
  get(constant: Expr<Name>): Expr<Name>;
  get(sort: Sort<Name>): AstVector<Name, AnyExpr<Name>>;
  get(key: number | FuncDecl<Name> | Expr<Name> | Sort<Name>, to?: number): unknown {
    const { core, ptr } = this;
    if (key instanceof Sort) return this.sortUniverse(key);
    if (typeof key !== 'number') {
      const found = this.getInterp(key);
      if (!found) throw new RangeError(`The model leaves ${key.name()} free: use eval(term, true) or value(term)`);
      return found;
    }
    const constants = Z3.model_get_num_consts(core.ptr, ptr);
    const handle = (i: number) =>
      i < constants ? Z3.model_get_const_decl(core.ptr, ptr, i) : Z3.model_get_func_decl(core.ptr, ptr, i - constants);
    return pick(this.length(), (i) => core.funcDecl(handle(i)), key, to);
  }

  /** The interpretation of a constant or function, or null if the model leaves it free. */
  getInterp(unknown: FuncDecl<Name> | Expr<Name>): FuncInterp<Name> | Expr<Name> | null {
    const { core, ptr } = this;
    const decl = this.declOf(unknown);
    const value = decl.arity() === 0 ? Z3.model_get_const_interp(core.ptr, ptr, decl.ptr) : undefined;
    if (value === null || (value && !Z3.is_as_array(core.ptr, value))) return value && core.term(value);
    const tabled = value ? core.funcDecl(Z3.get_as_array_func_decl(core.ptr, value)) : decl;
    const table = Z3.model_get_func_interp(core.ptr, ptr, tabled.ptr);
    return table && new FuncInterp(core, table, tabled);
  }

  /** Gives a constant a value, or a function the entries of an interpretation. */
  updateValue(unknown: FuncDecl<Name> | Expr<Name>, value: Ast<Name> | FuncInterp<Name>): void {
    const { core } = this;
    const decl = this.declOf(unknown);
    if (!(value instanceof FuncInterp)) {
      if (decl.arity() > 0) throw wrongType('a FuncInterp for a function', value);
      Z3.add_const_interp(core.ptr, this.ptr, decl.ptr, decl.range().coerce(value).ptr);
      return;
    }
    const rows = core.own(value).rows();
    const copy = this.addFuncInterp(decl, value.elseValue());
    for (const [args, result] of rows) copy.addEntry(args, result);
  }

  /** Starts a new interpretation of a function. */
  addFuncInterp<DomainSort extends Sort<Name>[] = Sort<Name>[], RangeSort extends Sort<Name> = Sort<Name>>(
    decl: FuncDecl<Name, DomainSort, RangeSort>,
    defaultValue: CoercibleToSort<RangeSort, Name>,
  ): FuncInterp<Name> {
    const { core } = this;
    if (requireFunction(core, decl).arity() === 0) throw wrongType('a function that takes arguments', decl);
    return new FuncInterp(
      core,
      Z3.add_func_interp(core.ptr, this.ptr, decl.ptr, decl.range().coerce(defaultValue).ptr),
      decl,
    );
  }

  /** How many uninterpreted sorts it gives elements. */
  numSorts(): number {
    return Z3.model_get_num_sorts(this.core.ptr, this.ptr);
  }

  /** One of the uninterpreted sorts. */
  getSort(i: number): Sort<Name> {
    return this.core.sort(Z3.model_get_sort(this.core.ptr, this.ptr, requireIndex(i, this.numSorts())));
  }

  /** The uninterpreted sorts that it gives elements. */
  getSorts(): Sort<Name>[] {
    return times(this.numSorts(), (i) => this.getSort(i));
  }

  /** The elements of an uninterpreted sort. */
  sortUniverse(sort: Sort<Name>): AstVector<Name, AnyExpr<Name>> {
    return new AstVector(
      this.core,
      Z3.model_get_sort_universe(this.core.ptr, this.ptr, requireSort(this.core, sort).ptr),
    );
  }

  /** The same as `sortUniverse`. */
  getUniverse(sort: Sort<Name>): AstVector<Name, AnyExpr<Name>> {
    return this.sortUniverse(sort);
  }

  /** A formula without the variables that holds in this model and implies `Exists(variables, formula)`. */
  project(variables: readonly Expr<Name>[], formula: Bool<Name>): Bool<Name> {
    const { core } = this;
    return core.term(Z3.qe_model_project(core.ptr, this.ptr, unknownsOf(core, variables), this.satisfied(formula)));
  }

  /** Like `project`, and also a term for each variable that makes `formula` hold where the result does. */
  projectWithWitness(
    variables: readonly Expr<Name>[],
    formula: Bool<Name>,
  ): [Bool<Name>, AstMap<Name, Expr<Name>, Expr<Name>>] {
    const { core } = this;
    const witnesses = new AstMap<Name, Expr<Name>, Expr<Name>>(core, Z3.mk_ast_map(core.ptr));
    const result = Z3.qe_model_project_with_witness(
      core.ptr,
      this.ptr,
      unknownsOf(core, variables),
      this.satisfied(formula),
      witnesses.ptr,
    );
    return [core.term(result), witnesses];
  }

  /** A copy in another context, or in the same one. */
  translate<Target extends string>(target: Context<Target>): Model<Target> {
    return new Model(...translateModel(this.core, this.ptr, target));
  }

  /** The definitions in SMT-LIB. */
  sexpr(): string {
    return Z3.model_to_string(this.core.ptr, this.ptr);
  }

  /** The definitions in SMT-LIB. */
  override toString(): string {
    return this.sexpr();
  }

  /** The values by name. An integer is a number if that is exact, and otherwise a string. */
  toJSON(): Record<string, unknown> {
    return toJsonValue(this.byName((decl) => this.value(decl))) as Record<string, unknown>;
  }

  /**
   * The value as a term, even where Z3's evaluator leaves it open.
   * @internal
   */
  literalOf(term: Expr<Name>): Expr<Name> {
    return new Decoder(this).literalOf(term);
  }

  /** @internal */
  satisfies(formulas: readonly Bool<Name>[]): boolean {
    return this.ctx.isTrue(this.eval(this.ctx.And(formulas), true));
  }

  /** @internal */
  copy(): Model<Name> {
    return new Model(this.core, Z3.model_translate(this.core.ptr, this.ptr, this.core.ptr));
  }

  /** @internal */
  read(): Readings<Name> {
    this.readings ??= new Readings();
    return this.readings;
  }

  /** @internal */
  evaluate(term: Z3_ast, complete: boolean): Z3_ast {
    return evaluate(this.core, this.ptr, term, complete);
  }

  /**
   * Finishes what `evaluate` began: Z3's evaluator knows no characters, and one pass of it can
   * leave work such as `(= "" "a")`.
   * @internal
   */
  reduce(evaluated: Z3_ast): Z3_ast {
    const { ptr } = this.core;
    let value = evaluated;
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      if (Z3.is_numeral_ast(ptr, value) || Z3.get_bool_value(ptr, value) !== 0 || Z3.is_string(ptr, value)) break;
      const next = this.evaluate(this.spelledOut(value), true);
      if (next === value) break;
      value = next;
    }
    return value;
  }

  /**
   * Simplifies, and writes out the powers by which Z3 abbreviates long sequences, at any depth.
   * @internal
   */
  spelledOut(term: Z3_ast): Z3_ast {
    const { ptr } = this.core;
    const limit = { name: 'max_power_expansion', value: MAX_SEQUENCE_LENGTH, isDouble: false };
    return Z3.simplify_exSync(ptr, term, buildParams(ptr, [limit]));
  }

  /** @internal */
  satisfied(formula: Bool<Name>): Z3_ast {
    const term = this.core.boolSort.cast(formula);
    if (!this.ctx.isTrue(this.eval(term, true))) throw new RangeError('Expected a formula that holds in this model');
    return term.ptr;
  }

  /** @internal */
  declOf(unknown: FuncDecl<Name> | Expr<Name>): FuncDecl<Name> {
    if (unknown instanceof FuncDecl) return this.core.own(unknown);
    if (unknown instanceof Expr && this.ctx.isConst(unknown)) return unknown.decl();
    throw wrongType('a constant or a function declaration', unknown);
  }

  /** @internal */
  byName(read: (decl: FuncDecl<Name>) => unknown): Record<string, unknown> {
    // Z3 adds all of the context's recursive functions to every model.
    const decls = this.decls().filter((decl) => decl.kind() !== Z3_decl_kind.Z3_OP_RECURSIVE);
    const names = decls.map((decl) => `${decl.name()}`);
    const uses = new Map<string, number>();
    for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
    const entries = decls.map((decl, i): [string, unknown] => {
      const name = names[i] as string;
      const key = uses.get(name) === 1 ? name : `${name}: ${[...decl.domainSorts(), decl.range()].join(' -> ')}`;
      return [key, read(decl)];
    });
    naturalOrder ??= new Intl.Collator('en', { numeric: true });
    const { compare } = naturalOrder;
    return Object.fromEntries(entries.sort(([a], [b]) => compare(a, b)));
  }

  /**
   * Not every interpretation has a plain value.
   * @internal
   */
  valueOrTerm(decl: FuncDecl<Name>): unknown {
    try {
      return this.value(decl);
    } catch (error) {
      if (error instanceof UnsupportedError || error instanceof RangeError) return this.getInterp(decl);
      throw error;
    }
  }

  /** @internal */
  override [inspection](
    _depth?: number,
    options?: InspectOptions,
    inspect?: (value: unknown, options?: InspectOptions) => string,
  ): unknown {
    return this.handle === undefined
      ? super[inspection]()
      : `Model ${inspect?.(
          this.byName((decl) => this.valueOrTerm(decl)),
          { ...options, depth: 6 },
        )}`;
  }
}
