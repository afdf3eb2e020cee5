export default {
  testEnvironment: 'node',
  roots: ['<rootDir>/libs', '<rootDir>/test'],
  modulePathIgnorePatterns: ['<rootDir>/test/clients/'],
  testRegex: String.raw`\.(e2e-)?spec\.ts$`,
  testTimeout: 30_000,
  globalSetup: '<rootDir>/scripts/build-explorer.mjs',
  setupFiles: ['reflect-metadata'],
  transform: { [String.raw`\.ts$`]: ['ts-jest', { tsconfig: 'test/tsconfig.json' }] },
  moduleNameMapper: {
    '^nestjs-versioned-odata$': '<rootDir>/libs/entry-points/main.ts',
    '^nestjs-versioned-odata/(.+)$': '<rootDir>/libs/entry-points/$1.ts',
    [String.raw`^(\.{1,2}/.+)\.js$`]: '$1',
  },
};
