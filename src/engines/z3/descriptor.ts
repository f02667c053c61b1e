import type { Descriptor } from '../descriptor';
import { ALL_THEORIES, Z3_ONLY } from '../theories';

/** It is bundled: api/z3-release.json pins its builds. */
export const descriptor: Descriptor<'z3'> = {
  name: 'z3',
  title: 'Z3',
  licence: 'MIT',
  theories: ALL_THEORIES | Z3_ONLY,
  rank: { symbolic: 1, floats: 2, nonlinear: 1, linear: 2, bitVectors: 3, other: 2 },
};
