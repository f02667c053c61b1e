import { type Constraint, type Program, type Sum, scaled, variableSum } from '../program';
import { cliquesOf, type Edge } from './cliques';

/** Groups of terms that must all differ, from disequalities such as `x != y + 2`. Those join `covered`. */
export function allDifferentIn(
  program: Program,
  constraints: readonly Constraint[],
  covered: Set<Constraint>,
): Sum[][] {
  const [plain, shifted]: [Edge[], Edge[]] = [[], []];
  for (const source of constraints) {
    if (source.kind !== 'linear' || source.relation !== '!=' || !program.holds(source.when)) continue;
    const { terms, constant } = source.sum;
    const [first, second] = terms;
    if (!first || !second || terms.length > 2 || first[1] !== -second[1] || constant % first[1] !== 0) continue;
    (constant === 0 ? plain : shifted).push({ from: first[0], to: second[0], offset: -constant / first[1], source });
  }
  // Apart, since the rows and the diagonals of queens would otherwise mix into many small groups.
  return [plain, shifted]
    .flatMap((edges) => cliquesOf(edges, covered))
    .map((members) => members.map(([variable, shift]) => scaled(variableSum(variable), 1, shift)));
}
