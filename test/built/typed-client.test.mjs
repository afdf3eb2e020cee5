import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import openapiTS, { astToString } from 'openapi-typescript';
import { startNorthwind } from '../support/northwind.mjs';

const FOLDER = 'build/typed-client';

test('a client that is typed from the 2.0 document compiles, and calls the sample', async (t) => {
  const { origin } = await startNorthwind(t);
  mkdirSync(FOLDER, { recursive: true });
  const document = await (await fetch(`${origin}/docs/v2.json`)).json();
  writeFileSync(`${FOLDER}/schema.ts`, astToString(await openapiTS(document)));
  copyFileSync(new URL('typed-client.ts', import.meta.url), `${FOLDER}/client.ts`);
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2023',
    types: ['node'],
    skipLibCheck: true,
  };
  writeFileSync(`${FOLDER}/tsconfig.json`, JSON.stringify({ compilerOptions }));

  for (const args of [
    ['node_modules/typescript/bin/tsc', '-p', FOLDER],
    [`${FOLDER}/client.js`, origin],
  ]) {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    assert.equal(status, 0, stdout + stderr);
  }
});
