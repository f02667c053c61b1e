import { Z3AssertionError, Z3Error } from '../../low-level/errors';
import {
  type Z3_ast,
  type Z3_context,
  type Z3_func_decl,
  type Z3_model,
  type Z3_sort,
  type Z3_symbol,
  Z3_symbol_kind,
} from '../../low-level/generated/z3-types';
import { apart, hold } from '../../low-level/lifetime';
import { depthOf, MAX_SORT_DEPTH, TOO_DEEP } from '../../low-level/sort-shapes';
import { Z3 } from '../../low-level/z3';
import type { ArithSort } from '../arithmetic/arith';
import { Definitions } from '../definitions/definitions';
import { FreshNames } from '../definitions/fresh-names';
import { outOfRange, requireInteger, wrongType } from '../guards/checks';
import type { Context, Expr, FuncDecl, Sort } from '../index';
import type { InfixOptions } from '../infix/infix-api';
import type { Bool, BoolSort } from '../logic/bool';
import { subsortsOf } from '../walking/subterms';

/** Builds the wrapper of each kind. Passed in, because the theories' classes depend on this file. */
export interface Wrappers {
  sort<Name extends string>(core: Core<Name>, handle: Z3_sort): Sort<Name>;
  funcDecl<Name extends string>(core: Core<Name>, handle: Z3_func_decl): FuncDecl<Name>;
  printInfix<Name extends string>(term: Expr<Name>, options: InfixOptions): string;
}

/** A class whose constructor may be hidden. */
export interface Class<Instance> {
  readonly prototype: Instance;
  [Symbol.hasInstance](value: unknown): boolean;
}

const loneSurrogateOrNul = /[\0\ud800-\udfff]/u;

/** The state behind a `Context`: its home Z3 context, where all of its terms live. */
export class Core<in out Name extends string> {
  readonly ctx = {} as Context<Name>;
  readonly definitions: Definitions;
  /** A deterministic context has a series of its own, since names can steer Z3's search. */
  freshNames = FreshNames.shared;
  /** A sort is wrapped once and lives as long as its context, so `===` compares sorts. */
  private readonly sorts = new Map<Z3_sort, Sort<Name>>();
  private readonly depths = new Map<Z3_sort, number>();
  private emptyModel: Z3_model | undefined;
  readonly boolSort: BoolSort<Name>;
  readonly intSort: ArithSort<Name, bigint>;
  readonly realSort: ArithSort<Name>;

  constructor(
    readonly name: Name,
    readonly ptr: Z3_context,
    readonly wrappers: Wrappers,
  ) {
    this.definitions = new Definitions(ptr);
    this.boolSort = this.sort(Z3.mk_bool_sort(ptr));
    this.intSort = this.sort(Z3.mk_int_sort(ptr));
    this.realSort = this.sort(Z3.mk_real_sort(ptr));
  }

  sort<S extends Sort<Name> = Sort<Name>>(handle: Z3_sort): S {
    let sort = this.sorts.get(handle);
    if (!sort) {
      if (this.depthOf(handle) > MAX_SORT_DEPTH) throw new Z3Error(TOO_DEEP, { code: 'limit' });
      sort = apart(() => this.wrappers.sort(this, handle));
      this.sorts.set(handle, sort);
    }
    return sort as S;
  }

  /** How deeply sorts are nested in a sort, through the fields of datatypes too. */
  depthOf(handle: Z3_sort): number {
    return depthOf(handle, (sort) => subsortsOf(this.ptr, hold(sort)).map((part) => [1, part]), this.depths);
  }

  /** Wraps any term, in the class of its sort. */
  term<Term = Expr<Name>>(handle: Z3_ast): Term {
    return this.sort(Z3.get_sort(this.ptr, handle)).wrap(handle) as Term;
  }

  /** Wraps an application that is known to be Boolean. */
  bool(handle: Z3_ast): Bool<Name> {
    return this.boolSort.application(handle);
  }

  /** Folds a term without unknowns to a literal. Unlike `simplify`, this is allowed inside callbacks. */
  evaluate(handle: Z3_ast): Z3_ast {
    this.emptyModel ??= hold(Z3.mk_model(this.ptr));
    return Z3.model_eval(this.ptr, this.emptyModel, handle, false) ?? handle;
  }

  funcDecl<Decl = FuncDecl<Name>>(handle: Z3_func_decl): Decl {
    return this.wrappers.funcDecl(this, handle) as Decl;
  }

  /** Returns an object after checking that it belongs to this context. */
  own<Owned extends { readonly core: Core<Name> }>(object: Owned): Owned {
    if (object.core === this) return object;
    const other = object.core.name === this.name ? 'another context of that name' : `context '${object.core.name}'`;
    throw new Z3AssertionError(`Context mismatch: expected an object of context '${this.name}', got one of ${other}`);
  }

  /** Returns an argument after checking its class and context. */
  require<Value>(value: Value, type: Class<unknown>, expected: string): Value {
    if (!type[Symbol.hasInstance](value)) throw wrongType(expected, value);
    this.own(value as { core: Core<Name> });
    return value;
  }

  /** Whether a value has the class. As in z3-solver, one of another context is an error. */
  is(value: unknown, type: Class<unknown>): boolean {
    return type[Symbol.hasInstance](value) && this.own(value as { core: Core<Name> }) !== undefined;
  }

  symbol(name: string | number): Z3_symbol {
    if (typeof name === 'number') return Z3.mk_int_symbol(this.ptr, requireInteger(name, 'a name'));
    return Z3.mk_string_symbol(this.ptr, this.checkedName(name));
  }

  /** A name that no other symbol has. */
  freshSymbol(prefix: string): Z3_symbol {
    return Z3.mk_string_symbol(this.ptr, this.freshNames.next(prefix === '' ? 'k' : this.checkedName(prefix)));
  }

  /** Refuses the names that Z3 would change, and so confuse with others. */
  checkedName(name: string): string {
    if (typeof name !== 'string') throw wrongType('a string for the name', name);
    if (name === '' || loneSurrogateOrNul.test(name)) {
      throw outOfRange('a name that is not empty and has no NUL or lone surrogate', name);
    }
    this.freshNames.avoid(name);
    return name;
  }

  nameOf(symbol: Z3_symbol): string | number {
    const numbered = Z3.get_symbol_kind(this.ptr, symbol) === Z3_symbol_kind.Z3_INT_SYMBOL;
    return numbered ? Z3.get_symbol_int(this.ptr, symbol) : Z3.get_symbol_string(this.ptr, symbol);
  }
}
