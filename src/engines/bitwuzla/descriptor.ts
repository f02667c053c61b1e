import type { LibraryDescriptor } from '../descriptor';
import { Theory } from '../theories';

export const descriptor: LibraryDescriptor<'bitwuzla'> = {
  name: 'bitwuzla',
  title: 'Bitwuzla',
  version: '0.8.2',
  licence: 'MIT, with GMP and MPFR under the LGPL',
  builds: {
    'linux-x64': {
      source: { mvn: 'org.sosy-lab:javasmt-solver-bitwuzla:0.8.2-108-g86432ccd:so:libbitwuzlaj-x64' },
      sha256: '72c169e242fca1415f2a302d091de7e593eb38ad5be8506e1fbde94f22031535',
      library: 'libbitwuzla.so',
    },
  },
  theories: Theory.bitVectors | Theory.arrays | Theory.functions | Theory.floats | Theory.quantifiers,
  rank: { symbolic: 3, floats: 1, bitVectors: 2 },
  load: () => (require('./session') as typeof import('./session')).backend,
};
