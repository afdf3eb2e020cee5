// Runs the end-to-end tests on the Nest of test/nest-12, on each platform. Arguments go to jest.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';

// These send thousands of requests to try the parsers and the SQL engine, which know nothing of Nest.
const NOT_ABOUT_NEST = ['/test/databases/(?!transactions|change-sets)', '/fuzzing\\.', '/openapi/walk\\.'];

const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
const given = process.argv.slice(2);
const RUNS = {
  express: ['e2e-spec', '--testPathIgnorePatterns', ...NOT_ABOUT_NEST],
  // What is left to differ is how Nest's adapter takes routes, middleware and bodies.
  fastify: ['/test/(platforms|versioning|batch|bodies|handlers|odata|explorer)/'],
};

for (const [TEST_PLATFORM, usual] of Object.entries(RUNS)) {
  const args = given.length > 0 ? given : usual;
  console.log(`On Nest 12 with ${TEST_PLATFORM}:`);
  const env = { ...process.env, TEST_NEST: '12', TEST_PLATFORM };
  if (spawnSync(process.execPath, [jest, ...args], { stdio: 'inherit', env }).status !== 0)
    process.exitCode = 1;
}
