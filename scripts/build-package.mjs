import { execFile } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import buildExplorer from './build-explorer.mjs';
import quickenSpreads from './quicken-spreads.mjs';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const compile = (format) =>
  promisify(execFile)(process.execPath, [tsc, '-p', `libs/tsconfig.${format}.json`]);

buildExplorer();
rmSync('dist', { recursive: true, force: true });
try {
  await Promise.all([compile('esm'), compile('cjs')]);
} catch (error) {
  console.error(error.stdout || error.message);
  process.exit(1);
}
quickenSpreads('dist');
// The package is ESM by default, so Node must be told that this folder is not.
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
