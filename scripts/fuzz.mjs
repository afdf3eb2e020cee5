// Runs the fuzzing tests for longer than `npm test` does, with a new seed unless FUZZ_SEED gives one.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { createRequire } from 'node:module';

const { FUZZ_SEED = String(randomInt(2 ** 31)), FUZZ_RUNS = '20000' } = process.env;
console.log(`FUZZ_SEED=${FUZZ_SEED} FUZZ_RUNS=${FUZZ_RUNS}`);
const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
const env = { ...process.env, FUZZ_SEED, FUZZ_RUNS };
process.exitCode =
  spawnSync(process.execPath, [jest, '/fuzzing.e2e-spec'], { stdio: 'inherit', env }).status ?? 1;
