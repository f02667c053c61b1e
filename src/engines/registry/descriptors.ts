/** The one list of backends. The build reads it too, before the bindings are generated. */
import { descriptor as bitwuzla } from '../bitwuzla/descriptor';
import { descriptor as cpsat } from '../cpsat/descriptor';
import { descriptor as cvc5 } from '../cvc5/descriptor';
import { descriptor as mathsat } from '../mathsat/descriptor';
import { descriptor as yices } from '../yices/descriptor';
import { descriptor as z3 } from '../z3/descriptor';

export const descriptors = [z3, yices, mathsat, cvc5, bitwuzla, cpsat];

type Listed = (typeof descriptors)[number];

/** An engine that can stand behind a `Solver`. @useDeclaredType */
export type BackendName = Listed['name'];

/** A solver that is not bundled. @useDeclaredType */
export type LibraryName = Exclude<BackendName, 'z3'>;

export const backendNames: readonly BackendName[] = descriptors.map(({ name }) => name);
export const libraryNames: readonly LibraryName[] = backendNames.filter((name) => name !== 'z3');

export function descriptorOf<Name extends BackendName>(name: Name): Extract<Listed, { name: Name }> {
  return descriptors[backendNames.indexOf(name)] as Extract<Listed, { name: Name }>;
}

export const minimizes = (name: BackendName): boolean => descriptorOf(name).native?.includes('minimize') ?? false;
