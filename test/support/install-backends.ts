import { install } from 'z3-native';
import { libraryNames } from './backends';

/** The tests run against the real solvers. For MathSAT that is evaluation, which its licence allows. */
export async function setup() {
  for (const name of libraryNames) await install(name, { acceptLicence: true });
}
