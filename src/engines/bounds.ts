/** The bounds of an objective in a check's results, under the names and in the forms that Z3's optimizer gives them. */

import type { Arith, Core, Expr } from '../terms';
import { AlgebraicNum, type RatNum } from '../terms/arithmetic/arith';
import { AstVector } from '../terms/core/collections';
import { Rational, toRational } from '../terms/values/rational';
import type { RealValue } from '../terms/values/values';
import type { Results } from './results';

export type Side = 'lower' | 'upper';

/** `infinity × ∞ + value + epsilon × ε`, with the signs of the two factors. */
export interface ExtendedReal {
  readonly infinity: number;
  readonly value: RealValue;
  readonly epsilon: number;
}

export function boundIn<Name extends string>(
  results: Results<Name> | undefined,
  side: Side,
  index: number,
): ExtendedReal | undefined {
  const parts = results?.get(`${side}_as_vector ${index}`, 'vector');
  if (!parts) return undefined;
  const [infinity, value, epsilon] = Array.from(parts, (part) =>
    part instanceof AlgebraicNum ? part.value() : toRational((part as RatNum<Name>).asString()),
  ) as [Rational, RealValue, Rational];
  const sign = ({ numerator }: Rational): number => Math.sign(Number(numerator));
  return { infinity: sign(infinity), value, epsilon: sign(epsilon) };
}

/** A bound that is not known is infinite. */
export function deferBounds<Name extends string>(
  { ctx }: Core<Name>,
  results: Results<Name>,
  index: number,
  bounds: Record<Side, Rational | undefined>,
): void {
  const numeral = (value: Rational): Expr<Name> =>
    value.denominator === 1n ? ctx.Int.val(value.numerator) : ctx.Real.val(value);
  for (const [side, sign] of [
    ['lower', -1n],
    ['upper', 1n],
  ] as const) {
    const bound = bounds[side];
    const infinity = (): Arith<Name> => (sign > 0n ? ctx.Int.const('oo') : ctx.Int.val(sign).mul(ctx.Int.const('oo')));
    const parts = [new Rational(bound ? 0n : sign), bound ?? new Rational(0n), new Rational(0n)];
    results.defer(`${side} ${index}`, () => (bound ? numeral(bound) : infinity()));
    results.defer(`${side}_as_vector ${index}`, () => AstVector.of(ctx.core, parts.map(numeral)));
  }
}

/** Gives the results the bounds of another check's objective. */
export function copyBounds<Name extends string>(
  from: Results<Name>,
  index: number,
  to: Results<Name>,
  at: number,
): void {
  for (const side of ['lower', 'upper']) {
    to.borrow(`${side} ${at}`, from, `${side} ${index}`, 'term');
    to.borrow(`${side}_as_vector ${at}`, from, `${side}_as_vector ${index}`, 'vector');
  }
}
