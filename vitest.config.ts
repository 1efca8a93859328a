import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // One more than there are processors, since some files mostly wait for real timers.
    maxWorkers: availableParallelism() + 1,
    globalSetup: 'tests/cli/build-command.ts',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['tests/**/*.test.ts'],
          exclude: ['tests/interop/**'],
          // Each file would otherwise load the whole harness again, and run it cold.
          isolate: false,
          unstubEnvs: true,
          restoreMocks: true,
          // The oracle makes many short-lived copies.
          execArgv: ['--max-semi-space-size=64'],
          // A limit for a test that never ends. Speed is the benchmark's to judge.
          testTimeout: 400_000,
          hookTimeout: 400_000,
        },
      },
      {
        test: {
          name: 'interop',
          include: ['tests/interop/**/*.test.ts'],
          // Real timers are judged here, so nothing else may compete for the processors.
          fileParallelism: false,
          testTimeout: 1_800_000,
          hookTimeout: 300_000,
        },
      },
    ],
  },
});
