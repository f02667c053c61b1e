import { Z3 } from '../low-level/z3';
import { Api } from './api';
import { outOfRange } from './checks';
import type { Expr } from './expr';
import { exactInteger } from './rational';
import { Sort } from './sort';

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
