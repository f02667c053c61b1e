import type { LibraryDescriptor } from '../descriptor';
import { ARITHMETIC, COMMON_THEORIES, Theory } from '../theories';

export const descriptor: LibraryDescriptor<'mathsat'> = {
  name: 'mathsat',
  title: 'MathSAT',
  version: '5.6.11',
  licence: 'for research and evaluation only; commercial use needs written permission from its authors',
  needsAcceptance: true,
  builds: {
    'linux-x64': {
      source: { mvn: 'org.sosy-lab:javasmt-solver-mathsat5:5.6.11-glibc2.27:so:libmathsat5j-x64' },
      sha256: 'd3bfeaefe63b7bb7cf0f3e1f22e40422250da319c9500045d9157536a26b7c41',
      library: 'libmathsat.so',
    },
  },
  theories: COMMON_THEORIES | ARITHMETIC | Theory.nonlinear | Theory.floats | Theory.enumerations,
  rank: { floats: 4, nonlinear: 4, linear: 3, bitVectors: 5, other: 3 },
  native: ['interpolants', 'allSat'],
  load: () => (require('./session') as typeof import('./session')).backend,
};
