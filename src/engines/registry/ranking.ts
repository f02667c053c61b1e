import type { ProblemClass } from '../descriptor';
import { ARITHMETIC, Theory } from '../theories';
import { type BackendName, backendNames, descriptorOf } from './descriptors';
import { isAvailable, theoriesOf } from './registry';

function classOf(theories: number): ProblemClass {
  if (theories & (Theory.quantifiers | Theory.strings | Theory.finiteSets | Theory.datatypes)) return 'symbolic';
  if (theories & Theory.floats) return 'floats';
  if (theories & Theory.nonlinear) return 'nonlinear';
  if (theories & ARITHMETIC) return 'linear';
  return theories & Theory.bitVectors ? 'bitVectors' : 'other';
}

/** The installed engines that have these theories, likeliest winner first. An engine is loaded only when its turn comes. */
export function* ranked(theories: number): Generator<BackendName, void, undefined> {
  const kind = classOf(theories);
  const placeOf = (name: BackendName): number => descriptorOf(name).rank[kind] ?? Infinity;
  const order = backendNames.filter((name) => placeOf(name) < Infinity).sort((a, b) => placeOf(a) - placeOf(b));
  const isAble = (name: BackendName): boolean => (theories & ~theoriesOf(name)) === 0;
  for (const name of order) if (isAble(name) && isAvailable(name) && isAble(name)) yield name;
}
