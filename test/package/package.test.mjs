// The package as its users get it: installed by npm outside the checkout, into apps with no optional peer.
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { digestsOf, gitUrl, install, installWithoutSqlite, nestOf, pack } from './install.mjs';
import { filesLoadedBy } from './loading.mjs';
import { CHECKOUT, manifest, run, tool } from './programs.mjs';
import { answerOf, compile, readme, writeApp } from './readme-app.mjs';

const PLATFORMS = ['express', 'fastify', '@nestjs/platform-express', '@nestjs/platform-fastify'];
const OPTIONAL = [...Object.keys(manifest.peerDependenciesMeta), 'class-transformer', ...PLATFORMS];

const root = mkdtempSync(join(tmpdir(), 'odata-package-'));
const [commonjs, esm] = [join(root, 'commonjs'), join(root, 'esm')];
const installedIn = (app) => OPTIONAL.filter((name) => existsSync(join(app, 'node_modules', name)));
let tarball, fromGit;

before(async () => {
  const { core, platform } = nestOf('test/nest-12');
  writeApp(esm, 'module');
  // This takes longest, so it runs beside the tests of the tarball. Its own tests report a failure.
  fromGit = installWithoutSqlite(esm, [await gitUrl(root), ...core, ...platform]);
  fromGit.catch(() => {});
  tarball = await pack(root);
});
after(async () => {
  await Promise.allSettled([fromGit]);
  rmSync(root, { recursive: true, force: true });
});

function testApp(app, nest, nodeOptions) {
  test(`has Nest ${nest}, and nothing optional but Express`, () => {
    const { version } = JSON.parse(readFileSync(join(app, 'node_modules/@nestjs/core/package.json'), 'utf8'));
    assert.equal(parseInt(version), nest);
    assert.deepEqual(installedIn(app), ['express', '@nestjs/platform-express']);
  });

  test("compiles, with declarations and with the package's types checked", () => compile(app));

  test('gives the answer that the README shows', async () => {
    assert.deepEqual(await answerOf(app), readme.answer);
  });

  test('gives it under jest', async () => {
    const config = JSON.stringify({ rootDir: app, roots: ['dist'], transform: {} });
    const env = { NODE_OPTIONS: nodeOptions, README: JSON.stringify(readme) };
    const { numPassedTests } = JSON.parse(await tool('jest', ['--json', '--config', config], app, env));
    assert.equal(numPassedTests, 1);
  });

  test('has the command nest-odata', async () => {
    const command = (...args) => run(join(app, 'node_modules/.bin/nest-odata'), args, app);
    assert.match(await command('--help'), /scaffold/);
    await command('snapshot');
    await command('check');
    assert.match(await command('diff', '1.0', '2.0'), /title/);
  });
}

describe('the tarball', () => {
  test('passes publint', () => tool('publint', ['run', tarball, '--strict']));
  test('has types for every way of resolving it', () => tool('attw', [tarball, '--no-definitely-typed']));
});

describe('a CommonJS app, from the tarball', () => {
  let withoutPlatform;
  before(async () => {
    const { core, platform } = nestOf('.');
    writeApp(commonjs, 'commonjs');
    await install(commonjs, [tarball, ...core]);
    withoutPlatform = installedIn(commonjs);
    await install(commonjs, platform);
  });

  test('gets no platform and nothing else optional from the package', () => {
    assert.deepEqual(withoutPlatform, []);
  });
  testApp(commonjs, 11, '');
});

describe('an ESM app, from a git URL', () => {
  before(() => fromGit);

  // So what holds for one way of installing holds for the other.
  test('gets the very files of the tarball', () => {
    const [cloned, packed] = [esm, commonjs].map((app) =>
      digestsOf(join(app, 'node_modules', manifest.name)),
    );
    assert.ok('dist/cjs/entry-points/main.js' in cloned);
    assert.deepEqual(cloned, packed);
  });
  testApp(esm, 12, '--experimental-vm-modules');
});

// The checkout has the optional packages, so here an entry point could load them.
describe('where the optional packages are installed', () => {
  const USED = { './openapi': ['@nestjs/swagger'], './kysely': ['kysely'], './drizzle': ['drizzle-orm'] };
  const entryPoints = Object.entries(manifest.exports).filter(([, files]) => files.import);

  for (const format of ['import', 'require']) {
    for (const [name, files] of entryPoints) {
      test(`${format} of ${name} loads only those that it is for`, async () => {
        const loaded = await filesLoadedBy(files[format]);
        const optional = OPTIONAL.filter((one) =>
          loaded.some((file) => file.includes(`/node_modules/${one}/`)),
        );
        assert.deepEqual(optional, USED[name] ?? []);
      });
    }

    test(`${format} of ./versioning loads no OData`, async () => {
      const loaded = await filesLoadedBy(manifest.exports['./versioning'][format]);
      const own = loaded.filter((file) => file.startsWith(join(CHECKOUT, 'dist')));
      assert.deepEqual(own.map((file) => file.split('/').slice(-2).join('/')).sort(), [
        'entry-points/versioning.js',
        'shared/api-version.js',
        'shared/versioning.js',
      ]);
    });
  }
});
