/** The constants that `declareVar` has made variables. */
import type { Z3_ast } from '../../low-level/generated/z3-types';
import type { Bool, Expr } from '../../terms';
import { times } from '../../terms/guards/checks';
import { visitUpwards } from '../../terms/walking/subterms';

/** Up to this many are bound sooner than a rule is searched for them. */
const MAX_BOUND_UNSEEN = 64;

/** @internal */
export class Variables<in out Name extends string> {
  readonly all: Expr<Name>[] = [];
  private readonly positions = new Map<Z3_ast, number>();

  declare(variables: readonly Expr<Name>[]): void {
    for (const variable of variables)
      if (!this.positions.has(variable.ptr)) this.positions.set(variable.ptr, this.all.push(variable) - 1);
  }

  /** At least those that occur in the formula, in their order. */
  toBindIn({ core, ptr }: Bool<Name>): readonly Expr<Name>[] {
    if (this.all.length <= MAX_BOUND_UNSEEN) return this.all;
    const found: number[] = [];
    visitUpwards(core.ptr, [ptr], (term) => {
      const position = this.positions.get(term);
      if (position !== undefined) found.push(position);
    });
    return found.sort((a, b) => a - b).map((position) => this.all[position] as Expr<Name>);
  }
}

/** @internal */
export function quantified<Name extends string>(
  term: Bool<Name>,
  variables: readonly Expr<Name>[],
  universal: boolean,
): Bool<Name> {
  const { ctx } = term;
  if (variables.length === 0) return term;
  const bind = universal ? ctx.ForAll : ctx.Exists;
  if (!ctx.isQuantifier(term) || term.is_forall() !== universal) return bind(variables, term);
  // Z3 takes no rule that has one quantifier directly inside another.
  const own = times(term.num_vars(), (i): Expr<Name> => ctx.FreshConst(term.var_sort(i), `${term.var_name(i)}`));
  return bind([...variables, ...own], ctx.substituteVars(term.body(), ...own.toReversed()) as Bool<Name>);
}
