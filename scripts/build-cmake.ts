// Builds the addon into build-cmake/, with warnings as errors. --sanitize adds ASan and UBSan.
import { generate } from './generator';
import { runPackage } from './lib/project';

const sanitize = process.argv.includes('--sanitize') ? 'ON' : 'OFF';

generate();
runPackage('cmake-js/bin/cmake-js', [
  ...['build', '--out', 'build-cmake', '--log-level', 'warn', '--parallel', '2'],
  `--CDZ3_NATIVE_SANITIZE=${sanitize}`,
]);
