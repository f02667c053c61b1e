import { Z3 } from '../../low-level/z3';
import { requireArray, requireFirst, requireInteger, requireString, times } from '../guards/checks';
import type { Expr, Sort } from '../index';
import { Api } from './api';

/** @internal */
export function constant<Name extends string, Term = Expr<Name>>(name: string, sort: Sort<Name>): Term {
  const { core } = sort;
  return sort.application(Z3.mk_const(core.ptr, core.symbol(name), sort.ptr)) as Term;
}

/** @internal */
export function constants<Name extends string, Term>(names: string | readonly string[], sort: Sort<Name>): Term[] {
  const list = typeof names === 'string' ? names.split(' ').filter(Boolean) : requireArray(names, 'names');
  return list.map((name) => constant(name, sort));
}

/** @internal */
export function freshConstant<Name extends string, Term>(prefix: string, sort: Sort<Name>): Term {
  const { core } = sort;
  return sort.application(Z3.mk_const(core.ptr, core.freshSymbol(prefix), sort.ptr)) as Term;
}

/** Arrays of terms, nested once for each size. */
export type Grid<Term, Sizes extends readonly unknown[]> = Sizes extends readonly [unknown, ...infer Rest]
  ? Grid<Term, Rest>[]
  : Term;

/** @internal */
export function constantGrid<Name extends string, Terms>(
  prefix: string,
  sizes: readonly unknown[],
  sort: Sort<Name>,
): Terms {
  requireFirst(sizes, 'size');
  const counts = sizes.map((size) => requireInteger(size, 'a size'));
  const nested = (name: string, depth: number): unknown => {
    const count = counts[depth];
    return count === undefined ? constant(name, sort) : times(count, (i) => nested(`${name}__${i}`, depth + 1));
  };
  return nested(requireString(prefix, 'the prefix'), 0) as Terms;
}

/** Makes the constants of a sort that has no parameters. */
export abstract class ConstantCreation<in out Name extends string, Term> extends Api<Name> {
  /** @internal */
  protected freshPrefix = 'x';

  /** The sort. */
  abstract sort(): Sort<Name>;

  /** An unknown. The same name gives the same constant. */
  const(name: string): Term {
    return constant(name, this.sort());
  }

  /** Several unknowns, named in an array or separated by spaces. */
  consts(names: string | readonly string[]): Term[] {
    return constants(names, this.sort());
  }

  /** The unknowns `prefix__0`, `prefix__1` and so on. */
  vector(prefix: string, count: number): Term[] {
    return times(requireInteger(count, 'the count'), (i) => this.const(`${prefix}__${i}`));
  }

  /** Nested arrays of unknowns, with a size for each dimension: `grid('cell', 9, 9)[2][5]` is `cell__2__5`. */
  grid<Sizes extends [number, ...number[]]>(prefix: string, ...sizes: Sizes): Grid<Term, Sizes> {
    return constantGrid(prefix, sizes, this.sort());
  }

  /** An unknown that differs from every other. */
  fresh(prefix?: string): Term {
    return freshConstant(prefix ?? this.freshPrefix, this.sort());
  }
}
