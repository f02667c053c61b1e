/** `z3-native/z3`: Z3's C API, with errors thrown. */
import { type PublicFunctions as Functions, publicTable } from './public-tables';

export { UnsupportedError, Z3Error, type Z3ErrorCode } from './low-level/errors';
export * from './low-level/generated/z3-types';
export { scope } from './low-level/scope';
export type { Functions as Z3Functions };

/** Every function of Z3's C API, without its `Z3_` prefix. An error that Z3 reports is thrown as a `Z3Error`. */
export const Z3: Functions = publicTable('strict');
