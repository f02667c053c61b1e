/** The package under test: this one, or the build in the folder that `PACKAGE` names. */
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { root } from '../../../scripts/lib/project';

const load = createRequire(resolve(process.env.PACKAGE ?? root, 'package.json'));

export const api: typeof import('z3-native') = load('z3-native');
export const { Z3 }: typeof import('z3-native/z3') = load('z3-native/z3');

/** That of `init`, without the wait. A build that has no deep imports has no lenient contexts either. */
export const Context: (name: string, options: object) => unknown = load('./package.json').exports['./build/*']
  ? load('z3-native/build/high-level').createApi().Context
  : api.createContext;
