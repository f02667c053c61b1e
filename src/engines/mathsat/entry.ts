/** `z3-native/mathsat`: MathSAT's C API, with errors thrown. @module mathsat */
import type { Functions } from '../../low-level/generated/mathsat-functions';
import { type LoadOptions, tableOf } from '../../low-level/libraries';
import { descriptor } from './descriptor';

export { UnsupportedError, Z3Error, type Z3ErrorCode } from '../../low-level/errors';
export * from '../../low-level/generated/mathsat-types';
export { scope } from '../../low-level/scope';
export type { Functions as MathSATFunctions, LoadOptions };

/** Opens MathSAT, and returns every function of its C API, without the `msat_` prefix. */
export function load(options?: LoadOptions): Functions {
  return tableOf(descriptor, 'strict', options);
}
