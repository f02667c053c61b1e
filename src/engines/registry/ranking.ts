import type { ProblemClass } from '../descriptor';
import { ARITHMETIC, FEATURES, Theory } from '../theories';
import { type BackendName, backendNames, descriptorOf, minimizes } from './descriptors';
import { isAvailable, isMissing, theoriesOf } from './registry';

function classOf(theories: number): ProblemClass {
  if (theories & (Theory.quantifiers | Theory.strings | Theory.finiteSets | Theory.datatypes)) return 'symbolic';
  if (theories & Theory.floats) return 'floats';
  if (theories & Theory.nonlinear) return 'nonlinear';
  if (theories & ARITHMETIC) return 'linear';
  return theories & Theory.bitVectors ? 'bitVectors' : 'other';
}

/**
 * The installed engines that have these theories, likeliest winner first. An engine is loaded only when its turn comes.
 * Objectives go first to one that minimizes by itself, and then to Z3, whose optimizer knows more than a descent.
 */
export function* ranked(theories: number, hasObjectives: boolean): Generator<BackendName, void, undefined> {
  const kind = classOf(theories);
  const placeOf = (name: BackendName): number => {
    if (hasObjectives && (minimizes(name) || name === 'z3')) return minimizes(name) ? -2 : -1;
    return descriptorOf(name).rank[kind] ?? Infinity;
  };
  const order = backendNames.filter((name) => placeOf(name) < Infinity).sort((a, b) => placeOf(a) - placeOf(b));
  const isAble = (name: BackendName): boolean => (theories & ~theoriesOf(name)) === 0;
  for (const name of order) {
    const { triedOn } = descriptorOf(name);
    if (
      triedOn
        ? !(theories & ~(FEATURES | triedOn)) && !isMissing(name)
        : isAble(name) && isAvailable(name) && isAble(name)
    )
      yield name;
  }
}
