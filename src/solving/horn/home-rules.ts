/** What a Fixedpoint in the home context holds, where the low level may have added to it. */

import type { Change, Target } from '../../journal/journal';
import { UnsupportedError, Z3Error } from '../../low-level/errors';
import { Z3_decl_kind, type Z3_fixedpoint, type Z3_func_decl } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Bool, Core, Expr } from '../../terms';
import { itemsOf } from '../../terms/walking/transfer';

export function headOf<Name extends string>(rule: Bool<Name>): Expr<Name> {
  const { ctx } = rule;
  const clause: Expr<Name> = ctx.isQuantifier(rule) ? rule.body() : rule;
  return ctx.isImplies(clause) ? clause.arg(1) : clause;
}

/** An object keeps the engine of its first query. Only Spacer has levels, and the others refuse by name. */
function engineOf({ context, object }: Target<Z3_fixedpoint>): string {
  const relation = Z3.mk_func_decl(context, Z3.mk_string_symbol(context, 'any'), [], Z3.mk_bool_sort(context));
  try {
    Z3.fixedpoint_get_num_levels(context, object, relation);
    return 'spacer';
  } catch (error) {
    const [, name] = (error instanceof Z3Error && /not supported for (\w+)/.exec(error.message)) || [];
    if (!name) throw error;
    return name;
  }
}

/**
 * Undefined if the object has Spacer, and can be asked itself. Otherwise the changes that give another one its rules.
 * Engines other than `bmc` keep facts or rules in forms that cannot be read back.
 */
export function rulesHeldForBmc<Name extends string>(
  core: Core<Name>,
  home: Target<Z3_fixedpoint>,
): Change<Name, Z3_fixedpoint>[] | undefined {
  const engine = engineOf(home);
  if (engine === 'spacer') return undefined;
  if (engine !== 'bmc') {
    throw new UnsupportedError(
      `verify needs the engine spacer, and these rules have kept ${engine} since their .ptr was read`,
    );
  }
  const [formulas, axioms] = [Z3.fixedpoint_get_rules, Z3.fixedpoint_get_assertions].map((get) =>
    itemsOf(core.ptr, get(core.ptr, home.object)).map((handle) => core.term<Bool<Name>>(handle)),
  ) as [Bool<Name>[], Bool<Name>[]];
  // Z3 lists the negations of earlier queries among the rules.
  const rules = formulas.filter((formula) => !core.ctx.isNot(formula));
  const heads = rules.map(headOf).filter((head) => core.ctx.isAppOf(head, Z3_decl_kind.Z3_OP_UNINTERPRETED));
  return [
    {
      kind: 'relation',
      asts: heads.map((head) => head.decl()),
      apply({ z3, context, object }, copies) {
        for (const copy of copies) z3.fixedpoint_register_relation(context, object, copy as Z3_func_decl);
      },
    },
    {
      kind: 'rule',
      asts: rules,
      apply({ z3, context, object }, copies) {
        for (const copy of copies) z3.fixedpoint_add_rule(context, object, copy, Z3.mk_string_symbol(context, ''));
      },
    },
    {
      kind: 'axiom',
      asts: axioms,
      apply({ z3, context, object }, copies) {
        for (const copy of copies) z3.fixedpoint_assert(context, object, copy);
      },
    },
  ];
}
