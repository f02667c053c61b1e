/** `z3-native/cvc5`: cvc5's C API, with errors thrown. @module cvc5 */
import type { Functions } from '../../low-level/generated/cvc5-functions';
import { type LoadOptions, tableOf } from '../../low-level/libraries';
import { descriptor } from './descriptor';

export { UnsupportedError, Z3Error, type Z3ErrorCode } from '../../low-level/errors';
export * from '../../low-level/generated/cvc5-types';
export { scope } from '../../low-level/scope';
export type { Functions as Cvc5Functions, LoadOptions };

/** Opens cvc5, and returns every function of its C API, without the `cvc5_` prefix. */
export function load(options?: LoadOptions): Functions {
  return tableOf(descriptor, 'strict', options);
}
