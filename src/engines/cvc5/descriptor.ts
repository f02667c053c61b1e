import type { LibraryDescriptor } from '../descriptor';
import { ALL_THEORIES } from '../theories';

export const descriptor: LibraryDescriptor<'cvc5'> = {
  name: 'cvc5',
  title: 'cvc5',
  version: '1.4.2',
  licence: 'BSD-3-Clause, with GMP, MPFR and libpoly under the LGPL',
  // The parser's library brings in the solver's.
  stems: ['cvc5parser', 'cvc5'],
  builds: {
    'linux-x64': {
      source: { pip: 'cvc5==1.4.2', tag: 'manylinux2014_x86_64' },
      sha256: 'fad09688fd0ee6ef6e8ce81fbf7e2ebaab466bd1b4bd6fefe0dd24ca772d089f',
      library: 'cvc5.libs/libcvc5parser-2f6edf78.so.1.4.2',
    },
  },
  theories: ALL_THEORIES,
  rank: { symbolic: 2, floats: 3, nonlinear: 3, linear: 4, bitVectors: 4, other: 4 },
  load: () => (require('./session') as typeof import('./session')).backend,
};
