/** The elements of uninterpreted sorts, of which there may be any number from one up. */

import { Feature, Theory } from '../theories';
import { combinations, literalsOf } from './array-rules';
import type { Builder } from './builder';
import { type Node, nodesUnder, type Type } from './nodes';
import { isRecursive, sizeOfAll } from './types';

/**
 * What arrays that are spelled out take an uninterpreted sort to be.
 * - `roomy`: it has an element to spare. A model is right, but `unsat` overlooks the smaller universes.
 * - `named`: it has the elements that terms name. `unsat` is right, but a model must be seen to have no others.
 *
 * Small floats and rounding modes too have a value to spare in the first, and are listed in the second.
 */
export type Universe = 'roomy' | 'named';

export type Elements = ReadonlyMap<Type, readonly Node[]>;

/** The most indices that are listed for one kind of array. */
const MAX_TUPLES = 10_000;

function bySort(nodes: Iterable<Node>): Elements {
  const sorts = new Map<Type, Node[]>();
  for (const node of nodes) {
    const others = sorts.get(node.type) ?? [];
    others.push(node);
    sorts.set(node.type, others);
  }
  return sorts;
}

/** The terms of uninterpreted sorts under some nodes, and the fields that are of such sorts. */
export function namedElements(build: Builder, roots: readonly Node[]): Elements {
  const mentions = ({ theories }: Node | Type): boolean => (theories & Theory.uninterpretedSorts) !== 0;
  const terms = new Set([...nodesUnder(roots, mentions)].filter(({ isClosed }) => isClosed));
  for (const term of terms) {
    if (term.op === 'construct' || isRecursive(term.type)) continue;
    for (const [i, { fields }] of term.type.constructors.entries())
      for (const [k, field] of fields.entries())
        if (mentions(field)) terms.add(build.node('access', field, [term], [i, k]));
  }
  return bySort([...terms].filter(({ type }) => type.kind === 'uninterpreted'));
}

/** The values of some types that can be built from the elements. None if they are too many. */
export function tuplesOver(build: Builder, types: readonly Type[], elements: Elements): Node[][] {
  if (sizeOfAll(types, (sort) => elements.get(sort)?.length ?? 1) > MAX_TUPLES) return [];
  const valuesOf = (type: Type): Node[] =>
    literalsOf(build, type) ??
    elements.get(type)?.slice() ??
    type.constructors.flatMap(({ fields }, i) =>
      tuplesOver(build, fields, elements).map((values) => build.node('construct', type, values, [i])),
    );
  return combinations(types.map(valuesOf));
}

/** Elements that come from a model are values, and so differ from each other. */
export function elementFacts(build: Builder, formulas: readonly Node[]): Node[] {
  const nodes = nodesUnder(formulas, ({ theories }) => (theories & Feature.facts) !== 0);
  return [...bySort([...nodes].filter(({ element }) => element !== undefined)).values()]
    .filter(({ length }) => length > 1)
    .map((elements) => build.node('distinct', build.types.bool, elements));
}
