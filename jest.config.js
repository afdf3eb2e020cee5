import { availableParallelism } from 'node:os';

// For the workers, whose many requests make much short-lived garbage.
process.env.NODE_OPTIONS = `--max-semi-space-size=64 ${process.env.NODE_OPTIONS ?? ''}`;

export default {
  testEnvironment: 'node',
  roots: ['<rootDir>/libs', '<rootDir>/test'],
  modulePathIgnorePatterns: ['<rootDir>/test/clients/', '<rootDir>/test/nest-12/'],
  testRegex: String.raw`\.(e2e-)?spec\.ts$`,
  testTimeout: 30_000,
  globalSetup: '<rootDir>/scripts/build-explorer.mjs',
  testRunner: '<rootDir>/test/support/jest/runner.cjs',
  testSequencer: '<rootDir>/test/support/jest/sequencer.cjs',
  transform: {},
  // Jest would leave one of two cores idle.
  maxWorkers: Math.min(availableParallelism(), 4),
};
