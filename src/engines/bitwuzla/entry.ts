/** `z3-native/bitwuzla`: Bitwuzla's C API, with errors thrown. @module bitwuzla */
import type { Functions } from '../../low-level/generated/bitwuzla-functions';
import { type LoadOptions, tableOf } from '../../low-level/libraries';
import { descriptor } from './descriptor';

export { UnsupportedError, Z3Error, type Z3ErrorCode } from '../../low-level/errors';
export * from '../../low-level/generated/bitwuzla-types';
export { scope } from '../../low-level/scope';
export type { Functions as BitwuzlaFunctions, LoadOptions };

/** Opens Bitwuzla, and returns every function of its C API, without the `bitwuzla_` prefix. */
export function load(options?: LoadOptions): Functions {
  return tableOf(descriptor, 'strict', options);
}
