/** No number of ever better models need reach a Real's optimum. So Z3 finds the best point in each model's region. */

import type { Answering } from '../../engines/engine';
import { assertion } from '../../engines/z3/calls';
import { LaneEngine } from '../../engines/z3/lane-engine';
import { lexicographic, optimizeCalls, optimizeStrategy, Sequence } from '../../engines/z3/optimize-calls';
import { type Change, Journal } from '../../journal/journal';
import type { Operation } from '../../lanes/operation';
import { Z3_decl_kind as Op, type Z3_ast, type Z3_optimize } from '../../low-level/generated/z3-types';
import type { Model } from '../../models/model';
import type { Bool, Core, Expr } from '../../terms';

/** The parts of a connective that are enough for its value. Undefined for an atom. */
function reasonsFor<Name extends string>(
  formula: Bool<Name>,
  holds: (formula: Bool<Name>) => boolean,
): Bool<Name>[] | undefined {
  const { ctx } = formula;
  const parts = ctx.isApp(formula) ? (formula.children() as Bool<Name>[]) : [];
  if (parts.length === 0 || !parts.every((part) => ctx.isBool(part))) return undefined;
  const [first, second, third] = parts as [Bool<Name>, Bool<Name>, Bool<Name>];
  switch (formula.decl().kind()) {
    case Op.Z3_OP_AND:
      return holds(formula) ? parts : parts.filter((part) => !holds(part)).slice(0, 1);
    case Op.Z3_OP_OR:
      return holds(formula) ? parts.filter(holds).slice(0, 1) : parts;
    case Op.Z3_OP_IMPLIES:
      return holds(first) ? (holds(second) ? [second] : parts) : [first];
    case Op.Z3_OP_ITE:
      return [first, holds(first) ? second : third];
    case Op.Z3_OP_UNINTERPRETED:
    case Op.Z3_OP_RECURSIVE:
      return undefined;
    default:
      return parts;
  }
}

/** Atoms or their negations that hold in the model, and from which the formulas follow. */
export function regionOf<Name extends string>(model: Model<Name>, formulas: readonly Bool<Name>[]): Bool<Name> {
  const holds = (formula: Bool<Name>): boolean => model.value(formula);
  const needed = new Map(formulas.map((formula) => [formula.ptr, formula]));
  const literals: Bool<Name>[] = [];
  for (const formula of needed.values()) {
    const reasons = reasonsFor(formula, holds);
    if (!reasons) literals.push(holds(formula) ? formula : formula.not());
    for (const reason of reasons ?? []) needed.set(reason.ptr, reason);
  }
  return model.ctx.And(literals);
}

export function* minimizeWithin<Name extends string>(
  core: Core<Name>,
  region: Bool<Name>,
  cost: Expr<Name>,
  operation: Operation,
): Answering<Name> {
  const objective: Change<Name, Z3_optimize> = {
    kind: 'minimize',
    asts: [cost],
    apply: ({ z3, context, object }, [copy]) => z3.optimize_minimize(context, object, copy as Z3_ast),
  };
  const journal = Journal.of([assertion<Name, Z3_optimize>(optimizeCalls, [region]), objective]);
  const [z3, state] = [
    new LaneEngine<Name, Z3_optimize>(core),
    { strategy: optimizeStrategy, settings: lexicographic<Name>([]), journal },
  ];
  try {
    return yield* z3.answer(state, new Sequence<Name>().next(state, [], 1), operation);
  } finally {
    z3.release();
  }
}
