import type { Snapshot } from '../../journal/snapshot';
import type { Z3_fixedpoint } from '../../low-level/generated/z3-types';
import { smtlib } from '../../smtlib';
import type { Line } from '../../smtlib/writing/writer';
import type { Bool, Core } from '../../terms';
import { optionLines } from '../common/export';
import { headOf } from './home-rules';
import { relationsIn } from './spacer';

/** A script in Z3's `declare-rel` and `rule` syntax. */
export function exportRules<Name extends string>(
  core: Core<Name>,
  state: Snapshot<Name, Z3_fixedpoint>,
  rules: Bool<Name>[],
  axioms: Bool<Name>[],
): string {
  const heads = rules.map((rule) => headOf(rule).decl());
  const linesOf = (command: string, formulas: Bool<Name>[]): Line<Name>[] =>
    formulas.map((formula) => ({ terms: [formula], write: ([text]) => `(${command} ${text})` }));
  const lines = [...linesOf('rule', rules), ...linesOf('assert', axioms)];
  return new (smtlib().ScriptWriter)(core, lines, [...relationsIn(state.journal), ...heads]).write(
    optionLines(state, 'fp'),
  );
}
