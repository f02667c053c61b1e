import type { BitVec } from '../bit-vectors/bitvec';
import { Api } from '../core/api';
import { unify } from '../core/coercion';
import { Expr, sharedSort } from '../core/expr';
import type { CoercibleToArith, CoercibleToExpr, CoercibleToInt } from '../core/types';
import { requireArray, requireFirst, requireIndex } from '../guards/checks';
import { foldedOperands } from '../guards/operands';
import type { Bool, Core, Sort } from '../index';
import { type Formulas, flattenFormulas } from '../logic/logic-api';
import type { Seq } from '../strings/sequence';
import { exactInteger } from '../values/rational';
import type { ValueAmong } from '../values/value-types';
import type { Arith } from './arith';

/** A term, or any number of them in an array. */
export type Numbers<Name extends string> = CoercibleToArith<Name> | readonly CoercibleToArith<Name>[];

/** Halves meet in a balanced tree, so that a long list makes no deep term. */
function extreme<Name extends string>(core: Core<Name>, args: readonly unknown[], which: 'min' | 'max'): Arith<Name> {
  const values = foldedOperands(args).flat();
  requireFirst(values, 'term');
  const sort = values.reduce<Sort<Name>>(sharedSort, core.intSort);
  const terms = Array.from(values, (value) => sort.coerce(value));
  const among = (from: number, to: number): Arith<Name> => {
    if (to - from === 1) return terms[from] as Arith<Name>;
    const middle = (from + to + 1) >> 1;
    const [a, b] = [among(from, middle), among(middle, to)];
    return (which === 'min' ? core.ctx.If(a.le(b), a, b) : core.ctx.If(a.le(b), b, a)) as Arith<Name>;
  };
  return among(0, terms.length);
}

/** Terms over whole lists. All are made of `If`, so every solver takes them. */
export class AggregateApi<in out Name extends string> extends Api<Name> {
  /** How many of the formulas hold. */
  Count(...formulas: Formulas<Name>[]): Arith<Name, bigint> {
    const { core } = this;
    return core.ctx.Sum(flattenFormulas(core, formulas)) as Arith<Name, bigint>;
  }

  /** The least of Int or Real terms. */
  Min<Terms extends readonly Numbers<Name>[]>(...terms: Terms): Arith<Name, ValueAmong<Terms[number]>>;
  Min(...terms: unknown[]): Arith<Name> {
    return extreme(this.core, terms, 'min');
  }

  /** The greatest of Int or Real terms. */
  Max<Terms extends readonly Numbers<Name>[]>(...terms: Terms): Arith<Name, ValueAmong<Terms[number]>>;
  Max(...terms: unknown[]): Arith<Name> {
    return extreme(this.core, terms, 'max');
  }

  /**
   * The item at an index, counted from 0. An index outside the list gives the last item, so bound it with `between`.
   *
   * @example
   * solver.add(city.between(0, 2), Element([40, 25, 60], city).le(budget));
   */
  Element(list: readonly (Bool<Name> | boolean)[], index: Index<Name>): Bool<Name>;
  Element<Item extends number | bigint | Arith<Name>>(
    list: readonly Item[],
    index: Index<Name>,
  ): Arith<Name, ValueAmong<Item>>;
  Element(list: readonly string[], index: Index<Name>): Seq<Name>;
  Element<Term extends Expr<Name>>(
    list: readonly (Term | Exclude<CoercibleToExpr<Name>, Expr<Name>>)[],
    index: Index<Name>,
  ): Term;
  Element(list: readonly unknown[], index: unknown): Expr<Name> {
    const { core } = this;
    requireFirst(requireArray(list, 'items'), 'item');
    const items = unify(core, Array.from(list));
    if (!(index instanceof Expr)) return items[requireIndex(Number(exactInteger(index)), items.length)] as Expr<Name>;
    const position = core.ctx.isBitVec(index) ? index : core.intSort.coerce(index);
    return items.reduceRight((rest, item, i) => core.ctx.If(position.eq(i), item, rest) as Expr<Name>);
  }
}

/** What selects an item of a list. */
export type Index<Name extends string> = CoercibleToInt<Name> | BitVec<number, Name>;
