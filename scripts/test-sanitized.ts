// Runs the tests that exercise the addon under AddressSanitizer and UBSan. Needs Linux and GCC.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root, runPackage } from './lib/project';

const runtimeOf = (library: string): string =>
  execFileSync('g++', [`-print-file-name=${library}`], { encoding: 'utf8' }).trim();

Object.assign(process.env, {
  Z3_NATIVE_ADDON_PATH: join(root, 'build-cmake/Release/z3-native.node'),
  // Node itself is not instrumented, so the sanitizer must be loaded ahead of it.
  LD_PRELOAD: ['libasan.so', 'libstdc++.so'].map(runtimeOf).join(' '),
  // Node and Z3 both leave memory allocated at exit. Leaks are the business of the memory tests.
  // The solvers are not instrumented either, so freed memory is overwritten, which makes their use of it crash.
  ASAN_OPTIONS: 'detect_leaks=0:allocator_may_return_null=1:quarantine_size_mb=64:max_free_fill_size=4096',
  UBSAN_OPTIONS: 'halt_on_error=1:print_stacktrace=1',
});

const given = process.argv.slice(2);
const native = [
  ...['containers', 'conventions', 'generator', 'sweep', 'threads'].map((name) => `test/low-level/${name}`),
  ...['functions', 'misuse', 'sweep'].map((name) => `test/low-level/backends/${name}`),
  'test/lanes',
  'test/models',
  'test/solving',
  'test/process/cancel',
  'test/process/exit',
];
runPackage('vitest/vitest.mjs', ['run', '--project', 'main', ...(given.length > 0 ? given : native)]);
