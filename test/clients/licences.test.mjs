import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

const OPEN_SOURCE = [
  '0BSD',
  'Apache-2.0',
  'BlueOak-1.0.0',
  'BSD-2-Clause',
  'BSD-3-Clause',
  '(BSD-3-Clause OR GPL-2.0)',
  'ISC',
  'MIT',
  'Python-2.0',
];

test('every package that the clients install is open source', () => {
  const { packages } = JSON.parse(readFileSync(new URL('package-lock.json', import.meta.url), 'utf8'));
  const others = Object.entries(packages)
    .filter(([path, { link, license }]) => path !== '' && !link && !OPEN_SOURCE.includes(license))
    .map(([path, { license }]) => `${path}: ${license}`);
  assert.deepEqual(others, []);
});
