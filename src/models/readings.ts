import { type Z3_ast, Z3_decl_kind, Z3_sort_kind } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Arith, Bool, Expr, Sort } from '../terms';
import { SMTArray } from '../terms/arrays/array';
import { buildParams } from '../terms/core/params';
import { Signature } from '../terms/definitions/signature';
import { times } from '../terms/guards/checks';
import { visitUpwards } from '../terms/walking/subterms';
import type { Model } from './model';

/** Z3's own steps for settling one term, during which the thread is blocked. */
const MAX_STEPS = 500_000;

/** On such a formula Z3 can run on past any limit. */
function mapsFiniteSet<Name extends string>({ core, ptr }: Expr<Name>): boolean {
  const isMap = (term: Z3_ast): boolean => core.ctx.isAppOf(core.term(term), Z3_decl_kind.Z3_OP_FINITE_SET_MAP);
  return visitUpwards<boolean>(core.ptr, [ptr], (term, below) => below.includes(true) || isMap(term))[0] as boolean;
}

function floorOfIrrational<Name extends string>(term: Expr<Name>): Expr<Name> | undefined {
  const { ctx, core } = term;
  const [number] = ctx.isAppOf(term, Z3_decl_kind.Z3_OP_TO_INT) ? term.children() : [];
  if (!number || !Z3.is_algebraic_number(core.ptr, number.ptr)) return undefined;
  // It is within a tenth of this bound, so its floor is the bound's or the next.
  const below = core.term<Arith<Name>>(
    core.evaluate(Z3.mk_real2int(core.ptr, Z3.get_algebraic_number_lower(core.ptr, number.ptr, 1))),
  );
  return core.term(core.evaluate(ctx.If(below.add(1).le(number as Arith<Name>), below.add(1), below).ptr));
}

/** Z3's evaluator compares two arrays or floats but not three, and a search can give up on arrays. */
function pairwise<Name extends string>({ core, ptr }: Bool<Name>): Bool<Name> {
  const params = buildParams(core.ptr, [{ name: 'blast_distinct', value: true, isDouble: false }]);
  return core.term(Z3.simplify_exSync(core.ptr, ptr, params));
}

/** An equation of arrays, index by index. A search can give up on a map over lambdas, but not on its elements. */
function pointwise<Name extends string>(formula: Expr<Name>): Bool<Name> | undefined {
  const { ctx } = formula;
  const [left, right] = ctx.isEq(formula) ? formula.children() : [];
  if (!(left instanceof SMTArray && right instanceof SMTArray)) return undefined;
  const indices = (left as SMTArray<Name>).sort.indices().map((sort, i) => ctx.Const(`index ${i}`, sort));
  const element = (array: SMTArray<Name>): Expr<Name> => array.select(...indices);
  return ctx.ForAll(indices, element(left).eq(element(right)));
}

/**
 * What has been read from a model beyond what Z3 stores in it.
 *
 * Z3's evaluator leaves quantifiers alone, and results that SMT-LIB does not specify, such as the
 * minimum of 0 and −0. What remains has no unknowns, so a short search gives it a value.
 */
export class Readings<in out Name extends string> {
  /** Equations that give open terms the values that they have been handed out with. */
  private readonly choices: Bool<Name>[] = [];
  private readonly elements = new Map<number, Expr<Name>>();

  /** `asked` gives the formulas that the model was found for. */
  constructor(private asked?: () => Bool<Name>[]) {}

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
    if (open.sort === core.boolSort) {
      // Refuting a quantified formula is often easier than satisfying its negation.
      const failing = this.search(model, open.eq(false));
      if (failing === 'unsat') return ctx.Bool.val(true);
      const holding = this.search(model, open.eq(true));
      if (holding === 'unsat') return ctx.Bool.val(false);
      if (failing !== 'unknown' && holding !== 'unknown') return this.choose(open, ctx.Bool.val(true));
      const everywhere = pointwise(open);
      return everywhere && this.settle(model, everywhere);
    }
    const parts = this.settledParts(model, open);
    if (parts.length > 0) return model.literalOf(ctx.substitute(open, ...parts));
    const value = ctx.Const('value', open.sort);
    const found = this.search(model, value.eq(open));
    return typeof found === 'string' ? undefined : this.choose(open, found.eval(value, true));
  }

  private search(model: Model<Name>, formula: Bool<Name>): Model<Name> | 'unsat' | 'unknown' {
    if (mapsFiniteSet(formula)) return 'unknown';
    const solver = new model.ctx.Solver();
    try {
      solver.set('rlimit', MAX_STEPS);
      solver.add(this.withinUniverse(model, model.ctx.And(formula, ...this.choices)));
      const answer = solver.checkSync();
      return answer === 'sat' ? solver.model() : answer;
    } finally {
      solver.release();
    }
  }

  /** The values of the parts that a search for the whole would give up on: conditions, and floors of irrationals. */
  private settledParts(model: Model<Name>, open: Expr<Name>): [Expr<Name>, Expr<Name>][] {
    const { ctx } = model;
    const parts: [Expr<Name>, Expr<Name>][] = [];
    const terms = new Map([[open.ptr, open]]);
    for (const term of terms.values()) {
      const isCondition = ctx.isBool(term) && !ctx.isTrue(term) && !ctx.isFalse(term);
      const value = isCondition ? this.settle(model, term) : floorOfIrrational(term);
      if (value) parts.push([term, value]);
      else if (ctx.isApp(term)) for (const child of term.children()) terms.set(child.ptr, child);
    }
    return parts;
  }

  private choose(open: Expr<Name>, literal: Expr<Name>): Expr<Name> {
    const equation = open.eq(literal);
    if (!this.choices.some(({ ptr }) => ptr === equation.ptr)) this.choices.push(equation);
    return literal;
  }

  /** The check has chosen some open results already, though its model may not say so. */
  private chooseAsAsked(model: Model<Name>): void {
    for (const formula of this.asked?.() ?? []) {
      const evaluated = model.eval(formula, true);
      const rest = model.ctx.isTrue(evaluated) ? evaluated : model.eval(pairwise(evaluated), true);
      if (rest.isGround() && !model.ctx.isTrue(rest) && !model.ctx.isFalse(rest)) this.choices.push(rest);
    }
    this.asked = undefined;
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
