/** Writes clauses in DIMACS form. Z3's own writer takes whatever is no literal for a variable. */

import { Z3Error } from '../../low-level/errors';
import { Z3_decl_kind as Op } from '../../low-level/generated/z3-types';
import type { Expr } from '../../terms/core/expr';
import type { Bool } from '../../terms/logic/bool';

type Signed<Name extends string> = [formula: Expr<Name>, holds: boolean];

/** The parts that must all hold, or of which one must, through any negations. */
function partsOf<Name extends string>(whole: Signed<Name>, all: boolean): Signed<Name>[] {
  const parts: Signed<Name>[] = [];
  const seen = new Set<number>();
  for (const pending = [whole]; pending.length > 0; ) {
    const [formula, holds] = pending.pop() as Signed<Name>;
    const kind = formula.ctx.isApp(formula) ? formula.decl().kind() : undefined;
    const isConjunction = kind === Op.Z3_OP_AND || kind === Op.Z3_OP_TRUE;
    const isDisjunction = kind === Op.Z3_OP_OR || kind === Op.Z3_OP_FALSE || kind === Op.Z3_OP_IMPLIES;
    if (kind === Op.Z3_OP_NOT) {
      pending.push([formula.arg(0), !holds]);
    } else if (holds === all ? isConjunction : isDisjunction) {
      if (seen.size === seen.add(holds ? formula.ptr : -formula.ptr).size) continue;
      const children = formula.children();
      for (let i = children.length - 1; i >= 0; i--)
        pending.push([children[i] as Expr<Name>, kind === Op.Z3_OP_IMPLIES && i === 0 ? !holds : holds]);
    } else {
      parts.push([formula, holds]);
    }
  }
  return parts;
}

export function toDimacs<Name extends string>(formulas: readonly Bool<Name>[], includeNames: boolean): string {
  const clauses = formulas
    .flatMap((formula) => partsOf([formula, true], true))
    .map((clause) => partsOf(clause, false))
    .filter((literals) => !literals.some(([atom, holds]) => (holds ? atom.ctx.isTrue : atom.ctx.isFalse)(atom)));
  const names = new Map<number, string | number>();
  for (const [atom] of clauses.flat()) {
    if (!atom.ctx.isAppOf(atom, Op.Z3_OP_UNINTERPRETED) || atom.numArgs() > 0) {
      const advice = "apply the tactics 'bit-blast' and 'tseitin-cnf' first";
      throw new Z3Error(
        `DIMACS holds only clauses of Boolean constants, not ${atom.sexpr().slice(0, 200)}: ${advice}`,
        {
          code: 'invalid-argument',
        },
      );
    }
    names.set(atom.ptr, atom.name());
  }
  // Variables that were read from DIMACS keep their numbers.
  const given = [...names.values()];
  const areNumbered = given.every((name) => typeof name === 'number' && name > 0) && new Set(given).size === names.size;
  const numbers = new Map(Array.from(names, ([atom, name], i) => [atom, areNumbered ? Number(name) : i + 1]));
  const lines = [
    `p cnf ${[...numbers.values()].reduce((most, number) => Math.max(most, number), 0)} ${clauses.length}`,
    ...clauses.map(
      (literals) => `${literals.map(([{ ptr }, holds]) => `${holds ? '' : '-'}${numbers.get(ptr)} `).join('')}0`,
    ),
  ];
  if (includeNames && !areNumbered)
    for (const [i, name] of given.entries())
      lines.push(`c ${i + 1} ${typeof name === 'number' ? `k!${name}` : name.replace(/[\r\n]/g, ' ')}`);
  return lines.join('\n');
}
