/** Signs that a program is better solved in another way than by this encoding. */

import { variablesOf } from '../integers/bounds';
import { type Constraint, type Domain, type Program, sizeOf } from '../integers/program';
import { MAX_UNARY } from './circuit-encoder';

const MAX_LARGE = 4;

/** Products are left out, since Z3's arithmetic is weak on them. */
export function isWide({ domains, constraints }: Program): boolean {
  const large = domains.filter((domain) => sizeOf(domain) > MAX_UNARY && sizeOf(domain) < Infinity);
  return large.length > MAX_LARGE && !constraints.some(({ kind }) => kind === 'product');
}

export function hasLongSums({ domains, constraints }: Program): boolean {
  const sizes = (constraint: Constraint): number[] =>
    variablesOf(constraint).map((variable) => sizeOf(domains[variable] as Domain));
  return constraints.some((constraint) =>
    constraint.kind === 'product'
      ? sizes(constraint).every((size) => size > MAX_UNARY)
      : constraint.kind === 'linear' && sizes(constraint).filter((size) => size > 12).length > 3,
  );
}
