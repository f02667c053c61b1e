/** Builds a Z3 model from a backend's answer. */
import type { Z3_ast, Z3_func_decl, Z3_func_interp, Z3_model } from '../../low-level/generated/z3-types';
import { cleanUpSoon } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import type { Core } from '../../terms';
import { vectorOf } from '../../terms/walking/transfer';
import { Feature, Theory } from '../theories';
import type { Sample } from '../translation/array-facts';
import type { Entry, Node, OpenOperator, Subject, Type, Unknown } from '../translation/nodes';
import { domainOf, keyOf, reachable, sizeOfAll } from '../translation/types';
import { Values } from '../translation/values';
import type { Reading, Session } from './session';

/** The nodes under some formulas that a model has to speak of, scope by scope. */
export class Subjects {
  readonly nodes: Node[] = [];
  private readonly seen = new Set<Node>();
  private readonly trail: Node[] = [];
  private readonly marks: [seen: number, nodes: number][] = [];
  private unvisited: Node[] = [];

  /** Formulas are visited only when a scope opens on them, or a model is asked for. */
  add(formulas: readonly Node[]): void {
    for (const formula of formulas) this.unvisited.push(formula);
  }

  push(): void {
    this.marks.push([this.all().length, this.nodes.length]);
  }

  pop(count: number): void {
    if (count === 0) return;
    const [seen, nodes] = this.marks.splice(-count)[0] as [number, number];
    for (const node of this.trail.splice(seen)) this.seen.delete(node);
    this.nodes.length = nodes;
    this.unvisited = [];
  }

  /** Every node under the formulas. */
  all(): readonly Node[] {
    for (let node = this.unvisited.pop(); node; node = this.unvisited.pop()) {
      if (this.seen.has(node)) continue;
      this.seen.add(node);
      this.trail.push(node);
      if (node.entry) this.nodes.push(node);
      for (const argument of node.args) this.unvisited.push(argument);
    }
    return this.trail;
  }
}

export const declOf = (values: Values, subject: Subject): Z3_func_decl =>
  typeof subject === 'number' ? subject : values.operator(subject.head, subject.domain);

/**
 * Which formulas Z3 can check in a model. It lacks the backend's choices for selectors that quantified formulas apply
 * to the wrong constructor. And Z3 misjudges arrays that are written at every float, rounding mode or element of
 * an uninterpreted sort.
 */
export type Checkable = 'all' | 'ground' | 'none';

/**
 * Without quantifiers, a function matters only where it is applied, so its table is read off its
 * applications. With them, the backend must define it. The model is not whole if it has
 * indices that a sample neither lists nor has a spare one for.
 */
