/** A round trip through all places, from flags for its legs and a rank for each place that rises along them. */
import { type Constraint, type Domain, isBit, type Literal, type Program, type Sum, type Variable } from '../program';

/** Places count from 0, which is where the ranks start again. */
export type Leg = readonly [flag: Literal, from: number, to: number];

type Rise = readonly [from: Variable, to: Variable];

/** What it means that the sum times the sign is at most zero. */
function riseOf({ terms: [first, second, third], constant }: Sum, sign: number): Rise | undefined {
  if (!first || !second || third || first[1] !== -second[1] || sign * constant <= 0) return undefined;
  return sign * first[1] > 0 ? [first[0], second[0]] : [second[0], first[0]];
}

/** A test of an integer from 0 to 1 is that integer, or its negation. */
function flagOf({ tests, domains }: Program, literal: Literal): Literal {
  const test = tests.get(Math.abs(literal));
  if (!test || !isBit(domains[test.variable] as Domain)) return literal;
  const sign = test.value === 0 ? -1 : test.value === 1 && test.relation === '=' ? 1 : 0;
  return sign * Math.sign(literal) * test.variable || literal;
}

/** The literals that force one variable above another: as in `p => a < b`, or in `a - b + 9 * p <= 8`. */
function risesIn(program: Program, constraints: readonly Constraint[]): Map<Literal, Rise> {
  const rises = new Map<Literal, Rise>();
  const note = (literal: Literal, sum: Sum, isEquation: boolean): void => {
    const rise = riseOf(sum, 1) ?? (isEquation ? riseOf(sum, -1) : undefined);
    if (rise) rises.set(flagOf(program, literal), rise);
  };
  const noteIfLinear = (literal: Literal, constraint: Constraint | undefined): void => {
    if (constraint?.kind === 'linear' && constraint.relation !== '!=')
      note(literal, constraint.sum, constraint.relation === '=');
  };
  for (const each of constraints) {
    if (each.kind === 'clause') {
      const [a = 0, b = 0, more] = each.literals.filter((literal) => !program.holds(-literal));
      if (more) continue;
      noteIfLinear(-a, program.meanings.get(b));
      noteIfLinear(-b, program.meanings.get(a));
    } else if (
      each.kind === 'linear' &&
      each.relation === '<=' &&
      each.sum.terms.length === 3 &&
      program.holds(each.when)
    ) {
      const { terms, constant } = each.sum;
      for (const term of terms) {
        const rest = { terms: terms.filter((other) => other !== term), constant: constant + term[1] };
        if (isBit(program.domains[term[0]] as Domain)) note(term[0], rest, false);
      }
    }
  }
  return rises;
}

/**
 * Exactly one literal holds in each group. If those leave and enter each place once, and ranks rise on all legs but
 * those of one place, every cycle passes that place. So there is just one, through them all.
 */
export function tourIn(
  program: Program,
  constraints: readonly Constraint[],
  groups: readonly (readonly Literal[])[],
): Leg[] | undefined {
  if (groups.length < 8) return undefined;
  const rises = risesIn(program, constraints);
  const [leaving, entering] = [0, 1].map((side) => {
    const byRank = new Map<Variable, readonly Literal[]>();
    for (const group of groups) {
      const [rank, ...others] = group.flatMap((literal) => rises.get(literal)?.[side] ?? []);
      if (rank && others.length > 0 && others.every((other) => other === rank)) byRank.set(rank, group);
    }
    return byRank;
  }) as [Map<Variable, readonly Literal[]>, Map<Variable, readonly Literal[]>];
  const ranks = [...leaving.keys()].filter((rank) => entering.has(rank));
  const ends = new Map<Literal, [from: number, to: number]>();
  for (const [i, rank] of ranks.entries())
    for (const [side, byRank] of [leaving, entering].entries())
      for (const literal of byRank.get(rank) ?? []) {
        const own = ends.get(literal) ?? [0, 0];
        if (own[side] !== 0) return undefined;
        own[side] = i + 1;
        ends.set(literal, own);
      }
  const legs = Array.from(ends, ([flag, [from, to]]): Leg => [flag, from, to]);
  const isRising = ([flag, from, to]: Leg): boolean =>
    from === 0 || to === 0 || `${rises.get(flag)}` === `${ranks[from - 1]},${ranks[to - 1]}`;
  const first = new Set(legs.flatMap(([flag, from]) => (from === 0 ? [flag] : [])));
  const startsOnce = groups.some((group) => group.length === first.size && group.every((flag) => first.has(flag)));
  const isSimple = new Set(Array.from(ends.values(), String)).size === legs.length;
  return first.size > 0 && startsOnce && isSimple && legs.every(isRising) ? legs : undefined;
}
