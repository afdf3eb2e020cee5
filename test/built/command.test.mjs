import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';

const folder = mkdtempSync(join(tmpdir(), 'command-'));
after(() => rmSync(folder, { recursive: true }));
const DATABASE_URL = join(folder, 'northwind.sqlite');
const APP = ['--module', 'build/northwind/app.module.js'];

function nestOData(...args) {
  const options = { encoding: 'utf8', env: { ...process.env, DATABASE_URL } };
  return spawnSync(process.execPath, ['dist/esm/entry-points/nest-odata.js', ...args], options);
}

test('check passes after snapshot, and fails with 1 for what is gone, all without a database', () => {
  assert.match(nestOData('snapshot', ...APP, '--dir', folder).stdout, /odata\.1\.0\.json/);
  assert.equal(nestOData('check', ...APP, '--dir', folder).status, 0);

  const file = join(folder, 'odata.1.0.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace('"Fax":', '"Telex": {}, "Fax":'));
  const { status, stdout } = nestOData('check', ...APP, '--dir', folder);
  assert.equal(status, 1);
  assert.match(stdout, /^odata 1\.0\n {2}BREAKING {2}`Supplier\.Telex` is removed\.\n.*@RemovedIn\('2\.0'\)/);
  assert.equal(existsSync(DATABASE_URL), false);
});

test('diff prints Markdown, from a whole app too', () => {
  const { stdout } = nestOData('diff', '1.0', '2.0', ...APP);
  assert.match(stdout, /^# Changes from 1\.0 to 2\.0\n[^]*\n- `Customer\.Fax` is removed\./);
  assert.equal(nestOData('diff', '1.0', '2.0', ...APP, '--live').stdout, stdout);
  assert.equal(existsSync(DATABASE_URL), true);
});

test('help names the commands', () => {
  const { status, stdout } = nestOData('--help');
  assert.equal(status, 0);
  assert.match(stdout, /diff <from> <to>/);
});

for (const [args, message] of [
  [[], /Name a command/],
  [['chekc'], /Did you mean 'check'/],
  [['check', '--folder', 'x'], /Unknown option '--folder'/],
  [['diff', '1.0'], /nest-odata diff <from> <to>/],
  [['check'], /Build the app, or name its root module/],
  [['check', '--module', 'apps/northwind/app.module.ts'], /is TypeScript/],
  [['check', ...APP, '--export', 'Root'], /It exports AppModule/],
  [['check', ...APP, '--dir', join(folder, 'none')], /There is no snapshot/],
]) {
  test(`fails with 2 and ${message}`, () => {
    const { status, stderr } = nestOData(...args);
    assert.match(stderr, message);
    assert.equal(status, 2);
  });
}
