import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/install-backends.ts'],
    setupFiles: ['test/support/setup.ts'],
    // The tests import the built package, as users do.
    server: { deps: { external: [/\/dist\//] } },
    execArgv: ['--expose-gc'],
    maxWorkers: 2,
    // Generous: they only catch hangs. Speed is measured in bench/.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
