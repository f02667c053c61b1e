/** What a problem looks like once it is flat and has bounds, as far as that tells which encoding suits it. */

import type { Snapshot } from '../../journal/snapshot';
import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import type { Handle } from '../../low-level/addon';
import { Z3Error } from '../../low-level/errors';
import type { Model } from '../../models/model';
import type { Ast, Core } from '../../terms';
import { rangeOf, variablesOf } from '../integers/bounds';
import { type Constraint, type Domain, type Program, type Sum, sizeOf, TRUE } from '../integers/program';
import { circuitForm, MAX_UNARY } from './circuit-encoder';
import { Encoding } from './encoding';

export interface Survey<in out Name extends string, H extends Handle> {
  /** It has read the problem, and can go on to write the circuit. */
  readonly encoding: Encoding<Name, H>;
  /** It is about many large integers, on which arithmetic beats bits. */
  readonly isWide: boolean;
  /** It adds or multiplies integers of many values, for which base two is better. */
  readonly hasLongSums: boolean;
  readonly hasProducts: boolean;
  /** Of all the places where variables occur, the share that is in long sums which always hold. */
  readonly counting: number;
  /** The share that is in clauses, however they are written. */
  readonly clausal: number;
  /** How many different amounts the choices add to the first cost. */
  readonly prices: number;
}

const MAX_LARGE = 4;

/** Undefined if no encoding can take the problem, or the operation is stopped. */
export function* survey<Name extends string, H extends Handle>(
  core: Core<Name>,
  state: Snapshot<Name, H>,
  assumptions: readonly Ast<Name>[],
  operation: Operation,
  known: Model<Name> | undefined,
): Task<Survey<Name, H> | undefined> {
  const encoding = new Encoding<Name, H>(core, circuitForm, true);
  try {
    if (!(yield* encoding.read(state, assumptions, operation, known))) return undefined;
  } catch (error) {
    if (error instanceof Z3Error) return undefined;
    throw error;
  }
  const { program } = encoding.problem;
  const { domains, constraints } = program;
  const hasProducts = constraints.some(({ kind }) => kind === 'product');
  const large = domains.filter((domain) => sizeOf(domain) > MAX_UNARY && sizeOf(domain) < Infinity);
  return {
    encoding,
    // Z3's arithmetic is weak on products.
    isWide: large.length > MAX_LARGE && !hasProducts,
    hasLongSums: hasLongSums(program),
    hasProducts,
    ...sharesIn(program),
    prices: pricesIn(program, encoding.costs[0]),
  };
}

function hasLongSums({ domains, constraints }: Program): boolean {
  const sizes = (constraint: Constraint): number[] =>
    variablesOf(constraint).map((variable) => sizeOf(domains[variable] as Domain));
  return constraints.some((constraint) =>
    constraint.kind === 'product'
      ? sizes(constraint).every((size) => size > MAX_UNARY)
      : constraint.kind === 'linear' && sizes(constraint).filter((size) => size > 12).length > 3,
  );
}

function sharesIn({ domains, constraints }: Program): { counting: number; clausal: number } {
  let [inSums, inClauses, inAll] = [0, 0, 1];
  for (const constraint of constraints) {
    const { length } = constraint.kind === 'test' ? [] : variablesOf(constraint);
    // A single literal only gives a bound.
    if (length < 2) continue;
    const linear = constraint.kind === 'linear' && constraint.when === TRUE ? constraint : undefined;
    // Only its greatest value breaks it.
    const isCover = linear?.relation === '<=' && rangeOf(domains, linear.sum).high === 1;
    if (isCover || constraint.kind === 'clause') inClauses += length;
    else if (linear && linear.relation !== '!=' && length > 4) inSums += length;
    // A `Distinct` says something of each pair.
    inAll += constraint.kind === 'distinct' ? length ** 2 / 2 : length;
  }
  return { counting: inSums / inAll, clausal: inClauses / inAll };
}

/** A cost is often a variable that a sum defines, or a sum of entries from tables. */
function pricesIn({ constraints }: Program, cost: Sum | undefined): number {
  const parts = new Map(cost?.terms);
  const prices = new Set([...parts.values()].map(Math.abs));
  const [only] = parts.size === 1 ? parts.keys() : [];
  for (const constraint of only === undefined ? [] : constraints) {
    const terms = constraint.kind === 'linear' && constraint.when === TRUE ? constraint.sum.terms : [];
    if (terms.length < 5 || !terms.some(([variable]) => variable === only)) continue;
    for (const [variable, factor] of terms) {
      parts.set(variable, factor);
      prices.add(Math.abs(factor));
    }
  }
  for (const constraint of constraints)
    if (constraint.kind === 'choice' && parts.has(constraint.target))
      for (const [, { constant }] of constraint.cases) prices.add(Math.abs(constant));
  return prices.size;
}
