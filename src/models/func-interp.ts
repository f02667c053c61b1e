import { Z3Error } from '../low-level/errors';
import type { Z3_func_entry, Z3_func_interp } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Core, Expr, FuncDecl } from '../terms';
import { Resource } from '../terms/core/resource';
import type { CoercibleToExpr } from '../terms/core/types';
import { requireArray, requireIndex, times } from '../terms/guards/checks';
import { vectorOf } from '../terms/walking/transfer';

/** One row of a function's table. */
export class FuncEntry<in out Name extends string = 'main'> extends Resource<Name, Z3_func_entry> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'FuncEntry';

  /** How many arguments the row has. */
  numArgs(): number {
    return Z3.func_entry_get_num_args(this.core.ptr, this.ptr);
  }

  /** One argument. */
  argValue(i: number): Expr<Name> {
    return this.core.term(Z3.func_entry_get_arg(this.core.ptr, this.ptr, requireIndex(i, this.numArgs())));
  }

  /** The function's value at those arguments. */
  value(): Expr<Name> {
    return this.core.term(Z3.func_entry_get_value(this.core.ptr, this.ptr));
  }

  override toString(): string {
    return `${times(this.numArgs(), (i) => this.argValue(i)).join(' ')} -> ${this.value()}`;
  }
}

/** What a model says of a function: a table, and a value for all other arguments. */
export class FuncInterp<in out Name extends string = 'main'> extends Resource<Name, Z3_func_interp> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'FuncInterp';
  /** @internal */
  readonly decl: FuncDecl<Name>;

  /** @internal */
  constructor(core: Core<Name>, handle: Z3_func_interp, decl: FuncDecl<Name>) {
    super(core, handle);
    this.decl = decl;
  }

  /** The value outside the table. `Var(i)` in it is the i-th argument. */
  elseValue(): Expr<Name> {
    const handle = Z3.func_interp_get_else(this.core.ptr, this.ptr);
    if (handle === null)
      throw new Z3Error('This interpretation is partial: it has only its table', { code: 'invalid-usage' });
    return this.core.term(handle);
  }

  /** How many rows the table has. */
  numEntries(): number {
    return Z3.func_interp_get_num_entries(this.core.ptr, this.ptr);
  }

  /** How many arguments the function takes. */
  arity(): number {
    return Z3.func_interp_get_arity(this.core.ptr, this.ptr);
  }

  /** One row. */
  entry(i: number): FuncEntry<Name> {
    return new FuncEntry(
      this.core,
      Z3.func_interp_get_entry(this.core.ptr, this.ptr, requireIndex(i, this.numEntries())),
    );
  }

  /** Adds a row, or replaces the one with those arguments. */
  addEntry(args: readonly CoercibleToExpr<Name>[], value: CoercibleToExpr<Name>): void {
    const { core, decl } = this;
    if (requireArray(args, 'arguments').length !== this.arity())
      throw new RangeError(`Expected ${this.arity()} arguments, got ${args.length}`);
    const handles = decl.domainSorts().map((sort, i) => sort.coerce(args[i]).ptr);
    Z3.func_interp_add_entry(core.ptr, this.ptr, vectorOf(core.ptr, handles), decl.range().coerce(value).ptr);
  }

  override toString(): string {
    const rows = times(this.numEntries(), (i) => `${this.entry(i)}`);
    return `[${[...rows, `else -> ${this.elseValue()}`].join(', ')}]`;
  }

  /** @internal */
  rows(): [args: Expr<Name>[], value: Expr<Name>][] {
    return times(this.numEntries(), (i) => {
      const entry = this.entry(i);
      return [times(entry.numArgs(), (k) => entry.argValue(k)), entry.value()];
    });
  }
}
