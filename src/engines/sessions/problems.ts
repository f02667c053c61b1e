import { Digest } from '../../journal/digest';
import type { Entry } from '../../journal/journal';
import type { Snapshot } from '../../journal/snapshot';
import { Z3 } from '../../low-level/z3';
import type { Ast, Core } from '../../terms';
import { theoryNames } from '../theories';
import { Graph } from '../translation/graph';
import type { Node } from '../translation/nodes';

/** One check, as an engine other than Z3 needs it. */
export interface Problem<in out Name extends string> {
  readonly state: Snapshot<Name>;
  readonly graph: Graph<Name>;
  /** The labels of tracked assertions too. */
  readonly assumptions: readonly Ast<Name>[];
  readonly theories: number;
}

/** What a journal adds up to. */
interface Summary<Name extends string> {
  readonly theories: number;
  readonly labels?: { readonly label: Ast<Name>; readonly rest: Summary<Name>['labels'] };
}

/** Nodes. Starting afresh at twice the size in use sheds popped terms, at a constant cost per term. */
const MIN_CAPACITY = 50_000;

/** The formulas that a change asserts. */
export function nodesOf<Name extends string>(graph: Graph<Name>, { kind, asts }: Entry<Name>): Node[] {
  if (kind !== 'assert' && kind !== 'track') return [];
  const nodes = asts.map(({ ast }) => graph.nodeOf(ast));
  return kind === 'assert' ? nodes : [graph.build.test('or', nodes[0] as Node, graph.build.not(nodes[1] as Node))];
}

/** Names the first operator or sort in the problem that needs one of the theories. */
export function firstUseOf<Name extends string>(
  theories: number,
  { state, graph, assumptions }: Problem<Name>,
): string {
  const isCause = (node: Node): boolean => (node.theories & theories) !== 0;
  const changes = [...state.journal.changes(), { kind: 'assert', asts: assumptions }];
  let node = changes.flatMap((change) => nodesOf(graph, change)).find(isCause) as Node;
  while (!(node.ownTheories & theories) && node.args.some(isCause)) node = node.args.find(isCause) as Node;
  const { ownTheories, text, op, type } = node;
  const what =
    ownTheories & theories ? `operator ${text || op}` : `sort ${Z3.sort_to_string(graph.core.ptr, type.sort)}`;
  const names = theoryNames((ownTheories | type.theories) & theories);
  return `the ${what}${names.length > 0 ? ` (${names.join(', ')})` : ''}`;
}

function summariesIn<Name extends string>(graph: Graph<Name>): Digest<Name, Summary<Name>> {
  return new Digest<Name, Summary<Name>>({ theories: 0 }, ({ theories, labels }, changes) => {
    for (const change of changes) {
      for (const node of nodesOf(graph, change)) theories |= node.theories;
      if (change.kind === 'track') labels = { label: change.asts[1] as Ast<Name>, rest: labels };
    }
    return { theories, labels };
  });
}

/** Reads one solver's terms into plain nodes, once for all of its engines. */
export class Problems<in out Name extends string> {
  private read: { graph: Graph<Name>; summaries: Digest<Name, Summary<Name>>; capacity: number } | undefined;
  private last: { assumed: readonly Ast<Name>[]; problem: Problem<Name> } | undefined;

  constructor(readonly core: Core<Name>) {}

  of(state: Snapshot<Name>, assumed: readonly Ast<Name>[]): Problem<Name> {
    if (this.last?.assumed === assumed && this.last.problem.state === state) return this.last.problem;
    if (!this.read || this.read.graph.build.size > this.read.capacity) {
      const graph = new Graph(this.core);
      this.read = { graph, summaries: summariesIn(graph), capacity: Infinity };
    }
    const { graph, summaries, capacity } = this.read;
    let { theories, labels } = summaries.of(state.journal);
    const assumptions = [...assumed];
    for (; labels; labels = labels.rest) assumptions.push(labels.label);
    for (const { ast } of assumed) theories |= graph.nodeOf(ast).theories;
    if (capacity === Infinity) this.read.capacity = MIN_CAPACITY + 2 * graph.build.size;
    this.last = { assumed, problem: { state, graph, assumptions, theories } };
    return this.last.problem;
  }

  forget(): void {
    this.read = this.last = undefined;
  }
}
