// Generates a client for each database, as generated/<name>.cjs.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

const PROVIDERS = { sqlite: 'sqlite', postgres: 'postgresql', mariadb: 'mysql' };

process.chdir(import.meta.dirname);
// Generating needs no schema engine, but Prisma would fetch one unless it is shown a program.
const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };

for (const [name, provider] of Object.entries(PROVIDERS)) {
  const folder = `generated/${name}`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    `${folder}/schema.prisma`,
    readFileSync('schema.prisma', 'utf8').replace('"sqlite"', `"${provider}"`),
  );
  execFileSync('node_modules/.bin/prisma', ['generate', '--schema', `${folder}/schema.prisma`], { env });
  buildSync({
    entryPoints: [`./${folder}/client/client.ts`],
    outfile: `${folder}.cjs`,
    absWorkingDir: import.meta.dirname,
    bundle: true,
    packages: 'external',
    platform: 'node',
  });
}
