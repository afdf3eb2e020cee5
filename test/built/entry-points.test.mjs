import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';

const OPTIONAL = ['typeorm', 'kysely', 'drizzle-orm', '@prisma', 'better-sqlite3', 'pg', 'mysql2'];

const LOADS = {
  '': [],
  '/typeorm': [],
  '/sql': [],
  '/prisma': [],
  '/kysely': ['kysely'],
  '/drizzle': ['drizzle-orm'],
};

for (const [entryPoint, expected] of Object.entries(LOADS)) {
  test(`nestjs-versioned-odata${entryPoint} loads ${expected.join() || 'no ORM and no driver'}`, () => {
    const script = `require('nestjs-versioned-odata${entryPoint}'); console.log(Object.keys(require.cache).join())`;
    const files = execFileSync(process.execPath, ['--input-type=commonjs', '-e', script], {
      encoding: 'utf8',
    });
    assert.deepEqual(
      OPTIONAL.filter((name) => files.includes(`/node_modules/${name}/`)),
      expected,
    );
  });
}
