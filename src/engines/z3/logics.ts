/** Under a logic, Z3 takes the operators of every other theory for unknown functions, and so answers wrongly. */

import { Z3_sort_kind as Kind, type Z3_ast, type Z3_context, type Z3_sort } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { subtermsOf } from '../../terms/walking/subterms';

/** Kinds of sorts are bits of a number. Those that Z3 has no constant for share the last. */
const bitOf = (kind: Kind): number => 1 << Math.min(kind, 30);

const theories: [letters: RegExp, kinds: Kind[]][] = [
  [/^A/, [Kind.Z3_ARRAY_SORT]],
  [/BV|FP/, [Kind.Z3_BV_SORT]],
  [/FP/, [Kind.Z3_FLOATING_POINT_SORT, Kind.Z3_ROUNDING_MODE_SORT, Kind.Z3_REAL_SORT]],
  [/DT/, [Kind.Z3_DATATYPE_SORT]],
  [/^S|UFS/, [Kind.Z3_SEQ_SORT, Kind.Z3_RE_SORT, Kind.Z3_CHAR_SORT, Kind.Z3_INT_SORT]],
  [/IA|IDL|IRA/, [Kind.Z3_INT_SORT]],
  [/RA|RDL/, [Kind.Z3_REAL_SORT]],
  [/UF|AX/, [Kind.Z3_UNINTERPRETED_SORT]],
];

export const ANY_SORT = -1;

export function sortKindsOf(logic: string): number {
  if (/^(ALL|HORN|QF_FD|SAT|SMTFD)$/.test(logic)) return ANY_SORT;
  const kinds = theories.flatMap(([letters, own]) => (letters.test(logic.replace(/^QF_/, '')) ? own : []));
  return kinds.reduce((bits: number, kind) => bits | bitOf(kind), bitOf(Kind.Z3_BOOL_SORT));
}

export function sortKindsIn(context: Z3_context, roots: readonly Z3_ast[]): number {
  const [terms, sorts] = [new Set(roots), new Set<Z3_sort>()];
  for (const term of terms) {
    sorts.add(Z3.get_sort(context, term));
    for (const subterm of subtermsOf(context, term)) terms.add(subterm);
  }
  return [...sorts].reduce((bits, sort) => bits | bitOf(Z3.get_sort_kind(context, sort)), 0);
}
