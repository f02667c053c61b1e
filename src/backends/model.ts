/** Builds a Z3 model from a backend's answer. */
import type { Z3_app, Z3_ast, Z3_func_decl, Z3_func_interp, Z3_model } from '../low-level/generated/z3-types';
import { cleanUpSoon } from '../low-level/lifetime';
import { Z3 } from '../low-level/z3';
import { vectorOf } from '../terms/transfer';
import type { Node, Type, Unknown } from './nodes';
import type { Reading, Session } from './session';
import { Theory } from './theories';
import { reachable } from './types';
import { type Home, Values } from './values';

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
      if (node.unknown || node.partial) this.nodes.push(node);
      for (const argument of node.args) this.unvisited.push(argument);
    }
    return this.trail;
  }
}

/** Z3's C API cannot name the functions behind its undefined cases, but its parser can. */
export function declOf(values: Values, { decl, domain, range }: Unknown): Z3_func_decl {
  if (typeof decl !== 'string') return decl;
  const { context } = values;
  const args = new Map(domain.map(({ sort }, i) => [`a${i}`, Z3.mk_fresh_func_decl(context, 'a', [], sort)]));
  return Z3.get_app_decl(
    context,
    values.parse(`(${decl} ${[...args.keys()].join(' ')})`, range, args) as unknown as Z3_app,
  );
}

/** Whether a node has no variable of a quantifier, for each node under the given ones. */
function closedAmong(nodes: readonly Node[]): (node: Node) => boolean {
  const parents = new Map<Node, Node[]>();
  for (const node of nodes) {
    for (const argument of node.args) {
      if (!parents.has(argument)) parents.set(argument, []);
      parents.get(argument)?.push(node);
    }
  }
  const open = new Set(nodes.filter(({ op }) => op === 'bound'));
  for (const node of open) for (const parent of parents.get(node) ?? []) open.add(parent);
  return (node) => !open.has(node);
}

/**
 * Without quantifiers, a function matters only where it is applied, so its table is read off its
 * applications. With them, the backend must define it.
 */
export function modelOf(home: Home, session: Session, subjects: Subjects, theories: number): Z3_model {
  cleanUpSoon();
  const all = subjects.all();
  const isQuantified = (theories & Theory.quantifiers) !== 0;
  const isClosed = isQuantified ? closedAmong(all) : () => true;
  const isDefined = ({ unknown, args }: Node): boolean => isQuantified && unknown !== undefined && args.length > 0;
  const defined = [...new Set(subjects.nodes.filter(isDefined).map(({ unknown }) => unknown as Unknown))];
  const tabled = subjects.nodes.filter((node) => !isDefined(node) && isClosed(node));
  const asked = [...new Set(tabled.flatMap((node) => [node, ...node.args]))];
  const asFunction = ({ domain, range }: Unknown): Type => {
    const sort = Z3.mk_array_sort_n(
      home.ptr,
      domain.map((type) => type.sort),
      range.sort,
    );
    return { kind: 'other', sort, alias: '', theories: 0, sizes: [], parts: [...domain, range], constructors: [] };
  };
  const readings = session.valuesOf(
    [...asked.map((node) => session.termOf(node)), ...defined.map((unknown) => session.symbolOf(unknown))],
    [...asked.map(({ type }) => type), ...defined.map(asFunction)],
  );
  const sorts = isQuantified ? new Set(all.flatMap(({ type }) => [...reachable(type)])) : [];
  const universes = [...sorts].flatMap((type): Reading[] =>
    type.kind === 'uninterpreted' ? session.universeOf(type) : [],
  );

  const values = new Values(home);
  const readAll = (): Z3_ast[] => [...readings, ...universes].map((read) => read(values));
  let read = readAll();
  const model = values.emptyModel();
  if (values.hasElements) read = readAll();

  const valueOf = new Map(asked.map((node, i) => [node, read[i] as Z3_ast]));
  tabulate(values, model, tabled, (node) => valueOf.get(node) as Z3_ast);
  for (const [i, unknown] of defined.entries()) {
    const variables = unknown.domain.map(({ sort }, k) => Z3.mk_bound(home.ptr, k, sort));
    const lambda = read[asked.length + i] as Z3_ast;
    const body = Z3.substitute_vars(home.ptr, Z3.get_quantifier_body(home.ptr, lambda), variables.reverse());
    Z3.add_func_interp(home.ptr, model, declOf(values, unknown), body);
  }
  return model;
}

function tabulate(values: Values, model: Z3_model, nodes: readonly Node[], valueOf: (node: Node) => Z3_ast): void {
  const { context } = values;
  const tables = new Map<Unknown | Z3_func_decl, Z3_func_interp>();
  for (const node of nodes) {
    const { unknown, partial } = node;
    const [args, value] = [node.args.map(valueOf), valueOf(node)];
    if (unknown && args.length === 0) {
      Z3.add_const_interp(context, model, unknown.decl as Z3_func_decl, value);
      continue;
    }
    const isDivision = typeof unknown?.decl === 'string' && unknown.decl.endsWith('0');
    if (isDivision && args[1] !== values.numeral(node.type, '0')) continue;
    if (partial && isDetermined(values, node, args, value)) continue;
    const key = unknown ?? (partial as Z3_func_decl);
    const table =
      tables.get(key) ??
      Z3.add_func_interp(context, model, unknown ? declOf(values, unknown) : (key as Z3_func_decl), value);
    tables.set(key, table);
    Z3.func_interp_add_entry(context, table, vectorOf(context, args), value);
  }
}

/** Whether a partial operator's value follows from its arguments: Z3's simplifier makes no choices. */
function isDetermined({ context }: Values, { partial }: Node, args: Z3_ast[], value: Z3_ast): boolean {
  return Z3.simplifySync(context, Z3.mk_app(context, partial as Z3_func_decl, args)) === value;
}