export function modelOf<Name extends string>(
  core: Core<Name>,
  session: Session,
  subjects: Subjects,
  theories: number,
  samples: readonly Sample[],
): { model: Z3_model; checkable: Checkable; isWhole: boolean } {
  cleanUpSoon();
  const { ptr } = core;
  const all = subjects.all();
  const isQuantified = (theories & Theory.quantifiers) !== 0;
  const isDefined = ({ unknown, args }: Node): boolean => isQuantified && unknown !== undefined && args.length > 0;
  const defined = [...new Set(subjects.nodes.filter(isDefined).map(({ unknown }) => unknown as Unknown))];
  const tabled = subjects.nodes.filter((node) => !isDefined(node) && node.isClosed);
  const elements = theories & Feature.facts ? all.filter(({ element }) => element !== undefined) : [];
  const wanted = new Set([...elements, ...samples.flatMap(({ indices }) => indices.flat())]);
  for (const node of tabled) {
    const { args, when } = node.entry as Entry;
    wanted.add(node).add(when ?? node);
    for (const argument of args) wanted.add(argument);
  }
  const asked = [...wanted];
  const asFunction = ({ domain, range }: Unknown): Type => ({ ...range, kind: 'other', parts: [...domain, range] });
  const readings = session.valuesOf(
    [...asked.map((node) => session.termOf(node)), ...defined.map((unknown) => session.symbolOf(unknown))],
    [...asked.map(({ type }) => type), ...defined.map(asFunction)],
  );
  const sorts = isQuantified ? new Set(all.flatMap(({ type }) => [...reachable(type)])) : [];
  const universes = [...sorts].flatMap((type): Reading[] =>
    type.kind === 'uninterpreted' ? session.universeOf(type) : [],
  );

  const values = Values.of(core);
  const positions = new Map(asked.map((node, i) => [node, i]));
  let read: Z3_ast[] = [];
  const valueAt = (position: number): Z3_ast => (read[position] ??= (readings[position] as Reading)(values));
  const valueOf = (node: Node): Z3_ast => valueAt(positions.get(node) as number);
  for (const { domain, indices } of samples)
    values.samples.set(keyOf(domain), () => indices.map((at) => at.map(valueOf)));
  for (const i of readings.keys()) valueAt(i);
  for (const element of universes) element(values);
  const model = values.emptyModel(new Map(elements.map((node) => [valueOf(node), node.element as Z3_ast])));
  if (values.hasElements) read = [];

  const tables = new Map<Subject, Z3_func_interp>();
  for (const node of tabled) {
    const { subject, args, when } = node.entry as Entry;
    if (when && valueOf(when) === values.bool(false)) continue;
    const value = valueOf(node);
    if (args.length === 0) {
      Z3.add_const_interp(ptr, model, subject as Z3_func_decl, value);
      continue;
    }
    const table =
      tables.get(subject) ??
      Z3.add_func_interp(ptr, model, declOf(values, subject), (isQuantified && meaningOf(values, subject)) || value);
    tables.set(subject, table);
    Z3.func_interp_add_entry(ptr, table, vectorOf(ptr, args.map(valueOf)), value);
  }
  for (const [i, unknown] of defined.entries()) {
    const [subject, chosen] = [unknown.subject as Subject, valueAt(asked.length + i)];
    const meaning = meaningOf(values, subject);
    const body = meaning
      ? Z3.mk_ite(ptr, (subject as OpenOperator).partial?.isOpen as Z3_ast, chosen, meaning)
      : chosen;
    Z3.add_func_interp(ptr, model, declOf(values, subject), body);
  }
  const exhausted = samples.flatMap(({ domain, indices, mayLackSpare }) => {
    const [spare, ...others] = mayLackSpare ? indices.map((at) => at.map(valueOf).join()) : [];
    return others.includes(spare as string) ? [{ domain, count: new Set(others).size }] : [];
  });
  const isWhole = exhausted.every(({ domain, count }) => count >= sizeOfAll(domain, (sort) => values.countOf(sort)));
  if (exhausted.length > 0 || mayFillArrays(all, theories)) return { model, checkable: 'none', isWhole };
  const hasGaps = isQuantified && subjects.nodes.some((node) => !isDefined(node) && !node.isClosed);
  return { model, checkable: hasGaps ? 'ground' : 'all', isWhole };
}

/** Whether arrays that are compared may be written at every value of an index sort that Z3's evaluator takes to be endless. */
function mayFillArrays(nodes: readonly Node[], theories: number): boolean {
  if (!(theories & Feature.arrayEquality)) return false;
  const endless = Theory.floats | (theories & Feature.quantifiedArrays ? Theory.uninterpretedSorts : 0);
  if (!(theories & endless)) return false;
  const accesses = nodes.filter(({ op }) => op === 'select' || op === 'store' || op === '=').length;
  return nodes.some(({ type }) => {
    const domain = type.kind === 'array' ? domainOf(type) : [];
    return domain.some((index) => index.theories & endless) && sizeOfAll(domain, () => 1) <= accesses;
  });
}

/** Of an operator where it is not open. Under a quantifier, Z3 puts a model's table in the whole operator's place. */
function meaningOf(values: Values, subject: Subject): Z3_ast | undefined {
  if (typeof subject === 'number' || !subject.partial) return undefined;
  const { context } = values;
  const variables = subject.domain.map(({ sort }, i) => Z3.mk_bound(context, i, sort));
  return Z3.mk_app(context, values.operator(subject.partial.twin, subject.domain), variables);
}
