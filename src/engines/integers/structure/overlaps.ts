/** Tasks or rectangles that must not overlap, from clauses such as `a + 3 <= b or b + 5 <= a`. */
import { rangeOf } from '../bounds';
import {
  type Constraint,
  combined,
  difference,
  type Literal,
  type Program,
  type Sum,
  TRUE,
  type Variable,
  variableSum,
} from '../program';
import { cliquesOf, type Edge } from './cliques';

/** The size is positive, has one variable at most, and is the end less the start. */
export interface Extent {
  readonly start: Variable;
  readonly size: Sum;
  readonly end: Sum;
}

/** It has an extent in each of one or two dimensions, and takes up room only if `when` holds. */
export interface Shape {
  readonly extents: readonly Extent[];
  readonly when: Literal;
}

/** `end <= start`. */
type Precedence = Omit<Extent, 'size'>;

/** Four precedences, and a condition for each shape. */
const MAX_CASES = 6;

const keyOf = ({ extents, when }: Shape): string =>
  `${when} ${extents.map(({ start, end }) => `${start} ${end.constant} ${end.terms.toSorted()}`)}`;

class Overlaps {
  readonly shapes: Shape[] = [];
  readonly edges: Edge[] = [];
  private readonly nodes = new Map<string, number>();
  /** Short sums that are always zero, by each of their variables. */
  private readonly equations = new Map<Variable, Sum[]>();

  constructor(
    private readonly program: Program,
    constraints: readonly Constraint[],
  ) {
    for (const each of constraints)
      if (each.kind === 'linear' && each.relation === '=' && each.sum.terms.length <= 3 && program.holds(each.when))
        for (const [variable] of each.sum.terms)
          if (!this.equations.get(variable)?.push(each.sum)) this.equations.set(variable, [each.sum]);
    for (const each of constraints) if (each.kind === 'clause') this.read(each, this.casesOf(each.literals));
  }

  private read(source: Constraint, cases: readonly Literal[]): void {
    const [precedences, conditions]: [Precedence[], Literal[]] = [[], []];
    for (const literal of cases) {
      const precedence = this.precedenceOf(literal);
      if (precedence) precedences.push(precedence);
      else conditions.push(-literal);
    }
    if ((precedences.length !== 2 && precedences.length !== 4) || conditions.length > 2) return;
    for (const [ours, theirs] of this.sidesOf(precedences)) {
      // The clause does not say whose each condition is. Only the right guess recurs, and so forms a group.
      const [p = TRUE, q = TRUE] = conditions;
      const owners =
        conditions.length === 0 ? [[p, q]] : [[p, q], [q, p], ...(conditions.length === 1 ? [[p, p]] : [])];
      for (const [one, other] of owners as [Literal, Literal][]) {
        const [from, to] = [this.nodeOf({ extents: ours, when: one }), this.nodeOf({ extents: theirs, when: other })];
        this.edges.push({ from, to, offset: 0, source });
      }
    }
  }

  /** The ways to read the precedences as those between two shapes. */
  private sidesOf([first, ...rest]: readonly Precedence[]): [Extent[], Extent[]][] {
    if (!first) return [[[], []]];
    return rest.flatMap((second) => {
      const [a, b] = [this.extentOf(second.start, first.end), this.extentOf(first.start, second.end)];
      if (!a || !b) return [];
      return this.sidesOf(rest.filter((each) => each !== second)).flatMap(([ours, theirs]) => {
        const straight: [Extent[], Extent[]] = [
          [a, ...ours],
          [b, ...theirs],
        ];
        const crossed: [Extent[], Extent[]] = [
          [b, ...ours],
          [a, ...theirs],
        ];
        return ours.length === 0 ? [straight] : [straight, crossed];
      });
    });
  }

  private extentOf(start: Variable, end: Sum): Extent | undefined {
    const plain = difference(end, variableSum(start));
    // The end may be a variable, which an equation elsewhere defines.
    const sizes =
      plain.terms.length < 2
        ? [plain]
        : (this.equations.get(start) ?? []).flatMap((zero) =>
            [1, -1].map((sign) =>
              combined([
                [plain, 1],
                [zero, sign],
              ]),
            ),
          );
    const size = sizes.find((each) => each.terms.length < 2 && rangeOf(this.program.domains, each).low > 0);
    return size && { start, size, end };
  }

  private precedenceOf(literal: Literal): Precedence | undefined {
    const meaning = this.program.meanings.get(literal);
    if (meaning?.kind !== 'linear' || meaning.relation !== '<=' || meaning.sum.terms.length > 3) return undefined;
    const { terms, constant } = meaning.sum;
    const [start, other] = terms.filter(([, factor]) => factor < 0);
    if (start?.[1] !== -1 || other) return undefined;
    return { start: start[0], end: { terms: terms.filter((term) => term !== start), constant } };
  }

  /** The open literals, with those of disjunctions inside. None, if they are too many or one of them holds. */
  private casesOf(literals: readonly Literal[]): Literal[] {
    const { program } = this;
    const [cases, all] = [[] as Literal[], [...literals]];
    for (const literal of all) {
      if (program.holds(literal) || all.length > 4 * MAX_CASES) return [];
      if (program.holds(-literal)) continue;
      const meaning = program.meanings.get(literal);
      if (meaning?.kind === 'clause') for (const inner of meaning.literals.slice(1)) all.push(inner);
      else cases.push(literal);
    }
    return cases;
  }

  private nodeOf(shape: Shape): number {
    const key = keyOf(shape);
    const node = this.nodes.get(key) ?? this.shapes.push(shape) - 1;
    this.nodes.set(key, node);
    return node;
  }
}

/** Groups of shapes of which no two overlap. The clauses that say so join `covered`. */
export function disjointIn(program: Program, constraints: readonly Constraint[], covered: Set<Constraint>): Shape[][] {
  const { shapes, edges } = new Overlaps(program, constraints);
  return cliquesOf(edges, covered).map((members) => members.map(([node]) => shapes[node] as Shape));
}
