/** What identifies a sort and how deep it is, in a form on which terms and SMT-LIB text agree. */

/** Z3 recurses over sorts on whatever thread it is called. */
export const MAX_SORT_DEPTH = 1000;

export const TOO_DEEP = `sorts nested deeper than the limit of ${MAX_SORT_DEPTH}`;

const MAX_KEY_LENGTH = 400;

/** A string that two structures share exactly if they are equal. It stays short, however much they share. */
export function keyOf(...structure: unknown[]): string {
  const key = JSON.stringify(structure);
  if (key.length <= MAX_KEY_LENGTH) return key;
  // Loaded on first use, which costs milliseconds.
  const { createHash }: typeof import('node:crypto') = require('node:crypto');
  return createHash('sha256').update(key).digest('base64');
}

/** Sorts of different origins may have one name. */
export function sortKey(
  origin: 'built in' | 'declared' | 'datatype' | 'other',
  name: string | number,
  parts: readonly (string | number)[] = [],
): string {
  return keyOf(origin, name, parts);
}

/** Each constructor's name, and the name and the sort of each of its fields. */
export type Alternatives<Field> = (readonly [name: string, fields: (readonly [name: string, sort: Field])[]])[];

export function mapFields<From, To>(alternatives: Alternatives<From>, map: (sort: From) => To): Alternatives<To> {
  return alternatives.map(([name, fields]) => [name, fields.map(([field, sort]) => [field, map(sort)])]);
}

export function memberNames(alternatives: Alternatives<unknown>): string[] {
  return alternatives.flatMap(([name, fields]) => [name, ...fields.map(([field]) => field)]);
}

export function fieldsOf<Field>(alternatives: Alternatives<Field>): Field[] {
  return alternatives.flatMap(([, fields]) => fields.map(([, sort]) => sort));
}

/**
 * How far the nesting goes below a node, not counting recursion; past the limit, any larger number.
 * `below` gives each step down: its length, and where it leads unless that is the end.
 */
export function depthOf<Node>(
  node: Node,
  below: (node: Node) => (readonly [length: number, next?: Node])[],
  known: Map<Node, number>,
  above = 0,
): number {
  if (known.has(node)) return known.get(node) as number;
  if (above > MAX_SORT_DEPTH) return Infinity;
  known.set(node, 0);
  let depth = 0;
  for (const [length, next] of below(node)) {
    depth = Math.max(depth, length + (next === undefined ? 0 : depthOf(next, below, known, above + length)));
    if (depth === Infinity) break;
  }
  if (depth === Infinity) known.delete(node);
  else known.set(node, depth);
  return depth;
}
