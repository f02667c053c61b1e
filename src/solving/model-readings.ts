import { Z3_sort_kind } from '../low-level/generated/z3-types';
import type { Bool } from '../terms/bool';
import { times } from '../terms/checks';
import type { Expr } from '../terms/expr';
import { Signature } from '../terms/signature';
import type { Sort } from '../terms/sort';
import { formulasOf, type Question } from './journal';
import type { Model } from './model';

/** Z3's own steps for settling one term, during which the thread is blocked. */
const MAX_STEPS = 500_000;

/**
 * What has been read from a model beyond what Z3 stores in it.
 *
 * Z3's evaluator leaves quantifiers alone, and results that SMT-LIB does not specify, such as the
 * minimum of 0 and −0. What remains has no unknowns, so a short search gives it a value.
 * @internal
 */
export class Readings<in out Name extends string> {
  /** Equations that give open terms the values that they have been handed out with. */
  private readonly choices: Bool<Name>[] = [];
  private readonly elements = new Map<number, Expr<Name>>();

  constructor(private question?: Question<Name>) {}

  /** The plain value of an element of an uninterpreted sort. */
  nameOf(element: Expr<Name>): string {
    this.elements.set(element.ptr, element);
    return `${element.name()}`;
  }

  elementNamed(model: Model<Name>, name: unknown, sort: Sort<Name>): Expr<Name> | undefined {
    return this.universe(model, sort, []).find((element) => `${element.name()}` === name);
  }

  /** A literal for an evaluated term, which agrees with all earlier ones. Undefined if the search finds none. */
  settle(model: Model<Name>, open: Expr<Name>): Expr<Name> | undefined {
    const { ctx, core } = model;
    if (open.sort.mentions(Z3_sort_kind.Z3_UNINTERPRETED_SORT)) return undefined;
    this.chooseAsAsked(model);
    const value = ctx.Const('value', open.sort);
    const solver = new ctx.Solver();
    try {
      solver.set('rlimit', MAX_STEPS);
      solver.add(this.withinUniverse(model, ctx.And(value.eq(open), ...this.choices)));
      if (open.sort !== core.boolSort)
        return solver.checkSync() === 'sat' ? this.choose(open, solver.model().eval(value, true)) : undefined;
      // Refuting a quantified formula is often easier than satisfying its negation.
      const canFail = solver.checkSync(value.eq(false));
      if (canFail === 'unsat') return ctx.Bool.val(true);
      const canHold = solver.checkSync(value.eq(true));
      if (canHold === 'unsat') return ctx.Bool.val(false);
      return canFail === 'sat' && canHold === 'sat' ? this.choose(open, ctx.Bool.val(true)) : undefined;
    } finally {
      solver.release();
    }
  }

  private choose(open: Expr<Name>, literal: Expr<Name>): Expr<Name> {
    const equation = open.eq(literal);
    if (!this.choices.some(({ ptr }) => ptr === equation.ptr)) this.choices.push(equation);
    return literal;
  }

  /** The check has chosen some open results already, though its model may not say so. */
  private chooseAsAsked(model: Model<Name>): void {
    for (const formula of this.question ? formulasOf(this.question) : []) {
      const rest = model.eval(formula, true);
      if (rest.isGround() && !model.ctx.isTrue(rest) && !model.ctx.isFalse(rest)) this.choices.push(rest);
    }
    this.question = undefined;
  }

  /** The formula, and that each uninterpreted sort has the model's elements and no others. */
  private withinUniverse(model: Model<Name>, formula: Bool<Name>): Bool<Name> {
    const { ctx, core } = model;
    // A solver takes a model's elements for the ones that it will make itself, so constants stand in for them.
    const standIns: [Expr<Name>, Expr<Name>][] = [];
    const closures = new Signature(core, [formula.ptr]).sorts.flatMap((sort) => {
      const elements = this.universe(model, sort, [formula]);
      const constants = times(Math.max(1, elements.length), (i) => ctx.Const(`element ${i}`, sort));
      for (const [i, element] of elements.entries()) standIns.push([element, constants[i] as Expr<Name>]);
      const any = ctx.Const('any', sort);
      return [ctx.Distinct(...constants), ctx.ForAll([any], ctx.Or(constants.map((constant) => any.eq(constant))))];
    });
    return ctx.And(ctx.substitute(formula, ...standIns) as Bool<Name>, ...closures);
  }

  /** Z3 does not list the elements that it adds for unknowns which the search left free. */
  private universe(model: Model<Name>, sort: Sort<Name>, terms: readonly Expr<Name>[]): Expr<Name>[] {
    const { ctx } = model;
    const listed = model.getSorts().includes(sort) ? model.sortUniverse(sort) : [];
    const values = model.decls().flatMap((decl) => (decl.arity() === 0 ? [model.eval(decl.call())] : []));
    const seen = new Map(
      [...listed, ...this.elements.values(), ...values, ...terms].map((term) => [term.ptr, term as Expr<Name>]),
    );
    for (const term of seen.values())
      for (const child of ctx.isQuantifier(term) ? [term.body()] : ctx.isApp(term) ? term.children() : [])
        seen.set(child.ptr, child);
    return [...seen.values()].filter((term) => term.sort === sort && ctx.isConst(term));
  }
}
