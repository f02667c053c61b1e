import { install } from 'z3-native';

/** The tests run against the real solvers. For MathSAT that is evaluation, which its licence allows. */
export async function setup() {
  await Promise.all([
    install('yices').then(() => install('cvc5')),
    install('bitwuzla').then(() => install('mathsat', { acceptLicence: true })),
  ]);
}
