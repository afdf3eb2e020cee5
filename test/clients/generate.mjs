import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';

/** Runs a generator beside a service's `$metadata`, saved as northwind.edmx, and loads the TypeScript that it wrote. */
export async function generate({ name, root, command: [program, ...args], files = {}, entry }) {
  const folder = join(import.meta.dirname, 'generated', name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });

  const metadata = await fetch(`${root}/$metadata`);
  assert.equal(metadata.status, 200);
  for (const [file, text] of Object.entries({ ...files, 'northwind.edmx': await metadata.text() }))
    writeFileSync(join(folder, file), text);
  await promisify(execFile)(join(import.meta.dirname, 'node_modules/.bin', program), args, { cwd: folder });

  const outfile = join(folder, 'client.cjs');
  const entryPoints = [join(folder, entry)];
  await build({
    entryPoints,
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    tsconfigRaw: {},
  });
  return createRequire(import.meta.url)(outfile);
}
