import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { Api } from '../core/api';
import { Expr } from '../core/expr';
import { Sort } from '../core/sort';
import { outOfRange } from '../guards/checks';
import { fromInteger, type Numeric, numericValue } from '../guards/primitives';
import { exactInteger } from '../values/rational';

/** A sort of `size` elements, numbered from 0, as Datalog relations use. `cast` gives an element. */
export class FiniteDomainSort<in out Name extends string = 'main'> extends Sort<Name> {
  declare readonly __typename: 'FiniteDomainSort';

  /** How many elements it has. */
  size(): bigint {
    return Z3.get_finite_domain_sort_size(this.core.ptr, this.ptr) ?? 0n;
  }

  /** @internal */
  override literal(value: unknown): Expr<Name> {
    const element = exactInteger(value);
    if (element < 0n || element >= this.size()) throw outOfRange(`an integer from 0 to ${this.size() - 1n}`, value);
    return this.application(Z3.mk_unsigned_int64(this.core.ptr, element, this.ptr));
  }

  /** @internal */
  override application(handle: Z3_ast): Expr<Name> {
    return new FiniteDomainExpr(this, handle);
  }
}

class FiniteDomainExpr<in out Name extends string> extends Expr<Name, FiniteDomainSort<Name>> {
  override [numericValue](): Numeric {
    const { core, ptr } = this;
    return Z3.is_numeral_ast(core.ptr, ptr)
      ? fromInteger(BigInt(Z3.get_numeral_string(core.ptr, ptr)))
      : super[numericValue]();
  }
}

/** Finite domains. */
export class FiniteDomainApi<in out Name extends string> extends Api<Name> {
  /** A sort of `size` elements. */
  FiniteDomainSort(name: string, size: number | bigint): FiniteDomainSort<Name> {
    const { core } = this;
    if (exactInteger(size) < 1n) throw outOfRange('a size of at least 1', size);
    return core.sort(Z3.mk_finite_domain_sort(core.ptr, core.symbol(name), exactInteger(size)));
  }
}
