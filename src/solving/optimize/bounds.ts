/** What the last check of an Optimize found out about its objectives. */

import type { Side } from '../../engines/bounds';
import type { AtHome } from '../../engines/results';
import type { Journal } from '../../journal/journal';
import { type Aim, aimAt, aimsOf, countAims } from '../../journal/objectives';
import { Z3Error } from '../../low-level/errors';
import type { Z3_optimize } from '../../low-level/generated/z3-types';
import type { Driver } from '../../search/driver';
import type { Expr } from '../../terms';
import { AstVector } from '../../terms/core/collections';
import { requireIndex, requireInteger } from '../../terms/guards/checks';

export function checkedAims<Name extends string>({ results }: Driver<Name, Z3_optimize>): readonly Aim<Name>[] {
  const journal = results?.question?.journal;
  return journal ? aimsOf(journal as Journal<Name, Z3_optimize>) : [];
}

export function withoutBounds(): never {
  throw new Z3Error('This objective has no bounds: no check has run since it was added', { code: 'invalid-usage' });
}

function found<Name extends string, Kind extends 'term' | 'vector'>(
  driver: Driver<Name, Z3_optimize>,
  name: string,
  index: number,
  kind: Kind,
): AtHome<Name>[Kind] {
  requireInteger(index, 'the index');
  const value = driver.results?.get(`${name} ${index}`, kind);
  const { journal } = driver.snapshot();
  const aim = aimAt(journal, index);
  if (value && (!aim || aim.head === checkedAims(driver)[index]?.head)) return value;
  requireIndex(index, countAims(journal));
  return withoutBounds();
}

function unshifted<Name extends string>(
  driver: Driver<Name, Z3_optimize>,
  index: number,
  bound: Expr<Name>,
): Expr<Name> {
  const [{ ctx }, offset] = [driver.core, checkedAims(driver)[index]?.head.offset];
  return offset && ctx.isIntVal(bound) ? ctx.Int.val(bound.value() - offset) : bound;
}

export function boundTerm<Name extends string>(
  driver: Driver<Name, Z3_optimize>,
  side: Side,
  index: number,
): Expr<Name> {
  return unshifted(driver, index, found(driver, side, index, 'term'));
}

export function boundParts<Name extends string>(
  driver: Driver<Name, Z3_optimize>,
  side: Side,
  index: number,
): AstVector<Name, Expr<Name>> {
  const parts: Expr<Name>[] = [...found(driver, `${side}_as_vector`, index, 'vector')];
  return AstVector.of(
    driver.core,
    parts.map((part, i) => (i === 1 ? unshifted(driver, index, part) : part)),
  );
}
