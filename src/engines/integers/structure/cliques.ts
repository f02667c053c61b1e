/** Finds groups in which every two members are related. */
import type { Constraint } from '../program';

/** For any number n, it relates the node `from` shifted by n to the node `to` shifted by n + `offset`. */
export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly offset: number;
  /** What says so. */
  readonly source: Constraint;
}

export type Member = readonly [node: number, shift: number];

/** Tests of one pair, for each edge. A dense graph without large groups would take cubic time. */
const PATIENCE = 100;

/** Groups of three or more, greedily, until each edge is in one or can be in none. Their sources join `covered`. */
export function cliquesOf(edges: readonly Edge[], covered: Set<Constraint>): Member[][] {
  const graph = new Map<number, Map<number, Edge[]>>();
  const link = (edge: Edge): void => {
    const around = graph.get(edge.from) ?? new Map<number, Edge[]>();
    if (!around.get(edge.to)?.push(edge)) graph.set(edge.from, around.set(edge.to, [edge]));
  };
  for (const edge of edges) {
    if (edge.from === edge.to) continue;
    link(edge);
    link({ from: edge.to, to: edge.from, offset: -edge.offset, source: edge.source });
  }
  const cliques: Member[][] = [];
  let patience = PATIENCE * edges.length;
  const between = ([from, base]: Member, [to, shift]: Member): Edge[] =>
    graph
      .get(from)
      ?.get(to)
      ?.filter(({ offset }) => offset === shift - base) ?? [];
  for (const { from, to, offset, source } of edges) {
    if (patience < 0) break;
    if (covered.has(source) || from === to) continue;
    const members: Member[] = [
      [to, offset],
      [from, 0],
    ];
    const around = [...(graph.get(from)?.values() ?? [])].flat();
    // What is not covered yet goes first, or the same groups would be found over and over.
    for (const isCovered of [false, true])
      for (const edge of around) {
        const candidate: Member = [edge.to, edge.offset];
        const fits = (member: Member): boolean => patience-- > 0 && between(member, candidate).length > 0;
        if (covered.has(edge.source) === isCovered && members.every(fits)) members.push(candidate);
      }
    if (members.length < 3) continue;
    cliques.push(members);
    for (const [i, member] of members.entries())
      for (const other of members.slice(0, i)) for (const edge of between(other, member)) covered.add(edge.source);
  }
  return cliques;
}
