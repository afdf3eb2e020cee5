import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { compilerFor } from '../manual/compile.mjs';
import { examplesOf } from '../manual/examples.mjs';

const read = (page) => readFileSync(page, 'utf8');
const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);

// The settings that the manual gives a newcomer, and `isolatedModules`, which `nest new` adds.
const { compilerOptions } = JSON.parse(/```json\n([^]*?)```/.exec(read('docs/getting-started.md'))[1]);
const faultsOf = compilerFor({
  ...compilerOptions,
  strict: true,
  isolatedModules: true,
  rootDir: '../..',
  types: ['node', 'jest'],
  noEmit: true,
});

test('every example in the manual compiles', () => {
  const examples = pages.flatMap((page) => examplesOf(page, read(page)));
  const fences = pages.flatMap((page) => read(page).match(/(```|~~~) *(ts|typescript)/gi) ?? []);
  assert.equal(new Set(examples.map(({ file }) => file)).size, fences.length);
  const faults = faultsOf(examples);
  if (faults.length > 0) assert.fail(`\n${faults.join('\n')}`);
});

test('a fault is named by its page and line', () => {
  const page = [
    '```ts',
    'dataSource.nothing();',
    '```',
    '<!-- example: handlers -->',
    '',
    '```ts',
    "@EnableQuery({ pageSize: 'many' })",
    'get() {}',
    '```',
    '```ts',
    "import { Key } from 'nestjs-versioned-odata';",
    'class Note { @Key() @Property() id!: number }',
    '```',
  ].join('\n');
  const places = faultsOf(examplesOf('wrong.md', page)).map((fault) => fault.split(': ')[0]);
  assert.deepEqual(places.sort(), ['wrong.md:12', 'wrong.md:2', 'wrong.md:7']);
});
