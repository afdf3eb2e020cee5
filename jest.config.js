import { availableParallelism } from 'node:os';

export default {
  testEnvironment: 'node',
  roots: ['<rootDir>/libs', '<rootDir>/test'],
  modulePathIgnorePatterns: ['<rootDir>/test/clients/', '<rootDir>/test/nest-12/'],
  testRegex: String.raw`\.(e2e-)?spec\.ts$`,
  testTimeout: 30_000,
  globalSetup: '<rootDir>/scripts/build-explorer.mjs',
  testRunner: '<rootDir>/test/support/jest/runner.cjs',
  transform: {},
  // Jest would leave one of two cores idle.
  maxWorkers: Math.min(availableParallelism(), 4),
};
