/** The backends that tests run on, from their descriptors. */
import type { LibraryName, TheoryName } from 'z3-native';
import { subpaths } from '../../scripts/lib/entry-points';
import { backendNames, descriptorOf, libraryNames } from '../../src/engines/registry/descriptors';
import { theoryNames } from '../../src/engines/theories';

export { backendNames, libraryNames };

/** Those whose C API is an entry point. */
export const boundLibraries: LibraryName[] = libraryNames.filter((name) => name in subpaths);

export const librariesWith = (...theories: TheoryName[]): LibraryName[] =>
  libraryNames.filter((name) => theories.every((theory) => theoryNames(descriptorOf(name).theories).includes(theory)));
