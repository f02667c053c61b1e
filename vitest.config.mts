import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    setupFiles: ['test/support/setup.ts'],
    // The tests import the built package, as users do.
    server: { deps: { external: [/\/dist\//] } },
    execArgv: ['--expose-gc'],
    maxWorkers: 2,
    // Generous: they only catch hangs. Speed is measured in bench/.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: ['test/install/**', 'test/platforms/**'],
          globalSetup: ['test/support/install-backends.ts'],
        },
      },
      // These two compile the addon again.
      ...['install', 'platforms'].map((name) => ({
        extends: true as const,
        test: { name, include: [`test/${name}/*.test.ts`], testTimeout: 1_800_000, hookTimeout: 1_800_000 },
      })),
    ],
  },
});
