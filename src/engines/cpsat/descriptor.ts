import type { Build } from '../../low-level/libraries';
import type { LibraryDescriptor } from '../descriptor';
import { Theory } from '../theories';

const version = '9.15.6755';

const wheel = (tag: string, library: string, sha256: string): Build => ({
  source: { pip: `ortools==${version}`, tag },
  sha256,
  library: `ortools/.libs/${library}`,
});

export const descriptor: LibraryDescriptor<'cpsat'> = {
  name: 'cpsat',
  title: 'CP-SAT',
  version,
  licence: 'Apache-2.0, with COIN-OR under the EPL',
  stems: ['ortools'],
  sonames: ['libortools.so.9'],
  builds: {
    'linux-x64': wheel(
      'manylinux_2_28_x86_64',
      'libortools.so.9',
      '7a85a68ffb3fc1967e78624f40d3707aae459e82e3f2d9fe02e91788b3c7bf2a',
    ),
    'linux-arm64': wheel(
      'manylinux_2_28_aarch64',
      'libortools.so.9',
      'c3bcccd15ef3fc6ac10bfa11630ba6dfe437d4fd1374a5b33f4773b7fee0f877',
    ),
    'darwin-x64': wheel(
      'macosx_10_15_x86_64',
      'libortools.9.dylib',
      '55e291560d2fdb9590656cbee06ba99ee7f2476bd7d316ff757eeab33e9b20d6',
    ),
    'darwin-arm64': wheel(
      'macosx_11_0_arm64',
      'libortools.9.dylib',
      'e51ae55569650e5381fd6e50c655ccf6368a9532f5720ea41396bb90e0247a21',
    ),
    'win32-x64': wheel('win_amd64', 'ortools.dll', '781fb09d6c9f46015291f706bd7c7e0815db1bec6e92c74716342fb7ea2d0532'),
  },
  theories: Theory.integers | Theory.nonlinear | Theory.enumerations,
  triedOn: Theory.integers | Theory.reals | Theory.nonlinear | Theory.enumerations | Theory.functions | Theory.arrays,
  rank: { linear: 1.5, nonlinear: 1.5 },
  native: ['minimize'],
  load: () => (require('./engine') as typeof import('./engine')).backend,
};
