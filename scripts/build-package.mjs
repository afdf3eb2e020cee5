// Compiles the libs into build/package, and makes of that the ESM and the CommonJS package in dist.
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, relative, sep } from 'node:path';
import { rollup } from 'rollup';
import buildExplorer from './build-explorer.mjs';
import quickenSpreads from './quicken-spreads.mjs';

const COMPILED = 'build/package';
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');

buildExplorer();
for (const folder of ['dist', COMPILED]) rmSync(folder, { recursive: true, force: true });
// Every install from git runs this, so checking the types is left to `npm run typecheck`.
const { status } = spawnSync(
  process.execPath,
  [tsc, '-p', 'libs/tsconfig.esm.json', '--noCheck', '--outDir', COMPILED],
  {
    stdio: 'inherit',
  },
);
if (status !== 0) process.exit(1);
quickenSpreads(COMPILED);

// Loading a few files in place of some 800 halves the time in which a small app starts.
const entries = readdirSync(`${COMPILED}/entry-points`).filter((name) => name.endsWith('.js'));
const bundle = await rollup({
  input: entries.map((name) => `${COMPILED}/entry-points/${name}`),
  external: (id) => !id.startsWith('.') && !isAbsolute(id),
  treeshake: false,
  onwarn(warning) {
    // Parsers call each other, and the compiler's helpers look at `this`.
    if (!['CIRCULAR_DEPENDENCY', 'THIS_IS_UNDEFINED'].includes(warning.code))
      throw new Error(warning.message);
  },
});

/** A shared file is named after its last lib or bridge. The one with the model has all the libs below Nest. */
function nameOf(moduleIds) {
  const paths = moduleIds.map((id) => relative(COMPILED, id).replace(/\.js$/, '').split(sep));
  if (paths.some(([lib]) => lib === 'edm')) return 'core';
  const [lib, part] = paths.at(-1);
  return lib === 'bridges' ? `${lib}-${part}` : lib;
}

for (const format of ['esm', 'cjs']) {
  await bundle.write({
    format,
    dir: `dist/${format}`,
    entryFileNames: 'entry-points/[name].js',
    chunkFileNames: ({ moduleIds }) => `shared/${nameOf(moduleIds)}.js`,
    minifyInternalExports: false,
    hoistTransitiveImports: false,
    interop: 'auto',
    // Jest runs CommonJS without `import()`.
    dynamicImportInCjs: false,
  });
  cpSync(COMPILED, `dist/${format}`, { recursive: true, filter: (file) => !file.endsWith('.js') });
}
// The command is ESM in every app.
for (const end of ['js', 'd.ts']) rmSync(`dist/cjs/entry-points/nest-odata.${end}`);
// The package is ESM by default, so Node must be told that this folder is not.
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');
